package auto

import (
	"iter"
	"math"
	"slices"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

// The prior says what to try first, and what to expect of a strategy that has not
// run. It only has to be right more often than not, since progress has the last
// word. Its numbers are where the methods crossed over on sampled problems.
const (
	// From denseDegree arcs a node, the primal method is often done in the time that an index takes to build.
	denseDegree = 48

	// With few routes it is so from pathsDegree already.
	pathsDegree = 16

	// A funnel has so many times as many terminals on one side as on the other.
	funnelRatio = 32

	// With up to fewRoutes routes, shortest paths leave most nodes alone, and a simplex method visits all.
	fewRoutes = 40

	// They stay ahead up to one route for so many nodes if each route is one path, as in a network of units.
	nodesForUnitRoute = 4

	// Any route is many paths once there is one for so many nodes, since they get in each other's way.
	nodesForRoute = 16

	// With so many gainful arcs for each node, the dual method's start with all of them full spares many pivots.
	gainsForNode = 2

	// Below smallNodes a primal pivot is so cheap that the dual method does not earn its index.
	smallNodes = 300

	// From largeNodes a refinement by cost scaling usually spares more pivots than it costs.
	largeNodes = 10_000

	// In a flooded network it has all of the flood to send back, and needs one this much larger.
	floodedLarge = 4

	// An arc is short if its ends' numbers are within one part in so many of the nodes.
	shortSpan = 8

	// usualPace is the factor in traits.usual.
	usualPace = 500
)

// traits are what a look at the numbers tells of a network.
type traits struct {
	nodes, arcs int64

	routes int64 // about how many paths it takes to lay the flow
	unit   bool  // a route carries one unit

	funnel bool // the routes meet at a few terminals, whose stars every search would go through

	gainful int64 // arcs with a negative cost, if they may form cycles
	flooded bool  // one gainful arc could carry a route for every few nodes

	// Most arcs are short, as in a map, a grid or a plan over time. Trees are then
	// deep, and the sides that dual pivots search are large. A random network has no such numbering.
	local bool
}

func (t traits) dense() bool { return t.arcs >= denseDegree*t.nodes }

func (t traits) suitsPaths() bool {
	if t.unit && !t.funnel && t.routes*nodesForUnitRoute <= t.nodes {
		return true
	}
	return t.routes <= fewRoutes && t.routes*nodesForRoute <= t.nodes
}

// manyGainful is true of a flooded network with far fewer, since the primal method has the flood to lay as well.
func (t traits) manyGainful() bool {
	return t.gainful >= gainsForNode*t.nodes || t.flooded && t.gainful*nodesForUnitRoute >= t.nodes
}

func (t traits) suitsDual() bool {
	shallow := !t.local || t.routes >= t.nodes // a route for each node cuts a deep tree into small sides
	return t.manyGainful() || shallow && !t.flooded && !t.funnel && t.nodes >= smallNodes
}

func (t traits) large() bool {
	if t.flooded {
		return t.nodes >= floodedLarge*largeNodes
	}
	return t.nodes >= largeNodes
}

// order appends the strategies for a fresh start, the likeliest first.
func (t traits) order(list []strategy) []strategy {
	if t.dense() && !t.manyGainful() || t.suitsPaths() && t.arcs >= pathsDegree*t.nodes {
		list = append(list, bigM)
	}
	if t.suitsPaths() {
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

func (m *method) size() int64 { return int64(len(m.data.Links) + len(m.data.Supply)) }

// sampleSize is enough arcs for a rough quantile.
const sampleSize = 31

// sampledArcs yields about sampleSize arcs, evenly spread, or all if there are no more.
func (m *method) sampledArcs() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		step := len(m.data.Links)/sampleSize | 1 // odd, since files often list arcs in pairs
		for arc := 0; arc < len(m.data.Links) && yield(int32(arc)); {
			arc += step
		}
	}
}

// quantile sorts the sample, and returns the value with so many tenths below it; zero if there is none.
func (m *method) quantile(tenths int) int64 {
	if len(m.sample) == 0 {
		return 0
	}
	slices.Sort(m.sample)
	return m.sample[len(m.sample)*tenths/10]
}

func (m *method) survey() traits {
	d := m.data
	t := traits{nodes: int64(len(d.Supply)), arcs: int64(len(d.Links))}
	short := 0
	m.sample = m.sample[:0]
	for arc := range m.sampledArcs() {
		m.sample = append(m.sample, d.Bounds(arc).Capacity())
		if l := d.Links[arc]; int64(max(l.Tail-l.Head, l.Head-l.Tail))*shortSpan < t.nodes {
			short++
		}
	}
	t.local = 2*short >= len(m.sample)

	// A route carries a terminal's supply, or what an arc lets through.
	load := max(m.quantile(5), 1)
	if d.Traffic > 0 {
		fewer, more := m.terminals()
		t.funnel = more >= funnelRatio*fewer
		load = min(load, max(d.Traffic/2/more, 1))
	}
	t.unit = load == 1

	g := m.surveyGains(t.dense())
	t.flooded = g.widest >= model.Boundless || g.widest/load > t.nodes/nodesForRoute
	t.routes = d.Traffic/2/load + g.rising + g.falling
	if t.flooded {
		t.routes += t.nodes
	}
	// Arcs that all lead the same way form no cycle, and gain only what supplies bring them.
	oneWay := g.rising == 0 || g.falling == 0
	if !oneWay || t.flooded || d.Traffic == 0 {
		t.gainful = g.rising + g.falling
	}
	return t
}

// terminals returns the numbers of sources and of sinks, the smaller first.
func (m *method) terminals() (fewer, more int64) {
	var sources, sinks int32
	for _, supply := range m.data.Supply {
		sources += model.Flag(supply > 0)
		sinks += model.Flag(supply < 0)
	}
	m.data.Count(int64(len(m.data.Supply)), model.Streaming)
	return int64(min(sources, sinks)), int64(max(sources, sinks))
}

// gains describe the arcs with a negative cost.
type gains struct {
	rising, falling int64 // how many lead to a higher number, and to a lower
	widest          int64 // capacity
}

// surveyGains looks at every arc, since one can flood a network. A dense network may be solved in a few such passes, so it gets a sample.
func (m *method) surveyGains(dense bool) (g gains) {
	links, step := m.data.Links, 1
	if dense {
		step = len(links)/len(m.data.Supply) | 1
	}
	for arc := 0; arc < len(links); arc += step {
		if l := &links[arc]; l.Cost < 0 {
			g.rising += int64(step) * int64(model.Flag(l.Tail < l.Head))
			g.falling += int64(step) * int64(model.Flag(l.Tail > l.Head))
			g.widest = max(g.widest, m.data.Bounds(int32(arc)).Capacity())
		}
	}
	m.data.Count(int64(len(links)/step), model.Streaming)
	return g
}

// The prior for a warm start.
const (
	// Where fewer than one tree arc in so many is between its bounds, most pivots
	// move no flow, and one shortest path does the work of dozens.
	arcsForFlowing = 8

	// A batch with a change for so many nodes takes about as long as a handover.
	nodesForChange = 64

	// With fewer than one new cost for so many nodes, dual pivots are the safer: one change can set off a long run of primal ones.
	nodesForFewCosts = 256

	// With more than one new cost in so many arcs, the basis is ahead of shortest paths: it takes them all in one pass.
	arcsForManyCosts = 16

	// With a violation for so many nodes, the dual method's searches of a dense network cost as much as pricing all of it.
	nodesForViolation = 32

	// With a fault for each node, and one in so many arcs, too little is left of the last answer.
	arcsForFault = 16
)

// degenerate reports whether nearly all of the flow rests at bounds. The engine of
// shortest paths holds it only after that has been so.
func (m *method) degenerate() bool {
	if m.onPaths() {
		return true
	}
	var flowing int32
	for _, room := range m.basis.Room {
		flowing += model.Flag(room.Up > 0) & model.Flag(room.Down > 0)
	}
	m.data.Count(int64(len(m.basis.Room)), model.Streaming)
	return int64(flowing)*arcsForFlowing < int64(len(m.basis.Room))
}

// firstOpening returns the strategy for a class of changes that is new.
func (m *method) firstOpening(c class) strategy {
	nodes, arcs, t := int64(len(m.data.Supply)), int64(len(m.data.Links)), m.memory.traits
	indexed := m.basis.Stars.Built()
	fewCosts := c.changes()*nodesForFewCosts < nodes
	suitsPaths := t.unit || t.routes*nodesForUnitRoute <= nodes
	if c.kind == ofCosts {
		suitsPaths = t.unit && c.changes()*arcsForManyCosts <= arcs
	}
	worthHandover := (!indexed || c.changes()*nodesForChange >= nodes) && !m.data.Checkpointed()
	switch {
	case m.onPaths() && (suitsPaths || fewCosts || c.kind != ofCosts):
		return shortestPaths
	case suitsPaths && worthHandover && m.degenerate():
		return shortestPaths
	case c.kind == ofCosts && !(fewCosts && indexed):
		return mixedPivots
	}
	return dualPivots
}

// reconsider returns a better strategy than the prior's, now that the changes' damage can be counted.
func (m *method) reconsider(opening strategy) strategy {
	nodes, arcs := int64(len(m.data.Supply)), int64(len(m.data.Links))
	if m.onPaths() || opening == freshStart {
		return opening
	}
	inBulk := m.basis.Stale()
	m.basis.Refresh()
	if inBulk && int64(m.basis.Faults()) > max(nodes, arcs/arcsForFault) {
		return freshStart
	}
	violations, _ := m.basis.Violations()
	if !m.basis.Stars.Built() && m.memory.traits.dense() && int64(violations)*nodesForViolation >= nodes {
		return bigM
	}
	return opening
}
