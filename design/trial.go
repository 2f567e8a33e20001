package design

import (
	"context"
	"fmt"
	"runtime/debug"

	"github.com/netreopt/netreopt/solvers"
)

// A trial is a Go solver that has proved every answer of a series, and can go
// through it again from the solved base.
type trial struct {
	*inputs
	factory solvers.Factory
	solver  solvers.Solver // of the latest pass
	first   solvers.Solver
	start   solvers.Snapshot // of first
	results []solvers.Result // of the latest pass: the base, then each step
}

// certify takes a solver through the series once, and checks the proof of every
// answer. It returns when ctx ends, even if the solver does not.
func certify(ctx context.Context, factory solvers.Factory, in *inputs) (*trial, error) {
	t := &trial{inputs: in, factory: factory}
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
		for _, r := range t.results {
			in.answers = append(in.answers, solvers.Result{Status: r.Status, Objective: r.Objective})
		}
	}
	return t, t.check()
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

func (t *trial) firstPass(ctx context.Context, factory solvers.Factory) (err error) {
	if t.solver, err = factory(t.network.Clone()); err != nil {
		return err
	}
	t.results = make([]solvers.Result, len(t.steps)+1)
	network := t.network.Clone()
	var solution solvers.Solution
	prove := func(step int) (err error) {
		if step == 0 {
			t.results[0], err = t.solver.Solve(ctx)
		} else if err = network.Apply(t.steps[step-1]...); err == nil {
			err = t.advance(ctx, step)
		}
		if err == nil {
			err = t.solver.Solution(&solution)
		}
		if err != nil {
			return err
		}
		// The proof must be of the result that Solve gave.
		solution.Result = t.results[step]
		return solvers.Verify(network, &solution)
	}
	for step := range t.results {
		if err := prove(step); err != nil {
			return fmt.Errorf("subproblem %d: %w", step, err)
		}
		if step == 0 {
			t.first, t.start = t.solver, t.solver.Snapshot()
		}
	}
	return nil
}

// renew makes a new solver, and solves the base.
func (t *trial) renew(ctx context.Context) (err error) {
	untrain()
	t.solver = nil
	debug.FreeOSMemory() // so that there is no collection in the pass, and its memory is as new as a program's
	if t.solver, err = t.factory(t.network); err == nil {
		t.results[0], err = t.solver.Solve(ctx)
	}
	return err
}

func (t *trial) pass(ctx context.Context) error {
	for step := 1; step <= len(t.steps); step++ {
		if err := t.advance(ctx, step); err != nil {
			return fmt.Errorf("subproblem %d: %w", step, err)
		}
	}
	return nil
}

// advance is what a study times: applying one step's changes and reoptimizing.
func (t *trial) advance(ctx context.Context, step int) (err error) {
	if err = t.solver.Apply(t.steps[step-1]...); err == nil {
		t.results[step], err = t.solver.Solve(ctx)
	}
	return err
}

// check compares the latest pass with the proved answers.
func (t *trial) check() error {
	for step, result := range t.results {
		if err := t.agree(step, result); err != nil {
			return err
		}
	}
	return nil
}

// effort sums the counts of the latest pass, without the base solve.
func (t *trial) effort() (total solvers.Stats) {
	for _, r := range t.results[1:] {
		total.Pivots += r.Stats.Pivots
		total.Work += r.Stats.Work
	}
	return total
}
