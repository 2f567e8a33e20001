package tree

import (
	"github.com/netreopt/netreopt/solvers/internal/int128"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// RecomputePotentials derives the potentials from the tree and the costs.
func (t *Tree) RecomputePotentials() {
	t.Potential[t.Root] = 0
	for v := t.next[t.Root]; v != t.Root; v = t.next[v] {
		t.Potential[v] = t.Potential[t.branch[v].parent]
		if d := t.Dart[v]; d != model.NoDart {
			_, _, cost := t.Along(d)
			t.Potential[v] -= cost
		}
	}
}

// RecomputeFlows derives the tree's flows and the objective from the places and the data.
func (t *Tree) RecomputeFlows() {
	t.Violated.Clear()
	// Until a node is reached, its room holds the surplus of its subtree.
	for v, supply := range t.Supply {
		t.Room[v].Up = supply
	}
	t.Room[t.Root].Up = 0
	t.Objective = int128.Sum{}
	for arc, l := range t.Links {
		if flow := t.RestingFlow(int32(arc)); flow != 0 {
			t.Room[l.Tail].Up -= flow
			t.Room[l.Head].Up += flow
			t.Objective.AddProduct(flow, l.Cost)
		}
	}
	for v := t.prev[t.Root]; v != t.Root; v = t.prev[v] {
		surplus := t.Room[v].Up
		t.Room[t.branch[v].parent].Up += surplus
		d := t.Dart[v]
		if d == model.NoDart {
			if t.Room[v] = (Room{Up: -surplus, Down: surplus}); surplus != 0 {
				t.Violated.Add(v)
			}
			continue
		}
		if d.Backward() {
			surplus = -surplus
		}
		t.SetAboveLower(v, surplus)
		t.Objective.AddProduct(surplus, t.Links[d.Arc()].Cost)
	}
	t.looseNode, t.looseSupply = t.Root, t.Room[t.Root].Up
}
