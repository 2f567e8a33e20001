package gate

import (
	"fmt"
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

// A judgement is the time of the head over that of the base. The interval is
// NaN if there are too few pairs for one.
type judgement struct {
	outcome          outcome
	ratio, low, high float64
	pairs            int
	newAllocations   string // names a benchmark that has them
}

// judge decides a group, with a chance of alpha for each end of the interval to
// be wrong. A trimmed mean keeps a disturbed round from deciding anything.
func (g *group) judge(threshold, alpha float64) {
	ratios := g.logRatios()
	mean, standardError, df := stats.TrimmedMean(ratios)
	half := math.NaN()
	if df > 0 {
		half = stats.TQuantile(1-alpha, float64(df)) * standardError
	}
	g.judgement = judgement{outcome: undecided, ratio: math.Exp(mean), low: math.Exp(mean - half), high: math.Exp(mean + half), pairs: len(ratios)}
	if g.low > 1+threshold {
		g.outcome = regressed
	} else if g.high <= 1+threshold {
		g.outcome = passed
	}
	for _, c := range g.cells {
		before, after := c.allocations[base], c.allocations[head]
		if len(before)*len(after) > 0 && slices.Min(after) > slices.Max(before) {
			g.outcome = regressed
			g.newAllocations = fmt.Sprintf("%s goes from %.0f to %.0f allocs/op", c.name, slices.Max(before), slices.Min(after))
			break
		}
	}
}

// logRatios returns the values that count as independent: one for each round,
// or with few rounds and more cells, one for each cell.
func (g *group) logRatios() []float64 {
	const enough = 5
	var byRound, byCell [][]float64
	for _, c := range g.cells {
		var own []float64
		for round := range min(len(c.samples[base]), len(c.samples[head])) {
			if round == len(byRound) {
				byRound = append(byRound, nil)
			}
			ratio := math.Log(c.samples[head][round] / c.samples[base][round])
			if c.isRate {
				ratio = -ratio
			}
			byRound[round], own = append(byRound[round], ratio), append(own, ratio)
		}
		byCell = append(byCell, own)
	}
	chosen := byRound
	if len(byRound) < enough && len(byCell) > len(byRound) {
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

// A measurer takes one sample of a cell on each side.
type measurer func(*cell) error

// sample takes rounds until every group is decided, or more says to stop.
func (r *Report) sample(measure measurer, shuffle func([]*cell), more func(round, open int) bool) error {
	alpha := r.options.Alpha / float64(len(r.groups)*(len(looks)+1))
	open := slices.Clone(r.groups)
	for len(open) > 0 {
		var cells []*cell
		for _, g := range open {
			cells = append(cells, g.cells...)
		}
		shuffle(cells)
		for _, c := range cells {
			if err := measure(c); err != nil {
				return err
			}
		}
		r.rounds++
		last := !more(r.rounds, len(open)) && r.rounds >= minRounds
		if !last && !slices.Contains(looks, r.rounds) {
			continue
		}
		open = slices.DeleteFunc(open, func(g *group) bool {
			g.judge(r.options.Threshold, alpha)
			return g.outcome != undecided || last
		})
	}
	return nil
}
