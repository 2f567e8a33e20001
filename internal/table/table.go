// Package table cuts text into rows and cells, and tells how its numbers are written.
// Networks and benchmark results are both read with it, so a cell means the same in each.
//
// It needs only the standard library, since programs that embed the solvers import it.
package table

import (
	"encoding/csv"
	"iter"
	"slices"
	"strings"
)

// Spaces is the separator of a table whose cells are set apart by runs of blanks.
const Spaces = ' '

// separators are in the order in which they win a tie.
var separators = []rune{'\t', ';', ',', '|', Spaces}

// A Row is the cells of one line, or of several if a quoted cell spans them. Cells have no blanks at their ends.
type Row struct {
	Line      int
	Cells     []string
	Misquoted bool // a quote is out of place or left open, and was taken as text
}

// Filled counts the cells that are not empty.
func (r Row) Filled() (count int) {
	for _, cell := range r.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// A Table is a header, and the text below it.
type Table struct {
	Separator rune
	Header    Row
	below     cutter
}

// New returns the table of a text that has no header line, and begins on a given line of its file.
func New(titles []string, text string, line int, separator rune) *Table {
	return &Table{separator, Row{Cells: titles}, cutter{text, line - 1, separator}}
}

// Rows yields those below the header, whatever their width. It leaves out
// blank ones, rules, and the header where joined files repeat it.
func (t *Table) Rows() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		rest := t.below
		for row, more := rest.next(); more; row, more = rest.next() {
			if !slices.Equal(row.Cells, t.Header.Cells) && !yield(row) {
				return
			}
		}
	}
}

// A cutter goes through a text whose lines end in "\n".
type cutter struct {
	text      string
	line      int // the last that was taken
	separator rune
}

func (c *cutter) takeLine() string {
	line, rest, _ := strings.Cut(c.text, "\n")
	c.text = rest
	c.line++
	return line
}

// next returns the next row that says anything.
func (c *cutter) next() (_ Row, more bool) {
	for c.text != "" {
		row := c.takeRow()
		if row.Filled() > 0 && !isRule(row.Cells) {
			return row, true
		}
	}
	return Row{}, false
}

// isRule is true of a line that is drawn under a header, as in Markdown.
func isRule(cells []string) bool {
	const shortest = 3 // a lone dash stands for a missing value
	length := 0
	for _, cell := range cells {
		if strings.Trim(cell, "-=:+") != "" {
			return false
		}
		length = max(length, len(cell))
	}
	return length >= shortest
}

func (c *cutter) takeRow() Row {
	line := c.takeLine()
	row := Row{Line: c.line}
	switch {
	case strings.Contains(line, `"`):
		row.Cells, row.Misquoted = c.cutQuoted(line)
	case c.separator == Spaces:
		row.Cells = strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || r == '\t' })
	default:
		row.Cells = strings.Split(line, string(c.separator))
	}
	for i, cell := range row.Cells {
		row.Cells[i] = strings.TrimSpace(cell)
	}
	return row
}

// mostSpanned bounds the search for a closing quote, which is made again for each line that has an open one.
const mostSpanned = 100

// cutQuoted takes more lines only if that makes strict CSV, so that a stray quote does not swallow the rows below it.
func (c *cutter) cutQuoted(line string) (cells []string, misquoted bool) {
	ahead, record := *c, line
	for quotes := strings.Count(line, `"`); quotes%2 == 1 && ahead.text != "" && ahead.line-c.line < mostSpanned; {
		more := ahead.takeLine()
		record += "\n" + more
		quotes += strings.Count(more, `"`)
	}
	if cells, err := c.csvReader(record).Read(); err == nil {
		*c = ahead
		return cells, false
	}
	lenient := c.csvReader(line)
	lenient.LazyQuotes = true
	cells, _ = lenient.Read() // it refuses nothing
	return cells, true
}

func (c *cutter) csvReader(record string) *csv.Reader {
	if c.separator == Spaces {
		record = strings.TrimSpace(strings.ReplaceAll(record, "\t", " "))
	}
	reader := csv.NewReader(strings.NewReader(record))
	reader.Comma = c.separator
	reader.TrimLeadingSpace = c.separator != '\t'
	return reader
}
