package results

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Spreadsheets and pandas lay a table out for the eye. These steps make it plain.

// joinHeaderRows adds the first row to the titles, if it holds their units or their second halves.
func (s *sheet) joinHeaderRows(set *Set) {
	if !s.hasSecondHeader() {
		return
	}
	second, above := s.rows[0], ""
	for i, cell := range second.Cells {
		above = cmp.Or(s.header[i], above) // a title that spans columns stands in the first
		unit, isUnit := unitIn(cell)
		switch {
		case cell == "", isUnit && parseTitle(&column{name: s.header[i]}).unit == unit:
		case isUnit:
			s.header[i] = fmt.Sprintf("%s (%s)", above, unit)
		case !s.isNumericAt(i):
			s.header[i] = cell
		default:
			s.header[i] = strings.TrimSpace(above + " " + cell)
		}
	}
	s.rows = s.rows[1:]
	set.Warnings = append(set.Warnings, fmt.Sprintf("%s:%d: this line is taken as part of the header", s.file, second.Line))
}

func unitIn(cell string) (unit string, isKnown bool) {
	unit = strings.Trim(cell, "()[]")
	_, isKnown = parseScale(unit)
	return unit, isKnown && unit != ""
}

// hasSecondHeader is true if the first row has words above numbers, and no label that a run would have.
func (s *sheet) hasSecondHeader() bool {
	const fewestRows = 3
	if len(s.rows) < fewestRows {
		return false
	}
	hasWords := false
	for i, cell := range s.rows[0].Cells {
		_, isQuantity := splitQuantity(cell)
		switch {
		case cell == "":
		case isQuantity || outcomeOf(cell) != unclear:
			return false
		case s.isNumericAt(i):
			hasWords = true
		case s.header[i] != "" && !strings.EqualFold(s.header[i], cell) && !namesInstance(cell):
			return false
		}
	}
	return hasWords
}

// fillMergedCells copies down the labels of the first columns, if each stands only on the first row of a block and the blocks are alike.
func (s *sheet) fillMergedCells(set *Set) {
	for i, title := range s.header {
		cells := s.cells(title)
		block := 1 + slices.IndexFunc(cells[1:], func(cell string) bool { return cell != "" })
		if block < 2 || len(cells)%block != 0 {
			return
		}
		for row, cell := range cells {
			if isFirst := row%block == 0; isFirst == (cell == "") {
				return
			}
		}
		for row := range s.rows {
			s.rows[row].Cells[i] = cells[row-row%block]
		}
		set.Warnings = append(set.Warnings, fmt.Sprintf("%s: each cell of %s is taken to stand for %d rows", s.file, title, block))
	}
}
