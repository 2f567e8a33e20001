package record

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// A mirror follows the solver's network, and gathers the changes in the file's numbers.
// Those differ, since a solver that goes back gives numbers out again, and a file never does.
// It holds only what is live.
type mirror struct {
	nodes map[int]*node // by the solver's numbers
	arcs  map[int]*arc
	given counts // of the solver's numbers
	filed counts // of the file's

	pending []solvers.Change
	minus   []int // arcs that have had an upper bound of -1 since the last step

	isLogging bool
	log       []undo
}

type counts struct{ nodes, arcs int }

type node struct {
	filed  int
	supply int64
	arcs   []int // every live one at this node, and maybe others
}

type arc struct {
	filed int
	solvers.Arc
}

func newMirror(n *solvers.Network) *mirror {
	m := &mirror{nodes: make(map[int]*node, len(n.Supply)), arcs: make(map[int]*arc, len(n.Arcs))}
	m.given = counts{len(n.Supply), len(n.Arcs)}
	m.filed = m.given
	for v, supply := range n.Supply {
		m.nodes[v] = &node{filed: v, supply: supply}
	}
	for i, a := range n.Arcs {
		m.link(i, &arc{i, a})
	}
	return m
}

// follow takes changes that the solver has accepted.
func (m *mirror) follow(changes ...solvers.Change) {
	for _, c := range changes {
		switch c.Kind {
		case solvers.NodeAddition:
			m.addNode(m.given.nodes)
			m.given.nodes++
		case solvers.ArcAddition:
			m.addArc(m.given.arcs, solvers.Arc{From: int32(c.Index), To: int32(c.Value)})
			m.given.arcs++
		case solvers.NodeRemoval:
			m.removeNode(c.Index)
		case solvers.ArcRemoval:
			m.removeArc(c.Index)
		default:
			m.set(c)
		}
	}
}

func (a *arc) parameter(kind solvers.Kind) *int64 {
	switch kind {
	case solvers.Cost:
		return &a.Cost
	case solvers.Upper:
		return &a.Upper
	}
	return &a.Lower
}

func (m *mirror) set(c solvers.Change) {
	var value *int64
	filed := c
	if c.Kind == solvers.Supply {
		value, filed.Index = &m.nodes[c.Index].supply, m.nodes[c.Index].filed
	} else {
		value, filed.Index = m.arcs[c.Index].parameter(c.Kind), m.arcs[c.Index].filed
	}
	m.remember(undo{Change: solvers.Change{Kind: c.Kind, Index: c.Index, Value: *value}})
	*value = c.Value
	if c.Kind == solvers.Upper && c.Value == -1 {
		m.minus = append(m.minus, c.Index)
		return
	}
	m.pending = append(m.pending, filed)
}

func (m *mirror) addNode(number int) {
	m.remember(undo{Change: solvers.RemoveNode(number)})
	m.nodes[number] = &node{filed: m.filed.nodes}
	m.filed.nodes++
	m.pending = append(m.pending, solvers.NewNode())
}

func (m *mirror) addArc(number int, a solvers.Arc) {
	m.remember(undo{Change: solvers.RemoveArc(number)})
	added := &arc{Arc: a}
	m.link(number, added)
	m.file(added)
	if a.Upper == -1 {
		m.minus = append(m.minus, number)
	}
}

// file writes an arc as a new one.
func (m *mirror) file(a *arc) {
	a.filed = m.filed.arcs
	m.filed.arcs++
	inFile := a.Arc
	inFile.From, inFile.To = int32(m.nodes[int(a.From)].filed), int32(m.nodes[int(a.To)].filed)
	if a.Arc == (solvers.Arc{From: a.From, To: a.To}) {
		m.pending = append(m.pending, solvers.NewArc(int(inFile.From), int(inFile.To)))
		return
	}
	m.pending = solvers.AppendArc(m.pending, a.filed, inFile)
}

func (m *mirror) link(number int, a *arc) {
	m.arcs[number] = a
	for _, end := range [...]int32{a.From, a.To} {
		n := m.nodes[int(end)]
		if len(n.arcs) == cap(n.arcs) {
			live := m.arcsAt(int(end))
			n.arcs = slices.Grow(live, len(live)+1)
		}
		n.arcs = append(n.arcs, number)
	}
}

// arcsAt returns a node's live arcs in order, in the memory of its list.
func (m *mirror) arcsAt(number int) []int {
	list := slices.DeleteFunc(m.nodes[number].arcs, func(i int) bool {
		a, isLive := m.arcs[i]
		return !isLive || int(a.From) != number && int(a.To) != number
	})
	slices.Sort(list)
	return slices.Compact(list)
}

func (m *mirror) removeArc(number int) {
	m.pending = append(m.pending, solvers.RemoveArc(m.arcs[number].filed))
	m.forgetArc(number)
}

func (m *mirror) forgetArc(number int) {
	m.remember(undo{solvers.Change{Kind: solvers.ArcAddition, Index: number}, m.arcs[number].Arc})
	delete(m.arcs, number)
}

func (m *mirror) removeNode(number int) {
	for _, i := range m.arcsAt(number) {
		m.forgetArc(i)
	}
	n := m.nodes[number]
	m.remember(undo{Change: solvers.Change{Kind: solvers.NodeAddition, Index: number, Value: n.supply}})
	m.pending = append(m.pending, solvers.RemoveNode(n.filed))
	delete(m.nodes, number)
}

// takeStep returns the changes since the last call, in memory that the next change reuses.
//
// In a series -1 takes an arc's upper bound away, but on the line of a new arc whose lower
// bound is negative it is a number. So an arc that gets such a bound is written anew.
func (m *mirror) takeStep() []solvers.Change {
	slices.Sort(m.minus)
	for _, number := range slices.Compact(m.minus) {
		if a, isLive := m.arcs[number]; isLive && a.Upper == -1 {
			m.pending = append(m.pending, solvers.RemoveArc(a.filed))
			m.file(a)
		}
	}
	step := m.pending
	m.pending, m.minus = step[:0], m.minus[:0]
	return step
}
