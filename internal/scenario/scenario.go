// Package scenario makes random networks with series of mixed changes, for
// property tests, fuzzing and soaking.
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

	// Narrow ranges make ties and degenerate bases common.
	lowCost, highCost, span int
	freeArcs, lowerBounds   int // chances in eight
}

// New draws a scenario.
func New(draw Draw, size Size) Scenario {
	m := &maker{draw: draw, without: size.Without, network: &solvers.Network{Supply: make([]int64, draw(1, size.Nodes))}}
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
	for v := range m.network.Supply {
		m.nodes = append(m.nodes, v)
	}
	joined := map[[2]int32]bool{}
	for range draw(0, size.Arcs) {
		a := m.newArc()
		if m.lacks(SelfLoops) && a.From == a.To || m.lacks(ParallelArcs) && joined[[2]int32{a.From, a.To}] {
			m.flow = m.flow[:len(m.arcs)]
			continue
		}
		joined[[2]int32{a.From, a.To}], m.network.Arcs, m.arcs = true, append(m.network.Arcs, a), append(m.arcs, len(m.arcs))
	}
	if m.heal(); draw(0, 5) == 5 {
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
		if m.lacks(Infeasible) && !m.lacks(SupplyChanges) && len(m.arcs) > 2*len(m.nodes) && len(m.nodes) > 8 {
			m.heal() // chance seldom leaves a large network feasible
		}
		s.Steps = append(s.Steps, m.step)
	}
	return s
}

// newArc draws an arc, and the flow that it will have.
func (m *maker) newArc() solvers.Arc {
	a := solvers.Arc{From: int32(m.node()), To: int32(m.node()), Lower: m.lower(), Cost: m.cost()}
	a.Upper = m.upper(a.Lower)
	m.flow = append(m.flow, int64(m.draw(0, 1)*m.draw(0, m.span)))
	return a
}

func (m *maker) lacks(f Features) bool { return m.without&f != 0 }

func (m *maker) node() int   { return m.nodes[m.draw(0, len(m.nodes)-1)] }
func (m *maker) arc() int    { return m.arcs[m.draw(0, len(m.arcs)-1)] }
func (m *maker) cost() int64 { return int64(m.draw(m.lowCost, m.highCost)) }

func (m *maker) lower() int64 {
	if m.draw(0, 7) < 8-m.lowerBounds {
		return 0
	}
	if m.lacks(NegativeBounds) {
		return int64(m.draw(0, m.span))
	}
	return int64(m.draw(-m.span, m.span))
}

// upper avoids -1, which a series file cannot hold.
func (m *maker) upper(lower int64) int64 {
	if m.draw(0, 7) >= 8-m.freeArcs {
		return solvers.NoBound
	}
	narrowest := 0
	if m.lacks(ZeroCapacity) {
		narrowest = 1
	}
	if upper := lower + int64(m.draw(narrowest, m.span)); upper != -1 {
		return upper
	}
	return 0
}

const kinds = 4

func (m *maker) change(kind int) {
	for tried := 0; m.lacks(CostChanges << kind); tried, kind = tried+1, (kind+1)%kinds {
		if tried == kinds {
			return
		}
	}
	if kind == kinds-1 || len(m.arcs) == 0 {
		m.moveSupply()
		return
	}
	arc := m.arc()
	a := &m.network.Arcs[arc]
	if kind == 0 {
		a.Cost = m.cost()
		m.step = append(m.step, solvers.SetCost(arc, a.Cost))
		return
	}
	if kind == 2 {
		a.Lower = m.lower()
		m.step = append(m.step, solvers.SetLower(arc, a.Lower))
	}
	if kind == 1 || a.Lower > a.Upper {
		a.Upper = m.upper(a.Lower)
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
