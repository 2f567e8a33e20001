// Package stars is the adjacency index: the darts that start at each node,
// sorted by the directions in which their arcs have room.
package stars

import "github.com/netreopt/netreopt/solvers/internal/model"

// Stars lists the darts that start at each node in three runs.
type Stars struct {
	data   *model.Data
	built  bool
	runs   [][4]int32 // by node: the limits of its runs in spokes
	spokes []Spoke
	slot   []int32 // by dart: its index in spokes

	tape []Spoke // scratch of Search; empty if the runs are long
}

// A Run is named by the index of its first limit. An arc's run is that of its forward dart.
type Run uint8

const (
	Leaving  Run = iota // flow can leave the node along the dart
	Inner               // the arc is at neither bound, or in a tree
	Arriving            // flow can arrive against the dart
)

// A Spoke is a dart with all that a search reads of it.
type Spoke struct {
	Cost int64
	To   int32
	Dart model.Dart
}

// Init ties s to data. It takes no memory until it is built.
func (s *Stars) Init(data *model.Data) { s.data = data }

// Built reports whether the stars match the data. If not, updates do nothing.
func (s *Stars) Built() bool { return s.built }

// Drop saves the cost of updates until the next Build.
func (s *Stars) Drop() { s.built = false }

func (s *Stars) CopyFrom(src *Stars) {
	if s.built = src.built; s.built {
		model.Copy(&s.runs, src.runs)
		model.Copy(&s.spokes, src.spokes)
		model.Copy(&s.slot, src.slot)
		s.tape = model.Resize(s.tape, len(src.tape))
	}
}

// Build fills the stars from each arc's run.
func (s *Stars) Build(nodes int, runOf func(arc int32) Run) {
	links := s.data.Links
	s.runs = model.Resize(s.runs, nodes)
	clear(s.runs)
	for _, l := range links {
		s.runs[l.Tail][3]++
		s.runs[l.Head][3]++
	}
	degree, start := int32(0), int32(0)
	for v := range s.runs {
		end := start + s.runs[v][3]
		s.runs[v] = [4]int32{start, start, end, end}
		degree, start = max(degree, end-start), end
	}
	s.spokes, s.slot = model.Resize(s.spokes, 2*len(links)+overrun), model.Resize(s.slot, 2*len(links))
	if s.tape = s.tape[:0]; len(links) < longRun*nodes {
		s.tape = model.Resize(s.tape, min(batchNodes*int(degree), len(links))+overrun)
	}
	for arc, l := range links {
		d, from, to, cost := model.Forward(int32(arc)), l.Tail, l.Head, l.Cost
		if runOf(int32(arc)) == Arriving {
			d, from, to, cost = d.Reverse(), to, from, -cost
		}
		s.spokes[s.runs[from][1]], s.slot[d] = Spoke{cost, to, d}, s.runs[from][1]
		s.runs[from][1]++
		s.runs[to][2]--
		s.spokes[s.runs[to][2]], s.slot[d.Reverse()] = Spoke{-cost, from, d.Reverse()}, s.runs[to][2]
	}
	s.built = true
	for arc := range int32(len(links)) {
		if runOf(arc) == Inner {
			s.Move(arc, Leaving, Inner)
		}
	}
}

func (s *Stars) SetCost(arc int32, cost int64) {
	if d := model.Forward(arc); s.built {
		s.spokes[s.slot[d]].Cost = cost
		s.spokes[s.slot[d.Reverse()]].Cost = -cost
	}
}

// Move takes an arc from one run to another.
func (s *Stars) Move(arc int32, old, run Run) {
	if !s.built {
		return
	}
	if old != Inner {
		d := model.Forward(arc) | model.Dart(old>>1)
		from, to, _ := s.data.Along(d)
		s.runs[from][1]--
		s.swap(d, s.runs[from][1])
		s.swap(d.Reverse(), s.runs[to][2])
		s.runs[to][2]++
	}
	if run != Inner {
		d := model.Forward(arc) | model.Dart(run>>1)
		from, to, _ := s.data.Along(d)
		s.swap(d, s.runs[from][1])
		s.runs[from][1]++
		s.runs[to][2]--
		s.swap(d.Reverse(), s.runs[to][2])
	}
}

// swap exchanges d with the dart in a slot.
func (s *Stars) swap(d model.Dart, slot int32) {
	old, other := s.slot[d], s.spokes[slot].Dart
	s.spokes[old], s.spokes[slot] = s.spokes[slot], s.spokes[old]
	s.slot[other], s.slot[d] = old, slot
}
