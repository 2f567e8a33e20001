// Package primal is the primal network simplex method.
//
// A cost change shifts potentials and leaves the flow feasible. A bound or
// supply change may take tree arcs out of bounds; each gives way to an
// artificial arc, which primal pivots drive out.
package primal

import (
	"context"
	"errors"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/basis"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/primalloop"
)

// New returns a solver for a copy of n. It is a [solvers.Factory].
func New(n *solvers.Network) (solvers.Solver, error) {
	return model.New(n, func(data *model.Data) model.Method {
		m := new(method)
		m.Init(data)
		return m
	})
}

type method struct {
	basis.Basis
	started bool
}

func (m *method) Copy(other model.Method) {
	src := other.(*method)
	m.CopyFrom(&src.Basis)
	m.started = src.started
}

func (m *method) Start(flow func(arc int32) int64, potential []int64) {
	m.Basis.Start(flow, potential)
	m.started = true
}

// patience is the effort, for each arc and node, that goes into driving out
// violations one at a time before the rest are penalized together.
const patience = 400

func (m *method) Optimize(ctx context.Context) (solvers.Status, error) {
	m.Refresh()
	m.Tidy()
	start := m.Effort()
	if m.started && m.IndexIsDue() {
		m.Oversee(nil, start+patience*int64(len(m.Links)+len(m.Room)))
		feasible, err := primalloop.Repair(ctx, &m.Basis)
		m.Oversee(nil, 0)
		if !feasible && !errors.Is(err, model.ErrGaveWay) {
			return solvers.Infeasible, err
		}
	}
	if !m.started || !m.Feasible() {
		if err := primalloop.Penalize(ctx, &m.Basis); err != nil {
			return solvers.Unsolved, err
		}
	}
	if !m.started {
		m.started = true
		m.IndexAfter(m.Effort() - start)
	}
	return primalloop.Solve(ctx, &m.Basis)
}
