package gate

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// A Binary is the output of go test -c, and the folder to run it in.
type Binary struct{ Path, Dir string }

// A Schedule says what to run, and for how long.
type Schedule struct {
	Bench     string   // as go test's -bench
	BenchTime string   // as go test's -benchtime, for each sample
	Args      []string // more flags for both binaries

	Budget  time.Duration // after which no new round starts
	Timeout time.Duration // for one start of a binary

	// Progress, if set, is called after each round.
	Progress func(round, openGroups int)
}

// Run is [RunAll] for one pair of binaries.
func Run(ctx context.Context, baseBinary, headBinary Binary, schedule Schedule, options Options) (*Report, error) {
	return RunAll(ctx, []Package{{Base: baseBinary, Head: headBinary}}, schedule, options)
}

// RunAll judges the benchmarks that both sides have, and lists the others. In each
// round the groups go in random order, and one leaves the rounds once it is decided.
//
// On Linux the two sides of a benchmark run at once on one processor. The kernel
// then interleaves them every few milliseconds, so that the machine's noise falls
// on both alike. Unless the response is a CPU time (its unit starts with "cpu-"),
// they also run in turn on all processors, which shows what parallel code gains
// or loses. Elsewhere they run only in turn.
func RunAll(ctx context.Context, packages []Package, schedule Schedule, options Options) (*Report, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	start := time.Now()
	r := &Report{options: options, live: true}
	if err := r.discover(ctx, packages, schedule); err != nil {
		return nil, err
	}
	roundStart := time.Now()
	more := func(round, open int) bool {
		if schedule.Progress != nil {
			schedule.Progress(round, open)
		}
		r.elapsed, r.perGroup, roundStart = time.Since(start), time.Since(roundStart)/time.Duration(open), time.Now()
		return r.elapsed < schedule.Budget
	}
	measure := func(c *cell, withApart bool) error { return r.measure(ctx, c, schedule.BenchTime, withApart) }
	if err := r.sample(measure, rand.Shuffle, more); err != nil {
		return nil, err
	}
	return r, nil
}

// discover makes the groups by running each benchmark once.
func (r *Report) discover(ctx context.Context, packages []Package, schedule Schedule) error {
	var records [2][]results.Record
	launchers := map[string]*launcher{}
	for _, p := range packages {
		if p.Same {
			r.unchanged = append(r.unchanged, p.Name)
			continue
		}
		launchers[p.Name] = &launcher{binaries: p.binaries(), args: schedule.Args, timeout: schedule.Timeout}
		outputs, err := launchers[p.Name].both(ctx, schedule.Bench, "1x", inTurn)
		if err != nil && len(packages) > 1 {
			err = fmt.Errorf("%s: %w", p.Name, err)
		}
		if err != nil {
			return err
		}
		for s, output := range outputs {
			for _, record := range output.Records {
				record.Package = p.Name
				records[s] = append(records[s], record)
			}
			for _, gap := range output.Gaps {
				r.warnings = append(r.warnings, fmt.Sprintf("%s, in the %v.", gap, side(s)))
			}
		}
	}
	if len(records[base])+len(records[head])+len(r.unchanged) == 0 {
		return errors.New("go test ran no benchmark; check the pattern of --bench")
	}
	var err error
	r.missing, err = r.start(records)
	for _, g := range r.groups {
		for _, c := range g.cells {
			c.launcher = launchers[c.run.Package]
			c.forget() // those runs were not interleaved
		}
	}
	return err
}

func (r *Report) measure(ctx context.Context, c *cell, benchTime string, withApart bool) error {
	isCPU := strings.HasPrefix(c.response, "cpu-")
	if c.length == "" {
		if err := c.calibrate(ctx, benchTime, isCPU); err != nil {
			return err
		}
	}
	way := inTurn
	if canShareProcessor {
		way = map[bool]manner{true: together, false: evenly}[isCPU]
	}
	records, texts, err := c.take(ctx, c.length, way)
	for s := 0; s < len(records) && err == nil; s++ {
		err = c.add(side(s), records[s])
		r.raw[s].Write(texts[s])
	}
	if err != nil || way != evenly || !withApart {
		return err
	}
	if records, _, err = c.take(ctx, c.length, inTurn); err != nil {
		return err
	}
	return errors.Join(c.apart.add(base, records[base], c.response), c.apart.add(head, records[head], c.response))
}

// calibrate gives both sides one number of iterations, so that set-up and
// one-off allocations weigh the same on each.
func (c *cell) calibrate(ctx context.Context, benchTime string, isCPU bool) error {
	length, err := time.ParseDuration(benchTime)
	if c.length = benchTime; err != nil || isCPU {
		return nil
	}
	records, _, err := c.take(ctx, (length / 4).String(), inTurn)
	if slower := max(records[base].Values["ns/op"], records[head].Values["ns/op"]); slower > 0 {
		c.length = fmt.Sprintf("%.0fx", min(max(float64(length)/slower, 1), 1e9))
	}
	return err
}

// take runs a cell once on each side.
func (c *cell) take(ctx context.Context, length string, way manner) (records [2]results.Record, texts [2][]byte, err error) {
	outputs, err := c.launcher.both(ctx, exactly(c.run.Name), length, way)
	for s := 0; s < len(outputs) && err == nil; s++ {
		found := outputs[s].Records
		if i := slices.IndexFunc(found, func(r results.Record) bool { return len(found) == 1 || runName(r.Run) == runName(c.run) }); i >= 0 {
			records[s], texts[s] = found[i], outputs[s].text
		} else {
			err = fmt.Errorf("%s gave no result in the %v, although it had before", c.name, side(s))
		}
	}
	return records, texts, err
}
