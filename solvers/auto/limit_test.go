package auto_test

import (
	"testing"

	"github.com/netreopt/netreopt/internal/sample"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// stepThrough solves in calls of so many pivots, and returns the objective and the largest effort of a call.
func stepThrough(t *testing.T, factory solvers.Factory, n *solvers.Network, pivots int64) (objective, mostEffort int64) {
	solver, err := solvers.Extend(factory(n))
	if err != nil {
		t.Fatal(err)
	}
	for {
		before := model.EffortOf(solver)
		outcome, err := solver.SolveWithin(t.Context(), solvers.Limits{Pivots: pivots})
		if err != nil || pivots > 0 && outcome.Stats.Pivots > pivots {
			t.Fatalf("a limit of %d pivots gives %+v, %v", pivots, outcome, err)
		}
		mostEffort = max(mostEffort, model.EffortOf(solver)-before)
		if outcome.Status != solvers.Unsolved {
			return outcome.Objective, mostEffort
		}
	}
}

func TestALimitBoundsTheWorkOfEachCall(t *testing.T) {
	long := sample.Traits{
		Seed: 1, Topology: sample.Long, Hubs: sample.NoHubs, Nodes: 15_000,
		Costs: sample.Wide, Tightness: sample.Snug, Terminals: sample.AllTerminals,
		Change: sample.OfCosts, Extent: sample.Handful, Percent: 5,
	}
	market := long
	market.Topology, market.Hubs, market.Nodes, market.Tightness = sample.Grid, sample.Market, 3000, sample.Loose
	for _, c := range []struct {
		name    string
		factory solvers.Factory
		traits  sample.Traits
	}{
		{"cost scaling", auto.New, long},
		{"a temporary bound of the dual method", dual.New, market},
	} {
		t.Run(c.name, func(t *testing.T) {
			n := c.traits.Generate().Network
			want, whole := stepThrough(t, c.factory, n, 0)
			got, most := stepThrough(t, c.factory, n, 50)
			if got != want || most > whole/10 {
				t.Errorf("got %d in calls of up to %d; want %d, and under a tenth of %d", got, most, want, whole)
			}
		})
	}
}
