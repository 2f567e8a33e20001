package netfile

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/text"
	"github.com/netreopt/netreopt/solvers"
)

// A role is a column's meaning, and the names that it goes by. The first is the one in messages.
type role []string

var (
	arcRoles = []role{
		{"from", "source", "tail", "origin"}, {"to", "target", "head", "destination"}, {"cost", "weight", "unit cost"},
		{"lower", "lower bound", "min"}, {"upper", "upper bound", "capacity", "cap", "max"},
	}
	nodeRoles = []role{{"node", "name", "id"}, {"supply", "balance"}, {"demand"}}
)

// ReadArcs reads a table with the columns from, to and cost, and perhaps lower and upper.
func ReadArcs(in io.Reader, name string) (*File, error) {
	f := &File{Network: new(given.Network), Form: Form{First: 1, byName: map[string]int32{}}}
	t := openTable(in, name, f, arcRoles, func(has []bool) bool { return has[0] && has[1] && has[2] }, "from, to and cost")
	for t.nextRow() {
		if t.cell(2) == "" {
			t.fail("the cost is empty; write 0, or inf to forbid the arc")
		}
		a := given.Arc{Ends: given.Ends{From: t.node(0), To: t.node(1)}, Cost: t.amount(2, solvers.Cost), Lower: t.amount(3, solvers.Lower), Upper: given.Inf}
		if t.cell(4) != "" {
			a.Upper = upperBound(a.Lower, t.amount(4, solvers.Upper))
		}
		t.addArc(a)
	}
	if f.Arcs = len(f.Ends); t.err != nil {
		return nil, t.err
	}
	return f, nil
}

// ReadNodes reads a table with the column node, and supply or demand or both.
func (f *File) ReadNodes(in io.Reader, name string) error {
	t := openTable(in, name, f, nodeRoles, func(has []bool) bool { return has[0] && (has[1] || has[2]) }, "node, and supply or demand")
	lineOf, joined := map[int32]int{}, f.Nodes()
	for t.spent = f.footprint(); t.nextRow(); {
		v := t.node(0)
		if line, isGiven := lineOf[v]; isGiven {
			t.fail(fmt.Sprintf("node %s is already given on line %d", f.Label(int(v)), line))
		} else if int(v) >= joined && len(f.Warnings) < 100 {
			f.Warnings = append(f.Warnings, fmt.Sprintf("%s:%d: no arc mentions node %s", name, t.number, f.Label(int(v))))
		}
		supply, demand := t.amount(1, solvers.Supply), t.amount(2, solvers.Supply)
		net := given.FromNumber(supply.Number().Minus(demand.Number()))
		lineOf[v] = t.number
		f.Apply(given.Change{Kind: solvers.Supply, Index: int(v), Value: net})
	}
	return t.err
}

// A table yields the rows of a spreadsheet's text file.
type table struct {
	reader
	rows    *csv.Reader
	columns []int // by role, or -1
	width   int   // of the header
	row     []string
	folded  map[string]int32 // nodes by their names in lower case

	headerLine int
	unread     string // of the line that rows is reading
	rowBytes   int
	fed        int // lines
	mark       byte
	markLine   int // where a number first showed the decimal mark
}

// openTable skips any titles, and takes the separator from the first line that names the columns.
func openTable(in io.Reader, name string, f *File, roles []role, enough func(has []bool) bool, needed string) *table {
	t := &table{reader: reader{newLines(in, name), f}, folded: map[string]int32{}}
	for t.number < 50 && t.scan() {
		line, _ := text.UTF8(t.scanner.Text())
		for _, separator := range ",;\t|" {
			rows := csv.NewReader(strings.NewReader(strings.TrimLeft(line, "\ufeff")))
			rows.Comma, rows.LazyQuotes = separator, true
			if header, _ := rows.Read(); t.takeHeader(header, roles, enough) {
				t.headerLine, t.fed, t.rows = t.number, t.number, csv.NewReader(t)
				t.rows.Comma, t.rows.FieldsPerRecord, t.rows.ReuseRecord, t.rows.TrimLeadingSpace = separator, -1, true, separator != '\t'
				return t
			}
		}
	}
	t.failAt(min(t.number, 1), fmt.Errorf("expected a header that names the columns %s", needed))
	return t
}

func (t *table) takeHeader(header []string, roles []role, enough func([]bool) bool) bool {
	t.columns, t.width = slices.Repeat([]int{-1}, len(roles)), len(header)
	has, twice := make([]bool, len(roles)), ""
	var others []string
	for i, title := range header {
		title = strings.ToLower(strings.ReplaceAll(strings.Trim(title, " \t\"\u00a0"), "_", " "))
		switch k := slices.IndexFunc(roles, func(r role) bool { return slices.Contains(r, title) }); {
		case k < 0 && title != "":
			others = append(others, quote([]byte(title)))
		case k >= 0 && has[k]:
			twice = fmt.Sprintf("columns %d and %d could both be %s; rename one", t.columns[k]+1, i+1, roles[k][0])
		case k >= 0:
			has[k], t.columns[k] = true, i
		}
	}
	if !enough(has) {
		return false
	} else if twice != "" {
		t.fail(twice)
	} else if len(others) > 0 {
		t.Warnings = append(t.Warnings, fmt.Sprintf("%s:%d: these columns are not used: %s", t.file, t.number, strings.Join(others[:min(len(others), 12)], ", ")))
	}
	return true
}

