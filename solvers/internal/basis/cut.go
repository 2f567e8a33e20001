package basis

import (
	"math"

	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/stars"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// search walks the darts at a side that could carry flow out of the subtree,
// or into it. Some have both ends on the side.
func (b *Basis) search(nodes []int32, subtree, outOfSubtree bool) *stars.Search {
	run := stars.Arriving
	if outOfSubtree == subtree {
		run = stars.Leaving
	}
	return b.Stars.Search(nodes, run, b.Potential)
}

// ShiftAndPrice is Shift, and lists the arcs that it makes worth entering.
func (b *Basis) ShiftAndPrice(s tree.Side, rise int64) {
	b.Shift(s, rise)
	if !b.Candidates.Complete() || rise == 0 {
		return
	}
	if !b.Stars.Built() {
		b.Candidates.Forget()
		return
	}
	search := b.search(s.Nodes, s.Subtree, rise < 0)
	for d, _, _ := search.Next(0); d != model.NoDart; d, _, _ = search.Next(0) {
		b.Candidates.Add(d.Arc())
	}
}

// A Cut yields the darts with room that cross it in one direction.
type Cut struct {
	search *stars.Search
	stamp  []uint32
	epoch  uint32
}

// Cut starts a search for darts that lead out of the subtree, or into it.
func (b *Basis) Cut(s tree.Side, outOfSubtree bool) Cut {
	b.Index()
	if b.epoch++; b.epoch == 0 {
		clear(b.stamp)
		b.epoch = 1
	}
	stamp, epoch := b.stamp, b.epoch
	for _, v := range s.Nodes {
		stamp[v] = epoch
	}
	return Cut{b.search(s.Nodes, s.Subtree, outOfSubtree), stamp, epoch}
}

// Next returns the next dart with a reduced cost below limit, or NoDart.
func (c *Cut) Next(limit int64) (model.Dart, int64) {
	for {
		if d, far, reduced := c.search.Next(limit); d == model.NoDart || c.stamp[far] != c.epoch {
			return d, reduced
		}
	}
}

// FreeAcross yields the darts with room and no reduced cost that lead out of v's
// subtree, or into it. It lists only as much of the side as it has searched.
func (b *Basis) FreeAcross(v int32, outOfSubtree bool, yield func(model.Dart) bool) {
	b.Index()
	side := b.UnlistedSide(v)
	for nodes := b.List(&side, 128); len(nodes) > 0; nodes = b.List(&side, 128) {
		search := b.search(nodes, side.Subtree, outOfSubtree)
		for d, far, _ := search.Next(1); d != model.NoDart; d, far, _ = search.Next(1) {
			if b.Below(far, v) != side.Subtree && !yield(d) {
				return
			}
		}
	}
}

// A Choice is a rule for picking one of the darts across a cut.
type Choice uint8

const (
	Cheapest      Choice = iota
	CheapestSound        // the cheapest whose reduced cost is not negative
	FirstCheapest        // the lowest arc number among the cheapest
	First                // the lowest arc number, at any cost
)

// Across picks a dart with room that leads out of the subtree, or into it, with
// a reduced cost below limit. It returns NoDart if there is none.
func (b *Basis) Across(s tree.Side, outOfSubtree bool, limit int64, rule Choice) (best model.Dart, reduced int64) {
	cut := b.Cut(s, outOfSubtree)
	best, reduced = model.NoDart, math.MaxInt64
	for d, cost := cut.Next(limit); d != model.NoDart; d, cost = cut.Next(limit) {
		if rule == CheapestSound && cost < 0 {
			continue
		}
		if best == model.NoDart || d < best && rule >= FirstCheapest || cost < reduced && rule != First {
			best, reduced = d, cost
		}
		switch rule {
		case Cheapest, CheapestSound:
			limit = reduced
		case FirstCheapest:
			limit = reduced + 1
		}
		if rule == CheapestSound && reduced == 0 {
			break
		}
	}
	return best, reduced
}
