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

	Objective int128.Sum
	Stats     solvers.Stats
}

// CopyFrom makes d a copy of src, reusing d's memory.
func (d *Data) CopyFrom(src *Data) {
	Copy(&d.Links, src.Links)
	Copy(&d.Bounds, src.Bounds)
	Copy(&d.Supply, src.Supply)
	d.Objective, d.Stats = src.Objective, src.Stats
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

	// Flows is valid after Optimal and Unbounded, Potentials after Optimal.
	Flows(dst []int64)
	Potentials(dst []int64)
	// MarkCut marks one side of the cut that proves Infeasible.
	MarkCut(inside []bool)
	// AppendCycle appends the arcs that prove Unbounded, in order.
	AppendCycle(dst []int32) []int32

	// Snapshot saves the method's state, its Data included.
	Snapshot() solvers.Snapshot
}

// State is a value that can overwrite itself with another of its type.
type State[T any] interface {
	*T
	CopyFrom(*T)
}

// Save returns a snapshot of live.
func Save[T any, P State[T]](live P) solvers.Snapshot {
	s := &snapshot[T, P]{live: live}
	s.Retake()
	return s
}

type snapshot[T any, P State[T]] struct {
	live  P
	saved T
}

func (s *snapshot[T, P]) Restore() { s.live.CopyFrom(&s.saved) }
func (s *snapshot[T, P]) Retake()  { P(&s.saved).CopyFrom(s.live) }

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
