package scaling

import (
	"context"
	"math"

	"github.com/netreopt/netreopt/solvers/internal/cpu"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// The graph counts costs in quarters of epsilon, so they fit in 32 bits whatever their size in the data.
const (
	grain   = 2
	epsilon = 1 << grain

	maxCost  = 1 << 27 // a dearer edge is taken at this
	maxPrice = 1 << 28 // prices only fall, and no further than about this
)

// An edge is a dart in the residual network.
type edge struct {
	room int64
	to   int32
	code int32 // twice the cost, plus one if the reverse has room
}

func (e *edge) cost() int32        { return e.code >> 1 }
func (e *edge) setCost(cost int32) { e.code = cost<<1 | e.code&1 }

// A node's edges run from its first to the next node's. None before the current one is admissible, unless it has few.
type node struct{ first, current int32 }

// A graph is a residual network with prices. An edge is admissible if it has
// room, and its cost plus its start's price is less than its end's price.
type graph struct {
	meter  *model.Meter
	edges  []edge
	back   []int32 // by edge: its reverse
	nodes  []node  // with one more, to end the last
	price  []int32
	excess []int64

	active      []int32 // a ring of the nodes that have an excess
	queued      []bool
	head, count int

	scanned int64 // edges, since the prices were last updated
	buckets
}

func (g *graph) init(meter *model.Meter, nodes int, edges []edge, back []int32) {
	g.meter, g.edges, g.back = meter, edges, back
	g.nodes = model.Resize(g.nodes, nodes+1)
	g.price = model.Resize(g.price, nodes)
	g.excess = model.Resize(g.excess, nodes)
	g.active = model.Resize(g.active, nodes)
	g.queued = model.Resize(g.queued, nodes)
	clear(g.price)
	g.buckets.init(nodes)
}

// begin queues the nodes that have an excess.
func (g *graph) begin() {
	clear(g.queued)
	g.head, g.count, g.scanned = 0, 0, math.MaxInt64
	for v := range g.excess {
		g.activate(int32(v))
	}
}

// Unsent returns the sum of the positive excesses.
func (g *graph) Unsent() (sum int64) {
	for _, excess := range g.excess {
		sum += max(excess, 0)
	}
	return sum
}

// pivotEdges take about as long to scan as a pivot takes, and count as one. So a limit on pivots stops a refinement too.
const pivotEdges = 1024

// balance sends each excess to a deficit. It reports false if one is too far from any.
//
// Relabelling gets as long as two updates of all the prices would take, before
// the next. That counts edges and not nodes, or else a hub would take all the time.
func (g *graph) balance(ctx context.Context) (balanced bool, err error) {
	stint := 2 * int64(len(g.edges)+stepEdges*len(g.nodes))
	for g.count > 0 {
		if g.scanned > stint {
			g.scanned = 0
			if !g.updatePrices() {
				return false, nil
			}
		}
		before, pivotsLeft := g.scanned, min(g.meter.PivotsLeft(), stint)
		inRange := g.discharge(min(stint, before+pivotsLeft*pivotEdges-1))
		g.meter.Count(g.scanned-before, model.Relabeling)
		g.meter.Stats.Pivots += min((g.scanned-before)/pivotEdges, pivotsLeft)
		if !inRange {
			return false, nil
		}
		if err := g.meter.Poll(ctx); err != nil && g.count > 0 {
			return false, err
		}
	}
	return true, nil
}

func (g *graph) activate(v int32) {
	if g.excess[v] <= 0 || g.queued[v] {
		return
	}
	at := g.head + g.count
	if at >= len(g.active) {
		at -= len(g.active)
	}
	g.active[at], g.queued[v] = v, true
	g.count++
}

// push moves a positive amount from a node along one of its edges.
func (g *graph) push(from, slot int32, amount int64) {
	e, back := &g.edges[slot], &g.edges[g.back[slot]]
	g.excess[from] -= amount
	g.excess[e.to] += amount
	e.room -= amount
	e.code |= 1
	back.room += amount
	back.code &^= model.Flag(e.room == 0)
}

// closed is the level of an edge with no room.
const closed = math.MaxInt32

// lowest returns the first of the edges with the lowest level: the cost less the
// price at the end. An edge is admissible if its level is below minus its start's price.
//
//go:noinline
func lowest(edges []edge, price []int32) (index, level int32) {
	// One number holds both results, so that the loop has no branch to mispredict.
	best := int64(closed) << 32
	for i := range edges {
		e := &edges[i]
		both := int64(e.cost()-price[e.to])<<32 | int64(i)
		if e.room == 0 {
			both = math.MaxInt64
		}
		best = min(best, both)
	}
	return int32(best), int32(best >> 32)
}

// firstBelow returns the first of the edges whose level is below a limit, or else their number.
//
//go:noinline
func firstBelow(edges []edge, price []int32, limit int32) int32 {
	for i := range edges {
		e := &edges[i]
		if int64(e.cost()-price[e.to]-limit)&-e.room < 0 {
			return int32(i)
		}
	}
	return int32(len(edges))
}

const (
	// pathLength is the most edges in a partial augmentation.
	pathLength = 4

	// fewEdges are as quick to read whole as to search from the current one.
	fewEdges = 16

	// stepEdges is the edges that could be read in the time of one step from node to node.
	stepEdges = 6
)

// bestEdge returns an admissible edge of v if it has any, or else its lowest; and that edge's level.
func (g *graph) bestEdge(v int32) (slot, level int32) {
	n, end := &g.nodes[v], g.nodes[v+1].first
	g.scanned += stepEdges
	if end-n.first > fewEdges {
		skipped := firstBelow(g.edges[n.current:end], g.price, -g.price[v])
		g.scanned += int64(skipped)
		n.current += skipped
		if n.current < end {
			e := &g.edges[n.current]
			return n.current, e.cost() - g.price[e.to]
		}
	}
	index, level := lowest(g.edges[n.first:end], g.price)
	g.scanned += int64(end - n.first)
	n.current = n.first
	return n.first + index, level
}

// discharge sends the active nodes' excesses along short admissible paths, until
// none is left or the stint is over. It reports false if a price leaves the range.
func (g *graph) discharge(stint int64) (inRange bool) {
	edges, price, excess := g.edges, g.price, g.excess
	var path, from [pathLength]int32
	for g.count > 0 {
		start := g.active[g.head]
		if g.count > 1 && g.head+1 < len(g.active) {
			cpu.Prefetch(edges, g.nodes[g.active[g.head+1]].first)
		}
		for tip, length := start, 0; excess[start] > 0; {
			if g.scanned > stint {
				return true
			}
			slot, level := g.bestEdge(tip)
			if level >= -price[tip] {
				// Relabel. The edge that led here may close first, and then the path retreats.
				if length > 0 {
					closesAt := -edges[path[length-1]].cost() - price[from[length-1]]
					if closesAt-epsilon <= level {
						price[tip] = -min(level, closesAt) - epsilon
						length--
						tip = from[length]
						continue
					}
				}
				if level > maxPrice {
					return false
				}
				price[tip] = -level - epsilon
			}
			path[length], from[length] = slot, tip
			tip = edges[slot].to
			length++
			if length == pathLength || excess[tip] < 0 {
				g.augment(from[:length], path[:length])
				g.activate(tip)
				tip, length = start, 0
			}
		}
		g.queued[start] = false
		g.count--
		g.head++
		if g.head == len(g.active) {
			g.head = 0
		}
	}
	return true
}

// augment pushes as much as it can along each edge of a path in turn.
func (g *graph) augment(from, path []int32) {
	for i, slot := range path {
		if amount := min(g.excess[from[i]], g.edges[slot].room); amount > 0 {
			g.push(from[i], slot, amount)
			g.activate(from[i])
		}
	}
}
