// Package scenario makes random networks with series of mixed changes, for
// property tests, fuzzing and soaking. It proves their answers, tells their
// features, and shrinks one that fails.
package scenario

import (
	"math/rand/v2"
	"strings"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

// A Scenario is a network and valid steps of changes to it.
type Scenario struct {
	Network *solvers.Network
	Steps   [][]solvers.Change
}

// Files returns the scenario as the two files that netreopt replay reads.
func (s Scenario) Files() (network, series string, err error) {
	var n, c strings.Builder
	if err := dimacs.WriteNetwork(&n, s.Network); err != nil {
		return "", "", err
	}
	err = dimacs.NewProblem(s.Network).WriteSeries(&c, s.Steps)
	return n.String(), c.String(), err
}

// A Draw returns a number from low to high inclusive.
type Draw func(low, high int) int

// Seeded draws from a random stream.
func Seeded(seed uint64) Draw {
	random := rand.New(rand.NewPCG(seed, 0))
	return func(low, high int) int { return low + random.IntN(high-low+1) }
}

// FromBytes draws from data, and then returns the lowest values.
func FromBytes(data []byte) Draw {
	return func(low, high int) int {
		if len(data) == 0 {
			return low
		}
		b := int(data[0])
		data = data[1:]
		return low + b%(high-low+1)
	}
}

// A Size gives the most of each thing that a scenario has.
type Size struct {
	Nodes, Arcs, Steps, Changes int
	Reshape                     bool // nodes and arcs come and go

	// Without are features to draw seldom or never. [Scenario.Features] tells whether any remain.
	Without Features
}

// A maker keeps a flow that is within the bounds, so that it can steer the
// supplies back to feasibility.
type maker struct {
	draw        Draw
	without     Features
	network     *solvers.Network
	flow        []int64
	step        []solvers.Change
	nodes, arcs []int // that have not been removed
	height      []int // of each node; see climb

	// Narrow ranges make ties and degenerate bases common.
	lowCost, highCost, span int
	freeArcs, lowerBounds   int // chances in eight
}

func newMaker(draw Draw, nodes int, without Features) *maker {
	m := &maker{draw: draw, without: without, network: &solvers.Network{Supply: make([]int64, nodes)}}
	m.highCost = []int{3, 1, 9, 100}[draw(0, 3)]
	m.lowCost = []int{0, -1, -m.highCost / 4, -m.highCost}[draw(0, 3)]
	m.span = []int{3, 1, 7, 50}[draw(0, 3)]
	m.freeArcs, m.lowerBounds = []int{0, 1, 3, 7}[draw(0, 3)], draw(0, 3)
	if m.lacks(NegativeCosts) {
		m.lowCost = 0
	}
	if m.lacks(NoUpperBound) {
		m.freeArcs = 0
	}
	if m.lacks(LowerBounds) {
		m.lowerBounds = 0
	}
	m.height = make([]int, nodes)
	for v := range nodes {
		m.nodes = append(m.nodes, v)
		if m.lacks(NegativeCycles | Unbounded) {
			m.height[v] = draw(0, -m.lowCost)
		}
	}
	return m
}

// New draws a scenario.
func New(draw Draw, size Size) Scenario {
	m := newMaker(draw, draw(1, size.Nodes), size.Without)
	joined := links{}
	for range draw(0, size.Arcs) {
		m.offer(m.newArc(), joined)
	}
	m.heal()
	if draw(0, 5) == 5 {
		m.moveSupply()
	}
	if size.Steps == 0 && size.Without != 0 && !m.lacks(Unbalanced) {
		m.addSupply(m.node(), int64(draw(-2, 2)))
	}
	s := Scenario{Network: m.network.Clone()}
	for range draw(0, size.Steps) {
		m.step = nil
		only := draw(0, 7) // one kind of change, or past the kinds a mixture
		for range draw(1, size.Changes) {
			if size.Reshape && draw(0, 2) > 0 {
				m.reshape()
			} else if only < kinds {
				m.change(only)
			} else {
				m.change(draw(0, kinds-1))
			}
		}
		switch draw(0, 15) {
		case 15:
			if !m.lacks(Unbalanced) {
				m.addSupply(m.node(), int64(draw(-2, 2)))
			}
		case 10, 11, 12, 13, 14:
			if !m.lacks(SupplyChanges) {
				m.heal()
			}
		}
		s.Steps = append(s.Steps, m.step)
	}
	return s
}

func (m *maker) newArc() solvers.Arc { return m.arcBetween(m.node(), m.node()) }

// arcBetween draws an arc, and the flow that it will have.
func (m *maker) arcBetween(from, to int) solvers.Arc {
	a := solvers.Arc{From: int32(from), To: int32(to), Lower: m.lower()}
	a.Cost = m.cost(a)
	a.Upper = m.upper(a)
	m.flow = append(m.flow, int64(m.draw(0, 1)*m.draw(0, m.span)))
	return a
}

// offer adds the arc that was drawn last, unless it would bring an unwanted feature.
func (m *maker) offer(a solvers.Arc, joined links) {
	if m.lacks(joined.featuresWith(a)) {
		m.flow = m.flow[:len(m.arcs)]
		return
	}
	joined.add(a)
	m.arcs = append(m.arcs, len(m.arcs))
	m.network.Arcs = append(m.network.Arcs, a)
}

// lacks reports whether any of some features is unwanted.
func (m *maker) lacks(f Features) bool { return m.without&f != 0 }

func (m *maker) node() int { return m.nodes[m.draw(0, len(m.nodes)-1)] }
func (m *maker) arc() int  { return m.arcs[m.draw(0, len(m.arcs)-1)] }

// climb sums to zero round any cycle. So arcs that cost at least their climb make no negative one.
func (m *maker) climb(a solvers.Arc) int { return m.height[a.To] - m.height[a.From] }

func (m *maker) cost(a solvers.Arc) int64 {
	if m.lacks(NegativeCycles) || m.lacks(Unbounded) && a.Upper == solvers.NoBound {
		return int64(m.climb(a) + m.draw(0, m.highCost))
	}
	return int64(m.draw(m.lowCost, m.highCost))
}

func (m *maker) lower() int64 {
	if m.draw(0, 7) < 8-m.lowerBounds {
		return 0
	}
	if m.lacks(NegativeBounds) {
		return int64(m.draw(0, m.span))
	}
	return int64(m.draw(-m.span, m.span))
}

func (m *maker) upper(a solvers.Arc) int64 {
	needsBound := m.lacks(Unbounded) && a.Cost < int64(m.climb(a))
	if m.draw(0, 7) >= 8-m.freeArcs && !needsBound {
		return solvers.NoBound
	}
	return writable(a.Lower + int64(m.draw(m.narrowest(), m.span)))
}

// narrowest is the least room between an arc's bounds.
func (m *maker) narrowest() int {
	if m.lacks(ZeroCapacity) {
		return 1
	}
	return 0
}

// writable avoids an upper bound of -1, which a series file cannot hold.
func writable(upper int64) int64 {
	if upper == -1 {
		return 0
	}
	return upper
}

// The kinds of change, in the order of their features.
const (
	costKind = iota
	upperKind
	lowerKind
	supplyKind
	kinds
)

// allowed returns a kind of change, or the next that is not unwanted.
func (m *maker) allowed(kind int) (_ int, exists bool) {
	for range kinds {
		if !m.lacks(CostChanges << kind) {
			return kind, true
		}
		kind = (kind + 1) % kinds
	}
	return kind, false
}

func (m *maker) change(kind int) {
	switch kind, exists := m.allowed(kind); {
	case !exists:
	case kind == supplyKind || len(m.arcs) == 0:
		m.moveSupply()
	default:
		m.changeArc(kind)
	}
}

func (m *maker) changeArc(kind int) {
	arc := m.arc()
	a := &m.network.Arcs[arc]
	if kind == costKind {
		a.Cost = m.cost(*a)
		m.step = append(m.step, solvers.SetCost(arc, a.Cost))
		return
	}
	highestLower := a.Upper - int64(m.narrowest())
	if kind == lowerKind {
		a.Lower = m.lower()
		if m.lacks(UpperChanges) {
			a.Lower = min(a.Lower, highestLower)
		}
		m.step = append(m.step, solvers.SetLower(arc, a.Lower))
	}
	if kind == upperKind || a.Lower > highestLower {
		a.Upper = m.upper(*a)
		m.step = append(m.step, solvers.SetUpper(arc, a.Upper))
	}
}

func (m *maker) addSupply(node int, amount int64) {
	m.network.Supply[node] += amount
	m.step = append(m.step, solvers.SetSupply(node, m.network.Supply[node]))
}

func (m *maker) moveSupply() {
	amount := int64(m.draw(1, m.span))
	m.addSupply(m.node(), amount)
	m.addSupply(m.node(), -amount)
}

// heal sets the supplies that make the kept flow feasible.
func (m *maker) heal() {
	want := make([]int64, len(m.network.Supply))
	for i, a := range m.network.Arcs {
		flow := min(max(m.flow[i], a.Lower), a.Upper)
		want[a.From] += flow
		want[a.To] -= flow
	}
	for v, supply := range want {
		if supply != m.network.Supply[v] {
			m.addSupply(v, supply-m.network.Supply[v])
		}
	}
}
