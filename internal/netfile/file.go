// Package netfile reads and writes networks, series and solutions, with their
// numbers and their nodes' names as the files give them. docs/formats.md defines the formats.
package netfile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// A File is a network together with the way that it was written.
type File struct {
	*given.Network
	Form
	Warnings []string
}

// A Form is what a file says beside its numbers.
type Form struct {
	// MaxFlow is solved as a circulation, with a last arc from sink to source at cost -1.
	MaxFlow bool

	// Assignment is a matrix with no amounts. All of its shorter side is to be matched.
	Assignment bool

	// Gains says that the network's costs are the file's negated, and so are the objective and the potentials.
	Gains bool

	stay *int32 // the node that takes the supply which stays, if some may; its arcs come after the file's

	Declared int64 // nodes, as the header counts them
	Arcs     int   // in the file
	First    int64 // the first node's number
	added    int64 // nodes, by a series

	// Nodes are numbered in order, unless one of these holds them as they are mentioned.
	numbers  []int64
	byNumber map[int64]int32
	names    []string
	byName   map[string]int32

	// A matrix may give a row and a column one title. Their names differ, but the end of an arc goes by its title.
	titles  []string
	columns map[string]int32
}

// Named reports whether nodes have names in place of numbers.
func (f *Form) Named() bool { return f.byName != nil }

// Number returns the file's number for a node, or for one that changes would add.
func (f *Form) Number(node int) int64 {
	if node < len(f.numbers) {
		return f.numbers[node]
	} else if f.byNumber != nil {
		return f.Declared + f.added + int64(node-len(f.numbers)) + f.First
	}
	return int64(node) + f.First
}

// Name returns a node's name or number.
func (f *Form) Name(node int) string {
	if node < len(f.names) {
		return f.names[node]
	} else if f.Named() {
		name := "node" + strconv.Itoa(node+1)
		for _, taken := f.byName[name]; taken; _, taken = f.byName[name] {
			name += "'"
		}
		return name
	}
	return strconv.FormatInt(f.Number(node), 10)
}

// Label is Name as one field of a line, in quotes if need be.
func (f *Form) Label(node int) string { return f.asField(f.Name(node)) }

// EndName is Name for the end of an arc or a path, whose place shows whether it is a matrix's row or column.
func (f *Form) EndName(node int) string {
	if node < len(f.titles) {
		return f.titles[node]
	}
	return f.Name(node)
}

// EndLabel is EndName as one field of a line.
func (f *Form) EndLabel(node int) string { return f.asField(f.EndName(node)) }

func (f *Form) asField(name string) string {
	if f.Named() && strings.ContainsFunc(name, func(r rune) bool { return r == ' ' || r == '"' || !unicode.IsPrint(r) }) {
		return strconv.Quote(name)
	}
	return name
}

// ArcName names an arc in a message.
func (f *File) ArcName(arc int) string {
	if f.MaxFlow && arc == f.Arcs {
		return "the total flow from source to sink"
	}
	if f.IsStay(int(f.Ends[arc].To)) {
		return "the supply that stays at " + f.Label(int(f.Ends[arc].From))
	}
	return fmt.Sprintf("arc %d (%s to %s)", arc+1, f.EndLabel(int(f.Ends[arc].From)), f.EndLabel(int(f.Ends[arc].To)))
}

// Verdict is what follows "s" in a solution. For maximum flow the objective is the flow's value.
func (f *Form) Verdict(r given.Result) string {
	if r.Status != solvers.Optimal {
		return r.Status.String()
	}
	return f.Signed(r.Objective).String()
}

// IsMaximized reports whether the file's objective is the network's negated.
func (f *Form) IsMaximized() bool { return f.MaxFlow || f.Gains }

// Signed turns the network's objective into the file's, or back.
func (f *Form) Signed(objective given.Value) given.Value {
	if f.IsMaximized() {
		return objective.Neg()
	}
	return objective
}

// Priced turns a cost or a potential of the network into the file's, or back.
func (f *Form) Priced(x given.Value) given.Value {
	if f.Gains {
		return x.Neg()
	}
	return x
}

// intern returns the node that has a number, and whether that is its first mention in a sparse file.
func (f *Form) intern(number int64) (node int32, isNew bool) {
	if f.byNumber == nil {
		return int32(number - f.First), false
	}
	node, known := f.byNumber[number]
	if !known {
		node = int32(len(f.numbers))
		f.byNumber[number], f.numbers = node, append(f.numbers, number)
	}
	return node, !known
}

func (f *Form) internName(name string) (node int32, isNew bool) {
	node, known := f.byName[name]
	if !known {
		node, name = int32(len(f.names)), strings.Clone(name)
		f.byName[name], f.names = node, append(f.names, name)
	}
	return node, !known
}

// A reader parses the lines of one file into a network's terms.
type reader struct {
	*lines
	*File
}

var errNodeZero = errors.New("node 0: nodes are numbered from 1; if this file starts at 0, say so (--zero-based)")

// nodeNumber reads a number that the header allows.
func (r *reader) nodeNumber(field int) int64 {
	number := r.whole(field, "node")
	switch last := r.Declared + r.added + r.First - 1; {
	case number == 0 && r.First == 1:
		r.failAt(r.number, errNodeZero)
	case number < r.First || number > last:
		r.fail(fmt.Sprintf("node %d is not among the header's nodes %d to %d", number, r.First, last))
	default:
		return number
	}
	return r.First
}

func (r *reader) nodeName(field int) string {
	if name, err := strconv.Unquote(string(r.fields[field])); err == nil && r.fields[field][0] == '"' {
		return name
	}
	return string(r.fields[field])
}

// column reads the title of a matrix's column.
func (r *reader) column(field int) (node int32, isColumn bool) {
	if r.columns != nil {
		node, isColumn = r.columns[r.nodeName(field)]
	}
	return node, isColumn
}

// node reads a node of the network. If it is new, the network must gain one.
func (r *reader) node(field int) (node int32, isNew bool) {
	if r.Named() {
		node, known := r.byName[r.nodeName(field)]
		if !known {
			r.fail("the network has no node " + quote([]byte(r.nodeName(field))))
		}
		return node, false
	}
	if node, isNew = r.intern(r.nodeNumber(field)); isNew {
		r.spend(nodeBytes)
	}
	return node, isNew
}

// arcIndex reads an arc's number and counts it from zero.
func (r *reader) arcIndex(field, arcs int) int {
	number := r.whole(field, "arc")
	if number < 1 || number > int64(arcs) {
		r.fail(fmt.Sprintf("arc %d is not among the network's arcs 1 to %d", number, arcs))
		return 0
	}
	return int(number - 1)
}

func (r *reader) checkArc(line, index int, a given.Arc) {
	if err := a.Check(); err != nil {
		r.failAt(line, fmt.Errorf("%w: arc %d %w", solvers.ErrInvalid, index+1, err))
	}
}
