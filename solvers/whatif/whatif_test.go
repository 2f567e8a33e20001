package whatif_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netreopt/netreopt/internal/scenario"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/whatif"
)

// drawn has ties, loops, parallel arcs and negative bounds, so most networks are degenerate.
func drawn(seed uint64, nodes, arcs int) (*solvers.Network, scenario.Draw) {
	draw := scenario.Seeded(seed)
	return scenario.New(draw, scenario.Size{Nodes: nodes, Arcs: arcs, Steps: 1, Changes: 1}).Network, draw
}

func costOf(n *solvers.Network, flow []int64) (cost int64) {
	for i, a := range n.Arcs {
		cost += a.Cost * flow[i]
	}
	return cost
}

// staysOptimal solves again. Costs are doubled, so that one can be half a unit past the end of its range.
func staysOptimal(n *solvers.Network, flow []int64, arc int, twiceCost int64) bool {
	changed := n.Clone()
	for i := range changed.Arcs {
		changed.Arcs[i].Cost *= 2
	}
	changed.Arcs[arc].Cost = twiceCost
	again := solve(changed)
	return again.Status == solvers.Optimal && again.Objective == costOf(changed, flow)
}

func TestRangesAgreeWithSolvingAgain(t *testing.T) {
	const far = 1e9
	finite := 0
	for seed := range uint64(1200) {
		n, _ := drawn(seed, 3+int(seed%40), 6+int(seed%120))
		s := solve(n)
		if s.Status != solvers.Optimal {
			continue
		}
		for arc, r := range must(whatif.Ranges(t.Context(), n, s)) {
			if alone := must(whatif.Ranges(t.Context(), n, s, arc)); alone[0] != r {
				t.Fatalf("seed %d, arc %d: %v alone, and %v among all", seed, arc, alone[0], r)
			}
			for outward, end := range map[int64]int64{-1: r.Low, 1: r.High} {
				isRight := staysOptimal(n, s.Flow, arc, outward*far)
				if end != math.MinInt64 && end != math.MaxInt64 {
					isRight = staysOptimal(n, s.Flow, arc, 2*end) && !staysOptimal(n, s.Flow, arc, 2*end+outward)
					finite++
				}
				if !isRight {
					t.Fatalf("seed %d, arc %d: %v is wrong at %d", seed, arc, r, end)
				}
			}
		}
	}
	if finite < 5000 {
		t.Errorf("only %d ends were finite", finite)
	}
}

// tiny returns a network with few enough flows to list, and those.
func tiny(draw scenario.Draw) (n *solvers.Network, flows [][]int64) {
	n = &solvers.Network{Supply: make([]int64, draw(1, 4))}
	for range draw(1, 7) {
		lower := int64(draw(-1, 0))
		a := solvers.Arc{
			From: int32(draw(0, len(n.Supply)-1)), To: int32(draw(0, len(n.Supply)-1)),
			Lower: lower, Upper: lower + int64(draw(0, 2)), Cost: int64(draw(-4, 4)),
		}
		flow := int64(draw(int(a.Lower), int(a.Upper)))
		n.Arcs = append(n.Arcs, a)
		n.Supply[a.From] += flow
		n.Supply[a.To] -= flow
	}
	left := slices.Clone(n.Supply)
	var list func(flow []int64)
	list = func(flow []int64) {
		if len(flow) == len(n.Arcs) {
			if slices.Max(left) == 0 {
				flows = append(flows, slices.Clone(flow))
			}
			return
		}
		a := n.Arcs[len(flow)]
		for x := a.Lower; x <= a.Upper; x++ {
			left[a.From] -= x
			left[a.To] += x
			list(append(flow, x))
			left[a.From] += x
			left[a.To] -= x
		}
	}
	list(nil)
	return n, flows
}

func TestRangesAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(3000) {
		n, flows := tiny(scenario.Seeded(seed))
		s := solve(n)
		for arc, got := range must(whatif.Ranges(t.Context(), n, s)) {
			low, high := float64(math.MinInt64), float64(math.MaxInt64)
			for _, other := range flows {
				more := float64(other[arc] - s.Flow[arc])
				tie := float64(n.Arcs[arc].Cost) - float64(costOf(n, other)-s.Objective)/more
				if more > 0 {
					low = max(low, tie)
				} else if more < 0 {
					high = min(high, tie)
				}
			}
			if float64(got.Low) != low || float64(got.High) != high {
				t.Fatalf("seed %d, arc %d: got %v, want %v to %v", seed, arc, got, low, high)
			}
		}
	}
}

