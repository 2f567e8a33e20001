package results

import (
	"slices"
	"strings"
)

// A column is a table's cells under one name, with what can be told from them alone.
type column struct {
	name  string
	cells []string

	numbers  []quantity // by row; with no digits where the cell is not a number
	doubtful int        // a row whose decimal mark is ambiguous, or -1

	counted, lost, blank int // cells that are numbers, words for no value, and empty
	distinct             int
}

func newColumn(name string, cells []string, separator rune) *column {
	c := &column{name: name, cells: cells, numbers: make([]quantity, len(cells))}
	seen := map[string]bool{}
	for i, cell := range cells {
		if q, ok := splitQuantity(cell); ok {
			c.numbers[i] = q
		} else if outcomeOf(cell) >= absent {
			c.lost++
		}
		if seen[cell] = true; cell == "" {
			c.blank++
		}
	}
	var comma bool
	comma, c.doubtful = decimalMark(c.numbers, separator)
	for i := range c.numbers {
		var ok bool
		if c.numbers[i].value, ok = parseNumber(c.numbers[i].digits, comma); ok {
			c.counted++
		} else {
			c.numbers[i] = quantity{}
		}
	}
	c.distinct = len(seen)
	return c
}

// numeric reports whether most of the cells that are not gaps or failures are numbers.
func (c *column) numeric() bool {
	return 2*c.counted > len(c.cells)-c.lost || c.lost == len(c.cells) && c.blank < c.lost && IsTime(c.name)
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

// speaksOfSpeed reports whether the name or the cells say that this is a time or a rate.
func (c *column) speaksOfSpeed() bool {
	censored := slices.ContainsFunc(c.cells, func(cell string) bool { return outcomeOf(cell) == timedOut })
	return IsTime(c.name) || IsRate(c.name) || IsTime(c.unit()) || IsRate(c.unit()) || censored
}

func (c *column) holdsUnits() bool {
	return vocabulary("unit units").inName(c.name) && !c.numeric() && c.blank < len(c.cells) &&
		!slices.ContainsFunc(c.cells, func(cell string) bool {
			_, known := parseScale(cell)
			return !known && cell != "" && !strings.Contains(cell, "/") && cell != "counts"
		})
}

// sharedBy reports whether c's values recur across the levels of another column,
// as those of a design do and measurements do not: most of the rarest level's are another's too.
func (c *column) sharedBy(levels *column) bool {
	owner, shared, size := map[string]string{}, map[string]bool{}, map[string]int{}
	for i, cell := range c.cells {
		first, seen := owner[cell]
		if size[levels.cells[i]]++; !seen {
			owner[cell] = levels.cells[i]
		}
		shared[cell] = shared[cell] || seen && first != levels.cells[i]
	}
	recurring := map[string]int{}
	for i, cell := range c.cells {
		if shared[cell] && outcomeOf(cell) < absent {
			recurring[levels.cells[i]]++
		}
	}
	for level, count := range recurring {
		if 2*count > size[level] && (count > 1 || !c.fractional()) {
			return true
		}
	}
	return false
}

func (c *column) fractional() bool {
	return slices.ContainsFunc(c.numbers, func(q quantity) bool { return q.value != float64(int64(q.value)) })
}
