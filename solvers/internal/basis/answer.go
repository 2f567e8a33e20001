package basis

import (
	"slices"

	"github.com/netreopt/netreopt/solvers/internal/int128"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// A Proof is what a loop leaves behind for a verdict other than Optimal.
type Proof struct {
	Blocked int32 // Infeasible: the node whose tree arc nothing can relieve

	// Unbounded: the dart whose cycle has no limit, and how much must go round
	// it to make the tree's flow feasible.
	Endless model.Dart
	Round   int64
}

// Flows implements model.Method.
func (b *Basis) Flows(dst []int64) {
	for arc := range dst {
		dst[arc] = b.RestingFlow(int32(arc))
	}
	for v, d := range b.Dart {
		if d != model.NoDart {
			dst[d.Arc()] += b.AboveLower(int32(v))
		}
	}
}

// AppendFlowing implements model.Method.
func (b *Basis) AppendFlowing(dst []int32) []int32 {
	// Most arcs rest at a lower bound of zero, and are passed over a run at a time.
	const run = 8
	const low = tree.AtLower
	resting := [run]tree.Place{low, low, low, low, low, low, low, low}
	places, hasLowerBounds := b.Place[:len(b.Links)], b.HasLowerBounds()
	for first := 0; first < len(places); first += run {
		part := places[first:min(first+run, len(places))]
		if len(part) == run && !hasLowerBounds && [run]tree.Place(part) == resting {
			continue
		}
		for i, place := range part {
			if arc := int32(first + i); (place != tree.AtLower || hasLowerBounds) && b.Flow(arc) != 0 {
				dst = append(dst, arc)
			}
		}
	}
	return dst
}

// Witness implements model.Method.
func (b *Basis) Witness(dst []int64, cycle []int32) {
	b.Flows(dst)
	for _, arc := range cycle {
		dst[arc] += b.Proof.Round
	}
}

// Potentials implements model.Method.
func (b *Basis) Potentials() []int64 { return b.Potential }

// MarkCut implements model.Method.
func (b *Basis) MarkCut(inside []bool) { b.MarkSubtree(b.Proof.Blocked, inside) }

// AppendCycle implements model.Method.
func (b *Basis) AppendCycle(dst []int32) []int32 {
	stats := b.Stats
	b.TraceCycle(b.Proof.Endless)
	b.Stats = stats
	dst = append(dst, b.Proof.Endless.Arc())
	for _, v := range b.Cycle.Climb {
		dst = append(dst, b.Dart[v].Arc())
	}
	for _, v := range slices.Backward(b.Cycle.Descend) {
		dst = append(dst, b.Dart[v].Arc())
	}
	return dst
}

// Flow returns an arc's flow, which in the tree may be out of bounds.
func (b *Basis) Flow(arc int32) int64 {
	if v := b.Child(arc); v != none {
		return b.Lower(arc) + b.AboveLower(v)
	}
	return b.RestingFlow(arc)
}

// Bound implements model.Method. The objective is the dual one, but for the
// arcs that are at the wrong bound.
func (b *Basis) Bound() (int128.Sum, bool) {
	b.Refresh()
	b.Candidates.ListAll(&b.Tree)
	bound := b.Objective
	for _, arc := range b.Candidates.Items {
		if price := b.Price(arc); price < 0 && b.Capacity(arc) >= model.Boundless {
			return bound, false
		} else if price < 0 {
			bound.AddProduct(price, b.Capacity(arc))
		}
	}
	return bound, true
}
