package exact

import "slices"

// polish works along a forest of the arcs that are between their bounds. It gives those a
// reduced cost of zero, and sends each node's excess towards the root of its tree. If the guess
// was an optimal basis, and not degenerate, that is the optimum. It never makes the answer wrong.
func (w *work) polish() {
	// An end is twice an arc, plus one for its head. Each node has a list of them.
	first := slices.Repeat([]int32{none}, len(w.excess))
	next := make([]int32, 2*len(w.arcs))
	for i := range w.arcs {
		if a := &w.arcs[i]; a.canFall() && a.canRise() {
			next[2*i], first[a.from] = first[a.from], int32(2*i)
			next[2*i+1], first[a.to] = first[a.to], int32(2*i+1)
		}
	}
	type branch struct{ node, arc int32 }
	order, reached := make([]branch, 0, len(first)), make([]bool, len(first))
	for root := range int32(len(first)) {
		if reached[root] {
			continue
		}
		reached[root] = true
		order = append(order, branch{root, none})
		for at := len(order) - 1; at < len(order); at++ {
			v := order[at].node
			for end := first[v]; end != none; end = next[end] {
				a := &w.arcs[end/2]
				child, rise := a.to, a.cost
				if end%2 == 1 {
					child, rise = a.from, a.cost.Neg()
				}
				if !reached[child] {
					reached[child], w.potential[child] = true, w.potential[v].Plus(rise)
					order = append(order, branch{child, end / 2})
				}
			}
		}
	}
	for _, b := range slices.Backward(order) {
		if b.arc == none || w.excess[b.node].IsZero() {
			continue
		}
		if a := &w.arcs[b.arc]; a.from == b.node {
			w.push(a, w.excess[b.node])
		} else {
			w.push(a, w.excess[b.node].Neg())
		}
	}
}
