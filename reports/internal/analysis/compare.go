package analysis

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/netreopt/netreopt/reports/internal/stats"
)

// A Pair is one level less another. Its numbers are NaN if it cannot be estimated.
type Pair struct {
	stats.Difference
	Shared int // cases that have both levels
}

// Estimable reports whether any case links the two levels.
func (p Pair) Estimable() bool { return !math.IsNaN(p.Diff) }

// compare estimates each pair of a slice, and then the means and the ranking that the pairs imply.
func (s *Slice) compare(a *Analysis, estimate func(s *Slice, i, j int) Pair) {
	s.pairs = nil
	for i := range s.Groups {
		for j := range i {
			s.pairs = append(s.pairs, estimate(s, i, j))
		}
	}
	s.rank(a)
	if !a.Testable() || !s.Ordered {
		return
	}
	slowness := make([]float64, len(s.Groups))
	for i, g := range s.Groups {
		slowness[i] = a.Slowness(g.Mean)
	}
	for i, letters := range stats.Letters(slowness, func(i, j int) bool { return s.Pair(i, j).Significant() }) {
		s.Groups[i].Letters = letters
	}
}

// pooled is Tukey and Kramer's comparison. With gaps it averages the cells that
// can compare the two levels, as emmeans does.
func (a *Analysis) pooled(s *Slice, i, j int) Pair {
	first, second, k := s.Groups[i], s.Groups[j], len(s.Groups)
	if s.Complete {
		return Pair{a.Tukey.Compare(first.plain-second.plain, 1/float64(len(first.Members))+1/float64(len(second.Members)), k), s.Cases}
	}
	var model, direct estimate
	low, high, shared := math.Inf(1), math.Inf(-1), 0
	for _, c := range s.cells {
		if diff, variance, estimable := c.difference(first.Level, second.Level); estimable {
			model.add(1, diff, variance)
		}
		if diffs, variance := c.shared(first.Level, second.Level); len(diffs) > 0 {
			direct.add(1, average(diffs), variance)
			low, high, shared = min(low, floats.Min(diffs)), max(high, floats.Max(diffs)), shared+len(diffs)
		}
	}
	// What the two show together outweighs what third levels suggest.
	if shared > 0 && (low >= 0 && model.sum < 0 || high <= 0 && model.sum > 0) {
		model = direct
	}
	diff, variance := model.result()
	return Pair{a.Tukey.Compare(diff, variance, k), shared}
}

// An estimate is a weighted average of independent ones.
type estimate struct{ weight, sum, variance float64 }

func (e *estimate) add(weight, value, variance float64) {
	e.weight, e.sum, e.variance = e.weight+weight, e.sum+weight*value, e.variance+weight*weight*variance
}

func (e *estimate) result() (value, variance float64) {
	return e.sum / e.weight, e.variance / (e.weight * e.weight)
}

// A share is a part of a comparison's variance: its factor times that of some values.
type share struct {
	factor float64
	values []float64
}

// own is Games and Howell's comparison, by the variance of the two levels alone
// on the cases that they share. If those cannot give one it is the pooled comparison.
func (a *Analysis) own(s *Slice, i, j int) Pair {
	first, second := s.Groups[i].Level, s.Groups[j].Level
	var e estimate
	var parts []share
	shared := 0
	for _, c := range s.cells {
		diffs, _ := c.shared(first, second)
		if len(diffs) == 0 {
			continue
		}
		weight, samples := 1.0, [][]float64{diffs}
		if !a.HasUnit() {
			samples = [][]float64{c.series[0][first], c.series[0][second]}
		}
		if s.Complete {
			weight = float64(len(samples[0]))
		}
		e.add(weight, average(diffs), 0)
		shared += len(diffs)
		for _, values := range samples {
			parts = append(parts, share{weight * weight / float64(len(values)), values})
		}
	}
	variance, df := combine(parts)
	if !(df >= 1) || variance == 0 {
		return a.pooled(s, i, j)
	}
	diff, _ := e.result()
	return Pair{a.tukeyWith(int(df+1e-9)).Compare(diff, variance/(e.weight*e.weight), len(s.Groups)), shared}
}

