package floats_test

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/netreopt/netreopt/solvers/floats"
)

func Example() {
	third, none := 1.0/3, math.Inf(1)
	solver, err := floats.New(&floats.Network{
		Supply: []float64{third, third, third, -1},
		Arcs: []floats.Arc{
			{From: 0, To: 3, Upper: none, Cost: math.Sqrt2},
			{From: 1, To: 3, Upper: none, Cost: 2},
			{From: 2, To: 3, Upper: none, Cost: 3},
		},
	}, floats.Options{})
	if err != nil {
		panic(err)
	}
	for _, cost := range []float64{2, math.Pi} {
		err := solver.SetCost(1, cost)
		result, failed := solver.Solve(context.Background())
		fmt.Printf("%v %.9f %v %v\n", result.Status, result.Objective, result.ErrorBound < 1e-12, errors.Join(err, failed))
	}
	// Output:
	// optimal 2.138071187 true <nil>
	// optimal 2.518602072 true <nil>
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A tracker matches each frame's detections to its tracks. Either may be the more.
func Example_tracker() {
	tracks := []float64{0.3, 2.1, 5.7}
	solver := must(floats.New(&floats.Network{Supply: []float64{1, 1, 1}}, floats.Options{AllowSurplus: true, AllowShortage: true}))
	var gone []floats.Change
	var matches []floats.ArcFlow
	for _, frame := range [][]float64{{2.4, 0.2}, {5.1, 9.9, 0.6, 2.8}} {
		if err := solver.Apply(gone...); err != nil {
			panic(err)
		}
		gone = gone[:0]
		pairs := map[int]string{}
		for _, seen := range frame {
			detection := must(solver.AddNode(-1))
			gone = append(gone, floats.RemoveNode(detection))
			for track, at := range tracks {
				arc := must(solver.AddArc(floats.Arc{From: int32(track), To: int32(detection), Upper: 1, Cost: math.Abs(seen - at)}))
				pairs[arc] = fmt.Sprint(at, " to ", seen)
			}
		}
		fmt.Printf("distance %.1f\n", must(solver.Solve(context.Background())).Objective)
		matches = must(solver.AppendChanged(matches[:0]))
		for _, match := range matches {
			if match.Flow > 0 {
				fmt.Println(pairs[match.Arc])
			}
		}
	}
	// Output:
	// distance 0.4
	// 2.1 to 2.4
	// 0.3 to 0.2
	// distance 1.6
	// 5.7 to 5.1
	// 0.3 to 0.6
	// 2.1 to 2.8
}
