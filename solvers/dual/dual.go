// Package dual is the dual network simplex method, with a long-step ratio test.
//
// A bound or supply change leaves the potentials feasible. A cost change flips
// non-tree arcs to their other bound, and replaces tree arcs by artificial
// ones. Either way, dual pivots then remove the violations in the tree.
package dual

import (
	"context"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/acyclic"
	"github.com/netreopt/netreopt/solvers/internal/basis"
	"github.com/netreopt/netreopt/solvers/internal/dualloop"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// New returns a solver for a copy of n. It is a [solvers.Factory].
func New(n *solvers.Network) (solvers.Solver, error) {
	return model.New(n, func(data *model.Data) model.Method {
		m := &method{Loop: dualloop.Loop{Basis: new(basis.Basis)}}
		m.Init(data)
		return m
	})
}

type method struct {
	dualloop.Loop
	started bool
}

func (m *method) Copy(other model.Method) {
	src := other.(*method)
	m.CopyFrom(src.Basis)
	m.started = src.started
}

func (m *method) Start(flow func(arc int32) int64, potential []int64) {
	m.Basis.Start(flow, potential)
	m.started = true
}

func (m *method) Optimize(ctx context.Context) (solvers.Status, error) {
	var sorter acyclic.Sorter
	if !m.started && sorter.Suits(m.Data) {
		m.StartEmpty(sorter.Potentials())
	}
	m.started = true
	m.Refresh()
	return m.Solve(ctx)
}
