package sample

import (
	"reflect"
	"slices"
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/primal"
)

func TestEverySubproblemHasAnOptimum(t *testing.T) {
	for seed := range uint64(400) {
		traits := Draw(seed, 150)
		w := traits.Generate()
		if !reflect.DeepEqual(w, traits.Generate()) {
			t.Fatalf("%v: the same seed gave another problem", traits)
		}
		if !slices.ContainsFunc(w.Network.Supply, func(supply int64) bool { return supply != 0 }) {
			t.Errorf("%v: no node has a supply", traits)
		}
		solver, err := primal.New(w.Network)
		if err != nil {
			t.Fatalf("%v: %v", traits, err)
		}
		for i, step := range slices.Concat([][]solvers.Change{nil}, w.Steps) {
			if err := solver.Apply(step...); err != nil {
				t.Fatalf("%v, subproblem %d: %v", traits, i, err)
			}
			if result, err := solver.Solve(t.Context()); result.Status != solvers.Optimal {
				t.Fatalf("%v: subproblem %d is %v: %v", traits, i, result.Status, err)
			}
		}
	}
}

func TestDrawCrossesTopologiesHubsAndSizes(t *testing.T) {
	type cell struct {
		topology Topology
		hubs     Hubs
		digits   int
	}
	cells := map[cell]bool{}
	for seed := range uint64(3000) {
		traits := Draw(seed, MaxNodes-1)
		if traits.Nodes < MinNodes || traits.Nodes >= MaxNodes {
			t.Fatalf("%v is out of the range of sizes", traits)
		}
		digits := 0
		for n := traits.Nodes; n > 0; n /= 10 {
			digits++
		}
		cells[cell{traits.Topology, traits.Hubs, digits}] = true
	}
	const hubs, sizes = 3, 4
	if want := len(Topologies) * hubs * sizes; len(cells) != want {
		t.Errorf("%d of the %d cells were drawn", len(cells), want)
	}
}
