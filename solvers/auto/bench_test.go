package auto_test

import (
	"flag"
	"testing"

	"github.com/netreopt/netreopt/internal/workload"
	"github.com/netreopt/netreopt/solvers/auto"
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
