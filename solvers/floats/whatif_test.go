package floats_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/floats"
)

// drawNetwork has whole amounts that need not balance, and costs with all a float's digits. Some arcs are forbidden, or have no lower bound.
func drawNetwork(random *rand.Rand) *floats.Network {
	n := &floats.Network{Supply: make([]float64, 2+random.IntN(5))}
	for v := range n.Supply {
		n.Supply[v] = float64(random.IntN(7) - 3)
	}
	for range 3 + random.IntN(14) {
		n.Arcs = append(n.Arcs, floats.Arc{
			From: random.Int32N(int32(len(n.Supply))), To: random.Int32N(int32(len(n.Supply))),
			Lower: []float64{0, 0, 0, 0, 0, 0, -1, math.Inf(-1)}[random.IntN(8)],
			Upper: []float64{1, 2, 5, math.Inf(1)}[random.IntN(4)],
			Cost:  []float64{1, random.Float64(), 1e4 * random.Float64(), 1e-9 * random.Float64(), math.Inf(1)}[random.IntN(5)],
		})
	}
	return n
}

var goals = []floats.Options{{AllowSurplus: true}, {AllowShortage: true}, {AllowSurplus: true, AllowShortage: true}, {MostFlow: true}}

func decimalOf(x float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return exact
}

// optimumOf solves afresh, and prices the flows exactly. That is nil if there are none.
func optimumOf(t *testing.T, n *floats.Network, goal floats.Options) (cost *big.Rat, flows []float64) {
	solver := must(floats.New(n, goal))
	if must(solver.Solve(t.Context())).Status != solvers.Optimal {
		return nil, nil
	}
	flows = must(solver.Solution(t.Context())).Flow
	return priceOf(n, flows), flows
}

func priceOf(n *floats.Network, flows []float64) *big.Rat {
	sum := new(big.Rat)
	for i, flow := range flows {
		if flow != 0 {
			sum.Add(sum, new(big.Rat).Mul(decimalOf(flow), decimalOf(n.Arcs[i].Cost)))
		}
	}
	return sum
}

func shipped(n *floats.Network, flows []float64) (sum float64) {
	for i, a := range n.Arcs {
		if n.Supply[a.From] > 0 {
			sum += flows[i]
		}
		if n.Supply[a.To] > 0 {
			sum -= flows[i]
		}
	}
	return sum
}

func TestRangesAgreeWithSolvingAgain(t *testing.T) {
	finite := 0
	for seed := range uint64(1500) {
		n, goal := drawNetwork(rand.New(rand.NewPCG(seed, 0))), goals[seed%4]
		solver := must(floats.New(n, goal))
		if must(solver.Solve(t.Context())).Status != solvers.Optimal {
			continue
		}
		flows := must(solver.Solution(t.Context())).Flow
		for arc, r := range must(solver.Ranges(t.Context())) {
			staysOptimal := func(cost float64) bool {
				changed := &floats.Network{Supply: n.Supply, Arcs: slices.Clone(n.Arcs)}
				changed.Arcs[arc].Cost = cost
				best, others := optimumOf(t, changed, goal)
				return best != nil && best.Cmp(priceOf(changed, flows)) == 0 && shipped(n, others) == shipped(n, flows)
			}
			for _, cost := range []float64{r.Low, r.High, math.Nextafter(r.Low, -1e9), math.Nextafter(r.High, 1e9), -1e9, 1e9} {
				if math.Abs(cost) > 1e9 {
					continue
				}
				finite++
				if isInside := r.Low <= cost && cost <= r.High; staysOptimal(cost) != isInside {
					t.Fatalf("seed %d, arc %d: %v is wrong at %v", seed, arc, r, cost)
				}
			}
		}
	}
	if finite < 5000 {
		t.Errorf("only %d costs were tried", finite)
	}
}

