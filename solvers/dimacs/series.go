package dimacs

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// A Series is a list of subproblems whose changes accumulate.
type Series struct {
	Steps [][]solvers.Change
	Lines []int // of each step's "t"
}

type seriesReader struct {
	reader
	steps, headerLine int

	changes []solvers.Change
	starts  []int // of each step in changes
	stepAt  []int

	// The arcs that the series has added, or whose bounds it has changed, and
	// those of the present step with the last line about each.
	altered map[int]*solvers.Arc
	touched []touch

	addedNodes, addedArcs     int
	removedNodes, removedArcs map[int]int // to the line
}

type touch struct{ arc, line int }

// ReadSeries reads a series for p, and checks that each step leaves valid
// bounds. After an error p should be discarded: it may be half rescaled.
func (p *Problem) ReadSeries(in io.Reader, name string) (*Series, error) {
	r := &seriesReader{reader: reader{lines: newLines(in, name), Problem: p}}
	r.altered, r.removedNodes, r.removedArcs = map[int]*solvers.Arc{}, map[int]int{}, map[int]int{}
	r.rescaleOwn = r.rescale
	r.readHeader()
	for r.next() {
		if r.tag == 't' {
			r.checkBounds()
			r.startStep()
		} else {
			r.readChange()
		}
	}
	if r.checkBounds(); len(r.starts) < r.steps {
		r.fail(fmt.Sprintf("the file ends after %d subproblems, but line %d announces %d; is it cut off?",
			len(r.starts), r.headerLine, r.steps))
	}
	if r.err != nil {
		return nil, r.err
	}
	r.placeAddedNodes()
	series := &Series{Steps: make([][]solvers.Change, len(r.starts)), Lines: r.stepAt}
	r.starts = append(r.starts, len(r.changes))
	for i := range series.Steps {
		series.Steps[i] = r.changes[r.starts[i]:r.starts[i+1]:r.starts[i+1]]
	}
	return series, nil
}

func (r *seriesReader) rescale(m measure, grow func(*int64)) {
	for i := range r.changes {
		if c := &r.changes[i]; c.Kind <= solvers.Supply && (c.Kind == solvers.Cost) == (m == money) {
			grow(&c.Value)
		}
	}
	for _, a := range r.altered {
		if m == amount {
			grow(&a.Lower)
			grow(&a.Upper)
		}
	}
}

func (r *seriesReader) readHeader() {
	const form = "p series NODES ARCS SUBPROBLEMS"
	if !r.next() || r.tag != 'p' || !r.is(0, "series") {
		r.fail(fmt.Sprintf("expected %q before any data", form))
	}
	if r.headerLine = r.number; r.err != nil || !r.expect(4, form) {
		return
	}
	nodes, arcs := r.count(1, "nodes", solvers.MaxNodes), r.count(2, "arcs", solvers.MaxArcs)
	if nodes != r.nodes || arcs != r.arcs {
		r.fail(fmt.Sprintf("the series is for %d nodes and %d arcs, but the network has %d and %d", nodes, arcs, r.nodes, r.arcs))
	}
	r.steps = r.count(3, "subproblems", MaxSteps)
}

func (r *seriesReader) startStep() {
	if len(r.starts) == r.steps {
		r.fail(fmt.Sprintf("more subproblems than the %d that line %d announces", r.steps, r.headerLine))
	}
	if r.expect(0, "t") {
		r.starts, r.stepAt = append(r.starts, len(r.changes)), append(r.stepAt, r.number)
	}
}

