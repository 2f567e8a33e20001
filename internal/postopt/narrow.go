package postopt

import (
	"context"
	"math/big"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/primal"
)

// A narrowSolver works in int64, and gives solvers.ErrRange for a share that does not fit.
type narrowSolver struct {
	solver  exact.IntegerSolver
	places  given.Places
	ofCosts bool
	nodes   int
	arcs    []solvers.Arc // at the start
	finest  int64         // the largest denominator that keeps every parameter within the solver's range

	posed []wholeParameter

	// Most upper bounds never matter, and posing them for each share would take most of the time.
	// So the solver gets one only once a flow has passed it.
	dormant   []wholeParameter // by arc, if any is
	isDormant []bool

	changes  []solvers.Change
	flows    []solvers.ArcFlow
	solution solvers.Solution
}

// A wholeParameter is a parameter in units.
type wholeParameter struct {
	kind          solvers.Kind
	index         int
	start, growth int64
}

// at returns the change to q times the value at a share of p/q.
func (x wholeParameter) at(p, q int64) solvers.Change {
	return solvers.Change{Kind: x.kind, Index: x.index, Value: q*x.start + p*x.growth}
}

// newNarrowSolver returns nil if the networks themselves do not fit.
func newNarrowSolver(b *blend) *narrowSolver {
	s := &narrowSolver{places: b.places(), ofCosts: b.ofCosts, nodes: len(b.supplies)}
	fits := true
	units := func(x decimal.Number, places int) int64 {
		whole, _ := x.Floor(places)
		fits = fits && max(whole, -whole) <= solvers.MaxForcedFlow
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
	// A probe changes little but the scale, which leaves a basis optimal. Each simplex method keeps what does not change.
	method, places := dual.New, s.places.Amount
	if b.ofCosts {
		method, places = primal.New, s.places.Cost
	}
	for _, p := range b.parameters() {
		s.posed = append(s.posed, wholeParameter{p.kind, p.index, units(p.start, places), units(p.growth, places)})
	}
	if !fits {
		return nil
	}
	s.finest = s.finestDenominator()
	s.putBoundsToSleep(n)
	s.arcs = n.Arcs
	var err error
	if s.solver, err = exact.NewIntegerSolver(method, n); err != nil {
		return nil
	}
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

// finestDenominator takes the largest cost for each node, or else the sum of all the parameters.
func (s *narrowSolver) finestDenominator() int64 {
	const margin = 2 // for rounding, and since upper bounds have half the range
	largest, sum := 1.0, 1.0
	for _, x := range s.posed {
		size := float64(max(x.start, -x.start) + max(x.growth, -x.growth))
		largest, sum = max(largest, size), sum+size
	}
	if s.ofCosts {
		sum = min(sum, largest*float64(s.nodes+1))
	}
	return int64(min(solvers.MaxPathCost, solvers.MaxForcedFlow) / (margin * sum))
}

func (s *narrowSolver) takes(share *big.Rat) bool {
	return share.Denom().IsInt64() && share.Denom().Int64() <= s.finest
}

// stepsTo returns how many of the finest steps fit in a share.
func (s *narrowSolver) stepsTo(share *big.Rat) int64 {
	steps := new(big.Int).Mul(share.Num(), big.NewInt(s.finest))
	return steps.Quo(steps, share.Denom()).Int64()
}

// putBoundsToSleep does so only where no cycle can then gain without end, and a flow of zero passes no bound.
func (s *narrowSolver) putBoundsToSleep(n *solvers.Network) {
	if s.ofCosts {
		return
	}
	s.dormant, s.isDormant = make([]wholeParameter, len(n.Arcs)), make([]bool, len(n.Arcs))
	hasEndlessGain := slices.ContainsFunc(n.Arcs, func(a solvers.Arc) bool { return a.Cost < 0 && a.Upper == solvers.NoBound })
	s.posed = slices.DeleteFunc(s.posed, func(x wholeParameter) bool {
		isPositive := x.start >= 0 && x.start+x.growth >= 0
		if x.kind != solvers.Upper || hasEndlessGain || n.Arcs[x.index].Cost < 0 || !isPositive {
			return false
		}
		s.dormant[x.index], s.isDormant[x.index] = x, true
		n.Arcs[x.index].Upper = solvers.NoBound
		return true
	})
}

// solve gives dst the part of the proof that the share's scale does not touch.
func (s *narrowSolver) solve(ctx context.Context, share *big.Rat, dst *refine.Sparse) (objective *big.Rat, err error) {
	if !s.takes(share) {
		return nil, solvers.ErrRange
	}
	return s.solveAt(ctx, share.Num().Int64(), share.Denom().Int64(), dst)
}

// solveAt is solve at a share of p/q, where q is at most the finest denominator.
func (s *narrowSolver) solveAt(ctx context.Context, p, q int64, dst *refine.Sparse) (objective *big.Rat, err error) {
	for fresh := 0; ; {
		if dst.Status, err = s.solveWith(ctx, s.posed[fresh:], p, q); err != nil {
			return nil, err
		}
		if dst.Status != solvers.Optimal {
			err := s.solver.Solution(&s.solution)
			dst.Cut, dst.Cycle = append(dst.Cut[:0], s.solution.Cut...), append(dst.Cycle[:0], s.solution.Cycle...)
			return nil, err
		}
		fresh = len(s.posed)
		s.flows, _ = s.solver.AppendFlows(s.flows[:0]) // there is an optimum
		s.wakeBounds(p, q)
		if fresh == len(s.posed) {
			break
		}
	}
	s.read(dst)
	objective = decimal.Whole128(s.solver.WideObjective()).Shift(-s.places.Cost - s.places.Amount).Rat()
	return objective.Quo(objective, big.NewRat(q, 1)), nil
}

func (s *narrowSolver) solveWith(ctx context.Context, parameters []wholeParameter, p, q int64) (solvers.Status, error) {
	s.changes = s.changes[:0]
	for _, x := range parameters {
		s.changes = append(s.changes, x.at(p, q))
	}
	if err := s.solver.Apply(s.changes...); err != nil {
		return solvers.Unsolved, err
	}
	result, err := s.solver.Solve(ctx)
	return result.Status, err
}

// wakeBounds adds those that the flows pass to the parameters that are posed.
func (s *narrowSolver) wakeBounds(p, q int64) {
	for i := 0; i < len(s.flows) && !s.ofCosts; i++ {
		if f := s.flows[i]; s.isDormant[f.Arc] && f.Flow > s.dormant[f.Arc].at(p, q).Value {
			s.posed, s.isDormant[f.Arc] = append(s.posed, s.dormant[f.Arc]), false
		}
	}
}

func (s *narrowSolver) read(dst *refine.Sparse) {
	dst.Flows, dst.Potentials = dst.Flows[:0], dst.Potentials[:0]
	if s.ofCosts {
		for _, f := range s.flows {
			dst.Flows = append(dst.Flows, exact.Flow{Arc: int32(f.Arc), Amount: decimal.New(f.Flow, s.places.Amount)})
		}
		return
	}
	for v := range s.nodes {
		potential, _ := s.solver.Potential(v) // there is an optimum
		dst.Potentials = append(dst.Potentials, decimal.New(potential, s.places.Cost))
	}
}
