package auto

// A strategy is one way to get nearer to the optimum. Each starts from the
// basis and leaves a basis, so any can take over from any other.
type strategy uint8

const (
	undecided   strategy = iota
	trialPivots          // a few dual pivots, in case the violations are easy
	warmPivots           // dual pivots for violations, then primal ones for costs
	workingSet           // dual pivots among the cheapest arcs of a dense network
	warmPaths            // shortest paths, from the flow and potentials
	freshPaths           // the same from nothing, while they are on course
	freshDual            // dual pivots, from every gainful arc full
	freshPrimal          // the big-M method
	costScaling
	lastPivots // warmPivots with no limit
)

// limits are the sizes at which the choice turns. Tests shrink them.
type limits struct {
	denseDegree  int   // arcs for each node, from which a working set pays
	manyViolated int   // from which it is worth building
	fewTerminals int   // nodes for each that has a supply, from which shortest paths are few
	warmShare    int64 // a warm start may take one part in so many of a fresh one's effort
	pathsNodes   int   // from which a fresh start tries shortest paths
	scalingNodes int   // from which cost scaling beats the primal method

	// Effort for each arc and node.
	trial int64 // of trialPivots, and between two looks at a fresh start's course
	usual int64 // of a fresh start that goes well
	crawl int64 // of one that should have been by cost scaling
}

var measured = limits{
	denseDegree: 48, manyViolated: 16, fewTerminals: 32, warmShare: 2, pathsNodes: 800, scalingNodes: 11_000,
	trial: 70, usual: 600, crawl: 1500,
}

// choose says what follows the strategy that has just ended or given way, and
// how much effort it may spend; zero is any. Only counts enter the choice.
func (m *method) choose(gaveWay bool) (next strategy, effort int64) {
	last, size := m.doing, m.size()
	share := max(m.freshEffort/m.warmShare, m.trial/8*size, 1)
	left := share - (m.Effort() - m.began)

	switch {
	case last == undecided && (m.freshEffort == 0 || m.hopeless()):
	case last == undecided && m.violations >= m.manyViolated && len(m.Links) >= m.denseDegree*len(m.Room):
		return workingSet, share
	case last == undecided && m.violations >= max(len(m.Room)/40, m.manyViolated*m.manyViolated*3/4) && m.suitsPaths():
		return warmPaths, 2 * share
	case last == undecided && m.violations > 0:
		return trialPivots, min(share/2, m.trial*size) + 1
	case last == trialPivots && m.suitsPaths():
		return warmPaths, 2 * share
	case last == undecided, last == trialPivots:
		return warmPivots, max(left, 1)
	case last == warmPivots && m.gaining(), (last == workingSet || last == warmPaths) && !gaveWay:
		return warmPivots, share/2 + 1
	case last == warmPivots, last == workingSet, last == warmPaths:
		m.history.lost(m.damage)
	case !gaveWay || last == costScaling:
		return lastPivots, 0
	case last != freshPaths:
		return costScaling, 0
	}

	// A fresh start.
	switch large := len(m.Room) >= m.scalingNodes; {
	case m.history.strayed&(1<<freshPaths) == 0 && len(m.Room) >= m.pathsNodes && m.fewPaths():
		return freshPaths, 2 * m.crawl * size
	case m.history.strayed&(1<<freshDual) == 0 && large && m.manyGainful():
		return freshDual, m.usual * size
	case m.history.strayed&(1<<freshPrimal) == 0 && !large:
		return freshPrimal, m.crawl * size
	}
	return costScaling, 0
}

// history is what earlier solves have taught about this network.
type history struct {
	strayed uint16 // a bit for each strategy that has given way

	// A warm start lost after this much damage. So many solves with as much skip it before it is tried again.
	damage, skips, patience int
}

func (h *history) lost(damage int) {
	h.patience = min(2*h.patience+8, 64)
	h.damage, h.skips = damage, h.patience
}

func (h *history) loses(damage int) bool {
	if h.skips == 0 || 3*damage < 2*h.damage || damage < 32 {
		return false
	}
	h.skips--
	return true
}
