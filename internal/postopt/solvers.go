package postopt

import (
	"context"
	"math"
	"math/big"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/primal"
)

// Each probe changes every parameter, but nearly all of that is a change of scale, which leaves a basis optimal.
// So it takes the simplex method that keeps the rest of the basis good.
func (b *blend) method() solvers.Factory {
	if b.ofCosts {
		return primal.New
	}
	return dual.New
}

// A narrowSolver works in int64, and gives solvers.ErrRange for a share that does not fit.
type narrowSolver struct {
	solver  exact.IntegerSolver
	places  given.Places
	ofCosts bool
	nodes   int

	changes         []solvers.Change // one for each parameter
	starts, growths []int64
	largest         int64 // of the sizes of a start and its growth together

	flows    []solvers.ArcFlow
	solution solvers.Solution
}

// newNarrowSolver returns nil if the networks themselves do not fit.
func newNarrowSolver(b *blend) *narrowSolver {
	s := &narrowSolver{places: b.places(), ofCosts: b.ofCosts, nodes: len(b.supplies)}
	fits := true
	units := func(x decimal.Number, places int) int64 {
		whole, _ := x.Floor(places)
		fits = fits && max(whole, -whole) <= math.MaxInt64/2
		return whole
	}
	n := new(solvers.Network)
	for _, supply := range b.supplies {
		n.Supply = append(n.Supply, units(supply.start, s.places.Amount))
	}
	for _, a := range b.arcs {
		upper := int64(solvers.NoBound)
		if a.hasUpper {
			upper = units(a.upper.start, s.places.Amount)
		}
		lower, cost := units(a.lower.start, s.places.Amount), units(a.cost.start, s.places.Cost)
		n.Arcs = append(n.Arcs, solvers.Arc{From: a.From, To: a.To, Lower: lower, Upper: upper, Cost: cost})
	}
	places := s.places.Amount
	if b.ofCosts {
		places = s.places.Cost
	}
	for _, p := range b.parameters() {
		start, growth := units(p.start, places), units(p.growth, places)
		s.changes = append(s.changes, solvers.Change{Kind: p.kind, Index: p.index})
		s.starts, s.growths = append(s.starts, start), append(s.growths, growth)
		s.largest = max(s.largest, max(start, -start)+max(growth, -growth))
	}
	if !fits {
		return nil
	}
	solver, err := exact.NewIntegerSolver(b.method(), n)
	if err != nil {
		return nil
	}
	s.solver = solver
	return s
}

func (b *blend) places() (p given.Places) {
	of := func(x linear) int { return max(x.start.Places(), x.growth.Places()) }
	for _, supply := range b.supplies {
		p.Amount = max(p.Amount, of(supply))
	}
	for _, a := range b.arcs {
		p.Amount, p.Cost = max(p.Amount, of(a.lower), of(a.upper)), max(p.Cost, of(a.cost))
	}
	return p
}

// solve gives dst the part of the proof that the share's scale does not touch.
func (s *narrowSolver) solve(ctx context.Context, share *big.Rat, dst *refine.Sparse) (objective *big.Rat, err error) {
	if !share.Denom().IsInt64() || share.Denom().Int64() > (solvers.NoBound-1)/max(s.largest, 1) {
		return nil, solvers.ErrRange
	}
	p, q := share.Num().Int64(), share.Denom().Int64()
	for i := range s.changes {
		s.changes[i].Value = q*s.starts[i] + p*s.growths[i]
	}
	if err := s.solver.Apply(s.changes...); err != nil {
		return nil, err
	}
	result, err := s.solver.Solve(ctx)
	if err != nil {
		return nil, err
	}
	dst.Status = result.Status
	if result.Status != solvers.Optimal {
		err := s.solver.Solution(&s.solution)
		dst.Cut, dst.Cycle = append(dst.Cut[:0], s.solution.Cut...), append(dst.Cycle[:0], s.solution.Cycle...)
		return nil, err
	}
	s.read(dst)
	objective = decimal.Whole128(s.solver.WideObjective()).Shift(-s.places.Cost - s.places.Amount).Rat()
	return objective.Quo(objective, big.NewRat(q, 1)), nil
}

// read cannot fail, since there is an optimum.
func (s *narrowSolver) read(dst *refine.Sparse) {
	dst.Flows, dst.Potentials = dst.Flows[:0], dst.Potentials[:0]
	if s.ofCosts {
		s.flows, _ = s.solver.AppendFlows(s.flows[:0])
		for _, f := range s.flows {
			dst.Flows = append(dst.Flows, exact.Flow{Arc: int32(f.Arc), Amount: decimal.New(f.Flow, s.places.Amount)})
		}
		return
	}
	for v := range s.nodes {
		potential, _ := s.solver.Potential(v)
		dst.Potentials = append(dst.Potentials, decimal.New(potential, s.places.Cost))
	}
}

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
