// Package primal is the primal network simplex method.
//
// A cost change shifts potentials and leaves the flow feasible. A bound or
// supply change may take tree arcs out of bounds; each gives way to an
// artificial arc, which primal pivots drive out.
package primal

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
	if feasible, err := m.PrimalRepair(ctx); !feasible {
		return solvers.Infeasible, err
	}
	return m.PrimalPivots(ctx)
}
