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

	separator    rune
	decimalComma bool
}

type row struct {
	line  int
	cells []string
}

// readTable reads tidy CSV: one column is measured, and the others are factors.
func readTable(set *Set, file string, lines []string, options Options) error {
	t, err := findTable(file, lines)
	if err != nil {
		return err
	}
	response, factors, err := t.roles(options, set)
	if err != nil {
		return err
	}
	if err := t.settleDecimalMark(response); err != nil {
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
	for _, r := range t.rows {
		record := Record{File: file, Line: r.line, Response: t.header[response]}
		var parts []string
		for _, column := range factors {
			if r.cells[column] == "" {
				return fmt.Errorf("%s:%d: the %s cell is empty; give it a level, or --ignore the column", file, r.line, t.header[column])
			}
			record.Labels = append(record.Labels, Label{t.header[column], r.cells[column]})
			parts = append(parts, t.header[column]+"="+r.cells[column])
		}
		record.Name = strings.Join(parts, "/")
		cell := r.cells[response]
		if value, isNumber := t.number(cell); isNumber {
			record.Values = map[string]float64{record.Response: value}
			set.Records = append(set.Records, record)
		} else if isAbsent(cell) {
			set.Gaps = append(set.Gaps, fmt.Sprintf("Missing: %s (%s has no %s)", record.Name, record.Where(), record.Response))
		} else {
			return fmt.Errorf("%s: %s is %.40q, not a number", record.Where(), record.Response, cell)
		}
	}
	if last := t.rows[len(t.rows)-1]; last.line == len(lines) && !strings.HasSuffix(lines[len(lines)-1], "\n") {
		set.Warnings = append(set.Warnings, fmt.Sprintf("%s:%d: the last line has no ending; if the file was cut off there, %q is too short",
			file, last.line, last.cells[len(last.cells)-1]))
	}
	return nil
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

// roles picks the measured column and the factors. Other measured columns, and
// columns of row numbers, are set aside with a note.
func (t *table) roles(options Options, set *Set) (response int, factors []int, err error) {
	response = -1
	numeric, varied := make([]bool, len(t.header)), make([]bool, len(t.header))
	for column, name := range t.header {
		if name != "" && slices.Index(t.header, name) != column {
			return 0, nil, fmt.Errorf("%s: two columns are named %q", t.file, name)
		}
		numbers, distinct := 0, map[string]bool{}
		for _, r := range t.rows {
			if _, isNumber := t.number(r.cells[column]); isNumber {
				numbers++
			}
			distinct[r.cells[column]] = true
		}
		named := slices.Contains(options.Factors, name)
		numeric[column] = 2*numbers > len(t.rows) && name != "" && !named
		varied[column] = len(distinct) > 12 && 2*len(distinct) > len(t.rows) && !named
		if numeric[column] && (response < 0 || t.rank(column, varied) >= t.rank(response, varied)) {
			response = column
		}
	}
	if options.Response != "" {
		if response = slices.Index(t.header, options.Response); response < 0 {
			return 0, nil, fmt.Errorf("%s: --response %q is not among the columns %q", t.file, options.Response, t.header)
		}
	}
	if response < 0 {
		return 0, nil, fmt.Errorf("%s: found no benchmark results, and none of the CSV columns %.200q holds numbers; name one with --response", t.file, t.header)
	}
	if _, isNumber := t.number(t.header[response]); isNumber {
		return 0, nil, fmt.Errorf("%s: the first row holds the number %s; it must name the columns", t.file, t.header[response])
	}
	for column, name := range t.header {
		switch {
		case column == response || name == "" || slices.Contains(options.Ignore, name):
		case varied[column] || numeric[column] && strings.HasSuffix(name, "/op"):
			set.Notes = append(set.Notes, fmt.Sprintf("Column %s is not taken as a factor; --response or --compare can name it.", name))
		default:
			factors = append(factors, column)
		}
	}
	return response, factors, nil
}

// rank says how much a numeric column looks like the response.
func (t *table) rank(column int, varied []bool) (rank int) {
	if varied[column] {
		rank++
	}
	if IsTime(t.header[column]) {
		rank += 2
	}
	return rank
}
