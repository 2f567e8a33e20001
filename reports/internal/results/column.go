package results

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// A column is a table's cells under one name, with what can be told from them alone.
type column struct {
	name  string
	cells []string

	numbers []quantity // by row; with no digits where the cell is not a number
	doubts  []doubt    // on their decimal mark

	partition                // of the rows, by their cells
	counted, lost, blank int // cells that are numbers, words for no value, and empty
}

func newColumn(name string, cells []string, numbers []quantity) *column {
	c := &column{name: name, cells: cells, numbers: numbers, partition: partitionOf(cells)}
	isLost := make([]bool, c.count)
	for part, cell := range c.values() {
		isLost[part] = outcomeOf(cell) >= absent
	}
	for row, cell := range cells {
		if numbers[row].digits != "" {
			c.counted++
		} else if isLost[c.of[row]] {
			c.lost++
		}
		if cell == "" {
			c.blank++
		}
	}
	return c
}

func textColumn(name string, cells []string) *column {
	return newColumn(name, cells, make([]quantity, len(cells)))
}

// values returns the distinct cells, by part.
func (c *column) values() []string {
	values := make([]string, c.count)
	for row, cell := range c.cells {
		values[c.of[row]] = cell
	}
	return values
}

// recurs is true of a few values that each come several times, as those of a parameter do.
func (c *column) recurs() bool {
	const several = 3
	return c.count <= mostClasses && slices.Min(c.sizes()) >= several
}

func (c *column) varies() bool { return c.count > 1 }

// numeric reports whether most of the cells that are not gaps or failures are numbers.
func (c *column) numeric() bool {
	return 2*c.counted > len(c.cells)-c.lost
}

// measures is also true of a column of times in which every run has failed.
func (c *column) measures() bool {
	return c.numeric() || c.lost == len(c.cells) && c.blank < c.lost && c.speaksOfSpeed()
}

var annotated = regexp.MustCompile(`^\d+(\.\d+)?\s*([*†‡]+|\(.*\))$`)

// mayMeasure is also true of a column whose numbers are outnumbered, by a few words or by numbers with a remark.
func (c *column) mayMeasure() bool {
	const fewWords = 3
	if c.numeric() || c.lost == len(c.cells) && c.blank < c.lost {
		return true
	}
	words, remarks := 0, 0
	for _, row := range c.firsts() {
		switch {
		case c.numbers[row].digits != "":
		case annotated.MatchString(c.cells[row]):
			remarks++
		default:
			words++
		}
	}
	return words <= fewWords && (remarks > 0 || c.fractional())
}

func (c *column) fractional() bool {
	return slices.ContainsFunc(c.numbers, func(q quantity) bool { return q.value != math.Trunc(q.value) })
}

// unit returns the first unit that a cell has.
func (c *column) unit() string {
	for _, q := range c.numbers {
		if q.unit != "" {
			return q.unit
		}
	}
	return ""
}

// isNamedAsTime is false of whole numbers under the letter s, which is as often a parameter.
func (c *column) isNamedAsTime() bool {
	return strings.EqualFold(c.name, "solve") || IsTime(c.name) && (!strings.EqualFold(c.name, "s") || c.fractional())
}

// speaksOfSpeed reports whether the name or the cells say that this is a time or a rate.
func (c *column) speaksOfSpeed() bool {
	return c.isNamedAsTime() || IsRate(c.name) || IsTime(c.unit()) || IsRate(c.unit()) || c.hasTimeOuts()
}

// hasTimeOuts does not count inf, which errors and gaps have too.
func (c *column) hasTimeOuts() bool {
	if slices.ContainsFunc(c.numbers, func(q quantity) bool { return q.above }) {
		return true
	}
	isTimeOut := func(cell string) bool { return outcomeOf(cell) == timedOut && !infinities.Names(cell) }
	return c.lost > c.blank && slices.ContainsFunc(c.values(), isTimeOut)
}

func (c *column) holdsUnits() bool {
	isUnit := func(cell string) bool {
		_, known := parseScale(cell)
		return known || cell == "" || strings.Contains(cell, "/")
	}
	return vocabulary("unit units").inName(c.name) && !c.numeric() && c.blank < len(c.cells) && all(c.values(), isUnit)
}

func all[T any](list []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(list, func(item T) bool { return !holds(item) })
}

// only returns the items of which something holds.
func only[T any](list []T, holds func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(list), func(item T) bool { return !holds(item) })
}

// preferring is only, unless that leaves nothing.
func preferring[T any](list []T, holds func(T) bool) []T {
	if kept := only(list, holds); len(kept) > 0 {
		return kept
	}
	return list
}

func without[T comparable](list []T, others ...T) []T {
	return only(list, func(item T) bool { return !slices.Contains(others, item) })
}

func names(columns []*column) (list []string) {
	for _, c := range columns {
		list = append(list, c.name)
	}
	return list
}

var (
	digitRuns = regexp.MustCompile(`\d+`)
	fileName  = regexp.MustCompile(`\.[a-z][a-z0-9]{1,4}$`)
)

// outline is a label without its numbers.
func outline(label string) string { return digitRuns.ReplaceAllString(label, "0") }

// lookLikeInstances is true of labels that are the names of files, or one name with a running number.
func lookLikeInstances(labels []string) bool {
	const fewest = 3
	outlines, files := map[string]int{}, 0
	commonest := 0
	for _, label := range labels {
		own := outline(label)
		outlines[own]++
		commonest = max(commonest, outlines[own])
		if fileName.MatchString(label) {
			files++
		}
	}
	return commonest >= fewest && 3*commonest >= 2*len(labels) || files == len(labels)
}
