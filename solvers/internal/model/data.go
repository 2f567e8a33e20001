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

	Traffic   int64 // the sum of the sizes of the supplies
	Objective int128.Sum
	Stats     solvers.Stats
}

// CopyFrom makes d a copy of src, reusing d's memory.
func (d *Data) CopyFrom(src *Data) {
	Copy(&d.Links, src.Links)
	Copy(&d.Bounds, src.Bounds)
	Copy(&d.Supply, src.Supply)
	d.Traffic, d.Objective, d.Stats = src.Traffic, src.Objective, src.Stats
}

// Copy makes *dst a copy of src, reusing its memory.
func Copy[T any](dst *[]T, src []T) { *dst = append((*dst)[:0], src...) }

// A Method is an algorithm over Data. Its setters receive only valid values
// that differ from the present ones, and store them in the Data themselves.
type Method interface {
	SetCost(arc int32, cost int64)
	SetBounds(arc int32, bounds Bounds)
	SetSupply(node int32, supply int64)

	// Optimize is called only when the supplies sum to zero.
	Optimize(ctx context.Context) (solvers.Status, error)

	// Flows and Potentials are valid after Optimal.
	Flows(dst []int64)
	Potentials(dst []int64)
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

// CountPivot records a pivot, and now and then asks whether to stop.
func (d *Data) CountPivot(ctx context.Context) error {
	if d.Stats.Pivots++; d.Stats.Pivots%32 != 0 {
		return nil
	}
	return ctx.Err()
}

// Resize returns a slice of n values, in s's memory if that is enough.
func Resize[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n)
	}
	return s[:n]
}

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

// StarOffsets returns, for nodes 0 to nodes, how many darts start at the nodes
// before each.
func (d *Data) StarOffsets(nodes int) []int32 {
	offsets := make([]int32, nodes+1)
	for _, l := range d.Links {
		offsets[l.Tail+1]++
		offsets[l.Head+1]++
	}
	for v := range nodes {
		offsets[v+1] += offsets[v]
	}
	return offsets
}
