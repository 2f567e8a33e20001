package postopt

import (
	"context"

	"github.com/netreopt/netreopt/internal/decimal"
)

// A graph is a residual network in which each tree of the forest counts as one node. With no degeneracy that
// leaves a single node, and the search for a detour is the ratio test of the simplex method.
type graph[T length[T]] struct {
	*forest
	forward, backward front[T]

	// The shortest path that the fronts have found between them.
	best  T
	isMet bool
}

func newGraph[T length[T]](r *residual, convert func(decimal.Number) T) *graph[T] {
	g := &graph[T]{forest: newForest(len(r.potential), r.loose)}
	var ahead, behind []step[T]
	add := func(from, to int32, length T) {
		ahead = append(ahead, step[T]{g.place[from], g.place[to], length})
		behind = append(behind, step[T]{g.place[to], g.place[from], length})
	}
	for _, d := range r.darts {
		add(d.from, d.to, convert(d.length))
	}
	var zero T
	for _, l := range g.chords {
		add(l.from, l.to, zero)
		add(l.to, l.from, zero)
	}
	g.forward.init(g.forest, ahead)
	g.backward.init(g.forest, behind)
	return g
}

// measure finds the detours that are wanted.
func (g *graph[T]) measure(ctx context.Context, detours []detour, convert func(T) decimal.Number) error {
	byStart := groupBy(len(g.trees), len(detours), func(i int) int32 {
		if !detours[i].isWanted {
			return none
		}
		return g.treeOf[g.place[detours[i].from]]
	})
	for start := range int32(len(g.trees)) {
		var toOthers []*detour
		for _, i := range byStart.of(start) {
			d := &detours[i]
			below, isInForest := g.subtrees[d.arc]
			switch {
			case isInForest:
				if err := ctx.Err(); err != nil {
					return err
				}
				g.searchAcross(start, below, g.place[d.from])
				d.length, d.isFound = convert(g.best), g.isMet
			case g.treeOf[g.place[d.to]] == start:
				d.isFound = true
			default:
				toOthers = append(toOthers, d)
			}
		}
		if err := g.measureFrom(ctx, start, toOthers, convert); err != nil {
			return err
		}
	}
	return nil
}

// measureFrom searches from both ends of each detour, until one search of the whole graph looks cheaper than the rest would be.
func (g *graph[T]) measureFrom(ctx context.Context, start int32, detours []*detour, convert func(T) decimal.Number) error {
	const labelsForTree = 3 // with the pops, which a search that ends early is spared
	whole, spent := labelsForTree*heapWork*len(g.trees)+len(g.forward.byTree), 0
	for done, d := range detours {
		if err := ctx.Err(); err != nil {
			return err
		}
		if left := len(detours) - done; spent*left > whole*done {
			g.searchAll(start)
			for _, d := range detours[done:] {
				distance, isReached := g.forward.distanceTo(g.treeOf[g.place[d.to]])
				d.length, d.isFound = convert(distance), isReached
			}
			return nil
		}
		g.begin(start, g.treeOf[g.place[d.to]])
		g.meet()
		d.length, d.isFound = convert(g.best), g.isMet
		spent += g.forward.work + g.backward.work
	}
	return nil
}

func (g *graph[T]) begin(start, end int32) {
	g.forward.begin(start)
	g.backward.begin(end)
	g.isMet = false
}

// searchAll gives the forward front the distance to every tree that it can reach.
func (g *graph[T]) searchAll(start int32) {
	g.begin(start, g.spareTree()) // which has no node, and so is never met
	for len(g.forward.heap) > 0 {
		g.advance(&g.forward, &g.backward)
	}
}

// spareTree is the number of one more, for the part of a tree that is cut off.
func (f *forest) spareTree() int32 { return int32(len(f.trees)) }

// searchAcross finds the shortest way between the two parts of a tree without the arc above a subtree, from the part that has a place.
// The smaller part is the spare tree meanwhile. Its steps to the larger are in no tree's list, so it is scanned first.
func (g *graph[T]) searchAcross(tree int32, below span, from int32) {
	whole := g.trees[tree]
	smaller, startsThere := []span{below}, below.has(from)
	if 2*below.size() > whole.size() {
		smaller, startsThere = []span{{whole.first, below.first}, {below.end, whole.end}}, !startsThere
	}
	g.assign(smaller, g.spareTree())
	own, other := &g.forward, &g.backward
	if startsThere {
		g.begin(g.spareTree(), tree)
	} else {
		g.begin(tree, g.spareTree())
		own, other = other, own
	}
	origin := own.pop()
	for _, part := range smaller {
		for _, s := range own.stepsOfPlaces(part) {
			if next := g.treeOf[s.to]; next != origin.tree {
				g.reach(own, other, next, s.length)
			}
		}
	}
	g.meet()
	g.assign(smaller, tree)
}

func (f *forest) assign(parts []span, tree int32) {
	for _, part := range parts {
		for place := part.first; place < part.end; place++ {
			f.treeOf[place] = tree
		}
	}
}

// meet advances the front that will then have done less, until no shorter path can lie between them.
func (g *graph[T]) meet() {
	ahead, behind := &g.forward, &g.backward
	for len(ahead.heap) > 0 && len(behind.heap) > 0 {
		if g.isMet && !ahead.heap[0].distance.plus(behind.heap[0].distance).less(g.best) {
			return
		}
		if ahead.workAfterNext() <= behind.workAfterNext() {
			g.advance(ahead, behind)
		} else {
			g.advance(behind, ahead)
		}
	}
}

// advance scans the nearest tree of a front.
func (g *graph[T]) advance(own, other *front[T]) {
	nearest := own.pop()
	if own.distance[nearest.tree].less(nearest.distance) {
		return // it was reached again by a shorter way
	}
	for _, s := range own.stepsOfTree(nearest.tree) {
		distance := nearest.distance.plus(s.length)
		if g.isMet && !distance.less(g.best) {
			return // the steps are sorted
		}
		own.work++
		if g.treeOf[s.from] == nearest.tree {
			g.reach(own, other, g.treeOf[s.to], distance)
		}
	}
}

func (g *graph[T]) reach(own, other *front[T], tree int32, distance T) {
	if known, isReached := own.distanceTo(tree); isReached && !distance.less(known) {
		return
	}
	own.label(tree, distance)
	if rest, isReached := other.distanceTo(tree); isReached && (!g.isMet || distance.plus(rest).less(g.best)) {
		g.best, g.isMet = distance.plus(rest), true
	}
}
