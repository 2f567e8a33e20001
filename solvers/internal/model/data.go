// Package model is the part of a solver that does not depend on its method:
// the problem data, checks on changes, range guards, proofs and snapshots.
package model

import (
	"context"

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
	Bounds []Bounds
	Supply []int64

	// Root is an extra node with no arcs and no supply, for a tree to hang from.
	Root int32
	// nodeOf gives the index here of each of the user's nodes. It is empty
	// while the two are the same.
	nodeOf []int32

	LowerBounds bool  // false only if every lower bound is zero
	Traffic     int64 // the sum of the sizes of the supplies
	Objective   int128.Sum
	Meter
}

// CopyFrom makes d a copy of src, reusing d's memory.
func (d *Data) CopyFrom(src *Data) {
	Copy(&d.Links, src.Links)
	Copy(&d.Bounds, src.Bounds)
	Copy(&d.Supply, src.Supply)
	Copy(&d.nodeOf, src.nodeOf)
	d.Root, d.LowerBounds = src.Root, src.LowerBounds
	d.Traffic, d.Objective, d.Meter = src.Traffic, src.Objective, src.Meter
}

// A Batch counts the changes of one call of Apply.
type Batch struct{ Costs, Bounds, Supplies int }

// A Method is an algorithm over Data. Its setters receive only valid values
// that differ from the present ones, and store them in the Data themselves.
type Method interface {
	// Expect announces a batch. If the method does not track its costs, they
	// are stored in the Data with no call of SetCost.
	Expect(Batch) (trackCosts bool)
	SetCost(arc int32, cost int64)
	SetBounds(arc int32, bounds Bounds)
	SetSupply(node int32, supply int64)

	// Optimize is called only when the supplies sum to zero.
	Optimize(ctx context.Context) (solvers.Status, error)

	// Flows and Potentials are valid after Optimal.
	Flows(dst []int64)
	Potentials() []int64 // modulo 2^64, and against the root's
	// MarkCut marks one side of the cut that proves Infeasible.
	MarkCut(inside []bool)
	// AppendCycle appends the arcs that prove Unbounded, in order.
	AppendCycle(dst []int32) []int32
	// Witness gives the feasible flow that goes with that cycle.
	Witness(dst []int64, cycle []int32)

	// Copy makes the method's state that of another built by the same function.
	Copy(src Method)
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

// node returns the index of one of the user's nodes.
func (d *Data) node(number int) int32 {
	if len(d.nodeOf) == 0 {
		return int32(number)
	}
	return d.nodeOf[number]
}

// Renumber gives each node the index that rank has for it. The caller moves the supplies.
func (d *Data) Renumber(rank []int32) {
	for i := range d.Links {
		l := &d.Links[i]
		l.Tail, l.Head = rank[l.Tail], rank[l.Head]
	}
	if len(d.nodeOf) == 0 {
		Copy(&d.nodeOf, rank[:d.Root])
	} else {
		for number, v := range d.nodeOf {
			d.nodeOf[number] = rank[v]
		}
	}
	d.Root = rank[d.Root]
}
