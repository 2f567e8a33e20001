// Package tree is a basic solution: a spanning tree with its flows and
// potentials, and the bound at which each other arc rests. It knows no method
// and no index.
//
// The tree hangs from an extra root node by artificial arcs, which have no
// capacity and never re-enter.
//
// Potentials are kept modulo 2^64. Only their differences are used, and each is
// the cost of a tree path, so they cannot drift out of range.
//
// References: Barr, Glover and Klingman, INFOR 17 (1979), for the tree labels;
// Ahuja, Magnanti and Orlin, Network Flows (1993), chapter 11, for the pivots.
package tree

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

const none = model.None

// A Place says where an arc's flow stands. It is also the factor that turns
// the arc's reduced cost into the cost of moving it off its bound.
type Place int8

const (
	AtUpper Place = -1
	Idle    Place = 0 // in the tree, or fixed by equal bounds
	AtLower Place = 1
)

// Resting returns want, unless the bounds leave no choice.
func Resting(bounds model.Bounds, want Place) Place {
	switch bounds.Upper {
	case bounds.Lower:
		return Idle
	case solvers.NoBound:
		return AtLower
	}
	return want
}

// A branch is a node's position in the tree.
type branch struct {
	parent int32
	size   int32 // nodes in the subtree
}

// Room is how much more can flow from a node to its parent and back. A
// negative value is a violation of the tree arc's bounds.
type Room struct{ Up, Down int64 }

// A Tree is a basic solution, not always feasible or optimal.
type Tree struct {
	*model.Data
	Place []Place // by arc

	// By node. A tree arc goes by the name of its lower node.
	Room      []Room
	Dart      []model.Dart // from the node to its parent
	Potential []int64
	branch    []branch
	next      []int32 // a circular preorder of the tree
	prev      []int32
	last      []int32 // the last node of the subtree in that order

	// Violated holds every node whose tree arc is out of bounds, and maybe others.
	Violated model.Worklist

	// The sum of the supplies waits at the last node to change, so that two
	// changes that cancel touch only the tree path between them.
	looseNode   int32
	looseSupply int64

	// Walked is the size of all the sides listed since the nodes were last renumbered.
	Walked int64

	// Scratch.
	Cycle    Cycle
	visit    []uint32 // by node: the tick of the trace that last passed it, plus its step
	tick     uint32
	side     []int32
	diverted []int64 // by node: what Prune sends from its subtree to the root, and no longer up its arc
}

// Tie gives a new tree its data. It awaits Refit or CopyFrom.
func (t *Tree) Tie(data *model.Data) { t.Data, t.tick = data, 1 }

// fit gives the arrays an entry for each of the data's nodes.
func (t *Tree) fit() {
	nodes := len(t.Supply)
	t.branch, t.Room, t.Dart = model.Extend(t.branch, nodes), model.Extend(t.Room, nodes), model.Extend(t.Dart, nodes)
	t.next, t.prev, t.last = model.Extend(t.next, nodes), model.Extend(t.prev, nodes), model.Extend(t.last, nodes)
	t.Potential, t.visit = model.Extend(t.Potential, nodes), model.Extend(t.visit, nodes)
	t.Violated.Fit(nodes)
	if cap(t.side) < nodes {
		room := max(nodes, 2*cap(t.side))
		t.side, t.Cycle = make([]int32, room), Cycle{make([]int32, room), make([]int32, room)}
	}
}

// Refit fits the arrays to data that have changed behind the tree's back. It awaits Uproot or Plant.
func (t *Tree) Refit() {
	t.Place = model.Extend(t.Place, len(t.Links))
	t.Violated.Clear()
	t.fit()
}

// Violations returns how many tree arcs are out of bounds, and by how much in all.
func (t *Tree) Violations() (count int, sum float64) {
	for _, v := range t.Violated.Items {
		amount, _ := t.Violation(v)
		count += int(model.Flag(amount > 0))
		sum += float64(max(amount, 0))
	}
	t.Count(int64(len(t.Violated.Items)), model.Sifting)
	return count, sum
}

// Flowing returns how many arcs are between their bounds.
func (t *Tree) Flowing() (count int) {
	for _, room := range t.Room {
		count += int(model.Flag(room.Up > 0) & model.Flag(room.Down > 0))
	}
	t.Count(int64(len(t.Room)), model.Streaming)
	return count
}

// Feasible reports whether every tree arc is within its bounds.
func (t *Tree) Feasible() bool {
	return !slices.ContainsFunc(t.Violated.Items, func(v int32) bool { return t.Room[v].Up|t.Room[v].Down < 0 })
}

