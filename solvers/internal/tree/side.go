package tree

// A Side is the smaller of the two parts into which a tree arc cuts the nodes.
type Side struct {
	Nodes   []int32 // those listed so far
	Subtree bool    // whether it is the part below the arc

	first, final, left int32 // the stretch of the preorder that is not yet listed
}

// SideSize returns the number of nodes on the smaller side of v's tree arc.
func (t *Tree) SideSize(v int32) int32 {
	return min(t.branch[v].size, int32(len(t.branch))-t.branch[v].size)
}

// SmallerSide lists the smaller side of v's tree arc, in scratch memory.
func (t *Tree) SmallerSide(v int32) Side {
	s := t.UnlistedSide(v)
	t.List(&s, s.left)
	return s
}

// UnlistedSide is SmallerSide with no node listed yet.
func (t *Tree) UnlistedSide(v int32) Side {
	if size := t.branch[v].size; 2*int(size) >= len(t.branch) {
		return Side{t.side[:0], false, t.next[t.last[v]], t.prev[v], int32(len(t.branch)) - size}
	}
	return Side{t.side[:0], true, v, t.last[v], t.branch[v].size}
}

// List lists up to an even count of a side's nodes, or all, and returns them.
func (t *Tree) List(s *Side, count int32) []int32 {
	count, start := min(count, s.left), len(s.Nodes)
	s.Nodes, s.left = s.Nodes[:start+int(count)], s.left-count
	// Walking from both ends overlaps two chains of dependent loads.
	nodes, next, prev, first, final := s.Nodes[start:], t.next, t.prev, s.first, s.final
	for i, j := 0, len(nodes)-1; i <= j; i, j = i+1, j-1 {
		nodes[i], nodes[j] = first, final
		first, final = next[first], prev[final]
	}
	s.first, s.final = first, final
	t.Stats.Work += int64(count)
	t.Walked += int64(count)
	return nodes
}

// Below reports whether a node is in v's subtree, by climbing from it.
func (t *Tree) Below(node, v int32) bool {
	branch, size, steps := t.branch, t.branch[v].size, int64(0)
	for ; branch[node].size < size; steps++ {
		node = branch[node].parent
	}
	t.Stats.Work += steps
	return node == v
}

// Shift raises the subtree's potentials against the rest's.
func (t *Tree) Shift(s Side, rise int64) {
	if rise == 0 {
		return
	}
	if !s.Subtree {
		rise = -rise
	}
	potential := t.Potential
	for i := 0; i < len(s.Nodes) && t.Logging; i++ {
		t.Log(oldPotential, s.Nodes[i], potential[s.Nodes[i]], 0)
	}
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

// ShiftUnlisted is Shift for a side of which no node is listed. It takes one walk and not two.
func (t *Tree) ShiftUnlisted(s Side, rise int64) {
	if t.Logging {
		t.List(&s, s.left)
		t.Shift(s, rise)
		return
	}
	if !s.Subtree {
		rise = -rise
	}
	next := t.next
	prev, potential, first, final := t.prev[:len(next)], t.Potential[:len(next)], s.first, s.final
	for range s.left / 2 {
		potential[first] += rise
		potential[final] += rise
		first, final = next[first], prev[final]
	}
	potential[first] += rise * int64(s.left&1)
	t.Stats.Work += int64(s.left)
	t.Walked += int64(s.left)
}
