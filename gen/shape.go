package gen

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// A reshaper removes arcs and adds others, so that the network keeps about its
// size. The feasible flow uses only the base arcs, each of which may go and come
// back under a new number.
type reshaper struct {
	*series
	base        []solvers.Arc
	number      []int // by base arc: its present one
	gone        []int // base arcs
	spurs       []int // added nodes
	nodes, arcs int   // the next numbers
}

func (s *series) reshaper() *reshaper {
	r := &reshaper{series: s, base: slices.Clone(s.Arcs), nodes: len(s.Supply), arcs: len(s.Arcs)}
	for arc := range r.base {
		r.number = append(r.number, arc)
	}
	return r
}

// drawStep makes a number of additions and removals. One in ten is of a node.
func (r *reshaper) drawStep(want int) (step []solvers.Change, made int) {
	for misses := 0; made < want && misses < passes*want && len(r.base) > 0; misses++ {
		before, arc := len(step), r.below(len(r.base))
		switch {
		case !r.chance(10):
			step = r.swapArc(step, arc, len(r.gone) > want/2+r.below(want))
		case len(r.spurs) > r.below(8):
			step, r.spurs = append(step, solvers.RemoveNode(r.spurs[0])), r.spurs[1:]
		default:
			step = r.addDetour(step, r.base[arc])
		}
		if len(step) > before {
			made, misses = made+1, 0
		}
	}
	return step, made
}

// swapArc removes a base arc if the network stays feasible, or else brings back the one that has been gone longest.
func (r *reshaper) swapArc(step []solvers.Change, arc int, bringBack bool) []solvers.Change {
	if !bringBack && !slices.Contains(r.gone, arc) && r.try(solvers.SetLower(arc, 0), solvers.SetUpper(arc, 0)) {
		r.gone = append(r.gone, arc)
		return append(step, solvers.RemoveArc(r.number[arc]))
	}
	if len(r.gone) == 0 {
		return step
	}
	arc = r.gone[0]
	a := r.base[arc]
	if !r.try(solvers.SetUpper(arc, max(a.Upper, 0)), solvers.SetLower(arc, a.Lower), solvers.SetUpper(arc, a.Upper)) {
		return step
	}
	r.gone, r.number[arc] = r.gone[1:], r.arcs
	return r.add(step, a)
}

// addDetour adds a node, and a way through it that rivals an arc.
func (r *reshaper) addDetour(step []solvers.Change, a solvers.Arc) []solvers.Change {
	via, upper := int32(r.nodes), max(a.Upper, 0)
	r.spurs, r.nodes = append(r.spurs, r.nodes), r.nodes+1
	step = r.add(append(step, solvers.NewNode()), solvers.Arc{From: a.From, To: via, Upper: upper, Cost: a.Cost})
	return r.add(step, solvers.Arc{From: via, To: a.To, Upper: upper})
}

// add moves an arc's cost by the series' percentage, and adds it.
func (r *reshaper) add(step []solvers.Change, a solvers.Arc) []solvers.Change {
	if cost := a.Cost + r.move(max(a.Cost, -a.Cost)); a.Cost != 0 && allowed(a.Cost, cost, r.maxCost/2) {
		a.Cost = cost
	}
	number := r.arcs
	r.arcs++
	// Stored results hold a checksum of exactly these changes.
	step = append(step, solvers.NewArc(int(a.From), int(a.To)), solvers.SetCost(number, a.Cost), solvers.SetUpper(number, a.Upper))
	if a.Lower != 0 {
		step = append(step, solvers.SetLower(number, a.Lower))
	}
	return step
}
