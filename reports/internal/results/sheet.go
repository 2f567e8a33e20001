package results

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/internal/table"
)

// A sheet is one file's table, cut into cells. Every row is as wide as the header.
type sheet struct {
	file      string
	header    []string
	rows      []table.Row
	separator rune
	export    *export // if a benchmark tool wrote it
}

func (s *sheet) cells(title string) []string { return s.cellsAt(s.index(title)) }

func (s *sheet) cellsAt(at int) (cells []string) {
	for _, row := range s.rows {
		cells = append(cells, row.Cells[at])
	}
	return cells
}

func (s *sheet) isNumeric(title string) bool { return s.isNumericAt(s.index(title)) }

func (s *sheet) isNumericAt(at int) bool {
	numbers := only(s.cellsAt(at), func(cell string) bool {
		_, isQuantity := splitQuantity(cell)
		return isQuantity
	})
	return 2*len(numbers) > len(s.rows)
}

// readSheet takes a file that is not the output of go test.
func readSheet(set *Set, file, text string) (*sheet, error) {
	if isJSON(text) {
		return readJSON(file, text)
	}
	t := findARFF(text)
	if t == nil {
		t = table.FindByShape(text)
	}
	if t == nil {
		return nil, noResults(file)
	}
	s := &sheet{file: file, header: unguarded(t.Header.Cells), separator: t.Separator}
	var strays []table.Row
	for row := range t.Rows() {
		isTitle := row.Filled() == 1 && len(s.header) > 2
		if len(row.Cells) != len(s.header) || isTitle {
			strays = append(strays, row)
		} else {
			s.rows = append(s.rows, table.Row{Line: row.Line, Cells: unguarded(row.Cells)})
		}
	}
	if len(s.rows) == 0 {
		return nil, noResults(file)
	}
	if err := s.checkIsMain(strays); err != nil {
		return nil, err
	}
	s.unpair(t.Header)
	if err := s.checkHeader(t.Header.Line); err != nil {
		return nil, err
	}
	if err := s.explainStrays(set, strays, unendedLine(text)); err != nil {
		return nil, err
	}
	s.joinHeaderRows(set)
	s.nameColumns(set)
	s.fillMergedCells(set)
	s.adapt()
	return s, nil
}

func noResults(file string) error {
	return fmt.Errorf("%s: found no benchmark results, and no table with a header and rows", file)
}

// unendedLine returns the number of the last line if it has no ending, and otherwise zero.
func unendedLine(text string) int {
	if strings.HasSuffix(text, "\n") {
		return 0
	}
	return strings.Count(text, "\n") + 1
}

// guardedFormula is the apostrophe that keeps a spreadsheet from running a cell.
var guardedFormula = regexp.MustCompile(`^'[=+\-@]`)

func unguarded(cells []string) []string {
	cells = slices.Clone(cells)
	for i, cell := range cells {
		if strings.HasPrefix(cell, "'") && guardedFormula.MatchString(cell) {
			cells[i] = cell[1:]
		}
	}
	return cells
}

// unpair takes the titles from the cells, if the first row is no header but says key=value as the others do.
func (s *sheet) unpair(first table.Row) {
	titles := make([]string, len(s.header))
	pairs := 0
	for i, cell := range s.header {
		key, _, isPair := strings.Cut(cell, "=")
		if isPair && all(s.rows, func(r table.Row) bool { return strings.HasPrefix(r.Cells[i], key+"=") }) {
			titles[i] = key
			pairs++
		}
	}
	if 2*pairs <= len(titles) {
		return
	}
	s.header, s.rows = titles, slices.Insert(s.rows, 0, first)
	for _, row := range s.rows {
		for i, title := range titles {
			row.Cells[i] = strings.TrimPrefix(row.Cells[i], title+"=")
		}
	}
}

// checkIsMain refuses a table that is only the preamble of far wider rows of numbers, which have no header.
func (s *sheet) checkIsMain(strays []table.Row) error {
	wider := only(strays, func(r table.Row) bool {
		return len(r.Cells) > 2*len(s.header) && 2*countNumbers(r.Cells) > len(r.Cells)
	})
	if len(wider) <= len(s.rows) {
		return nil
	}
	const refusal = "%s:%d: rows of %d cells begin here, and no header has as many; add a line that names the columns"
	return fmt.Errorf(refusal, s.file, wider[0].Line, len(wider[0].Cells))
}

