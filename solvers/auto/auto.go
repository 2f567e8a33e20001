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
	"github.com/netreopt/netreopt/solvers/internal/dualloop"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/primalloop"
)

// New returns a solver for a copy of n. It is a [solvers.Factory].
func New(n *solvers.Network) (solvers.Solver, error) {
	return model.New(n, func(data *model.Data) model.Method { return newMethod(data) })
}

type method struct {
	basis.Basis
	dual    dualloop.Loop
	costs   costPolicy
	started bool
}

func newMethod(data *model.Data) *method {
	m := &method{costs: costPolicy{large: len(data.Supply) >= largeNodes}}
	m.Init(data)
	m.dual.Basis = &m.Basis
	return m
}

func (m *method) Copy(other model.Method) {
	src := other.(*method)
	m.CopyFrom(&src.Basis)
	m.costs, m.started = src.costs, src.started
}

func (m *method) SetCost(arc int32, cost int64) {
	m.costs.changes++
	if m.costs.dually() {
		m.dual.SetCost(arc, cost)
	} else {
		m.Basis.SetCost(arc, cost)
	}
}

func (m *method) Optimize(ctx context.Context) (solvers.Status, error) {
	if !m.started {
		m.started = true
		if err := primalloop.Start(ctx, &m.Basis); err != nil {
			return solvers.Unsolved, err
		}
	}
	m.Refresh()
	dually := m.costs.dually() && m.costs.changes > 0
	if dually {
		m.dual.FlipCandidates()
	}
	if feasible, err := m.repair(ctx); !feasible {
		return solvers.Infeasible, err
	}
	if dually {
		m.costs.settle(0)
		return m.dual.Release(ctx)
	}
	before := m.Stats.Pivots
	status, err := primalloop.Optimize(ctx, &m.Basis)
	m.costs.settle(m.Stats.Pivots - before)
	return status, err
}

// repair makes the basis feasible, or finds that it cannot be.
func (m *method) repair(ctx context.Context) (feasible bool, err error) {
	if len(m.Violated.Items) == 0 {
		return true, nil
	}
	feasible, sure, err := m.dual.RepairAround(ctx)
	if !feasible && err == nil && !sure {
		// The cut that stopped the dual pivots may need a parked arc.
		return primalloop.Repair(ctx, &m.Basis)
	}
	return feasible, err
}
