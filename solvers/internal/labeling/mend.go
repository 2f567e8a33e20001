package labeling

import (
	"math"
	"slices"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// mendArc moves d towards kilter: by flow round a cycle that costs less than
// gain, or else by potentials alone. It reports a cycle that nothing limits.
func (e *Engine) mendArc(d model.Dart, gain int64) (endless bool) {
	from, to, _ := e.Along(d)
	e.ignoreCosts = false
	e.begin(to, from, gain)
	e.spread(betweenOrigins)
	e.movePotentials()
	if e.bridge == none {
		return false
	}
	e.crossBridge()
	e.path = append(e.path, d)
	amount := e.bottleneck(model.NoLimit)
	if amount < model.NoLimit {
		e.breakThrough(amount)
		return false
	}
	e.proof = e.proof[:0]
	for _, d := range e.path {
		e.proof = append(e.proof, d.Arc())
	}
	return true
}

// mendNodes sends flow from source, or to sink, or from one to the other. It
// reports false, with the cut in e.proof, if one of them is walled in.
func (e *Engine) mendNodes(source, sink int32, ignoreCosts bool) bool {
	e.ignoreCosts = ignoreCosts
	e.begin(source, sink, unreached)
	for more, sent := true, false; more; sent = true {
		outcome, w := e.spread(toAnyTerminal)
		f := &e.fronts[w]
		from, to := source, sink
		switch outcome {
		case stuck:
			if sent {
				e.movePotentials()
				return true
			}
			e.proof = append(e.proof[:0], f.labelled...)
			return false
		case met:
			e.crossBridge()
		case terminal:
			v := f.labelled[f.scanned]
			if w == downstream {
				to = v
			} else {
				from = v
			}
			e.path = e.path[:0]
			e.appendRoute(w, v)
		}
		wanted := min(e.excess[from], -e.excess[to])
		amount := e.bottleneck(wanted)
		e.breakThrough(amount)
		e.addExcess(from, -amount)
		e.addExcess(to, amount)
		// The labels stay true distances, so a terminal that had its fill need not end the search.
		more = outcome == terminal && amount == wanted && e.excess[source] > 0 && e.excess[sink] < 0 && e.PivotLimit == 0
	}
	e.movePotentials()
	return true
}

// crossBridge sets e.path to the route between the origins, in order.
func (e *Engine) crossBridge() {
	e.path = e.path[:0]
	e.appendRoute(downstream, e.bridge)
	slices.Reverse(e.path)
	e.appendRoute(upstream, e.bridge)
}

func (e *Engine) bottleneck(amount int64) int64 {
	for _, d := range e.path {
		amount = min(amount, e.room(d))
	}
	return amount
}

func (e *Engine) breakThrough(amount int64) {
	for _, d := range e.path {
		if d.Backward() {
			e.setFlow(d.Arc(), e.flow[d.Arc()]-amount)
		} else {
			e.setFlow(d.Arc(), e.flow[d.Arc()]+amount)
		}
		if e.ignoreCosts {
			e.suspect(d.Arc())
		}
	}
	e.Stats.Pivots++
	e.Count(int64(len(e.path)), model.Changing)
}

// maxPotential leaves room for a search's sums of reduced costs in an int64.
const maxPotential = solvers.MaxPathCost * 3 / 2

// movePotentials makes the changes of potential that the labelling held back.
func (e *Engine) movePotentials() {
	for w := range e.fronts {
		f, sign := &e.fronts[w], way(w).sign()
		if f.radius == 0 {
			continue
		}
		for _, v := range f.labelled[:f.scanned] {
			p := e.potential[v] + sign*(f.distance[v]-f.radius)
			e.Log(oldPotential, v, e.potential[v], 0)
			e.potential[v] = p
			e.drifted = e.drifted || max(p, -p) > maxPotential
		}
	}
}

// recentre replaces each potential by the cost of the cheapest path of
// in-kilter darts that ends at the node. No arc leaves kilter, and the
// potentials come back within MaxPathCost, however far they had wandered.
func (e *Engine) recentre() {
	e.Overhaul()
	f := &e.fronts[downstream]
	f.reset()
	for v, p := range e.potential {
		f.distance[v] = -p
		f.offers = append(f.offers, offer{distance: -p, node: int32(v)})
	}
	f.radius = math.MinInt64 // every node is beyond it
	for v, distance := f.nearest(unreached); v != none; v, distance = f.nearest(unreached) {
		for _, s := range e.spokes(downstream, v) {
			reduced := s.Cost + e.potential[v] - e.potential[s.To]
			if reduced >= 0 && distance+reduced < f.distance[s.To] {
				f.distance[s.To] = distance + reduced
				f.waiting.push(offer{distance: distance + reduced, node: s.To})
			}
		}
	}
	for v := range e.potential {
		e.potential[v] += f.distance[v]
	}
	e.drifted = false
	e.Stats.Work += int64(len(e.Links) + len(e.Supply))
}
