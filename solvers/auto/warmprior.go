package auto

import "github.com/netreopt/netreopt/solvers/internal/model"

// The prior for a warm start says how to open a class of changes that is new.
const (
	// With fewer than one arc between its bounds for so many nodes, most pivots
	// move no flow, and one shortest path does the work of dozens.
	nodesForFlowing = 8

	// Where most arcs are tied, as in a maximum flow, each new cost in the tree makes a whole cut gainful.
	arcsForMostlyTied = 2

	// A batch with a change, or a violation, for so many nodes takes about as long as a handover.
	nodesForChange = 64

	// In a large network, dual pivots are the safer for fewer than one new cost for so
	// many nodes: one of those can set off a long run of primal pivots. So they are
	// for more, if the dual method won the last fresh start.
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

// trustsDual is true where the dual method has won a fresh start, and trees are low. Its pivots then stay
// cheap, while in a network that is no map each search for a path soon spreads to most nodes.
func (m *memory) trustsDual() bool { return m.freshWinner == dualPivots && !m.traits.local }

// firstOpening returns the strategy for the first batch of its class.
func (m *method) firstOpening(batch model.Batch) strategy {
	nodes := len(m.data.Supply)
	switch {
	case m.opensWithPaths(batch):
		return shortestPaths
	case batch.Size() > batch.Costs:
		return dualPivots
	case nodes < largeNodes || !m.basis.Stars.Built() || m.areManyCosts(batch):
		return mixedPivots
	case batch.Costs*nodesForFewCosts < nodes || m.memory.freshWinner == dualPivots:
		return dualPivots
	}
	return mixedPivots
}

func (m *method) areManyCosts(batch model.Batch) bool {
	return batch.Costs*arcsForManyCosts > len(m.data.Links)
}

func (m *method) opensWithPaths(batch model.Batch) bool {
	manyCosts := batch.Size() == batch.Costs && m.areManyCosts(batch)
	worthHandover := m.worthHandover(batch.Size())
	switch {
	case !m.onPaths() && m.memory.trustsDual():
		return false
	case !m.onPaths():
		// The basis would let new costs move its potentials, so the handover has to come
		// first. New amounts can wait for repairFor, and may turn out to do no harm.
		return batch.Costs > 0 && !manyCosts && worthHandover && (m.degenerate(nodesForFlowing) || m.tied(arcsForMostlyTied))
	case manyCosts:
		return m.memory.traits.unit && m.degenerate(nodesForFlowing)
	}
	return !worthHandover || m.degenerate(nodesForFlowing)
}

// worthHandover is false under a checkpoint, since a rollback would undo the handover.
func (m *method) worthHandover(changes int) bool {
	return changes*nodesForChange >= len(m.data.Supply) && !m.data.Checkpointed()
}

// hopeless reports whether changes in bulk have left too little of the last answer.
func (m *method) hopeless() bool {
	if m.onPaths() || !m.basis.Stale() {
		return false
	}
	m.basis.Refresh()
	return m.basis.Faults() > max(len(m.data.Supply), len(m.data.Links)/arcsForFault)
}

// repairFor returns the strategy for the violations that a batch has left in the basis.
func (m *method) repairFor(violations int) strategy {
	indexed := m.basis.Stars.Built()
	if !indexed && m.memory.traits.dense() && violations*nodesForViolation >= len(m.data.Supply) {
		return bigM
	}
	// A handover adds little to building the stars.
	mayHandOver := m.worthHandover(violations) || !indexed && !m.data.Checkpointed()
	if mayHandOver && !m.memory.trustsDual() && m.degenerate(nodesForFlowing) {
		return shortestPaths
	}
	return dualPivots
}
