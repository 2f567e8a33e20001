package netfile

import (
	"fmt"
	"io"
	"math"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// A nodeLine is an "n" line. The supplies get their array only once the file
// has shown how many nodes it really has.
type nodeLine struct {
	number int64
	supply given.Value
}

type networkReader struct {
	reader
	assignment bool
	headerLine int
	nodeLines  []nodeLine
	lineOf     map[int64]int // of each of those
	arcLines   []int32       // of an assignment problem
}

// ReadDIMACS reads a "p min", "p asn" or "p max" file whose nodes are numbered from first; name is for messages.
func ReadDIMACS(in io.Reader, name string, first int64) (*File, error) {
	r := &networkReader{reader: reader{newLines(in, name), &File{Network: new(given.Network), Form: Form{First: first}}}, lineOf: map[int64]int{}}
	r.readHeader()
	for r.next() {
		switch r.tag {
		case 'a':
			r.readArc()
		case 'n':
			r.readNode()
		case 'p':
			r.fail(fmt.Sprintf("a second p line; the first is line %d", r.headerLine))
		default:
			r.fail(fmt.Sprintf("a network has no %c lines, only c, p, n and a", r.tag))
		}
	}
	if found := len(r.Ends); found < r.Arcs {
		r.fail(fmt.Sprintf("the file ends after %d arcs, but line %d announces %d; is it cut off?", found, r.headerLine, r.Arcs))
	}
	if r.err == nil {
		r.placeNodes()
	}
	if r.err != nil {
		return nil, r.err
	}
	return r.File, nil
}

func (r *networkReader) readHeader() {
	const form = "p min NODES ARCS"
	if !r.next() || r.tag != 'p' {
		r.fail(fmt.Sprintf("expected %q before any data", form))
		return
	}
	r.headerLine, r.assignment, r.MaxFlow = r.number, r.is(0, "asn"), r.is(0, "max")
	if len(r.fields) > 0 && !r.assignment && !r.MaxFlow && !r.is(0, "min") {
		r.fail("the problem type is " + quote(r.fields[0]) + ", not a network: min, asn or max")
	}
	if r.expect(3, form) {
		r.Declared, r.Arcs = r.count(1, "nodes", math.MaxInt64-solvers.MaxNodes), int(r.count(2, "arcs", solvers.MaxArcs))
	}
	if r.Declared > solvers.MaxNodes {
		r.byNumber = map[int64]int32{}
	}
}

func (r *networkReader) readNode() {
	supply := given.Whole(1)
	switch {
	case r.assignment:
		r.expect(1, "n ID")
	case r.MaxFlow && r.expect(2, "n ID s|t"):
		if r.is(1, "t") {
			supply = supply.Neg()
		} else if !r.is(1, "s") {
			r.fail("a node of a maximum flow problem is s or t, not " + quote(r.fields[1]))
		}
		if len(r.nodeLines) == 2 || len(r.nodeLines) == 1 && r.nodeLines[0].supply == supply {
			r.fail(oneSourceAndSink)
		}
	case r.expect(2, "n ID SUPPLY"):
		supply = r.value(1, solvers.Supply)
	}
	if r.err != nil {
		return
	}
	number := r.nodeNumber(0)
	if line, isGiven := r.lineOf[number]; isGiven {
		r.fail(fmt.Sprintf("node %d is already given on line %d", number, line))
	}
	r.lineOf[number], r.nodeLines = r.number, append(r.nodeLines, nodeLine{number, supply})
	r.spend(changeBytes)
}

const oneSourceAndSink = `a maximum flow problem needs one "n ID s" line and one "n ID t" line`

func (r *networkReader) readArc() {
	var a given.Arc
	switch {
	case len(r.Ends) == r.Arcs:
		r.fail(fmt.Sprintf("more arcs than the %d that line %d announces", r.Arcs, r.headerLine))
	case r.assignment && r.expect(3, "a FROM TO COST"):
		a.Upper, a.Cost, r.arcLines = given.Whole(1), r.value(2, solvers.Cost), append(r.arcLines, int32(r.number))
	case r.MaxFlow && r.expect(3, "a FROM TO CAPACITY"):
		a.Upper = upperBound(a.Lower, r.value(2, solvers.Upper))
	case r.expect(5, "a FROM TO LOWER UPPER COST"):
		a = r.minCostArc()
	}
	if r.err != nil {
		return
	}
	a.From, _ = r.node(0)
	a.To, _ = r.node(1)
	r.makeRoom()
	r.addArc(a)
}

func (r *reader) addArc(a given.Arc) {
	r.checkArc(r.number, len(r.Ends), a)
	r.spend(arcBytes)
	if a.Cost.HasFraction() || a.Lower.HasFraction() || a.Upper.HasFraction() {
		r.spend(decimalBytes)
	}
	r.AddArc(a)
}

// minCostArc reads all but the ends of an "a FROM TO LOWER UPPER COST" line.
func (r *reader) minCostArc() given.Arc {
	lower := r.value(2, solvers.Lower)
	return given.Arc{Lower: lower, Upper: upperBound(lower, r.value(3, solvers.Upper)), Cost: r.value(4, solvers.Cost)}
}

func upperBound(lower, upper given.Value) given.Value {
	if upper == given.Whole(-1) && lower.Float() >= 0 {
		return given.Inf
	}
	return upper
}

// makeRoom grows the arcs in eightfold steps that end exactly at the header's
// count: a false header costs little, and a true one wastes nothing.
func (r *networkReader) makeRoom() {
	if len(r.Ends) < cap(r.Ends) {
		return
	}
	size := r.Arcs + 1 // one more for maximum flow
	for size/8 > max(len(r.Ends), 512) {
		size /= 8
	}
	r.ReserveArcs(min(size, r.affordable(arcBytes)+len(r.Ends)))
}

// placeNodes builds the supplies and settles the numbering of the nodes.
func (r *networkReader) placeNodes() {
	if mentions := 2*len(r.Ends) + len(r.nodeLines); r.byNumber == nil && r.Declared > int64(mentions+1<<16) {
		r.byNumber = map[int64]int32{}
		for i := range r.Ends {
			ends := &r.Ends[i]
			ends.From, _ = r.intern(int64(ends.From) + r.First)
			ends.To, _ = r.intern(int64(ends.To) + r.First)
		}
	}
	for _, line := range r.nodeLines {
		r.intern(line.number)
	}
	nodes := len(r.numbers)
	if r.byNumber == nil {
		nodes = int(r.Declared)
	}
	r.spend(nodes * nodeBytes)
	if r.err != nil {
		return
	}
	r.AddNodes(nodes)
	if r.MaxFlow {
		r.closeCirculation()
		return
	}
	for v := 0; r.assignment && v < r.Nodes(); v++ {
		r.Apply(given.Change{Kind: solvers.Supply, Index: v, Value: given.Whole(-1)})
	}
	for _, line := range r.nodeLines {
		v, _ := r.intern(line.number)
		r.Apply(given.Change{Kind: solvers.Supply, Index: int(v), Value: line.supply})
	}
	for i, line := range r.arcLines {
		if ends := r.Ends[i]; r.err == nil && (r.Supply(int(ends.From)).Float() < 0 || r.Supply(int(ends.To)).Float() > 0) {
			r.failAt(int(line), fmt.Errorf("%s does not go from a node that has an n line to one that has none, as it must in an assignment problem", r.ArcName(i)))
		}
	}
}

func (r *networkReader) closeCirculation() {
	if len(r.nodeLines) != 2 {
		r.number = r.headerLine
		r.fail(oneSourceAndSink)
		return
	}
	source, _ := r.intern(r.nodeLines[0].number)
	sink, _ := r.intern(r.nodeLines[1].number)
	if r.nodeLines[0].supply.Float() < 0 {
		source, sink = sink, source
	}
	r.AddArc(given.Arc{Ends: given.Ends{From: sink, To: source}, Upper: given.Inf, Cost: given.Whole(-1)})
}
