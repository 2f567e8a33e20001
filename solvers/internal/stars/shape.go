package stars

import (
	"slices"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

// An extent is where a star's last run ends, and how far it may grow in place.
type extent struct{ end, limit int32 }

// FitNodes follows the data when a node with no arcs has come or gone.
func (s *Stars) FitNodes() {
	if !s.built {
		return
	}
	for len(s.Runs) < len(s.data.Supply) {
		s.Runs, s.extents = append(s.Runs, [4]int32{}), append(s.extents, extent{})
	}
	s.Runs, s.extents = s.Runs[:len(s.data.Supply)], s.extents[:len(s.data.Supply)]
}

// AddArc takes in the data's last arc, as Shut.
func (s *Stars) AddArc() {
	if s.built {
		s.Slot = append(s.Slot, 0, 0)
		s.link(int32(len(s.data.Links) - 1))
	}
}

// Rewire moves an arc from its old ends to those in the data, as Shut.
func (s *Stars) Rewire(arc int32, old model.Link) {
	if s.built {
		s.unlink(model.Forward(arc), old.Tail)
		s.unlink(model.Forward(arc).Reverse(), old.Head)
		s.link(arc)
	}
}

func (s *Stars) unlink(d model.Dart, v int32) {
	s.move(d, &s.Runs[v], Shut)
	s.extents[v].end--
	s.swap(d, s.extents[v].end)
	s.Spokes[s.extents[v].end] = Spoke{} // searches read past a run, and its node may go
}

func (s *Stars) link(arc int32) {
	l, d := s.data.Links[arc], model.Forward(arc)
	s.insert(l.Tail, Spoke{l.Cost, l.Head, d})
	s.insert(l.Head, Spoke{-l.Cost, l.Tail, d.Reverse()})
	if len(s.Spokes) > 8*len(s.data.Links)+16*len(s.Runs)+overrun || len(s.Spokes) > 1<<30 {
		s.Drop() // most of it is the room that moved stars have left
	}
}

func (s *Stars) insert(v int32, spoke Spoke) {
	e := &s.extents[v]
	if e.end == e.limit {
		s.relocate(v)
	}
	s.Spokes[e.end], s.Slot[spoke.Dart] = spoke, e.end
	e.end++
}

// relocate moves a full star to the end of the spokes, with room to double.
func (s *Stars) relocate(v int32) {
	runs, e := &s.Runs[v], &s.extents[v]
	start, degree := int32(len(s.Spokes)-overrun), e.end-runs[0]
	room := 2*degree + 4
	s.Spokes = slices.Grow(s.Spokes, int(room))[:start+room+overrun]
	clear(s.Spokes[start:])
	for i, spoke := range s.Spokes[runs[0]:e.end] {
		s.Spokes[start+int32(i)], s.Slot[spoke.Dart] = spoke, start+int32(i)
	}
	clear(s.Spokes[runs[0]:e.end])
	*e = extent{start + degree, start + room}
	for run, by := 0, start-runs[0]; run < len(runs); run++ {
		runs[run] += by
	}
	s.widest = max(s.widest, int(room))
	if need := min(batchNodes*s.widest, len(s.Spokes)) + overrun; len(s.tape) > 0 && need > len(s.tape) {
		s.tape = model.Extend(s.tape, need)
	}
}

// AppendArcs appends the arcs at a node; a loop comes twice.
func (s *Stars) AppendArcs(dst []int32, v int32) []int32 {
	for _, spoke := range s.Spokes[s.Runs[v][0]:s.extents[v].end] {
		dst = append(dst, spoke.Dart.Arc())
	}
	return dst
}
