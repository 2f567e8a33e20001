package dimacs

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// A flowLine is an "f" or "w" line.
type flowLine struct {
	ends
	flow int64
	line int
}

const solutionLines = "a solution has only c, s, f, d, m, i, y and w lines, not %c"

type ends struct{ from, to int32 }

type solutionReader struct {
	reader
	solvers.Solution
	objective  decimal
	statusLine int
	flows      []flowLine
	witness    []flowLine
	potentials []nodeLine
}

// ReadSolution reads any solver's answer to p, without judging it. Parts of a
// proof that the file lacks are left empty. Flow lines may come in any order,
// and arcs without one carry nothing. After an error p should be discarded.
func (p *Problem) ReadSolution(in io.Reader, name string) (*solvers.Solution, error) {
	r := &solutionReader{reader: reader{lines: newLines(in, name), Problem: p}}
	r.rescaleOwn = r.rescale
	for r.next() {
		r.readLine()
	}
	if r.statusLine == 0 {
		r.fail(`no "s" line gives the objective or the verdict`)
	}
	if r.Status != solvers.Optimal && len(r.flows) > 0 {
		r.failAt(r.flows[0].line, fmt.Errorf("a flow, although line %d says %v", r.statusLine, r.Status))
	}
	if r.err == nil && r.Status == solvers.Optimal {
		r.finishOptimal()
	}
	if r.err == nil && len(r.witness) > 0 {
		r.Witness = r.placeFlows(r.witness)
	}
	if r.err != nil {
		return nil, r.err
	}
	if r.format == maxFlow && len(r.Cycle) > 0 {
		r.closeCycle()
	}
	return &r.Solution, nil
}

func (r *solutionReader) rescale(m measure, grow func(*int64)) {
	if m == money {
		for i := range r.potentials {
			grow(&r.potentials[i].supply)
		}
		return
	}
	grow(&r.Shortfall)
	for _, list := range [][]flowLine{r.flows, r.witness} {
		for i := range list {
			grow(&list[i].flow)
		}
	}
}

func (r *solutionReader) node(field int) int32 { return r.index(r.nodeID(field)) }

func (r *solutionReader) readLine() {
	switch {
	case r.tag == 's' && r.expect(1, "s OBJECTIVE"):
		r.readStatus()
	case r.tag == 'f' && r.expect(3, "f FROM TO FLOW"):
		line := r.readFlow()
		r.flows = append(r.flows, line)
	case r.tag == 'w' && r.expect(3, "w FROM TO FLOW"):
		line := r.readFlow()
		r.witness = append(r.witness, line)
	case r.tag == 'd' && r.expect(2, "d NODE POTENTIAL"):
		line := nodeLine{r.node(0), r.number, r.scaled(money, r.decimal(1, "potential"))}
		r.potentials = append(r.potentials, line)
	case r.tag == 'm' && r.expect(1, "m SHORTFALL"):
		r.Shortfall = r.scaled(amount, r.decimal(0, "shortfall"))
	case r.tag == 'i' && r.expect(1, "i NODE"):
		r.Cut = append(r.Cut, r.node(0))
	case r.tag == 'y' && r.expect(1, "y ARC"):
		r.Cycle = append(r.Cycle, int32(r.arcIndex(0, r.arcs)))
	default:
		r.fail(fmt.Sprintf(solutionLines, r.tag))
	}
}

func (r *solutionReader) readFlow() flowLine {
	return flowLine{ends{r.node(0), r.node(1)}, r.scaled(amount, r.decimal(2, "flow")), r.number}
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
		r.Status, r.objective = solvers.Optimal, r.decimal(0, "objective")
	}
}

