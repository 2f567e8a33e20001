package postopt

import (
	"context"
	"errors"
	"math/big"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers"
)

// A probe is a verdict, with what its proof says of other shares.
type probe struct {
	Point

	// At an optimum the line touches the curve, and never crosses it.
	// Outside the part that has optima, the verdict holds wherever the line is above zero.
	line      line
	isOutside bool
}

// A prober solves a blend at one share after another.
//
// At a share of p/q it poses q times each parameter, which needs no more decimal places than the
// networks have. That multiplies the objective by q, and leaves the flows or the potentials as they are.
type prober struct {
	*blend
	narrow *narrowSolver // nil if the numbers are too long for it at any share
	wide   *wideSolver   // nil until it is needed
	moving []int         // the arcs whose bounds do
	answer refine.Sparse

	reducedBefore []int64 // scratch
}

func newProber(b *blend) *prober {
	p := &prober{blend: b, narrow: newNarrowSolver(b)}
	for i, a := range b.arcs {
		if !a.lower.growth.IsZero() || !a.upper.growth.IsZero() {
			p.moving = append(p.moving, i)
		}
	}
	return p
}

func (p *prober) probe(ctx context.Context, share *big.Rat) (probe, error) {
	if found, isProved, err := p.extrapolate(ctx, share); isProved || err != nil {
		return found, err
	}
	objective, err := p.solve(ctx, share)
	if err != nil {
		return probe{}, err
	}
	found := probe{Point: Point{Share: share, Status: p.answer.Status}}
	switch {
	case found.Status == solvers.Optimal:
		found.Objective = objective
		found.line = lineThrough(share, objective, p.slope().Rat())
	case found.Status == solvers.Infeasible:
		found.line, found.isOutside = p.shortfall(share), true
	case p.ofCosts:
		found.line, found.isOutside = p.gain(), true
	}
	return found, nil
}

// shareNear returns a share, or one close to it that the narrow solver can take if that lies between two others.
// Most probes only have to find a new line. Those at a breakpoint have to be exact, and there the denominator is seldom large.
func (p *prober) shareNear(share, after, before *big.Rat) *big.Rat {
	if p.narrow == nil || p.narrow.takes(share) || p.narrow.finest == 0 {
		return share
	}
	near := big.NewRat(p.narrow.stepsTo(share), p.narrow.finest)
	if near.Cmp(after) <= 0 || near.Cmp(before) >= 0 {
		return share
	}
	return near
}

// solve leaves the proof in p.answer.
func (p *prober) solve(ctx context.Context, share *big.Rat) (objective *big.Rat, err error) {
	if p.narrow != nil {
		objective, err = p.narrow.solve(ctx, share, &p.answer)
		if !errors.Is(err, solvers.ErrRange) {
			return objective, err
		}
	}
	if p.wide == nil {
		p.wide = newWideSolver(p.blend)
	}
	return p.wide.solve(ctx, share, &p.answer)
}

// slope is that of the cost of the flows, or that of the bound which the potentials prove.
func (p *prober) slope() (sum decimal.Number) {
	if p.ofCosts {
		for _, f := range p.answer.Flows {
			sum = sum.Plus(f.Amount.Times(p.arcs[f.Arc].cost.growth))
		}
		return sum
	}
	potential := p.answer.Potentials
	for v, supply := range p.supplies {
		sum = sum.Minus(potential[v].Times(supply.growth))
	}
	for _, i := range p.moving {
		a := &p.arcs[i]
		reduced := a.cost.start.Plus(potential[a.From]).Minus(potential[a.To])
		if reduced.Sign() < 0 {
			sum = sum.Plus(reduced.Times(a.upper.growth))
		} else if !a.lower.growth.IsZero() {
			sum = sum.Plus(reduced.Times(a.lower.growth))
		}
	}
	return sum
}

// gain is that of a unit sent round the cycle.
func (p *prober) gain() line {
	var cost linear
	for _, arc := range p.answer.Cycle {
		cost = cost.plus(p.arcs[arc].cost)
	}
	return cost.neg().line()
}

// shortfall is how much more the cut must send out than it can, or else take in.
func (p *prober) shortfall(share *big.Rat) line {
	inside := make([]bool, len(p.supplies))
	var supply linear
	for _, v := range p.answer.Cut {
		inside[v], supply = true, supply.plus(p.supplies[v])
	}
	unsent, untaken, isOpen := supply, supply.neg(), false
	for _, a := range p.arcs {
		switch {
		case inside[a.From] == inside[a.To]:
		case inside[a.From]:
			unsent, untaken = unsent.plus(a.upper.neg()), untaken.plus(a.lower)
			isOpen = isOpen || !a.hasUpper
		default:
			unsent, untaken = unsent.plus(a.lower), untaken.plus(a.upper.neg())
		}
	}
	if !isOpen && unsent.line().at(share).Sign() > 0 {
		return unsent.line()
	}
	return untaken.line()
}

func (x linear) line() line { return line{x.start.Rat(), x.growth.Rat()} }
