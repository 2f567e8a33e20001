package floats_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/floats"
)

var seeds = flag.Uint64("seeds", 200, "how many random networks to try")

func Example() {
	third, none := 1.0/3, math.Inf(1)
	solver, err := floats.New(&floats.Network{
		Supply: []float64{third, third, third, -1},
		Arcs:   []floats.Arc{{From: 0, To: 3, Upper: none, Cost: math.Sqrt2}, {From: 1, To: 3, Upper: none, Cost: 2}, {From: 2, To: 3, Upper: none, Cost: 3}},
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

// A drawer makes numbers of one style.
type drawer struct {
	*rand.Rand
	costs, amounts func() float64
}

func newDrawer(seed uint64) drawer {
	d := drawer{Rand: rand.New(rand.NewPCG(seed, 1))}
	style := func() func() float64 {
		size := math.Pow10(d.IntN(19) - 9)
		return []func() float64{
			func() float64 { return float64(d.IntN(9)) },
			func() float64 { return float64(d.IntN(900)) / 100 },
			func() float64 { return size * d.Float64() },
			func() float64 { return size * d.Float64() },
		}[d.IntN(4)]
	}
	d.costs, d.amounts = style(), style()
	if d.IntN(4) == 0 {
		d.costs = func() float64 { return math.Pow(10, 18*d.Float64()-9) }
	}
	return d
}

func (d drawer) arc(nodes int) floats.Arc {
	a := floats.Arc{From: d.Int32N(int32(nodes)), To: d.Int32N(int32(nodes)), Upper: math.Inf(1), Cost: d.costs()}
	if d.IntN(2) == 0 {
		a.Upper = d.amounts()
	}
	switch d.IntN(40) {
	case 0:
		a.Cost = 1e30
	case 1, 2:
		a.Cost = 1e15
	case 3:
		a.Cost, a.Upper = -1e15, d.amounts()
	case 4, 5, 6:
		a.Cost = -a.Cost
	case 7:
		a.Lower = -d.amounts()
	case 8:
		a.Lower = math.Inf(-1)
	case 9:
		a.Upper = 1e18
	}
	return a
}

func TestChangesAgreeWithTheOracle(t *testing.T) {
	seen := map[string]int{}
	for seed := range *seeds {
		d := newDrawer(seed)
		n := &floats.Network{Supply: make([]float64, 2+d.IntN(5))}
		for range 2 + d.IntN(14) {
			n.Arcs = append(n.Arcs, d.arc(len(n.Supply)))
		}
		options := []floats.Options{{}, {AllowSurplus: true}, {AllowShortage: true}, {AllowSurplus: true, AllowShortage: true}, {MostFlow: true}}[d.IntN(5)]
		solver, err := floats.New(n, options)
		for step := 0; step < 6 && err == nil; step++ {
			from, to, amount := d.IntN(len(n.Supply)), d.IntN(len(n.Supply)), d.amounts()
			if n.Supply[from] += amount; options == (floats.Options{}) || d.IntN(2) == 0 {
				n.Supply[to] -= amount
			} else {
				n.Supply[to] -= d.amounts()
			}
			if d.IntN(8) == 0 {
				d.costs = newDrawer(seed + uint64(step)).costs
			}
			i, a := d.IntN(len(n.Arcs)), d.arc(len(n.Supply))
			n.Arcs[i].Lower, n.Arcs[i].Upper, n.Arcs[i].Cost = a.Lower, a.Upper, a.Cost
			err = errors.Join(solver.SetSupply(from, n.Supply[from]), solver.SetSupply(to, n.Supply[to]), solver.SetCost(i, a.Cost), solver.SetBounds(i, a.Lower, a.Upper))
			if err == nil {
				err = compare(t.Context(), solver, n, options, seen)
			}
		}
		if errors.Is(err, solvers.ErrRange) {
			seen["out of range"]++
		} else if err != nil {
			t.Fatalf("seed %d, %+v, %+v: %v", seed, options, *n, err)
		}
	}
	for _, kind := range []string{"exact", "rounded", "noise", "infeasible", "unbounded"} {
		if seen[kind] == 0 || 50*seen["out of range"] > int(*seeds) {
			t.Errorf("too few cases were %s: %v", kind, seen)
		}
	}
	t.Log(seen)
}

func compare(ctx context.Context, solver *floats.Solver, n *floats.Network, options floats.Options, seen map[string]int) error {
	got, err := solver.Solve(ctx)
	if err != nil {
		return err
	}
	status, objective, unused, unmet := oracle(n)
	if status == solvers.Unsolved || status == solvers.Unbounded && got.Doubtful {
		return nil
	}
	left, total := max(unused, unmet), 0.0
	if options.MostFlow {
		left = 0
	} else if options.AllowSurplus && unused > unmet || options.AllowShortage && unmet > unused {
		left = min(unused, unmet)
	}
	for _, supply := range n.Supply {
		total += math.Abs(supply)
	}
	isNoise := left > 0 && left < 1e-11*total
	if left > 0 && !isNoise {
		status = solvers.Infeasible
	}
	if got.Status != status && !(isNoise && got.Status == solvers.Infeasible) {
		// Bounds of 1e18 that are in use leave no digits for the supplies.
		if !slices.ContainsFunc(n.Arcs, func(a floats.Arc) bool { return a.Upper == 1e18 }) || status != solvers.Infeasible {
			return fmt.Errorf("got %+v, want %v", got, status)
		}
		return nil
	}
	if got.Status == solvers.Optimal && math.Abs(got.Objective-objective) > got.ErrorBound && !(isNoise && got.ErrorBound == 0) {
		return fmt.Errorf("got %+v, want %v", got, objective)
	}
	switch {
	case got.Status != solvers.Optimal:
		seen[status.String()]++
	case got.Imbalance != 0:
		seen["noise"]++
	case got.ErrorBound == 0:
		seen["exact"]++
	default:
		seen["rounded"]++
	}
	_, err = solver.Solution(ctx)
	return err
}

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
	} {
		if !errors.Is(err, solvers.ErrInvalid) {
			t.Errorf("change %d: %v", i, err)
		}
	}
	if result, err := solver.Solve(t.Context()); result.Objective != 2 || err != nil {
		t.Errorf("after the refusals: %+v, %v", result, err)
	}
	if _, err := floats.New(assignment(2, func() float64 { return math.Pi }), floats.Options{Exact: true}); !errors.Is(err, solvers.ErrRange) {
		t.Errorf("Exact rounded: %v", err)
	}
}

// BenchmarkBesideIntegers has the same costs as floats, and in four digits through the integer API.
func BenchmarkBesideIntegers(b *testing.B) {
	for _, size := range []int{30, 500} {
		n := assignment(size, rand.New(rand.NewPCG(1, 2)).Float64)
		small := &solvers.Network{}
		for _, supply := range n.Supply {
			small.Supply = append(small.Supply, int64(supply))
		}
		for _, a := range n.Arcs {
			small.Arcs = append(small.Arcs, solvers.Arc{From: a.From, To: a.To, Upper: solvers.NoBound, Cost: int64(1e4 * a.Cost)})
		}
		b.Run(fmt.Sprintf("size=%d/numbers=floats", size), func(b *testing.B) {
			for b.Loop() {
				solve(b, n, floats.Options{})
			}
		})
		b.Run(fmt.Sprintf("size=%d/numbers=integers", size), func(b *testing.B) {
			for b.Loop() {
				solver, err := auto.New(small)
				if err == nil {
					_, err = solver.Solve(b.Context())
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
