package auto

import (
	"iter"
	"slices"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

// traits are what a look at the numbers tells of a network.
type traits struct {
	nodes, arcs int64

	routes int64 // about how many paths it takes to lay the flow
	unit   bool  // a route carries one unit
	tight  bool  // a terminal needs several

	hub    bool // one node has a tenth of the arcs or so
	wheel  bool // it has a quarter
	funnel bool // the routes meet at a few terminals, whose stars every search would go through

	acyclic bool  // the sorter has potentials under which the gainful arcs can start empty
	chained bool  // those follow one another, so routes are long and a tree would be deep
	gainful int64 // arcs with a negative cost, if they may form cycles
	flooded bool  // one gainful arc could carry a route for every few nodes

	// Most arcs are short, as in a map, a grid or a plan over time. Trees are then
	// deep, and the sides that dual pivots search are large. A random network has no such numbering.
	local bool
}

const (
	// With so many routes for each terminal, many arcs will be full, and one dual pivot can fill several.
	tightRoutes = 4

	// A funnel has so many times as many terminals on one side as on the other.
	funnelRatio = 32

	// An arc floods a network if it could carry a route for so many nodes.
	nodesForFlood = 16

	// An arc is short if its ends' numbers are within one part in so many of the nodes.
	shortSpan = 8

	// mostRoutes keeps products of the routes in range. It is more than any network has arcs.
	mostRoutes = 1 << 29
)

func (m *method) size() int64 { return int64(len(m.data.Links) + len(m.data.Supply)) }

// sampleSize is enough arcs for a rough quantile.
const sampleSize = 31

// sampledArcs yields about sampleSize arcs, evenly spread, or all if there are no more.
func (m *method) sampledArcs() iter.Seq[int32] {
	return model.Sample(len(m.data.Links), len(m.data.Links)/sampleSize+1)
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
	if t.nodes < tinyNodes {
		t.routes = t.nodes
		return t
	}
	if t.nodes >= smallNodes {
		meeting := m.mostMeeting()
		t.hub, t.wheel = meeting >= hubArcs, meeting >= wheelArcs
	}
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
		supply := max(d.Traffic/2/more, 1)
		t.tight = supply/tightRoutes >= load
		load = min(load, supply)
	}

	g := m.surveyGains(t, load)
	t.acyclic = t.mayGainFromOrder(g) && m.sorter.Suits(d)
	t.chained = t.acyclic && g.meet
	sent := d.Traffic / 2
	if t.acyclic {
		load = min(load, g.narrowest) // a route goes through many gainful arcs
		sent += m.sorter.Returning()
	}
	t.unit = load == 1
	t.routes = min(sent/load, mostRoutes) + m.forcedArcs()
	if !t.acyclic {
		t.addGains(g, load, d.Traffic)
	}
	return t
}

// mayGainFromOrder is false of a dense network in which no gainful arc follows another, such
// as an assignment. That may be solved in a few passes, to which sorting its nodes would add much.
func (t traits) mayGainFromOrder(g gains) bool { return g.capacity > 0 && (g.meet || !t.dense()) }

func (t traits) floods(capacity, load int64) bool {
	return capacity >= model.Boundless || capacity/load > t.nodes/nodesForFlood
}

// addGains takes in gainful arcs that will start full, for routes that each carry a load.
func (t *traits) addGains(g gains, load, traffic int64) {
	t.flooded = t.floods(g.widest, load)
	t.routes += g.rising + g.falling
	if t.flooded {
		t.routes += t.nodes
	}
	// Arcs that all lead the same way, by the nodes' numbers or from one side to another, form no
	// cycle. They gain only what supplies bring them. But where they follow one another, a unit
	// can fill many, and the sorter has found no better start than that.
	oneWay := !g.meet && (g.rising == 0 || g.falling == 0 || g.capacity > float64(traffic))
	if !oneWay || t.flooded || traffic == 0 {
		t.gainful = g.rising + g.falling - g.flooding
	}
}

// hubArcs of the sampled ones meet at a hub. From smallNodes, so many seldom meet by chance.
const hubArcs, wheelArcs = 3, sampleSize/4 + 1

// mostMeeting returns how many of the sampled arcs meet at one node.
func (m *method) mostMeeting() (most int) {
	m.sample = m.sample[:0]
	for arc := range m.sampledArcs() {
		l := m.data.Links[arc]
		m.sample = append(m.sample, int64(l.Tail), int64(l.Head))
	}
	slices.Sort(m.sample)
	for i := range m.sample {
		if m.sample[i] == m.sample[i-most] {
			most++
		}
	}
	return most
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

// forcedArcs returns how many arcs have a lower bound. Each calls for a route, as a supply does.
func (m *method) forcedArcs() (count int64) {
	if !m.data.HasLowerBounds() {
		return 0
	}
	for arc := range int32(len(m.data.Links)) {
		count += int64(model.Flag(m.data.Lower(arc) != 0))
	}
	m.data.Count(int64(len(m.data.Links)), model.Streaming)
	return count
}

// gains describe the arcs with a negative cost.
type gains struct {
	rising, falling   int64   // how many lead to a higher number, and to a lower
	narrowest, widest int64   // capacities, of those that have any
	flooding          int64   // how many have no upper bound, or one so far that they should not start full
	capacity          float64 // of all
	meet              bool    // one starts where another ends
}

// surveyGains looks at every arc, since one can flood a network. A dense network may be solved in a few such passes, so it gets a sample.
func (m *method) surveyGains(t traits, load int64) (g gains) {
	links := m.data.Links
	const isTail, isHead = 1, 2
	g.narrowest = model.NoLimit
	m.roles = m.roles[:0]
	note := func(arc int32, weight int64) {
		l, capacity := &links[arc], m.data.Bounds(arc).Capacity()
		m.roles = model.Extend(m.roles, len(m.data.Supply))
		m.roles[l.Tail] |= isTail
		m.roles[l.Head] |= isHead
		g.meet = g.meet || m.roles[l.Tail]&m.roles[l.Head]&(isTail|isHead) != 0
		g.capacity += float64(float64(weight) * float64(capacity))
		g.flooding += weight * int64(model.Flag(t.floods(capacity, load)))
		g.rising += weight * int64(model.Flag(l.Tail < l.Head))
		g.falling += weight * int64(model.Flag(l.Tail > l.Head))
		if capacity > 0 {
			g.narrowest, g.widest = min(g.narrowest, capacity), max(g.widest, capacity)
		}
	}
	if t.dense() {
		const leastHits = 16 // among just enough gainful arcs to matter
		stride := int(t.enoughGainful() / leastHits)
		for arc := range model.Sample(len(links), stride) {
			if links[arc].Cost < 0 {
				note(arc, int64(stride))
			}
		}
		m.data.Count(int64(len(links)/stride), model.Sifting)
		return g
	}
	for arc := range links {
		if links[arc].Cost < 0 {
			note(int32(arc), 1)
		}
	}
	m.data.Count(int64(len(links)), model.Streaming)
	return g
}
