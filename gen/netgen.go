package gen

import (
	"cmp"
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// evenPercent of the transshipment nodes are dealt evenly among the sources.
const evenPercent = 60

type netgen struct {
	Params
	random
	supply   []int64
	skeleton []solvers.Arc
}

// Network returns a feasible network with exactly p.Arcs arcs, sorted by tail.
func Network(p Params) (*solvers.Network, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	g := &netgen{Params: p, random: newRandom(p.Seed, 0), supply: make([]int64, p.Nodes)}
	chains := g.dealChains()
	hooks := g.chooseSinks(chains)
	g.spreadSupply(hooks)
	for source, chain := range chains {
		g.buildSkeleton(chain, hooks[source])
	}
	return &solvers.Network{Supply: g.supply, Arcs: g.fill()}, nil
}

// dealChains gives each source a path of transshipment nodes, the source first.
func (g *netgen) dealChains() [][]int32 {
	chains := make([][]int32, g.Sources)
	for source := range chains {
		chains[source] = []int32{int32(source)}
	}
	inner := newDeck(g.Sources, g.Nodes-g.Sources-g.Sinks)
	even := int(int64(inner.left()) * evenPercent / 100)
	for i := 0; inner.left() > 0; i++ {
		source := i % g.Sources
		if i >= even {
			source = g.below(g.Sources)
		}
		chains[source] = append(chains[source], inner.deal(g.random))
	}
	return chains
}

// chooseSinks hooks each chain to two or more sinks, in proportion to its
// length, and leaves no sink out.
func (g *netgen) chooseSinks(chains [][]int32) [][]int32 {
	inner, firstSink := g.Nodes-g.Sources-g.Sinks, g.Nodes-g.Sinks
	sinks := newDeck(firstSink, g.Sinks)
	hooks, hooked, count := make([][]int32, g.Sources), make([]bool, g.Sinks), 0
	for source, chain := range chains {
		want := g.Sinks/g.Sources + 1
		if inner > 0 {
			want = int(2 * int64(len(chain)-1) * int64(g.Sinks) / int64(inner))
		}
		sinks.gather()
		for range min(max(want, 2), g.Sinks) {
			sink := sinks.deal(g.random)
			hooks[source], hooked[int(sink)-firstSink] = append(hooks[source], sink), true
			count++
		}
	}
	for i, done := range hooked {
		if !done {
			source := g.below(g.Sources)
			hooks[source] = append(hooks[source], int32(firstSink+i))
			count++
		}
	}
	if inner+count <= g.Arcs && int64(count) <= g.Supply {
		return hooks
	}
	// Too few arcs or units for that, as in an assignment: the fewest hooks that reach all.
	clear(hooks)
	sinks.gather()
	for i := range max(g.Sources, g.Sinks) {
		if sinks.left() == 0 {
			sinks.gather()
		}
		hooks[i%g.Sources] = append(hooks[i%g.Sources], sinks.deal(g.random))
	}
	return hooks
}

// scatter shares total among slots, each of which already has its least. A
// slot keeps a random part of an even share and passes the rest to a random slot.
func (g *netgen) scatter(total int64, slots []int64) {
	for _, least := range slots {
		total -= least
	}
	share := total / int64(len(slots))
	for i := range slots {
		kept := g.between(0, share)
		slots[i] += kept
		slots[g.below(len(slots))] += share - kept
	}
	slots[g.below(len(slots))] += total % int64(len(slots))
}

func (g *netgen) spreadSupply(hooks [][]int32) {
	for source, sinks := range hooks {
		g.supply[source] = int64(len(sinks))
	}
	g.scatter(g.Supply, g.supply[:g.Sources])
}

// buildSkeleton adds the arcs that can carry one source's supply to its sinks.
func (g *netgen) buildSkeleton(chain, sinks []int32) {
	supply := g.supply[chain[0]]
	add := func(from, to int32) {
		a := g.randomArc(from, to, max(supply, g.MinCapacity))
		if g.chance(g.HighCostPercent) {
			a.Cost = g.MaxCost
		}
		g.skeleton = append(g.skeleton, a)
	}
	for i, v := range chain[1:] {
		add(chain[i], v)
	}
	demands := slices.Repeat([]int64{1}, len(sinks))
	g.scatter(supply, demands)
	from := chain[len(chain)-1]
	for i, sink := range sinks {
		add(from, sink)
		g.supply[sink] -= demands[i]
		from = chain[g.below(len(chain))]
	}
}

func (g *netgen) randomArc(from, to int32, capacity int64) solvers.Arc {
	a := solvers.Arc{From: from, To: to, Upper: g.Supply, Cost: g.between(g.MinCost, g.MaxCost)}
	if g.isAssignment() {
		a.Upper = 1
	} else if g.chance(g.CapacitatedPercent) {
		a.Upper = capacity
	}
	return a
}

// fill returns the skeleton with random arcs added up to the arc count.
func (g *netgen) fill() []solvers.Arc {
	slices.SortStableFunc(g.skeleton, func(a, b solvers.Arc) int { return cmp.Compare(a.From, b.From) })
	arcs, skeleton := make([]solvers.Arc, 0, g.Arcs), g.skeleton
	heads := newDeck(g.firstHead(), g.Nodes-g.firstHead())
	takenBy := slices.Repeat([]int32{-1}, g.Nodes)
	for i, extra := range g.extraDegrees() {
		tail := int32(i)
		takenBy[tail] = tail
		for ; len(skeleton) > 0 && skeleton[0].From == tail; skeleton = skeleton[1:] {
			arcs, takenBy[skeleton[0].To] = append(arcs, skeleton[0]), tail
		}
		for heads.gather(); extra > 0; {
			if head := heads.deal(g.random); takenBy[head] != tail {
				arcs = append(arcs, g.randomArc(tail, head, g.between(g.MinCapacity, g.MaxCapacity)))
				extra--
			}
		}
	}
	return arcs
}

// extraDegrees says how many random arcs leave each tail: anything from one to
// twice the mean, as far as there are heads to go to.
func (g *netgen) extraDegrees() []int {
	room, extra := make([]int, g.tails()), make([]int, g.tails())
	for v := range room {
		if room[v] = g.Nodes - g.firstHead(); v >= g.firstHead() {
			room[v]--
		}
	}
	for _, a := range g.skeleton {
		room[a.From]--
	}
	left := g.Arcs - len(g.skeleton)
	for tails := newDeck(0, g.tails()); left > 0; tails.gather() {
		for left > 0 && tails.left() > 0 {
			twiceMean := max(2*int64(left)/int64(tails.left()), 1)
			v := tails.deal(g.random)
			more := min(int(g.between(1, twiceMean)), room[v]-extra[v], left)
			extra[v], left = extra[v]+more, left-more
		}
	}
	return extra
}
