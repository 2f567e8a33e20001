package auto

import "math"

// The prior says what a fresh start tries first, and what to expect of a strategy that
// has not run. It only has to be right more often than not, since progress has the last
// word. Its numbers are where the methods crossed over on some 2,000 sampled problems.
const (
	// Below tinyNodes the primal method is done before a survey and an index could pay.
	tinyNodes = 64

	// From denseDegree arcs a node, the primal method is often done in the time that an index takes to build.
	denseDegree = 40

	// Where the routes suit shortest paths, it is so from pathsDegree already.
	pathsDegree = 16

	// With up to fewRoutes routes, shortest paths leave most nodes alone, and a simplex method visits all.
	fewRoutes = 24

	// Where a route is one unit, it is also one path. Shortest paths then stay
	// ahead up to so many routes for each square root of the nodes.
	unitRoutes = 16

	// Beside a hub, they are often far ahead with routes of one unit, or with one route for so many nodes.
	nodesForLongShot = 2

	// The dual method starts with every gainful arc full. That spares many pivots if
	// there is one such arc for so many nodes, and enough of them to pay for the index.
	nodesForGain = 4
	leastGains   = 300

	// Unless the network is tight, primal pivots are the cheaper below smallNodes.
	smallNodes = 1000

	// A route for so many nodes cuts even a deep tree into small sides.
	nodesForCut = 2

	// From largeNodes, cost scaling is the likelier to finish what the dual method or shortest paths could not.
	largeNodes = 10_000

	// usualPace is the factor in traits.usual.
	usualPace = 500
)

func (t traits) dense() bool { return t.arcs >= denseDegree*t.nodes }

func (t traits) suitsPaths() bool {
	return t.routes <= fewRoutes || t.unit && t.routes*t.routes <= unitRoutes*unitRoutes*t.nodes
}

// isLongShot is true of a strategy that the network does not suit. It may still be worth a
// short turn: if it is no good that soon shows, and the next keeps the flow that it has sent.
func (t traits) isLongShot(s strategy) bool {
	return s == shortestPaths && !t.suitsPaths() || s == dualPivots && !t.suitsDual()
}

func (t traits) allowsLongShots() bool {
	return t.nodes >= smallNodes && !t.suitsPaths() && !t.dense() && !t.flooded
}

// pathsAreWorthAShot is true on a map with some routes, and where a hub may keep the searches small.
func (t traits) pathsAreWorthAShot() bool {
	onMap := t.local && !t.tight && t.routes*t.routes <= t.nodes
	byHub := t.hub && !t.funnel && (t.unit || t.routes*nodesForLongShot <= t.nodes)
	return t.allowsLongShots() && (onMap || byHub)
}

// dualIsWorthAShot is true even where trees are deep. The first dual pivots match
// neighbours at little cost, which spares many primal ones and sometimes is nearly all.
// Without a hub, even a funnel has no large star to search.
func (t traits) dualIsWorthAShot() bool { return t.allowsLongShots() && !(t.hub && t.barsDual()) }

// manyGainful is false of a funnel or a wheel: every full arc would send its flow back through one star.
func (t traits) manyGainful() bool { return !t.funnel && !t.wheel && t.gainful >= t.enoughGainful() }

func (t traits) enoughGainful() int64 { return max(t.nodes/nodesForGain, leastGains) }

// barsDual is true where dual pivots would search a large star or side again and again.
func (t traits) barsDual() bool {
	return t.flooded || t.funnel || t.wheel && t.gainful >= t.enoughGainful()
}

func (t traits) suitsDual() bool {
	switch {
	case t.manyGainful():
		return true
	case t.barsDual():
		return false
	}
	shallow := !t.local || t.routes*nodesForCut >= t.nodes
	return t.tight || shallow && t.nodes >= smallNodes
}

// order appends the strategies for a fresh start, the likeliest first.
func (t traits) order(list []strategy) []strategy {
	if t.nodes < tinyNodes {
		return append(list, bigM, costScaling)
	}
	hasManyArcs := t.dense() || t.suitsPaths() && t.arcs >= pathsDegree*t.nodes
	indexIsDear := hasManyArcs && !t.chained
	paths := t.suitsPaths() && !(indexIsDear && t.manyGainful())
	dual := t.suitsDual()
	if indexIsDear && !t.manyGainful() {
		list = append(list, bigM)
	}
	if paths || t.pathsAreWorthAShot() {
		list = append(list, shortestPaths)
	}
	if dual || t.dualIsWorthAShot() {
		list = append(list, dualPivots)
	}
	if t.nodes < largeNodes || !paths && !dual {
		list = append(list, bigM)
	}
	return append(list, costScaling)
}

// usual returns the effort of a fresh start that goes as most do. The form is a
// fit to sampled problems, of which half are within a factor of two.
func (t traits) usual() int64 {
	routes := float64(min(t.routes, t.arcs) + 1)
	return usualPace*int64(math.Sqrt(float64(t.nodes)*float64(t.arcs)*math.Sqrt(routes))) + 1
}
