package postopt

import (
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
)

// A Path carries an amount from a node that sends to one that takes, or round a cycle. It has one more
// node than arcs, and none twice but for the ends of a cycle. It takes an arc backwards if that has a negative flow.
type Path struct {
	Amount      decimal.Number
	Nodes, Arcs []int32
}

// IsCycle reports whether the path ends where it begins.
func (p Path) IsCycle() bool { return p.Nodes[0] == p.Nodes[len(p.Nodes)-1] }

// Paths takes apart the flows of a network's first arcs. The paths come before the cycles, in the order of their first nodes.
// Each uses up an arc, a supply or a demand, so there are no more of them than of those.
func Paths(n *given.Network, flows []given.Value) []Path {
	w := newWalker(n, flows)
	for v := range int32(n.Nodes()) {
		for w.unsent[v].Sign() > 0 {
			w.walkFrom(v)
		}
	}
	for v := range int32(n.Nodes()) {
		for w.nextArc(v) != none {
			w.walkFrom(v)
		}
	}
	return slices.Concat(w.paths, w.cycles)
}

// A walker follows the flow that no path has yet.
type walker struct {
	heads   []int32          // by arc, in the direction of its flow
	left    []decimal.Number // by arc
	unsent  []decimal.Number // by node; negative at one that takes
	leaving groups
	skipped []int32 // by node: how many of its arcs are known to be used up

	nodes, arcs []int32 // of the walk under way
	position    []int32 // by node, in that, or none

	paths, cycles []Path
}

func newWalker(n *given.Network, flows []given.Value) *walker {
	w := &walker{
		heads: make([]int32, len(flows)), left: make([]decimal.Number, len(flows)), unsent: n.Outflows(flows),
		skipped: make([]int32, n.Nodes()), position: slices.Repeat([]int32{none}, n.Nodes()),
	}
	tails := slices.Repeat([]int32{none}, len(flows))
	for arc, flow := range flows {
		switch ends := n.Ends[arc]; {
		case flow.Float() > 0:
			tails[arc], w.heads[arc] = ends.From, ends.To
		case flow.Float() < 0:
			tails[arc], w.heads[arc] = ends.To, ends.From
		}
		w.left[arc] = flow.Number().Abs()
	}
	w.leaving = groupBy(n.Nodes(), len(flows), func(arc int) int32 { return tails[arc] })
	return w
}

func (w *walker) nextArc(node int32) int32 {
	for _, arc := range w.leaving.of(node)[w.skipped[node]:] {
		if !w.left[arc].IsZero() {
			return arc
		}
		w.skipped[node]++
	}
	return none
}

// walkFrom takes out the cycles that it meets, until it ends a path or is back at its start.
// Flow that comes to a node which takes none must leave it, so the walk is never stuck.
func (w *walker) walkFrom(start int32) {
	w.nodes, w.arcs = append(w.nodes[:0], start), w.arcs[:0]
	w.position[start] = 0
	for {
		arc := w.nextArc(w.nodes[len(w.nodes)-1])
		next := w.heads[arc]
		w.nodes, w.arcs = append(w.nodes, next), append(w.arcs, arc)
		if w.position[next] != none {
			w.takeCycle(w.position[next])
		} else {
			w.position[next] = int32(len(w.arcs))
		}
		if w.unsent[next].Sign() < 0 {
			w.takePath()
			break
		}
		if next == start {
			break
		}
	}
	w.forget(w.nodes)
}

func (w *walker) takeCycle(from int32) {
	arcs := w.arcs[from:]
	w.cycles = append(w.cycles, w.take(w.nodes[from:], arcs, w.left[arcs[0]]))
	w.forget(w.nodes[from+1 : len(w.nodes)-1])
	w.nodes, w.arcs = w.nodes[:from+1], w.arcs[:from]
}

func (w *walker) takePath() {
	start, end := w.nodes[0], w.nodes[len(w.nodes)-1]
	p := w.take(w.nodes, w.arcs, decimal.Min(w.unsent[start], w.unsent[end].Neg()))
	w.unsent[start], w.unsent[end] = w.unsent[start].Minus(p.Amount), w.unsent[end].Plus(p.Amount)
	w.paths = append(w.paths, p)
}

// take removes as much as some arcs all have, up to an amount.
func (w *walker) take(nodes, arcs []int32, amount decimal.Number) Path {
	for _, arc := range arcs {
		amount = decimal.Min(amount, w.left[arc])
	}
	for _, arc := range arcs {
		w.left[arc] = w.left[arc].Minus(amount)
	}
	return Path{amount, slices.Clone(nodes), slices.Clone(arcs)}
}

func (w *walker) forget(nodes []int32) {
	for _, v := range nodes {
		w.position[v] = none
	}
}
