package record

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// An undo is the change that takes one back. An addition has the number that returns, and a node's supply or an arc.
type undo struct {
	solvers.Change
	arc solvers.Arc
}

func (m *mirror) remember(u undo) {
	if m.isLogging {
		m.log = append(m.log, u)
	}
}

// A position is a state that the log leads back to.
type position struct {
	logged int
	given  counts
}

// mark begins the logging.
func (m *mirror) mark() position {
	m.isLogging = true
	return position{len(m.log), m.given}
}

// dropLog ends it.
func (m *mirror) dropLog() { m.isLogging, m.log = false, m.log[:0] }

// rollBack gathers the changes that lead back to a position.
func (m *mirror) rollBack(to position) {
	m.isLogging = false
	for _, u := range slices.Backward(m.log[to.logged:]) {
		switch u.Kind {
		case solvers.NodeAddition:
			m.addNode(u.Index)
			m.setIfOther(solvers.SetSupply(u.Index, u.Value), 0)
		case solvers.ArcAddition:
			m.addArc(u.Index, u.arc)
		default:
			m.follow(u.Change)
		}
	}
	m.isLogging, m.log, m.given = true, m.log[:to.logged], to.given
}

func (m *mirror) setIfOther(c solvers.Change, present int64) {
	if c.Value != present {
		m.set(c)
	}
}

// A state is a copy of what is live, by the solver's numbers.
type state struct {
	supplies map[int]int64
	arcs     map[int]solvers.Arc
	given    counts
}

func (m *mirror) save() state {
	s := state{make(map[int]int64, len(m.nodes)), make(map[int]solvers.Arc, len(m.arcs)), m.given}
	for number, n := range m.nodes {
		s.supplies[number] = n.supply
	}
	for number, a := range m.arcs {
		s.arcs[number] = a.Arc
	}
	return s
}

// inOrder returns the keys whose values pass a test. So the same calls make the same file.
func inOrder[T any](byNumber map[int]T, passes func(int, T) bool) (numbers []int) {
	for number, value := range byNumber {
		if passes(number, value) {
			numbers = append(numbers, number)
		}
	}
	slices.Sort(numbers)
	return numbers
}

// restore gathers the changes that lead to a saved state.
func (m *mirror) restore(s state) {
	m.dropLog()
	isOtherArc := func(number int, a *arc) bool {
		saved, has := s.arcs[number]
		return !has || saved.From != a.From || saved.To != a.To
	}
	for _, number := range inOrder(m.arcs, isOtherArc) {
		m.removeArc(number)
	}
	isOtherNode := func(number int, _ *node) bool {
		_, has := s.supplies[number]
		return !has
	}
	for _, number := range inOrder(m.nodes, isOtherNode) {
		m.removeNode(number)
	}
	for _, number := range inOrder(s.supplies, func(v int, supply int64) bool { return m.nodes[v] == nil || m.nodes[v].supply != supply }) {
		if m.nodes[number] == nil {
			m.addNode(number)
		}
		m.setIfOther(solvers.SetSupply(number, s.supplies[number]), m.nodes[number].supply)
	}
	for _, number := range inOrder(s.arcs, func(i int, a solvers.Arc) bool { return m.arcs[i] == nil || m.arcs[i].Arc != a }) {
		saved, present := s.arcs[number], m.arcs[number]
		if present == nil {
			m.addArc(number, saved)
			continue
		}
		m.setIfOther(solvers.SetCost(number, saved.Cost), present.Cost)
		m.setIfOther(solvers.SetUpper(number, saved.Upper), present.Upper)
		m.setIfOther(solvers.SetLower(number, saved.Lower), present.Lower)
	}
	m.given = s.given
}
