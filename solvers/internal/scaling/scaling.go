// Package scaling is cost scaling by partial augmentations and relabelling
// (Goldberg and Tarjan, 1990; Goldberg, 1997 and 2008).
//
// It only has to come near the optimum, since the simplex method finishes its
// work and gives every verdict. So it may round costs, limit capacities and
// give up.
package scaling

import (
	"context"
	"math"
	"math/bits"

	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/stars"
)

const (
	stride     = 4       // bits that epsilon loses in each refinement
	fineness   = 4       // bits by which the last epsilon is below a unit of cost
	headStart  = 6       // bits by which the first is below the median cost
	pathLength = 4       // darts in a partial augmentation
	maxSum     = 1 << 60 // the most that a potential or an excess may reach
)

// A Scaler holds a flow and potentials that are optimal within epsilon.
type Scaler struct {
	data *model.Data

	// The stars' memory is on loan. A spoke's cost is scaled, and its Dart is
	// twice the slot of its reverse, plus one if that has room.
	runs   [][4]int32
	spokes []stars.Spoke
	slot   []int32

	room   []int64 // by slot
	nodes  []node
	excess []int64

	shift    int  // costs are times 2^shift
	power    int  // epsilon is 2^power
	topPower int  // at which no arc is longer than a few epsilons
	feasible bool // the flow has balanced before
	relabels int  // since the potentials were last updated

	active      []int32 // a ring of the nodes that have an excess
	queued      []bool
	head, count int

	buckets
}

type node struct {
	potential int64
	current   int32 // no earlier slot is admissible
	rank      int32 // of updatePotentials
}

// Start readies s for the data, and drops the stars. It reports false if the amounts are too large.
func (s *Scaler) Start(data *model.Data, st *stars.Stars, flow func(arc int32) int64, potential []int64) bool {
	// Unless a cycle is endless, some optimal flow moves no more than this along any arc.
	most := data.Traffic / 2
	var sizes [65]int // how many costs have each number of bits
	for arc, l := range data.Links {
		b := data.Bounds[arc]
		if most += max(b.Lower, -b.Lower); l.Cost < 0 && b.Capacity() < model.Boundless {
			most += b.Capacity()
		}
		if most > maxSum {
			return false
		}
		sizes[bits.Len64(uint64(max(l.Cost, -l.Cost)))]++
	}
	if most >= maxSum/int64(len(data.Links)+1) {
		return false
	}
	nodes, top, median, seen := len(data.Supply), 0, 0, 0
	for size := 1; size < len(sizes); size++ {
		if sizes[size] > 0 && 2*seen < len(data.Links)-sizes[0] {
			median = size
		}
		if seen += sizes[size]; sizes[size] > 0 {
			top = size
		}
	}
	var spread int64 // of the potentials, which may hold far more than the costs explain
	for _, p := range potential {
		spread |= max(p-potential[data.Root], potential[data.Root]-p)
	}
	if bits.Len64(uint64(spread)) > top+bits.Len(uint(nodes)) {
		potential = nil
	}
	s.shift = min(fineness, 54-top-bits.Len(uint(nodes+1024)))
	s.topPower, s.feasible = max(top+s.shift, 0)+stride+1, false
	s.power = max(median+s.shift-headStart, 0) + stride

	st.Build(func(arc int32) stars.Run {
		if l, b := data.Links[arc], data.Bounds[arc]; l.Tail == l.Head || b.Lower == b.Upper {
			return stars.Shut
		}
		return stars.Leaving
	})
	st.Drop()
	s.data, s.runs, s.spokes, s.slot = data, st.Runs, st.Spokes, st.Slot
	s.room, s.nodes = model.Resize(s.room, len(s.slot)), model.Resize(s.nodes, nodes)
	s.active, s.queued = model.Resize(s.active, nodes), model.Resize(s.queued, nodes)
	s.head, s.count = 0, 0
	s.buckets.init(nodes)
	clear(s.queued)
	clear(s.nodes)
	for v, p := range potential {
		s.nodes[v] = node{potential: scale(p-potential[data.Root], s.shift)}
	}
	model.Copy(&s.excess, data.Supply)
	for arc, l := range data.Links {
		b, out, in, cost := data.Bounds[arc], s.slot[2*arc], s.slot[2*arc+1], scale(l.Cost, s.shift)
		s.room[out], s.room[in] = min(b.Capacity(), most+1), 0
		s.spokes[out], s.spokes[in] = stars.Spoke{Cost: cost, To: l.Head, Dart: model.Dart(2 * in)},
			stars.Spoke{Cost: -cost, To: l.Tail, Dart: model.Dart(2*out + 1)}
		if b.Lower != 0 {
			s.excess[l.Tail] -= b.Lower
			s.excess[l.Head] += b.Lower
		}
		if above := min(flow(int32(arc))-b.Lower, s.room[out]); above > 0 {
			s.push(l.Tail, out, above)
		}
	}
	return true
}

// scale multiplies by a power of two, to the nearest integer.
func scale(x int64, power int) int64 {
	if power >= 0 {
		return x << power
	}
	return (x + 1<<(-power-1)) >> -power
}

