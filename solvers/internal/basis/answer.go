package basis

import "slices"

// Flows implements model.Method.
func (b *Basis) Flows(dst []int64) {
	for arc := range dst {
		dst[arc] = b.restingFlow(int32(arc))
	}
	for v := range b.root {
		if arc := b.dart[v].Arc(); arc != none {
			dst[arc] += b.aboveLower(v)
		}
	}
}

// Potentials implements model.Method.
func (b *Basis) Potentials(dst []int64) {
	for v := range dst {
		dst[v] = b.potential[v] - b.potential[b.root]
	}
}

// MarkCut implements model.Method.
func (b *Basis) MarkCut(inside []bool) {
	v := b.blocked
	for range b.tree[b.blocked].size {
		inside[v] = true
		v = b.next[v]
	}
}

// AppendCycle implements model.Method.
func (b *Basis) AppendCycle(dst []int32) []int32 {
	stats := b.Stats
	b.traceCycle(b.endless)
	b.Stats = stats
	dst = append(dst, b.endless.Arc())
	for _, v := range b.cycle.climb {
		dst = append(dst, b.dart[v].Arc())
	}
	for _, v := range slices.Backward(b.cycle.descend) {
		dst = append(dst, b.dart[v].Arc())
	}
	return dst
}
