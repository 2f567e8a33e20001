package tree

// A Side is the smaller of the two parts into which a tree arc cuts the nodes.
type Side struct {
	Nodes   []int32
	Subtree bool // whether it is the part below the arc
}

// SideSize returns the number of nodes on the smaller side of v's tree arc.
func (t *Tree) SideSize(v int32) int32 {
	return min(t.branch[v].size, int32(len(t.branch))-t.branch[v].size)
}

// SmallerSide lists the smaller side of v's tree arc, in scratch memory.
func (t *Tree) SmallerSide(v int32) Side {
	count, first, final := t.branch[v].size, v, t.last[v]
	subtree := 2*int(count) < len(t.branch)
	if !subtree {
		count, first, final = int32(len(t.branch))-count, t.next[final], t.prev[v]
	}
	// Walking from both ends overlaps two chains of dependent loads.
	nodes, next, prev := t.side[:count], t.next, t.prev
	for i, j := 0, len(nodes)-1; i <= j; i, j = i+1, j-1 {
		nodes[i], nodes[j] = first, final
		first, final = next[first], prev[final]
	}
	t.Stats.Work += int64(count)
	t.Walked += int64(count)
	return Side{nodes, subtree}
}

// Shift raises the subtree's potentials against the rest's.
func (t *Tree) Shift(s Side, rise int64) {
	if !s.Subtree {
		rise = -rise
	}
	potential := t.Potential
	for _, v := range s.Nodes {
		potential[v] += rise
	}
}

// RiseToEnter returns how far a subtree's potentials must rise to make the
// reduced cost of a dart across its cut zero.
func RiseToEnter(outOfSubtree bool, reduced int64) int64 {
	if outOfSubtree {
		return -reduced
	}
	return reduced
}

// MarkSubtree sets inside for the nodes of v's subtree.
func (t *Tree) MarkSubtree(v int32, inside []bool) {
	for range t.branch[v].size {
		inside[v] = true
		v = t.next[v]
	}
}
