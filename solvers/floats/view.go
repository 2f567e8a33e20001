package floats

import (
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// Counts is that of a [solvers.Viewer], as are the methods that follow.
func (s *Solver) Counts() solvers.Counts { return s.inner.Counts() }

// Supply returns a node's.
func (s *Solver) Supply(node int) (float64, error) {
	supply, err := s.inner.Supply(node)
	return supply.Float(), err
}

// Arc has an infinity wherever a number stood for one.
func (s *Solver) Arc(arc int) (Arc, error) {
	a, err := s.inner.Arc(arc)
	return arcInFloats(a), err
}

func arcInFloats(a given.Arc) Arc {
	return Arc{From: a.From, To: a.To, Lower: a.Lower.Float(), Upper: a.Upper.Float(), Cost: a.Cost.Float()}
}

// Network returns a copy of the present one.
func (s *Solver) Network() *Network {
	present := s.inner.Network()
	n := &Network{Supply: make([]float64, present.Nodes()), Arcs: make([]Arc, len(present.Ends))}
	for node := range n.Supply {
		n.Supply[node] = present.Supply(node).Float()
	}
	for arc := range n.Arcs {
		n.Arcs[arc] = arcInFloats(present.Given(arc))
	}
	return n
}

// LastPotential needs a read of some potential or reduced cost before the first addition, as a loop
// that prices arcs makes: exact potentials may take a pass over the network. A Checkpoint ends it too.
func (s *Solver) LastPotential(node int) (float64, error) {
	potential, err := s.inner.LastPotential(node)
	return potential.Float(), err
}
