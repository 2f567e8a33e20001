package model

import "github.com/netreopt/netreopt/solvers"

// chunk is how many arcs or costs a caller converts at a time. They stay in the nearest cache.
const chunk = 256

// Load replaces an empty network. It serves callers that convert their arcs, and spares a copy of them all.
func (s *solver) Load(supplies []int64, arcs int, fill func(first int, arcs []solvers.Arc)) error {
	s.beginLoading(supplies, arcs)
	buffer := make([]solvers.Arc, min(arcs, chunk))
	for first := 0; first < arcs; first += chunk {
		part := buffer[:min(arcs-first, chunk)]
		fill(first, part)
		if err := s.loadArcs(first, part); err != nil {
			return err
		}
	}
	return s.endLoading()
}

func (s *solver) beginLoading(supplies []int64, arcs int) {
	s.data = &Data{
		Links: Make[Link](arcs), Upper: Make[int64](arcs),
		Supply: make([]int64, len(supplies)+1), Root: int32(len(supplies)),
		nodes: numbers{count: len(supplies)}, arcs: numbers{count: arcs},
	}
	s.wide = newWideBounds(arcs)
	copy(s.data.Supply, supplies)
}

// loadArcs takes the arcs from one number on.
func (s *solver) loadArcs(first int, arcs []solvers.Arc) error {
	d := s.data
	for i := s.loadPlain(first, arcs, 0); i < len(arcs); i = s.loadPlain(first, arcs, i+1) {
		a, arc := arcs[i], first+i
		switch {
		case max(uint32(a.From), uint32(a.To)) >= uint32(d.Root) || a.Lower > a.Upper:
			return solvers.ErrInvalid
		case tooLarge(a.Cost):
			return sizeError(solvers.SetCost(arc, a.Cost))
		case tooLarge(a.Lower):
			return sizeError(solvers.SetLower(arc, a.Lower))
		}
		s.replaceCost(0, a.Cost)
		s.replaceForced(0, a.Lower)
		d.Links[arc] = Link{a.From, a.To, a.Cost}
		d.StoreBounds(int32(arc), Bounds{a.Lower, s.admit(int32(arc), a.Upper)})
	}
	return nil
}

// loadPlain copies arcs from the i-th on, and returns the first that needs a closer look.
func (s *solver) loadPlain(first int, arcs []solvers.Arc, i int) int {
	links, uppers := s.data.Links[first:][:len(arcs)], s.data.Upper[first:][:len(arcs)]
	nodes, top, threshold := uint32(s.data.Root), uint64(s.topCost), uint64(s.wide.threshold)
	for ; i < len(arcs); i++ {
		a := &arcs[i]
		if uint32(a.From) >= nodes || uint32(a.To) >= nodes || a.Lower != 0 || uint64(a.Cost)+top > 2*top ||
			uint64(a.Upper) > threshold && a.Upper != solvers.NoBound {
			break
		}
		links[i], uppers[i] = Link{a.From, a.To, a.Cost}, a.Upper
	}
	return i
}

func (s *solver) endLoading() error {
	d := s.data
	for v, supply := range d.Supply[:d.Root] {
		if tooLarge(supply) {
			return sizeError(solvers.SetSupply(v, supply))
		}
		s.replaceSupply(0, supply)
		d.Traffic += abs(supply)
	}
	if err := s.totals.check(d); err != nil {
		return err
	}
	s.method, s.attempts.isAfresh = s.build(d), true
	return nil
}

// SetAllCosts is Apply for a cost of every arc, in range by itself. Like Load it spares a list.
// After an error the solver is of no use, but for a rollback.
func (s *solver) SetAllCosts(fill func(first int, costs []int64)) error {
	d := s.data
	s.expireAnswer()
	s.summed, s.costs = false, Resize(s.costs, chunk)
	trackCosts := s.method.Expect(Batch{Costs: s.estimateChanges(fill)})
	if !trackCosts {
		d.Overhaul()
		d.Count(int64(len(d.Links)), Sifting)
	}
	for first := 0; first < d.arcs.count; first += chunk {
		costs := s.costs[:min(d.arcs.count-first, chunk)]
		fill(first, costs)
		if !trackCosts && !d.arcs.built {
			s.topCost = storeCosts(d.Links[first:], costs, s.topCost)
			continue
		}
		for i, cost := range costs {
			if arc := d.arcs.index(first + i); arc != None {
				s.setCost(arc, cost, trackCosts)
			}
		}
	}
	return s.totals.check(d)
}

// estimateChanges returns about how many costs will differ, and at least as many as a sample can miss.
func (s *solver) estimateChanges(fill func(first int, costs []int64)) int {
	const samples = 32
	d := s.data
	stride, differing := len(d.Links)/samples+1, 0
	for arc := range Sample(len(d.Links), stride) {
		if number := s.number(arc); number != None {
			fill(number, s.costs[:1])
			differing += int(Flag(s.costs[0] != d.Links[arc].Cost))
		}
	}
	return max(differing, 1) * stride
}

// storeCosts returns the largest size among the costs and top.
func storeCosts(links []Link, costs []int64, top int64) int64 {
	links = links[:len(costs)]
	for i, cost := range costs {
		links[i].Cost = cost
		if uint64(cost+top) > uint64(2*top) {
			top = abs(cost)
		}
	}
	return top
}
