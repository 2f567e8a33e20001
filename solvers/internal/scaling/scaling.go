// Package scaling is the refinement step of cost scaling, by partial
// augmentations and relabelling (Goldberg and Tarjan, 1990; Goldberg, 1997 and
// 2008). It balances a flow while no dart with room costs less than minus epsilon.
//
// It only has to come near the optimum, since the simplex method finishes its
// work and gives every verdict. So it may round costs, limit capacities and
// give up.
package scaling

import (
	"context"
	"math/bits"
	"unsafe"

	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/stars"
)

const (
	// MinPower is that of the least epsilon. Below a sixteenth of a unit of cost, rounding the potentials loses the gain.
	MinPower = -4

	// coarsening is the bits that epsilon gains when it proves too small for the distances.
	coarsening = 3

	// maxSum is the most that the capacities may add up to, and so the most that an excess may reach.
	maxSum = 1 << 60
)

// The edges live in the memory of the spokes, so this must compile.
var _ [unsafe.Sizeof(edge{})]byte = [unsafe.Sizeof(stars.Spoke{})]byte{}

// A Scaler holds one refinement, in the memory of the stars.
type Scaler struct {
	data *model.Data
	graph

	most      int64   // the capacity of an arc that has a larger one
	potential []int64 // against the root's; the graph's prices come on top
	power     int     // epsilon is 2^power
	topPower  int     // of the dearest arc's reduced cost
}

// Start sets up a refinement from a flow and potentials, with an epsilon of
// 2^power, and drops the stars. It reports false if the amounts are too large.
func (s *Scaler) Start(data *model.Data, st *stars.Stars, flow func(arc int32) int64, potential []int64, power int) bool {
	s.data, s.power = data, max(power, MinPower)
	s.most = mostFlow(data) + 1
	if s.most >= maxSum/int64(len(data.Links)+1) {
		return false
	}
	s.potential = model.Resize(s.potential, len(potential))
	for v, p := range potential {
		s.potential[v] = min(max(p-potential[data.Root], -maxPotential), maxPotential)
	}
	spokes, slots := st.Lend()
	s.graph.init(&data.Meter, len(data.Supply), model.Recast[edge](spokes), slots)
	s.layOut(flow)
	s.reprice()
	return true
}

// mostFlow returns an amount that some optimal flow passes on no arc, unless a cycle is endless. It stops at maxSum.
func mostFlow(data *model.Data) int64 {
	most := data.Traffic / 2
	for arc, l := range data.Links {
		b := data.Bounds(int32(arc))
		most += max(b.Lower, -b.Lower)
		if l.Cost < 0 && b.Capacity() < model.Boundless {
			most += b.Capacity()
		}
		if most > maxSum {
			return maxSum
		}
	}
	data.Count(int64(len(data.Links)), model.Sifting)
	return most
}

func (s *Scaler) capacity(arc int32) int64 { return min(s.data.Bounds(arc).Capacity(), s.most) }

// rewind makes slots start again from the first arc.
func (s *Scaler) rewind() {
	for v := range s.nodes {
		s.nodes[v].current = s.nodes[v].first
	}
}

// slots returns where the next arc's two edges are. Each node has its edges in
// the order of the arcs, so no memory has to map one to the other.
func (s *Scaler) slots(l model.Link) (out, in int32) {
	out = s.nodes[l.Tail].current
	s.nodes[l.Tail].current++
	in = s.nodes[l.Head].current
	s.nodes[l.Head].current++
	return out, in
}

// layOut builds the residual network of a flow, with no costs yet.
func (s *Scaler) layOut(flow func(arc int32) int64) {
	links := s.data.Links
	clear(s.nodes)
	for _, l := range links {
		s.nodes[l.Tail+1].first++
		s.nodes[l.Head+1].first++
	}
	for v := range s.nodes[1:] {
		s.nodes[v+1].first += s.nodes[v].first
	}
	copy(s.excess, s.data.Supply)
	s.rewind()
	for i, l := range links {
		arc := int32(i)
		lower, capacity := s.data.Lower(arc), s.capacity(arc)
		if l.Tail == l.Head {
			capacity = 0 // a loop balances nothing, and pivots can fill it
		}
		above := min(max(flow(arc)-lower, 0), capacity)
		s.excess[l.Tail] -= lower + above
		s.excess[l.Head] += lower + above
		out, in := s.slots(l)
		s.edges[out], s.back[out] = edge{room: capacity - above, to: l.Head, code: model.Flag(above > 0)}, in
		s.edges[in], s.back[in] = edge{room: above, to: l.Tail, code: model.Flag(above < capacity)}, out
	}
	s.data.Count(int64(len(links)), model.Building)
}

