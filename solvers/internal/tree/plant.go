package tree

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// MaxOffset limits the cost of an artificial arc.
const MaxOffset = solvers.MaxPathCost

// Uproot makes the tree all artificial, with each arc at its lower bound. The
// potentials stay, as the artificial arcs' costs. The flows await RecomputeFlows.
func (t *Tree) Uproot() {
	t.Overhaul()
	for arc, upper := range t.Upper {
		t.Place[arc] = AtLower * Place(model.Flag(upper != t.Lower(int32(arc))))
	}
	t.dissolve()
	t.grow()
}

// Plant replaces the tree by one that suits a flow and the potentials. It takes
// the arcs that are between their bounds, then those with no reduced cost, and
// hangs each part from the root at the potential that it has. It appends to
// spare the arcs between their bounds that would close a cycle, and puts them at
// their lower bounds. The flows and potentials await recomputing.
func (t *Tree) Plant(flow func(arc int32) int64, spare []int32) []int32 {
	t.Overhaul()
	t.dissolve()
	for arc := range int32(len(t.Links)) {
		bounds, place := t.Bounds(arc), AtLower
		if f := flow(arc); f >= bounds.Upper {
			place = AtUpper
		} else if f > bounds.Lower && t.join(arc) {
			continue
		} else if f > bounds.Lower {
			spare = append(spare, arc)
		}
		t.Place[arc] = Resting(bounds, place)
	}
	for arc, l := range t.Links {
		if l.Cost+t.Potential[l.Tail] == t.Potential[l.Head] && t.Place[arc] != Idle {
			t.join(int32(arc))
		}
	}
	t.grow()
	t.Stats.Work += 2*int64(len(t.Links)) + 4*int64(len(t.branch))
	return spare
}

// Prune puts each tree arc that is out of bounds at its bound, and hangs the
// subtree from the root. It appends those arcs to pruned. The flows and potentials await recomputing.
func (t *Tree) Prune(pruned []int32) []int32 {
	t.Overhaul()
	order := t.side[:0]
	t.diverted = model.Resize(t.diverted, len(t.Room))
	clear(t.diverted)
	for v := t.prev[t.Root]; v != t.Root; v = t.prev[v] {
		order = append(order, v)
		parent, d, room := t.branch[v].parent, t.Dart[v], t.Room[v]
		if d == model.NoDart {
			continue
		}
		diverted := max(-room.Up, 0) - max(-room.Down, 0)
		if diverted != 0 {
			place := AtLower
			if diverted > 0 != d.Backward() {
				place = AtUpper
			}
			t.Place[d.Arc()] = Resting(t.Bounds(d.Arc()), place)
			pruned = append(pruned, d.Arc())
			t.hang(v)
		}
		diverted += t.diverted[v]
		t.diverted[parent] += diverted
		t.Room[parent] = Room{t.Room[parent].Up + diverted, t.Room[parent].Down - diverted}
	}
	t.thread(order)
	t.Stats.Work += 3 * int64(len(order))
	return pruned
}

// dissolve starts a forest with no arcs. Until it has grown, last is a
// union-find structure, prev counts each node's darts, and Dart is their exclusive or.
func (t *Tree) dissolve() {
	for v := range t.last {
		t.last[v], t.prev[v], t.Dart[v] = int32(v), 0, 0
	}
}

func (t *Tree) part(v int32) int32 {
	for leader := t.last; leader[v] != v; v = leader[v] {
		leader[v] = leader[leader[v]]
	}
	return v
}

// join adds an arc to the forest, unless it would close a cycle.
func (t *Tree) join(arc int32) bool {
	l := t.Links[arc]
	a, b := t.part(l.Tail), t.part(l.Head)
	if a == b {
		return false
	}
	t.last[max(a, b)], t.Place[arc] = min(a, b), Idle
	t.prev[l.Tail]++
	t.prev[l.Head]++
	t.Dart[l.Tail] ^= model.Forward(arc)
	t.Dart[l.Head] ^= model.Forward(arc).Reverse()
	return true
}

// grow roots the forest by peeling off leaves, whose one dart leads to their
// parent. Each part's centre goes last, which keeps the tree shallow.
func (t *Tree) grow() {
	degree, order := t.prev, t.side[:0]
	for v := range int32(len(degree)) {
		if degree[v] <= 1 && v != t.Root {
			order = append(order, v)
		}
	}
	for i := 0; i < len(order); i++ {
		v := order[i]
		if degree[v] == 0 {
			t.hang(v)
		} else {
			_, parent, _ := t.Along(t.Dart[v])
			t.branch[v].parent = parent
			t.Dart[parent] ^= t.Dart[v].Reverse()
			if degree[parent]--; degree[parent] == 1 {
				order = append(order, parent)
			}
		}
	}
	t.thread(order)
}

// hang puts v under the root, by an artificial arc that keeps its potential.
func (t *Tree) hang(v int32) {
	t.branch[v].parent, t.Dart[v] = t.Root, model.NoDart
	offset := t.Potential[v] - t.Potential[t.Root]
	t.Potential[v] = t.Potential[t.Root] + min(max(offset, -MaxOffset), MaxOffset)
}

// thread derives the other labels from the parents, given all nodes but the
// root in an order that has children first.
func (t *Tree) thread(order []int32) {
	t.branch[t.Root], t.Dart[t.Root], t.last[t.Root] = branch{none, 1}, model.NoDart, t.Root
	t.link(t.Root, t.Root)
	for i := len(order) - 1; i >= 0; i-- {
		v, parent := order[i], t.branch[order[i]].parent
		t.link(v, t.next[parent])
		t.link(parent, v)
		t.last[v], t.branch[v].size = v, 1
	}
	// Of two children, the later in the order is the later in the preorder.
	for _, v := range order {
		parent := t.branch[v].parent
		t.last[parent] = t.last[v]
		t.branch[parent].size += t.branch[v].size
	}
}

// Bare reports whether the tree is all artificial.
func (t *Tree) Bare() bool {
	return !slices.ContainsFunc(t.Dart, func(d model.Dart) bool { return d != model.NoDart })
}
