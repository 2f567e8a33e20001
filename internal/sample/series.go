package sample

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// A series has about this many changes, so that small ones add up to a time that can be measured.
const (
	seriesChanges = 20_000
	minSteps      = 8
	maxSteps      = 60
)

func (p *problem) drawSeries() (steps [][]solvers.Change) {
	s := &series{problem: p, supply: slices.Clone(p.network.Supply), present: slices.Clone(p.deliveries)}
	handful := p.magnitude(2, 20)
	count := func(all int) int {
		switch p.Extent {
		case Hundredth:
			return all/100 + 1
		case Tenth:
			return all/10 + 1
		case Everything:
			return all
		}
		return min(handful, all)
	}
	arcs := len(p.network.Arcs)
	for range min(max(seriesChanges/count(arcs), minSteps), maxSteps) {
		s.step = nil
		if p.Change == OfCosts || p.Change == Mixed {
			p.choose(count(arcs), arcs, s.changeCost)
		}
		if p.Change == OfBounds || p.Change == Mixed {
			p.choose(count(arcs), arcs, s.changeBound)
		}
		if p.Change == OfSupplies || p.Change == Mixed {
			p.choose(count(len(p.deliveries)), len(p.deliveries), s.changeDelivery)
		}
		steps = append(steps, s.step)
	}
	return steps
}

// choose calls change on count numbers below all: on each if that is all, or else on random ones.
func (p *problem) choose(count, all int, change func(int)) {
	for i := range count {
		if count < all {
			i = p.IntN(all)
		}
		change(i)
	}
}

// A series is the state of the subproblems as they are drawn.
type series struct {
	*problem
	supply  []int64
	present []delivery
	step    []solvers.Change
}

// near returns a number of x's sign, or zero, that is within Percent of x or else next to it.
func (s *series) near(x int64) int64 {
	size := max(x, -x)
	reach := max(size*s.Percent/100, 1)
	size = max(size+s.between(-reach, reach), 0)
	if x < 0 {
		return -size
	}
	return size
}

func (s *series) changeCost(arc int) {
	s.step = append(s.step, solvers.SetCost(arc, s.near(s.network.Arcs[arc].Cost)))
}

// changeBound closes an arc of the shape that has no bound, Percent times in two hundred, or opens it again.
func (s *series) changeBound(arc int) {
	upper := s.network.Arcs[arc].Upper
	if upper != solvers.NoBound {
		upper = s.near(upper)
	} else if arc < len(s.shape.arcs) && s.Int64N(200) < s.Percent {
		upper = 0
	}
	s.step = append(s.step, solvers.SetUpper(arc, upper))
}

// changeDelivery changes an amount and, Percent times in a hundred, the two ends.
func (s *series) changeDelivery(i int) {
	old, next := s.present[i], s.deliveries[i]
	next.amount = s.near(next.amount)
	if s.Int64N(100) < s.Percent {
		next.source = s.IntN(s.shape.lastSource)
		next.sink = s.shape.firstSink + s.IntN(s.shape.nodes-s.shape.firstSink)
	}
	s.present[i] = next
	if next.source == old.source && next.sink == old.sink {
		s.deliver(next, next.amount-old.amount)
		return
	}
	s.deliver(old, -old.amount)
	s.deliver(next, next.amount)
}

func (s *series) deliver(d delivery, amount int64) {
	s.supply[d.source] += amount
	s.supply[d.sink] -= amount
	s.step = append(s.step, solvers.SetSupply(d.source, s.supply[d.source]), solvers.SetSupply(d.sink, s.supply[d.sink]))
}