// Read feeds rows one line at a time, in UTF-8 and with one kind of ending.
func (t *table) Read(p []byte) (int, error) {
	if t.unread == "" {
		if t.number = t.fed; !t.scan() {
			return 0, cmp.Or(t.err, io.EOF)
		}
		line, _ := text.UTF8(strings.TrimRight(t.scanner.Text(), "\r\n\x1a"))
		if t.unread, t.fed, t.rowBytes = line+"\n", t.number, t.rowBytes+len(line); t.rowBytes > MaxLineLength {
			t.fail(fmt.Sprintf("the row is longer than the limit of %d bytes; is a quote left open?", MaxLineLength))
		}
	}
	n := copy(p, t.unread)
	t.unread = t.unread[n:]
	return n, t.err
}

func (t *table) nextRow() bool {
	for t.err == nil {
		var err error
		t.rowBytes = 0
		if t.row, err = t.rows.Read(); err != nil {
			if parse, is := errors.AsType[*csv.ParseError](err); is {
				t.failAt(t.headerLine+parse.StartLine, parse.Err)
			}
			return false
		}
		line, _ := t.rows.FieldPos(0)
		t.number = t.headerLine + line
		filled := func(cell string) bool { return strings.TrimSpace(cell) != "" }
		switch {
		case !slices.ContainsFunc(t.row, filled):
		case len(t.row) <= slices.Max(t.columns) || slices.ContainsFunc(t.row[min(t.width, len(t.row)):], filled):
			t.fail(fmt.Sprintf("the row has %d cells, but the header on line %d has %d", len(t.row), t.headerLine, t.width))
		default:
			return true
		}
	}
	return false
}

func (t *table) cell(role int) string {
	if t.columns[role] < 0 {
		return ""
	}
	return strings.TrimSpace(t.row[t.columns[role]])
}

func (t *table) node(role int) int32 {
	if t.cell(role) == "" {
		t.fail("a node has no name")
	}
	name := strings.ReplaceAll(t.cell(role), "\u00a0", " ")
	v, isNew := t.internName(name)
	if isNew {
		t.AddNodes(1)
		t.Declared++
		t.spend(nodeBytes + changeBytes + 2*len(name))
		if other, alike := t.folded[strings.ToLower(name)]; alike && len(t.Warnings) < 100 {
			t.Warnings = append(t.Warnings, fmt.Sprintf("%s:%d: %s and %s are taken as different nodes", t.file, t.number, t.Label(int(other)), t.Label(int(v))))
		}
		t.folded[strings.ToLower(t.names[v])] = v
	}
	return v
}

var (
	// With a point for the decimal mark, and with a comma.
	grouped = [2]*regexp.Regexp{
		regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}([,' \x{a0}\x{202f}]\d{3})+(\.\d*)?$`),
		regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}([.' \x{a0}\x{202f}]\d{3})+(,\d*)?$`),
	}
	ungrouper = [2]*strings.Replacer{
		strings.NewReplacer(",", "", "'", "", " ", "", "\u00a0", "", "\u202f", ""),
		strings.NewReplacer(".", "", "'", "", " ", "", "\u00a0", "", "\u202f", "", ",", "."),
	}
)

// amount reads a number, or zero from an empty cell. All of a table's numbers must
// have one decimal mark. Where the first could have either, as 1,250 could, it is
// a comma among semicolons, and a point where the number has one.
func (t *table) amount(role int, kind solvers.Kind) given.Value {
	cell := cmp.Or(t.cell(role), "0")
	hasPoint, hasComma := strings.Contains(cell, "."), strings.Contains(cell, ",")
	switch mark := byte('.'); {
	case !hasComma && !strings.ContainsAny(cell, "' \u00a0\u202f") && (!hasPoint || t.mark == '.'):
	case !hasComma && !hasPoint && grouped[0].MatchString(cell):
		cell = ungrouper[0].Replace(cell)
	default:
		asPoint, asComma := !hasComma || grouped[0].MatchString(cell), !hasPoint && strings.Count(cell, ",") < 2 || grouped[1].MatchString(cell)
		asPoint = asPoint && strings.Count(cell, ".") < 2
		if asPoint && asComma && t.mark == 0 && hasComma && t.rows.Comma != ';' {
			t.fail(fmt.Sprintf("%v %s is ambiguous: the comma may mark decimals or thousands; save the table without separators", kind, quote([]byte(cell))))
		} else if asComma && (!asPoint || t.mark == ',' || t.mark == 0 && hasComma) {
			mark, cell = ',', ungrouper[1].Replace(cell)
		} else if grouped[0].MatchString(cell) {
			cell = ungrouper[0].Replace(cell)
		}
		if t.mark == 0 {
			t.mark, t.markLine = mark, t.number
		} else if mark != t.mark && (asPoint || asComma) {
			t.fail(fmt.Sprintf("%v %s has %q for a decimal mark, but line %d was read with %q", kind, quote([]byte(t.cell(role))), mark, t.markLine, t.mark))
		}
	}
	return t.parse([]byte(cell), kind)
}
