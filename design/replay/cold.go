package replay

import (
	"context"

	"github.com/netreopt/netreopt/solvers"
)

// Cold returns a factory of solvers that start afresh at every Solve: the
// baseline that a warm start has to beat.
func Cold(factory solvers.Factory) solvers.Factory {
	return func(n *solvers.Network) (solvers.Solver, error) {
		if err := n.Validate(); err != nil {
			return nil, err
		}
		return &cold{factory: factory, network: n.Clone()}, nil
	}
}

type cold struct {
	factory solvers.Factory
	network *solvers.Network
	last    solvers.Solver // nil unless it holds the network as it stands
}

func (c *cold) Apply(changes ...solvers.Change) error {
	err := c.network.Apply(changes...)
	if err == nil {
		c.last = nil
	}
	return err
}

func (c *cold) Solve(ctx context.Context) (solvers.Result, error) {
	solver, err := c.factory(c.network)
	if err != nil {
		return solvers.Result{}, err
	}
	c.last = solver
	return solver.Solve(ctx)
}

func (c *cold) Solution(dst *solvers.Solution) error {
	if c.last == nil {
		*dst = solvers.Solution{}
		return solvers.ErrUnsolved
	}
	return c.last.Solution(dst)
}

func (c *cold) Snapshot() solvers.Snapshot { return &coldSnapshot{c, c.network.Clone()} }

type coldSnapshot struct {
	solver *cold
	saved  *solvers.Network
}

func (s *coldSnapshot) Restore() { s.solver.network, s.solver.last = s.saved.Clone(), nil }
func (s *coldSnapshot) Retake()  { s.saved = s.solver.network.Clone() }
