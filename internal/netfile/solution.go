package netfile

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

const solutionLines = "a solution has only c, s, f, d, p, m, i, y, w, r, path and cycle lines, not %c"

// whatIfTags begin lines that follow from the others. A cycle's begins as a comment does.
var whatIfTags = []string{"r", "path"}

type solutionReader struct {
	reader
	given.Solution
	statusLine, flowLine int
	flows, witness       matcher
	potentialLines       map[int32]int
}

// ReadSolution reads any solver's answer, without judging it. Parts of a proof that
// the file lacks are left empty. Flow lines may come in any order, and arcs without
// one carry nothing. The network gains the nodes that only the solution mentions.
func (f *File) ReadSolution(in io.Reader, name string) (*given.Solution, error) {
	r := &solutionReader{reader: reader{newLines(in, name), f}, potentialLines: map[int32]int{}}
	r.passedOver = whatIfTags
	for r.quoting, r.spent = f.Named(), f.footprint(); r.next(); {
		r.readLine()
		if r.flowLine != 0 && r.statusLine != 0 && r.Status != solvers.Optimal {
			r.failAt(r.flowLine, fmt.Errorf("a flow, although line %d says %v", r.statusLine, r.Status))
		}
	}
	if r.statusLine == 0 {
		r.fail(`no "s" line gives the objective or the verdict`)
	}
	if r.err != nil {
		return nil, r.err
	}
	if r.Status == solvers.Optimal {
		r.Flow = r.flows.finish(f)
	}
	if r.witness.flow != nil || len(r.Cycle) > 0 {
		r.Witness = r.witness.finish(f)
	}
	if len(r.Potential) > 0 {
		r.Potential = append(r.Potential, make([]given.Value, f.Nodes()-len(r.Potential))...)
	}
	r.Objective = r.Signed(r.Objective)
	if r.MaxFlow {
		// Files leave the arc from sink to source out of a cycle.
		if at := slices.IndexFunc(r.Cycle, func(arc int32) bool { return f.Ends[arc].To == f.Ends[f.Arcs].From }); at >= 0 {
			r.Cycle = slices.Insert(r.Cycle, at+1, int32(f.Arcs))
		}
	}
	return &r.Solution, nil
}

func (r *solutionReader) node(field int) int32 {
	node, isNew := r.reader.node(field)
	if isNew {
		r.AddNodes(1)
	}
	return node
}

func (r *solutionReader) readLine() {
	switch {
	case r.tag == 's' && r.expect(1, "s OBJECTIVE"):
		r.readStatus()
	case r.tag == 'f' && r.expect(3, "f FROM TO FLOW"):
		r.flowLine = cmp.Or(r.flowLine, r.number)
		r.readFlow(&r.flows)
	case r.tag == 'w' && r.expect(3, "w FROM TO FLOW"):
		r.readFlow(&r.witness)
	case (r.tag == 'd' || r.tag == 'p') && r.expect(2, "d NODE POTENTIAL"):
		v := r.node(0)
		if line, isGiven := r.potentialLines[v]; isGiven {
			r.fail(fmt.Sprintf("node %s already has a potential on line %d", r.Label(int(v)), line))
		}
		r.potentialLines[v], r.Potential = r.number, setAt(r.Potential, v, r.Priced(given.FromNumber(r.finite(1, "potential"))))
	case r.tag == 'm' && r.expect(1, "m SHORTFALL"):
		r.Shortfall = r.finite(0, "shortfall")
	case r.tag == 'i' && r.expect(1, "i NODE"):
		if r.Cut = append(r.Cut, r.node(0)); len(r.Cut) > r.Nodes() {
			r.fail("the cut has more nodes than the network")
		}
	case r.tag == 'y' && r.expect(1, "y ARC"):
		if r.Cycle = append(r.Cycle, int32(r.arcIndex(0, r.Arcs))); len(r.Cycle) > r.Arcs {
			r.fail("the cycle has more arcs than the network")
		}
	default:
		r.fail(fmt.Sprintf(solutionLines, r.tag))
	}
}

func setAt(list []given.Value, i int32, x given.Value) []given.Value {
	list = append(list, make([]given.Value, max(int(i)+1-len(list), 0))...)
	list[i] = x
	return list
}

func (r *solutionReader) readFlow(m *matcher) {
	ends := given.Ends{From: r.node(0), To: r.node(1)}
	if column, isColumn := r.column(1); isColumn {
		ends.To = column
	}
	if flow := given.FromNumber(r.finite(2, "flow")); r.err == nil && !m.place(r.File, ends, flow) {
		r.fail(fmt.Sprintf("more flows from node %s to node %s than the network's %d arcs between them",
			r.Label(int(ends.From)), r.Label(int(ends.To)), len(m.parallel[ends])))
	}
}

func (r *solutionReader) readStatus() {
	if r.statusLine != 0 {
		r.fail(fmt.Sprintf("a second s line; the first is line %d", r.statusLine))
	}
	switch r.statusLine = r.number; {
	case r.is(0, "infeasible"):
		r.Status = solvers.Infeasible
	case r.is(0, "unbounded"):
		r.Status = solvers.Unbounded
	default:
		r.Status, r.Objective = solvers.Optimal, given.FromNumber(r.finite(0, "objective"))
	}
}

