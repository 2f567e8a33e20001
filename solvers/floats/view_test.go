package floats_test

import (
	"errors"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/floats"
)

func TestAPricingLoopNeedsNoCopy(t *testing.T) {
	// Thirds are rounded in the draft, and quarters are not. A surplus adds a hub, which must stay hidden.
	for _, cost := range []float64{0.25, 1.0 / 3} {
		first := floats.Arc{From: 0, To: 1, Upper: math.Inf(1), Cost: cost}
		n := &floats.Network{Supply: []float64{2.5, -2, 0}, Arcs: []floats.Arc{first, {From: 2, To: 1, Upper: 1}}}
		solver, err := floats.New(n, floats.Options{AllowSurplus: true})
		if err != nil {
			t.Fatal(err)
		}
		_, solveErr := solver.Solve(t.Context())
		before, readErr := solver.LastPotential(1)
		node, nodeErr := solver.AddNode(0.5)
		added := floats.Arc{From: int32(node), To: 1, Upper: 7, Cost: 0.1}
		arc, arcErr := solver.AddArc(added)
		removalErr := solver.Apply(floats.RemoveNode(2))
		after, lastErr := solver.Clone().LastPotential(1)
		if err := errors.Join(solveErr, readErr, nodeErr, arcErr, removalErr, lastErr); err != nil || before != cost || after != cost {
			t.Errorf("the potential is %v and then %v, want %v: %v", before, after, cost, err)
		}
		if _, err := solver.LastPotential(node); !errors.Is(err, solvers.ErrUnsolved) {
			t.Errorf("a new node's potential: %v", err)
		}

		if got, want := solver.Counts(), (solvers.Counts{Nodes: 3, Arcs: 2, NextNode: 4, NextArc: 3}); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
		gotArc, arcErr := solver.Arc(arc)
		supply, supplyErr := solver.Supply(0)
		if err := errors.Join(arcErr, supplyErr); err != nil || gotArc != added || supply != 2.5 {
			t.Errorf("got %+v and %v: %v", gotArc, supply, err)
		}
		if _, err := solver.Arc(1); !errors.Is(err, solvers.ErrInvalid) {
			t.Errorf("a removed arc: %v", err)
		}
		want := &floats.Network{Supply: []float64{2.5, -2, 0, 0.5}, Arcs: []floats.Arc{first, {}, added}}
		if diff := cmp.Diff(want, solver.Network()); diff != "" {
			t.Errorf("the network (-want +got):\n%s", diff)
		}

		solver.Checkpoint()
		if _, err := solver.LastPotential(1); !errors.Is(err, solvers.ErrUnsolved) {
			t.Errorf("after a checkpoint: %v", err)
		}
	}
}
