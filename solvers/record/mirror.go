package record

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// A mirror follows the solver's network, and gathers the changes in the file's numbers.
// Those differ, since a solver that goes back gives numbers out again, and a file never does.
type mirror struct {
	state
	fileNodes, fileArcs int
	pending             []solvers.Change
}

// A state holds nodes and arcs by the solver's numbers.
type state struct {
	nodes []node
	arcs  []arc
}

// A place is a number in the file. Something that comes back gets a new one, and keeps its first.
type place struct {
	number, first int
	live          bool
}

type node struct {
	place
	supply int64
}

type arc struct {
	place
	solvers.Arc
}

func newMirror(n *solvers.Network) *mirror {
	m := &mirror{fileNodes: len(n.Supply), fileArcs: len(n.Arcs)}
	for v, supply := range n.Supply {
		m.nodes = append(m.nodes, node{place{v, v, true}, supply})
	}
	for i, a := range n.Arcs {
		m.arcs = append(m.arcs, arc{place{i, i, true}, a})
	}
	return m
}

func (s state) save() state { return state{slices.Clone(s.nodes), slices.Clone(s.arcs)} }

func (s state) hasNode(v int) bool { return v < len(s.nodes) && s.nodes[v].live }

func (s state) hasArc(i int) bool {
	return i < len(s.arcs) && s.arcs[i].live && s.nodes[s.arcs[i].From].live && s.nodes[s.arcs[i].To].live
}

func (m *mirror) addNode() int {
	m.pending, m.fileNodes = append(m.pending, solvers.NewNode()), m.fileNodes+1
	return m.fileNodes - 1
}

func (m *mirror) addArc(a solvers.Arc) int {
	m.pending, m.fileArcs = append(m.pending, solvers.NewArc(m.nodes[a.From].number, m.nodes[a.To].number)), m.fileArcs+1
	return m.fileArcs - 1
}

// follow takes changes that the solver has accepted.
func (m *mirror) follow(changes ...solvers.Change) {
	for _, c := range changes {
		var at *place
		switch c.Kind {
		case solvers.NodeAddition:
			number := m.addNode()
			m.nodes = append(m.nodes, node{place: place{number, number, true}})
			continue
		case solvers.ArcAddition:
			a := solvers.Arc{From: int32(c.Index), To: int32(c.Value)}
			number := m.addArc(a)
			m.arcs = append(m.arcs, arc{place{number, number, true}, a})
			continue
		case solvers.Supply, solvers.NodeRemoval:
			at, m.nodes[c.Index].supply = &m.nodes[c.Index].place, c.Value
		default:
			a := &m.arcs[c.Index]
			if at = &a.place; c.Kind != solvers.ArcRemoval {
				*[...]*int64{solvers.Cost: &a.Cost, solvers.Upper: &a.Upper, solvers.Lower: &a.Lower}[c.Kind] = c.Value
			}
		}
		at.live, c.Index = c.Kind <= solvers.Supply, at.number
		m.pending = append(m.pending, c)
	}
}

// returnTo gathers the changes that lead back to a saved state.
func (m *mirror) returnTo(saved state) {
	for i, a := range m.arcs {
		if m.hasArc(i) && !(saved.hasArc(i) && saved.arcs[i].first == a.first) {
			m.follow(solvers.RemoveArc(i))
		}
	}
	for v, n := range m.nodes {
		if n.live && !(saved.hasNode(v) && saved.nodes[v].first == n.first) {
			m.follow(solvers.RemoveNode(v))
		}
	}
	was := m.state
	m.state = saved.save()
	for v, want := range saved.nodes {
		if n := &m.nodes[v]; was.hasNode(v) {
			*n = was.nodes[v]
		} else if want.live {
			n.number, n.supply = m.addNode(), 0
		}
		if m.nodes[v].supply != want.supply {
			m.follow(solvers.SetSupply(v, want.supply))
		}
	}
	for i, want := range saved.arcs {
		a := &m.arcs[i]
		if was.hasArc(i) {
			*a = was.arcs[i]
		} else if saved.hasArc(i) {
			a.number, a.Arc = m.addArc(want.Arc), solvers.Arc{From: want.From, To: want.To}
		}
		for kind, values := range [...][2]int64{solvers.Cost: {a.Cost, want.Cost}, solvers.Upper: {a.Upper, want.Upper}, solvers.Lower: {a.Lower, want.Lower}} {
			if values[0] != values[1] {
				m.follow(solvers.Change{Kind: solvers.Kind(kind), Index: i, Value: values[1]})
			}
		}
	}
}
