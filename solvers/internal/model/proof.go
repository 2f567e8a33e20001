package model

import "github.com/netreopt/netreopt/solvers"

func (s *solver) Solution(dst *solvers.Solution) error {
	*dst = solvers.Solution{
		Result: s.last,
		Flow:   dst.Flow[:0], Potential: dst.Potential[:0],
		Cut: dst.Cut[:0], Cycle: dst.Cycle[:0], Witness: dst.Witness[:0],
	}
	switch s.last.Status {
	case solvers.Optimal:
		dst.Flow = Resize(dst.Flow, len(s.data.Links))
		dst.Potential = Resize(dst.Potential, len(s.data.Supply)-1)
		s.method.Flows(dst.Flow)
		potential := s.method.Potentials()
		for v := range dst.Potential {
			dst.Potential[v] = potential[s.data.node(v)] - potential[s.data.Root]
		}
	case solvers.Infeasible:
		s.proveInfeasible(dst)
	case solvers.Unbounded:
		dst.Witness = Resize(dst.Witness, len(s.data.Links))
		dst.Cycle = s.method.AppendCycle(dst.Cycle)
		s.method.Witness(dst.Witness, dst.Cycle)
	default:
		return solvers.ErrUnsolved
	}
	return nil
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
		dst.Shortfall = s.shortfall()
		marked := 0
		for _, in := range s.inside {
			if in {
				marked++
			}
		}
		listed = 2*marked < len(s.inside)
	}
	for v := range len(s.inside) - 1 {
		if s.inside[s.data.node(v)] == listed {
			dst.Cut = append(dst.Cut, int32(v))
		}
	}
}

// shortfall returns how far the supply of the marked nodes lies outside the
// range of net outflows that the arcs across the cut allow.
func (s *solver) shortfall() int64 {
	var least, most int64 // net outflow minus supply
	for v, in := range s.inside {
		if in {
			least -= s.data.Supply[v]
		}
	}
	most = least
	for arc, l := range s.data.Links {
		if s.inside[l.Tail] == s.inside[l.Head] {
			continue
		}
		b := s.data.Bounds[arc]
		upper := min(b.Upper, Boundless)
		if s.inside[l.Tail] {
			least, most = least+b.Lower, min(most+upper, Boundless)
		} else {
			least, most = max(least-upper, -Boundless), most-b.Lower
		}
	}
	return max(least, -most)
}
