package kilter_test

import (
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/kilter"
)

// A unit goes from a hub to the end of a chain. The search from that end finds the path before the hub's star is worth reading.
func TestASearchWaitsAtAHub(t *testing.T) {
	const hub, chain, leaves = 0, 20, 10_000
	n := &solvers.Network{Supply: make([]int64, 1+chain+leaves)}
	for v := int32(1); v <= chain; v++ {
		n.Arcs = append(n.Arcs, solvers.Arc{From: v - 1, To: v, Upper: 5, Cost: 1})
	}
	for v := int32(chain + 1); v <= chain+leaves; v++ {
		n.Arcs = append(n.Arcs, solvers.Arc{From: hub, To: v, Upper: 5, Cost: 1})
	}
	solver, err := kilter.New(n)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := solver.Solve(t.Context()); err != nil {
		t.Fatal(err)
	}
	if err := solver.Apply(solvers.SetSupply(hub, 1), solvers.SetSupply(chain, -1)); err != nil {
		t.Fatal(err)
	}
	result, err := solver.Solve(t.Context())
	if err != nil || result.Objective != chain || result.Stats.Work >= leaves {
		t.Errorf("got %+v and %v, want an objective of %d for less work than %d", result, err, chain, leaves)
	}
}
