package solvers

import (
	"context"
	"errors"
	"fmt"
)

// Extended is all that netreopt's own solvers offer. Other solvers may offer
// any of its parts. Misuse of any method gets an error and changes nothing.
type Extended interface {
	Solver
	Inspector
	Backtracker
	Stopper
	Reshaper
	Starter
	Cloner
}

// Extend takes the results of a Factory, as in Extend(auto.New(n)).
func Extend(s Solver, err error) (Extended, error) {
	extended, ok := s.(Extended)
	if !ok && err == nil {
		err = fmt.Errorf("%w: %T is not an extended solver", errors.ErrUnsupported, s)
	}
	return extended, err
}

// An Inspector reads parts of an optimal answer with no pass over the network.
// If the last Solve found no optimum, or changes followed it, the error is ErrUnsolved.
type Inspector interface {
	// Flow, Potential and ReducedCost take constant time, and agree with Solution.
	Flow(arc int) (int64, error)
	Potential(node int) (int64, error)
	ReducedCost(arc int) (int64, error)

	// AppendFlows appends the arcs that have flow, in no set order.
	AppendFlows(dst []ArcFlow) ([]ArcFlow, error)

	// AppendChanged appends, in order, the arcs whose flow is not what it was at
	// the previous call. Before the first call, and once removed, an arc has none.
	// The first call of either method makes one pass over the network.
	AppendChanged(dst []ArcFlow) ([]ArcFlow, error)
}

// An ArcFlow is an arc's number and its flow.
type ArcFlow struct {
	Arc  int
	Flow int64
}

// A Viewer gives back the problem as it stands, solved or not. It is no part of
// Extended, but netreopt's own solvers are Viewers too: solver.(solvers.Viewer).
type Viewer interface {
	Counts() Counts

	// Arc and Supply give ErrInvalid for a number that is removed, or not yet given out.
	Arc(arc int) (Arc, error)
	Supply(node int) (int64, error)

	// Network returns a copy, by number, as [Verify] takes it. A removed node has no
	// supply there, and a removed arc is a loop with zero bounds and cost.
	Network() *Network

	// LastPotential is an Inspector's Potential, for a loop that prices arcs and adds them. If the first
	// batch after an optimum adds or removes anything, its potentials can still be read, until the next
	// solve or return to an earlier state. A node that has been added since gives ErrUnsolved.
	LastPotential(node int) (int64, error)
}

// Counts are how many nodes and arcs there are, and the numbers that the next additions will get.
type Counts struct {
	Nodes, Arcs       int
	NextNode, NextArc int
}

// A Backtracker returns to earlier states, in time and memory that follow the
// work done since. Checkpoints nest to any depth.
type Backtracker interface {
	// Checkpoint marks the problem and the solver's state, solved or not.
	Checkpoint() Checkpoint

	// Rollback returns to a checkpoint, which stays good. Later ones go stale.
	// Numbers given out since are given out again.
	Rollback(Checkpoint) error

	// Release keeps the present state, and makes a checkpoint and all later
	// ones stale. Restoring a Snapshot makes them all stale.
	Release(Checkpoint) error
}

// A Checkpoint names a state of the solver that made it.
type Checkpoint uint64

// ErrStale marks a checkpoint that is gone, or is another solver's.
var ErrStale = errors.New("the checkpoint is stale")

// A Stopper can end a solve early.
type Stopper interface {
	// SolveWithin is Solve until a limit is reached. Either method then carries
	// on from there, with or without changes between.
	SolveWithin(ctx context.Context, limits Limits) (Outcome, error)
}

// Limits say when to stop. The zero value sets none.
type Limits struct {
	// Pivots, if positive, is the most for this call, which may also make a few passes
	// over the network. It is passed only where repeated calls would otherwise never finish.
	Pivots int64

	// With HasCutoff, the solve may stop once it has proved that no flow costs less than Cutoff.
	Cutoff    int64
	HasCutoff bool
}

// An Outcome is a Result, whose Status is Unsolved if a limit stopped the solve.
type Outcome struct {
	Result

	// No feasible flow costs less than Bound, if HasBound. A stop at the cutoff
	// has a Bound of at least that, and an optimum has its objective. None is
	// known while an arc with no upper bound has a negative reduced cost.
	Bound    int64
	HasBound bool
}

// A Reshaper adds and removes nodes and arcs between solves, and its Apply takes
// the changes [NewNode], [NewArc], [RemoveNode] and [RemoveArc]. Each addition
// gets the next unused number, and no other number moves. In a Solution a
// removed arc has no flow, and a removed node a potential of zero.
type Reshaper interface {
	AddNode(supply int64) (node int, err error)
	AddArc(Arc) (arc int, err error)
}

// A Starter takes a guess at the answer.
type Starter interface {
	// Start makes the next Solve begin from these flows and potentials, by
	// number. Either may be nil or of the wrong length, and any value may be
	// wrong: they affect the time, never the answer.
	Start(flows, potentials []int64)
}

// A Cloner copies itself for another goroutine.
type Cloner interface {
	// Clone returns a solver in the same state, with no checkpoints, that shares
	// nothing with this one. Its AppendChanged has had no call yet. Several
	// goroutines may clone an idle solver at once.
	Clone() Extended
}
