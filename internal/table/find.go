package table

import "slices"

// mostTitles is how many rows may stand above a header that is known by its names.
const mostTitles = 1000

// FindByNames returns the table under the first line that a test accepts as a header, or nil.
func FindByNames(text string, isHeader func(titles []string) bool) (first *Table) {
	for _, separator := range separators {
		c := cutter{text: text, separator: separator}
		for range mostTitles {
			row, more := c.next()
			if !more || first != nil && row.Line >= first.Header.Line {
				break
			}
			if isHeader(row.Cells) {
				first = &Table{separator, row, c}
				break
			}
		}
	}
	return first
}

// FindByShape takes the separator that gives the most lines of one width, and the
// first of those as the header. It returns nil if no line has two cells.
func FindByShape(text string) (best *Table) {
	most := 0
	for _, separator := range separators {
		t, votes := withSeparator(text, separator)
		if t == nil || votes <= most {
			continue
		}
		// Cells may well have a space each. Then the header has none, and comes before the lines that do.
		isWithinCells := separator == Spaces && best != nil && 2*most > votes && best.Header.Line <= t.Header.Line
		if !isWithinCells {
			best, most = t, votes
		}
	}
	return best
}

func withSeparator(text string, separator rune) (_ *Table, votes int) {
	width, rowsOfWidth := 0, map[int]int{}
	c := cutter{text: text, separator: separator}
	for row, more := c.next(); more; row, more = c.next() {
		own := len(row.Cells)
		rowsOfWidth[own]++
		if own > 1 && rowsOfWidth[own] > votes {
			width, votes = own, rowsOfWidth[own]
		}
	}
	var above, early *Table
	c = cutter{text: text, separator: separator}
	for row, more := c.next(); more && votes > 0; row, more = c.next() {
		t := &Table{separator, row, c}
		// A spreadsheet pads a title with empty cells. The corner of a table may be empty too.
		isFull := 2*row.Filled() > width || width == 2 && row.Cells[0] == ""
		if len(row.Cells) != width || !isFull {
			if early == nil && above.heads(row) {
				early = above
			}
			above = t
			continue
		}
		if slices.ContainsFunc(row.Cells, IsNumber) && above != nil && above.fitHeader(width) {
			return above, votes + 1
		}
		if slices.ContainsFunc(row.Cells, IsNumber) && early != nil {
			return early, votes // its rows change their width further down
		}
		// Titles that recur are told apart by those that span them in the row above.
		if above != nil && len(above.Header.Cells) == width && above.Header.Filled() > 1 && hasRepeats(row.Cells) {
			return above, votes
		}
		return t, votes
	}
	return nil, 0
}

// heads reports whether a table's header is all words, and as wide as a row with numbers. The table may be nil.
func (t *Table) heads(row Row) bool {
	if t == nil || len(row.Cells) < 2 || t.Header.Filled() != len(row.Cells) {
		return false
	}
	return !slices.ContainsFunc(t.Header.Cells, IsNumber) && slices.ContainsFunc(row.Cells, IsNumber)
}

func hasRepeats(titles []string) bool {
	named := slices.DeleteFunc(slices.Sorted(slices.Values(titles)), func(title string) bool { return title == "" })
	return len(named) > len(slices.Compact(slices.Clone(named)))
}

// fitHeader mends a header that is one cell off: R gives its row names no title, and gnuplot's header is a comment.
func (t *Table) fitHeader(width int) (fits bool) {
	titles := t.Header.Cells
	switch {
	case slices.ContainsFunc(titles, IsNumber):
		return false
	case len(titles) == width+1 && titles[0] == "#":
		t.Header.Cells = titles[1:]
	case len(titles) == width-1 && width > 2:
		t.Header.Cells = append([]string{""}, titles...)
	}
	return len(t.Header.Cells) == width
}
