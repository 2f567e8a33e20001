// Package acyclic gives a first solve its potentials, where the arcs form no cycle, or none but through one narrow way back.
//
// The dual method and shortest paths need potentials under which no arc with room is
// gainful. Their usual way is to fill every arc with a negative cost, and send
// back what is too much. In a plan over time or a graph of precedences nearly
// all of it is, and the cheapest ways to each node give such potentials with next to no flow.
package acyclic

import "github.com/netreopt/netreopt/solvers/internal/model"

// A Sorter finds such potentials. It keeps its memory from call to call.
type Sorter struct {
	nodes     []node
	nextOut   []int32 // by arc: another with the same tail, or None
	order     []int32 // topological, as far as it is known
	potential []int64

	returns filling // the arcs that lead back against the order, and are gainful
}

type node struct {
	firstOut int32 // an arc, or None
	waiting  int32 // the arcs into it whose tails have not had their turn; zero once it is in the order

	roomIn, roomOut float64 // of all its arcs
}

// A filling sums arcs that start full.
type filling struct{ flow, gain float64 }

func (f *filling) add(capacity, reducedCost int64) {
	f.flow += float64(capacity)
	f.gain -= float64(float64(capacity) * float64(reducedCost))
}

// Suits reports whether the network has Potentials, and they are a better start than filling the gainful arcs.
// Either start proves a lower bound on the optimum, which the method has to raise. The higher bound wins.
func (s *Sorter) Suits(d *model.Data) bool {
	var gainful filling
	for arc := range d.Links {
		if cost := d.Links[arc].Cost; cost < 0 {
			gainful.add(d.Bounds(int32(arc)).Capacity(), cost)
		}
	}
	d.Count(int64(len(d.Links)), model.Streaming)
	if gainful.flow <= float64(d.Traffic) {
		return false // filling them adds no more to send than there is already
	}
	return s.findCheapestPaths(d) && s.gainOfForcedFlow(d)+s.returns.gain < gainful.gain
}

// Potentials returns those for the network that has just been found to suit. Only a way back can be gainful under them.
func (s *Sorter) Potentials() []int64 { return s.potential }

// Returning returns the room on the ways back that are.
func (s *Sorter) Returning() int64 { return int64(min(s.returns.flow, model.MaxFlow)) }

// gainOfForcedFlow returns the most that supplies and lower bounds could gain, by the potentials, beyond what those bounds cost.
func (s *Sorter) gainOfForcedFlow(d *model.Data) (gain float64) {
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

// findCheapestPaths gives each node, as its potential, the cost of the cheapest path that ends there. It takes the
// nodes in topological order. One may go out of turn, as the source of a circulation must; it fails if that is not enough.
func (s *Sorter) findCheapestPaths(d *model.Data) bool {
	s.listArcs(d)
	s.potential = model.Resize(s.potential, len(s.nodes))
	clear(s.potential)
	s.order, s.returns = model.Resize(s.order, len(s.nodes))[:0], filling{}
	for v := range s.nodes {
		if s.nodes[v].waiting == 0 {
			s.order = append(s.order, int32(v))
		}
	}
	d.Count(int64(len(s.nodes)), model.Sifting)
	s.extendOrder(d, 0)
	if done := len(s.order); done < len(s.nodes) {
		v := s.likeliestSource()
		s.nodes[v].waiting = 0
		s.order = append(s.order, v)
		s.extendOrder(d, done)
	}
	return len(s.order) == len(s.nodes)
}

// extendOrder gives a turn to each node from a place in the order on, and appends those that have then no more to wait for.
func (s *Sorter) extendOrder(d *model.Data, first int) {
	var visits int64
	for i := first; i < len(s.order); i++ {
		v := s.order[i]
		for arc := s.nodes[v].firstOut; arc != model.None; arc = s.nextOut[arc] {
			visits++
			l := d.Links[arc]
			head, offer := &s.nodes[l.Head], s.potential[v]+l.Cost
			if head.waiting == 0 { // it has gone out of turn
				if offer < s.potential[l.Head] {
					s.returns.add(d.Bounds(arc).Capacity(), offer-s.potential[l.Head])
				}
				continue
			}
			s.potential[l.Head] = min(s.potential[l.Head], offer)
			head.waiting--
			if head.waiting == 0 {
				s.order = append(s.order, l.Head)
			}
		}
	}
	d.Count(visits, model.Comparing)
}

// likeliestSource returns the node that can send out the most for what it can take in, among those that are not in the order.
func (s *Sorter) likeliestSource() (best int32) {
	most := -1.0
	for v, n := range s.nodes {
		if n.waiting > 0 && n.roomOut/n.roomIn > most {
			best, most = int32(v), n.roomOut/n.roomIn
		}
	}
	return best
}

// listArcs lists the arcs by their tails. Loops and arcs with no room put no limit on the potentials, and are left out.
func (s *Sorter) listArcs(d *model.Data) {
	s.nodes = model.Resize(s.nodes, len(d.Supply))
	for v := range s.nodes {
		s.nodes[v] = node{firstOut: model.None}
	}
	s.nextOut = model.Resize(s.nextOut, len(d.Links))
	for arc, l := range d.Links {
		capacity := d.Bounds(int32(arc)).Capacity()
		if l.Tail == l.Head || capacity == 0 {
			continue
		}
		s.nextOut[arc] = s.nodes[l.Tail].firstOut
		s.nodes[l.Tail].firstOut = int32(arc)
		s.nodes[l.Head].waiting++
		s.nodes[l.Tail].roomOut += float64(capacity)
		s.nodes[l.Head].roomIn += float64(capacity)
	}
	d.Count(int64(len(d.Links)), model.Walking)
}