// reprice gives the edges their reduced costs, and fills those that gain. No admissible
// edge is then left, and so none ever closes a cycle round which an excess could go without end.
func (s *Scaler) reprice() {
	var sizes int64
	s.rewind()
	for _, l := range s.data.Links {
		reduced := l.Cost + s.potential[l.Tail] - s.potential[l.Head]
		sizes |= max(reduced, -reduced)
		cost := s.inUnits(reduced)
		out, in := s.slots(l)
		s.edges[out].setCost(cost)
		s.edges[in].setCost(-cost)
		if room := s.edges[out].room; cost < 0 && room > 0 {
			s.push(l.Tail, out, room)
		} else if room := s.edges[in].room; cost > 0 && room > 0 {
			s.push(l.Head, in, room)
		}
	}
	s.topPower = bits.Len64(uint64(sizes))
	s.data.Count(int64(len(s.data.Links)), model.Relabeling)
	s.graph.begin()
}

// inUnits turns a cost into the graph's units, to the nearest.
func (s *Scaler) inUnits(cost int64) int32 {
	shift := grain - s.power
	if shift > 0 {
		cost = min(max(cost, -maxCost), maxCost)
	}
	return int32(min(max(scale(cost, shift), -maxCost), maxCost))
}

// scale multiplies by a power of two, to the nearest integer.
func scale(x int64, power int) int64 {
	if power >= 0 {
		return x << power
	}
	return (x + 1<<(-power-1)) >> -power
}

// maxPotential is as far as a tree can take a potential from its root's.
const maxPotential = 1 << 60

// absorbPrices moves the graph's prices into the potentials.
func (s *Scaler) absorbPrices() {
	shift := s.power - grain
	floor := int64(-maxPotential) >> max(shift, 0)
	for v, price := range s.price {
		s.potential[v] = max(s.potential[v]+scale(max(int64(price), floor), shift), -maxPotential)
	}
	clear(s.price)
}

// Balance runs until the flow balances or cannot. After an error, another call carries on.
func (s *Scaler) Balance(ctx context.Context) error {
	for {
		balanced, err := s.balance(ctx)
		if balanced || err != nil || s.power > s.topPower || s.power > maxPower {
			return err
		}
		s.absorbPrices()
		s.power += coarsening
		s.reprice()
	}
}

// maxPower is that of an epsilon above any cost.
const maxPower = 60

// Power returns that of the present epsilon.
func (s *Scaler) Power() int { return s.power }

// Finish ends the refinement, and gives its potentials. Flow is then valid until the stars are built.
func (s *Scaler) Finish(potential []int64) {
	s.absorbPrices()
	copy(potential, s.potential)
	s.rewind()
	for arc, l := range s.data.Links {
		_, s.back[arc] = s.slots(l)
	}
	s.data.Count(int64(len(s.data.Links)), model.Sifting)
}

// Flow returns an arc's flow.
func (s *Scaler) Flow(arc int32) int64 { return s.data.Lower(arc) + s.edges[s.back[arc]].room }

// MarkStuck sends as much of a flow's excess as it can, at any cost, until it is stopped. Then it marks the
// nodes from which no deficit can be reached. It reports whether all was sent, and drops the stars.
func (s *Scaler) MarkStuck(ctx context.Context, data *model.Data, st *stars.Stars, flow func(arc int32) int64, potential []int64, stuck []bool) (balanced bool) {
	clear(stuck)
	// Beside so large an epsilon every cost rounds to zero, which leaves a maximum flow.
	if !s.Start(data, st, flow, potential, maxPower) {
		return false
	}
	if balanced, _ = s.balance(ctx); balanced {
		return true
	}
	clear(s.price)
	if far, reached := s.rankNodes(); !reached {
		for v := range stuck {
			stuck[v] = s.rank[v] > far
		}
	}
	return false
}
