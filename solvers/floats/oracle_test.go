package floats_test

import (
	"math"
	"math/big"
	"strconv"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/floats"
)

// The oracle cancels negative cycles in rational arithmetic, and shares no code with the solvers.

func rational(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return r
}

type edge struct {
	from, to   int
	room, cost *big.Rat
}

// A residual graph keeps each edge beside its reverse.
type residual struct {
	nodes int
	edges []edge
}

// Stand-ins that are far beyond the tests' data.
var endless, penalty = rational(1e60), rational(1e45)

func (g *residual) add(from, to int, room, cost *big.Rat) {
	g.edges = append(g.edges, edge{from, to, new(big.Rat).Set(room), cost}, edge{to, from, new(big.Rat), new(big.Rat).Neg(cost)})
}

func (g *residual) cancelCycle() bool {
	distance, via := make([]big.Rat, g.nodes), make([]int, g.nodes)
	last := -1
	for range g.nodes + 1 {
		last = -1
		for i, e := range g.edges {
			if through := new(big.Rat).Add(&distance[e.from], e.cost); e.room.Sign() > 0 && through.Cmp(&distance[e.to]) < 0 {
				distance[e.to], via[e.to], last = *through, i, e.to
			}
		}
		if last < 0 {
			return false
		}
	}
	for range g.nodes {
		last = g.edges[via[last]].from
	}
	var cycle []int
	amount := new(big.Rat).Set(g.edges[via[last]].room)
	for v := last; len(cycle) == 0 || v != last; v = g.edges[via[v]].from {
		if cycle = append(cycle, via[v]); g.edges[via[v]].room.Cmp(amount) < 0 {
			amount.Set(g.edges[via[v]].room)
		}
	}
	for _, i := range cycle {
		g.edges[i].room.Sub(g.edges[i].room, amount)
		g.edges[i^1].room.Add(g.edges[i^1].room, amount)
	}
	return true
}

// oracle returns the least cost of the most flow, and how much of the supply and of the demand that leaves.
// Lower bounds are zero, negative or infinite.
func oracle(n *floats.Network) (status solvers.Status, objective, unused, unmet float64) {
	source, sink := len(n.Supply), len(n.Supply)+1
	g := &residual{nodes: sink + 1}
	for _, a := range n.Arcs {
		for way, bound := range []float64{a.Upper, -a.Lower} {
			room, ends := endless, []int32{a.From, a.To}
			if bound < 1e20 {
				room = rational(bound)
			}
			if a.Cost < 1e20 {
				g.add(int(ends[way]), int(ends[1-way]), room, rational(a.Cost*float64(1-2*way)))
			}
		}
	}
	own := len(g.edges)
	for v, supply := range n.Supply {
		if supply > 0 {
			g.add(source, v, rational(supply), new(big.Rat))
		} else {
			g.add(v, sink, rational(-supply), new(big.Rat))
		}
	}
	g.add(sink, source, endless, new(big.Rat).Neg(penalty))
	for round := 0; g.cancelCycle(); round++ {
		if round > 200 { // this method can crawl
			return solvers.Unsolved, 0, 0, 0
		}
	}
	total := new(big.Rat)
	for i := 0; i < len(g.edges)-2; i += 2 {
		left, _ := g.edges[i].room.Float64()
		if i < own {
			total.Add(total, new(big.Rat).Mul(g.edges[i].cost, g.edges[i+1].room))
		} else if g.edges[i].from == source {
			unused += left
		} else {
			unmet += left
		}
	}
	if objective, _ = total.Float64(); math.Abs(objective) > 1e38 {
		return solvers.Unbounded, 0, unused, unmet
	}
	return solvers.Optimal, objective, unused, unmet
}
