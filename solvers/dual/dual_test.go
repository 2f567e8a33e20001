package dual_test

import (
	"context"
	"testing"

	"github.com/netreopt/netreopt/internal/sample"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/dual"
)

// With no cost to guide them, dual pivots wander unless the ties are broken.
func TestTiedCostsTakeFewPivots(t *testing.T) {
	const nodes, mostPivots = 5000, 20 * 5000
	for seed := range uint64(6) {
		traits := sample.Traits{
			Seed: seed, Topology: sample.Sparse, Hubs: sample.NoHubs, Nodes: nodes, Costs: sample.Tied, Gains: true,
			Tightness: sample.Snug, Terminals: sample.AllTerminals, Extent: sample.Handful,
		}
		n := traits.Generate().Network
		if seed%2 == 1 {
			// Costs that take up the whole range tie just as well.
			for arc := range n.Arcs {
				n.Arcs[arc].Cost *= 1 << 38
			}
		}
		solver, err := dual.New(n)
		if err != nil {
			t.Fatal(err)
		}
		var solution solvers.Solution
		// The context is asked once in 32 pivots.
		if _, err := solver.Solve(&countdown{t.Context(), mostPivots / 32}); err != nil || solver.Solution(&solution) != nil {
			t.Fatalf("%v: no answer in %d pivots: %v", traits, mostPivots, err)
		}
		if err := solvers.Verify(n, &solution); err != nil {
			t.Errorf("%v: %v", traits, err)
		}
		if !endsInSteps(t, n, 100, mostPivots) {
			t.Errorf("%v: no answer in %d pivots, taken 100 at a time", traits, mostPivots)
		}
	}
}

func endsInSteps(t *testing.T, n *solvers.Network, step, mostPivots int64) bool {
	solver, err := solvers.Extend(dual.New(n))
	if err != nil {
		t.Fatal(err)
	}
	for range mostPivots / step {
		outcome, err := solver.SolveWithin(t.Context(), solvers.Limits{Pivots: step})
		if err != nil || outcome.Status != solvers.Unsolved {
			return err == nil
		}
	}
	return false
}

// A countdown is a context that ends after it has been asked a number of times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}
