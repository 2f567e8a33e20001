package model

import "github.com/netreopt/netreopt/solvers"

// A view is what only a solvers.Viewer needs. No snapshot or rollback restores it.
type view struct {
	// By index, the node's number when it was last looked up. Each use checks it, so nothing else has to keep it true.
	nodeNumber []int32

	// The last optimum's, by index, once the shape has changed. Only a solve moves nodes to other indexes.
	potentials []int64
	pricedUpTo int // the nodes whose numbers are below it have one
}

func (v *view) noteNumber(node int32, number int) {
	if len(v.nodeNumber) > 0 {
		v.nodeNumber = Extend(v.nodeNumber, max(len(v.nodeNumber), int(node)+1))
		v.nodeNumber[node] = int32(number)
	}
}

func (v *view) dropPotentials() { v.pricedUpTo = 0 }

// keepPotentials comes before a batch that may alter the method's.
func (s *solver) keepPotentials() {
	if s.last.Status == solvers.Optimal {
		Copy(&s.view.potentials, s.method.Potentials())
		s.view.pricedUpTo = s.data.nodes.count
	}
}

func (s *solver) LastPotential(node int) (int64, error) {
	d := s.data
	index := d.nodes.index(node)
	isKept := s.last.Status != solvers.Optimal && index != None && node < s.view.pricedUpTo
	if !isKept {
		return s.Potential(node)
	}
	return s.view.potentials[index] - s.view.potentials[d.Root], nil
}

func (s *solver) Counts() solvers.Counts {
	nodes, arcs := &s.data.nodes, &s.data.arcs
	return solvers.Counts{Nodes: nodes.living(), Arcs: arcs.living(), NextNode: nodes.count, NextArc: arcs.count}
}

func (s *solver) Supply(node int) (int64, error) {
	index := s.data.nodes.index(node)
	if index == None {
		return 0, s.data.nodes.missing("node", node)
	}
	return s.data.Supply[index], nil
}

func (s *solver) Arc(arc int) (solvers.Arc, error) {
	index := s.data.arcs.index(arc)
	if index == None {
		return solvers.Arc{}, s.data.arcs.missing("arc", arc)
	}
	return s.statedArc(index), nil
}

func (s *solver) statedArc(index int32) solvers.Arc {
	d := s.data
	l := d.Links[index]
	return solvers.Arc{
		From: s.numberOfNode(l.Tail), To: s.numberOfNode(l.Head),
		Lower: d.Lower(index), Upper: *s.wide.stated(index, &d.Upper[index]), Cost: l.Cost,
	}
}

// numberOfNode takes the index of one that is in use.
func (s *solver) numberOfNode(node int32) int32 {
	nodes, known := &s.data.nodes, s.view.nodeNumber
	if !nodes.built {
		return node
	}
	if int(node) < len(known) && nodes.index(int(known[node])) == node {
		return known[node]
	}
	s.view.nodeNumber = Resize(known, len(s.data.Supply))
	for number, index := range nodes.all {
		s.view.nodeNumber[index] = int32(number)
	}
	return s.view.nodeNumber[node]
}

func (s *solver) Network() *solvers.Network {
	d := s.data
	n := &solvers.Network{Supply: make([]int64, d.nodes.count), Arcs: make([]solvers.Arc, d.arcs.count)}
	for number := range n.Supply {
		if index := d.nodes.index(number); index != None {
			n.Supply[number] = d.Supply[index]
		}
	}
	for number := range n.Arcs {
		if index := d.arcs.index(number); index != None {
			n.Arcs[number] = s.statedArc(index)
		}
	}
	return n
}
