package solvers_test

import (
	"testing"

	"github.com/netreopt/netreopt/solvers"
)

func TestVerifyRejectsEachFalseProof(t *testing.T) {
	// A route of capacity 3, and apart from it a cycle with no bounds.
	network := func(supply, cycleCost int64) *solvers.Network {
		return &solvers.Network{Supply: []int64{supply, -supply, 0, 0}, Arcs: []solvers.Arc{
			{From: 0, To: 1, Upper: 3, Cost: 2},
			{From: 2, To: 3, Upper: solvers.NoBound, Cost: cycleCost},
			{From: 3, To: 2, Upper: solvers.NoBound},
		}}
	}
	optimal := func(objective int64, flow, potential []int64) solvers.Solution {
		return solvers.Solution{Result: solvers.Result{Status: solvers.Optimal, Objective: objective}, Flow: flow, Potential: potential}
	}
	infeasible := func(shortfall int64, cut ...int32) solvers.Solution {
		return solvers.Solution{Result: solvers.Result{Status: solvers.Infeasible}, Cut: cut, Shortfall: shortfall}
	}
	unbounded := func(witness int64, cycle ...int32) solvers.Solution {
		return solvers.Solution{Result: solvers.Result{Status: solvers.Unbounded}, Cycle: cycle, Witness: []int64{witness, 0, 0}}
	}
	flow, potential := []int64{2, 0, 0}, []int64{0, 2, 0, 0}
	for name, c := range map[string]struct {
		network  *solvers.Network
		solution solvers.Solution
		valid    bool
	}{
		"optimal":               {network(2, 1), optimal(4, flow, potential), true},
		"wrong objective":       {network(2, 1), optimal(5, flow, potential), false},
		"flow not conserved":    {network(1, 1), optimal(4, flow, potential), false},
		"flow above its bound":  {network(4, 1), optimal(8, []int64{4, 0, 0}, potential), false},
		"wrong potential":       {network(2, 1), optimal(4, flow, []int64{0, 1, 0, 0}), false},
		"optimal, if not cycle": {network(2, -1), optimal(4, flow, potential), false},
		"no potentials":         {network(2, 1), optimal(4, flow, nil), false},
		"infeasible":            {network(5, 1), infeasible(2, 0), true},
		"wrong shortfall":       {network(5, 1), infeasible(1, 0), false},
		"cut with room":         {network(3, 1), infeasible(0, 0), false},
		"node counted twice":    {network(2, 1), infeasible(1, 0, 0), false},
		"unbounded":             {network(2, -1), unbounded(2, 1, 2), true},
		"free cycle":            {network(2, 0), unbounded(2, 1, 2), false},
		"open cycle":            {network(2, -1), unbounded(2, 1), false},
		"unknown arc":           {network(2, -1), unbounded(2, -1), false},
		"cycle, but infeasible": {network(5, -1), unbounded(3, 1, 2), false},
		"no verdict":            {network(0, 1), solvers.Solution{}, false},
	} {
		if err := solvers.Verify(c.network, &c.solution); (err == nil) != c.valid {
			t.Errorf("%s: Verify returned %v", name, err)
		}
	}
}
