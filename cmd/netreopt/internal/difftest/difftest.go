// Package difftest holds any program to proved answers: on small hostile networks,
// one feature at a time, and then on ever larger networks and longer series.
package difftest

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/netreopt/netreopt/internal/scenario"
)

// A Test says what to try, and for how long.
type Test struct {
	Program
	Seed     uint64
	Cases    int           // of each feature, at most
	Time     time.Duration // after which no case starts; shrinking may take half as long again
	Timeout  time.Duration // for one case
	Size     scenario.Rung // each count that is not zero holds in all grown cases
	Skip     []string
	Shape    bool // which the first release of the protocol lacks
	FailFast bool
	Out      string
	Progress func(Tally)

	report   Report
	tracks   []*track
	barred   bars
	stem     string
	slowest  time.Duration // of the small cases that passed
	growing  time.Duration // spent on grown cases
	deadline time.Time
}

// A Tally is how far a test has come.
type Tally struct {
	Passed    int // cases
	Failed    int // features
	Left      time.Duration
	Shrinking Fault // of the case that is being shrunk, if one is
}

// A track is a feature, and how its test is going.
type track struct {
	feature
	row    *Row
	drawn  int
	misled int  // how often its cases failed for another feature's reason
	stuck  bool // it has no more cases to give
}

// mostMisled is how often a feature is misled before it is given up.
const mostMisled = 3

// Single features get a start, so that a fault in one is told as that and kept out of larger cases.
const (
	startRounds = 15
	startShare  = 4 // or one part in so many of the time
)

// roundsPerClimb gives a quick program about as long on small cases as on grown ones.
const roundsPerClimb = 16

// Run gives each feature a case in turn. If ctx ends, it returns what it has found with the error.
func (t *Test) Run(ctx context.Context) (*Report, error) {
	if err := t.begin(); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "netreopt-difftest")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	t.stem = filepath.Join(dir, "case")
	t.deadline = time.Now().Add(t.Time)
	err = t.probe(ctx, t.stem, t.Timeout)
	if err == nil {
		err = t.runRounds(ctx)
	}
	if ctx.Err() != nil {
		t.report.Interrupted = true
		return &t.report, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	return &t.report, nil
}

func (t *Test) begin() error {
	for _, name := range t.Skip {
		if !slices.Contains(Names(), name) {
			return fmt.Errorf("there is no feature %q; they are %s", name, strings.Join(Names(), ", "))
		}
	}
	t.report = Report{Version: 1, Seed: t.Seed, Features: make([]Row, len(features))}
	for i, f := range features {
		row := &t.report.Features[i]
		*row = Row{Name: f.name, Verdict: Untested}
		unclaimed := f.own == scenario.ShapeChanges && !t.Shape || f.hasSeries() && t.Single
		if unclaimed || slices.Contains(t.Skip, f.name) {
			row.Verdict = Skipped
			t.bar(f.own)
		}
		f.ladder = t.fitted(f.ladder)
		t.tracks = append(t.tracks, &track{feature: f, row: row})
	}
	return nil
}

// fitted returns a ladder with the counts that the user has fixed.
func (t *Test) fitted(ladder []scenario.Rung) (rungs []scenario.Rung) {
	const arcsPerNode = 4
	for _, r := range ladder {
		r = scenario.Rung{
			Nodes: t.Size.Nodes,
			Arcs:  cmp.Or(t.Size.Arcs, arcsPerNode*t.Size.Nodes, r.Arcs),
			Steps: cmp.Or(t.Size.Steps, r.Steps),
		}
		if t.Single {
			r.Steps = 0
		}
		if !slices.Contains(rungs, r) {
			rungs = append(rungs, r)
		}
	}
	return rungs
}

func (t *Test) bar(combination scenario.Features) {
	if combination != 0 {
		t.barred = append(t.barred, combination)
	}
}

func (t *Test) runRounds(ctx context.Context) error {
	goesStraight := t.Size != scenario.Rung{}
	combined := 0 // rounds since the start of single features ended
	for round := 0; slices.ContainsFunc(t.tracks, t.isOpen); round++ {
		started := round >= min(startRounds, t.Cases/2) || time.Until(t.deadline) < t.Time-t.Time/startShare
		combining := started || goesStraight
		climbing := goesStraight || combined%roundsPerClimb == 0 && t.growing < t.Time/2
		for _, tr := range t.tracks {
			if tr.grows() || !t.isOpen(tr) || tr.combines() && !combining {
				continue
			}
			err := t.trySmall(ctx, tr)
			if err := cmp.Or(ctx.Err(), err); err != nil {
				return err
			}
		}
		if combining && (climbing || !t.hasOpenSmallTrack()) {
			err := t.climb(ctx)
			if err := cmp.Or(ctx.Err(), err); err != nil {
				return err
			}
		}
		if combining {
			combined++
		}
	}
	return nil
}

// isOpen reports whether a feature is to have another case.
func (t *Test) isOpen(tr *track) bool {
	settled := tr.row.Verdict == Failed || tr.row.Verdict == Skipped || tr.stuck || tr.drawn >= t.Cases
	over := time.Now().After(t.deadline) || t.FailFast && t.report.Failed()
	return !settled && !over
}

func (t *Test) hasOpenSmallTrack() bool {
	return slices.ContainsFunc(t.tracks, func(tr *track) bool { return !tr.grows() && t.isOpen(tr) })
}

func (t *Test) trySmall(ctx context.Context, tr *track) error {
	c, found := tr.drawSmall(ctx, tr.stream(t.Seed, tr.drawn), t.barred)
	tr.drawn++
	if !found {
		tr.stuck = true
		return nil
	}
	failed, took, err := t.timed(ctx, c)
	switch {
	case err != nil:
		return err
	case failed != nil:
		_, err := t.investigate(ctx, tr, finding{testCase: c, failure: *failed}, t.slowest)
		return err
	}
	t.slowest = max(t.slowest, took)
	t.pass(tr, c)
	return nil
}

func (t *Test) timed(ctx context.Context, c testCase) (*failure, time.Duration, error) {
	start := time.Now()
	failed, err := t.run(ctx, c, t.stem, t.Timeout)
	return failed, time.Since(start), err
}

func (t *Test) pass(tr *track, c testCase) {
	tr.row.Verdict = Passed
	tr.row.Cases++
	if tr.grows() {
		size, before := sizeOf(c.Scenario), tr.row.Reached
		tr.row.Reached = before.with(size)
		tr.row.reachedAtOnce = tr.row.Reached == size || tr.row.Reached == before && tr.row.reachedAtOnce
	}
	t.Progress(t.tally())
}

func (t *Test) tally() Tally {
	tally := Tally{Left: max(time.Until(t.deadline), 0)}
	for _, row := range t.report.Features {
		tally.Passed += row.Cases
		if row.Verdict == Failed {
			tally.Failed++
		}
	}
	return tally
}
