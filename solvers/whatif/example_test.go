package whatif_test

import (
	"context"
	"fmt"
	"math"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/whatif"
)

// detour sends units from node 0 to node 2. The way by node 1 is cheap, but takes only six.
func detour(units int64) *solvers.Network {
	return &solvers.Network{
		Supply: []int64{units, 0, -units},
		Arcs: []solvers.Arc{
			{From: 0, To: 1, Upper: 6, Cost: 1},
			{From: 1, To: 2, Upper: solvers.NoBound, Cost: 1},
			{From: 0, To: 2, Upper: 8, Cost: 5},
		},
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func solve(n *solvers.Network) *solvers.Solution {
	solver, solution := must(auto.New(n)), new(solvers.Solution)
	must(solver.Solve(context.Background()))
	return must(solution, solver.Solution(solution))
}

func ExampleRanges() {
	network := detour(10)
	direct := must(whatif.Ranges(context.Background(), network, solve(network), 2))[0]
	fmt.Println("the plan holds while the direct arc costs at least", direct.Low)
	fmt.Println("it holds however dear that gets:", direct.High == math.MaxInt64)
	// Output:
	// the plan holds while the direct arc costs at least 2
	// it holds however dear that gets: true
}

func ExamplePaths() {
	network := detour(10)
	for _, path := range must(whatif.Paths(network, solve(network).Flow)) {
		fmt.Println(path.Amount, "units by", path.Nodes)
	}
	// Output:
	// 6 units by [0 1 2]
	// 4 units by [0 2]
}

func ExampleCurve() {
	for _, point := range must(whatif.Curve(context.Background(), detour(0), detour(18))) {
		if point.Status == solvers.Optimal {
			fmt.Println(point.Share.RatString(), point.Objective.RatString())
		} else {
			fmt.Println(point.Share.RatString(), point.Status)
		}
	}
	// Output:
	// 0 0
	// 1/3 12
	// 7/9 52
	// 1 infeasible
}
