// Package model is the part of a solver that does not depend on its method:
// the problem data, checks on changes, range guards, proofs and snapshots.
package model

import (
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/int128"
)

// The range checks keep every flow of a basic solution within MaxFlow. An arc
// with no upper bound gets a capacity so far above it that its spare room
// stays above Boundless, while any real room stays below.
const (
	MaxFlow   = 1 << 60
	Boundless = 3 << 60
	NoLimit   = 5 << 60
)

// A Link is the part of an arc that pricing reads.
type Link struct {
	Tail, Head int32
	Cost       int64
}

// Bounds are the limits that a method enforces on an arc.
type Bounds struct{ Lower, Upper int64 }

// Capacity returns the room between the bounds, or NoLimit.
func (b Bounds) Capacity() int64 {
	if b.Upper == solvers.NoBound {
		return NoLimit
	}
	return b.Upper - b.Lower
}

// Data is the problem as a method sees it, with the method's running totals.
type Data struct {
	Links  []Link
	Upper  []int64
	lower  []int64 // the arcs past its end have none, and most networks need no memory for it
	Supply []int64

	// Root is an extra node with no arcs and no supply, for a tree to hang from.
	Root int32

	nodes, arcs numbers
	// Once the shape has changed. The list has every node that is not in use, and maybe others.
	nodeInUse []bool
	freeNodes Worklist

	Traffic   int64 // the sum of the sizes of the supplies
	Objective int128.Sum
	Meter
	Journal
}

// CopyFrom makes d a copy of src but for the Journal, reusing d's memory.
func (d *Data) CopyFrom(src *Data) {
	Copy(&d.Links, src.Links)
	Copy(&d.Upper, src.Upper)
	Copy(&d.lower, src.lower)
	Copy(&d.Supply, src.Supply)
	d.nodes.copyFrom(&src.nodes)
	d.arcs.copyFrom(&src.arcs)
	Copy(&d.nodeInUse, src.nodeInUse)
	d.freeNodes.CopyFrom(&src.freeNodes)
	d.Watching = false // until the next look, which takes in everything
	d.Root = src.Root
	d.Traffic, d.Objective, d.Meter = src.Traffic, src.Objective, src.Meter
	d.Oversee(nil, 0) // the copy may be from the middle of a solve
}

// None stands for no node or no arc.
const None = -1

// A Dart is an arc with a direction: twice the arc, plus one if it runs from
// head to tail.
type Dart int32

// NoDart stands where there is no real arc.
const NoDart Dart = -1

// Forward returns the dart from an arc's tail to its head.
func Forward(arc int32) Dart { return Dart(arc << 1) }

func (d Dart) Arc() int32     { return int32(d >> 1) }
func (d Dart) Reverse() Dart  { return d ^ 1 }
func (d Dart) Backward() bool { return d&1 != 0 }

// Along returns where d starts and ends, and the cost of moving a unit along it.
func (d *Data) Along(dart Dart) (from, to int32, cost int64) {
	l := d.Links[dart.Arc()]
	if dart.Backward() {
		return l.Head, l.Tail, -l.Cost
	}
	return l.Tail, l.Head, l.Cost
}

// Lower returns an arc's lower bound.
func (d *Data) Lower(arc int32) int64 {
	if uint(arc) < uint(len(d.lower)) {
		return d.lower[arc]
	}
	return 0
}

// Bounds returns both of an arc's bounds.
func (d *Data) Bounds(arc int32) Bounds { return Bounds{d.Lower(arc), d.Upper[arc]} }

// HasLowerBounds is false only if every lower bound is zero.
func (d *Data) HasLowerBounds() bool { return len(d.lower) > 0 }

// StoreBounds writes an arc's bounds, and tells no one.
func (d *Data) StoreBounds(arc int32, b Bounds) {
	d.Upper[arc] = b.Upper
	if b.Lower != d.Lower(arc) {
		*d.lowerSlot(arc) = b.Lower
	}
}

// lowerSlot returns where an arc's lower bound is kept, until the next arc is added.
func (d *Data) lowerSlot(arc int32) *int64 {
	d.lower = Extend(d.lower, len(d.Upper))
	return &d.lower[arc]
}

// LogBounds comes before a change of an arc's bounds.
func (d *Data) LogBounds(arc int32) {
	if d.Logging {
		d.Log(OldBounds, arc, d.Lower(arc), d.Upper[arc])
	}
	d.Touch(arc)
}

// Renumber gives each node the index that rank has for it. The caller moves the supplies.
func (d *Data) Renumber(rank []int32) {
	for i := range d.Links {
		l := &d.Links[i]
		l.Tail, l.Head = rank[l.Tail], rank[l.Head]
	}
	d.nodes.renumber(rank)
	if d.Root = rank[d.Root]; d.arcs.built {
		d.markNodes()
	}
}

// markNodes derives which nodes are in use from their numbers.
func (d *Data) markNodes() {
	d.nodeInUse = Extend(d.nodeInUse[:0], len(d.Supply))
	d.nodeInUse[d.Root] = true
	for _, v := range d.nodes.indexes {
		if v != None {
			d.nodeInUse[v] = true
		}
	}
	d.freeNodes.Init(len(d.Supply))
	for v, used := range d.nodeInUse {
		if !used {
			d.freeNodes.Add(int32(v))
		}
	}
}
