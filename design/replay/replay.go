// Package replay speaks the replay protocol: one "s" line for a network and one
// for each subproblem of a series, then the CPU time that they took. Any
// program that speaks it can be a solver in a study.
package replay

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"runtime"

	"github.com/netreopt/netreopt/internal/cpuclock"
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
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	results := make([]solvers.Result, 0, len(steps)+1)
	solve := func(solver solvers.Solver) error {
		result, err := solver.Solve(ctx)
		if err == nil {
			results = append(results, result)
		}
		return err
	}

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
	for i, result := range results {
		fmt.Fprintln(out, "s", problem.FormatResult(result))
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