func TestPathsSumToTheFlows(t *testing.T) {
	cycles := 0
	for seed := range uint64(2000) {
		n, draw := drawn(seed, 12, 30)
		flow, outflow := make([]int64, len(n.Arcs)), make([]int64, len(n.Supply))
		for i, a := range n.Arcs {
			flow[i] = int64(draw(-2, 6))
			outflow[a.From] += flow[i]
			outflow[a.To] -= flow[i]
		}
		paths, sum := must(whatif.Paths(n, flow)), make([]int64, len(flow))
		for _, p := range paths {
			first, last := p.Nodes[0], p.Nodes[len(p.Arcs)]
			if first == last {
				cycles++
			}
			isSimple := len(slices.Compact(slices.Sorted(slices.Values(p.Nodes[1:])))) == len(p.Arcs)
			if p.Amount <= 0 || !isSimple || first != last && (outflow[first] <= 0 || outflow[last] >= 0) {
				t.Fatalf("seed %d: %v is no path", seed, p)
			}
			for i, arc := range p.Arcs {
				from, to, amount := p.Nodes[i], p.Nodes[i+1], p.Amount
				if flow[arc] < 0 {
					from, to, amount = to, from, -amount
				}
				if a := n.Arcs[arc]; a.From != from || a.To != to {
					t.Fatalf("seed %d: %v leaves its arcs", seed, p)
				}
				sum[arc] += amount
			}
		}
		if !slices.Equal(sum, flow) || len(paths) > len(n.Arcs)+len(n.Supply) {
			t.Fatalf("seed %d: %d paths sum to %v, want %v", seed, len(paths), sum, flow)
		}
	}
	if cycles == 0 {
		t.Error("no flow had a cycle")
	}
}

// moved returns a copy with other costs, or other amounts.
func moved(n *solvers.Network, draw scenario.Draw, ofCosts bool) *solvers.Network {
	n = n.Clone()
	for i := range n.Arcs {
		a := &n.Arcs[i]
		if ofCosts {
			a.Cost += int64(draw(-6, 9))
			continue
		}
		flow := int64(draw(-3, 3))
		n.Supply[a.From] += flow
		n.Supply[a.To] -= flow
		a.Lower += min(flow, int64(draw(-2, 1)))
		if a.Upper != solvers.NoBound {
			a.Upper = max(a.Upper+int64(draw(-1, 6)), a.Lower)
		}
	}
	return n
}

// verdictAt solves from the start, with every number multiplied by the share's denominator.
func verdictAt(from, to *solvers.Network, share *big.Rat) string {
	p, q := share.Num().Int64(), share.Denom().Int64()
	mix := func(x *int64, y int64) {
		if y != solvers.NoBound {
			*x = (q-p)**x + p*y
		}
	}
	n := from.Clone()
	for v, supply := range to.Supply {
		mix(&n.Supply[v], supply)
	}
	for i, a := range to.Arcs {
		mix(&n.Arcs[i].Lower, a.Lower)
		mix(&n.Arcs[i].Upper, a.Upper)
		mix(&n.Arcs[i].Cost, a.Cost)
	}
	s := solve(n)
	if s.Status != solvers.Optimal {
		return s.Status.String()
	}
	return big.NewRat(s.Objective, q*q).String()
}

func verdictOf(p whatif.Point) string {
	if p.Status != solvers.Optimal {
		return p.Status.String()
	}
	return p.Objective.String()
}

// between returns what a curve says of a share of the way between two of its points.
func between(a, b whatif.Point, share *big.Rat) whatif.Point {
	mix := func(x, y *big.Rat) *big.Rat {
		z := new(big.Rat).Sub(y, x)
		return z.Add(x, z.Mul(z, share))
	}
	p := whatif.Point{Share: mix(a.Share, b.Share), Status: max(a.Status, b.Status)}
	if a.Status == solvers.Infeasible || b.Status == solvers.Infeasible {
		p.Status = solvers.Infeasible
	}
	if p.Status == solvers.Optimal {
		p.Objective = mix(a.Objective, b.Objective)
	}
	return p
}

func TestCurvesAgreeWithSolvingAgain(t *testing.T) {
	shapes := map[string]int{}
	for seed := range uint64(6000) {
		n, draw := drawn(seed, 2+int(seed%7), 3+int(seed%23))
		from, to := n, moved(n, draw, seed%2 == 0)
		if seed%3 == 0 {
			from = moved(n, draw, seed%2 == 0)
		}
		points := must(whatif.Curve(t.Context(), from, to))
		if points[0].Share.Sign() != 0 || points[len(points)-1].Share.RatString() != "1" {
			t.Fatalf("seed %d: %v does not span the way", seed, points)
		}
		checked, statuses := slices.Clone(points), []solvers.Status{points[0].Status}
		for i, b := range points[1:] {
			a := points[i]
			statuses = append(statuses, b.Status)
			checked = append(checked, between(a, b, big.NewRat(1, 97)), between(a, b, big.NewRat(96, 97)))
			if a.Share.Cmp(b.Share) >= 0 {
				t.Fatalf("seed %d: %v is out of order", seed, points)
			}
			if i > 0 && a.Status == solvers.Optimal {
				part := new(big.Rat).Sub(a.Share, points[i-1].Share)
				part.Quo(part, new(big.Rat).Sub(b.Share, points[i-1].Share))
				if verdictOf(between(points[i-1], b, part)) == verdictOf(a) {
					t.Fatalf("seed %d: the curve does not bend at %v", seed, a.Share)
				}
			}
		}
		for _, p := range checked {
			if want := verdictAt(from, to, p.Share); verdictOf(p) != want {
				t.Fatalf("seed %d: %s at %v, want %s", seed, verdictOf(p), p.Share, want)
			}
		}
		shapes[fmt.Sprint(slices.Compact(statuses))]++
	}
	for _, shape := range []string{"[optimal]", "[infeasible]", "[infeasible optimal infeasible]", "[unbounded optimal]", "[unbounded infeasible]"} {
		if shapes[shape] == 0 {
			t.Errorf("no curve was %s: %v", shape, shapes)
		}
	}
}

