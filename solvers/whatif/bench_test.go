package whatif_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/netreopt/netreopt/gen"
	"github.com/netreopt/netreopt/internal/workload"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/whatif"
)

const arcs = 10_000

func netgen(nodes, terminals int, supply int64) *solvers.Network {
	return must(gen.Network(gen.Params{
		Seed: 1, Nodes: nodes, Arcs: arcs, Sources: terminals, Sinks: terminals, Supply: supply,
		MinCost: 1, MaxCost: 10_000, CapacitatedPercent: 50, MinCapacity: 1, MaxCapacity: 1000,
	}))
}

func eachNetwork(b *testing.B, run func(*testing.B, *solvers.Network)) {
	b.Run("transshipment", func(b *testing.B) { run(b, netgen(1500, 100, 100_000)) })
	b.Run("transportation", func(b *testing.B) { run(b, netgen(1000, 500, 100_000)) })
	b.Run("assignment", func(b *testing.B) { run(b, netgen(2000, 1000, 1000)) })
	for _, name := range []string{"points", "planning", "road-costs", "tracking", "unwrapping"} {
		family := must(workload.Find(name))
		family.Arcs, family.Steps = arcs, 1
		b.Run(name, func(b *testing.B) { run(b, must(family.Generate(1)).Network) })
	}
}

// inColdSolves reports the time of a task as a multiple of that of solving a network afresh.
func inColdSolves(b *testing.B, n *solvers.Network, task func()) {
	const solves = 10
	var cold, own time.Duration
	for b.Loop() {
		began := time.Now()
		for range solves {
			solve(n)
		}
		between := time.Now()
		task()
		cold, own = cold+between.Sub(began)/solves, own+time.Since(between)
	}
	b.ReportMetric(float64(own)/float64(b.N), "ns/op")
	b.ReportMetric(float64(own)/float64(cold), "cold-solves")
}

func BenchmarkRanges(b *testing.B) {
	eachNetwork(b, func(b *testing.B, n *solvers.Network) {
		s := solve(n)
		inColdSolves(b, n, func() { must(whatif.Ranges(b.Context(), n, s)) })
	})
}

func benchmarkCurve(b *testing.B, from, to *solvers.Network) {
	var points []whatif.Point
	inColdSolves(b, to, func() { points = must(whatif.Curve(b.Context(), from, to)) })
	b.ReportMetric(float64(len(points)-2), "breakpoints")
}

// Every cost is multiplied by a number from a half to two.
func BenchmarkCurveOfCosts(b *testing.B) {
	eachNetwork(b, func(b *testing.B, from *solvers.Network) {
		random, to := rand.New(rand.NewPCG(1, 0)), from.Clone()
		for i, a := range to.Arcs {
			to.Arcs[i].Cost = a.Cost * (50 + random.Int64N(151)) / 100
		}
		benchmarkCurve(b, from, to)
	})
}

// Every supply and demand grows from nothing.
func BenchmarkCurveOfAmounts(b *testing.B) {
	eachNetwork(b, func(b *testing.B, to *solvers.Network) {
		from := to.Clone()
		clear(from.Supply)
		benchmarkCurve(b, from, to)
	})
}
