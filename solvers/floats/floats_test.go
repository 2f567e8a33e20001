package floats_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/floats"
)

func assignment(size int, cost func() float64) *floats.Network {
	n := &floats.Network{Supply: slices.Concat(slices.Repeat([]float64{1}, size), slices.Repeat([]float64{-1}, size))}
	for i := range int32(size * size) {
		n.Arcs = append(n.Arcs, floats.Arc{From: i / int32(size), To: int32(size) + i%int32(size), Upper: math.Inf(1), Cost: cost()})
	}
	return n
}

// hungarian assigns one row at a time by shortest paths, in floats.
func hungarian(size int, cost func(row, column int) float64) (total float64) {
	rowPrice, price, owner := make([]float64, size), make([]float64, size), slices.Repeat([]int{-1}, size)
	for first := range size {
		distance, before, done := slices.Repeat([]float64{math.Inf(1)}, size), make([]int, size), make([]bool, size)
		at, reached := -1, 0.0
		for row := first; row >= 0; row = owner[at] {
			next := -1
			for c := range size {
				if d := reached + cost(row, c) - rowPrice[row] - price[c]; !done[c] && d < distance[c] {
					distance[c], before[c] = d, at
				}
				if !done[c] && (next < 0 || distance[c] < distance[next]) {
					next = c
				}
			}
			at, reached, done[next] = next, distance[next], true
		}
		rowPrice[first] += reached
		for c := range size {
			if done[c] && c != at {
				rowPrice[owner[c]], price[c] = rowPrice[owner[c]]+reached-distance[c], price[c]-reached+distance[c]
			}
		}
		for ; before[at] >= 0; at = before[at] {
			owner[at] = owner[before[at]]
		}
		owner[at] = first
	}
	for c, row := range owner {
		total += cost(row, c)
	}
	return total
}

func TestAssignmentsArePrecise(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{3, 5, 40, 500} {
		for name, cost := range map[string]func() float64{
			"tiny": func() float64 { return 1e-9 * random.Float64() }, "large": func() float64 { return 1e9 * random.Float64() },
			"negative": func() float64 { return math.Log(random.Float64()) }, "all sizes": func() float64 { return math.Pow(10, 18*random.Float64()-9) },
			"big M": func() float64 {
				return []float64{1e15, random.Float64(), random.Float64(), random.Float64()}[random.IntN(4)]
			},
		} {
			n := assignment(size, cost)
			want := hungarian(size, func(row, column int) float64 { return n.Arcs[row*size+column].Cost })
			for _, mass := range []float64{1, 1 / float64(3*size)} {
				for v := range n.Supply {
					n.Supply[v] = math.Copysign(mass, n.Supply[v])
				}
				got, _ := solve(t, n, floats.Options{})
				if off := math.Abs(got.Objective - want*mass); off > 1e-9*math.Abs(want*mass) || off > got.ErrorBound+1e-14*math.Abs(want*mass) {
					t.Errorf("%d, %s, mass %v: got %+v, want %v", size, name, mass, got, want*mass)
				}
			}
		}
	}
}

func solve(t testing.TB, n *floats.Network, options floats.Options) (floats.Result, *floats.Solver) {
	t.Helper()
	solver, err := floats.New(n, options)
	if err != nil {
		t.Fatal(err)
	}
	result, err := solver.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return result, solver
}

func TestAHugeCostThatMustBePaidSpoilsNothing(t *testing.T) {
	for _, huge := range []float64{1e18, -1e18} {
		n := &floats.Network{Supply: []float64{1, -1, 1, -1}, Arcs: []floats.Arc{
			{From: 0, To: 1, Upper: 2, Cost: huge}, {From: 2, To: 3, Upper: 1, Cost: math.Pi + 1e-11}, {From: 2, To: 3, Upper: 1, Cost: math.Pi}, {From: 2, To: 3, Upper: 1, Cost: math.Pi + 1e-11},
		}}
		result, solver := solve(t, n, floats.Options{})
		solution, err := solver.Solution(t.Context())
		if err != nil || !slices.Equal(solution.Flow, []float64{1, 0, 1, 0}) || result.Objective != huge || math.Abs(solution.Potential[1]-solution.Potential[0]-huge) > 1e6 {
			t.Errorf("got %+v, %+v, %v", result, solution, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	_, solver := solve(t, assignment(2, func() float64 { return 1 }), floats.Options{})
	for i, err := range []error{
		solver.SetCost(0, math.NaN()), solver.SetCost(0, math.Inf(-1)), solver.SetCost(4, 1), solver.SetBounds(0, 2, 1), solver.SetSupply(0, 1e30), solver.SetSupply(-1, 0),
		solver.SolutionInto(t.Context(), nil),
	} {
		if !errors.Is(err, solvers.ErrInvalid) {
			t.Errorf("change %d: %v", i, err)
		}
	}
	if result, err := solver.Solve(t.Context()); result.Objective != 2 || err != nil {
		t.Errorf("after the refusals: %+v, %v", result, err)
	}
}

func TestExactHasNoBound(t *testing.T) {
	n := assignment(3, func() float64 { return math.Pi })
	rounded, _ := solve(t, n, floats.Options{})
	exact, _ := solve(t, n, floats.Options{Exact: true})
	if exact.ErrorBound != 0 || exact.Objective != 9.424777960769379 || rounded.ErrorBound == 0 {
		t.Errorf("exact %+v, rounded %+v", exact, rounded)
	}
}
