package auto

import "github.com/netreopt/netreopt/solvers/internal/model"

// The prior for a warm start says how to open a class of changes that is new.
const (
	// With fewer than one arc between its bounds for so many nodes, most pivots
	// move no flow, and one shortest path does the work of dozens.
	nodesForFlowing = 8

	// A batch with a change for so many nodes takes about as long as a handover.
	nodesForChange = 64

	// In a large network, dual pivots are the safer for fewer than one new cost for so
	// many nodes: one of those can set off a long run of primal pivots.
	nodesForFewCosts = 256

	// With more than one new cost in so many arcs, the basis is ahead of shortest paths: it takes them all in one pass.
	arcsForManyCosts = 16

	// With a violation for so many nodes, the dual method's searches of a dense network cost as much as pricing all of it.
	nodesForViolation = 32

	// With a fault for each node, and one in so many arcs, too little is left of the last answer.
	arcsForFault = 16
)

// degenerate reports whether there is less than one arc between its bounds for so many nodes.
func (m *method) degenerate(nodes int) bool {
	var flowing int
	if m.onPaths() {
		flowing = m.paths.Flowing()
	} else {
		flowing = m.basis.Flowing()
	}
	return flowing*nodes < len(m.data.Supply)
}

// firstOpening returns the strategy for the first batch of its class.
func (m *method) firstOpening(batch model.Batch) strategy {
	nodes, arcs := len(m.data.Supply), len(m.data.Links)
	changes := batch.Costs + batch.Bounds + batch.Supplies
	// A handover has to be worth its passes, and a rollback would undo it.
	mayHandOver := changes*nodesForChange >= nodes && !m.data.Checkpointed()
	manyCosts := changes == batch.Costs && changes*arcsForManyCosts > arcs

	toPaths := m.onPaths()
	if manyCosts || mayHandOver {
		toPaths = !manyCosts && m.degenerate(nodesForFlowing)
	}
	switch {
	case toPaths:
		return shortestPaths
	case changes > batch.Costs:
		return dualPivots
	case nodes >= largeNodes && changes*nodesForFewCosts < nodes && m.basis.Stars.Built():
		return dualPivots
	}
	return mixedPivots
}

// hopeless reports whether changes in bulk have left too little of the last answer.
func (m *method) hopeless() bool {
	if m.onPaths() || !m.basis.Stale() {
		return false
	}
	m.basis.Refresh()
	return m.basis.Faults() > max(len(m.data.Supply), len(m.data.Links)/arcsForFault)
}

// withoutIndex returns the strategy for violations when the stars have yet to be built.
func (m *method) withoutIndex(violations int) strategy {
	switch {
	case m.memory.traits.dense() && violations*nodesForViolation >= len(m.data.Supply):
		return bigM
	case !m.data.Checkpointed() && m.degenerate(nodesForFlowing):
		return shortestPaths // the handover adds little to building them
	}
	return dualPivots
}
