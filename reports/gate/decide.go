package gate

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/netreopt/netreopt/reports/internal/stats"
)

// An outcome is a verdict on a group, from the best to the worst.
type outcome uint8

const (
	passed outcome = iota
	undecided
	regressed
)

func (o outcome) String() string { return [...]string{"passed", "undecided", "regressed"}[o] }

// An estimate is how many times worse the head is than the base, from paired log
// ratios. The interval is NaN if there are too few pairs for one.
type estimate struct {
	ratio, low, high    float64
	mean, standardError float64
	pairs               int
}

// newEstimate has a chance of alpha for each end of the interval to be wrong. A
// trimmed mean keeps a disturbed round from deciding anything.
func newEstimate(ratios []float64, alpha float64) estimate {
	mean, standardError, df := stats.TrimmedMean(ratios)
	half := math.NaN()
	if df > 0 {
		half = stats.TQuantile(1-alpha, float64(df)) * standardError
	}
	return estimate{math.Exp(mean), math.Exp(mean - half), math.Exp(mean + half), mean, standardError, len(ratios)}
}

func (e estimate) against(threshold float64) outcome {
	switch limit := (1 + threshold) * (1 + 1e-12); {
	case e.low > limit:
		return regressed
	case e.high <= limit:
		return passed
	}
	return undecided
}

// pairsNeeded estimates how many pairs would put the interval clear of the threshold.
func (e estimate) pairsNeeded(threshold float64) float64 {
	return float64(e.pairs) * math.Pow(math.Log(e.high/e.ratio)/(e.mean-math.Log1p(threshold)), 2)
}

type judgement struct {
	outcome outcome
	estimate
	byApart bool     // the estimate is from the runs in turn
	rises   []string // the watched units that got worse, in words
}

// watchedShare is the part of alpha that goes to the watched units.
const watchedShare = 0.2

// judge decides a group, with a chance of alpha to call it worse when it is not.
func (g *group) judge(o Options, alpha float64) {
	shared := g.logRatios(func(c *cell) series { return c.samples })
	apart := g.logRatios(func(c *cell) series { return c.apart })
	own := alpha * (1 - watchedShare)
	if len(apart) > 0 {
		own /= 2
	}
	g.judgement = judgement{estimate: newEstimate(shared, own)}
	// One processor hides what parallel code gains or loses. Where the runs in turn
	// tell another story than the precise ones, theirs is the true one.
	if len(apart) > 0 {
		other := newEstimate(apart, own)
		if gap := math.Abs(other.mean - g.mean); gap > math.Log1p(o.Threshold) && gap > 2.5*math.Hypot(other.standardError, g.standardError) {
			g.estimate, g.byApart = other, true
		}
	}
	g.outcome = g.against(o.Threshold)
	for _, c := range g.cells {
		for _, unit := range slices.Sorted(maps.Keys(c.watched)) {
			g.judgeWatched(c, unit, o, alpha*watchedShare/float64(len(g.cells)*len(c.watched)))
		}
	}
}

func (g *group) judgeWatched(c *cell, unit string, o Options, alpha float64) {
	s, threshold := c.watched[unit], o.Threshold
	ratios := s.logRatios()
	if len(ratios) == 0 {
		return
	}
	isMemory := unit == "allocs/op" || unit == "B/op"
	if isMemory && o.MemoryThreshold > 0 {
		threshold = o.MemoryThreshold
	}
	e := newEstimate(ratios, alpha)
	verdict := e.against(threshold)
	// Counts hardly vary, so a doubling in every one of a few runs needs no test.
	if isMemory && len(ratios) < minRounds && slices.Min(ratios) >= math.Log(2*(1+threshold))-math.Log1p(0.05)-1e-9 {
		verdict = regressed
	}
	if verdict == regressed {
		g.rises = append(g.rises, fmt.Sprintf("%s goes from %.6g to %.6g %s", c.name, stats.Median(s.values[base]), stats.Median(s.values[head]), unit))
	}
	if e.ratio > 1+threshold {
		g.outcome = max(g.outcome, verdict)
	}
}

// nearZero stands for zero in a ratio, so that a steady rise from it passes any threshold.
const nearZero = 1e-3

func (s series) logRatios() (ratios []float64) {
	for round := range min(len(s.values[base]), len(s.values[head])) {
		before, after := s.values[base][round], s.values[head][round]
		if before*after == 0 {
			before, after = max(before, nearZero*max(min(after, 1), nearZero)), max(after, nearZero*max(min(before, 1), nearZero))
		}
		if s.higher {
			before, after = after, before
		}
		ratios = append(ratios, math.Log(after/before))
	}
	return ratios
}

// logRatios returns the values that count as independent: one for each round,
// or with few rounds and more cells, one for each cell.
func (g *group) logRatios(of func(*cell) series) []float64 {
	var byRound, byCell [][]float64
	for _, c := range g.cells {
		own := of(c).logRatios()
		for round, ratio := range own {
			if round == len(byRound) {
				byRound = append(byRound, nil)
			}
			byRound[round] = append(byRound[round], ratio)
		}
		if len(own) > 0 {
			byCell = append(byCell, own)
		}
	}
	chosen := byRound
	if len(byRound) < minRounds && len(byCell) > len(byRound) {
		chosen = byCell
	}
	means := make([]float64, len(chosen))
	for i, ratios := range chosen {
		means[i] = stat.Mean(ratios, nil)
	}
	return means
}

// looks are the rounds after which the open groups are judged. The time budget
// can force one more. Each look spends an equal share of alpha.
var looks = []int{8, 11, 15, 20, 28, 40, 64, 128, 512}

// minRounds are taken whatever the budget.
const minRounds = 5

// A measurer takes one sample of a cell on each side. The runs in turn are wanted
// until the first look, and after it for a group that they speak for.
type measurer func(c *cell, withApart bool) error

// sample takes rounds until every group is decided, or more says to stop.
func (r *Report) sample(measure measurer, shuffle func(n int, swap func(i, j int)), more func(round, open int) bool) error {
	alpha := r.options.Alpha / float64(len(r.groups)*(len(looks)+1))
	open := slices.Clone(r.groups)
	for len(open) > 0 {
		shuffle(len(open), func(i, j int) { open[i], open[j] = open[j], open[i] })
		for _, g := range open {
			for _, c := range g.cells {
				if err := measure(c, r.rounds < looks[0] || g.byApart); err != nil {
					return err
				}
			}
		}
		r.rounds++
		last := !more(r.rounds, len(open)) && r.rounds >= minRounds
		if !last && !slices.Contains(looks, r.rounds) {
			continue
		}
		open = slices.DeleteFunc(open, func(g *group) bool {
			g.judge(r.options, alpha)
			return g.outcome != undecided || last
		})
	}
	return nil
}
