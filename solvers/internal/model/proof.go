package model

import "github.com/netreopt/netreopt/solvers"

func (s *solver) Solution(dst *solvers.Solution) error {
	*dst = solvers.Solution{
		Result: s.last,
		Flow:   dst.Flow[:0], Potential: dst.Potential[:0],
		Cut: dst.Cut[:0], Cycle: dst.Cycle[:0], Witness: dst.Witness[:0],
	}
	d := s.data
	switch s.last.Status {
	case solvers.Optimal:
		if dst.Flow = Resize(dst.Flow, d.arcs.count); d.arcs.built {
			s.readFlows(solvers.Optimal)
			s.byNumber(dst.Flow)
		} else {
			s.method.Flows(dst.Flow)
		}
		dst.Potential = Resize(dst.Potential, d.nodes.count)
		potential := s.method.Potentials()
		for number := range dst.Potential {
			if dst.Potential[number] = 0; d.nodes.index(number) != None {
				dst.Potential[number] = potential[d.nodes.index(number)] - potential[d.Root]
			}
		}
	case solvers.Infeasible:
		s.proveInfeasible(dst)
	case solvers.Unbounded:
		for _, arc := range s.readFlows(solvers.Unbounded) {
			dst.Cycle = append(dst.Cycle, int32(s.number(arc)))
		}
		dst.Witness = Resize(dst.Witness, d.arcs.count)
		s.byNumber(dst.Witness)
	default:
		return solvers.ErrUnsolved
	}
	return nil
}

// readFlows sets s.flows to the optimum, or to the witness that goes with the cycle returned.
func (s *solver) readFlows(status solvers.Status) (cycle []int32) {
	if s.flows = Resize(s.flows, len(s.data.Links)); status == solvers.Optimal {
		s.method.Flows(s.flows)
		return nil
	}
	s.cycle = s.method.AppendCycle(s.cycle[:0])
	s.method.Witness(s.flows, s.cycle)
	return s.cycle
}

func (s *solver) byNumber(dst []int64) {
	clear(dst)
	for arc, flow := range s.flows {
		if number := s.number(int32(arc)); number != None {
			dst[number] = flow
		}
	}
}

// proveInfeasible reports the smaller side of the method's cut, which is the
// easier one to read, or all nodes if the supplies do not balance.
func (s *solver) proveInfeasible(dst *solvers.Solution) {
	s.inside = Resize(s.inside, len(s.data.Supply))
	clear(s.inside)
	listed := false
	dst.Shortfall = abs(s.imbalance)
	if s.imbalance == 0 {
		s.method.MarkCut(s.inside)
		dst.Shortfall = s.data.Shortfall(s.inside)
		marked := 0
		for _, in := range s.inside {
			if in {
				marked++
			}
		}
		listed = 2*marked < len(s.inside)
	}
	for number := range s.data.nodes.count {
		if v := s.data.nodes.index(number); v != None && s.inside[v] == listed {
			dst.Cut = append(dst.Cut, int32(number))
		}
	}
}

// Shortfall returns how far the supply of the marked nodes lies outside the
// range of net outflows that the arcs across the cut allow. Above zero, it proves the network infeasible.
func (d *Data) Shortfall(inside []bool) int64 {
	var least, most int64 // net outflow minus supply
	for v, in := range inside {
		if in {
			least -= d.Supply[v]
		}
	}
	most = least
	for arc, l := range d.Links {
		if inside[l.Tail] == inside[l.Head] {
			continue
		}
		b := d.Bounds(int32(arc))
		upper := min(b.Upper, Boundless)
		if inside[l.Tail] {
			least, most = least+b.Lower, min(most+upper, Boundless)
		} else {
			least, most = max(least-upper, -Boundless), most-b.Lower
		}
	}
	return max(least, -most)
}
