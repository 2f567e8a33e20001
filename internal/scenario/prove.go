package scenario

import (
	"context"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
)

// Prove solves the network and each step, and checks every proof.
func (s Scenario) Prove(ctx context.Context) ([]solvers.Result, error) {
	n := s.Network.Clone()
	solver, err := auto.New(n)
	if err != nil {
		return nil, err
	}
	var solution solvers.Solution
	results := make([]solvers.Result, len(s.Steps)+1)
	for i := range results {
		if i > 0 {
			if err := n.Apply(s.Steps[i-1]...); err != nil {
				return nil, err
			}
			if err := solver.Apply(s.Steps[i-1]...); err != nil {
				return nil, err
			}
		}
		if err := certify(ctx, solver, n, &solution); err != nil {
			return nil, err
		}
		results[i] = solution.Result
	}
	return results, nil
}

// Solve returns a solution of n whose proof has been checked.
func Solve(ctx context.Context, n *solvers.Network) (*solvers.Solution, error) {
	solver, err := auto.New(n)
	if err != nil {
		return nil, err
	}
	solution := new(solvers.Solution)
	return solution, certify(ctx, solver, n, solution)
}

func certify(ctx context.Context, solver solvers.Solver, n *solvers.Network, solution *solvers.Solution) error {
	if _, err := solver.Solve(ctx); err != nil {
		return err
	}
	if err := solver.Solution(solution); err != nil {
		return err
	}
	return solvers.Verify(n, solution)
}

// After returns the network as some steps leave it.
func (s Scenario) After(steps int) *solvers.Network {
	n := s.Network.Clone()
	for _, step := range s.Steps[:steps] {
		_ = n.Apply(step...) // a scenario's steps are valid
	}
	return n
}
