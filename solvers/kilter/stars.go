package kilter

import "github.com/netreopt/netreopt/solvers/internal/model"

// stars lists the darts at each node twice over, once for each way that labels
// can spread. In each list the darts with room come first.
type stars struct {
	ways [2]star
}

// A way is the direction in which labels spread.
type way uint8

const (
	downstream way = iota // along darts that start at a labelled node
	upstream              // against darts that end at one
)

type star struct {
	spans  []span // by node
	spokes []spoke
	slot   []int32 // by dart
}

// A span is the part of spokes that holds a node's darts with room.
type span struct{ start, end int32 }

type spoke struct {
	cost  int64
	other int32
	dart  model.Dart
}

func (s *stars) init(d *model.Data) {
	offsets := d.StarOffsets(len(d.Supply))
	for w := range s.ways {
		st := &s.ways[w]
		st.spans = make([]span, len(d.Supply))
		st.spokes = make([]spoke, 2*len(d.Links))
		st.slot = make([]int32, 2*len(d.Links))
		for v := range st.spans {
			st.spans[v] = span{offsets[v], offsets[v+1]}
		}
		for dart := range model.Dart(len(st.spokes)) {
			own, other, cost := d.Along(dart)
			if way(w) == upstream {
				own, other = other, own
			}
			st.spans[own].end--
			st.slot[dart] = st.spans[own].end
			st.spokes[st.slot[dart]] = spoke{cost, other, dart}
		}
	}
}

func (s *stars) copyFrom(src *stars) {
	for w := range s.ways {
		model.Copy(&s.ways[w].spans, src.ways[w].spans)
		model.Copy(&s.ways[w].spokes, src.ways[w].spokes)
		model.Copy(&s.ways[w].slot, src.ways[w].slot)
	}
}

func (s *stars) setCost(arc int32, cost int64) {
	d := model.Forward(arc)
	for w := range s.ways {
		st := &s.ways[w]
		st.spokes[st.slot[d]].cost = cost
		st.spokes[st.slot[d.Reverse()]].cost = -cost
	}
}

// setOpen records in which directions an arc has room.
func (s *stars) setOpen(arc int32, forward, backward bool) {
	d := model.Forward(arc)
	down, up := &s.ways[downstream], &s.ways[upstream]
	head, tail := down.spokes[down.slot[d]].other, up.spokes[up.slot[d]].other
	if down.set(tail, d, forward) {
		up.set(head, d, forward)
	}
	if down.set(head, d.Reverse(), backward) {
		up.set(tail, d.Reverse(), backward)
	}
}

// set moves d into or out of v's span, and reports whether it had to.
func (s *star) set(v int32, d model.Dart, open bool) bool {
	slot, edge := s.slot[d], s.spans[v].end
	if open == (slot < edge) {
		return false
	}
	if open {
		s.spans[v].end++
	} else {
		edge--
		s.spans[v].end--
	}
	s.slot[s.spokes[edge].dart], s.slot[d] = slot, edge
	s.spokes[slot], s.spokes[edge] = s.spokes[edge], s.spokes[slot]
	return true
}
