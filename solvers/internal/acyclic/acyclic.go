// Package acyclic gives a first solve its potentials, where the arcs form no cycle.
//
// The dual method and shortest paths need potentials under which no arc is
// gainful. Their usual way is to fill every arc with a negative cost, and send
// back what is too much. In a plan over time or a graph of precedences nearly
// all of it is, and the cheapest ways to each node give such potentials with no flow at all.
package acyclic

import "github.com/netreopt/netreopt/solvers/internal/model"

// A Sorter finds such potentials. It keeps its memory from call to call.
type Sorter struct {
	nodes     []node
	nextOut   []int32 // by arc: another with the same tail, or None
	order     []int32
	potential []int64
}

type node struct {
	firstOut int32 // an arc, or None
	waiting  int32 // the arcs into it whose tails have not had their turn
}

// Suits reports whether the network has Potentials, and they are a better start than filling the gainful arcs.
// Either start proves a lower bound on the optimum, which the method has to raise. The higher bound wins.
func (s *Sorter) Suits(d *model.Data) bool {
	var room, gain float64 // of the gainful arcs, when full
	for arc := range d.Links {
		if cost := d.Links[arc].Cost; cost < 0 {
			capacity := float64(d.Bounds(int32(arc)).Capacity())
			room += capacity
			gain -= float64(float64(cost) * capacity)
		}
	}
	d.Count(int64(len(d.Links)), model.Streaming)
	if room <= float64(d.Traffic) {
		return false // filling them adds no more to send than there is already
	}
	return s.findCheapestPaths(d) && s.gainOfSupplies(d) < gain
}

// Potentials returns those for the network that has just been found to suit. No arc is gainful under them.
func (s *Sorter) Potentials() []int64 { return s.potential }

// gainOfSupplies returns the most that a flow could gain, by the potentials, beyond what the lower bounds cost.
func (s *Sorter) gainOfSupplies(d *model.Data) (gain float64) {
	for v, supply := range d.Supply {
		gain += float64(float64(supply) * float64(s.potential[v]))
	}
	if d.HasLowerBounds() {
		for arc, l := range d.Links {
			gain += float64(float64(d.Lower(int32(arc))) * float64(s.potential[l.Head]-s.potential[l.Tail]))
		}
		d.Count(int64(len(d.Links)), model.Sifting)
	}
	return gain
}

// findCheapestPaths gives each node, as its potential, the cost of the cheapest path that ends there.
// It takes the nodes in topological order, and fails if there is none.
func (s *Sorter) findCheapestPaths(d *model.Data) bool {
	s.listArcs(d)
	s.potential = model.Resize(s.potential, len(s.nodes))
	clear(s.potential)
	s.order = model.Resize(s.order, len(s.nodes))[:0]
	for v := range s.nodes {
		if s.nodes[v].waiting == 0 {
			s.order = append(s.order, int32(v))
		}
	}
	d.Count(int64(len(s.nodes)), model.Sifting)
	visits := 0
	for i := 0; i < len(s.order); i++ {
		v := s.order[i]
		for arc := s.nodes[v].firstOut; arc != model.None; arc = s.nextOut[arc] {
			l := d.Links[arc]
			s.potential[l.Head] = min(s.potential[l.Head], s.potential[v]+l.Cost)
			s.nodes[l.Head].waiting--
			if s.nodes[l.Head].waiting == 0 {
				s.order = append(s.order, l.Head)
			}
			visits++
		}
	}
	d.Count(int64(visits), model.Comparing)
	return len(s.order) == len(s.nodes)
}

// listArcs lists the arcs by their tails. Loops and arcs with no room put no limit on the potentials, and are left out.
func (s *Sorter) listArcs(d *model.Data) {
	s.nodes = model.Resize(s.nodes, len(d.Supply))
	for v := range s.nodes {
		s.nodes[v] = node{firstOut: model.None}
	}
	s.nextOut = model.Resize(s.nextOut, len(d.Links))
	for arc, l := range d.Links {
		if l.Tail == l.Head || d.Bounds(int32(arc)).Capacity() == 0 {
			continue
		}
		s.nextOut[arc] = s.nodes[l.Tail].firstOut
		s.nodes[l.Tail].firstOut = int32(arc)
		s.nodes[l.Head].waiting++
	}
	d.Count(int64(len(d.Links)), model.Walking)
}
