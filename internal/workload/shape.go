package workload

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// scheduler places each task on a machine that it likes, or lets it wait. In each
// step the oldest tasks end and as many arrive. Node 0 takes in all the tasks.
func scheduler(b *builder) {
	const choices, slots = 5, 4
	tasks := b.arcs / choices
	machines, turnover := max(tasks/slots, 1), max(tasks/400, 1)
	b.nodes(1, -int64(tasks))
	b.nodes(machines, 0)
	for m := range machines {
		b.arc(1+m, 0, slots, 0)
	}
	nodes, arcs := 1+machines, machines
	arrive := func(step []solvers.Change) []solvers.Change {
		step = append(step, solvers.NewNode(), solvers.SetSupply(nodes, 1))
		for choice := range choices {
			to, cost := 0, int64(500)
			if choice > 0 {
				to, cost = 1+b.IntN(machines), b.between(1, 100)
			}
			step = append(step, solvers.NewArc(nodes, to), solvers.SetCost(arcs, cost), solvers.SetUpper(arcs, 1))
			arcs++
		}
		nodes++
		return step
	}
	var first []solvers.Change
	for range tasks {
		first = arrive(first)
	}
	b.err = b.Network.Apply(first...)
	b.eachStep(func() (step []solvers.Change) {
		for range turnover {
			step = arrive(append(step, solvers.RemoveNode(nodes-tasks)))
		}
		return step
	})
}

// InFixedShape returns the same subproblems for a program that cannot add or remove. Every
// node and arc is there from the start, and an arc is closed while it does not exist.
func (w Workload) InFixedShape() Workload {
	reshapes := func(c solvers.Change) bool { return c.Kind > solvers.Supply }
	if !slices.ContainsFunc(w.Steps, func(step []solvers.Change) bool { return slices.ContainsFunc(step, reshapes) }) {
		return w
	}
	fixed := Workload{Network: w.Network.Clone(), Steps: make([][]solvers.Change, len(w.Steps))}
	n, star := fixed.Network, map[int32][]int{}
	note := func(arc int) {
		a := n.Arcs[arc]
		star[a.From] = append(star[a.From], arc)
		star[a.To] = append(star[a.To], arc)
	}
	for arc := range n.Arcs {
		note(arc)
	}
	for i, step := range w.Steps {
		closeArcs := func(arcs ...int) {
			for _, arc := range arcs {
				fixed.Steps[i] = append(fixed.Steps[i], solvers.SetLower(arc, 0), solvers.SetUpper(arc, 0))
			}
		}
		for _, c := range step {
			switch c.Kind {
			case solvers.NodeAddition:
				n.Supply = append(n.Supply, 0)
			case solvers.ArcAddition:
				n.Arcs = append(n.Arcs, solvers.Arc{From: int32(c.Index), To: int32(c.Value)})
				note(len(n.Arcs) - 1)
			case solvers.ArcRemoval:
				closeArcs(c.Index)
			case solvers.NodeRemoval:
				closeArcs(star[int32(c.Index)]...)
				fixed.Steps[i] = append(fixed.Steps[i], solvers.SetSupply(c.Index, 0))
			default:
				fixed.Steps[i] = append(fixed.Steps[i], c)
			}
		}
	}
	return fixed
}
