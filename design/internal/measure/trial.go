package measure

import (
	"context"
	"fmt"
	"runtime/debug"

	"github.com/netreopt/netreopt/solvers"
)

// A Trial is a Go solver that has proved every answer of a series, and can go
// through it again from the solved base.
type Trial struct {
	*Inputs
	factory solvers.Factory
	Solver  solvers.Solver // of the latest pass
	first   solvers.Solver
	Start   solvers.Snapshot // of first
	Results []solvers.Result // of the latest pass: the base, then each step
}

// Certify takes a solver through the series once, and checks the proof of every
// answer. It returns when ctx ends, even if the solver does not.
func Certify(ctx context.Context, factory solvers.Factory, in *Inputs) (*Trial, error) {
	t := &Trial{Inputs: in, factory: factory}
	done := make(chan error, 1)
	go func() { done <- guard(func() error { return t.firstPass(ctx, factory) }) }()
	select {
	case err := <-done:
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		} else if err != nil {
			return nil, err
		}
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
	if in.answers == nil {
		for _, r := range t.Results {
			in.answers = append(in.answers, solvers.Result{Status: r.Status, Objective: r.Objective})
		}
	}
	return t, t.Check()
}

// guard turns a solver's panic into the failure of one run.
func guard(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the solver panicked: %v", cause)
		}
	}()
	return f()
}

func (t *Trial) firstPass(ctx context.Context, factory solvers.Factory) (err error) {
	if t.Solver, err = factory(t.network.Clone()); err != nil {
		return err
	}
	t.Results = make([]solvers.Result, len(t.Steps)+1)
	network := t.network.Clone()
	var solution solvers.Solution
	prove := func(step int) (err error) {
		if step == 0 {
			t.Results[0], err = t.Solver.Solve(ctx)
		} else if err = network.Apply(t.Steps[step-1]...); err == nil {
			err = t.Advance(ctx, step)
		}
		if err == nil {
			err = t.Solver.Solution(&solution)
		}
		if err != nil {
			return err
		}
		// The proof must be of the result that Solve gave.
		solution.Result = t.Results[step]
		return solvers.Verify(network, &solution)
	}
	for step := range t.Results {
		if err := prove(step); err != nil {
			return fmt.Errorf("subproblem %d: %w", step, err)
		}
		if step == 0 {
			t.first, t.Start = t.Solver, t.Solver.Snapshot()
		}
	}
	return nil
}

// renew makes a new solver, and solves the base.
func (t *Trial) renew(ctx context.Context) (err error) {
	untrain()
	t.Solver = nil
	debug.FreeOSMemory() // so that there is no collection in the pass, and its memory is as new as a program's
	if t.Solver, err = t.factory(t.network); err == nil {
		t.Results[0], err = t.Solver.Solve(ctx)
	}
	return err
}

func (t *Trial) pass(ctx context.Context) error {
	for step := 1; step <= len(t.Steps); step++ {
		if err := t.Advance(ctx, step); err != nil {
			return fmt.Errorf("subproblem %d: %w", step, err)
		}
	}
	return nil
}

// Advance is what a study times: applying one step's changes and reoptimizing.
func (t *Trial) Advance(ctx context.Context, step int) (err error) {
	if err = t.Solver.Apply(t.Steps[step-1]...); err == nil {
		t.Results[step], err = t.Solver.Solve(ctx)
	}
	return err
}

// Check compares the latest pass with the proved answers.
func (t *Trial) Check() error {
	for step, result := range t.Results {
		if err := t.agree(step, result); err != nil {
			return err
		}
	}
	return nil
}

// Effort sums the counts of the latest pass, without the base solve.
func (t *Trial) Effort() (total solvers.Stats) {
	for _, r := range t.Results[1:] {
		total.Pivots += r.Stats.Pivots
		total.Work += r.Stats.Work
	}
	return total
}
