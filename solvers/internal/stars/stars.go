// Package stars is the adjacency index: the darts that start at each node,
// sorted by the directions in which their arcs have room.
package stars

import "github.com/netreopt/netreopt/solvers/internal/model"

// Stars lists the darts that start at each node in four runs.
type Stars struct {
	data  *model.Data
	built bool

	// Others may read these.
	Runs   [][4]int32 // by node: where each run starts in Spokes
	Spokes []Spoke
	Slot   []int32 // by dart: its index in Spokes

	extents []extent // by node
	widest  int      // at least the length of every star

	// Scratch.
	search Search
	tape   []Spoke // empty if the runs are long
}

// A Run is a class of darts. An arc's run is that of its forward dart.
type Run uint8

const (
	Leaving  Run = iota // flow can leave the node along the dart
	Inner               // the arc is at neither bound, or in a tree
	Arriving            // flow can arrive against the dart
	Shut                // the arc's flow cannot move
)

// reverse gives the run of a dart's reverse.
var reverse = [4]Run{Arriving, Inner, Leaving, Shut}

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
	if s.built, s.widest = src.built, src.widest; s.built {
		model.Copy(&s.extents, src.extents)
		model.Copy(&s.Runs, src.Runs)
		model.Copy(&s.Spokes, src.Spokes)
		model.Copy(&s.Slot, src.Slot)
		s.tape = model.Resize(s.tape, len(src.tape))
	}
}

// Build fills the stars, with each arc in the run that runOf gives it.
func (s *Stars) Build(runOf func(arc int32) Run) {
	links, count := s.data.Links, len(s.data.Links)
	s.Runs, s.extents = model.Resize(s.Runs, len(s.data.Supply)), model.Resize(s.extents, len(s.data.Supply))
	s.Spokes, s.Slot = model.Resize(s.Spokes, 2*count+overrun), model.Resize(s.Slot, 2*len(links))
	runs, spokes, slot := s.Runs, s.Spokes, s.Slot
	clear(runs)
	clear(spokes[2*count:])
	for arc := range int32(count) {
		run := runOf(arc) & 3
		slot[2*arc] = int32(run)
		runs[links[arc].Tail][run]++
		runs[links[arc].Head][reverse[run]&3]++
	}
	degree, end := int32(0), int32(0)
	for v := range runs {
		start := end
		for run, length := range runs[v] {
			end += length
			runs[v][run] = end
		}
		degree, s.extents[v] = max(degree, end-start), extent{end, end}
	}
	for i := count - 1; i >= 0; i-- {
		d := model.Forward(int32(i))
		l, run := links[d.Arc()], slot[d]&3
		out := runs[l.Tail][run] - 1
		runs[l.Tail][run] = out
		in := runs[l.Head][reverse[run]&3] - 1
		runs[l.Head][reverse[run]&3] = in
		spokes[out], slot[d] = Spoke{l.Cost, l.Head, d}, out
		spokes[in], slot[d+1] = Spoke{-l.Cost, l.Tail, d + 1}, in
	}
	if s.widest, s.tape = int(degree), s.tape[:0]; count < longRun*len(runs) {
		s.tape = model.Resize(s.tape, min(batchNodes*s.widest, count)+overrun)
	}
	s.built = true
	s.data.Count(int64(count), model.Building)
}

// Sort is Build, but cheaper if the stars are built.
func (s *Stars) Sort(runOf func(arc int32) Run) {
	if !s.built {
		s.Build(runOf)
		return
	}
	for arc := range int32(len(s.data.Links)) {
		s.Move(arc, runOf(arc))
	}
	s.data.Count(int64(len(s.data.Links)), model.Comparing)
}

func (s *Stars) SetCost(arc int32, cost int64) {
	if d := model.Forward(arc); s.built {
		s.Spokes[s.Slot[d]].Cost = cost
		s.Spokes[s.Slot[d.Reverse()]].Cost = -cost
	}
}

// Move puts an arc in a run.
func (s *Stars) Move(arc int32, run Run) {
	if d, l := model.Forward(arc), &s.data.Links[arc]; s.built && s.move(d, &s.Runs[l.Tail], run) {
		s.move(d.Reverse(), &s.Runs[l.Head], reverse[run])
	}
}

// move passes d across the limits between its run and another, and reports whether there were any.
func (s *Stars) move(d model.Dart, starts *[4]int32, run Run) bool {
	var now Run
	for at := s.Slot[d]; now < Shut && at >= starts[now+1]; {
		now++
	}
	if now == run {
		return false
	}
	for ; now < run; now++ {
		starts[now+1]--
		s.swap(d, starts[now+1])
	}
	for ; now > run; now-- {
		s.swap(d, starts[now])
		starts[now]++
	}
	return true
}

// swap exchanges d with the dart in a slot.
func (s *Stars) swap(d model.Dart, slot int32) {
	old, other := s.Slot[d], s.Spokes[slot].Dart
	s.Spokes[old], s.Spokes[slot] = s.Spokes[slot], s.Spokes[old]
	s.Slot[other], s.Slot[d] = old, slot
}

// Lend drops the stars, and returns their two arrays that have a value for each
// dart, as scratch until the next Build.
func (s *Stars) Lend() ([]Spoke, []int32) {
	darts := 2 * len(s.data.Links)
	s.Drop()
	s.Spokes, s.Slot = model.Resize(s.Spokes, darts+overrun), model.Resize(s.Slot, darts)
	return s.Spokes[:darts], s.Slot
}
