// Package auto is the fastest method: primal and dual pivots on one basis, as
// Amini and Barr (1993) proposed.
//
// Dual pivots answer bound and supply changes, and primal pivots answer cost
// changes and the first solve. When a subproblem mixes them, the arcs that the
// new costs favour wait at their bounds until the flow is feasible again.
package auto

import (
	"context"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/basis"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// New returns a solver for a copy of n. It is a [solvers.Factory].
func New(n *solvers.Network) (solvers.Solver, error) {
	m := new(method)
	return model.New(n, &m.Data, func() model.Method { m.Init(); return m })
}

type method struct{ basis.Basis }

func (m *method) Optimize(ctx context.Context) (solvers.Status, error) {
	if err := m.ColdPivots(ctx); err != nil {
		return solvers.Unsolved, err
	}
	m.Prepare()
	if !m.Feasible() {
		parked := m.Park()
		feasible, err := m.DualPivots(ctx)
		m.Unpark()
		if !feasible && err == nil && parked {
			// The cut that stopped the dual pivots may need a parked arc.
			feasible, err = m.PrimalRepair(ctx)
		}
		if !feasible {
			return solvers.Infeasible, err
		}
	}
	return m.PrimalPivots(ctx)
}
