package auto_test

import (
	"flag"
	"maps"
	"slices"
	"testing"

	"github.com/netreopt/netreopt/internal/sample"
	"github.com/netreopt/netreopt/internal/workload"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/kilter"
	"github.com/netreopt/netreopt/solvers/primal"
)

var _ = flag.Bool("auto", true, "ignored; make gate gives it to every package")

// BenchmarkWorkloads is a first solve and two large changes, on four shapes.
func BenchmarkWorkloads(b *testing.B) {
	for _, name := range []string{"pictures-blend", "points", "repriced-50", "unwrapping"} {
		b.Run("solver=auto/change="+name, func(b *testing.B) {
			family, _ := workload.Find(name)
			family.Arcs, family.Steps = family.Arcs/12, 2
			w, err := family.Generate(1)
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				solver, err := auto.New(w.Network)
				for step := 0; err == nil; step++ {
					if _, err = solver.Solve(b.Context()); err != nil || step == len(w.Steps) {
						break
					}
					err = solver.Apply(w.Steps[step]...)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkEffort shows whether counted effort follows time alike in all strategies:
// on one shape, their ns/effort should be about the same.
func BenchmarkEffort(b *testing.B) {
	strategies := map[string]solvers.Factory{"primal": primal.New, "dual": dual.New, "kilter": kilter.New, "scaling": auto.Always("costScaling")}
	for _, topology := range sample.Topologies {
		traits := sample.Traits{
			Topology: topology, Hubs: sample.NoHubs, Nodes: 2000,
			Costs: sample.Wide, Tightness: sample.Snug, Terminals: sample.SomeTerminals,
		}
		for _, name := range slices.Sorted(maps.Keys(strategies)) {
			b.Run("shape="+string(topology)+"/solver="+name, func(b *testing.B) {
				n, effort := traits.Generate().Network, int64(0)
				for b.Loop() {
					solver, err := strategies[name](n)
					if err == nil {
						_, err = solver.Solve(b.Context())
					}
					if err != nil {
						b.Fatal(err)
					}
					effort += model.EffortOf(solver)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(effort), "ns/effort")
			})
		}
	}
}