// checkHeader refuses a first row that is like the others. Titles may be
// numbers, such as sizes or years, if they are whole and in order and follow a word.
func (s *sheet) checkHeader(line int) error {
	var numbers []string
	recurs := false
	for i, title := range s.header {
		if _, isQuantity := splitQuantity(title); isQuantity {
			numbers = append(numbers, title)
		} else if title != "" {
			recurs = recurs || slices.ContainsFunc(s.rows, func(r table.Row) bool { return r.Cells[i] == title })
		}
	}
	if len(numbers) == 0 {
		return nil
	}
	areSizes := len(numbers) > 1 && len(numbers) < len(s.header) && risesInWholeSteps(numbers)
	isLikeNextRow := outline(s.header[0]) == outline(s.rows[0].Cells[0])
	if areSizes && !recurs && !isLikeNextRow {
		return nil
	}
	const refusal = "%s: found no benchmark results, and there is no header for a table: line %d holds the number %.40s; add a line that names the columns"
	return fmt.Errorf(refusal, s.file, line, numbers[0])
}

func risesInWholeSteps(cells []string) bool {
	for i, cell := range cells {
		isWhole := strings.Trim(cell, "0123456789") == ""
		if !isWhole || i > 0 && len(cell) == len(cells[i-1]) && cell <= cells[i-1] || i > 0 && len(cell) < len(cells[i-1]) {
			return false
		}
	}
	return true
}

// explainStrays deals with the lines that are not as wide as the header.
func (s *sheet) explainStrays(set *Set, strays []table.Row, unended int) error {
	firsts, seconds := map[string]bool{}, map[string]bool{}
	for _, r := range s.rows {
		firsts[r.Cells[0]], seconds[r.Cells[1]] = true, true
	}
	for _, stray := range strays {
		text := strings.Join(stray.Cells, string(s.separator))
		// A damaged row starts with a level that other rows have, or is nearly all numbers. A log line is neither.
		isDamaged := stray.Filled() > 1 && (firsts[stray.Cells[0]] || seconds[stray.Cells[1]] || countNumbers(stray.Cells) >= stray.Filled()-1)
		switch {
		case stray.Line == unended && len(stray.Cells) < len(s.header):
			set.Gaps = append(set.Gaps, fmt.Sprintf("%s:%d: the last line is cut off, and left out.", s.file, stray.Line))
		case isDamaged:
			return fmt.Errorf("%s:%d: %d cells under a header of %d: %.60q", s.file, stray.Line, len(stray.Cells), len(s.header), text)
		default:
			set.Warnings = append(set.Warnings, fmt.Sprintf("%s:%d: skipped a line that is not a row of the table: %.60q", s.file, stray.Line, text))
		}
	}
	if last := s.rows[len(s.rows)-1]; last.Line == unended {
		const warning = "%s:%d: the last line has no ending; if the file was cut off there, %q is too short"
		set.Warnings = append(set.Warnings, fmt.Sprintf(warning, s.file, last.Line, last.Cells[len(last.Cells)-1]))
	}
	return nil
}

func countNumbers(cells []string) (count int) {
	for _, cell := range cells {
		if table.IsNumber(cell) {
			count++
		}
	}
	return count
}

// untitled matches the names that nameColumns and pandas give to a column that has none.
var untitled = regexp.MustCompile(`^(column|Unnamed: )\d+$`)

// nameColumns gives each a name of its own, so that a flag can refer to it.
func (s *sheet) nameColumns(set *Set) {
	for i, title := range s.header {
		if title == "" {
			title = fmt.Sprint("column", i+1)
		}
		name := title
		for copies := 2; slices.Contains(s.header[:i], name); copies++ {
			name = fmt.Sprintf("%s#%d", title, copies)
		}
		if name != title {
			set.Warnings = append(set.Warnings, fmt.Sprintf("%s: two columns are named %q, so the later is called %q", s.file, title, name))
		}
		s.header[i] = name
	}
}

var arffAttribute = regexp.MustCompile(`(?i)^@attribute\s+(?:'([^']*)'|"([^"]*)"|(\S+))`)

// findARFF returns the table of a file in Weka's format, in which ASlib keeps its runs, or nil.
func findARFF(text string) *table.Table {
	var titles []string
	number, offset := 0, 0
	for line := range strings.Lines(text) {
		number++
		offset += len(line)
		line = strings.TrimSpace(line)
		switch name := arffAttribute.FindStringSubmatch(line); {
		case name != nil:
			titles = append(titles, strings.Join(name[1:], ""))
		case strings.EqualFold(line, "@data") && len(titles) > 1:
			return table.New(titles, text[offset:], number+1, ',')
		case line != "" && line[0] != '%' && line[0] != '@':
			return nil
		}
	}
	return nil
}
