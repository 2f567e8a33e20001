package results

import (
	"encoding/csv"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// A table is a CSV file cut into cells.
type table struct {
	file   string
	header []string
	rows   []row
	strays []row // lines below the header that are not as wide as it is

	separator rune
	columns   []*column
	summary   bool // its rows are known to be means
}

type row struct {
	line  int
	cells []string
}

// readTable reads CSV with a row for each run, or with a column for each solver.
func readTable(set *Set, file string, lines []string, options Options) error {
	t, err := findTable(file, lines)
	if err != nil {
		return err
	}
	for _, stray := range t.strays {
		switch text := strings.Join(stray.cells, ","); {
		case stray.line == len(lines) && len(stray.cells) < len(t.header) && !strings.HasSuffix(lines[len(lines)-1], "\n"):
			set.Gaps = append(set.Gaps, fmt.Sprintf("%s:%d: the last line is cut off, and left out.", file, stray.line))
		case t.resemblesRow(stray):
			return fmt.Errorf("%s:%d: %d cells under a header of %d: %.60q", file, stray.line, len(stray.cells), len(t.header), text)
		default:
			set.Warnings = append(set.Warnings, fmt.Sprintf("%s:%d: skipped a line that is not a row of the table: %.60q", file, stray.line, text))
		}
	}
	if last := t.rows[len(t.rows)-1]; last.line == len(lines) && !strings.HasSuffix(lines[len(lines)-1], "\n") {
		set.Warnings = append(set.Warnings, fmt.Sprintf("%s:%d: the last line has no ending; if the file was cut off there, %q is too short",
			file, last.line, last.cells[len(last.cells)-1]))
	}
	t.untangle()
	for i, name := range t.header {
		if name != "" && slices.Index(t.header, name) != i {
			return fmt.Errorf("%s: two columns are named %q", t.file, name)
		}
		cells := make([]string, len(t.rows))
		for j, r := range t.rows {
			cells[j] = r.cells[i]
		}
		t.columns = append(t.columns, newColumn(name, cells, t.separator))
	}
	r, err := t.roles(options)
	if err != nil {
		return err
	}
	for _, note := range r.notes {
		if !slices.Contains(set.Notes, note) {
			set.Notes = append(set.Notes, note)
		}
	}
	return t.addRecords(set, r)
}

// findTable takes the separator that gives the most lines of one width.
func findTable(file string, lines []string) (*table, error) {
	var rows []row
	var width, votes int
	var separator rune
	for _, candidate := range "\t;,|" {
		cut, count := cutRows(lines, candidate), map[int]int{}
		for _, r := range cut {
			if count[len(r.cells)]++; len(r.cells) > 1 && count[len(r.cells)] > votes {
				rows, width, votes, separator = cut, len(r.cells), count[len(r.cells)], candidate
			}
		}
	}
	t := &table{file: file, separator: separator}
	for _, r := range rows {
		switch {
		case t.header == nil:
			// A spreadsheet pads a title row with empty cells.
			if len(r.cells) == width && 2*filled(r.cells) > width {
				t.header = r.cells
			}
		case len(r.cells) != width || filled(r.cells) == 1 && width > 2:
			t.strays = append(t.strays, r)
		case !slices.Equal(r.cells, t.header): // joined files repeat it
			t.rows = append(t.rows, r)
		}
	}
	if len(t.rows) == 0 {
		return nil, fmt.Errorf("%s: found no benchmark results, and no CSV table with a header and rows", file)
	}
	return t, nil
}

func filled(cells []string) (count int) {
	for _, cell := range cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// guardedFormula is the apostrophe that keeps a spreadsheet from running a cell.
var guardedFormula = regexp.MustCompile(`^'[=+\-@]`)

// cutRows reads strict CSV if it can. Otherwise it takes each line alone, so that
// a stray quote in a log line does not swallow the rows below it.
func cutRows(lines []string, separator rune) []row {
	rows, wellFormed := appendRows(nil, strings.Join(lines, ""), 0, separator, false)
	if wellFormed {
		return rows
	}
	rows = nil
	for i, line := range lines {
		rows, _ = appendRows(rows, line, i, separator, true)
	}
	return rows
}

func appendRows(rows []row, text string, linesBefore int, separator rune, lenient bool) (_ []row, wellFormed bool) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, lenient
	reader.TrimLeadingSpace = separator != '\t'
	for {
		cells, err := reader.Read()
		if err != nil {
			return rows, err == io.EOF
		}
		for i, cell := range cells {
			if cells[i] = strings.TrimSpace(cell); guardedFormula.MatchString(cells[i]) {
				cells[i] = cells[i][1:]
			}
		}
		if line, _ := reader.FieldPos(0); filled(cells) > 0 {
			rows = append(rows, row{linesBefore + line, cells})
		}
	}
}

// resemblesRow tells a damaged row from a log line: it starts with a level that other rows have.
func (t *table) resemblesRow(stray row) bool {
	return len(stray.cells) > 1 && slices.ContainsFunc(t.rows, func(r row) bool { return r.cells[0] == stray.cells[0] || r.cells[1] == stray.cells[1] })
}
