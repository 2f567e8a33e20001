package kilter

import (
	"math"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

const (
	none      = -1
	unreached = math.MaxInt64
)

// labels is the scratch state of one labelling. Changes of potential are held
// back as distances, so a labelling is a shortest-path search from both ends.
type labels struct {
	fronts [2]front

	// bridge is the shortest known route between the fronts' origins: it
	// passes through this node and has this length.
	bridge int32
	length int64

	ignoreCosts bool
	path        []model.Dart
}

// A front is the set of nodes labelled from one end.
type front struct {
	distance []int64
	via      []model.Dart
	reached  []int32 // the nodes with a distance

	// Nodes at most radius away, in order; the first scanned have passed on their labels.
	labelled []int32
	scanned  int
	radius   int64

	// Nodes further away wait in fresh, which costs nothing, until the front is stuck.
	fresh   []waiting
	waiting heap
}

func (l *labels) init(nodes int) {
	for w := range l.fronts {
		f := &l.fronts[w]
		f.distance = make([]int64, nodes)
		for v := range f.distance {
			f.distance[v] = unreached
		}
		f.via = make([]model.Dart, nodes)
		f.reached = make([]int32, 0, nodes)
		f.labelled = make([]int32, 0, nodes)
	}
	l.path = make([]model.Dart, 0, nodes+1)
}

func (f *front) reset() {
	for _, v := range f.reached {
		f.distance[v] = unreached
	}
	f.reached, f.labelled = f.reached[:0], f.labelled[:0]
	f.fresh, f.waiting = f.fresh[:0], f.waiting[:0]
	f.scanned, f.radius = 0, 0
}

// begin starts a labelling that looks for a route shorter than limit.
func (l *labels) begin(source, sink int32, limit int64) {
	for w, origin := range [2]int32{source, sink} {
		f := &l.fronts[w]
		f.reset()
		f.distance[origin], f.via[origin] = 0, model.NoDart
		f.reached, f.labelled = append(f.reached, origin), append(f.labelled, origin)
	}
	l.bridge, l.length = none, limit
	if source == sink {
		l.bridge, l.length = source, 0
	}
}

// An outcome is why labelling paused.
type outcome uint8

const (
	met      outcome = iota // the radii add up to the length of the bridge, or to the limit
	terminal                // the front's next node wants the flow, or has some to give
	stuck                   // the front has labelled all that it can reach
)

// spread labels nodes, always on the smaller front, and returns that front.
// With terminals set it pauses before a node whose excess the front could use.
func (m *method) spread(terminals bool) (outcome, way) {
	for {
		w := downstream
		if m.fronts[upstream].scanned < m.fronts[downstream].scanned {
			w = upstream
		}
		f, other := &m.fronts[w], &m.fronts[1-w]
		reach := m.length - other.radius
		if f.radius >= reach {
			return met, w
		}
		if f.scanned == len(f.labelled) {
			v, distance := f.nearest(reach)
			if v == none && m.length == unreached {
				return stuck, w
			}
			if v == none {
				f.radius = reach
				return met, w
			}
			f.radius, f.labelled = distance, append(f.labelled, v)
		}
		v := f.labelled[f.scanned]
		if e := m.excess[v]; terminals && (e < 0 && w == downstream || e > 0 && w == upstream) {
			return terminal, w
		}
		f.scanned++
		m.scan(w, v)
	}
}

// nearest removes and returns the nearest waiting node, if it is nearer than reach.
func (f *front) nearest(reach int64) (int32, int64) {
	for _, e := range f.fresh {
		if e.distance < reach && e.distance == f.distance[e.node] {
			f.waiting.push(e)
		}
	}
	f.fresh = f.fresh[:0]
	for len(f.waiting) > 0 && f.waiting[0].distance < reach {
		if e := f.waiting.pop(); e.distance == f.distance[e.node] {
			return e.node, e.distance
		}
	}
	return none, 0
}

// scan passes v's label on. A dart that is out of kilter has length zero.
func (m *method) scan(w way, v int32) {
	f, star := &m.fronts[w], &m.stars.ways[w]
	distance, opposite, potential := f.distance, m.fronts[1-w].distance, m.potential
	own, radius, sign := potential[v], f.radius, 1-2*int64(w)
	spokes := star.spokes[star.spans[v].start:star.spans[v].end]
	m.Stats.Work += int64(len(spokes)) + 1
	for _, s := range spokes {
		d := radius + max(s.cost+sign*(own-potential[s.other]), 0)
		if m.ignoreCosts {
			d = 0
		}
		if d >= min(distance[s.other], m.length) {
			continue
		}
		if distance[s.other] == unreached {
			f.reached = append(f.reached, s.other)
		}
		distance[s.other], f.via[s.other] = d, s.dart
		if rest := opposite[s.other]; rest < m.length-d {
			m.bridge, m.length = s.other, d+rest
		}
		if d == radius {
			f.labelled = append(f.labelled, s.other)
		} else {
			f.fresh = append(f.fresh, waiting{d, s.other})
		}
	}
}

// appendRoute adds to m.path the darts between v and a front's origin.
func (m *method) appendRoute(w way, v int32) {
	for f := &m.fronts[w]; f.via[v] != model.NoDart; {
		d := f.via[v]
		m.path = append(m.path, d)
		from, to, _ := m.Along(d)
		if v = from; w == upstream {
			v = to
		}
	}
}
