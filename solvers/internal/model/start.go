package model

import "github.com/netreopt/netreopt/solvers"

func (s *solver) Start(flows, potentials []int64) {
	if len(flows)+len(potentials) == 0 {
		return
	}
	d := s.data
	var potential []int64
	if len(potentials) > 0 {
		potential = make([]int64, len(d.Supply))
		for number, p := range potentials {
			if v := d.nodes.index(number); v != None {
				potential[v] = p - potentials[0]
			}
		}
	}
	s.startFrom(potential, func(arc int32) int64 {
		if number := s.number(arc); uint(number) < uint(len(flows)) {
			return flows[number]
		}
		l, b := d.Links[arc], d.Bounds(arc)
		if potential != nil && l.Cost+potential[l.Tail]-potential[l.Head] < 0 && b.Upper != solvers.NoBound {
			return b.Upper
		}
		return b.Lower
	})
}

// startFrom hands the method a guess whose flows are within bounds, and too small to overflow.
func (s *solver) startFrom(potential []int64, guess func(arc int32) int64) {
	d := s.data
	most := solvers.MaxForcedFlow / int64(len(d.Links)+1)
	d.Overhaul()
	s.expireAnswer()
	s.method.Start(func(arc int32) int64 {
		b, flow := d.Bounds(arc), guess(arc)
		if flow >= b.Upper && b.Upper != solvers.NoBound {
			return b.Upper
		}
		return min(max(flow, b.Lower), b.Lower+most)
	}, potential)
}

// CompactSize is the least number of removed arcs and nodes that is worth a compaction. Tests lower it.
var CompactSize = 2048

// wasteful reports whether most of the Data is removed arcs and nodes.
func (s *solver) wasteful() bool {
	d := s.data
	size := len(d.Links) + len(d.Supply)
	removed := size - 1 - d.arcs.inUse - d.nodes.inUse
	return d.arcs.built && !d.open && removed >= CompactSize && 3*removed > 2*size
}

// compact moves an optimal state to new Data, and a new method, with only what is live.
func (s *solver) compact() {
	old, method, wide := s.data, s.method, s.wide
	d := &Data{Supply: []int64{0}, Traffic: old.Traffic, Meter: old.Meter}
	potential, rank := []int64{0}, make([]int32, len(old.Supply))
	for _, v := range old.nodes.indexes {
		if v != None {
			rank[v] = int32(len(d.Supply))
			d.Supply, potential = append(d.Supply, old.Supply[v]), append(potential, method.Potentials()[v]-method.Potentials()[old.Root])
		}
	}
	var flows []int64
	var numbers []int32
	arcRank := make([]int32, len(old.Links))
	s.wide = wideBounds{threshold: wide.threshold, top: wide.top}
	for i, number := range s.arcNumber {
		if l := old.Links[i]; number != None {
			arcRank[i] = int32(len(d.Links))
			d.Links, d.Upper = append(d.Links, Link{rank[l.Tail], rank[l.Head], l.Cost}), append(d.Upper, 0)
			d.StoreBounds(arcRank[i], old.Bounds(int32(i)))
			flows, numbers = append(flows, method.Flow(int32(i))), append(numbers, number)
			s.wide.set(arcRank[i], wide.get(int32(i)))
		}
	}
	d.nodes, d.arcs = old.nodes.packed(rank), old.arcs.packed(arcRank)
	d.markNodes()
	s.shape = shape{arcNumber: numbers}
	s.freeArcs.Init(len(numbers))
	s.support.dropAll()
	s.support = support{reported: s.support.reported, largest: len(s.support.reported)}
	s.data, s.method, s.summed, s.spare, s.scratch = d, s.build(d), false, nil, scratch{}
	s.startFrom(potential, func(arc int32) int64 { return flows[arc] })
}
