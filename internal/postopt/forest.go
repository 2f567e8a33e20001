package postopt

// A forest spans the loose arcs. Within one of its trees every node is at no distance from every other.
//
// Nodes have places in preorder, so a tree and each of its subtrees is a span of places.
type forest struct {
	place    []int32        // by node
	treeOf   []int32        // by place
	trees    []span         // by tree
	subtrees map[int32]span // by arc of the forest: the places below it
	chords   []link         // the other loose arcs
}

type span struct{ first, end int32 }

func (s span) size() int32          { return s.end - s.first }
func (s span) has(place int32) bool { return s.first <= place && place < s.end }

func newForest(nodes int, loose []link) *forest {
	f := &forest{place: make([]int32, nodes), subtrees: map[int32]span{}}
	linksAt := groupBy(nodes, 2*len(loose), func(end int) int32 {
		if end%2 == 0 {
			return loose[end/2].from
		}
		return loose[end/2].to
	})
	isVisited, isInForest := make([]bool, nodes), make([]bool, len(loose))
	type visit struct {
		node, arc int32
		ends      []int32 // that are left to follow
	}
	var stack []visit
	enter := func(node, arc int32) {
		isVisited[node], f.place[node] = true, int32(len(f.treeOf))
		f.treeOf = append(f.treeOf, int32(len(f.trees)))
		stack = append(stack, visit{node, arc, linksAt.of(node)})
	}
	for root := range int32(nodes) {
		if isVisited[root] {
			continue
		}
		enter(root, none)
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			if len(top.ends) == 0 {
				if top.arc != none {
					f.subtrees[top.arc] = span{f.place[top.node], int32(len(f.treeOf))}
				}
				stack = stack[:len(stack)-1]
				continue
			}
			at := top.ends[0] / 2
			top.ends = top.ends[1:]
			if other := loose[at].from + loose[at].to - top.node; !isVisited[other] {
				isInForest[at] = true
				enter(other, loose[at].arc)
			}
		}
		f.trees = append(f.trees, span{f.place[root], int32(len(f.treeOf))})
	}
	for at, l := range loose {
		if !isInForest[at] {
			f.chords = append(f.chords, l)
		}
	}
	return f
}

// groups are the numbers below some count, sorted by a key.
type groups struct {
	starts []int32 // by key, and one more
	items  []int32
}

// groupBy leaves out the items whose key is none.
func groupBy(keys, count int, keyOf func(item int) int32) groups {
	g := groups{starts: make([]int32, keys+2)}
	for item := range count {
		if key := keyOf(item); key != none {
			g.starts[key+2]++
		}
	}
	for key := range keys {
		g.starts[key+2] += g.starts[key+1]
	}
	g.items = make([]int32, g.starts[keys+1])
	for item := range count {
		if key := keyOf(item); key != none {
			g.items[g.starts[key+1]] = int32(item)
			g.starts[key+1]++
		}
	}
	g.starts = g.starts[:keys+1]
	return g
}

func (g groups) of(key int32) []int32 { return g.items[g.starts[key]:g.starts[key+1]] }
