package matrix_test

import (
	"context"
	"fmt"
	"math"

	"github.com/netreopt/netreopt/solvers/matrix"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Two workers take two of three jobs. The second cannot do the first job.
func ExampleSolve() {
	result := must(matrix.Solve(context.Background(), matrix.Problem{Costs: [][]float64{
		{4, 1.5, 3},
		{math.Inf(1), 2, 6},
	}}))
	fmt.Println(result.Status, result.Objective, result.Pairs)
	// Output: optimal 5 [{0 2 1} {1 1 1}]
}

// A tracker matches what a radar and a camera each follow, frame by frame. Either may gain or lose
// an object, and two that are more than a unit apart had better stay unmatched.
func ExampleSolver() {
	type sighting struct {
		id int
		at float64
	}
	frames := [][2][]sighting{
		{{{1, 0.3}, {2, 2.1}}, {{70, 2.4}, {71, 0.2}}},
		{{{1, 0.5}, {2, 2.2}, {3, 5.7}}, {{70, 2.3}, {71, 0.6}}},
		{{{2, 2.4}, {3, 5.4}}, {{72, 5.1}, {70, 2.3}, {71, 0.9}}},
	}
	var solver matrix.Solver
	for _, frame := range frames {
		radar, camera := frame[0], frame[1]
		problem := matrix.Problem{UnmatchedCost: new(1.0)}
		for _, seen := range camera {
			problem.ColumnKeys = append(problem.ColumnKeys, seen.id)
		}
		for _, echo := range radar {
			var distances []float64
			for _, seen := range camera {
				distances = append(distances, math.Abs(seen.at-echo.at))
			}
			problem.Costs, problem.RowKeys = append(problem.Costs, distances), append(problem.RowKeys, echo.id)
		}
		result := must(solver.Solve(context.Background(), problem))
		fmt.Printf("cost %.1f:", result.Objective)
		for _, pair := range result.Pairs {
			fmt.Printf(" %d is %d", radar[pair.Row].id, camera[pair.Column].id)
		}
		fmt.Println()
	}
	// Output:
	// cost 0.4: 1 is 71 2 is 70
	// cost 1.2: 1 is 71 2 is 70
	// cost 0.4: 2 is 70 3 is 72
}
