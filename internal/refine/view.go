package refine

import (
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// Counts is that of a [solvers.Viewer], as are Supply, Arc and LastPotential.
func (s *Solver) Counts() solvers.Counts {
	return solvers.Counts{Nodes: s.liveNodes, Arcs: s.liveArcs, NextNode: s.nodes.count, NextArc: s.arcs.count}
}

func (s *Solver) Supply(node int) (given.Value, error) {
	slot := s.nodes.slot(node)
	if slot == none {
		return given.Value{}, s.nodes.missing("node", node)
	}
	return s.supplies.At(slot), nil
}

func (s *Solver) Arc(arc int) (given.Arc, error) {
	slot := s.arcs.slot(arc)
	if slot == none {
		return given.Arc{}, s.arcs.missing("arc", arc)
	}
	return s.arcByNumbers(slot), nil
}

func (s *Solver) arcByNumbers(slot int) given.Arc {
	a := s.plain.Given(slot)
	a.From, a.To = int32(s.nodes.number(int(a.From))), int32(s.nodes.number(int(a.To)))
	return a
}

// Network returns a copy of the present one, by number. A removed node has no supply, and a removed arc is a loop with no room.
func (s *Solver) Network() *given.Network {
	n := new(given.Network)
	n.AddNodes(s.nodes.count)
	for node := range s.plain.Nodes() {
		if s.nodes.use(node) == live {
			n.Supplies.Set(s.nodes.number(node), s.supplies.At(node))
		}
	}
	n.ReserveArcs(s.arcs.count)
	for number := range s.arcs.count {
		var a given.Arc
		if slot := s.arcs.slot(number); slot != none {
			a = s.arcByNumbers(slot)
		}
		n.AddArc(a)
	}
	return n
}

// priced says where the last optimum's potentials are, after a change of shape. They need no
// copy, since neither the draft nor the answer hears of a change before a solve or a checkpoint.
type priced struct {
	standing standing
	upTo     int // the nodes whose numbers are below it have one
}

func (s *Solver) keepPotentials(changes []given.Change) {
	areExact := s.result.Status == solvers.Optimal && (s.standing == drafted || s.standing == settled)
	altersShape := func(c given.Change) bool { return c.Kind >= solvers.NodeAddition }
	if areExact && slices.ContainsFunc(changes, altersShape) {
		s.priced = priced{s.standing, s.nodes.count}
	}
}

func (s *Solver) LastPotential(node int) (decimal.Number, error) {
	slot := s.nodes.slot(node)
	isKept := s.standing == unsolved && slot != none && node < s.priced.upTo
	if !isKept {
		return s.Potential(node)
	}
	return s.potentialAt(s.priced.standing, slot), nil
}
