package basis

import (
	"context"
	"math"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// SetCostDually changes a cost and gives up the flow's feasibility rather than
// the potentials'. A tree arc hands its place to an artificial arc at the old
// cost and goes to a bound; the dual pivot that removes the artificial arc is
// taken at once. Often the arc itself wins that ratio test and the tree stands.
func (b *Basis) SetCostDually(arc int32, cost int64) {
	v, rise := b.storeCost(arc, cost)
	if v == none {
		return
	}
	side, outOfSubtree := b.smallerSide(v), rise < 0
	amount := b.roomAgainst(v, outOfSubtree)
	d, reduced := b.across(side, outOfSubtree, max(rise, -rise), cheapest)
	if d == model.NoDart {
		b.shift(side, rise)
		return
	}
	if amount >= model.Boundless || reduced < 0 {
		// No bound to go to, or no dual feasibility to keep.
		b.shiftAndPrice(side, rise)
		return
	}
	b.shift(side, rise) // the objective is updated at the new costs
	b.replace(v, side, outOfSubtree, d, amount)
}

// roomAgainst returns how much flow a route out of v's subtree, or into it,
// can take over from v's tree arc.
func (b *Basis) roomAgainst(v int32, outOfSubtree bool) int64 {
	if outOfSubtree {
		return b.room[v].down
	}
	return b.room[v].up
}

// replace is the dual pivot in which d takes an amount over from v's tree arc.
func (b *Basis) replace(v int32, s side, outOfSubtree bool, d model.Dart, amount int64) {
	reduced := b.reducedCost(d)
	b.traceCycle(d)
	b.relieve(d, amount, v, outOfSubtree)
	b.shift(s, riseToEnter(outOfSubtree, reduced))
	b.Stats.Pivots++
}

// flips reports whether an arc's other bound is near enough to flip to. A bound
// that the whole supply could not pass usually stands for none, and a flip to it
// would send that much round the network, for thousands of pivots to undo.
func (b *Basis) flips(arc int32) bool {
	capacity := b.capacity(arc)
	return capacity < model.Boundless && (b.place[arc] == atUpper || capacity < b.traffic/2 || b.traffic == 0)
}

// FlipCandidates restores dual feasibility on the arcs that can flip. With very
// many to restore, even a far bound is better than releasing each in turn.
func (b *Basis) FlipCandidates() {
	b.completeCandidates()
	many := len(b.candidates.Items) > maxCandidates
	for _, arc := range b.candidates.Items {
		if b.price(arc) < 0 && (b.flips(arc) || many && b.capacity(arc) < model.Boundless) {
			b.flip(arc)
		}
	}
}

// DualRepair makes the basis feasible by dual pivots, or finds that it cannot
// be. Arcs that cannot flip are parked. If only they can relieve a cut, one is
// forced in and the pivots start again.
func (b *Basis) DualRepair(ctx context.Context) (feasible bool, err error) {
	for forced := int64(0); ; forced++ {
		v, rule := int32(none), cheapest
		if forced < b.stallLimit {
			b.FlipCandidates()
			parked := b.Park()
			feasible, err = b.DualPivots(ctx)
			b.Unpark()
			if feasible || err != nil || !parked {
				return feasible, err
			}
			v = b.blocked
		} else {
			// Bland's rule with costs ignored ends what forcing might not.
			b.stalls, rule = b.stallLimit, first
			if v = b.leaving(); v == none {
				return true, nil
			}
		}
		violation, outOfSubtree := b.violation(v)
		side := b.smallerSide(v)
		d, reduced := b.across(side, outOfSubtree, math.MaxInt64, rule)
		if d == model.NoDart {
			b.blocked = v
			return false, nil
		}
		b.traceCycle(d)
		b.relieve(d, violation, v, outOfSubtree)
		b.shiftAndPrice(side, riseToEnter(outOfSubtree, reduced))
		if err := b.countPivot(ctx, false); err != nil {
			return false, err
		}
	}
}

// DualRelease takes a feasible basis to Optimal or Unbounded by dual pivots,
// releasing the arcs that could not flip one at a time.
func (b *Basis) DualRelease(ctx context.Context) (solvers.Status, error) {
	b.Park()
	defer b.Unpark()
	for len(b.parked) > 0 {
		arc := b.parked[len(b.parked)-1]
		b.parked = b.parked[:len(b.parked)-1]
		b.show(arc)
		if status, err := b.release(ctx, arc); status != solvers.Optimal {
			b.candidates.Add(arc)
			return status, err
		}
	}
	return solvers.Optimal, nil
}

// release brings one arc to dual feasibility. Having no upper bound to flip to,
// it gets a temporary one, just past what its cycle can carry, for as long as
// it ends up resting there. The flow before the flip is feasible, so the dual
// pivots cannot fail.
func (b *Basis) release(ctx context.Context, arc int32) (solvers.Status, error) {
	forward := model.Forward(arc)
	if b.price(arc) >= 0 {
		return solvers.Optimal, nil
	}
	if b.flips(arc) {
		b.flip(arc)
		if _, err := b.DualPivots(ctx); err != nil {
			return solvers.Unsolved, err
		}
		return solvers.Optimal, nil
	}
	capacity := b.capacity(arc)
	for b.lift = 0; b.lift < capacity && (b.place[arc] == atUpper || b.price(arc) < 0); {
		b.lifted = none
		b.traceCycle(forward)
		amount, _ := b.ratioTest(forward)
		if b.place[arc] == atUpper {
			b.lifted = arc
		}
		if amount >= model.Boundless && b.reducedCost(forward) < 0 {
			b.endless = forward
			return solvers.Unbounded, nil
		}
		if amount >= model.Boundless {
			// A free cycle: the lower bound will do as well.
			b.dropLift()
		} else {
			amount = min(amount+1, capacity-b.lift)
			if b.lifted, b.lift = arc, b.lift+amount; b.lift == capacity {
				b.lifted = none // the true bound takes over
			}
			b.setPlace(arc, atUpper)
			b.circulate(forward, amount)
		}
		if _, err := b.DualPivots(ctx); err != nil {
			return solvers.Unsolved, err
		}
	}
	if b.lifted != none {
		b.dropLift()
	}
	return solvers.Optimal, nil
}

// dropLift takes away the temporary upper bound.
func (b *Basis) dropLift() {
	arc := b.lifted
	if b.place[arc] == atUpper {
		b.flip(arc)
		b.candidates.Add(arc)
	}
	b.lifted, b.lift = none, 0
	if v := b.child(arc); v != none {
		b.setAboveLower(v, b.aboveLower(v))
	}
}
