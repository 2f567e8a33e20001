package workload

import (
	"context"
	"math/rand/v2"

	"github.com/netreopt/netreopt/solvers"
)

// A guide solves the subproblems of a search that is recorded. Of several optima it always gives the same one,
// whichever method it uses. So a series does not follow how any of the methods that it will rank breaks ties.
//
// That optimum is the cheapest of them by a second cost, which is drawn for each arc from so
// wide a range that a tie in it has no chance to speak of (Mulmuley, Vazirani and Vazirani, 1987).
type guide struct {
	method   solvers.Factory
	solver   solvers.Solver
	network  *solvers.Network
	second   []int64
	solution solvers.Solution
	parent   []int32 // by node, in a forest of the arcs that tie
}

func newGuide(method solvers.Factory, n *solvers.Network) (*guide, error) {
	solver, err := method(n)
	g := &guide{method: method, solver: solver, network: n.Clone(), parent: make([]int32, len(n.Supply))}
	const widest = 1 << 32 // so that the second objective fits
	random := rand.New(rand.NewPCG(0, 0))
	for range n.Arcs {
		g.second = append(g.second, 1+random.Int64N(widest))
	}
	return g, err
}

// solve makes some changes. If there is an optimum, the flows are good until the next call.
func (g *guide) solve(changes []solvers.Change) (result solvers.Result, flows []int64, err error) {
	if err := g.network.Apply(changes...); err != nil {
		return result, nil, err
	}
	if err := g.solver.Apply(changes...); err != nil {
		return result, nil, err
	}
	if result, err = g.solver.Solve(context.Background()); err != nil || result.Status != solvers.Optimal {
		return result, nil, err
	}
	if err := g.solver.Solution(&g.solution); err != nil {
		return result, nil, err
	}
	return result, g.solution.Flow, g.breakTies()
}

// breakTies solves again on the arcs with no reduced cost. Optima differ only round cycles of those.
func (g *guide) breakTies() error {
	var tied []int
	for i, a := range g.network.Arcs {
		if a.Lower < a.Upper && a.Cost+g.solution.Potential[a.From] == g.solution.Potential[a.To] {
			tied = append(tied, i)
		}
	}
	if !g.haveCycle(tied) {
		return nil
	}
	face := &solvers.Network{Supply: make([]int64, len(g.network.Supply))}
	for _, i := range tied {
		a := g.network.Arcs[i]
		a.Cost = g.second[i]
		face.Arcs = append(face.Arcs, a)
		face.Supply[a.From] += g.solution.Flow[i]
		face.Supply[a.To] -= g.solution.Flow[i]
	}
	solver, err := g.method(face)
	if err != nil {
		return err
	}
	if _, err := solver.Solve(context.Background()); err != nil {
		return err
	}
	var chosen solvers.Solution
	if err := solver.Solution(&chosen); err != nil {
		return err
	}
	for at, i := range tied {
		g.solution.Flow[i] = chosen.Flow[at]
	}
	return nil
}

func (g *guide) haveCycle(arcs []int) bool {
	for v := range g.parent {
		g.parent[v] = int32(v)
	}
	rootOf := func(v int32) int32 {
		for g.parent[v] != v {
			g.parent[v] = g.parent[g.parent[v]]
			v = g.parent[v]
		}
		return v
	}
	for _, i := range arcs {
		from, to := rootOf(g.network.Arcs[i].From), rootOf(g.network.Arcs[i].To)
		if from == to {
			return true
		}
		g.parent[from] = to
	}
	return false
}
