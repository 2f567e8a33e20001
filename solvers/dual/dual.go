// Package dual is the dual network simplex method, with a long-step ratio test.
//
// A bound or supply change leaves the potentials feasible. A cost change flips
// non-tree arcs to their other bound, and replaces tree arcs by artificial
// ones. Either way, dual pivots then remove the violations in the tree.
package dual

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

func (m *method) SetCost(arc int32, cost int64) { m.SetCostDually(arc, cost) }

func (m *method) Optimize(ctx context.Context) (solvers.Status, error) {
	m.Prepare()
	if feasible, err := m.DualRepair(ctx); !feasible {
		return solvers.Infeasible, err
	}
	return m.DualRelease(ctx)
}
