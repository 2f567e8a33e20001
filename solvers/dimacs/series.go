package dimacs

import (
	"fmt"
	"io"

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
	lineOf  []int // of each change
}

// ReadSeries reads a series for p, and checks that each step leaves valid
// bounds. After an error p should be discarded: it may be half rescaled.
func (p *Problem) ReadSeries(in io.Reader, name string) (*Series, error) {
	r := &seriesReader{reader: reader{lines: newLines(in, name), Problem: p}}
	r.rescaleOwn = func(m measure, grow func(*int64)) {
		for i := range r.changes {
			if c := &r.changes[i]; (c.Kind == solvers.Cost) == (m == money) {
				grow(&c.Value)
			}
		}
	}
	r.readHeader()
	for r.next() {
		if r.tag == 't' {
			r.startStep()
		} else {
			r.readChange()
		}
	}
	if len(r.starts) < r.steps {
		r.fail(fmt.Sprintf("the file ends after %d subproblems, but line %d announces %d; is it cut off?",
			len(r.starts), r.headerLine, r.steps))
	}
	series := &Series{Steps: make([][]solvers.Change, len(r.starts)), Lines: r.stepAt}
	r.starts = append(r.starts, len(r.changes))
	changed := map[int]solvers.Arc{}
	for i := 0; i < len(series.Steps) && r.err == nil; i++ {
		start, end := r.starts[i], r.starts[i+1]
		series.Steps[i] = r.changes[start:end:end]
		r.checkBounds(changed, start, end)
	}
	if r.err != nil {
		return nil, r.err
	}
	return series, nil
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
	var c solvers.Change
	switch {
	case r.tag == 'k' && r.expect(2, "k ARC COST"):
		c = solvers.SetCost(r.arcIndex(0), r.limited(money, r.decimal(1, "cost"), "cost"))
	case r.tag == 'l' && r.expect(2, "l ARC LOWER"):
		c = solvers.SetLower(r.arcIndex(0), r.limited(amount, r.decimal(1, "lower bound"), "lower bound"))
	case r.tag == 'n' && r.expect(2, "n NODE SUPPLY"):
		c = solvers.SetSupply(int(r.index(r.nodeID(0))), r.limited(amount, r.decimal(1, "supply"), "supply"))
	case r.tag == 'u' && r.expect(2, "u ARC UPPER"):
		upper := r.upperBound(1)
		if upper == (decimal{units: -1}) {
			upper.units = solvers.NoBound
		}
		c = solvers.SetUpper(r.arcIndex(0), r.scaled(amount, upper))
	default:
		r.fail(fmt.Sprintf("after its header a series has only c, t, k, u, l and n lines, not %c", r.tag))
	}
	if len(r.starts) == 0 {
		r.fail("a change before the first t line")
	}
	r.changes, r.lineOf = append(r.changes, c), append(r.lineOf, r.number)
}

// checkBounds follows one step's changes of bounds in changed, and blames the
// last line about an arc whose bounds end up crossed.
func (r *seriesReader) checkBounds(changed map[int]solvers.Arc, start, end int) {
	isBound := func(c solvers.Change) bool { return c.Kind == solvers.Upper || c.Kind == solvers.Lower }
	for _, c := range r.changes[start:end] {
		if !isBound(c) {
			continue
		}
		a, known := changed[c.Index]
		if !known {
			a = r.Network.Arcs[c.Index]
		}
		if c.Kind == solvers.Upper {
			a.Upper = c.Value
		} else {
			a.Lower = c.Value
		}
		changed[c.Index] = a
	}
	for i := end - 1; i >= start; i-- {
		if c := r.changes[i]; isBound(c) && changed[c.Index].Lower > changed[c.Index].Upper {
			r.failAt(r.lineOf[i], r.crossedBounds(c.Index, changed[c.Index]))
		}
	}
}
