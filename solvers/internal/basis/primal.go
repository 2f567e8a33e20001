package basis

import (
	"context"
	"math"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// PrimalPivots takes a feasible basis to Optimal or Unbounded.
func (b *Basis) PrimalPivots(ctx context.Context) (solvers.Status, error) {
	b.stalls = 0
	for {
		arc := b.entering()
		if arc == none {
			return solvers.Optimal, nil
		}
		d := b.open(arc)
		b.traceCycle(d)
		amount, out := b.ratioTest(d)
		if amount >= model.Boundless {
			b.endless = d
			return solvers.Unbounded, nil
		}
		b.primalPivot(d, amount, out, true)
		if err := b.countPivot(ctx, amount > 0); err != nil {
			return solvers.Unsolved, err
		}
	}
}

// itself is the exit of a dart that reaches its own other bound.
var itself = exit{index: none}

// ratioTest returns how much can move round d's cycle and the arc that stops
// it. Of several it takes the last from the apex, which keeps a strongly
// feasible tree so. Arcs already out of bounds do not stop flow that takes
// them further out: their turn comes later.
func (b *Basis) ratioTest(d model.Dart) (int64, exit) {
	amount, out := uint64(b.capacity(d.Arc())), itself
	rooms := b.room
	for i, v := range b.cycle.descend {
		if r := uint64(rooms[v].down); r < amount {
			amount, out = r, exit{false, i}
		}
	}
	for i, v := range b.cycle.climb {
		if r := uint64(rooms[v].up); r <= amount {
			amount, out = r, exit{true, i}
		}
	}
	if b.stalled() && b.phase == warm && amount == 0 {
		out = b.firstBlocking(out)
	}
	return int64(amount), out
}

// firstBlocking returns the lowest-numbered arc on the cycle that has no room.
func (b *Basis) firstBlocking(out exit) exit {
	consider := func(e exit, room int64) {
		if room == 0 && b.dart[b.cycle.node(e)] < b.dart[b.cycle.node(out)] {
			out = e
		}
	}
	for i, v := range b.cycle.descend {
		consider(exit{false, i}, b.room[v].down)
	}
	for i, v := range b.cycle.climb {
		consider(exit{true, i}, b.room[v].up)
	}
	return out
}

// primalPivot moves an amount round d's cycle, already traced, and exchanges d for out.
func (b *Basis) primalPivot(d model.Dart, amount int64, out exit, reprice bool) {
	reduced := b.reducedCost(d)
	if amount != 0 {
		b.push(amount)
		b.Objective.AddProduct(amount, reduced)
	}
	if out == itself {
		b.setPlace(d.Arc(), -b.place[d.Arc()])
		if reprice && reduced > 0 {
			b.candidates.Add(d.Arc())
		}
		return
	}
	side, rise := b.smallerSide(b.cycle.node(out)), riseToEnter(!out.climbing, reduced)
	b.exchange(d, amount, out)
	if reprice {
		b.shiftAndPrice(side, rise)
	} else {
		b.shift(side, rise)
	}
}

// PrimalRepair makes the basis feasible by primal pivots, or finds that it cannot be.
func (b *Basis) PrimalRepair(ctx context.Context) (feasible bool, err error) {
	for {
		v := b.leaving()
		if v == none {
			return true, nil
		}
		if feasible, err = b.driveOut(ctx, v); !feasible {
			return false, err
		}
	}
}

// driveOut treats the violation on v's tree arc as flow on a parallel
// artificial arc of overwhelming cost, and pivots until that arc leaves.
//
// The penalty needs no number: it makes exactly the darts across the arc's cut
// worth entering, and the best of them is the cheapest. Entering the cheapest
// each time also returns a dual feasible basis to dual feasibility when the
// artificial arc leaves, so nothing has to be priced on the way.
func (b *Basis) driveOut(ctx context.Context, v int32) (feasible bool, err error) {
	reprice := b.bestCandidate() != none
	arc, pivots := b.dart[v].Arc(), 0
	b.stalls = 0
	for err == nil {
		violation, outOfSubtree := b.violation(v)
		rule := cheapest
		if b.stalled() {
			rule, b.unpriced = first, true
		}
		side := b.smallerSide(v)
		d, reduced := b.across(side, outOfSubtree, math.MaxInt64, rule)
		if d == model.NoDart {
			b.blocked = v
			break
		}
		b.traceCycle(d)
		amount, out := b.ratioTest(d)
		if violation <= amount {
			b.relieve(d, violation, v, outOfSubtree)
			if rise := riseToEnter(outOfSubtree, reduced); reprice {
				b.shiftAndPrice(side, rise)
			} else {
				b.shift(side, rise)
			}
			err = b.countPivot(ctx, true)
			return err == nil, err
		}
		b.primalPivot(d, amount, out, reprice)
		if arc != none {
			v = b.child(arc)
		}
		pivots++
		err = b.countPivot(ctx, amount > 0)
	}
	b.unpriced = b.unpriced || pivots > 0 && !reprice
	return false, err
}

// violation returns by how much v's tree arc is out of bounds, and whether the
// cure is another route out of v's subtree or one into it.
func (b *Basis) violation(v int32) (amount int64, outOfSubtree bool) {
	r := b.room[v]
	return -min(r.up, r.down), r.up < 0
}

// relieve moves an amount from v's tree arc to d, whose cycle is traced, and
// exchanges the two. The potentials are the caller's concern, and must not yet have moved.
func (b *Basis) relieve(d model.Dart, amount int64, v int32, outOfSubtree bool) {
	b.push(amount)
	b.Objective.AddProduct(amount, b.reducedCost(d))
	path := b.cycle.climb
	if outOfSubtree {
		path = b.cycle.descend
	}
	index := 0
	for path[index] != v {
		index++
	}
	b.exchange(d, amount, exit{climbing: !outOfSubtree, index: index})
}
