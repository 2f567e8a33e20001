package workload

import (
	"math"
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// A multicommodity problem has one flow for each origin, and their sum must keep to the arcs' upper bounds.
type multicommodity struct {
	arcs     []solvers.Arc
	supplies [][]int64
}

// price relaxes the shared bounds, raises their prices by a deflected subgradient
// method, and returns the best bound, which is exact. It hands each round's changes to each.
func (m multicommodity) price(method solvers.Factory, rounds int, each func([]solvers.Change)) (best int64, err error) {
	var origins []*guide
	for _, supply := range m.supplies {
		origin, err := newGuide(method, m.alone(supply))
		if err != nil {
			return 0, err
		}
		origins = append(origins, origin)
	}
	prices, centre, direction := make([]int64, len(m.arcs)), make([]int64, len(m.arcs)), make([]float64, len(m.arcs))
	var changes []solvers.Change
	pace := 0.05
	for round := range rounds {
		bound, overload := int64(0), make([]int64, len(m.arcs))
		for i, a := range m.arcs {
			bound, overload[i] = bound-prices[i]*a.Upper, -a.Upper
		}
		for _, origin := range origins {
			result, flows, err := origin.solve(changes)
			if err != nil {
				return 0, err
			}
			bound += result.Objective
			for i, flow := range flows {
				overload[i] += flow
			}
		}
		if bound > best {
			best, pace, centre = bound, pace*1.2, slices.Clone(prices)
		} else {
			pace *= 0.93
		}
		// The conversions keep a product from fusing with a sum, which only some processors do.
		weight, length := max(0.1, 1/float64(round+1)), 1.0
		for i := range direction {
			if direction[i] += float64(weight * (float64(overload[i]) - direction[i])); direction[i] > 0 || centre[i] > 0 {
				length += float64(direction[i] * direction[i])
			}
		}
		changes = nil
		for i, a := range m.arcs {
			move := math.Round(min(pace, 2) * 0.05 * float64(best) / length * direction[i])
			if next := max(centre[i]+int64(min(max(move, -1e9), 1e9)), 0); next != prices[i] {
				prices[i], changes = next, append(changes, solvers.SetCost(i, a.Cost+next))
			}
		}
		each(changes)
	}
	return best, nil
}

func (m multicommodity) alone(supply []int64) *solvers.Network {
	n := &solvers.Network{Supply: supply, Arcs: slices.Clone(m.arcs)}
	for i := range n.Arcs {
		n.Arcs[i].Upper = solvers.NoBound
	}
	return n
}

// lagrange prices a congested grid, and keeps the subproblems of the first origin.
func lagrange(b *builder) {
	const origins, destinations = 12, 20
	side := root(b.arcs / 4)
	b.grid(side, func(v, w int) { b.twoWay(v, w, b.between(60, 120), 10_000*b.between(10, 100)) })
	m := multicommodity{arcs: b.Network.Arcs}
	for range origins {
		supply, origin := make([]int64, side*side), b.IntN(side*side)
		for range destinations {
			amount := b.between(1, 11)
			supply[origin] += amount
			supply[b.IntN(side*side)] -= amount
		}
		m.supplies = append(m.supplies, supply)
	}
	b.Network = m.alone(m.supplies[0])
	_, b.err = m.price(b.method, b.steps, func(step []solvers.Change) { b.Steps = append(b.Steps, step) })
}
