package tree

import "github.com/netreopt/netreopt/solvers/internal/model"

// Renumber numbers the nodes in preorder, in the tree and in its Data. A
// subtree is then one stretch of memory, and stays a few for many pivots.
// It returns the new number of each old one, in scratch memory.
func (t *Tree) Renumber() (rank []int32) {
	t.Overhaul()
	nodes := int32(len(t.branch))
	order, rank := t.side[:nodes], t.Cycle.Climb[:nodes]
	v := t.Root
	for i := range nodes {
		order[i], rank[v] = v, i
		v = t.next[v]
	}
	t.Violated.Renumber(rank)
	t.looseNode = rank[t.looseNode]
	t.Data.Renumber(rank)
	seen := t.Cycle.Descend[:nodes]
	model.Permute(t.branch, order, seen)
	model.Permute(t.Room, order, seen)
	model.Permute(t.Dart, order, seen)
	model.Permute(t.Potential, order, seen)
	model.Permute(t.Supply, order, seen)
	for v := range nodes {
		if v > 0 {
			t.branch[v].parent = rank[t.branch[v].parent]
		}
		t.next[v], t.prev[v], t.last[v] = v+1, v-1, v+t.branch[v].size-1
	}
	t.link(nodes-1, 0)
	t.Walked = 0
	t.Stats.Work += int64(len(t.Links)) + 5*int64(nodes)
	return rank
}
