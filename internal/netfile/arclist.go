package netfile

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/table"
	"github.com/netreopt/netreopt/solvers"
)

// An arcList builds a network from a table of arcs and one of nodes.
type arcList struct {
	*File
	folded map[string]int32 // nodes by the likeness of their names

	// For the warning that nothing has to move.
	isDriven       bool // an arc has a lower bound or a gain
	cancels        bool // a node's supply equals its demand
	negativeDemand bool
}

const mostWarnings = 100

// readArcList takes the sheets of a network. That of the nodes may be nil.
func readArcList(arcs, nodes *sheet) (*File, error) {
	f := &arcList{File: &File{Network: new(given.Network), Form: Form{First: 1, byName: map[string]int32{}}}, folded: map[string]int32{}}
	f.Warnings = slices.Concat(arcs.unusedColumns(), arcs.settleMark(nodes))
	f.readArcs(arcs)
	if arcs.err != nil {
		return nil, arcs.err
	}
	if nodes == nil {
		f.Warnings = append(f.Warnings, arcs.file+" comes with no supplies, so all are zero; give them with --nodes")
		return f.File, nil
	}
	f.Warnings = slices.Concat(f.Warnings, nodes.unusedColumns(), nodes.settleMark(arcs))
	nodes.spent += arcs.spent
	f.readNodes(nodes)
	if nodes.err != nil {
		return nil, nodes.err
	}
	if reason := f.whyNothingMoves(); reason != "" {
		f.Warnings = append(f.Warnings, nodes.file+": nothing has to move, since "+reason)
	}
	return f.File, nil
}

func (f *arcList) readArcs(s *sheet) {
	r := reader{s.lines, f.File}
	for row := range s.rows() {
		if s.cell(row, costRole) == "" {
			s.fail("the cost is empty; write 0, or inf to forbid the arc")
		}
		a := given.Arc{
			Ends:  given.Ends{From: f.node(s, row, fromRole), To: f.node(s, row, toRole)},
			Cost:  s.amount(row, costRole, solvers.Cost),
			Lower: s.amount(row, lowerRole, solvers.Lower),
			Upper: given.Inf,
		}
		if s.cell(row, upperRole) != "" {
			a.Upper = upperBound(a.Lower, s.amount(row, upperRole, solvers.Upper))
		}
		f.isDriven = f.isDriven || !a.Lower.IsZero() || a.Cost.Float() < 0
		r.addArc(a)
	}
	f.Arcs = len(f.Ends)
}

func (f *arcList) readNodes(s *sheet) {
	f.checkIndex(s)
	lineOf, joined := map[int32]int{}, f.Nodes()
	for row := range s.rows() {
		v := f.node(s, row, nodeRole)
		if line, isGiven := lineOf[v]; isGiven {
			s.fail(fmt.Sprintf("node %s is already given on line %d", f.Label(int(v)), line))
		} else if int(v) >= joined {
			f.warnAt(s.lines, s.number, "no arc mentions node "+f.Label(int(v)))
		}
		lineOf[v] = row.Line
		supply, demand := s.amount(row, supplyRole, solvers.Supply), s.amount(row, demandRole, solvers.Supply)
		net := given.FromNumber(supply.Number().Minus(demand.Number()))
		f.cancels = f.cancels || net.IsZero() && !supply.IsZero()
		f.negativeDemand = f.negativeDemand || demand.Float() < 0
		f.Apply(given.Change{Kind: solvers.Supply, Index: int(v), Value: net})
	}
}

// checkIndex refuses an untitled column of nodes, if a column with no role lists the arcs' nodes too.
func (f *arcList) checkIndex(s *sheet) {
	if s.Header.Cells[s.places[nodeRole]] != "" {
		return
	}
	for at, title := range s.Header.Cells {
		listsNodes, differs, seen := !slices.Contains(s.places[:], at), false, map[string]bool{}
		for row := range s.rows() {
			if !listsNodes || at >= len(row.Cells) {
				listsNodes = false
				break
			}
			cell := row.Cells[at]
			_, isNode := f.byName[cell]
			listsNodes, seen[cell] = isNode && !seen[cell], true
			differs = differs || cell != s.cell(row, nodeRole)
		}
		if listsNodes && differs {
			const doubt = "the nodes could be the untitled first column or %q; give --column node=%[1]s, or give the first the title node"
			s.failAt(s.Header.Line, fmt.Errorf(doubt, title))
		}
	}
}

func (f *File) warnAt(l *lines, line int, warning string) {
	if len(f.Warnings) < mostWarnings {
		f.Warnings = append(f.Warnings, fmt.Sprintf("%s:%d: %s", l.file, line, warning))
	}
}

func (f *arcList) node(s *sheet, row table.Row, r role) int32 {
	name := strings.ReplaceAll(s.cell(row, r), "\u00a0", " ")
	if name == "" {
		s.fail("a node has no name")
	}
	v, isNew := f.internName(name)
	if !isNew {
		return v
	}
	f.AddNodes(1)
	f.Declared++
	s.spend(nodeBytes + changeBytes + 2*len(name))
	folded := likeness(f.names[v])
	if other, alike := f.folded[folded]; alike {
		f.warnAt(s.lines, s.number, fmt.Sprintf("%s and %s are taken as different nodes", f.Label(int(other)), f.Label(int(v))))
	}
	f.folded[folded] = v
	return v
}

// likeness is the same for names that differ only as slips of the pen do: in case, width, blanks or a last stop.
func likeness(name string) string {
	const firstWide, lastWide, toNarrow = '！', '～', '!' - '！'
	plain := strings.Map(func(r rune) rune {
		switch {
		case r >= firstWide && r <= lastWide:
			r += toNarrow
		case unicode.IsSpace(r) || !unicode.IsGraphic(r):
			return -1
		}
		return unicode.ToLower(r)
	}, name)
	return strings.TrimRight(plain, ".,;:")
}

// whyNothingMoves is empty if some node has to send and another to receive, or an arc calls for flow.
func (f *arcList) whyNothingMoves() string {
	sends, receives := false, false
	for v := range f.Nodes() {
		supply := f.Supply(v)
		sends = sends || !supply.IsZero() && !math.Signbit(supply.Float())
		receives = receives || !supply.IsZero() && math.Signbit(supply.Float())
	}
	switch {
	case sends && receives || f.isDriven:
		return ""
	case f.cancels && !sends && !receives:
		return "each node's supply equals its own demand; if sources and targets are different places, give them different names"
	case sends && f.negativeDemand:
		return "no node has a demand: a negative one counts as a supply"
	case sends:
		return "no node has a demand: write one as a negative supply, or in a column demand"
	}
	return "no node has a supply"
}