// AddTop hangs the data's last node from the root.
func (t *Tree) AddTop() {
	t.fit()
	v := int32(len(t.Supply) - 1)
	t.branch[v], t.Dart[v], t.last[v], t.Potential[v] = branch{t.Root, 1}, model.NoDart, v, t.Potential[t.Root]
	t.logBranch(t.Root)
	t.branch[t.Root].size++
	t.attach(v, v, t.Root, none)
}

// CopyFrom copies all but the Data.
func (t *Tree) CopyFrom(src *Tree) {
	t.looseNode, t.looseSupply, t.Walked = src.looseNode, src.looseSupply, src.Walked
	model.Copy(&t.Place, src.Place)
	model.Copy(&t.branch, src.branch)
	model.Copy(&t.Room, src.Room)
	model.Copy(&t.Dart, src.Dart)
	model.Copy(&t.next, src.next)
	model.Copy(&t.prev, src.prev)
	model.Copy(&t.last, src.last)
	model.Copy(&t.Potential, src.Potential)
	t.Violated.CopyFrom(&src.Violated)
	t.fit()
}

// Capacity returns the room between an arc's bounds.
func (t *Tree) Capacity(arc int32) int64 { return t.Bounds(arc).Capacity() }

// Open returns the dart along which a non-tree arc's flow can move.
func (t *Tree) Open(arc int32) model.Dart {
	return model.Forward(arc) | model.Dart(uint8(t.Place[arc])>>7)
}

func (t *Tree) ReducedCost(d model.Dart) int64 {
	l := t.Links[d.Arc()]
	reduced := l.Cost + t.Potential[l.Tail] - t.Potential[l.Head]
	if d.Backward() {
		return -reduced
	}
	return reduced
}

// Price returns the cost of moving an arc off its bound; zero if it is idle.
func (t *Tree) Price(arc int32) int64 {
	l := t.Links[arc]
	return int64(t.Place[arc]) * (l.Cost + t.Potential[l.Tail] - t.Potential[l.Head])
}

// Child returns the node that hangs from an arc, or None if the arc is not in the tree.
func (t *Tree) Child(arc int32) int32 {
	if t.Place[arc] != Idle {
		return none
	}
	switch l := t.Links[arc]; arc {
	case t.Dart[l.Tail].Arc():
		return l.Tail
	case t.Dart[l.Head].Arc():
		return l.Head
	}
	return none
}

// AboveLower returns the flow beyond the lower bound on v's tree arc.
func (t *Tree) AboveLower(v int32) int64 {
	if t.Dart[v].Backward() {
		return t.Room[v].Up
	}
	return t.Room[v].Down
}

// SetAboveLower sets the flow beyond the lower bound on v's tree arc.
func (t *Tree) SetAboveLower(v int32, above int64) {
	if t.Logging {
		t.logRoom(v)
	}
	r := Room{Up: t.Capacity(t.Dart[v].Arc()) - above, Down: above}
	if t.Dart[v].Backward() {
		r = Room{r.Down, r.Up}
	}
	if t.Room[v] = r; r.Up|r.Down < 0 {
		t.Violated.Add(v)
	}
}

// RestingFlow returns the flow on a non-tree arc.
func (t *Tree) RestingFlow(arc int32) int64 {
	if t.Place[arc] == AtUpper {
		return t.Upper[arc]
	}
	return t.Lower(arc)
}

// Violation returns by how much v's tree arc is out of bounds, and whether the
// cure is another route out of v's subtree or one into it.
func (t *Tree) Violation(v int32) (amount int64, outOfSubtree bool) {
	r := t.Room[v]
	return -min(r.Up, r.Down), r.Up < 0
}

// AddSupply moves the tree's flows for a change of one node's supply.
func (t *Tree) AddSupply(node int32, delta int64) {
	if t.looseSupply != 0 {
		t.Trace(t.looseNode, node)
		t.Push(t.looseSupply, t.Potential[node]-t.Potential[t.looseNode])
	}
	t.looseNode, t.looseSupply = node, t.looseSupply+delta
}

// PlaceOnLeaving returns where v's tree arc, which is at a bound, will rest.
// The room tells, which spares a look at the bounds: they are seldom in the cache.
func (t *Tree) PlaceOnLeaving(v int32) Place {
	switch {
	case t.Room[v] == Room{}:
		return Idle
	case t.AboveLower(v) == 0:
		return AtLower
	}
	return AtUpper
}
