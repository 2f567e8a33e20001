package basis

import (
	"math"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

// stars lists the darts that start at each node in three runs: those along
// which flow can leave the node, those of idle arcs, and those against which
// flow can arrive. A search across a cut reads one run only.
type stars struct {
	runs   []runs
	spokes []spoke
	darts  []model.Dart // parallel to spokes
	slot   []int32      // by dart: its index in spokes

	// topCost is at least the size of every cost since the last rebuild. Past
	// 32 bits the spokes' costs are void; up to maxTapeCost every reduced cost
	// fits in 32 bits too.
	topCost, maxTapeCost int64
}

// runs are the limits of a node's three runs in spokes.
type runs [4]int32

// A run is named by the index of its first limit.
type run uint8

const (
	leaving run = iota
	closed
	arriving
)

// A spoke is all that pricing reads of a dart.
type spoke struct{ to, cost int32 }

func (s *stars) init(d *model.Data, nodes int) {
	offsets := d.StarOffsets(nodes)
	s.runs = make([]runs, nodes)
	for v := range s.runs {
		s.runs[v] = runs{offsets[v], offsets[v], offsets[v+1], offsets[v+1]}
	}
	s.spokes = make([]spoke, 2*len(d.Links)+overrun)
	s.maxTapeCost = math.MaxInt32 / int64(nodes+2)
	s.darts = make([]model.Dart, 2*len(d.Links))
	s.slot = make([]int32, 2*len(d.Links))
}

func (s *stars) copyFrom(src *stars) {
	model.Copy(&s.runs, src.runs)
	model.Copy(&s.spokes, src.spokes)
	model.Copy(&s.darts, src.darts)
	model.Copy(&s.slot, src.slot)
	s.topCost = src.topCost
}

// rebuild fills the stars from the arcs' places. They are laid out in the order
// of the circular list next, so that the stars of a subtree are close together.
func (s *stars) rebuild(links []model.Link, places []place, next []int32) {
	v, start := int32(0), int32(0)
	for range s.runs {
		end := start + s.runs[v][3] - s.runs[v][0]
		s.runs[v] = runs{start, start, end, end}
		v, start = next[v], end
	}
	s.topCost = 0
	put := func(slot int32, d model.Dart, to int32, cost int64) {
		s.spokes[slot], s.darts[slot], s.slot[d] = spoke{to, int32(cost)}, d, slot
	}
	for arc, l := range links {
		s.topCost = max(s.topCost, l.Cost, -l.Cost)
		d, from, to, cost := model.Forward(int32(arc)), l.Tail, l.Head, l.Cost
		if places[arc] == atUpper {
			d, from, to, cost = d.Reverse(), to, from, -cost
		}
		put(s.runs[from][1], d, to, cost)
		s.runs[from][1]++
		s.runs[to][2]--
		put(s.runs[to][2], d.Reverse(), from, -cost)
	}
	for arc, p := range places {
		if p == idle {
			s.close(model.Forward(int32(arc)), links[arc].Tail, links[arc].Head)
		}
	}
}

func (s *stars) setCost(arc int32, cost int64) {
	d := model.Forward(arc)
	s.spokes[s.slot[d]].cost = int32(cost)
	s.spokes[s.slot[d.Reverse()]].cost = int32(-cost)
	s.topCost = max(s.topCost, cost, -cost)
}

// close moves an open dart, and its reverse, into the closed runs.
func (s *stars) close(d model.Dart, from, to int32) {
	s.runs[from][1]--
	s.move(d, s.runs[from][1])
	s.move(d.Reverse(), s.runs[to][2])
	s.runs[to][2]++
}

// reopen undoes close.
func (s *stars) reopen(d model.Dart, from, to int32) {
	s.move(d, s.runs[from][1])
	s.runs[from][1]++
	s.runs[to][2]--
	s.move(d.Reverse(), s.runs[to][2])
}

// move swaps d with the dart in a slot.
func (s *stars) move(d model.Dart, slot int32) {
	old, other := s.slot[d], s.darts[slot]
	s.spokes[old], s.spokes[slot] = s.spokes[slot], s.spokes[old]
	s.darts[old], s.darts[slot] = other, d
	s.slot[other], s.slot[d] = old, slot
}

// hide takes a non-tree arc out of every search.
func (b *Basis) hide(arc int32) {
	if b.place[arc] != idle && !b.stale {
		d := b.open(arc)
		from, to, _ := b.Along(d)
		b.stars.close(d, from, to)
	}
}

// show undoes hide.
func (b *Basis) show(arc int32) {
	if b.place[arc] != idle && !b.stale {
		d := b.open(arc)
		from, to, _ := b.Along(d)
		b.stars.reopen(d, from, to)
	}
}

func (b *Basis) setPlace(arc int32, p place) {
	b.hide(arc)
	b.place[arc] = p
	b.show(arc)
}
