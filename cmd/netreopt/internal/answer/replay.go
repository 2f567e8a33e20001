package answer

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"runtime"
	"runtime/debug"
	"slices"
	"time"

	"github.com/netreopt/netreopt/internal/cpuclock"
	"github.com/netreopt/netreopt/internal/fixed"
	"github.com/netreopt/netreopt/internal/netfile"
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
	solver  *fixed.Solver
	series  *netfile.Series
	changes []fixed.Change
	plain   []solvers.Change // the same, if all are whole numbers
	steps   []step
	results []fixed.Result
	printed map[int]fixed.Number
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
		if plain, is := c.Plain(); is {
			r.plain = append(r.plain, plain)
		}
	}
	r.results = slices.Grow(r.results[:0], len(r.steps))
	clear(r.results[:len(r.steps)]) // its page faults are not the solver's
	return err
}

func (r *Replay) solveBase(ctx context.Context) (spent time.Duration, err error) {
	options := r.Options
	if !r.Cold && len(r.Ends) >= 500_000 { // which takes a quarter off the peak memory
		options.Built = debug.FreeOSMemory
	}
	if r.solver, err = fixed.New(r.Network, options); err != nil {
		return 0, err
	}
	runtime.GC() // collecting what reading has left behind is part of reading
	start := cpuclock.Now()
	result, err := r.solver.Solve(ctx)
	if spent = cpuclock.Now() - start; err != nil {
		return 0, err
	}
	r.results = append(r.results, result)
	return spent, r.write()
}

func (r *Replay) solveSteps(ctx context.Context) (time.Duration, error) {
	defer r.solver.CatchUp()
	next, start := 0, cpuclock.Now()
	for _, step := range r.steps {
		var plain []solvers.Change
		if len(r.plain) == len(r.changes) {
			plain = r.plain[next:step.end]
		}
		r.solver.ApplyStep(r.changes[next:step.end], plain)
		next = step.end
		result, err := r.solver.Solve(ctx)
		if err != nil {
			return 0, err
		}
		r.results = append(r.results, result)
	}
	return cpuclock.Now() - start, nil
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
func (r *Replay) writeFlows() error {
	flows, err := r.solver.Flows()
	arcs := slices.AppendSeq(slices.Collect(maps.Keys(flows)), maps.Keys(r.printed))
	slices.Sort(arcs)
	for _, arc := range slices.Compact(arcs) {
		if flows[arc] != r.printed[arc] && (!r.MaxFlow || arc < r.Arcs) {
			fmt.Fprintln(r.out, "f", r.Label(int(r.Ends[arc].From)), r.Label(int(r.Ends[arc].To)), flows[arc], arc+1)
		}
	}
	r.printed = flows
	return err
}
