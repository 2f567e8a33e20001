package basis

import "github.com/netreopt/netreopt/solvers/internal/model"

// stars lists the darts that start at each node in three runs: those along
// which flow can leave the node, those of idle arcs, and those against which
// flow can arrive. A search across a cut reads one run only.
type stars struct {
	runs   []runs
	spokes []spoke
	darts  []model.Dart // parallel to spokes
	slot   []int32      // by dart: its index in spokes

	// wideCosts means that some cost does not fit in a spoke.
	wideCosts bool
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
	s.spokes = make([]spoke, 2*len(d.Links))
	s.darts = make([]model.Dart, 2*len(d.Links))
	s.slot = make([]int32, 2*len(d.Links))
}

func (s *stars) copyFrom(src *stars) {
	model.Copy(&s.runs, src.runs)
	model.Copy(&s.spokes, src.spokes)
	model.Copy(&s.darts, src.darts)
	model.Copy(&s.slot, src.slot)
	s.wideCosts = src.wideCosts
}

// rebuild fills the stars from the arcs' places.
func (s *stars) rebuild(links []model.Link, places []place) {
	for v := range s.runs {
		r := &s.runs[v]
		r[1], r[2] = r[0], r[3]
	}
	s.wideCosts = false
	put := func(slot int32, d model.Dart, to int32, cost int64) {
		s.spokes[slot], s.darts[slot], s.slot[d] = spoke{to, int32(cost)}, d, slot
	}
	for arc, l := range links {
		s.wideCosts = s.wideCosts || !fitsSpoke(l.Cost)
		if places[arc] == idle {
			continue
		}
		d, from, to, cost := model.Forward(int32(arc)), l.Tail, l.Head, l.Cost
		if places[arc] == atUpper {
			d, from, to, cost = d.Reverse(), to, from, -cost
		}
		put(s.runs[from][1], d, to, cost)
		s.runs[from][1]++
		s.runs[to][2]--
		put(s.runs[to][2], d.Reverse(), from, -cost)
	}
	// Idle darts fill the gaps, with the first limit as the cursor.
	for v := range s.runs {
		s.runs[v][0] = s.runs[v][1]
	}
	for arc, l := range links {
		if places[arc] == idle {
			d := model.Forward(int32(arc))
			put(s.runs[l.Tail][0], d, l.Head, l.Cost)
			s.runs[l.Tail][0]++
			put(s.runs[l.Head][0], d.Reverse(), l.Tail, -l.Cost)
			s.runs[l.Head][0]++
		}
	}
	start := int32(0)
	for v := range s.runs {
		s.runs[v][0], start = start, s.runs[v][3]
	}
}

func fitsSpoke(cost int64) bool { return -1<<31 < cost && cost < 1<<31 }

func (s *stars) setCost(arc int32, cost int64) {
	d := model.Forward(arc)
	s.spokes[s.slot[d]].cost = int32(cost)
	s.spokes[s.slot[d.Reverse()]].cost = int32(-cost)
	s.wideCosts = s.wideCosts || !fitsSpoke(cost)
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
