package scenario

import (
	"context"
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// Reduce removes steps, changes, arcs and nodes from s, and makes its numbers plain,
// for as long as it still fails. If ctx ends, it returns the least that it has found.
func Reduce(ctx context.Context, s Scenario, fails func(Scenario) bool) Scenario {
	r := &reducer{ctx: ctx, least: s, fails: fails}
	for {
		r.cut()
		before := r.least.Network
		for _, plainer := range simplifications {
			r.inChunks(Scenario.firstArcs, func(part span) bool { return r.simplify(part, plainer) })
		}
		// Plainer numbers may let more be cut, which is worth the tries if they are few.
		if r.least.Network == before || r.least.arcs() > thorough {
			return r.least
		}
	}
}

type reducer struct {
	ctx   context.Context
	least Scenario
	fails func(Scenario) bool
	flows []int64 // of the least, once they are needed
}

// cut makes passes until one gains no more than a hundredth.
func (r *reducer) cut() {
	size := func() int { return r.least.steps() + r.least.changes() + r.least.nodes() + r.least.arcs() }
	for {
		before := size()
		r.inChunks(Scenario.steps, r.cutSteps)
		r.inChunks(Scenario.changes, r.cutChanges)
		r.inChunks(Scenario.nodes, r.cutNodes)
		r.inChunks(Scenario.arcs, r.cutArcs)
		if before-size() <= before/100 {
			return
		}
	}
}

// A span is the numbers from one up to, but not including, another.
type span struct{ from, to int }

func (p span) has(i int) bool { return p.from <= i && i < p.to }
func (p span) length() int    { return p.to - p.from }

// thorough is the count of things up to which every chunk of them is tried.
const thorough = 48

// inChunks offers cut all of some things, then halves of them, and so on down to single
// ones, always from the end. Among many things, each refusal makes the next leap four
// times as long: a fault that needs 10,000 arcs would refuse each of them in turn.
func (r *reducer) inChunks(count func(Scenario) int, cut func(span) bool) {
	for width := count(r.least); width > 0; width /= 2 {
		leap := width
		for to := count(r.least); to > 0 && r.ctx.Err() == nil; {
			if cut(span{max(to-width, 0), to}) || count(r.least) <= thorough {
				leap = width
				to = min(to-width, count(r.least))
			} else {
				to -= leap
				leap *= 4
			}
		}
	}
}

func (r *reducer) try(smaller Scenario) bool {
	if r.ctx.Err() != nil || !smaller.valid() || !r.fails(smaller) {
		return false
	}
	r.least, r.flows = smaller, nil
	return true
}

// tryTidied first leaves out the nodes that nothing uses any more, but they may be the point.
func (r *reducer) tryTidied(smaller Scenario) bool {
	if idle := smaller.idleNodes(); slices.Contains(idle, true) && slices.Contains(idle, false) {
		if r.try(smaller.withoutNodes(func(v int) bool { return idle[v] })) {
			return true
		}
	}
	return r.try(smaller)
}

func (r *reducer) cutSteps(part span) bool {
	s := r.least
	before, inside, after := s.Steps[:part.from], s.Steps[part.from:part.to], s.Steps[part.to:]
	if r.try(Scenario{s.Network, slices.Concat(before, after)}) {
		return true
	}
	if part.from == 0 && r.try(Scenario{s.After(part.to), after}) {
		return true
	}
	// Joined to the next step, their changes still lead to the same later subproblems.
	if len(after) == 0 || len(slices.Concat(inside...)) == 0 {
		return false
	}
	joined := slices.Concat(s.Steps[part.from : part.to+1]...)
	return r.try(Scenario{s.Network, slices.Concat(before, [][]solvers.Change{joined}, after[1:])})
}

func (r *reducer) cutChanges(part span) bool {
	if fewer := r.least.withoutChanges(part); fewer.changes() < r.least.changes() && r.try(fewer) {
		return true
	}
	folded, possible := r.least.withChangesFolded(part)
	return possible && r.try(folded)
}

func (r *reducer) cutNodes(part span) bool {
	s := r.least
	if part.length() == s.nodes() {
		return false
	}
	ends := s.ends()
	touches := func(arc int) bool { return part.has(int(ends[arc].From)) || part.has(int(ends[arc].To)) }
	return r.try(s.withFlowsSent(touches, r.firstFlows()).withoutArcs(touches).withoutNodes(part.has))
}

func (r *reducer) cutArcs(part span) bool {
	s := r.least
	sent := s.withFlowsSent(part.has, r.firstFlows())
	if r.tryTidied(sent.withoutArcs(part.has)) {
		return true
	}
	if !slices.Equal(sent.Network.Supply, s.Network.Supply) && r.tryTidied(s.withoutArcs(part.has)) {
		return true
	}
	return !s.reshapes() && r.try(s.contracted(part))
}

// firstFlows are those of an optimum before any step, or else none.
func (r *reducer) firstFlows() []int64 {
	if r.flows == nil {
		r.flows = []int64{}
		if solution, err := Solve(r.ctx, r.least.Network); err == nil {
			r.flows = append(r.flows, solution.Flow...)
		}
	}
	return r.flows
}

// A simplification returns an arc with a plainer number, or else as it is.
type simplification func(solvers.Arc) solvers.Arc

var simplifications = []simplification{
	func(a solvers.Arc) solvers.Arc {
		if a.Upper >= 0 {
			a.Lower = 0
		}
		return a
	},
	func(a solvers.Arc) solvers.Arc {
		const ample = 99
		if a.Lower < ample && (a.Upper == solvers.NoBound || a.Upper == a.Lower) {
			a.Upper = ample
		}
		return a
	},
	func(a solvers.Arc) solvers.Arc {
		if a.Cost != 0 {
			a.Cost = 1
		}
		return a
	},
}

// simplify also reports success if the arcs are plain already.
func (r *reducer) simplify(part span, plainer simplification) bool {
	arcs := r.least.Network.Arcs[part.from:part.to]
	if !slices.ContainsFunc(arcs, func(a solvers.Arc) bool { return plainer(a) != a }) {
		return true
	}
	n := r.least.Network.Clone()
	for i, a := range arcs {
		n.Arcs[part.from+i] = plainer(a)
	}
	return r.try(Scenario{n, r.least.Steps})
}
