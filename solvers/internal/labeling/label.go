package labeling

import (
	"math"
	"slices"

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

func (l *labels) fit(nodes int) {
	for w := range l.fronts {
		f := &l.fronts[w]
		if old := len(f.distance); nodes > old {
			f.distance, f.via = model.Extend(f.distance, nodes), model.Extend(f.via, nodes)
			f.reached, f.labelled = slices.Grow(f.reached, max(nodes-len(f.reached), 0)), slices.Grow(f.labelled, max(nodes-len(f.labelled), 0))
			for v := old; v < nodes; v++ {
				f.distance[v] = unreached
			}
		}
	}
}

// A way is the direction in which labels spread.
type way uint8

const (
	downstream way = iota // along darts that start at a labelled node
	upstream              // against darts that end at one
)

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
func (e *Engine) spread(terminals bool) (outcome, way) {
	for {
		w := downstream
		if e.fronts[upstream].scanned < e.fronts[downstream].scanned {
			w = upstream
		}
		f, other := &e.fronts[w], &e.fronts[1-w]
		reach := e.length - other.radius
		if f.radius >= reach {
			return met, w
		}
		if f.scanned == len(f.labelled) {
			v, distance := f.nearest(reach)
			if v == none && e.length == unreached {
				return stuck, w
			}
			if v == none {
				f.radius = reach
				return met, w
			}
			f.radius, f.labelled = distance, append(f.labelled, v)
		}
		v := f.labelled[f.scanned]
		if excess := e.excess[v]; terminals && (excess < 0 && w == downstream || excess > 0 && w == upstream) {
			return terminal, w
		}
		f.scanned++
		e.scan(w, v)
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
func (e *Engine) scan(w way, v int32) {
	f, runs := &e.fronts[w], &e.stars.Runs[v]
	distance, opposite, potential := f.distance, e.fronts[1-w].distance, e.potential
	own, radius, sign := potential[v], f.radius, 1-2*int64(w)
	spokes := e.stars.Spokes[runs[w&1]:runs[w&1+2]]
	e.Count(int64(len(spokes)), model.Labeling)
	e.Count(1, model.LabelingNode)
	for _, s := range spokes {
		d := radius + max(sign*(s.Cost+own-potential[s.To]), 0)
		if e.ignoreCosts {
			d = 0
		}
		if d >= min(distance[s.To], e.length) {
			continue
		}
		if distance[s.To] == unreached {
			f.reached = append(f.reached, s.To)
		}
		distance[s.To], f.via[s.To] = d, s.Dart^model.Dart(w)
		if rest := opposite[s.To]; rest < e.length-d {
			e.bridge, e.length = s.To, d+rest
		}
		if d == radius {
			f.labelled = append(f.labelled, s.To)
		} else {
			f.fresh = append(f.fresh, waiting{d, s.To})
		}
	}
}

// appendRoute adds to e.path the darts between v and a front's origin.
func (e *Engine) appendRoute(w way, v int32) {
	for f := &e.fronts[w]; f.via[v] != model.NoDart; {
		d := f.via[v]
		e.path = append(e.path, d)
		from, to, _ := e.Along(d)
		if v = from; w == upstream {
			v = to
		}
	}
}
