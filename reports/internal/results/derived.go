package results

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// These checks tell from its numbers that a column of a wide table may not be a solver's.

// isDerivedFrom reports whether each number is one aggregate of those in some columns, or the ratio of two of them.
func (c *column) isDerivedFrom(others []*column) bool {
	holds := func(formula func(row int) float64) bool {
		const slack = 0.01 // for numbers that were rounded since
		checked := 0
		for row, q := range c.numbers {
			value := formula(row)
			if q.digits == "" || math.IsNaN(value) {
				continue
			}
			if math.Abs(value-q.value) > q.resolution()+slack*math.Abs(q.value) {
				return false
			}
			checked++
		}
		return checked > 0
	}
	for _, a := range aggregates {
		if holds(func(row int) float64 { return a.ofAny(numbersIn(others, row)) }) {
			return true
		}
	}
	for _, above := range others {
		for _, below := range without(others, above) {
			if holds(func(row int) float64 { return above.valueIn(row) / below.valueIn(row) }) {
				return true
			}
		}
	}
	return false
}

// isSumOfTwo reports whether two of some columns are its parts, as the times to set up and to solve are. A gap in those counts as zero.
func (c *column) isSumOfTwo(others []*column) bool {
	const slack = 0.001
	areParts := func(a, b *column) bool {
		hasBoth := false
		for row, q := range c.numbers {
			first, second := a.numbers[row], b.numbers[row]
			if q.digits == "" || first.digits == "" && second.digits == "" {
				continue
			}
			allowed := 2*q.resolution() + slack*q.value
			if math.Abs(first.value+second.value-q.value) > allowed {
				return false
			}
			hasBoth = hasBoth || min(first.value, second.value) > allowed
		}
		return hasBoth
	}
	for i, a := range others {
		if slices.ContainsFunc(others[:i], func(b *column) bool { return areParts(a, b) }) {
			return true
		}
	}
	return false
}

func (a aggregate) ofAny(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	return a.of(values)
}

// valueIn is NaN where there is no number.
func (c *column) valueIn(row int) float64 {
	if c.numbers[row].digits == "" {
		return math.NaN()
	}
	return c.numbers[row].value
}

func numbersIn(columns []*column, row int) (values []float64) {
	for _, c := range columns {
		if value := c.valueIn(row); !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	return values
}

// isCoarserThan reports whether a column is written with fewer decimals than all of some others, or has far fewer values.
func (c *column) isCoarserThan(others []*column) bool {
	return c.hasFewValuesBeside(others) || all(others, func(other *column) bool { return other.finestResolution() < c.finestResolution() })
}

// hasFewValuesBeside is true of a class of the instances, beside times.
func (c *column) hasFewValuesBeside(others []*column) bool {
	const farMore = 10
	return c.count <= mostLevels && slices.ContainsFunc(others, func(other *column) bool { return other.count > farMore*c.count })
}

// isPartOfOne reports whether a title is another's with an ending that a second pair has too, as in a, b, a_setup and b_setup.
func (c *column) isPartOfOne(others []*column) bool {
	titles := names(others)
	return slices.ContainsFunc(titles, func(whole string) bool {
		ending, isLonger := strings.CutPrefix(c.name, whole)
		return isLonger && slices.ContainsFunc(titles, func(other string) bool { return slices.Contains(titles, other+ending) })
	})
}

// standsApartFrom reports whether a column rises with none of some others on hard rows, as times would.
func (c *column) standsApartFrom(others []*column) bool {
	const alongWith = 0.6
	apart := 0
	for _, other := range others {
		correlation, isTelling := c.correlationWith(other)
		if isTelling && correlation >= alongWith {
			return false
		}
		if isTelling {
			apart++
		}
	}
	return apart > 0
}

// correlationWith is that of the logarithms. It tells nothing unless the other column has easy and hard rows.
func (c *column) correlationWith(other *column) (correlation float64, isTelling bool) {
	const (
		fewestRows = 4
		wideSpread = 0.5 // beyond what noise gives
	)
	isExact := func(q quantity) bool { return q.value > 0 && !q.above }
	var own, theirs []float64
	for row, q := range c.numbers {
		if isExact(q) && isExact(other.numbers[row]) {
			own = append(own, math.Log(q.value))
			theirs = append(theirs, math.Log(other.numbers[row].value))
		}
	}
	if len(own) < fewestRows || stat.StdDev(theirs, nil) < wideSpread {
		return 0, false
	}
	return stat.Correlation(own, theirs, nil), true
}

func (c *column) finestResolution() float64 {
	finest := math.Inf(1)
	for _, q := range c.numbers {
		if q.digits != "" {
			finest = min(finest, q.resolution())
		}
	}
	return finest
}

// mayNotBeLevels returns those of some columns that their numbers put in doubt: much, or a little. Only the last can
// be derived, since the least of two columns and those two would each pass for an aggregate of the others.
func mayNotBeLevels(levels []*column) (much, little []*column) {
	const fewest = 3
	if len(levels) < fewest {
		return nil, nil
	}
	for i, c := range levels {
		others := without(levels, c)
		switch {
		case i == len(levels)-1 && c.isDerivedFrom(others):
			much = append(much, c)
		case c.speaksOfSpeed():
		case c.isCoarserThan(others), c.isPartOfOne(others):
			much = append(much, c)
		case c.standsApartFrom(others):
			little = append(little, c)
		}
	}
	return much, little
}
