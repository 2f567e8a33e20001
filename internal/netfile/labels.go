package netfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/table"
)

// Labels say which of a matrix's sides have names.
type Labels struct{ Rows, Columns bool }

var labelChoices = map[string]Labels{"none": {}, "rows": {Rows: true}, "columns": {Columns: true}, "both": {Rows: true, Columns: true}}

// ParseLabels reads one of the words none, rows, columns and both.
func ParseLabels(word string) (*Labels, error) {
	labels, isKnown := labelChoices[word]
	if !isKnown {
		return nil, fmt.Errorf("%q is not none, rows, columns or both", word)
	}
	return &labels, nil
}

func (l Labels) String() string {
	for word, labels := range labelChoices {
		if labels == l {
			return word
		}
	}
	return ""
}

// isCost is true of a cell that a matrix could have anywhere.
func isCost(cell string) bool {
	return cell == "" || table.IsNumber(cell) || given.IsInfinity([]byte(cell))
}

// An edge is the first row or the first column of a grid, without the corner, and without a last title for the amounts.
type edge struct {
	cells      []string
	hasAmounts bool
}

func newEdge(cells []string, amounts role) edge {
	last := len(cells) - 1
	if last >= 0 && fold(cells[last]) == amounts.String() {
		return edge{cells[:last], true}
	}
	return edge{cells: cells}
}

// areNames needs most cells to be words, so that one slip among costs is not taken for a label.
func (e edge) areNames() bool {
	words := slices.DeleteFunc(slices.Clone(e.cells), isCost)
	isGap := func(word string) bool {
		return slices.Contains([]string{"na", "nan", "n/a", "null", "none", ""}, fold(word))
	}
	return e.hasAmounts || 2*len(slices.DeleteFunc(words, isGap)) > len(e.cells)
}

// rises reports whether the cells are whole numbers that do, and whether they count from 0 or 1.
func (e edge) rises() (rises, counts bool) {
	numbers := make([]int, len(e.cells))
	for i, cell := range e.cells {
		var err error
		if numbers[i], err = strconv.Atoi(cell); err != nil || numbers[i] < 0 || i > 0 && numbers[i] <= numbers[i-1] {
			return false, false
		}
	}
	count := len(numbers)
	return count > 1, count > 1 && numbers[0] <= 1 && numbers[count-1] == numbers[0]+count-1
}

// findLabels returns the likeliest reading of a grid. Numbers may be labels or costs, so another may be plausible too.
func findLabels(rows []table.Row) (likely, other Labels) {
	var firsts []string
	for _, row := range rows[1:] {
		firsts = append(firsts, row.Cells[0])
	}
	corner := rows[0].Cells[0]
	top, side := newEdge(rows[0].Cells[1:], supplyRole), newEdge(firsts, demandRole)
	topRises, topCounts := top.rises()
	sideRises, sideCounts := side.rises()
	hasWordInCorner, both := !isCost(corner), Labels{Rows: true, Columns: true}
	// Under a word in the corner, numbers are names if they count. Otherwise they are the first costs.
	choose := func(without Labels, rises, counts bool) (likely, other Labels) {
		switch {
		case !hasWordInCorner:
			return both, both
		case counts:
			return both, without
		case rises:
			return without, both
		}
		return without, without
	}
	switch {
	case top.areNames() && side.areNames():
		return both, both
	case top.areNames() && (hasWordInCorner || corner == ""):
		return choose(Labels{Columns: true}, sideRises, sideCounts)
	case side.areNames() && (hasWordInCorner || corner == ""):
		return choose(Labels{Rows: true}, topRises, topCounts)
	case hasWordInCorner && len(top.cells) == 0:
		return Labels{Columns: true}, Labels{Columns: true}
	case hasWordInCorner && len(side.cells) == 0:
		return Labels{Rows: true}, Labels{Rows: true}
	case hasWordInCorner && topRises && sideRises, corner == "" && topCounts && sideCounts:
		return both, Labels{}
	case corner == "" && topRises && sideRises:
		return Labels{}, both
	case corner == "0" && topCounts && top.cells[0] == "1":
		return Labels{}, Labels{Columns: true}
	}
	return Labels{}, Labels{}
}

// isSum is true of a label that a spreadsheet gives to a row or column which is no part of the matrix.
func isSum(label string) bool {
	return strings.EqualFold(label, "total") || strings.EqualFold(label, "sum")
}
