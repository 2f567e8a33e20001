package postopt

import (
	"context"
	"math/big"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers/auto"
)

// A wideSolver takes numbers of any length.
type wideSolver struct {
	solver     *refine.Solver
	parameters []parameter
	changes    []given.Change
}

func newWideSolver(b *blend) *wideSolver {
	return &wideSolver{solver: refine.New(b.start(), refine.Options{Method: auto.New, Exact: true}), parameters: b.parameters()}
}

func (s *wideSolver) solve(ctx context.Context, share *big.Rat, dst *refine.Sparse) (objective *big.Rat, err error) {
	// With q just below one, no parameter grows to a size that stands for infinity.
	p, q := decimal.WholeBig(share.Num()), decimal.WholeBig(share.Denom())
	p, q = p.Shift(-q.Order()), q.Shift(-q.Order())
	s.changes = s.changes[:0]
	for _, x := range s.parameters {
		value := given.FromNumber(q.Times(x.start).Plus(p.Times(x.growth)))
		s.changes = append(s.changes, given.Change{Kind: x.kind, Index: x.index, Value: value})
	}
	if err := s.solver.Apply(s.changes...); err != nil {
		return nil, err
	}
	if _, err := s.solver.Solve(ctx); err != nil {
		return nil, err
	}
	if err := s.solver.Read(ctx, dst, refine.Proof); err != nil {
		return nil, err
	}
	objective = dst.Objective.Number().Rat()
	return objective.Quo(objective, q.Rat()), nil
}
