package dualloop

import (
	"context"
	"errors"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/basis"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// releaseParked takes a feasible basis to Optimal or Unbounded, releasing the arcs
// that could not flip one at a time.
func (l *Loop) releaseParked(ctx context.Context) (solvers.Status, error) {
	for len(l.parked) > 0 {
		arc := l.parked[len(l.parked)-1]
		l.parked = l.parked[:len(l.parked)-1]
		l.Show(arc)
		if status, err := l.release(ctx, arc); status != solvers.Optimal {
			l.Candidates.Add(arc)
			return status, err
		}
	}
	return solvers.Optimal, nil
}

// release brings one arc to dual feasibility.
func (l *Loop) release(ctx context.Context, arc int32) (solvers.Status, error) {
	if l.Price(arc) >= 0 {
		return solvers.Optimal, nil
	}
	if !l.flips(arc) {
		return l.lift(ctx, arc, l.Bounds(arc), 0)
	}
	l.Flip(arc)
	if _, err := l.pivots(ctx); err != nil {
		return solvers.Unsolved, err
	}
	return solvers.Optimal, nil
}

// resume puts back the temporary bound that a stop has undone. The tree and the
// potentials are as they were, so none of the pivots for that bound is lost.
func (l *Loop) resume(ctx context.Context) (solvers.Status, error) {
	paused, stated := l.Paused, l.Bounds(l.Paused.Arc)
	l.Paused = basis.Lift{}
	l.setUpper(paused.Arc, stated.Lower+paused.Height)
	if paused.AtUpper {
		l.Flip(paused.Arc)
	}
	l.park()
	defer l.unpark()
	if status, err := l.lift(ctx, paused.Arc, stated, paused.Height); status != solvers.Optimal {
		l.Candidates.Add(paused.Arc)
		return status, err
	}
	return l.releaseParked(ctx)
}

// lift is release for an arc with no near bound to flip to. It gets a temporary one, just
// past what its cycle can carry, for as long as it ends up resting there. The flow before
// the flip is feasible, so the dual pivots cannot fail. The height is that of a bound that it has already.
func (l *Loop) lift(ctx context.Context, arc int32, stated model.Bounds, height int64) (_ solvers.Status, err error) {
	hasCutoff := l.HasCutoff
	l.HasCutoff = false // the objective under a temporary bound is no lower bound
	defer func() {
		// Another strategy takes over from a loop that gave way.
		if willResume := err != nil && !errors.Is(err, model.ErrGaveWay); willResume && l.Bounds(arc) != stated {
			l.Paused = basis.Lift{Arc: arc, Height: height, AtUpper: l.Place[arc] == tree.AtUpper}
		}
		l.dropLift(arc, stated)
		l.HasCutoff = hasCutoff
	}()
	if height > 0 {
		_, err = l.pivots(ctx)
	}
	forward := model.Forward(arc)
	for err == nil && height < stated.Capacity() && (l.Place[arc] == tree.AtUpper || l.Price(arc) < 0) {
		if l.Place[arc] == tree.AtLower {
			height = 0
		}
		l.TraceCycle(forward)
		amount, _ := l.RatioTest(stated.Capacity())
		if amount >= model.Boundless && l.ReducedCost(forward) < 0 {
			l.Proof = basis.Proof{Endless: forward, Round: height}
			return solvers.Unbounded, nil
		}
		if amount >= model.Boundless {
			// A free cycle: the lower bound will do as well.
			l.dropLift(arc, stated)
		} else {
			amount = min(amount+1, stated.Capacity()-height)
			height += amount
			l.setUpper(arc, stated.Lower+height)
			l.SetPlace(arc, tree.AtUpper)
			l.Circulate(forward, amount)
		}
		_, err = l.pivots(ctx)
	}
	if err != nil {
		return solvers.Unsolved, err
	}
	return solvers.Optimal, nil
}

// dropLift takes away an arc's temporary upper bound.
func (l *Loop) dropLift(arc int32, stated model.Bounds) {
	if l.Bounds(arc) == stated {
		return
	}
	if l.Place[arc] == tree.AtUpper {
		l.Flip(arc)
		l.Candidates.Add(arc)
	}
	l.setUpper(arc, stated.Upper)
}

// setUpper moves no flow.
func (l *Loop) setUpper(arc int32, upper int64) {
	l.LogBounds(arc)
	l.Upper[arc] = upper
	if v := l.Child(arc); v != model.None {
		l.SetAboveLower(v, l.AboveLower(v))
	}
}