func TestWhatIfAfterChangesOfShape(t *testing.T) {
	solver := must(floats.New(&floats.Network{Supply: []float64{9, 0.3, -0.3}, Arcs: []floats.Arc{{From: 0, To: 2, Upper: 1}}}, floats.Options{}))
	must(0, solver.Apply(floats.RemoveNode(0)))
	via := int32(must(solver.AddNode(0)))
	for _, a := range []floats.Arc{{From: 1, To: via, Upper: 0.1, Cost: 0.1}, {From: via, To: 2, Upper: 1, Cost: 0.2}, {From: 1, To: 2, Upper: 1, Cost: 7}} {
		must(solver.AddArc(a))
	}
	must(solver.Solve(t.Context()))
	if got := must(solver.Ranges(t.Context(), 3)); got[0] != (floats.Range{Low: 0.3, High: math.Inf(1)}) {
		t.Errorf("the direct arc has %v", got)
	}
	if _, err := solver.Ranges(t.Context(), 0); err == nil {
		t.Error("a removed arc has a range")
	}
	paths := must(solver.Paths(t.Context()))
	if len(paths) != 2 || !slices.Equal(paths[0].Nodes, []int32{1, via, 2}) || paths[1].Amount != 0.2 {
		t.Errorf("the paths are %v", paths)
	}
}

// Eighths of the way have amounts that floats hold exactly. The curve of costs is checked by pricing the flows at both ends.
func TestCurvesAgreeWithSolvingAgain(t *testing.T) {
	bends := 0
	for seed := range uint64(4000) {
		random, goal, ofCosts := rand.New(rand.NewPCG(seed, 0)), goals[seed%2], seed%4 < 2
		from := drawNetwork(random)
		to := &floats.Network{Supply: slices.Clone(from.Supply), Arcs: slices.Clone(from.Arcs)}
		for i := range to.Arcs {
			if ofCosts {
				to.Arcs[i].Cost *= 3 * random.Float64()
			} else {
				to.Arcs[i].Upper += float64(random.IntN(4) - 1)
				to.Supply[i%len(to.Supply)] *= float64(random.IntN(2) + 1)
			}
		}
		points := must(floats.Curve(t.Context(), from, to, goal))
		bends += len(points) - 2
		for eighths := range int64(9) {
			share := float64(eighths) / 8
			mix := func(x *float64, y float64) {
				if *x != y {
					*x = (1-share)**x + share*y
				}
			}
			n := &floats.Network{Supply: slices.Clone(from.Supply), Arcs: slices.Clone(from.Arcs)}
			for i := range n.Arcs {
				mix(&n.Arcs[i].Cost, to.Arcs[i].Cost)
				mix(&n.Arcs[i].Upper, to.Arcs[i].Upper)
			}
			for v := range n.Supply {
				mix(&n.Supply[v], to.Supply[v])
			}
			var got *big.Rat
			at := big.NewRat(eighths, 8)
			for i, p := range points {
				if p.Share.Cmp(at) == 0 {
					got = p.Objective
				} else if i > 0 && points[i-1].Share.Cmp(at) < 0 && p.Share.Cmp(at) > 0 && p.Objective != nil && points[i-1].Objective != nil {
					got = new(big.Rat).Sub(p.Objective, points[i-1].Objective)
					got.Quo(got, new(big.Rat).Sub(p.Share, points[i-1].Share))
					got.Add(p.Objective, got.Mul(got, new(big.Rat).Sub(at, p.Share)))
				}
			}
			want, flows := optimumOf(t, n, goal)
			if ofCosts && want != nil {
				rise := new(big.Rat).Sub(priceOf(to, flows), priceOf(from, flows))
				want = rise.Add(priceOf(from, flows), rise.Mul(rise, at))
			}
			if (got == nil) != (want == nil) || got != nil && got.Cmp(want) != 0 {
				t.Fatalf("seed %d: %v at %v, want %v", seed, got, at, want)
			}
		}
	}
	if bends < 200 {
		t.Errorf("the curves have only %d breakpoints", bends)
	}
}