func (r *solutionReader) finishOptimal() {
	r.number = r.statusLine
	r.refine(money, r.objective.places-r.places[amount])
	places := r.places[money] + r.places[amount]
	r.Objective = r.shift(r.objective.units, places-r.objective.places, places)
	if r.format == maxFlow {
		r.Objective = -r.Objective
	}
	r.Flow = r.placeFlows(r.flows)
	if len(r.potentials) == 0 {
		return
	}
	r.Potential = make([]int64, len(r.Network.Supply))
	listed := make([]int, len(r.Potential))
	for _, d := range r.potentials {
		if listed[d.id] != 0 {
			r.failAt(d.line, fmt.Errorf("node %d already has a potential on line %d", r.NodeNumber(d.id), listed[d.id]))
		}
		listed[d.id], r.Potential[d.id] = d.line, d.supply
	}
}

// placeFlows matches flow lines to arcs.
func (r *solutionReader) placeFlows(lines []flowLine) []int64 {
	arcs := r.Network.Arcs[:r.arcs]
	flow := make([]int64, len(r.Network.Arcs))
	if slices.EqualFunc(lines, arcs, func(l flowLine, a solvers.Arc) bool { return l.ends == ends{a.From, a.To} }) {
		for i, l := range lines {
			flow[i] = l.flow
		}
	} else {
		r.placeByEnds(lines, flow)
	}
	r.closeFlow(flow)
	return flow
}

// closeFlow sets the flow from sink to source in a maximum flow problem.
func (p *Problem) closeFlow(flow []int64) {
	if p.format != maxFlow {
		return
	}
	source := p.Network.Arcs[p.arcs].To
	for i, a := range p.Network.Arcs[:p.arcs] {
		if a.From == source {
			flow[p.arcs] += flow[i]
		}
		if a.To == source {
			flow[p.arcs] -= flow[i]
		}
	}
}

func (p *Problem) arcsByEnds() map[ends][]int {
	parallel := map[ends][]int{}
	for i, a := range p.Network.Arcs[:p.arcs] {
		parallel[ends{a.From, a.To}] = append(parallel[ends{a.From, a.To}], i)
	}
	return parallel
}

func (r *solutionReader) placeByEnds(lines []flowLine, flow []int64) {
	parallel := r.arcsByEnds()
	seen := map[ends]int{}
	for _, l := range lines {
		arcs := parallel[l.ends]
		if seen[l.ends] == len(arcs) {
			r.failAt(l.line, fmt.Errorf("more flows from node %d to node %d than the network's %d arcs between them",
				r.NodeNumber(l.from), r.NodeNumber(l.to), len(arcs)))
			return
		}
		flow[arcs[seen[l.ends]]] = l.flow
		seen[l.ends]++
	}
	for pair, count := range seen {
		if count < len(parallel[pair]) {
			r.spread(parallel[pair], flow)
		}
	}
}

// spread shares a flow among parallel arcs that have too few lines to tell
// apart: cheapest first, which is the reading most favourable to the solution.
// Flows that their bounds cannot hold stay as they are, for Verify to refuse.
func (r *solutionReader) spread(parallel []int, flow []int64) {
	const limit = 2 * solvers.MaxForcedFlow
	arcs, left := r.Network.Arcs, int64(0)
	for _, i := range parallel {
		if left += flow[i] - arcs[i].Lower; max(flow[i], -flow[i], left, -left) > limit {
			return
		}
	}
	slices.SortStableFunc(parallel, func(i, j int) int { return cmp.Compare(arcs[i].Cost, arcs[j].Cost) })
	for _, i := range parallel {
		flow[i] = min(arcs[i].Lower+max(left, 0), arcs[i].Upper)
		left -= flow[i] - arcs[i].Lower
	}
	flow[parallel[0]] += left
}

// closeCycle puts back the arc from sink to source, which files leave out.
func (r *solutionReader) closeCycle() {
	sink := r.Network.Arcs[r.arcs].From
	at := slices.IndexFunc(r.Cycle, func(arc int32) bool { return r.Network.Arcs[arc].To == sink })
	if at >= 0 {
		r.Cycle = slices.Insert(r.Cycle, at+1, int32(r.arcs))
	}
}
