package tree

import (
	"bytes"

	"github.com/netreopt/netreopt/solvers/internal/int128"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// RecomputePotentials derives the potentials from the costs, and from those of the root's children.
func (t *Tree) RecomputePotentials() {
	t.Overhaul()
	for v := t.next[t.Root]; v != t.Root; v = t.next[v] {
		if d := t.Dart[v]; d != model.NoDart {
			sign := 2*int64(d&1) - 1
			t.Potential[v] = t.Potential[t.branch[v].parent] + sign*t.Links[d.Arc()].Cost
		}
	}
	t.Stats.Work += int64(len(t.branch))
}

// RecomputeFlows derives the tree's flows from the places and the data, and
// the objective from those and the potentials.
func (t *Tree) RecomputeFlows() {
	t.Overhaul()
	t.Violated.Clear()
	// Until a node is reached, its room holds the surplus of its subtree.
	for v, supply := range t.Supply {
		t.Room[v].Up = supply
	}
	var objective int128.Sum
	visited := len(t.branch)
	for arc := t.nextWithFlow(0); arc < len(t.Place); arc = t.nextWithFlow(arc + 1) {
		visited++
		if flow := t.RestingFlow(int32(arc)); flow != 0 {
			l := t.Links[arc]
			t.Room[l.Tail].Up -= flow
			t.Room[l.Head].Up += flow
			objective.AddProduct(flow, l.Cost)
		}
	}
	for v := t.prev[t.Root]; v != t.Root; v = t.prev[v] {
		surplus, parent := t.Room[v].Up, t.branch[v].parent
		t.Room[parent].Up += surplus
		objective.AddProduct(surplus, t.Potential[parent]-t.Potential[v])
		if d := t.Dart[v]; d != model.NoDart {
			t.SetAboveLower(v, surplus*(1-2*int64(d&1)))
		} else if t.Room[v] = (Room{Up: -surplus, Down: surplus}); surplus != 0 {
			t.Violated.Add(v)
		}
	}
	t.Objective, t.looseNode, t.looseSupply = objective, t.Root, t.Room[t.Root].Up
	t.Stats.Work += int64(visited)
}

// RecomputeObjective derives the objective where the flows have not moved. It needs
// no look at the tree, whose arcs have no reduced cost.
func (t *Tree) RecomputeObjective() {
	var objective int128.Sum
	origin := t.Potential[t.Root]
	for v, supply := range t.Supply {
		if supply != 0 {
			objective.AddProduct(supply, origin-t.Potential[v])
		}
	}
	objective.AddProduct(t.looseSupply, t.Potential[t.looseNode]-origin)
	t.Count(int64(len(t.Supply)), model.Streaming)
	for arc := t.nextWithFlow(0); arc < len(t.Place); arc = t.nextWithFlow(arc + 1) {
		t.Stats.Work++
		if flow := t.RestingFlow(int32(arc)); flow != 0 {
			objective.AddProduct(flow, t.ReducedCost(model.Forward(int32(arc))))
		}
	}
	t.Objective = objective
}

// nextWithFlow returns the first arc from start on that may have flow at its bound, or else the number of arcs.
func (t *Tree) nextWithFlow(start int) int {
	if t.HasLowerBounds() {
		return start
	}
	const atUpper = byte(256 + int(AtUpper))
	if skipped := bytes.IndexByte(model.Recast[byte](t.Place[start:]), atUpper); skipped >= 0 {
		return start + skipped
	}
	return len(t.Place)
}

// Tops yields the root's children: the nodes that hang by artificial arcs.
func (t *Tree) Tops(yield func(v int32) bool) {
	for v := t.next[t.Root]; v != t.Root && yield(v); {
		v = t.next[t.last[v]]
	}
}
