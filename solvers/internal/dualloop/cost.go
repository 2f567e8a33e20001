package dualloop

import (
	"context"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/basis"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/pricing"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// SetCost changes a cost and gives up the flow's feasibility rather than the
// potentials'. A tree arc hands its place to an artificial arc at the old cost
// and goes to a bound; the dual pivot that removes the artificial arc is taken
// at once. Often the arc itself wins that ratio test and the tree stands.
func (l *Loop) SetCost(arc int32, cost int64) {
	v, rise := l.StoreCost(arc, cost)
	if v == model.None {
		return
	}
	side, outOfSubtree, amount := l.SmallerSide(v), rise < 0, l.Room[v].Up
	if outOfSubtree {
		amount = l.Room[v].Down
	}
	d, reduced := l.Across(side, outOfSubtree, max(rise, -rise), basis.CheapestSound)
	if d == model.NoDart {
		l.Shift(side, rise)
		return
	}
	if amount >= model.Boundless {
		// There is no bound to go to.
		l.ShiftAndPrice(side, rise)
		return
	}
	l.TraceCycle(d)
	l.Push(amount, reduced-max(rise, -rise)) // at the new cost, which the potentials do not reflect
	l.Enter(d, amount, l.Cycle.Find(v, !outOfSubtree))
	l.Shift(side, tree.RiseToEnter(outOfSubtree, reduced))
	l.Stats.Pivots++
}

// flips reports whether an arc's other bound is near enough to flip to. A bound
// that the whole supply could not pass usually stands for none, and a flip to it
// would send that much round the network, for thousands of pivots to undo.
func (l *Loop) flips(arc int32) bool {
	capacity := l.Capacity(arc)
	return capacity < model.Boundless && (l.Place[arc] == tree.AtUpper || capacity < l.Traffic/2 || l.Traffic == 0)
}

// flipCandidates restores dual feasibility on the arcs that can flip. With very
// many to restore, even a far bound is better than releasing each in turn.
func (l *Loop) flipCandidates() {
	l.Candidates.ListAll(&l.Tree)
	many := len(l.Candidates.Items) > pricing.MaxCandidates
	for _, arc := range l.Candidates.Items {
		if l.Price(arc) < 0 && (l.flips(arc) || many && l.Capacity(arc) < model.Boundless) {
			l.Flip(arc)
		}
	}
}

// releaseAll takes a feasible basis to Optimal or Unbounded, releasing the arcs
// that could not flip one at a time.
func (l *Loop) releaseAll(ctx context.Context) (solvers.Status, error) {
	l.park()
	defer l.unpark()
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

// release brings one arc to dual feasibility. Having no near bound to flip to,
// it gets a temporary one, just past what its cycle can carry, for as long as
// it ends up resting there. The flow before the flip is feasible, so the dual
// pivots cannot fail.
func (l *Loop) release(ctx context.Context, arc int32) (solvers.Status, error) {
	if l.Price(arc) >= 0 {
		return solvers.Optimal, nil
	}
	if l.flips(arc) {
		l.Flip(arc)
		if _, err := l.pivots(ctx); err != nil {
			return solvers.Unsolved, err
		}
		return solvers.Optimal, nil
	}
	forward, stated := model.Forward(arc), l.Bounds(arc)
	// The objective under a temporary bound is no lower bound. A stop loses the
	// work done for it, so after one stop the next release runs to its end.
	pivotLimit, hasCutoff := l.PivotLimit, l.HasCutoff
	if l.HasCutoff = false; l.LiftCut {
		l.PivotLimit = 0
	}
	defer func() {
		l.dropLift(arc, stated)
		l.LiftCut = l.PivotLimit != 0 && l.Stats.Pivots >= l.PivotLimit
		l.PivotLimit, l.HasCutoff = pivotLimit, hasCutoff
	}()
	for lift := int64(0); lift < stated.Capacity() && (l.Place[arc] == tree.AtUpper || l.Price(arc) < 0); {
		if l.Place[arc] == tree.AtLower {
			lift = 0
		}
		l.TraceCycle(forward)
		amount, _ := l.RatioTest(stated.Capacity())
		if amount >= model.Boundless && l.ReducedCost(forward) < 0 {
			l.Proof = basis.Proof{Endless: forward, Round: lift}
			return solvers.Unbounded, nil
		}
		if amount >= model.Boundless {
			// A free cycle: the lower bound will do as well.
			l.dropLift(arc, stated)
		} else {
			amount = min(amount+1, stated.Capacity()-lift)
			lift += amount
			l.LogBounds(arc)
			l.Upper[arc] = stated.Lower + lift
			l.SetPlace(arc, tree.AtUpper)
			l.Circulate(forward, amount)
		}
		if _, err := l.pivots(ctx); err != nil {
			return solvers.Unsolved, err
		}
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
	l.LogBounds(arc)
	l.StoreBounds(arc, stated)
	if v := l.Child(arc); v != model.None {
		l.SetAboveLower(v, l.AboveLower(v))
	}
}
