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

func (m *method) Optimize(ctx context.Context) (solvers.Status, error) {
	if !m.started {
		m.started = true
		if err := primalloop.Start(ctx, &m.Basis); err != nil {
			return solvers.Unsolved, err
		}
	}
	m.Refresh()
	if feasible, err := primalloop.Repair(ctx, &m.Basis); !feasible {
		return solvers.Infeasible, err
	}
	return primalloop.Optimize(ctx, &m.Basis)
}
