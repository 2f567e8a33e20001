package auto

import "github.com/netreopt/netreopt/solvers/internal/model"

func (m *method) onPaths() bool { return m.State == model.State(&m.paths) }

// needsHandover reports whether a strategy works on the other state than the one that holds the flow.
func (m *method) needsHandover(s strategy) bool {
	return s != freshStart && m.onPaths() != (s == shortestPaths)
}

// ensureState sets up the basis, unless there is a State.
func (m *method) ensureState() {
	if m.State == nil {
		m.restartBasis()
	}
}

// restartBasis makes the all-artificial basis the State.
func (m *method) restartBasis() {
	m.basis.Refit()
	m.basis.Restart()
	m.data.Count(int64(len(m.data.Links)), model.Streaming)
	m.State = &m.basis
}

// prepare gives the flow and the potentials to whichever state a strategy works on. A fresh start forgets them.
func (m *method) prepare(s strategy) {
	if s != freshStart && !m.needsHandover(s) {
		return
	}
	m.data.Spend(1, model.Pace(m.copyEffort()))
	m.data.Overhaul()
	switch s {
	case freshStart:
		m.restartBasis()
	case shortestPaths:
		m.paths.Init(m.data, &m.basis.Stars)
		m.basis.Refresh()
		m.paths.Start(m.basis.Flow, m.basis.Potential)
		m.State = &m.paths
	default:
		m.basis.Refit()
		copy(m.basis.Potential, m.paths.Potentials())
		m.basis.Adopt(m.paths.Flow)
		m.basis.SortIndex()
		m.State = &m.basis
	}
}

// prepareFirst is prepare for the first pick of a fresh start, which has no flow to take over.
func (m *method) prepareFirst(s strategy) {
	var potential []int64
	if m.memory.traits.acyclic && s.keepsPotentials() {
		potential = m.sorter.Potentials()
	}
	if s == shortestPaths {
		m.data.Spend(1, model.Pace(m.copyEffort()))
		m.data.Overhaul()
		m.paths.Init(m.data, &m.basis.Stars)
		m.paths.Start(nil, potential)
		m.State = &m.paths
		return
	}
	m.ensureState()
	if potential != nil {
		m.basis.StartEmpty(potential)
	}
}

// handoverPace is that of prepare, for each arc and node: a few passes, one of which sorts the stars.
const handoverPace = 2 * model.Comparing

// copyEffort returns what a handover adds under a checkpoint: a copy of
// the whole state, and at a rollback another, after which the stars are built anew.
func (m *method) copyEffort() int64 {
	if !m.data.Logging {
		return 0
	}
	return int64(2*model.Comparing+model.Building) * m.size()
}

// setUpEffort returns about what it takes before a strategy can begin.
func (m *method) setUpEffort(s strategy) (effort int64) {
	if m.needsHandover(s) {
		effort += int64(handoverPace)*m.size() + m.copyEffort()
	}
	if (s.searchesCuts() || s == shortestPaths) && !m.basis.Stars.Built() {
		effort += m.basis.IndexEffort()
	}
	return effort
}
