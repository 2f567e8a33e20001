package scenario

import (
	"math"
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// A Rung is the size of a grown scenario. Zero nodes leaves their number to the draw.
type Rung struct{ Nodes, Arcs, Steps int }

// The ladders list sizes to try in turn. A rung is about twice the work of the one
// before, so a caller can tell whether it has time for the next. The counts lie just
// above powers of two, where the limits of arrays and narrow integers are.
var (
	// Larger has ever larger networks, with short series.
	Larger = []Rung{
		{0, 66, 6}, {0, 132, 6}, {0, 264, 6}, {0, 528, 6}, {0, 1_056, 6}, {0, 2_112, 6},
		{0, 4_224, 6}, {0, 8_448, 6}, {0, 16_896, 6}, {0, 33_792, 6}, {0, 67_584, 6},
	}

	// Longer has ever longer series, and then long series on ever larger networks.
	Longer = []Rung{
		{0, 24, 17}, {0, 24, 34}, {0, 24, 68}, {0, 24, 136}, {0, 24, 272}, {0, 24, 544}, {0, 24, 1_088},
		{0, 264, 272}, {0, 528, 272}, {0, 1_056, 272}, {0, 2_112, 272}, {0, 4_224, 272}, {0, 8_448, 272},
	}
)

// Omissions draws features for a grown scenario to go without. With them all, nearly
// every subproblem of a large network is infeasible or unbounded, and tests little.
func Omissions(draw Draw) (without Features) {
	chancesInEight := map[Features]int{Infeasible: 4, Unbounded: 7, LargeNumbers: 6, ShapeChanges: 4}
	const usual = 2
	for _, feature := range Everything.Each() {
		chance, special := chancesInEight[feature]
		if !special {
			chance = usual
		}
		without.note(feature, draw(0, 7) < chance)
	}
	return without
}

// Grown draws a scenario of a given size, on a connected network if it has the arcs
// for that. Unlike [New] it avoids features by how it is made, since a large scenario
// would hardly ever lack one by chance.
func Grown(draw Draw, r Rung, without Features) Scenario {
	without.note(LowerChanges, without.HasAll(LowerBounds))
	without.note(Unbalanced, without.HasAll(Infeasible))
	without.note(ShapeChanges, without&ComeWithShapeChanges != 0)
	if r.Nodes == 0 {
		arcsPerNode := []int{2, 4, 6, 24}[draw(0, 3)]
		// These have over four times as many pairs as there are arcs.
		fewest := int(3*math.Sqrt(float64(r.Arcs))) + 1
		r.Nodes = min(max(r.Arcs/arcsPerNode, fewest), r.Arcs+1)
	}
	m := newMaker(draw, r.Nodes, without)
	m.connect(r.Arcs)
	m.settleFlow()
	m.heal()
	if r.Steps == 0 {
		m.disturb()
	}
	s := Scenario{Network: m.network.Clone()}
	for range r.Steps {
		m.step = nil
		m.growStep()
		s.Steps = append(s.Steps, m.step)
	}
	return s
}

// connect adds a spanning tree, and then more arcs. Each joins nodes whose numbers
// are within a reach, so that some networks are long and have deep trees.
// In some, half of the arcs have one node at an end, whose count of arcs may pass a limit too.
func (m *maker) connect(arcs int) {
	nodes := len(m.nodes)
	reach := []int{2, 30, nodes}[m.draw(0, 2)]
	reach = max(reach, 2*arcs/nodes+1)
	hasHub := m.draw(0, 2) == 0
	joined := make(links, arcs)
	join := func(node, other int) {
		const hub = 0
		if hasHub && m.draw(0, 1) == 0 {
			other = hub
		}
		ends := [2]int{node, other}
		tail := m.draw(0, 1)
		m.offer(m.arcBetween(ends[tail], ends[1-tail]), joined)
	}
	for v := 1; v < nodes && len(m.arcs) < arcs; v++ {
		join(v, v-m.draw(1, min(v, reach)))
	}
	const triesPerArc = 20
	for try := 0; len(m.arcs) < arcs && try < triesPerArc*arcs; try++ {
		from := m.node()
		to := m.draw(max(from-reach, 0), min(from+reach, nodes-1))
		join(from, to)
	}
}

// settleFlow moves the kept flow into its bounds.
func (m *maker) settleFlow() {
	for i, a := range m.network.Arcs {
		m.flow[i] = min(max(m.flow[i], a.Lower), a.Upper)
	}
}

// growStep makes a step that leaves the kept flow feasible, and then may disturb it.
func (m *maker) growStep() {
	most := min(len(m.arcs)/4+1, 20)
	if isSweeping := m.draw(0, 15) == 0; isSweeping {
		most = max(most, len(m.arcs)/10)
	}
	only := m.draw(0, 7) // one kind of change, or past the kinds a mixture
	for range m.draw(1, most) {
		kind := only
		if only >= kinds {
			kind = m.draw(0, kinds-1)
		}
		kind, exists := m.allowed(kind)
		switch {
		case !m.lacks(ShapeChanges) && m.draw(0, 3) == 0:
			m.reshape()
		case !exists || len(m.arcs) == 0:
		case kind == supplyKind:
			m.flow[m.arc()] = int64(m.draw(0, m.span))
		default:
			m.changeArc(kind)
		}
	}
	if m.lacks(SupplyChanges) {
		m.widenBounds()
		return
	}
	m.heal()
	m.disturb()
}

// widenBounds takes back as much of the step's changes of bounds as the kept flow needs.
func (m *maker) widenBounds() {
	for _, c := range slices.Clone(m.step) {
		a, flow := &m.network.Arcs[c.Index], m.flow[c.Index]
		if flow < a.Lower {
			a.Lower = flow
			m.step = append(m.step, solvers.SetLower(c.Index, a.Lower))
		}
		if flow > a.Upper {
			a.Upper = writable(flow)
			m.step = append(m.step, solvers.SetUpper(c.Index, a.Upper))
		}
	}
}

// disturb now and then changes supplies with no regard for feasibility.
func (m *maker) disturb() {
	switch chance := m.draw(0, 15); {
	case chance < 3 && !m.lacks(Infeasible):
		m.moveSupply()
	case chance == 3 && !m.lacks(Unbalanced):
		m.addSupply(m.node(), int64(m.draw(-2, 2)))
	}
}
