package basis

import (
	"math"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

// A side is the smaller of the two parts into which a tree arc cuts the nodes.
type side struct {
	nodes   []int32
	subtree bool // whether it is the part below the arc
}

// smallerSide lists the smaller side of v's tree arc, in scratch memory.
func (b *Basis) smallerSide(v int32) side {
	count, first, final := b.tree[v].size, v, b.last[v]
	subtree := 2*count <= b.root
	if !subtree {
		count, first, final = b.root+1-count, b.next[final], b.prev[v]
	}
	// Walking from both ends overlaps two chains of dependent loads.
	nodes, next, prev := b.side[:count], b.next, b.prev
	for i, j := 0, len(nodes)-1; i <= j; i, j = i+1, j-1 {
		nodes[i], nodes[j] = first, final
		first, final = next[first], prev[final]
	}
	b.Stats.Work += int64(count)
	return side{nodes, subtree}
}

// shift raises the subtree's potentials against the rest's.
func (b *Basis) shift(s side, rise int64) {
	if !s.subtree {
		rise = -rise
	}
	potential := b.potential
	for _, v := range s.nodes {
		potential[v] += rise
	}
}

// facing returns the run of the side's stars whose darts could carry flow out
// of the subtree, or into it.
func (s side) facing(outOfSubtree bool) run {
	if outOfSubtree == s.subtree {
		return leaving
	}
	return arriving
}

// shiftAndPrice is shift, and lists the arcs that it makes worth entering.
func (b *Basis) shiftAndPrice(s side, rise int64) {
	b.shift(s, rise)
	if b.unpriced || rise == 0 {
		return
	}
	search := b.newSearch(s, rise < 0)
	for {
		d, _ := b.nextBelow(&search, 0)
		if d == model.NoDart {
			return
		}
		b.candidates.Add(d.Arc())
	}
}

// mark stamps a side's nodes for crosses.
func (b *Basis) mark(s side) {
	if b.epoch++; b.epoch == 0 {
		clear(b.stamp)
		b.epoch = 1
	}
	stamp, epoch := b.stamp, b.epoch
	for _, v := range s.nodes {
		stamp[v] = epoch
	}
}

// crosses reports whether the dart that a search has just found leaves the marked side.
func (b *Basis) crosses(s *search) bool {
	return b.stamp[b.stars.spokes[s.found].to] != b.epoch
}

// A choice is a rule for picking one of the darts across a cut.
type choice uint8

const (
	cheapest      choice = iota
	firstCheapest        // the lowest arc number among the cheapest
	first                // the lowest arc number, at any cost
)

// across picks an open dart that leads out of the subtree, or into it, with a
// reduced cost below limit. It returns NoDart if there is none.
func (b *Basis) across(s side, outOfSubtree bool, limit int64, rule choice) (best model.Dart, reduced int64) {
	b.mark(s)
	search := b.newSearch(s, outOfSubtree)
	best, reduced = model.NoDart, math.MaxInt64
	for {
		d, cost := b.nextBelow(&search, limit)
		if d == model.NoDart {
			return best, reduced
		}
		if !b.crosses(&search) {
			continue
		}
		if best == model.NoDart || d < best && rule != cheapest || cost < reduced && rule != first {
			best, reduced = d, cost
		}
		switch rule {
		case cheapest:
			limit = reduced
		case firstCheapest:
			limit = reduced + 1
		}
	}
}

// riseToEnter returns how far the subtree's potentials must rise to make a
// dart's reduced cost zero.
func riseToEnter(outOfSubtree bool, reduced int64) int64 {
	if outOfSubtree {
		return -reduced
	}
	return reduced
}
