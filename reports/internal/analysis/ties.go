package analysis

import (
	"math"

	"github.com/netreopt/netreopt/reports/internal/stats"
)

// Closeness is the share within which two levels must be shown to lie, to be called a tie.
const Closeness = 0.05

// margin is Closeness on the scale of the analysis.
func (a *Analysis) margin(s *Slice, i int) float64 {
	if a.Raw {
		return Closeness * math.Abs(s.Groups[i].plain)
	}
	return math.Log1p(Closeness)
}

// Ties reports whether the whole interval of two groups' difference is small.
func (a *Analysis) Ties(s *Slice, i, j int) bool {
	p := s.Pair(i, j)
	return max(-p.Low, p.High) <= a.margin(s, i)
}

// GrowthToSettle estimates how many times as much data would tell two groups apart, or show that they
// tie, if their difference is as it seems. It is zero if that would be over a hundred times.
func (a *Analysis) GrowthToSettle(s *Slice, i, j int) float64 {
	const most, step = 100, 1.25
	p, k := s.Pair(i, j), len(s.Groups)
	standardError := (p.High - p.Diff) / (a.Tukey.Critical(k) / math.Sqrt2)
	distance := max(math.Abs(p.Diff), a.margin(s, i)-math.Abs(p.Diff))
	for growth := step; growth <= most; growth *= step {
		// Past some degrees of freedom the critical value hardly falls, and each takes long to compute.
		const ample = 256
		df := min(1<<int(math.Log2(growth*float64(a.Tukey.DF+k-1)-float64(k-1))), ample)
		needed := a.tukeyWith(df).Critical(k)/math.Sqrt2 + stats.TQuantile(stats.Power, float64(df))
		if needed*standardError/math.Sqrt(growth) <= distance {
			return growth
		}
	}
	return 0
}
