package design

import (
	"testing"

	"github.com/netreopt/netreopt/gen"
)

// BenchmarkApplications asks which method suits each application, and whether a warm start pays at all.
func BenchmarkApplications(b *testing.B) { Applications().Run(b) }

// BenchmarkBreakEven changes ever more of the parameters, until a cold solve wins.
func BenchmarkBreakEven(b *testing.B) {
	s := Recorded()
	s.Classes, s.Sizes, s.Replicates = []Class{Transportation, Transshipment}, []Size{Medium}, 4
	s.Changes, s.Percents, s.Steps = []gen.Kind{gen.Cost, gen.Bound, gen.RHS}, []int{25}, []int{6}
	s.Shares = []float64{0.3, 1, 3, 10, 30, 100}
	s.Run(b)
}
