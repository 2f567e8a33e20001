package scaling

import (
	"slices"

	"github.com/netreopt/netreopt/solvers/internal/cpu"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

const none = model.None

// buckets queue nodes by rank: the distance to a deficit, in epsilons. A node
// whose rank falls is entered again, and its old entry is skipped.
type buckets struct {
	rank    []int32 // by node
	first   []int32 // by rank: an index in entries
	entries []entry
	found   []ranked // scratch
}

type entry struct{ node, next int32 }

type ranked struct{ node, rank int32 }

func (b *buckets) init(nodes int) {
	// A node that is many more epsilons away than there are nodes shows that epsilon is too small.
	const spareRanks = 1024
	b.rank = model.Resize(b.rank, nodes)
	b.first = model.Resize(b.first, min(nodes+spareRanks, maxPrice/epsilon))
	for i := range b.first {
		b.first[i] = none
	}
	b.entries = model.Resize(b.entries, 2*nodes)
}

func (b *buckets) insert(v, rank int32) {
	b.entries = append(b.entries, entry{v, b.first[rank]})
	b.first[rank] = int32(len(b.entries) - 1)
}

// take moves as many nodes of a rank to batch as fit, and returns them.
func (b *buckets) take(rank int32, batch []int32) []int32 {
	at, count := b.first[rank], int32(0)
	for ; at != none && int(count) < len(batch); at = b.entries[at].next {
		v := b.entries[at].node
		batch[count] = v
		count += model.Flag(b.rank[v] == rank)
	}
	b.first[rank] = at
	return batch[:count]
}

// updatePrices lowers each price by the node's rank, so that every excess has an
// admissible path. It reports false if one was too far for that, or a price left the range.
func (g *graph) updatePrices() bool {
	rank, reached := g.rankNodes()
	inRange := true
	for v := range g.price {
		g.price[v] -= min(g.rank[v], rank) * epsilon
		g.nodes[v].current = g.nodes[v].first
		inRange = inRange && g.price[v] > -maxPrice
	}
	return reached && inRange
}

// rankNodes searches back from the deficits until it has reached every excess,
// and returns the rank that it has come to.
func (g *graph) rankNodes() (rank int32, reached bool) {
	far, left := int32(len(g.first)), int32(0)
	g.entries = g.entries[:0]
	for v, excess := range g.excess {
		g.rank[v] = far
		left += model.Flag(excess > 0)
		if excess < 0 {
			g.rank[v] = 0
			g.insert(int32(v), 0)
		}
	}
	// Nodes go in batches, so that the edges of many are on their way from memory at once.
	var memory [32]int32
	highest, work := int32(0), len(g.nodes)
	for left > 0 && rank <= highest {
		if g.first[rank] == none {
			rank++
			continue
		}
		batch, found := g.take(rank, memory[:]), g.found[:0]
		for _, v := range batch {
			cpu.Prefetch(g.edges, g.nodes[v].first)
			left -= model.Flag(g.excess[v] > 0)
		}
		for _, v := range batch {
			star := g.edges[g.nodes[v].first:g.nodes[v+1].first]
			found = slices.Grow(found, len(star))
			count := lowerRanks(found[len(found):cap(found)], star, g.price, g.rank, g.price[v]-(rank+1)*epsilon, rank)
			found = found[:len(found)+count]
			work += len(star) + stepEdges
		}
		for _, f := range found {
			if f.rank == g.rank[f.node] {
				highest = max(highest, f.rank)
				g.insert(f.node, f.rank)
			}
		}
		g.found = found
	}
	for r := rank; r <= highest; r++ {
		g.first[r] = none
	}
	g.meter.Count(int64(work), model.Relabeling)
	if left > 0 {
		return far - 1, false
	}
	return rank, true
}

// lowerRanks passes a node's rank to those with an edge to it, and lists in dst the
// ones that it brings nearer. zero is the price from which the node has a rank of zero.
// It has no branch to mispredict.
//
//go:noinline
func lowerRanks(dst []ranked, star []edge, price, ranks []int32, zero, rank int32) (count int) {
	ranks = ranks[:len(price)]
	for i := range star {
		to, code := star[i].to, star[i].code
		blocked := (code&1 - 1) & closed
		old, offered := ranks[to], max((price[to]-code>>1-zero)>>grain, rank)|blocked
		dst[count] = ranked{to, offered}
		ranks[to] = min(old, offered)
		count += int(uint32(offered-old) >> 31)
	}
	return count
}