// ReadGuess reads the flows and potentials of a solution file as a start for a
// network that may have changed since. What the network lacks is skipped.
func (f *File) ReadGuess(in io.Reader, name string) (*given.Solution, error) {
	r := reader{newLines(in, name), f}
	var guess given.Solution
	var flows matcher
	find := func(field int) (node int32, has bool) {
		if f.Named() {
			node, has = f.byName[r.nodeName(field)]
			return node, has
		}
		number := r.whole(field, "node")
		if node, has = f.byNumber[number]; f.byNumber == nil {
			node, has = int32(number-f.First), number >= f.First && number-f.First < f.Declared
		}
		return node, has
	}
	r.passedOver = whatIfTags
	for r.quoting = f.Named(); r.next(); {
		switch {
		case r.tag == 'f' && r.expect(3, "f FROM TO FLOW"):
			from, hasFrom := find(0)
			to, hasTo := r.column(1)
			if !hasTo {
				to, hasTo = find(1)
			}
			if flow := given.FromNumber(r.finite(2, "flow")); hasFrom && hasTo {
				flows.place(f, given.Ends{From: from, To: to}, flow)
			}
		case (r.tag == 'd' || r.tag == 'p') && r.expect(2, "d NODE POTENTIAL"):
			v, has := find(0)
			if potential := given.FromNumber(r.finite(1, "potential")); has {
				guess.Potential = setAt(guess.Potential, v, f.Priced(potential))
			}
		case r.tag != 's' && r.tag != 'm' && r.tag != 'i' && r.tag != 'y' && r.tag != 'w':
			r.fail(fmt.Sprintf(solutionLines, r.tag))
		}
	}
	if flows.flow != nil {
		guess.Flow = flows.finish(f)
	}
	return &guess, r.err
}

// A matcher gives flow lines to the arcs with the same ends, in order.
type matcher struct {
	flow    []given.Value
	inOrder int // lines so far, while they have followed the arcs

	parallel map[given.Ends][]int32
	taken    map[given.Ends]int
}

// place reports whether an arc was left for the line.
func (m *matcher) place(f *File, ends given.Ends, flow given.Value) bool {
	if m.flow == nil {
		m.flow = make([]given.Value, len(f.Ends))
	}
	if m.parallel == nil && m.inOrder < f.Arcs && f.Ends[m.inOrder] == ends {
		m.flow[m.inOrder] = flow
		m.inOrder++
		return true
	}
	m.index(f)
	if m.taken[ends] == len(m.parallel[ends]) {
		return false
	}
	m.flow[m.parallel[ends][m.taken[ends]]] = flow
	m.taken[ends]++
	return true
}

func (m *matcher) index(f *File) {
	if m.parallel != nil {
		return
	}
	m.parallel, m.taken = map[given.Ends][]int32{}, map[given.Ends]int{}
	for i, ends := range f.Ends[:f.Arcs] {
		if m.parallel[ends] = append(m.parallel[ends], int32(i)); i < m.inOrder {
			m.taken[ends]++
		}
	}
}

func (m *matcher) finish(f *File) []given.Value {
	if m.flow == nil {
		m.flow = make([]given.Value, len(f.Ends))
	} else if m.inOrder < f.Arcs {
		m.index(f)
	}
	for ends, taken := range m.taken {
		if taken < len(m.parallel[ends]) {
			m.share(f, m.parallel[ends])
		}
	}
	f.fillStays(m.flow)
	if f.MaxFlow {
		var value decimal.Number
		for i, ends := range f.Ends[:f.Arcs] {
			if source := f.Ends[f.Arcs].To; ends.From == source && ends.To != source {
				value = value.Plus(m.flow[i].Number())
			} else if ends.To == source && ends.From != source {
				value = value.Minus(m.flow[i].Number())
			}
		}
		m.flow[f.Arcs] = given.FromNumber(value)
	}
	return m.flow
}

// share divides a flow among parallel arcs that have too few lines to tell
// apart: cheapest first, which is the reading most favourable to the solution.
func (m *matcher) share(f *File, parallel []int32) {
	var left decimal.Number
	for _, i := range parallel {
		if f.Arc(int(i)).Lower.IsInf() {
			return
		}
		left = left.Plus(m.flow[i].Number()).Minus(f.Arc(int(i)).Lower.Number())
	}
	slices.SortStableFunc(parallel, func(i, j int32) int { return f.Arc(int(i)).Cost.Number().Minus(f.Arc(int(j)).Cost.Number()).Sign() })
	for k, i := range parallel {
		a := f.Arc(int(i))
		flow := a.Lower.Number().Plus(left)
		if k < len(parallel)-1 && !a.Upper.IsInf() && flow.Minus(a.Upper.Number()).Sign() > 0 {
			flow = a.Upper.Number()
		}
		m.flow[i], left = given.FromNumber(flow), left.Plus(a.Lower.Number()).Minus(flow)
	}
}
