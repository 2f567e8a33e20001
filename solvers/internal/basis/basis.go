// Package basis is the spanning tree, and the pivots on it, that the simplex
// methods share.
//
// The tree hangs from an extra root node by artificial arcs, which have no
// capacity or cost except during a cold primal start and never re-enter. Two
// work lists say how far the basis is from optimal: the tree arcs that are out
// of bounds, and the non-tree arcs whose reduced cost has the wrong sign.
// Changes and pivots keep both complete by looking only at what they touch, so
// a reoptimization makes no pass over the whole network.
//
// Potentials are kept modulo 2^64. Only their differences are used, and each is
// the cost of a tree path, so they cannot drift out of range.
//
// References: Barr, Glover and Klingman, INFOR 17 (1979), for the tree labels;
// Ahuja, Magnanti and Orlin, Network Flows (1993), chapter 11, for the pivots.
package basis

import (
	"context"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// none stands for no node or no arc.
const none = -1

// A place says where an arc's flow stands. It is also the factor that turns
// the arc's reduced cost into the cost of moving it off its bound.
type place int8

const (
	atUpper place = -1
	idle    place = 0 // in the tree, or fixed by equal bounds
	atLower place = 1
)

// A branch is a node's position in the tree.
type branch struct {
	parent int32
	size   int32 // nodes in the subtree
}

// room is how much more can flow from a node to its parent and back. A
// negative value is a violation of the tree arc's bounds.
type room struct{ up, down int64 }

// A Basis is a basic solution, not always feasible or optimal.
type Basis struct {
	model.Data
	marks

	place []place // by arc

	// By node, the root last.
	tree      []branch
	room      []room
	dart      []model.Dart // from the node to its parent
	next      []int32      // a circular preorder of the tree
	prev      []int32
	last      []int32 // the last node of the subtree in that order
	potential []int64

	stars      stars
	violated   model.Worklist // nodes whose tree arc may be out of bounds
	candidates model.Worklist // arcs whose reduced cost may have the wrong sign

	scratch
}

// marks is the scalar state.
type marks struct {
	root int32

	// stale means that flows, potentials, stars and work lists do not reflect
	// the data. Changes then only store their values, and Prepare rebuilds.
	stale bool
	phase phase

	// unpriced means that the candidate list is incomplete.
	unpriced  bool
	nextBlock int32 // where block pricing resumes

	// The sum of the supplies waits at the last node to change, so that two
	// changes that cancel touch only the tree path between them.
	looseNode   int32
	looseSupply int64

	traffic int64 // the sum of the sizes of the supplies

	// The dual method gives one arc at a time a temporary capacity.
	lifted int32
	lift   int64

	blocked int32      // the node whose tree arc proves Infeasible
	endless model.Dart // the dart whose cycle proves Unbounded

	// Degenerate pivots in a row, and how many bring in Bland's rule.
	stalls, stallLimit int64
}

// scratch holds nothing between calls.
type scratch struct {
	side   []int32 // the nodes on one side of a cut
	stamp  []uint32
	epoch  uint32
	breaks [maxBreakpoints + 1]breakpoint
	parked []int32
	cycle  cycle
	tape   tape
}

// A phase says how much of a cold start is still to come.
type phase uint8

const (
	unstarted phase = iota
	penalized       // artificial arcs carry flow at a penalty
	warm
)

// patience times the network's size is the stall limit. Tests set it to zero.
var patience int64 = 4

// Init sets up the all-artificial basis for the Data.
func (b *Basis) Init() {
	nodes, arcs := len(b.Supply)+1, len(b.Links)
	root := int32(nodes - 1)
	b.marks = marks{root: root, stale: true, lifted: none, stallLimit: patience * int64(nodes+arcs+25)}
	for _, supply := range b.Supply {
		b.traffic += max(supply, -supply)
	}
	b.place = make([]place, arcs)
	for arc, bounds := range b.Bounds {
		b.place[arc] = restingPlace(bounds, atLower)
	}
	b.tree = make([]branch, nodes)
	b.room = make([]room, nodes)
	b.dart = make([]model.Dart, nodes)
	b.next = make([]int32, nodes)
	b.prev = make([]int32, nodes)
	b.last = make([]int32, nodes)
	b.potential = make([]int64, nodes)
	for v := range int32(nodes) {
		b.tree[v] = branch{parent: root, size: 1}
		b.dart[v] = model.NoDart
		b.last[v] = v
		b.link(v, (v+1)%int32(nodes))
	}
	b.tree[root] = branch{parent: none, size: int32(nodes)}
	b.last[root] = b.prev[root]
	b.stars.init(&b.Data, nodes)
	b.violated.Init(nodes)
	b.candidates.Init(arcs)
	b.side = make([]int32, nodes+1)
	b.stamp = make([]uint32, nodes)
	b.cycle.init(nodes)
	b.tape.init(&b.stars)
}

// restingPlace returns want, unless the bounds leave no choice.
func restingPlace(bounds model.Bounds, want place) place {
	switch bounds.Upper {
	case bounds.Lower:
		return idle
	case solvers.NoBound:
		return atLower
	}
	return want
}

// CopyFrom makes b's state a copy of src's.
func (b *Basis) CopyFrom(src *Basis) {
	b.Data.CopyFrom(&src.Data)
	b.marks = src.marks
	model.Copy(&b.place, src.place)
	model.Copy(&b.tree, src.tree)
	model.Copy(&b.room, src.room)
	model.Copy(&b.dart, src.dart)
	model.Copy(&b.next, src.next)
	model.Copy(&b.prev, src.prev)
	model.Copy(&b.last, src.last)
	model.Copy(&b.potential, src.potential)
	b.stars.copyFrom(&src.stars)
	b.violated.CopyFrom(&src.violated)
	b.candidates.CopyFrom(&src.candidates)
}

// Snapshot implements model.Method.
func (b *Basis) Snapshot() solvers.Snapshot { return model.Save(b) }

// capacity returns the room between an arc's working bounds.
func (b *Basis) capacity(arc int32) int64 {
	if arc == b.lifted {
		return b.lift
	}
	return b.Bounds[arc].Capacity()
}

// open returns the dart along which a non-tree arc's flow can move.
func (b *Basis) open(arc int32) model.Dart {
	return model.Forward(arc) | model.Dart(uint8(b.place[arc])>>7)
}

func (b *Basis) reducedCost(d model.Dart) int64 {
	l := b.Links[d.Arc()]
	reduced := l.Cost + b.potential[l.Tail] - b.potential[l.Head]
	if d.Backward() {
		return -reduced
	}
	return reduced
}

// price returns the cost of moving an arc off its bound; zero if it is idle.
func (b *Basis) price(arc int32) int64 {
	l := b.Links[arc]
	return int64(b.place[arc]) * (l.Cost + b.potential[l.Tail] - b.potential[l.Head])
}

// child returns the node that hangs from an arc, or none if the arc is not in the tree.
func (b *Basis) child(arc int32) int32 {
	if b.place[arc] != idle {
		return none
	}
	switch l := b.Links[arc]; arc {
	case b.dart[l.Tail].Arc():
		return l.Tail
	case b.dart[l.Head].Arc():
		return l.Head
	}
	return none
}

// aboveLower returns the flow beyond the lower bound on v's tree arc.
func (b *Basis) aboveLower(v int32) int64 {
	if b.dart[v].Backward() {
		return b.room[v].up
	}
	return b.room[v].down
}

// countPivot records a pivot, and now and then asks whether to stop.
func (b *Basis) countPivot(ctx context.Context, progress bool) error {
	b.stalls++
	if progress {
		b.stalls = 0
	}
	if b.Stats.Pivots++; b.Stats.Pivots%32 != 0 {
		return nil
	}
	return ctx.Err()
}

// stalled reports whether pivots must follow Bland's smallest-index rule,
// which is slow but cannot cycle. A warm basis need not be strongly feasible.
func (b *Basis) stalled() bool { return b.stalls >= b.stallLimit }
