package solvers_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/kilter"
	"github.com/netreopt/netreopt/solvers/primal"
)

var methods = map[string]solvers.Factory{"primal": primal.New, "dual": dual.New, "kilter": kilter.New, "auto": auto.New}

func forEachMethod(t *testing.T, n *solvers.Network, test func(*testing.T, solvers.Solver)) {
	for name, factory := range methods {
		t.Run(name, func(t *testing.T) {
			solver, err := factory(n)
			if err != nil {
				t.Fatal(err)
			}
			test(t, solver)
		})
	}
}

func TestOutOfRangeIsAnErrorAndNothingWraps(t *testing.T) {
	n := &solvers.Network{Supply: []int64{4, -4}, Arcs: []solvers.Arc{{From: 0, To: 1, Upper: solvers.NoBound, Cost: 3}}}
	forEachMethod(t, n, func(t *testing.T, solver solvers.Solver) {
		for _, changes := range [][]solvers.Change{
			{solvers.SetCost(0, 9), solvers.SetCost(0, math.MinInt64)},
			{solvers.SetCost(0, solvers.MaxPathCost+1)},
			{solvers.SetSupply(0, solvers.MaxForcedFlow), solvers.SetSupply(1, -solvers.MaxForcedFlow)},
			{solvers.SetLower(0, math.MinInt64)},
		} {
			if err := solver.Apply(changes...); !errors.Is(err, solvers.ErrRange) {
				t.Errorf("%v: got %v, want ErrRange", changes, err)
			}
		}
		if result, err := solver.Solve(t.Context()); err != nil || result.Objective != 12 {
			t.Errorf("after refused changes: %+v, %v; want 12", result, err)
		}

		if err := solver.Apply(solvers.SetCost(0, 1<<40), solvers.SetSupply(0, 1<<40), solvers.SetSupply(1, -1<<40)); err != nil {
			t.Fatal(err)
		}
		var solution solvers.Solution
		if _, err := solver.Solve(t.Context()); !errors.Is(err, solvers.ErrRange) {
			t.Errorf("an objective of 2^80: got %v, want ErrRange", err)
		}
		if err := solver.Solution(&solution); !errors.Is(err, solvers.ErrUnsolved) || len(solution.Flow) > 0 {
			t.Errorf("after a failed solve: flows %v, %v", solution.Flow, err)
		}

		if err := solver.Apply(solvers.SetCost(0, 1<<22)); err != nil {
			t.Fatal(err)
		}
		if result, err := solver.Solve(t.Context()); err != nil || result.Objective != 1<<62 {
			t.Errorf("back in range: %+v, %v; want 2^62", result, err)
		}
	})
}

// Costs near the limit would take a drifting potential past 64 bits in a few hundred steps.
func TestPotentialsDoNotDrift(t *testing.T) {
	const nodes, topCost = 6, solvers.MaxPathCost / 8
	steps := 1_000_000
	if testing.Short() {
		steps = 20_000
	}
	n := &solvers.Network{Supply: []int64{1, 0, 0, -1, 0, 0}}
	for v := range int32(nodes) {
		n.Arcs = append(n.Arcs, solvers.Arc{From: v, To: (v + 1) % nodes, Upper: 2}, solvers.Arc{From: (v + 2) % nodes, To: v, Upper: 1})
	}
	forEachMethod(t, n, func(t *testing.T, solver solvers.Solver) {
		t.Parallel()
		n, random := n.Clone(), rand.New(rand.NewPCG(4, 4))
		var solution solvers.Solution
		for step := range steps {
			turn := int64(step%2*2 - 1)
			changes := []solvers.Change{solvers.SetCost(random.IntN(len(n.Arcs)), random.Int64N(topCost)), solvers.SetSupply(0, turn), solvers.SetSupply(3, -turn)}
			if err := errors.Join(n.Apply(changes...), solver.Apply(changes...)); err != nil {
				t.Fatal(err)
			}
			if _, err := solver.Solve(t.Context()); err != nil {
				t.Fatal(err)
			}
			if step%997 != 0 {
				continue
			}
			if err := errors.Join(solver.Solution(&solution), solvers.Verify(n, &solution)); err != nil {
				t.Fatalf("step %d: %v", step, err)
			}
			if size := max(slices.Max(solution.Potential), -slices.Min(solution.Potential)); size > 4*solvers.MaxPathCost {
				t.Fatalf("step %d: a potential of size %d", step, size)
			}
		}
	})
}

// Each upper bound is in range beside the arcs that there were when it was set, but not beside those added since.
func TestAddedArcsStayInRange(t *testing.T) {
	n := &solvers.Network{Supply: []int64{0, 0}, Arcs: []solvers.Arc{{From: 0, To: 1, Upper: 5, Cost: -1}}}
	forEachMethod(t, n, func(t *testing.T, s solvers.Solver) {
		solver := s.(solvers.Extended)
		for range 100 {
			if _, err := solver.AddArc(solvers.Arc{From: 1, To: 0, Upper: 1 << 57, Cost: -1}); err != nil {
				t.Fatal(err)
			}
			if got := solve(t, solver).Objective; got != -10 {
				t.Fatalf("got %d, want -10", got)
			}
		}
		if _, err := solver.AddNode(solvers.MaxForcedFlow + 1); !errors.Is(err, solvers.ErrRange) {
			t.Errorf("a supply past the limit: %v", err)
		}
		if node, err := solver.AddNode(0); node != 2 || err != nil {
			t.Errorf("the next node is %d, %v; want 2", node, err)
		}
	})
}
