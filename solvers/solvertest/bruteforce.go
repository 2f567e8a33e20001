package solvertest

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// bruteForce solves a tiny network by trying every vertex of its polytope:
// each arc at its lower bound, at its upper bound, or set by conservation.
func bruteForce(n *solvers.Network) verdict {
	best := verdict{Status: solvers.Infeasible}
	var try func(arc int, excess []int64, loose []solvers.Arc, cost int64)
	try = func(arc int, excess []int64, loose []solvers.Arc, cost int64) {
		if arc == len(n.Arcs) {
			rest, feasible := settle(slices.Clone(excess), slices.Clone(loose))
			if feasible && (best.Status == solvers.Infeasible || cost+rest < best.Objective) {
				best = verdict{solvers.Optimal, cost + rest}
			}
			return
		}
		a := n.Arcs[arc]
		try(arc+1, excess, append(loose, a), cost)
		for _, flow := range []int64{a.Lower, a.Upper} {
			if flow != solvers.NoBound {
				after := slices.Clone(excess)
				after[a.From] -= flow
				after[a.To] += flow
				try(arc+1, after, loose, cost+flow*a.Cost)
			}
		}
	}
	try(0, n.Supply, nil, 0)
	if best.Status == solvers.Optimal && hasEndlessGain(n) {
		return verdict{Status: solvers.Unbounded}
	}
	return best
}

// settle gives flows to a forest of arcs, leaves first, and returns their cost.
func settle(excess []int64, forest []solvers.Arc) (cost int64, feasible bool) {
	degree := make([]int, len(excess))
	for _, a := range forest {
		degree[a.From]++
		degree[a.To]++
	}
	for len(forest) > 0 {
		i := slices.IndexFunc(forest, func(a solvers.Arc) bool { return degree[a.From] == 1 || degree[a.To] == 1 })
		if i < 0 {
			return 0, false
		}
		a := forest[i]
		flow := excess[a.From]
		if degree[a.From] != 1 {
			flow = -excess[a.To]
		}
		if flow < a.Lower || flow > a.Upper {
			return 0, false
		}
		excess[a.From], excess[a.To] = excess[a.From]-flow, excess[a.To]+flow
		degree[a.From], degree[a.To] = degree[a.From]-1, degree[a.To]-1
		cost, forest = cost+flow*a.Cost, slices.Delete(forest, i, i+1)
	}
	return cost, allZero(excess)
}

// hasEndlessGain tries every set of arcs for a circulation of negative cost with no upper bound.
func hasEndlessGain(n *solvers.Network) bool {
	for set := range 1 << len(n.Arcs) {
		balance, cost := make([]int64, len(n.Supply)), int64(0)
		for i, a := range n.Arcs {
			if set>>i&1 == 1 && a.Upper == solvers.NoBound {
				balance[a.From]--
				balance[a.To]++
				cost += a.Cost
			}
		}
		if cost < 0 && allZero(balance) {
			return true
		}
	}
	return false
}

func allZero(values []int64) bool {
	return !slices.ContainsFunc(values, func(x int64) bool { return x != 0 })
}