// Refine makes epsilon smaller and balances the flow again, or carries on with
// that if it was interrupted. It reports whether another call could do better.
func (s *Scaler) Refine(ctx context.Context) (more bool, err error) {
	if s.count == 0 {
		s.power = max(s.power-stride, 0)
		s.saturate()
		s.relabels = math.MaxInt
	}
	for s.count > 0 {
		if s.relabels > len(s.nodes) {
			s.relabels = 0
			near, inRange := s.updatePotentials()
			if !near && !s.feasible {
				// Epsilon was too small a guess, or no flow is feasible.
				s.power += stride
			}
			if !inRange || s.power > s.topPower {
				return false, nil
			}
			if err := ctx.Err(); err != nil {
				return true, err
			}
		}
		if !s.discharge() {
			return false, nil
		}
	}
	s.feasible = true
	return s.power > 0, nil
}

// Flow returns an arc's flow.
func (s *Scaler) Flow(arc int32) int64 { return s.data.Bounds[arc].Lower + s.room[s.slot[2*arc+1]] }

// Potentials gives the potentials in the data's units.
func (s *Scaler) Potentials(dst []int64) {
	for v, n := range s.nodes {
		dst[v] = scale(n.potential, -s.shift)
	}
}

// push moves a positive amount from a node along one of its slots.
func (s *Scaler) push(from, slot int32, amount int64) {
	spoke := &s.spokes[slot]
	back := spoke.Dart >> 1
	s.excess[from] -= amount
	s.excess[spoke.To] += amount
	s.room[back] += amount
	spoke.Dart |= 1
	if s.room[slot] -= amount; s.room[slot] == 0 {
		s.spokes[back].Dart &^= 1
	}
}

// saturate makes the flow optimal within epsilon, at the price of its balance.
func (s *Scaler) saturate() {
	for v, runs := range s.runs {
		own := s.nodes[v].potential + 1<<s.power
		for i := runs[stars.Leaving]; i < runs[stars.Shut]; i++ {
			if spoke := &s.spokes[i]; (spoke.Cost+own-s.nodes[spoke.To].potential)&-s.room[i] < 0 {
				s.push(int32(v), i, s.room[i])
			}
		}
	}
	s.data.Count(int64(len(s.slot)), model.Sifting)
	for v := range s.excess {
		s.activate(int32(v))
	}
}

func (s *Scaler) activate(v int32) {
	if s.excess[v] <= 0 || s.queued[v] {
		return
	}
	at := s.head + s.count
	if at >= len(s.active) {
		at -= len(s.active)
	}
	s.active[at], s.queued[v] = v, true
	s.count++
}

// lowest returns the first spoke with room and a negative reduced cost, or else
// the number of spokes and the least reduced cost of those with room.
//
//go:noinline
func lowest(spokes []stars.Spoke, room []int64, nodes []node, own int64) (int32, int64) {
	least, room := uint64(math.MaxInt64), room[:len(spokes)]
	for i := range spokes {
		// Masks and not a branch, which would be mispredicted.
		reduced, open := spokes[i].Cost+own-nodes[spokes[i].To].potential, -room[i]>>63
		if reduced&open < 0 {
			return int32(i), 0
		}
		least = min(least, uint64(reduced|^open))
	}
	return int32(len(spokes)), int64(least)
}

// discharge sends the first active node's excess along short admissible paths.
// It reports false if the node is walled in.
func (s *Scaler) discharge() bool {
	start := s.active[s.head]
	var path, from [pathLength]int32
	for tip, length := start, 0; s.excess[start] > 0; {
		n, first, end := &s.nodes[tip], s.runs[tip][stars.Leaving], s.runs[tip][stars.Shut]
		skipped, least := lowest(s.spokes[n.current:end], s.room[n.current:], s.nodes, n.potential)
		s.data.Count(int64(skipped)+1, model.Relabeling)
		if i := n.current + skipped; i < end {
			n.current, path[length], from[length], tip = i, i, tip, s.spokes[i].To
			if length++; length < pathLength && s.excess[tip] >= 0 && tip != start {
				continue
			}
			for k, i := range path[:length] {
				if amount := min(s.excess[from[k]], s.room[i]); amount > 0 {
					s.push(from[k], i, amount)
					s.activate(from[k])
				}
			}
			s.activate(tip)
			tip, length = start, 0
			continue
		}
		if n.current > first {
			_, before := lowest(s.spokes[first:n.current], s.room[first:], s.nodes, n.potential)
			least = min(least, before)
			s.data.Count(int64(n.current-first), model.Relabeling)
		}
		if length > 0 {
			// Far enough to close the dart that led here is far enough.
			length--
			tip = from[length]
			least = min(least, max(n.potential-s.spokes[path[length]].Cost-s.nodes[tip].potential, 0))
		}
		if least > maxSum || n.potential < -maxSum {
			return false
		}
		n.potential, n.current = n.potential-least-1<<s.power, first
		if s.relabels++; s.relabels > 2*len(s.nodes) {
			return true
		}
	}
	if s.head++; s.head == len(s.active) {
		s.head = 0
	}
	s.count--
	s.queued[start] = false
	return true
}
