// Package kilter is the out-of-kilter method (Fulkerson, 1961).
//
// It keeps a flow and potentials, and no basis. An arc is in kilter when its
// flow stands where its reduced cost calls for. Each node also has a return
// arc, fixed at its supply; a change of supply, or of a bound that cuts into
// the flow, puts return arcs out of kilter. The method takes one such arc at a
// time and labels nodes from both of its ends, keeping the labels across
// changes of potential, until flow can break through or the arc is in kilter.
// No arc ever leaves kilter on the way.
package kilter

import (
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/labeling"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/stars"
)

// New returns a solver for a copy of n. It is a [solvers.Factory].
func New(n *solvers.Network) (solvers.Solver, error) {
	return model.New(n, func(data *model.Data) model.Method {
		m := new(method)
		m.stars.Init(data)
		m.Init(data, &m.stars)
		return m
	})
}

type method struct {
	labeling.Engine
	stars stars.Stars
}

func (m *method) Copy(other model.Method) {
	src := other.(*method)
	m.CopyFrom(&src.Engine)
	m.stars.CopyFrom(&src.stars)
}
