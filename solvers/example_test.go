package solvers_test

import (
	"context"
	"fmt"
	"log"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
)

// Solve a network, ask two what-if questions, and return to the start.
func Example() {
	ctx := context.Background()
	network := &solvers.Network{
		Supply: []int64{10, 0, -10},
		Arcs: []solvers.Arc{
			{From: 0, To: 1, Upper: 6, Cost: 1},
			{From: 1, To: 2, Upper: solvers.NoBound, Cost: 1},
			{From: 0, To: 2, Upper: 8, Cost: 5},
		},
	}
	solver, err := auto.New(network)
	if err != nil {
		log.Fatal(err)
	}

	var solution solvers.Solution
	solve := func(changes ...solvers.Change) {
		if err := solver.Apply(changes...); err != nil {
			log.Fatal(err)
		}
		if _, err := solver.Solve(ctx); err != nil {
			log.Fatal(err)
		}
		if err := solver.Solution(&solution); err != nil {
			log.Fatal(err)
		}
	}

	solve()
	fmt.Println(solution.Status, solution.Objective, solution.Flow)
	base := solver.Snapshot()

	solve(solvers.SetCost(2, 1))
	fmt.Println(solution.Status, solution.Objective, solution.Flow)

	solve(solvers.SetSupply(0, 20), solvers.SetSupply(2, -20))
	fmt.Println(solution.Status, "by", solution.Shortfall, "at nodes", solution.Cut)

	base.Restore()
	solve()
	fmt.Println(solution.Objective, solvers.Verify(network, &solution))
	// Output:
	// optimal 32 [6 6 4]
	// optimal 12 [2 2 8]
	// infeasible by 6 at nodes [0]
	// 32 <nil>
}
