package results

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// An outcome with no known name may still say which runs failed. These checks find the ones that are worth a rival.

// oddParts returns the values that would be the failures: gaps among numbers, or all but the commonest of a few values.
func (c *column) oddParts() (parts []int) {
	if empty := c.emptyParts(); c.numeric() && len(empty) > 0 {
		return empty
	}
	if c.count > 2 && c.numeric() || c.count > mostStatuses {
		return nil
	}
	return without(c.parts(), c.largest())
}

// mayMarkFailures reports whether the runs with some values are a minority that chance does not explain.
func (r *reading) mayMarkFailures(c *column, odd []int) bool {
	if c.follows(r.grid.cases) || c.follows(r.grid.levels) || c.isNamedAsCompared() {
		return false
	}
	isOdd, count := make([]bool, r.rows()), 0
	for row := range isOdd {
		// Runs that are known to have failed have gaps and messages too.
		isOdd[row] = slices.Contains(odd, int(c.of[row])) && r.response.numbers[row].digits != "" && r.statusOf(row).ending == solved
		if isOdd[row] {
			count++
		}
	}
	if count < 2 || 2*count > r.rows() || partitionOf(isOdd).follows(r.grid.cases) {
		return false
	}
	// Beside a status, gaps in a count are more often what a solver does not report.
	mayBeUnreported := len(r.statuses) > 0 && c.numeric()
	if mayBeUnreported && partitionOf(isOdd).follows(r.grid.levels) {
		return false
	}
	return r.endEarly(isOdd) || !mayBeUnreported && r.fallOnSomeLevels(isOdd, count)
}

// endEarly reports whether some runs are far shorter than the others on their cases.
func (r *reading) endEarly(isOdd []bool) bool {
	const farSooner, clearly = 4, 4 // times, and standard errors
	typical := make([][]float64, r.grid.cases.count)
	for row, q := range r.response.numbers {
		if q.value > 0 && !isOdd[row] {
			typical[r.grid.cases.of[row]] = append(typical[r.grid.cases.of[row]], math.Log(q.value))
		}
	}
	leads := map[bool][]float64{} // by whether the run is odd
	for row, q := range r.response.numbers {
		if others := typical[r.grid.cases.of[row]]; q.value > 0 && len(others) > 0 {
			leads[isOdd[row]] = append(leads[isOdd[row]], stat.Mean(others, nil)-math.Log(q.value))
		}
	}
	if len(leads[true]) < 2 {
		return false
	}
	lead, deviation := stat.MeanStdDev(leads[true], nil)
	noise := max(deviation, stat.StdDev(leads[false], nil))
	return lead > max(math.Log(farSooner), clearly*stat.StdErr(noise, float64(len(leads[true]))))
}

// fallOnSomeLevels reports whether one level has a far smaller share of so many runs than another, and Pearson's test rules out chance.
func (r *reading) fallOnSomeLevels(isOdd []bool, count int) bool {
	counts := make([]float64, r.grid.levels.count)
	for row, odd := range isOdd {
		if odd {
			counts[r.grid.levels.of[row]]++
		}
	}
	share, statistic := float64(count)/float64(len(isOdd)), 0.0
	var shares []float64
	for level, rows := range r.grid.levels.sizes() {
		shares = append(shares, counts[level]/float64(rows))
		expected := share * float64(rows)
		statistic += (counts[level] - expected) * (counts[level] - expected) / (expected * (1 - share))
	}
	const farSmaller = 4
	chance := distuv.ChiSquared{K: float64(max(len(counts)-1, 1))}.Survival(statistic)
	return chance < rareChance && farSmaller*slices.Min(shares) < slices.Max(shares)
}
