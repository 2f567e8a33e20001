package postopt

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/netreopt/netreopt/solvers"
)

// extrapolate probes a share that is too fine for the narrow solver, on a curve of costs, without the slow wide one.
//
// It solves at the two nearest steps below. Their potentials, carried on in a straight line, nearly
// always prove that the nearer one's flows are still optimal. That proof is checked exactly, arc by arc.
func (p *prober) extrapolate(ctx context.Context, share *big.Rat) (found probe, isProved bool, err error) {
	s := p.narrow
	if !p.ofCosts || s == nil || s.takes(share) {
		return probe{}, false, nil
	}
	steps := s.stepsTo(share)
	if steps == 0 {
		return probe{}, false, nil // only one step lies below
	}
	if objective, err := p.narrowOptimum(ctx, steps-1); objective == nil {
		return probe{}, false, err
	}
	p.reducedBefore = p.reducedBefore[:0]
	for arc := range s.arcs {
		reduced, _ := s.solver.ReducedCost(arc) // there is an optimum, here and below
		p.reducedBefore = append(p.reducedBefore, reduced)
	}
	objective, err := p.narrowOptimum(ctx, steps)
	if objective == nil {
		return probe{}, false, err
	}

	near := big.NewRat(steps, s.finest)
	part := new(big.Rat).Sub(share, near)
	part.Mul(part, big.NewRat(s.finest, 1))
	for arc, a := range s.arcs {
		reduced, _ := s.solver.ReducedCost(arc)
		sign := signAfter(reduced, reduced-p.reducedBefore[arc], part)
		flow, _ := s.solver.Flow(arc)
		if sign < 0 && flow < a.Upper || sign > 0 && flow > a.Lower {
			return probe{}, false, nil
		}
	}
	touching := lineThrough(near, objective, p.slope().Rat())
	return probe{Point: Point{share, solvers.Optimal, touching.at(share)}, line: touching}, true, nil
}

// narrowOptimum returns that after so many steps. It is nil if there is none, or the narrow solver cannot find it.
func (p *prober) narrowOptimum(ctx context.Context, steps int64) (*big.Rat, error) {
	objective, err := p.narrow.solveAt(ctx, steps, p.narrow.finest, &p.answer)
	if errors.Is(err, solvers.ErrRange) {
		return nil, nil
	}
	return objective, err
}

// signAfter returns that of a value which has grown for a part of a step, between zero and one.
func signAfter(value, growth int64, part *big.Rat) int {
	if max(value, -value) >= max(growth, -growth) {
		return cmp.Compare(value, 0)
	}
	return line{big.NewRat(value, 1), big.NewRat(growth, 1)}.at(part).Sign()
}
