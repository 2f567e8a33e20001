package solvers

import (
	"context"
	"errors"
	"fmt"
)

// A Solver holds its own copy of a network and the state of its last solve.
// One Solver serves one goroutine at a time; separate Solvers share nothing.
type Solver interface {
	// Apply makes the changes in order. Only the final state has to be valid.
	// On an error (ErrInvalid or ErrRange) the solver is as it was.
	Apply(changes ...Change) error

	// Solve optimizes, starting from the last state. Infeasible and
	// unbounded are results. The errors are the context's, after which
	// another Solve carries on, and ErrRange for an answer that does not fit
	// in an int64. The solver stays usable after either.
	Solve(ctx context.Context) (Result, error)

	// Solution fills dst with the last result and its proof, reusing dst's
	// memory. If that Solve failed, or changes followed it, dst is emptied
	// and the error is ErrUnsolved.
	Solution(dst *Solution) error

	// Snapshot records the problem and the solver's state.
	Snapshot() Snapshot
}

// A Factory builds a solver for a network, which it neither keeps nor alters.
// The New function of each method is a Factory.
type Factory func(*Network) (Solver, error)

// A Snapshot is a saved state of the Solver that made it. Both methods copy a
// few flat arrays and can be called any number of times.
type Snapshot interface {
	// Restore returns the solver to the saved state.
	Restore()
	// Retake saves the solver's present state in place of the old one.
	Retake()
}

// ErrUnsolved is returned for the solution of a problem that has not been
// solved as it now stands.
var ErrUnsolved = errors.New("the problem has not been solved as it now stands")

// A Status is a solver's verdict.
type Status uint8

const (
	// Unsolved is the status that comes with an error.
	Unsolved Status = iota
	Optimal
	// Infeasible wins over Unbounded in a network that is both.
	Infeasible
	Unbounded
)

func (s Status) String() string {
	switch s {
	case Unsolved:
		return "unsolved"
	case Optimal:
		return "optimal"
	case Infeasible:
		return "infeasible"
	case Unbounded:
		return "unbounded"
	}
	return fmt.Sprintf("Status(%d)", uint8(s))
}

// A Result is the part of an answer that costs nothing to obtain.
type Result struct {
	Status    Status
	Objective int64 // zero unless Status is Optimal
	Stats     Stats
}

// Stats counts the effort since the previous result, applying changes
// included. The counts are the same on every platform.
type Stats struct {
	Pivots int64 // simplex pivots, or like steps of other methods, such as out-of-kilter breakthroughs
	Work   int64 // arcs and nodes visited
}

// A Solution is a result with the proof that [Verify] checks. Fields that do
// not belong to its status are empty.
type Solution struct {
	Result

	// Optimal: the flow on each arc, and node potentials such that
	// Cost + Potential[From] - Potential[To] is positive only for arcs at
	// their lower bound and negative only for arcs at their upper bound.
	Flow      []int64
	Potential []int64

	// Infeasible: nodes that together must send out, or take in, Shortfall
	// more than the arcs between them and the other nodes allow.
	Cut       []int32
	Shortfall int64

	// Unbounded: a directed cycle of arcs with no upper bound and a negative
	// total cost, and a flow which shows that the network is feasible.
	Cycle   []int32
	Witness []int64
}
