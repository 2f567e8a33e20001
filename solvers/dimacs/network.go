package dimacs

import (
	"fmt"
	"io"

	"github.com/netreopt/netreopt/solvers"
)

// Options say what a file cannot say for itself.
type Options struct {
	// ZeroBased numbers nodes from 0, in the network and in its series and
	// solutions. Arcs are always numbered from 1.
	ZeroBased bool
}

// A nodeLine is an "n" line. The supplies get their array only once the file
// has shown how many nodes it really has.
type nodeLine struct {
	id     int32
	line   int
	supply int64
}

type networkReader struct {
	reader
	headerLine int
	nodeLines  []nodeLine
}

// ReadNetwork reads a "p min", "p asn" or "p max" file; name is for messages.
func ReadNetwork(in io.Reader, name string, options Options) (*Problem, error) {
	r := &networkReader{}
	r.lines, r.Problem = newLines(in, name), &Problem{Network: new(solvers.Network), firstNode: 1}
	if options.ZeroBased {
		r.firstNode = 0
	}
	r.rescaleOwn = func(m measure, grow func(*int64)) {
		if m == amount && r.format == minCost {
			for i := range r.nodeLines {
				grow(&r.nodeLines[i].supply)
			}
		}
	}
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
	if found := len(r.Network.Arcs); found < r.arcs {
		r.fail(fmt.Sprintf("the file ends after %d arcs, but line %d announces %d; is it cut off?", found, r.headerLine, r.arcs))
	}
	if r.err == nil {
		r.placeNodes()
	}
	if r.err != nil {
		return nil, r.err
	}
	return r.Problem, nil
}

func (r *networkReader) readHeader() {
	const form = "p min NODES ARCS"
	if !r.next() || r.tag != 'p' {
		r.fail(fmt.Sprintf("expected %q before any data", form))
		return
	}
	switch r.headerLine = r.number; {
	case r.is(0, "asn"):
		r.format = assignment
	case r.is(0, "max"):
		r.format = maxFlow
	case len(r.fields) > 0 && !r.is(0, "min"):
		r.fail("the problem type is " + quote(r.fields[0]) + ", not a network: min, asn or max")
	}
	if r.expect(3, form) {
		r.nodes, r.arcs = r.count(1, "nodes", solvers.MaxNodes), r.count(2, "arcs", solvers.MaxArcs)
	}
}

func (r *networkReader) readNode() {
	var supply int64
	switch {
	case r.format == minCost && r.expect(2, "n ID SUPPLY"):
		supply = r.limited(amount, r.decimal(1, "supply"), "supply")
	case r.format == assignment && r.expect(1, "n ID"):
		supply = 1
	case r.format == maxFlow && r.expect(2, "n ID s|t"):
		if r.is(1, "s") {
			supply = 1
		} else if !r.is(1, "t") {
			r.fail("a node of a maximum flow problem is s or t, not " + quote(r.fields[1]))
		}
	default:
		return
	}
	r.nodeLines = append(r.nodeLines, nodeLine{r.nodeID(0), r.number, supply})
}

func (r *networkReader) readArc() {
	var a solvers.Arc
	switch {
	case len(r.Network.Arcs) == r.arcs:
		r.fail(fmt.Sprintf("more arcs than the %d that line %d announces", r.arcs, r.headerLine))
		return
	case r.format == minCost && r.expect(5, "a FROM TO LOWER UPPER COST"):
		a = r.minCostArc()
	case r.format == assignment && r.expect(3, "a FROM TO COST"):
		a = r.arc(decimal{}, decimal{units: 1}, r.decimal(2, "cost"))
	case r.format == maxFlow && r.expect(3, "a FROM TO CAPACITY"):
		a = r.arc(decimal{}, r.upperBound(2), decimal{})
	default:
		return
	}
	a.From, a.To = r.nodeID(0), r.nodeID(1)
	if a.Lower > a.Upper {
		r.failAt(r.number, r.crossedBounds(len(r.Network.Arcs), a))
	}
	r.makeRoom()
	r.Network.Arcs = append(r.Network.Arcs, a)
}

// minCostArc reads all but the ends of an "a FROM TO LOWER UPPER COST" line.
func (r *reader) minCostArc() solvers.Arc {
	return r.arc(r.decimal(2, "lower bound"), r.upperBound(3), r.decimal(4, "cost"))
}

func (r *reader) arc(lower, upper, cost decimal) solvers.Arc {
	if upper == (decimal{units: -1}) && lower.units >= 0 {
		upper.units = solvers.NoBound
	}
	r.refine(amount, upper.places)
	a := solvers.Arc{Lower: r.limited(amount, lower, "lower bound")}
	a.Upper, a.Cost = r.scaled(amount, upper), r.limited(money, cost, "cost")
	return a
}

func (p *Problem) crossedBounds(index int, a solvers.Arc) error {
	return fmt.Errorf("%w: arc %d has lower bound %s above upper bound %s",
		solvers.ErrInvalid, index+1, p.FormatAmount(a.Lower), p.FormatAmount(a.Upper))
}

// makeRoom grows the arcs in eightfold steps that end exactly at the header's
// count: a false header costs little, and a true one wastes nothing.
func (r *networkReader) makeRoom() {
	arcs := r.Network.Arcs
	if len(arcs) < cap(arcs) {
		return
	}
	size := r.arcs + 1 // one more for maximum flow
	for size/8 > max(len(arcs), 512) {
		size /= 8
	}
	r.Network.Arcs = append(make([]solvers.Arc, 0, size), arcs...)
}

// placeNodes builds the supplies and settles the numbering of the nodes.
func (r *networkReader) placeNodes() {
	n := r.Network
	if mentions := 2*len(n.Arcs) + len(r.nodeLines); r.nodes <= mentions+1<<16 {
		n.Supply = make([]int64, r.nodes)
	} else if r.format == assignment {
		r.failAt(r.headerLine, fmt.Errorf("%d nodes are announced, but the file mentions at most %d", r.nodes, mentions))
		return
	} else {
		r.indexOf = map[int32]int32{}
		for i := range n.Arcs {
			a := &n.Arcs[i]
			a.From, a.To = r.index(a.From), r.index(a.To)
		}
	}
	if r.format == assignment {
		for v := range n.Supply {
			n.Supply[v] = -1
		}
	}
	listed := make([]int, len(n.Supply)+len(r.nodeLines))
	for _, line := range r.nodeLines {
		v := r.index(line.id)
		if listed[v] != 0 {
			r.failAt(line.line, fmt.Errorf("node %d is already given on line %d", r.NodeNumber(v), listed[v]))
		}
		listed[v], n.Supply[v] = line.line, line.supply
	}
	if r.format == maxFlow {
		r.closeCirculation()
	}
}

func (r *networkReader) closeCirculation() {
	ends := r.nodeLines
	if len(ends) != 2 || ends[0].supply == ends[1].supply {
		r.failAt(r.headerLine, fmt.Errorf("a maximum flow problem needs one %q line and one %q line", "n ID s", "n ID t"))
		return
	}
	source, sink := r.index(ends[0].id), r.index(ends[1].id)
	if ends[1].supply == 1 {
		source, sink = sink, source
	}
	r.Network.Supply[source] = 0
	r.Network.Arcs = append(r.Network.Arcs, solvers.Arc{From: sink, To: source, Upper: solvers.NoBound, Cost: -1})
}
