package solvertest

import (
	"math/rand/v2"

	"github.com/netreopt/netreopt/internal/scenario"
	"github.com/netreopt/netreopt/solvers"
)

// rewrite passes every parameter of a scenario through f, as a change.
func rewrite(sc scenario.Scenario, node func(int32) int32, f func(solvers.Change) solvers.Change) scenario.Scenario {
	n := sc.Network.Clone()
	var all []solvers.Change
	for v, supply := range sc.Network.Supply {
		all = append(all, f(solvers.SetSupply(v, supply)))
	}
	for i, a := range sc.Network.Arcs {
		cost := f(solvers.SetCost(i, a.Cost))
		n.Arcs[cost.Index].From, n.Arcs[cost.Index].To = node(a.From), node(a.To)
		all = append(all, cost, f(solvers.SetLower(i, a.Lower)), f(solvers.SetUpper(i, a.Upper)))
	}
	_ = n.Apply(all...) // each rewriting keeps bounds in order
	out := scenario.Scenario{Network: n, Steps: make([][]solvers.Change, len(sc.Steps))}
	for i, step := range sc.Steps {
		for _, c := range step {
			out.Steps[i] = append(out.Steps[i], f(c))
		}
	}
	return out
}

func sameNode(v int32) int32 { return v }

// relates checks that the optima of a rewritten scenario follow from the original's.
func relates(factory solvers.Factory, sc, rewritten scenario.Scenario, objective func(step int, original int64) int64) error {
	want, err := replay(factory, sc)
	if err != nil {
		return err
	}
	for i, v := range want {
		if v.Status == solvers.Optimal {
			want[i].Objective = objective(i, v.Objective)
		}
	}
	return matches(factory, rewritten, "what the original implies", want)
}

func survivesRenumbering(factory solvers.Factory, sc scenario.Scenario) error {
	random := rand.New(rand.NewPCG(uint64(len(sc.Network.Arcs)), 0))
	nodes, arcs := random.Perm(len(sc.Network.Supply)), random.Perm(len(sc.Network.Arcs))
	renumbered := rewrite(sc, func(v int32) int32 { return int32(nodes[v]) }, func(c solvers.Change) solvers.Change {
		if c.Kind == solvers.Supply {
			return solvers.SetSupply(nodes[c.Index], c.Value)
		}
		c.Index = arcs[c.Index]
		return c
	})
	return relates(factory, sc, renumbered, func(_ int, objective int64) int64 { return objective })
}

// survivesScaling takes costs, and then amounts, well past 32 bits.
func survivesScaling(factory solvers.Factory, sc scenario.Scenario) error {
	const factor = 1<<34 + 7
	for _, costs := range []bool{true, false} {
		scaled := rewrite(sc, sameNode, func(c solvers.Change) solvers.Change {
			if (c.Kind == solvers.Cost) == costs && c.Value != solvers.NoBound {
				c.Value *= factor
			}
			return c
		})
		if err := relates(factory, sc, scaled, func(_ int, objective int64) int64 { return objective * factor }); err != nil {
			return err
		}
	}
	return nil
}

// survivesPotentialShift adds a toll for leaving each node and a refund for
// entering it, which changes every flow's cost by the same amount.
func survivesPotentialShift(factory solvers.Factory, sc scenario.Scenario) error {
	toll := func(v int32) int64 { return int64(v*v*37%101) - 50 }
	shifted := rewrite(sc, sameNode, func(c solvers.Change) solvers.Change {
		if c.Kind == solvers.Cost {
			a := sc.Network.Arcs[c.Index]
			c.Value += toll(a.From) - toll(a.To)
		}
		return c
	})
	networks := states(sc)
	return relates(factory, sc, shifted, func(step int, objective int64) int64 {
		for v, supply := range networks[step].Supply {
			objective += toll(int32(v)) * supply
		}
		return objective
	})
}

// undoesChanges takes each step, takes it back, and takes it again.
func undoesChanges(factory solvers.Factory, sc scenario.Scenario) error {
	s := start(factory, sc.Network)
	before := s.solve()
	for _, step := range sc.Steps {
		var undo []solvers.Change
		for _, c := range step {
			c.Value = current(s.network, c)
			undo = append(undo, c)
		}
		s.apply(step)
		after := s.solve()
		s.apply(undo)
		s.fail(same("before the step", before, "after undoing it", s.solve()))
		s.apply(step)
		s.fail(same("the step", after, "its repeat", s.solve()))
		before = after
	}
	return s.err
}

func current(n *solvers.Network, c solvers.Change) int64 {
	switch c.Kind {
	case solvers.Supply:
		return n.Supply[c.Index]
	case solvers.Cost:
		return n.Arcs[c.Index].Cost
	case solvers.Lower:
		return n.Arcs[c.Index].Lower
	}
	return n.Arcs[c.Index].Upper
}
