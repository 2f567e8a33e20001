package scenario

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// ComeWithShapeChanges are the features that adding and removing nodes and arcs brings by chance.
const ComeWithShapeChanges = Changes | Disconnected | SelfLoops | ParallelArcs | OppositeArcs

// reshape adds or removes a node or an arc. The last node stays.
func (m *maker) reshape() {
	before := len(m.step)
	switch kind := m.draw(0, 9); {
	case kind < 4:
		number := len(m.network.Arcs)
		m.step = solvers.AppendArc(m.step, number, m.newArc())
		m.arcs = append(m.arcs, number)
	case kind < 7 && len(m.arcs) > 0:
		arc := m.arc()
		m.step, m.arcs = append(m.step, solvers.RemoveArc(arc)), slices.DeleteFunc(m.arcs, func(a int) bool { return a == arc })
	case kind == 9 && len(m.nodes) > 1:
		node := m.node()
		m.step, m.nodes = append(m.step, solvers.RemoveNode(node)), slices.DeleteFunc(m.nodes, func(v int) bool { return v == node })
		m.arcs = slices.DeleteFunc(m.arcs, func(arc int) bool { return touches(m.network.Arcs[arc], node) })
	default:
		m.step, m.nodes = append(m.step, solvers.NewNode()), append(m.nodes, len(m.network.Supply))
		m.height = append(m.height, 0)
	}
	_ = m.network.Apply(m.step[before:]...) // they are valid
}

func touches(a solvers.Arc, node int) bool { return int(a.From) == node || int(a.To) == node }

// Removed is the nodes and arcs that a series has removed, which a Network does not know.
type Removed struct{ Nodes, Arcs map[int]bool }

// Follow applies a step to n, and reports whether it is valid and names nothing that is removed.
func (r *Removed) Follow(n *solvers.Network, step []solvers.Change) bool {
	if r.Nodes == nil {
		r.Nodes, r.Arcs = map[int]bool{}, map[int]bool{}
	}
	arcs := len(n.Arcs)
	if n.Apply(step...) != nil {
		return false
	}
	for _, c := range step {
		if namesArc(c) && r.Arcs[c.Index] || !namesArc(c) && c.Kind != solvers.NodeAddition && r.Nodes[c.Index] {
			return false
		}
		switch c.Kind {
		case solvers.ArcAddition:
			if arcs++; r.Nodes[int(c.Value)] {
				return false
			}
		case solvers.ArcRemoval:
			r.Arcs[c.Index] = true
		case solvers.NodeRemoval:
			r.Nodes[c.Index] = true
			for arc, a := range n.Arcs[:arcs] {
				if touches(a, c.Index) {
					r.Arcs[arc] = true
				}
			}
		}
	}
	return true
}

func namesArc(c solvers.Change) bool {
	return c.Kind == solvers.Cost || c.Kind == solvers.Upper || c.Kind == solvers.Lower || c.Kind == solvers.ArcRemoval
}

func altersShape(c solvers.Change) bool { return c.Kind > solvers.Supply }
