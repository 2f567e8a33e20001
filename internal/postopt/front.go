package postopt

import "slices"

// A step is a dart between two places, in the direction of a search.
type step[T any] struct {
	from, to int32
	length   T
}

// A front is one of the two halves of a search by Dijkstra's method.
type front[T length[T]] struct {
	byPlace, byTree         []step[T] // the second lacks those within a tree, and has each tree's shortest first
	placeStarts, treeStarts []int32

	distance []T     // by tree, if it was reached in this search
	searchOf []int32 // by tree: the last that reached it
	search   int32
	heap     []label[T]
	work     int
}

type label[T any] struct {
	tree     int32
	distance T
}

// heapWork is that of a label, in steps scanned.
const heapWork = 8

func (f *front[T]) init(forest *forest, steps []step[T]) {
	trees := len(forest.trees) + 1 // with the spare
	sorted := func(g groups) ([]step[T], []int32) {
		list := make([]step[T], len(g.items))
		for i, item := range g.items {
			list[i] = steps[item]
		}
		return list, g.starts
	}
	f.byPlace, f.placeStarts = sorted(groupBy(len(forest.treeOf), len(steps), func(i int) int32 { return steps[i].from }))
	f.byTree, f.treeStarts = sorted(groupBy(trees, len(steps), func(i int) int32 {
		if tree := forest.treeOf[steps[i].from]; tree != forest.treeOf[steps[i].to] {
			return tree
		}
		return none
	}))
	for tree := range int32(trees) {
		slices.SortFunc(f.stepsOfTree(tree), func(a, b step[T]) int {
			switch {
			case a.length.less(b.length):
				return -1
			case b.length.less(a.length):
				return 1
			}
			return 0
		})
	}
	f.distance, f.searchOf = make([]T, trees), make([]int32, trees)
}

func (f *front[T]) stepsOfTree(tree int32) []step[T] {
	return f.byTree[f.treeStarts[tree]:f.treeStarts[tree+1]]
}

func (f *front[T]) stepsOfPlaces(s span) []step[T] {
	return f.byPlace[f.placeStarts[s.first]:f.placeStarts[s.end]]
}

func (f *front[T]) begin(tree int32) {
	f.search++
	f.heap, f.work = f.heap[:0], 0
	var zero T
	f.label(tree, zero)
}

func (f *front[T]) distanceTo(tree int32) (distance T, isReached bool) {
	return f.distance[tree], f.searchOf[tree] == f.search
}

func (f *front[T]) workAfterNext() int { return f.work + len(f.stepsOfTree(f.heap[0].tree)) }

func (f *front[T]) label(tree int32, distance T) {
	f.distance[tree], f.searchOf[tree] = distance, f.search
	f.work += heapWork
	at := len(f.heap)
	f.heap = append(f.heap, label[T]{})
	for at > 0 && distance.less(f.heap[(at-1)/2].distance) {
		f.heap[at] = f.heap[(at-1)/2]
		at = (at - 1) / 2
	}
	f.heap[at] = label[T]{tree, distance}
}

func (f *front[T]) pop() label[T] {
	size := len(f.heap) - 1
	nearest, last := f.heap[0], f.heap[size]
	at := 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && f.heap[child+1].distance.less(f.heap[child].distance) {
			child++
		}
		if !f.heap[child].distance.less(last.distance) {
			break
		}
		f.heap[at], at = f.heap[child], child
	}
	f.heap[at] = last
	f.heap = f.heap[:size]
	return nearest
}
