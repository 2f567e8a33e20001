package scenario

import (
	"context"
	"errors"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
)

// Features is a set of things that not every solver claims to handle.
type Features uint32

const (
	LowerBounds Features = 1 << iota
	NegativeBounds
	ZeroCapacity
	NegativeCosts
	NoUpperBound
	SelfLoops
	ParallelArcs
	Disconnected
	Infeasible
	Unbalanced
	Unbounded
	LargeNumbers

	// In the order of the kinds of change.
	CostChanges
	UpperChanges
	LowerChanges
	SupplyChanges
	ShapeChanges

	Everything = ShapeChanges<<1 - 1
	Changes    = Everything &^ (CostChanges - 1)
)

// large is the size from which a product of two numbers, summed, passes 32 bits.
const large = 1 << 14

// Prove solves the network and each step, and checks every proof.
func (s Scenario) Prove() ([]solvers.Solution, error) {
	n, solutions := s.Network.Clone(), make([]solvers.Solution, len(s.Steps)+1)
	solver, err := auto.New(n)
	for i := 0; i < len(solutions) && err == nil; i++ {
		if i > 0 {
			err = errors.Join(n.Apply(s.Steps[i-1]...), solver.Apply(s.Steps[i-1]...))
		}
		_, failed := solver.Solve(context.Background())
		err = errors.Join(err, failed, solver.Solution(&solutions[i]), solvers.Verify(n, &solutions[i]))
	}
	return solutions, err
}

// Features returns those of any subproblem, given the solutions.
func (s Scenario) Features(solutions []solvers.Solution) (has Features) {
	n, removed := s.Network.Clone(), new(Removed)
	for i, solution := range solutions {
		if i > 0 {
			removed.Follow(n, s.Steps[i-1])
			for _, c := range s.Steps[i-1] {
				has |= min(CostChanges<<(c.Kind-solvers.Cost), ShapeChanges)
			}
		}
		has |= featuresOf(n, removed) | map[solvers.Status]Features{solvers.Infeasible: Infeasible, solvers.Unbounded: Unbounded}[solution.Status]
	}
	return has
}

func featuresOf(n *solvers.Network, removed *Removed) (has Features) {
	note := func(f Features, holds bool) {
		if holds {
			has |= f
		}
	}
	var sum int64
	leader, parts := make([]int32, len(n.Supply)), len(n.Supply)-len(removed.Nodes)
	for v, supply := range n.Supply {
		leader[v], sum = int32(v), sum+supply
		note(LargeNumbers, max(supply, -supply) >= large)
	}
	find := func(v int32) int32 {
		for ; leader[v] != v; v = leader[v] {
			leader[v] = leader[leader[v]]
		}
		return v
	}
	joined := map[[2]int32]bool{}
	for i, a := range n.Arcs {
		if removed.Arcs[i] {
			continue
		}
		note(LowerBounds, a.Lower != 0)
		note(NegativeBounds, a.Lower < 0)
		note(ZeroCapacity, a.Lower == a.Upper)
		note(NegativeCosts, a.Cost < 0)
		note(NoUpperBound, a.Upper == solvers.NoBound)
		note(SelfLoops, a.From == a.To)
		note(ParallelArcs, joined[[2]int32{a.From, a.To}])
		note(LargeNumbers, max(a.Cost, -a.Cost, a.Lower, -a.Lower, a.Upper%solvers.NoBound) >= large)
		if joined[[2]int32{a.From, a.To}] = true; find(a.From) != find(a.To) {
			leader[find(a.From)], parts = find(a.To), parts-1
		}
	}
	note(Disconnected, parts > 1 || len(joined) == 0)
	note(Unbalanced, sum != 0)
	return has
}

// Magnified multiplies the costs and the amounts.
func (s Scenario) Magnified(cost, amount int64) Scenario {
	s = s.edited(func(c solvers.Change) solvers.Change { return c })
	grow := func(x *int64, kind solvers.Kind) {
		if kind == solvers.Cost {
			*x *= cost
		} else if kind <= solvers.Supply && *x != solvers.NoBound {
			*x *= amount
		}
	}
	for v := range s.Network.Supply {
		grow(&s.Network.Supply[v], solvers.Supply)
	}
	for i := range s.Network.Arcs {
		a := &s.Network.Arcs[i]
		grow(&a.Cost, solvers.Cost)
		grow(&a.Lower, solvers.Lower)
		grow(&a.Upper, solvers.Upper)
	}
	for _, step := range s.Steps {
		for j := range step {
			grow(&step[j].Value, step[j].Kind)
		}
	}
	return s
}
