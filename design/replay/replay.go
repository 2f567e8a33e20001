// Package replay speaks the replay protocol: one "s" line for a network and one
// for each subproblem of a series, then the CPU time that they took. Any
// program that speaks it can be a solver in a study.
package replay

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"

	"github.com/netreopt/netreopt/design/internal/cpuclock"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

// A StepError is why a subproblem got no answer. Step 0 is the base network.
type StepError struct {
	Step int
	Err  error
}

func (e *StepError) Error() string { return fmt.Sprintf("subproblem %d: %v", e.Step, e.Err) }
func (e *StepError) Unwrap() error { return e.Err }

// Answer solves a problem and its steps, and writes the protocol to w. After a
// [*StepError] the answers before it have been written, but no times.
func Answer(ctx context.Context, w io.Writer, factory solvers.Factory, problem *dimacs.Problem, steps [][]solvers.Change) error {
	return answer(ctx, w, factory, problem, steps, false)
}

// AnswerWithFlows is Answer for a [solvers.Inspector]. After each optimum it
// writes "f FROM TO FLOW ARC" for each arc whose flow differs from that at the
// optimum before. Listing those is part of the times.
func AnswerWithFlows(ctx context.Context, w io.Writer, factory solvers.Factory, problem *dimacs.Problem, steps [][]solvers.Change) error {
	return answer(ctx, w, factory, problem, steps, true)
}

func answer(ctx context.Context, w io.Writer, factory solvers.Factory, problem *dimacs.Problem, steps [][]solvers.Change, withFlows bool) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	results, changed := make([]solvers.Result, 0, len(steps)+1), map[int][]solvers.ArcFlow{}
	solve := func(solver solvers.Solver) error {
		result, err := solver.Solve(ctx)
		if inspector, can := solver.(solvers.Inspector); withFlows && !can {
			err = fmt.Errorf("%w: the solver cannot list its flows", errors.ErrUnsupported)
		} else if withFlows && result.Status == solvers.Optimal {
			changed[len(results)], err = inspector.AppendChanged(nil)
		}
		if err == nil {
			results = append(results, result)
		}
		return err
	}

	clear(results[:cap(results)]) // its page faults are not the solver's
	runtime.GC()                  // collecting what reading has left behind is part of reading
	start := cpuclock.Now()
	solver, err := factory(problem.Network)
	if err == nil {
		err = solve(solver)
	}
	based := cpuclock.Now()
	for i := 0; i < len(steps) && err == nil; i++ {
		if err = solver.Apply(steps[i]...); err == nil {
			err = solve(solver)
		}
	}
	end := cpuclock.Now()

	out := bufio.NewWriter(w)
	var total solvers.Stats
	var arcs []solvers.Arc
	if withFlows {
		arcs = allArcs(problem, steps)
	}
	for i, result := range results {
		fmt.Fprintln(out, "s", problem.FormatResult(result))
		for _, f := range changed[i] {
			if f.Arc < len(arcs) {
				fmt.Fprintln(out, "f", problem.NodeNumber(arcs[f.Arc].From), problem.NodeNumber(arcs[f.Arc].To), problem.FormatAmount(f.Flow), f.Arc+1)
			}
		}
		if i > 0 {
			total.Pivots, total.Work = total.Pivots+result.Stats.Pivots, total.Work+result.Stats.Work
		}
	}
	if err != nil {
		return cmp.Or[error](out.Flush(), &StepError{len(results), err})
	}
	fmt.Fprintf(out, "c base-ns %d\nc reopt-ns %d\nc pivots %d\nc work %d\n", based-start, end-based, total.Pivots, total.Work)
	return out.Flush()
}

// allArcs lists the arcs of the file, and the ends of those that the steps add.
func allArcs(problem *dimacs.Problem, steps [][]solvers.Change) []solvers.Arc {
	arcs := slices.Clone(problem.Network.Arcs[:problem.FileArcs()])
	for _, step := range steps {
		for _, c := range step {
			if c.Kind == solvers.ArcAddition {
				arcs = append(arcs, solvers.Arc{From: int32(c.Index), To: int32(c.Value)})
			}
		}
	}
	return arcs
}
