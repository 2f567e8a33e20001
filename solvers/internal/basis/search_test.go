package basis_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/internal/cpu"
	"github.com/netreopt/netreopt/solvers/primal"
)

// Counts of work are a contract across platforms, so the two forms of the
// search must take the very same pivots. The largest costs straddle the switch
// from one form to the other, and node 0 is a hub with long runs.
func TestSearchFormsAgree(t *testing.T) {
	const nodes, arcs = 300, 2400
	history := func(factory solvers.Factory, topCost int64) (solutions []solvers.Solution) {
		random := rand.New(rand.NewPCG(1, uint64(topCost)))
		n := &solvers.Network{Supply: make([]int64, nodes)}
		for i := range int32(arcs) {
			arc := solvers.Arc{From: random.Int32N(nodes), To: random.Int32N(nodes), Upper: 20, Cost: random.Int64N(topCost)}
			if i < nodes {
				arc.From, arc.To, arc.Upper = i, (i+1)%nodes, solvers.NoBound
			} else if i%10 == 0 {
				arc.From = 0
			}
			n.Arcs = append(n.Arcs, arc)
		}
		solver, err := factory(n)
		if err != nil {
			t.Fatal(err)
		}
		for step := range 150 {
			from, to, amount := random.IntN(nodes/2), nodes/2+random.IntN(nodes/2), random.Int64N(90)
			changes := []solvers.Change{
				solvers.SetSupply(from, n.Supply[from]+amount), solvers.SetSupply(to, n.Supply[to]-amount),
				solvers.SetCost(nodes+random.IntN(arcs-nodes), -random.Int64N(topCost+int64(step)*topCost/100)),
			}
			var solution solvers.Solution
			if n.Apply(changes...) != nil || solver.Apply(changes...) != nil {
				t.Fatal("a valid change was refused")
			}
			if _, err := solver.Solve(t.Context()); err != nil || solver.Solution(&solution) != nil {
				t.Fatal("no solution:", err)
			}
			if err := solvers.Verify(n, &solution); err != nil {
				t.Fatal(err)
			}
			solutions = append(solutions, solution)
		}
		return solutions
	}
	for name, factory := range map[string]solvers.Factory{"primal": primal.New, "dual": dual.New, "auto": auto.New} {
		for _, topCost := range []int64{3, 1000, math.MaxInt32 / (2 * nodes), math.MaxInt32 / 2} {
			vector := history(factory, topCost)
			withoutVectors(t, func() {
				for step, plain := range history(factory, topCost) {
					if diff := cmp.Diff(vector[step].Result, plain.Result); diff != "" {
						t.Fatalf("%s, costs to %d, step %d (-vector +plain):\n%s", name, topCost, step, diff)
					}
				}
			})
		}
	}
}

func withoutVectors(t *testing.T, f func()) {
	if !cpu.Vectors {
		t.Skip("this build or processor has no vector form")
	}
	defer func() { cpu.Vectors = true }()
	cpu.Vectors = false
	f()
}
