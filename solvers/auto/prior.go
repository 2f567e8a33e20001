package auto

import "math"

// The prior says what a fresh start tries first, and what to expect of a strategy that
// has not run. It only has to be right more often than not, since progress has the last
// word. Its numbers are where the methods crossed over on some 2,000 sampled problems.
const (
	// From denseDegree arcs a node, the primal method is often done in the time that an index takes to build.
	denseDegree = 48

	// Where the routes suit shortest paths, it is so from pathsDegree already.
	pathsDegree = 16

	// With up to fewRoutes routes, shortest paths leave most nodes alone, and a simplex method visits all.
	fewRoutes = 24

	// Where a route is one unit, it is also one path. Shortest paths then stay
	// ahead up to so many routes for each square root of the nodes.
	unitRoutes = 16

	// The dual method starts with every gainful arc full. That spares many pivots if
	// there is one such arc for so many nodes, and enough of them to pay for the index.
	nodesForGain = 4
	leastGains   = 300

	// Unless the network is tight, primal pivots are the cheaper below smallNodes.
	smallNodes = 1000

	// A route for so many nodes cuts even a deep tree into small sides.
	nodesForCut = 2

	// From largeNodes a refinement by cost scaling usually spares more pivots than it costs.
	largeNodes = 10_000

	// In a flooded network it has all of the flood to send back, and needs one this much larger.
	floodedLarge = 4

	// usualPace is the factor in traits.usual.
	usualPace = 500
)

func (t traits) dense() bool { return t.arcs >= denseDegree*t.nodes }

func (t traits) suitsPaths() bool {
	return t.routes <= fewRoutes || t.unit && t.routes*t.routes <= unitRoutes*unitRoutes*t.nodes
}

func (t traits) manyGainful() bool { return t.gainful >= max(t.nodes/nodesForGain, leastGains) }

func (t traits) suitsDual() bool {
	switch {
	case t.manyGainful():
		return true
	case t.flooded, t.funnel:
		return false
	}
	shallow := !t.local || t.routes*nodesForCut >= t.nodes
	return t.tight || shallow && t.nodes >= smallNodes
}

func (t traits) large() bool {
	if t.flooded {
		return t.nodes >= floodedLarge*largeNodes
	}
	return t.nodes >= largeNodes
}

// order appends the strategies for a fresh start, the likeliest first.
func (t traits) order(list []strategy) []strategy {
	indexIsDear := t.dense() || t.suitsPaths() && t.arcs >= pathsDegree*t.nodes
	if indexIsDear && !t.manyGainful() {
		list = append(list, bigM)
	}
	if t.suitsPaths() && !(indexIsDear && t.manyGainful()) {
		list = append(list, shortestPaths)
	}
	if t.suitsDual() {
		list = append(list, dualPivots)
	}
	if !t.large() {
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