// Numbers so large leave the solver in 64 bits only some of the shares.
func TestACurveKeepsItsBreakpointsAtAnyScale(t *testing.T) {
	for seed := range uint64(1500) {
		from, draw := drawn(seed, 8, 30)
		to := moved(from, draw, seed%2 == 0)
		want, scale := must(whatif.Curve(t.Context(), from, to)), int64(1)<<(40+seed%13)+1
		for _, n := range []*solvers.Network{from, to} {
			for i := range n.Arcs {
				a := &n.Arcs[i]
				a.Cost, a.Lower = a.Cost*scale, a.Lower*scale
				if a.Upper != solvers.NoBound {
					a.Upper *= scale
				}
			}
			for v := range n.Supply {
				n.Supply[v] *= scale
			}
		}
		for _, p := range want {
			if factor := big.NewRat(scale, 1); p.Objective != nil {
				p.Objective.Mul(p.Objective, factor.Mul(factor, factor))
			}
		}
		if got := must(whatif.Curve(t.Context(), from, to)); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestCurvesOfCostsAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(6000) {
		draw := scenario.Seeded(seed)
		from, flows := tiny(draw)
		to := moved(from, draw, true)
		// Long costs have breakpoints between the shares that fit in 64 bits. The longest leave only a few of those.
		if bits := []int{0, 32, 52}[seed%3]; bits > 0 {
			random := rand.New(rand.NewPCG(seed, 0))
			for _, n := range []*solvers.Network{from, to} {
				for i, a := range n.Arcs {
					n.Arcs[i].Cost = a.Cost<<bits + random.Int64N(1<<bits)
				}
			}
		}
		points := must(whatif.Curve(t.Context(), from, to))
		for i, b := range points[1:] {
			for _, p := range []whatif.Point{points[i], between(points[i], b, big.NewRat(1, 2)), b} {
				var costs []*big.Rat
				for _, flow := range flows {
					cost := big.NewRat(costOf(to, flow)-costOf(from, flow), 1)
					costs = append(costs, cost.Add(cost.Mul(cost, p.Share), big.NewRat(costOf(from, flow), 1)))
				}
				if least := slices.MinFunc(costs, (*big.Rat).Cmp); least.Cmp(p.Objective) != 0 {
					t.Fatalf("seed %d: %v at %v, want %v", seed, p.Objective, p.Share, least)
				}
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	n, ctx := detour(10), t.Context()
	changed := func(changes ...solvers.Change) *solvers.Network {
		other := detour(10)
		return must(other, other.Apply(changes...))
	}
	ended, cancel := context.WithCancel(ctx)
	cancel()
	errOf := func(_ any, err error) error { return err }
	for name, c := range map[string]struct{ got, want error }{
		"no such arc":       {errOf(whatif.Ranges(ctx, n, solve(n), 3)), solvers.ErrInvalid},
		"no optimum":        {errOf(whatif.Ranges(ctx, detour(99), solve(detour(99)))), solvers.ErrUnsolved},
		"too few flows":     {errOf(whatif.Paths(n, []int64{1})), solvers.ErrInvalid},
		"no network":        {errOf(whatif.Curve(ctx, n, nil)), solvers.ErrInvalid},
		"another shape":     {errOf(whatif.Curve(ctx, n, changed(solvers.NewNode()))), solvers.ErrInvalid},
		"costs and amounts": {errOf(whatif.Curve(ctx, n, changed(solvers.SetCost(0, 2), solvers.SetUpper(0, 7)))), solvers.ErrInvalid},
		"a bound that goes": {errOf(whatif.Curve(ctx, n, changed(solvers.SetUpper(0, solvers.NoBound)))), solvers.ErrInvalid},
		"an ended curve":    {errOf(whatif.Curve(ended, n, detour(12))), context.Canceled},
		"ended ranges":      {errOf(whatif.Ranges(ended, n, solve(n))), context.Canceled},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
	if _, err := whatif.Ranges(ctx, changed(solvers.SetCost(2, 0)), solve(n)); err == nil {
		t.Error("the solution of another network has ranges")
	}
}
