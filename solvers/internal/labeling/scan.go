package labeling

import (
	"slices"

	"github.com/netreopt/netreopt/solvers/internal/cpu"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/stars"
)

// scan passes on the labels of a batch of nodes, which are all at the front's radius.
// Their spokes go on one tape, since a loop over each short star would mispredict its end.
func (e *Engine) scan(w way, batch []int32) {
	f := &e.fronts[w]
	var spokes []stars.Spoke
	var own int64 // the potential that the spokes' costs lack
	if len(batch) == 1 {
		spokes, own = e.spokes(w, batch[0]), e.potential[batch[0]]
	} else {
		spokes = e.stars.Lay(e.tape, batch, w.firstRun(), e.potential)
	}
	e.Count(int64(len(spokes)), model.Labeling)
	e.Count(int64(len(batch)), model.LabelingNode)
	e.Spend(1, model.LabelingBatch)

	sign := w.sign()
	if e.ignoreCosts {
		sign = 0
	}
	old := len(f.offers)
	f.offers = slices.Grow(f.offers, len(spokes)+1)
	room := f.offers[old:cap(f.offers)]
	var count int
	// Few spokes of a long star make an offer, and then a branch is the cheaper.
	if cpu.Vectors && len(spokes) <= stars.TapeLength {
		count = offerAssembly(&room[0], spokes, &f.distance[0], &e.potential[0], own, sign, f.radius, e.length)
	} else {
		count = offerPlain(room, spokes, f.distance, e.potential, own, sign, f.radius, e.length)
	}
	f.offers = f.offers[:old+count]
	e.accept(w, room[:count])
}

// offerPlain lowers the distances at the far ends of spokes, where they get below
// limit, and lists those offers in dst. A dart that is out of kilter has length zero.
func offerPlain(dst []offer, spokes []stars.Spoke, distance, potential []int64, own, sign, radius, limit int64) (count int) {
	potential = potential[:len(distance)]
	for i := range spokes {
		s := &spokes[i]
		offered := radius + max(sign*(s.Cost+own-potential[s.To]), 0)
		if offered < min(distance[s.To], limit) {
			distance[s.To] = offered
			dst[count] = offer{offered, s.To, s.Dart}
			count++
		}
	}
	return count
}

// accept records the routes of new offers, looks for a shorter bridge, and labels the nodes that are at the radius.
func (e *Engine) accept(w way, offers []offer) {
	f := &e.fronts[w]
	via, opposite, radius := f.via, e.fronts[1-w].distance, f.radius
	labelled, count := f.labelled[:cap(f.labelled)], len(f.labelled)
	for _, o := range offers {
		via[o.node] = o.dart ^ model.Dart(w)
		if rest := opposite[o.node]; rest < e.length-o.distance {
			e.bridge, e.length = o.node, o.distance+rest
		}
		labelled[count] = o.node
		count += int(model.Flag(o.distance == radius))
	}
	f.labelled = labelled[:count]
}
