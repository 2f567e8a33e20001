package netfile

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/table"
	"github.com/netreopt/netreopt/internal/text"
	"github.com/netreopt/netreopt/solvers"
)

// A sheet is a table of arcs or of nodes. Its lines hold the first fault, and the number of the present row.
type sheet struct {
	*lines
	*table.Table
	layout
	form sheetForm

	evidence table.Evidence
	mark     table.Mark
}

// A sheetForm is what one kind of table holds.
type sheetForm struct {
	roles, amounts []role
	needed         string
	isEnough       func(l *layout) bool
}

var (
	arcForm = sheetForm{
		roles: arcRoles, amounts: []role{costRole, lowerRole, upperRole}, needed: "from, to and cost",
		isEnough: func(l *layout) bool { return l.has(fromRole) && l.has(toRole) && l.has(costRole) },
	}
	nodeForm = sheetForm{
		roles: nodeRoles, amounts: []role{supplyRole, demandRole}, needed: "node, and supply or demand",
		isEnough: func(l *layout) bool { return l.has(nodeRole) && (l.has(supplyRole) || l.has(demandRole)) },
	}
)

// rest returns the lines that are left, in UTF-8 and with one kind of ending.
func (l *lines) rest() string {
	var whole strings.Builder
	for l.scan() {
		line, _ := text.UTF8(strings.TrimRight(l.scanner.Text(), "\r\n\x1a"))
		whole.WriteString(strings.TrimLeft(line, "\ufeff"))
		whole.WriteByte('\n')
		l.spend(len(line))
	}
	return whole.String()
}

// findSheet returns nil if no line of a file's text is a header of the form.
func findSheet(l *lines, content string, form sheetForm, columns Columns) *sheet {
	found := table.FindByNames(content, func(header []string) bool {
		places, isNamed := columns.place(header, form.roles)
		return isNamed && form.isEnough(&places)
	})
	if found == nil {
		return nil
	}
	s := &sheet{lines: l, Table: found, form: form}
	s.layout, _ = columns.place(found.Header.Cells, form.roles)
	s.number = found.Header.Line
	if s.doubt != "" {
		s.fail(s.doubt)
	}
	for row := range s.rows() {
		for _, r := range form.amounts {
			s.evidence.Observe(table.Cell{Text: s.cell(row, r), Line: row.Line})
		}
	}
	return s
}

// noHeader is the fault of a file in which findSheet found none.
func (c Columns) noHeader(file, content string, form sheetForm) error {
	cause := "expected a header that names the columns " + form.needed
	for _, r := range form.roles {
		if title := c[r.String()]; title != "" {
			cause += fmt.Sprintf(", with %v=%s", r, title)
		}
	}
	found := table.FindByShape(content)
	if found == nil {
		return &Error{File: file, Line: min(len(content), 1), Err: errors.New(cause)}
	}
	const advice = "%s, but it has %.200q; --column ROLE=TITLE gives a column its role"
	return &Error{File: file, Line: found.Header.Line, Err: fmt.Errorf(advice, cause, found.Header.Cells)}
}

// rows yields them until there is a fault.
func (s *sheet) rows() iter.Seq[table.Row] {
	width, needed := len(s.Header.Cells), slices.Max(s.places[:])+1
	return func(yield func(table.Row) bool) {
		for row := range s.Rows() {
			s.number = row.Line
			beyond := table.Row{Cells: row.Cells[min(width, len(row.Cells)):]}
			// Among spaces a short row does not show which cell it lacks.
			isShort := len(row.Cells) < needed || len(row.Cells) < width && s.Separator == table.Spaces
			if row.Misquoted {
				s.fail("a quote is out of place, or left open")
			} else if isShort || beyond.Filled() > 0 {
				s.fail(fmt.Sprintf("the row has %d cells, but the header on line %d has %d", len(row.Cells), s.Header.Line, width))
			}
			if s.err != nil || !yield(row) {
				return
			}
		}
	}
}

func (s *sheet) cell(row table.Row, r role) string {
	if !s.has(r) {
		return ""
	}
	return row.Cells[s.places[r]]
}

// settleMark decides how doubtful numbers are read. The other table of the network may be nil.
func (s *sheet) settleMark(other *sheet) (warnings []string) {
	if e := s.evidence; e.IsMixed() {
		const mixed = "%s on line %d has a decimal point, but %s on line %d has a decimal comma"
		s.failAt(max(e.Point.Line, e.Comma.Line), fmt.Errorf(mixed, e.Point.Text, e.Point.Line, e.Comma.Text, e.Comma.Line))
	}
	var wider table.Evidence
	if other != nil && other.Separator == s.Separator { // or else they were not saved alike
		wider = other.evidence
	}
	mark, certainty := s.evidence.Decide(wider, s.Separator)
	s.mark = mark
	disagrees := other != nil && s.evidence.Mark() == table.NoMark && s.evidence.Doubtful.Text != "" &&
		other.evidence.Mark() != table.NoMark && other.evidence.Mark() != mark
	if disagrees {
		certainty = max(certainty, table.Likely)
	}
	switch doubt, line := s.evidence.Doubt(mark, certainty), s.evidence.Doubtful.Line; certainty {
	case table.Likely:
		return []string{fmt.Sprintf("%s:%d: %s", s.file, line, doubt)}
	case table.Unknown:
		s.failAt(line, errors.New(doubt))
	}
	return nil
}

// amount reads a number, or zero from an empty cell.
func (s *sheet) amount(row table.Row, r role, kind solvers.Kind) given.Value {
	return s.parse([]byte(table.Plain(cmp.Or(s.cell(row, r), "0"), s.mark)), kind)
}

func (s *sheet) unusedColumns() (warnings []string) {
	const most = 12
	unused := s.unused(s.Header.Cells)
	if len(unused) == 0 {
		return nil
	}
	const warning = "%s:%d: these columns are not used: %s; --column ROLE=TITLE gives one a role"
	return []string{fmt.Sprintf(warning, s.file, s.Header.Line, strings.Join(unused[:min(len(unused), most)], ", "))}
}
