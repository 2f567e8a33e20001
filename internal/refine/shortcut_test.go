package refine

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers/auto"
)

// Any answer could be refined from scratch and be right. These are the series whose steps must not be.
func TestSmallStepsSeldomRefine(t *testing.T) {
	const nodes, steps = 300, 200
	random := rand.New(rand.NewPCG(3, 4))
	whole := func() float64 { return float64(random.IntN(30)) }
	zero := func() float64 { return 0 }
	for name, c := range map[string]struct {
		cost, amount, lower func() float64
		ring                float64
	}{
		"long costs":            {random.Float64, whole, zero, 2},
		"long amounts too":      {random.Float64, random.Float64, zero, 2},
		"multiples of a tenth":  {whole, func() float64 { return whole() * 0.1 }, zero, 40},
		"negative lower bounds": {random.Float64, whole, func() float64 { return -float64(random.IntN(8) / 7) }, 2},
		"a penalty in use":      {whole, whole, zero, 1e18},
		"a negative cycle":      {random.Float64, whole, zero, -math.Pi},
	} {
		n := new(given.Network)
		n.AddNodes(nodes)
		for v := range int32(nodes) {
			n.AddArc(given.Arc{Ends: given.Ends{From: v, To: (v + 1) % nodes}, Upper: given.Inf, Cost: given.FromFloat(c.ring)})
			if amount := given.FromFloat(c.amount()); v%2 == 0 {
				n.Supplies.Set(int(v), amount)
				n.Supplies.Set(int(v+1), amount.Neg())
			}
		}
		for range 4 * nodes {
			n.AddArc(given.Arc{
				Ends:  given.Ends{From: random.Int32N(nodes), To: random.Int32N(nodes)},
				Lower: given.FromFloat(c.lower()), Upper: given.FromFloat(c.amount()), Cost: given.FromFloat(c.cost()),
			})
		}
		s, refined := New(n, Options{Method: auto.New}), 0
		for range steps {
			before := s.guess.Flows
			if _, err := s.Solve(t.Context()); err != nil {
				t.Fatal(err)
			}
			if len(s.guess.Flows) > 0 && (len(before) == 0 || &before[0] != &s.guess.Flows[0]) {
				refined++
			}
			s.SetCost(nodes+random.IntN(4*nodes), c.cost())
		}
		if refined > steps/10 {
			t.Errorf("%s: %d of %d solves were refined", name, refined, steps)
		}
	}
}
