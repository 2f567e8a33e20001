// Package dimacs reads and writes networks, change series and solutions.
//
// Networks are in the DIMACS formats for minimum-cost flow, assignment and
// maximum flow. Input may be gzipped, and in UTF-8, UTF-16 or any code page
// that extends ASCII. Decimals are scaled to integers exactly; a [Problem]
// remembers the scale and gives answers back in the file's units. Every fault
// in a file is an [*Error]. docs/formats.md defines the formats.
package dimacs

import (
	"fmt"

	"github.com/netreopt/netreopt/solvers"
)

// A Problem is a network together with the way that its file wrote it.
type Problem struct {
	// Network is in integer units. Reading a series or a solution with finer
	// decimals rescales it, so build solvers afterwards.
	Network *solvers.Network

	format format
	places [2]int // by measure

	nodes, arcs int // as the header counts them
	firstNode   int

	// When the header claims far more nodes than the file mentions, only
	// those mentioned are kept: ids holds their numbers, counted from zero.
	ids     []int32
	indexOf map[int32]int32
}

// A format is a kind of DIMACS problem.
type format uint8

const (
	minCost format = iota
	assignment
	// maxFlow is solved as a circulation, with a last arc from sink to source at cost -1.
	maxFlow
)

// A measure is a family of numbers that share a scale.
type measure uint8

const (
	money  measure = iota // costs and potentials
	amount                // supplies, bounds and flows
)

// NodeNumber returns the file's number for one of the network's nodes, or one that a series adds.
func (p *Problem) NodeNumber(node int32) int {
	if int(node) < len(p.ids) {
		node = p.ids[node]
	} else if added := int(node) - len(p.Network.Supply); added >= 0 {
		return p.nodes + added + p.firstNode
	}
	return int(node) + p.firstNode
}

// FileArcs returns how many of the network's arcs, from the first, are in the file.
func (p *Problem) FileArcs() int { return p.arcs }

// FormatAmount writes a supply, bound or flow in the file's units.
func (p *Problem) FormatAmount(x int64) string { return formatDecimal(x, p.places[amount]) }

// FormatCost writes a cost or potential in the file's units.
func (p *Problem) FormatCost(x int64) string { return formatDecimal(x, p.places[money]) }

// FormatResult writes what follows "s" in a solution: the objective in the
// file's units, or else the status. For maximum flow it is the flow's value.
func (p *Problem) FormatResult(r solvers.Result) string {
	if r.Status != solvers.Optimal {
		return r.Status.String()
	}
	if p.format == maxFlow {
		r.Objective = -r.Objective
	}
	return formatDecimal(r.Objective, p.places[money]+p.places[amount])
}

// A reader parses the lines of one file into a problem's terms.
type reader struct {
	*lines
	*Problem

	// rescaleOwn applies grow to the values of a measure that are held
	// outside the network.
	rescaleOwn func(m measure, grow func(*int64))
}

// nodeID reads a node's number and counts it from zero.
func (r *reader) nodeID(field int) int32 {
	number := r.whole(field, "node")
	switch last := int64(r.nodes + r.firstNode - 1); {
	case number == 0 && r.firstNode == 1:
		r.fail("node 0: nodes are numbered from 1; if this file starts at 0, say so (--zero-based)")
	case number < int64(r.firstNode) || number > last:
		r.fail(fmt.Sprintf("node %d is not among the header's nodes %d to %d", number, r.firstNode, last))
	default:
		return int32(number) - int32(r.firstNode)
	}
	return 0
}

// index returns the network's node for an id, adding it if it was left out.
func (p *Problem) index(id int32) int32 {
	if p.indexOf == nil {
		return id
	}
	node, known := p.indexOf[id]
	if !known {
		node = int32(len(p.ids))
		p.indexOf[id], p.ids = node, append(p.ids, id)
		p.Network.Supply = append(p.Network.Supply, 0)
	}
	return node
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

// upperBound is decimal, with the spellings of "no bound" other than -1.
func (r *reader) upperBound(field int) decimal {
	if r.fields[field][0]|0x20 == 'i' && (r.is(field, "inf") || r.is(field, "infinity")) {
		return decimal{units: solvers.NoBound}
	}
	return r.decimal(field, "upper bound")
}

// refine makes a measure's scale at least as fine as places.
func (r *reader) refine(m measure, places int) {
	more := places - r.places[m]
	if more <= 0 || r.err != nil {
		return
	}
	grow := func(x *int64) { *x = r.shift(*x, more, places) }
	r.places[m] = places
	for i := range r.Network.Arcs {
		if a := &r.Network.Arcs[i]; m == money {
			grow(&a.Cost)
		} else {
			grow(&a.Lower)
			grow(&a.Upper)
		}
	}
	if m == amount {
		for v := range r.Network.Supply {
			grow(&r.Network.Supply[v])
		}
	}
	r.rescaleOwn(m, grow)
}

// scaled returns d in a measure's units, refining them if it has to.
func (r *reader) scaled(m measure, d decimal) int64 {
	if d.places == r.places[m] {
		return d.units
	}
	r.refine(m, d.places)
	return r.shift(d.units, r.places[m]-d.places, r.places[m])
}

func (r *reader) shift(x int64, by, places int) int64 {
	if x == solvers.NoBound {
		return x
	}
	shifted, fits := shiftLeft(x, by)
	if !fits {
		r.failAt(r.number, fmt.Errorf("%w: with %d decimal places in the file, %s needs more than 64 bits; round the data",
			solvers.ErrRange, places, formatDecimal(x, places-by)))
	}
	return shifted
}

// limited is scaled, for the values that solvers refuse past 2^59.
func (r *reader) limited(m measure, d decimal, what string) int64 {
	const limit = min(solvers.MaxPathCost, solvers.MaxForcedFlow)
	x := r.scaled(m, d)
	if x > limit || x < -limit {
		r.failAt(r.number, fmt.Errorf("%w: %s %s is past the limit of %s",
			solvers.ErrRange, what, formatDecimal(d.units, d.places), formatDecimal(limit, r.places[m])))
	}
	return x
}