func (r *seriesReader) readChange() {
	if len(r.starts) == 0 {
		r.fail("a change before the first t line")
	}
	var c solvers.Change
	switch {
	case r.format == maxFlow && (r.tag == 'a' || r.tag == 'v' || r.tag == 'z'):
		r.fail("a series cannot add arcs or nodes to a maximum flow problem, or remove nodes; write it as p min")
	case r.tag == 'k' && r.expect(2, "k ARC COST"):
		c = solvers.SetCost(r.liveArc(0), r.limited(money, r.decimal(1, "cost"), "cost"))
	case r.tag == 'l' && r.expect(2, "l ARC LOWER"):
		c = solvers.SetLower(r.liveArc(0), r.limited(amount, r.decimal(1, "lower bound"), "lower bound"))
	case r.tag == 'n' && r.expect(2, "n NODE SUPPLY"):
		c = solvers.SetSupply(r.liveNode(0), r.limited(amount, r.decimal(1, "supply"), "supply"))
	case r.tag == 'u' && r.expect(2, "u ARC UPPER"):
		upper := r.upperBound(1)
		if upper == (decimal{units: -1}) {
			upper.units = solvers.NoBound
		}
		c = solvers.SetUpper(r.liveArc(0), r.scaled(amount, upper))
	case r.tag == 'a' && r.expect(5, "a FROM TO LOWER UPPER COST"):
		r.addArc()
		return
	case r.tag == 'x' && r.expect(1, "x ARC"):
		c = solvers.RemoveArc(r.liveArc(0))
		r.removedArcs[c.Index] = r.number
	case r.tag == 'v' && r.expect(0, "v"):
		c = solvers.NewNode()
		r.addedNodes++
	case r.tag == 'z' && r.expect(1, "z NODE"):
		c = solvers.RemoveNode(r.liveNode(0))
		r.removedNodes[c.Index] = r.number
	default:
		r.fail(fmt.Sprintf("after its header a series has only c, t, k, u, l, n, a, x, v and z lines, not %c", r.tag))
	}
	if r.changes = append(r.changes, c); r.err == nil && (c.Kind == solvers.Lower || c.Kind == solvers.Upper) {
		r.followBound(c)
	}
}

func (r *seriesReader) addArc() {
	from, to := r.liveNode(0), r.liveNode(1)
	a := r.minCostArc()
	a.From, a.To = int32(from), int32(to)
	arc := r.arcs + r.addedArcs
	r.changes, r.altered[arc] = solvers.AppendArc(r.changes, arc, a), &a
	r.touched = append(r.touched, touch{arc, r.number})
	r.addedArcs++
}

// firstAdded is the index of the first added node until the file has been read.
// Till then the network may still gain nodes that its own file left out.
const firstAdded = 2 * solvers.MaxNodes

func (r *seriesReader) placeAddedNodes() {
	place := func(v int) int {
		if v >= firstAdded {
			return v - firstAdded + len(r.Network.Supply)
		}
		return v
	}
	for i := 0; i < len(r.changes) && r.addedNodes > 0; i++ {
		switch c := &r.changes[i]; c.Kind {
		case solvers.ArcAddition:
			c.Index, c.Value = place(c.Index), int64(place(int(c.Value)))
		case solvers.Supply, solvers.NodeRemoval:
			c.Index = place(c.Index)
		}
	}
}

func (r *seriesReader) liveNode(field int) (node int) {
	number := r.whole(field, "node")
	if added := number - int64(r.nodes+r.firstNode); added >= 0 && added < int64(r.addedNodes) {
		node = firstAdded + int(added)
	} else {
		node = int(r.index(r.nodeID(field)))
	}
	if line, removed := r.removedNodes[node]; removed {
		r.fail(fmt.Sprintf("node %d was removed on line %d", number, line))
	}
	return node
}

func (r *seriesReader) liveArc(field int) int {
	arc := r.arcIndex(field, r.arcs+r.addedArcs)
	if r.err != nil || len(r.removedArcs)+len(r.removedNodes) == 0 {
		return arc
	}
	if line := r.removal(arc); line != 0 {
		r.fail(fmt.Sprintf("arc %d was removed on line %d", arc+1, line))
	}
	return arc
}

// removal returns the line that removed an arc or one of its ends, or zero.
func (r *seriesReader) removal(arc int) int {
	a := r.altered[arc]
	if a == nil {
		a = &r.Network.Arcs[arc]
	}
	return cmp.Or(r.removedArcs[arc], r.removedNodes[int(a.From)], r.removedNodes[int(a.To)])
}

func (r *seriesReader) followBound(c solvers.Change) {
	a := r.altered[c.Index]
	if a == nil {
		a = new(r.Network.Arcs[c.Index])
		r.altered[c.Index] = a
	}
	if r.touched = append(r.touched, touch{c.Index, r.number}); c.Kind == solvers.Upper {
		a.Upper = c.Value
	} else {
		a.Lower = c.Value
	}
}

// checkBounds ends a step, and blames the last line about an arc whose bounds are crossed.
func (r *seriesReader) checkBounds() {
	for _, t := range slices.Backward(r.touched) {
		if a := r.altered[t.arc]; a.Lower > a.Upper && r.removal(t.arc) == 0 {
			r.failAt(t.line, r.crossedBounds(t.arc, *a))
		}
	}
	r.touched = r.touched[:0]
}