// combine sums the parts, with Satterthwaite's degrees of freedom. Small samples
// share one variance, since their own would say too little.
func combine(parts []share) (variance, df float64) {
	var spread, squares, freedom, factors float64
	for _, p := range parts {
		n := float64(len(p.values))
		if n >= 6 {
			own := p.factor * stat.Variance(p.values, nil)
			variance, spread = variance+own, spread+own*own/(n-1)
		} else if factors += p.factor; n > 1 {
			squares, freedom = squares+(n-1)*stat.Variance(p.values, nil), freedom+n-1
		}
	}
	if factors > 0 {
		own := factors * squares / freedom
		variance, spread = variance+own, spread+own*own/freedom
	}
	return variance, variance * variance / spread
}

func (a *Analysis) tukeyWith(df int) *stats.Tukey {
	if a.unitTukeys[df] == nil {
		a.unitTukeys[df] = &stats.Tukey{MS: 1, DF: df}
	}
	return a.unitTukeys[df]
}

// Sound returns a slice with the intervals that can be trusted: each
// comparison's own, if the variance has been found unequal.
func (a *Analysis) Sound(s *Slice) *Slice {
	if !a.OwnVariance || s == nil {
		return s
	}
	if s.sound == nil {
		s.sound = new(*s)
		s.sound.Groups = slices.Clone(s.Groups)
		s.sound.compare(a, a.own)
		s.sound.sound = s.sound
	}
	return s.sound
}

// rank orders the groups by how many others beat each, and sets the means by
// the best one's leads, so that none contradicts a pair. If one would, the
// slice is not Ordered, and has no means.
func (s *Slice) rank(a *Analysis) {
	defeats, wins := make([]int, len(s.Groups)), make([]int, len(s.Groups))
	for i := range s.Groups {
		s.Groups[i].Letters = ""
		for j := range s.Groups {
			if a.Lead(s, j, i).Diff > 0 {
				defeats[i]++
				wins[j]++
			}
		}
	}
	s.ranking = indices(len(s.Groups))
	slices.SortStableFunc(s.ranking, func(i, j int) int { return cmp.Or(defeats[i]-defeats[j], wins[j]-wins[i]) })
	best := s.ranking[0]
	if s.Ordered, s.Led = true, defeats[best] == 0; s.Complete {
		return
	}
	anchor := s.adjustedMean(best)
	for i := range s.Groups {
		s.Groups[i].Mean = anchor + s.Pair(i, best).Diff
		s.Led = s.Led && s.Pair(i, best).Estimable()
	}
	for i, g := range s.Groups {
		for j, other := range s.Groups {
			s.Ordered = s.Ordered && s.Pair(i, j).Estimable() && s.Pair(i, j).Diff*(g.Mean-other.Mean) >= 0
		}
	}
	for i := 0; i < len(s.Groups) && !s.Ordered; i++ {
		s.Groups[i].Mean = nan
	}
}

// adjustedMean averages a group over the cells that have the most of the slice's levels.
func (s *Slice) adjustedMean(group int) float64 {
	var means []float64
	most := 0
	for _, c := range s.cells {
		place, has := c.place[s.Groups[group].Level]
		if has && len(c.place) > most {
			most, means = len(c.place), nil
		}
		if has && len(c.place) == most {
			means = append(means, c.mean[place])
		}
	}
	return average(means)
}

// DirectLead returns how far group i is ahead of group j on just the cases that both have, and how many those are.
func (a *Analysis) DirectLead(s *Slice, i, j int) (lead float64, shared int) {
	var all []float64
	for _, c := range s.cells {
		diffs, _ := c.shared(s.Groups[j].Level, s.Groups[i].Level)
		all = append(all, diffs...)
	}
	return a.Slowness(average(all)), len(all)
}
