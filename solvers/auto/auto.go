// Package auto is the fastest method: primal and dual pivots on one basis, as
// Amini and Barr (1993) proposed.
//
// Dual pivots answer bound and supply changes. Primal pivots make the first
// solve, and answer cost changes for as long as each takes few of them. When a
// subproblem mixes the kinds, the arcs that the new costs favour wait at their
// bounds until the flow is feasible again.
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
	return model.New(n, &m.Data, func() model.Method {
		m.Init()
		m.costs.large = len(n.Supply) >= largeNodes
		return m
	})
}

type method struct {
	basis.Basis
	costs costPolicy
}

func (m *method) CopyFrom(src *method) {
	m.Basis.CopyFrom(&src.Basis)
	m.costs = src.costs
}

func (m *method) Snapshot() solvers.Snapshot { return model.Save(m) }

func (m *method) SetCost(arc int32, cost int64) {
	m.costs.changes++
	if m.costs.dually() {
		m.SetCostDually(arc, cost)
	} else {
		m.Basis.SetCost(arc, cost)
	}
}

func (m *method) Optimize(ctx context.Context) (solvers.Status, error) {
	if err := m.ColdPivots(ctx); err != nil {
		return solvers.Unsolved, err
	}
	m.Prepare()
	dually := m.costs.dually() && m.costs.changes > 0
	if dually {
		m.FlipCandidates()
	}
	if feasible, err := m.repair(ctx); !feasible {
		return solvers.Infeasible, err
	}
	if dually {
		m.costs.settle(0)
		return m.DualRelease(ctx)
	}
	before := m.Stats.Pivots
	status, err := m.PrimalPivots(ctx)
	m.costs.settle(m.Stats.Pivots - before)
	return status, err
}

// repair makes the basis feasible, or finds that it cannot be.
func (m *method) repair(ctx context.Context) (feasible bool, err error) {
	if m.Feasible() {
		return true, nil
	}
	parked := m.Park()
	feasible, err = m.DualPivots(ctx)
	m.Unpark()
	if !feasible && err == nil && parked {
		// The cut that stopped the dual pivots may need a parked arc.
		return m.PrimalRepair(ctx)
	}
	return feasible, err
}
