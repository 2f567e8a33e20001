package model

import (
	"context"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/int128"
)

// A Batch counts the changes of one call of Apply.
type Batch struct{ Costs, Bounds, Supplies int }

// Size is the number of changes.
func (b Batch) Size() int { return b.Costs + b.Bounds + b.Supplies }

// A Method is an algorithm over Data.
type Method interface {
	State

	// Optimize is called only when the supplies sum to zero.
	Optimize(ctx context.Context) (solvers.Status, error)

	// Copy makes the method's state that of another built by the same function.
	Copy(src Method)
}

// A Learner is a Method that learns from its solves.
type Learner interface {
	// Teach passes what it has learnt to an earlier copy of itself, which a rollback is about to restore.
	Teach(earlier Method)
}

// A State holds a method's flow and potentials through changes.
type State interface {
	// Expect announces a batch. If the method does not track its costs, they
	// are stored in the Data with no call of SetCost.
	Expect(Batch) (trackCosts bool)
	// The setters get only valid values that differ from the present ones, and store them.
	SetCost(arc int32, cost int64)
	SetBounds(arc int32, bounds Bounds)
	SetSupply(node int32, supply int64)
	// Start begins anew from flows within bounds, and from potentials unless they are nil.
	Start(flow func(arc int32) int64, potential []int64)

	answers
	reshapes
	remembers
}

type answers interface {
	// These are valid after Optimal. Potentials are modulo 2^64, and against the root's.
	Flow(arc int32) int64
	Flows(dst []int64)
	AppendFlowing(dst []int32) []int32 // the arcs whose flow is not zero
	Potentials() []int64

	// MarkCut marks one side of the cut that proves Infeasible.
	MarkCut(inside []bool)
	// AppendCycle appends the arcs that prove Unbounded, in order.
	AppendCycle(dst []int32) []int32
	// Witness gives the feasible flow that goes with that cycle.
	Witness(dst []int64, cycle []int32)

	// Bound is the lower bound that the potentials prove, after Optimize has stopped.
	Bound() (bound int128.Sum, known bool)
}

// reshapes follows changes that the Data already has. The arcs concerned have both bounds at zero.
type reshapes interface {
	AddNode()
	AddArc()
	// Holds reports whether such an arc is still part of the method's state, and so cannot be rewired.
	Holds(arc int32) bool
	Rewire(arc int32, old Link)
	AppendArcsAt(dst []int32, node int32) []int32
}

type remembers interface {
	// Mark logs, at a checkpoint, the state whose changes the method does not log.
	Mark()
	// Undo takes back an entry of the method's, or follows one that the model has taken back.
	Undo(Entry)
	// DropIndex makes the method build its stars anew when it next needs them.
	DropIndex()
}
