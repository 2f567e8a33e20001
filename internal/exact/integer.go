package exact

import (
	"errors"
	"fmt"

	"github.com/netreopt/netreopt/solvers"
)

// An IntegerSolver is one of netreopt's own, with the methods that they do not export.
type IntegerSolver interface {
	solvers.Extended

	// Load replaces an empty network. It asks for the arcs in order, a few at a time, which spares a copy of them all.
	Load(supplies []int64, arcs int, fill func(first int, arcs []solvers.Arc)) error
	// SetAllCosts asks for the costs likewise. After an error the solver is of no use.
	SetAllCosts(fill func(first int, costs []int64)) error

	// AllowWideObjective makes an optimum whose objective does not fit in an int64 a result.
	AllowWideObjective()
	// WideObjective returns the last optimum's, in two's complement.
	WideObjective() (high int64, low uint64)

	// AppendMoved appends each arc whose flow may differ from that at the previous call, unless
	// that may be any. The solver has an optimum.
	AppendMoved(dst []int32) (moved []int32, isKnown bool)
}

// NewIntegerSolver returns a solver that allows a wide objective.
func NewIntegerSolver(method solvers.Factory, n *solvers.Network) (IntegerSolver, error) {
	plain, err := method(n)
	if err != nil {
		return nil, err
	}
	solver, isOwn := plain.(IntegerSolver)
	if !isOwn {
		return nil, fmt.Errorf("%w: %T is not one of netreopt's solvers", errors.ErrUnsupported, plain)
	}
	solver.AllowWideObjective()
	return solver, nil
}
