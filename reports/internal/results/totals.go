package results

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/netreopt/netreopt/reports/internal/stats"
)

const (
	// A label with one of these words, and otherwise only those of the next lists, names no instance.
	totalWords vocabulary = "total totals overall summary average geomean gmean geometric arithmetic shifted scaled unscaled sgm solved unsolved timeouts wins"
	// These may name an operation that was timed, so the numbers have to bear them out.
	aggregateWords vocabulary = "sum mean avg median min max count all std stddev"
	fillerWords    vocabulary = "of number num no geo geom grand instances problems"
)

// findTotals marks the rows that sum up the others.
func (r *reading) findTotals() error {
	r.isNoRun = make([]bool, r.rows())
	if r.export != nil {
		return nil
	}
	key := slices.Concat(r.unit, r.factors)
	var found []string
	for _, labels := range key {
		groups := by(r.rows(), slices.Concat(r.compared, without(key, labels))...)
		if slices.Contains(r.unit, labels) {
			groups = r.grid.levels.and(by(r.rows(), only(r.factors, func(c *column) bool { return !c.follows(labels.partition) })...))
		}
		for _, label := range r.totalsIn(labels, groups) {
			found = append(found, fmt.Sprintf("%q", label))
			for row, cell := range labels.cells {
				r.isNoRun[row] = r.isNoRun[row] || cell == label
			}
		}
	}
	if len(found) > 0 {
		r.notes = append(r.notes, "These rows sum up the others, and are left out: "+strings.Join(found, ", ")+".")
	}
	return nil
}

// totalsIn returns the labels of a column that stand for totals of the other rows in each group.
func (r *reading) totalsIn(labels *column, groups partition) (totals []string) {
	values := labels.values()
	vocabulary := totalWords + " " + aggregateWords + " " + fillerWords + " " + timeWords
	suspects := only(values, func(label string) bool {
		return vocabulary.fills(label) && (totalWords + " " + aggregateWords).inName(label)
	})
	last, others := values[len(values)-1], values[:len(values)-1]
	isOdd := !slices.ContainsFunc(others, func(label string) bool { return outline(label) == outline(last) })
	if isOdd && !slices.Contains(suspects, last) {
		suspects = append(suspects, last)
	}
	plain := make([][]float64, groups.count)
	for row, q := range r.response.numbers {
		if q.digits != "" && !slices.Contains(suspects, labels.cells[row]) {
			plain[groups.of[row]] = append(plain[groups.of[row]], q.value)
		}
	}
	for _, label := range suspects {
		isNamed := vocabulary.fills(label)
		isBorneOut := func(a aggregate) bool {
			rows := 0
			for row, q := range r.response.numbers {
				if labels.cells[row] == label && q.digits != "" {
					if !a.gives(q, plain[groups.of[row]], isNamed) {
						return false
					}
					rows++
				}
			}
			return rows > 1
		}
		possible := only(aggregates, func(a aggregate) bool { return a.words.inName(label) || !isNamed && a.isUsual })
		// Among a few labels, such as best, average and worst, the name of a mean may be that of a case.
		mayBeCase := len(possible) > 0 && len(values) < fewestUnits
		saysSo := isNamed && totalWords.inName(label) && !mayBeCase
		if len(suspects) < len(values) && (saysSo || slices.ContainsFunc(possible, isBorneOut)) {
			totals = append(totals, label)
		}
	}
	return totals
}

// An aggregate is a way to sum values up.
type aggregate struct {
	words   vocabulary
	isUsual bool // enough to be tried on a row whose label we do not know
	of      func([]float64) float64
}

var aggregates = []aggregate{
	{"sum all", true, floats.Sum},
	{"mean avg average all", true, func(values []float64) float64 { return stat.Mean(values, nil) }},
	{"mean avg average all", true, func(values []float64) float64 { return stat.GeometricMean(values, nil) }},
	{"median", false, stats.Median},
	{"min", false, floats.Min},
	{"max", false, floats.Max},
	{"count", false, func(values []float64) float64 { return float64(len(values)) }},
	{"std stddev", false, func(values []float64) float64 { return stat.StdDev(values, nil) }},
}

// gives reports whether the aggregate of some values is a number, to its last digit.
func (a aggregate) gives(q quantity, values []float64, isNamed bool) bool {
	const fewest, distinct = 3, 10
	if len(values) < 2 {
		return false
	}
	miss := math.Abs(a.of(values) - q.value)
	if isNamed {
		return miss <= max(q.resolution(), 0.001*math.Abs(q.value)) // the values may have been rounded since
	}
	// Values that hardly differ all equal their mean.
	isTelling := slices.Max(values)-slices.Min(values) > distinct*q.resolution() || q.value > slices.Max(values)
	return len(values) >= fewest && isTelling && miss <= q.resolution()/2+1e-9*math.Abs(q.value)
}
