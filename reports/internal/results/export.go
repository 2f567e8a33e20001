package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/internal/table"
)

// An export is what is known of a table that a benchmark tool wrote. Each
// tool has an adapter in a file of its own, which makes the table tidy and returns this.
type export struct {
	tool      string
	keys      []string // the columns that identify a benchmark
	rival     string   // one of them that may as well be compared as the first
	response  string
	measures  []string // the columns that are in the unit
	unit      string   // unless a column has it
	isSummary bool     // each row is a mean of runs that the file lacks

	// cutterFor is set if the names hold parameters. It is given those of all the files that are read together.
	cutterFor func(names []string) cutter
}

// A cutter takes the parameters from the end of a name.
type cutter func(name string) (stem, rest string)

func (e *export) name() string {
	if e == nil {
		return ""
	}
	return e.tool
}

// with returns the export of two files of one tool. Either may be nil.
func (e *export) with(other *export) *export {
	if e == nil {
		return other
	}
	both := *e
	both.keys = slices.Concat(e.keys, without(other.keys, e.keys...))
	return &both
}

// adapt tidies the sheet if its header is a known tool's.
func (s *sheet) adapt() {
	for _, adapter := range []func(*sheet) *export{adaptHyperfine, adaptJMH, adaptPytest, adaptGoogle} {
		if s.export == nil {
			s.export = adapter(s)
		}
	}
}

func (s *sheet) has(titles ...string) bool { return len(without(titles, s.header...)) == 0 }

func (s *sheet) index(title string) int { return slices.Index(s.header, title) }

func (s *sheet) titlesWith(prefix string) []string {
	return only(s.header, func(title string) bool { return strings.HasPrefix(title, prefix) })
}

// add appends a row with the cells that are given by title, and any columns that are new.
func (s *sheet) add(cells ...Label) {
	for _, cell := range cells {
		if !s.has(cell.Key) {
			s.addColumn(cell.Key)
		}
	}
	row := table.Row{Cells: make([]string, len(s.header))}
	for _, cell := range cells {
		row.Cells[s.index(cell.Key)] = cell.Value
	}
	s.rows = append(s.rows, row)
}

func (s *sheet) addColumn(title string) {
	s.header = append(s.header, title)
	for i := range s.rows {
		s.rows[i].Cells = append(s.rows[i].Cells, "")
	}
}

// arguments is the column that splitNames adds.
const arguments = "parameters"

// splitNames moves the end of each name to a column of its own, unless the names would then all be
// the same. If no name has such an end, a number may be one that several names share.
func splitNames(sheets []*sheet) {
	sheets = only(sheets, func(s *sheet) bool { return s.export != nil && s.export.cutterFor != nil })
	if len(sheets) == 0 {
		return
	}
	var names []string
	for _, s := range sheets {
		names = append(names, s.cells("name")...)
	}
	cut := sheets[0].export.cutterFor(names)
	distinct := partitionOf(names).count
	stems, rests := cut.count(names)
	if stems == distinct && rests == 1 {
		cut = cutNumber
		stems, rests = cut.count(names)
		if isCrossed := distinct == stems*rests; !isCrossed || rests < 2 {
			return
		}
	}
	if stems < 2 {
		return
	}
	for _, s := range sheets {
		s.addColumn(arguments)
		name := s.index("name")
		for _, row := range s.rows {
			row.Cells[name], row.Cells[s.index(arguments)] = cut(row.Cells[name])
		}
	}
}

// count returns how many distinct parts of each kind some names have.
func (cut cutter) count(names []string) (stems, rests int) {
	firsts, seconds := make([]string, len(names)), make([]string, len(names))
	for i, name := range names {
		firsts[i], seconds[i] = cut(name)
	}
	return partitionOf(firsts).count, partitionOf(seconds).count
}

func cutNumber(name string) (stem, number string) {
	stem, number = cutLast(name, "_")
	if !table.IsNumber(number) {
		return name, ""
	}
	return stem, number
}

var jsonStart = regexp.MustCompile(`\A\s*(\{\s*["}]|\[\s*[{\]])`)

func isJSON(text string) bool { return jsonStart.MatchString(text) }

// readJSON makes the sheet of a known tool's JSON, with a row for each single run.
func readJSON(file, text string) (*sheet, error) {
	var whole json.RawMessage
	if err := json.Unmarshal([]byte(text), &whole); err != nil {
		if first, _, _ := strings.Cut(strings.TrimSpace(text), "\n"); json.Valid([]byte(first)) {
			return nil, fmt.Errorf("%s: these are JSON Lines, but not those of go test; save them as a table", file)
		}
		line := strings.Count(text, "\n") + 1
		if syntax, is := errors.AsType[*json.SyntaxError](err); is {
			line = strings.Count(text[:syntax.Offset], "\n") + 1
		}
		return nil, fmt.Errorf("%s:%d: the JSON is damaged or cut off: %w", file, line, err)
	}
	for _, adapter := range []func(*sheet, []byte) *export{readHyperfine, readJMH, readPytest, readGoogle} {
		s := &sheet{file: file, separator: ','}
		s.export = adapter(s, whole)
		if s.export != nil && len(s.rows) > 0 {
			return s, nil
		}
	}
	return nil, fmt.Errorf("%s: the JSON has no results of go test, hyperfine, JMH, pytest-benchmark or Google Benchmark; save them as a table", file)
}

// parameters returns the cells of a benchmark's parameters, whose titles get a prefix.
func parameters(prefix string, values map[string]json.RawMessage) (cells []Label) {
	for name, raw := range values {
		text := string(raw)
		_ = json.Unmarshal(raw, &text) // anything but a string stays as it is written
		cells = append(cells, Label{prefix + name, text})
	}
	slices.SortFunc(cells, func(a, b Label) int { return strings.Compare(a.Key, b.Key) })
	return cells
}
