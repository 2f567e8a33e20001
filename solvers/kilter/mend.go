package kilter

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// mendArc moves d towards kilter: by flow round a cycle that costs less than
// gain, or else by potentials alone. It reports a cycle that nothing limits.
func (m *method) mendArc(d model.Dart, gain int64) (endless bool) {
	from, to, _ := m.Along(d)
	m.ignoreCosts = false
	m.begin(to, from, gain)
	m.spread(false)
	m.movePotentials()
	if m.bridge == none {
		return false
	}
	m.crossBridge()
	m.path = append(m.path, d)
	amount := m.bottleneck(model.NoLimit)
	if amount < model.NoLimit {
		m.breakThrough(amount)
		return false
	}
	m.proof = m.proof[:0]
	for _, d := range m.path {
		m.proof = append(m.proof, d.Arc())
	}
	return true
}

// mendNodes sends flow from source, or to sink, or from one to the other. It
// reports false, with the cut in m.proof, if one of them is walled in.
func (m *method) mendNodes(source, sink int32, ignoreCosts bool) bool {
	m.ignoreCosts = ignoreCosts
	m.begin(source, sink, unreached)
	outcome, w := m.spread(true)
	f := &m.fronts[w]
	from, to := source, sink
	switch outcome {
	case stuck:
		m.proof = append(m.proof[:0], f.labelled...)
		return false
	case met:
		m.crossBridge()
	case terminal:
		v := f.labelled[f.scanned]
		if w == downstream {
			to = v
		} else {
			from = v
		}
		m.path = m.path[:0]
		m.appendRoute(w, v)
	}
	amount := m.bottleneck(min(m.excess[from], -m.excess[to]))
	m.breakThrough(amount)
	m.excess[from] -= amount
	m.excess[to] += amount
	m.movePotentials()
	return true
}

// crossBridge sets m.path to the route between the origins, in order.
func (m *method) crossBridge() {
	m.path = m.path[:0]
	m.appendRoute(downstream, m.bridge)
	slices.Reverse(m.path)
	m.appendRoute(upstream, m.bridge)
}

func (m *method) bottleneck(amount int64) int64 {
	for _, d := range m.path {
		amount = min(amount, m.room(d))
	}
	return amount
}

func (m *method) breakThrough(amount int64) {
	for _, d := range m.path {
		if d.Backward() {
			m.setFlow(d.Arc(), m.flow[d.Arc()]-amount)
		} else {
			m.setFlow(d.Arc(), m.flow[d.Arc()]+amount)
		}
		if m.ignoreCosts {
			m.suspect(d.Arc())
		}
	}
	m.Stats.Pivots++
	m.Stats.Work += int64(len(m.path))
}

// maxPotential leaves room for a search's sums of reduced costs in an int64.
const maxPotential = solvers.MaxPathCost * 3 / 2

// movePotentials makes the changes of potential that the labelling held back.
func (m *method) movePotentials() {
	for w := range m.fronts {
		f, sign := &m.fronts[w], 1-2*int64(w)
		if f.radius == 0 {
			continue
		}
		for _, v := range f.labelled[:f.scanned] {
			p := m.potential[v] + sign*(f.distance[v]-f.radius)
			m.potential[v] = p
			m.drifted = m.drifted || max(p, -p) > maxPotential
		}
	}
}

// recentre replaces each potential by the cost of the cheapest path of
// in-kilter darts that ends at the node. No arc leaves kilter, and the
// potentials come back within MaxPathCost, however far they had wandered.
func (m *method) recentre() {
	f, star := &m.fronts[downstream], &m.stars.ways[downstream]
	f.reset()
	for v, p := range m.potential {
		f.distance[v] = -p
		f.reached = append(f.reached, int32(v))
		f.waiting.push(waiting{-p, int32(v)})
	}
	for v, distance := f.nearest(unreached); v != none; v, distance = f.nearest(unreached) {
		for _, s := range star.spokes[star.spans[v].start:star.spans[v].end] {
			reduced := s.cost + m.potential[v] - m.potential[s.other]
			if reduced >= 0 && distance+reduced < f.distance[s.other] {
				f.distance[s.other] = distance + reduced
				f.waiting.push(waiting{distance + reduced, s.other})
			}
		}
	}
	for v := range m.potential {
		m.potential[v] += f.distance[v]
	}
	m.drifted = false
	m.Stats.Work += int64(len(m.Links) + len(m.Supply))
}
