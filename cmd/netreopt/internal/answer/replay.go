package answer

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/netreopt/netreopt/internal/cpuclock"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers"
)

// A Replay speaks the replay protocol. It holds one stretch of the series at a time.
type Replay struct {
	Question
	NetworkName, SeriesName string

	// Live answers each step before it reads the next, for a program that feeds a
	// pipe. Otherwise stretches are long, so that reading does not disturb the times.
	Live  bool
	Flows bool
	Note  func(string)

	out     *bufio.Writer
	whole   *wholeSolver // until the solver has to take over
	solver  *refine.Solver
	series  *netfile.Series
	changes []given.Change
	plain   []solvers.Change // the same, as far as they are whole numbers
	steps   []step
	results []given.Result
	changed []exact.Flow
	noted   int
}

type step struct{ end, line int }

// stretch is the most changes and steps that are read ahead.
const stretch = 1 << 18

// Run answers the network and each step of the series. After an error, the answers before it have been written, but no times.
func (r *Replay) Run(ctx context.Context, in io.Reader, w io.Writer) (err error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	r.out = bufio.NewWriter(w)
	var ended error
	if !r.Live {
		if ended = r.read(in); ended != nil && ended != io.EOF {
			return ended
		}
	}
	base, err := r.solveBase(ctx)
	if err != nil {
		return fmt.Errorf("%s: %w", r.NetworkName, err)
	}
	var reopt time.Duration
	var total solvers.Stats
	for answered := 0; ; ended = r.read(in) {
		spent, err := r.solveSteps(ctx)
		for _, result := range r.results {
			total.Pivots, total.Work = total.Pivots+result.Stats.Pivots, total.Work+result.Stats.Work
		}
		if reopt, answered = reopt+spent, answered+len(r.results); err != nil {
			err = fmt.Errorf("%s:%d: subproblem %d: %w", r.SeriesName, r.steps[len(r.results)].line, answered+1, err)
		}
		if err = cmp.Or(r.write(), err, ended); err == io.EOF {
			fmt.Fprintf(r.out, "c base-ns %d\nc reopt-ns %d\nc pivots %d\nc work %d\n", base, reopt, total.Pivots, total.Work)
			return r.out.Flush()
		} else if err != nil {
			return err
		}
	}
}

// read takes the next stretch.
func (r *Replay) read(in io.Reader) (err error) {
	if r.series == nil {
		r.series, err = r.OpenSeries(in, r.SeriesName)
	}
	r.series.CaughtUp()
	r.changes, r.steps = r.changes[:0], r.steps[:0]
	for err == nil && (len(r.steps) == 0 || !r.Live && !r.Flows && len(r.changes)+8*len(r.steps) < stretch) {
		var line int
		if r.changes, line, err = r.series.Next(r.changes); err == nil {
			r.steps = append(r.steps, step{len(r.changes), line})
		}
	}
	r.plain = slices.Grow(r.plain[:0], len(r.changes))
	for _, c := range r.changes {
		plain, isWhole := c.Whole()
		if !isWhole || r.whole == nil && r.solver != nil {
			break
		}
		r.plain = append(r.plain, plain)
	}
	r.results = slices.Grow(r.results[:0], len(r.steps))
	clear(r.results[:len(r.steps)]) // its page faults are not the solver's
	return err
}

func (r *Replay) solveBase(ctx context.Context) (spent time.Duration, err error) {
	if !r.Flows {
		r.whole = newWholeSolver(r.Question)
	}
	if r.whole == nil {
		r.takeOver()
	}
	runtime.GC() // collecting what reading has left behind is part of reading
	var result given.Result
	start := cpuclock.Now()
	if r.whole != nil {
		result, err = r.whole.solveBase(ctx, r.Options)
	}
	if errors.Is(err, solvers.ErrRange) {
		r.takeOver()
	}
	if r.whole == nil {
		result, err = r.solver.Solve(ctx)
	}
	spent = cpuclock.Now() - start
	if err != nil {
		return 0, err
	}
	r.results = append(r.results, result)
	return spent, r.write()
}

// takeOver goes on from the file's network as it stands.
func (r *Replay) takeOver() { r.solver, r.whole = r.whole.takeOver(r.Network, r.Options), nil }

// solveSteps answers the stretch. The file's network serves the reader, and gets the changes off the clock.
func (r *Replay) solveSteps(ctx context.Context) (spent time.Duration, err error) {
	next, known := 0, 0 // changes that have been solved, and that the file's network has had
	catchUp := func() {
		for ; known < next; known++ {
			r.Apply(r.changes[known])
		}
	}
	defer catchUp()
	start := cpuclock.Now()
	for _, step := range r.steps {
		var result given.Result
		isWhole := r.whole != nil && step.end <= len(r.plain)
		if isWhole {
			result, err = r.whole.solveStep(ctx, r.plain[next:step.end])
		}
		if r.whole != nil && (!isWhole || errors.Is(err, solvers.ErrRange)) {
			catchUp()
			r.takeOver()
		}
		if r.whole == nil {
			result, err = r.solveStep(ctx, r.changes[next:step.end])
		}
		if err != nil {
			return 0, err
		}
		r.results, next = append(r.results, result), step.end
	}
	return cpuclock.Now() - start, nil
}

func (r *Replay) solveStep(ctx context.Context, changes []given.Change) (given.Result, error) {
	if err := r.solver.Apply(changes...); err != nil {
		return given.Result{}, err
	}
	return r.solver.Solve(ctx)
}

func (r *Replay) write() error {
	for _, result := range r.results {
		r.WriteVerdict(r.out, result)
		// Notes are given where there are more of them than before.
		if notes := Notes(result); len(notes) > r.noted {
			for _, note := range notes {
				r.Note(note)
			}
			r.noted = len(notes)
		}
		if r.Flows && result.Status == solvers.Optimal {
			if err := r.writeFlows(); err != nil {
				return err
			}
		}
	}
	r.results = r.results[:0]
	return r.out.Flush()
}

// writeFlows lists the arcs whose flow differs from that at the optimum before.
func (r *Replay) writeFlows() (err error) {
	r.changed, err = r.solver.AppendChanged(r.changed[:0])
	for _, f := range r.changed {
		if ends := r.Ends[f.Arc]; !r.MaxFlow || int(f.Arc) < r.Arcs {
			fmt.Fprintln(r.out, "f", r.Label(int(ends.From)), r.Label(int(ends.To)), f.Amount, f.Arc+1)
		}
	}
	return err
}
