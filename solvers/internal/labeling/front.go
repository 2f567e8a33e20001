package labeling

import (
	"math"
	"slices"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

const unreached = math.MaxInt64

// An offer is a label for a node: a distance, and the spoke's dart that reached it.
type offer struct {
	distance int64
	node     int32
	dart     model.Dart
}

// A front is the set of nodes labelled from one end.
type front struct {
	distance []int64
	via      []model.Dart

	// Each offer was its node's best at the time. Those beyond the radius go
	// into the heap only once the front is stuck, which it may never be.
	offers  []offer
	heaped  int
	waiting heap

	// Nodes at most radius away, in order; the first scanned have passed on their labels.
	labelled []int32
	scanned  int
	radius   int64

	work int64 // of the scans so far, in spokes
	due  int64 // the same, with the last node that was up for a scan
}

func (f *front) fit(nodes int) {
	old := len(f.distance)
	if nodes <= old {
		return
	}
	f.distance, f.via = model.Extend(f.distance, nodes), model.Extend(f.via, nodes)
	f.labelled = slices.Grow(f.labelled, nodes+1-len(f.labelled)) // a scan writes one past the end
	for v := old; v < nodes; v++ {
		f.distance[v] = unreached
	}
}

func (f *front) reset() {
	for _, o := range f.offers {
		f.distance[o.node] = unreached
	}
	f.offers, f.waiting, f.labelled = f.offers[:0], f.waiting[:0], f.labelled[:0]
	f.heaped, f.scanned, f.radius, f.work, f.due = 0, 0, 0, 0, 0
}

// begin labels the origin alone.
func (f *front) begin(origin int32) {
	f.reset()
	f.distance[origin], f.via[origin] = 0, model.NoDart
	f.offers = append(f.offers, offer{node: origin})
	f.labelled = append(f.labelled, origin)
}

// nearest removes and returns the nearest node beyond the radius, if it is nearer than reach.
func (f *front) nearest(reach int64) (int32, int64) {
	for _, o := range f.offers[f.heaped:] {
		if o.distance > f.radius && o.distance < reach && o.distance == f.distance[o.node] {
			f.waiting.push(o)
		}
	}
	f.heaped = len(f.offers)
	for len(f.waiting) > 0 && f.waiting[0].distance < reach {
		o := f.waiting.pop()
		if o.distance == f.distance[o.node] {
			return o.node, o.distance
		}
	}
	return none, 0
}
