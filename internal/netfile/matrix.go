package netfile

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/table"
	"github.com/netreopt/netreopt/solvers"
)

// A matrixReader makes a node of each row and then of each column, and an arc of each cell, row by row.
type matrixReader struct {
	reader
	labels Labels
	header table.Row
	rows   []table.Row // with no labels, and the demands last
	names  []string    // of those
	mark   table.Mark
}

var networkHeader = regexp.MustCompile(`(?im)^\s*p\s+(min|asn|max)\s+\d`)

// readMatrix takes labels that are nil as not known.
func readMatrix(in io.Reader, name string, labels *Labels) (*File, error) {
	f := &File{Network: new(given.Network), Form: Form{First: 1, byName: map[string]int32{}, columns: map[string]int32{}}}
	r := &matrixReader{reader: reader{newLines(in, name), f}}
	content := r.rest()
	rows, separator := table.Grid(content)
	if err := foreign(content); err != nil {
		r.failAt(0, err)
	}
	if len(rows) == 0 || networkHeader.MatchString(content) {
		r.failAt(0, errors.New("there is no grid of costs, which --matrix reads"))
	}
	for _, step := range []func(){func() { r.cut(rows, labels) }, func() { r.settleMark(separator) }, r.readNodes, r.readArcs, r.doubtMargins} {
		if r.err == nil {
			step()
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	return f, nil
}

// cut takes the labels off the rows.
func (r *matrixReader) cut(rows []table.Row, labels *Labels) {
	// R and pandas leave the corner out.
	if first := (edge{cells: rows[0].Cells}); len(rows) > 1 && len(rows[1].Cells) == len(first.cells)+1 {
		if _, counts := first.rises(); counts || first.areNames() || labels != nil && labels.Rows && labels.Columns {
			rows[0].Cells = slices.Insert(first.cells, 0, "")
		}
	}
	for _, row := range rows {
		if r.number = row.Line; row.Misquoted {
			r.fail("a quote is out of place, or left open")
		} else if len(row.Cells) != len(rows[0].Cells) {
			r.fail(fmt.Sprintf("the row has %d cells, but line %d has %d", len(row.Cells), rows[0].Line, len(rows[0].Cells)))
		}
	}
	filled := withoutEmpty(rows)
	if r.err == nil && len(filled) == 0 {
		r.fail("every cell is empty")
	}
	if r.err != nil {
		return
	}
	likely, other := findLabels(filled)
	switch {
	case labels != nil:
		likely = *labels
	case likely != other:
		const doubt = "numbers at the edge could be labels or costs; this is read as --labels %v, and --labels %v is the other reading"
		r.warnAt(r.lines, rows[0].Line, fmt.Sprintf(doubt, likely, other))
	}
	// With no labels, an empty row or column forbids all its pairs.
	if r.labels = likely; likely != (Labels{}) {
		rows = filled
	} else if len(filled) < len(rows) || len(filled[0].Cells) < len(rows[0].Cells) {
		at := max(slices.IndexFunc(rows, func(row table.Row) bool { return row.Filled() == 0 }), 0)
		r.warnAt(r.lines, rows[at].Line, "a row or column is empty, and is taken as one whose pairs are all forbidden")
	}
	for _, row := range rows {
		if r.labels.Rows {
			r.names, row.Cells = append(r.names, row.Cells[0]), row.Cells[1:]
		}
		r.rows = append(r.rows, row)
	}
	if r.labels.Columns {
		r.header, r.rows, r.names = r.rows[0], r.rows[1:], r.names[min(len(r.names), 1):]
	}
	if len(r.rows) == 0 || len(r.rows[0].Cells) == 0 {
		r.fail("the matrix has labels, but no costs")
	}
}

// withoutEmpty leaves out the rows that have nothing, and such columns at the right.
func withoutEmpty(rows []table.Row) (filled []table.Row) {
	width := 0
	for _, row := range rows {
		for at := width; at < len(row.Cells); at++ {
			if row.Cells[at] != "" {
				width = at + 1
			}
		}
	}
	for _, row := range rows {
		if row.Filled() > 0 && len(row.Cells) >= width {
			row.Cells = row.Cells[:width]
			filled = append(filled, row)
		}
	}
	return filled
}

func (r *matrixReader) settleMark(separator rune) {
	s := sheet{lines: r.lines, Table: &table.Table{Separator: separator}}
	for _, row := range r.rows {
		for _, cell := range row.Cells {
			s.evidence.Observe(table.Cell{Text: cell, Line: row.Line})
		}
	}
	r.Warnings = append(r.Warnings, s.settleMark(nil)...)
	r.mark = s.mark
}

func (r *matrixReader) readNodes() {
	hasSupplies, hasDemands := newEdge(r.header.Cells, supplyRole).hasAmounts, newEdge(r.names, demandRole).hasAmounts
	if hasSupplies != hasDemands {
		r.fail("a transport problem needs both a last column called supply and a last row called demand")
		return
	}
	r.Assignment = !hasSupplies
	demands, width := r.rows[len(r.rows)-1], len(r.rows[0].Cells)
	if hasSupplies {
		r.rows, width = r.rows[:len(r.rows)-1], width-1
	}
	for i, row := range r.rows {
		name, supply := fmt.Sprint("r", i+1), given.Whole(1)
		if r.number = row.Line; r.labels.Rows {
			name = r.names[i]
		}
		if hasSupplies {
			supply, r.rows[i].Cells = r.amount(row.Cells[width], supplyRole), row.Cells[:width]
		}
		r.checkLabel(name, r.byName)
		r.addNode(name, supply)
	}
	for j := range width {
		name, demand := fmt.Sprint("c", j+1), given.Whole(1)
		if r.number = demands.Line; hasDemands {
			demand = r.amount(demands.Cells[j], demandRole)
		}
		if r.number = r.header.Line; r.labels.Columns {
			name = r.header.Cells[j]
		}
		r.checkLabel(name, r.columns)
		r.columns[name] = r.addNode(name, demand.Neg())
	}
}

func (r *matrixReader) amount(cell string, of role) given.Value {
	if cell == "" {
		r.fail(fmt.Sprintf("a %v is empty; write 0 for none", of))
	}
	amount := r.parse([]byte(table.Plain(cell, r.mark)), solvers.Supply)
	if amount.Float() < 0 {
		r.fail(fmt.Sprintf("the %v %v is negative; in a matrix both supplies and demands are written without a sign", of, amount))
	}
	return amount
}

func (r *matrixReader) checkLabel(name string, others map[string]int32) {
	_, isTaken := others[name]
	switch folded := fold(name); {
	case name == "":
		r.fail("a label is empty")
	case isTaken:
		r.fail("the label " + quote([]byte(name)) + " comes twice")
	case folded == supplyRole.String() || folded == demandRole.String():
		r.fail("supplies go in the last column, and demands in the last row, but " + quote([]byte(name)) + " stands elsewhere")
	case isSum(name):
		r.warnAt(r.lines, r.number, quote([]byte(name))+" is taken as part of the matrix")
	}
}

// addNode adds primes to the name of a column if a row has it too.
func (r *matrixReader) addNode(name string, supply given.Value) int32 {
	v, isNew := r.internName(name)
	for unique := name; !isNew; {
		unique += "'"
		v, isNew = r.internName(unique)
	}
	r.titles = append(r.titles, strings.Clone(name))
	r.Supplies.Append(supply)
	r.Declared++
	r.spend(nodeBytes + 2*len(name))
	return v
}

func (r *matrixReader) readArcs() {
	for i, row := range r.rows {
		r.number = row.Line
		for j := 0; j < len(row.Cells) && r.err == nil; j++ {
			ends := given.Ends{From: int32(i), To: int32(len(r.rows) + j)}
			r.addArc(given.Arc{Ends: ends, Upper: given.Inf, Cost: r.cost(row.Cells[j], ends)})
		}
	}
	r.Arcs = len(r.Ends)
}

// cost takes an infinity of either sign to forbid the pair, since the cells may be gains.
func (r *matrixReader) cost(cell string, ends given.Ends) given.Value {
	if cell == "" {
		return given.Inf
	}
	if !isCost(cell) {
		const fault = "the cost of %s to %s is %s, not a number; an empty cell or inf forbids a pair, and --labels says where the labels are"
		r.fail(fmt.Sprintf(fault, r.EndLabel(int(ends.From)), r.EndLabel(int(ends.To)), quote([]byte(cell))))
	}
	size, isNegative := strings.CutPrefix(table.Plain(cell, r.mark), "-")
	cost := r.parse([]byte(size), solvers.Cost)
	if isNegative && !cost.IsInf() {
		return cost.Neg()
	}
	return cost
}
