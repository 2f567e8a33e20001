package basis

import "github.com/netreopt/netreopt/solvers/internal/model"

// A cycle is the tree path that closes a dart into a cycle. Flow along the
// dart climbs from its end to the apex and descends to its start. Each list
// names tree arcs by their lower nodes, from the bottom up.
type cycle struct {
	climb, descend []int32
}

func (c *cycle) init(nodes int) {
	c.climb = make([]int32, nodes)
	c.descend = make([]int32, nodes)
}

// trace sets b.cycle to the tree path that carries flow from one node to another.
func (b *Basis) trace(from, to int32) {
	tree := b.tree
	climb, descend := b.cycle.climb[:len(tree)], b.cycle.descend[:len(tree)]
	i, j := 0, 0
	// The node with the smaller subtree cannot be the apex.
	for from != to {
		if f, t := tree[from], tree[to]; f.size < t.size {
			climb[i] = from
			from = f.parent
			i++
		} else {
			descend[j] = to
			to = t.parent
			j++
		}
	}
	b.cycle.climb, b.cycle.descend = climb[:i], descend[:j]
	b.Stats.Work += int64(i + j)
}

// traceCycle sets b.cycle to the path that closes d.
func (b *Basis) traceCycle(d model.Dart) {
	from, to, _ := b.Along(d)
	b.trace(to, from)
}

// push sends an amount, of either sign, along b.cycle and lists the arcs that
// it takes out of bounds.
func (b *Basis) push(amount int64) {
	b.pushUp(b.cycle.climb, amount)
	b.pushUp(b.cycle.descend, -amount)
}

func (b *Basis) pushUp(path []int32, amount int64) {
	rooms := b.room
	for _, v := range path {
		r := &rooms[v]
		r.up -= amount
		r.down += amount
		if r.up|r.down < 0 {
			b.violated.Add(v)
		}
	}
}

// circulate moves an amount along d and round its cycle.
func (b *Basis) circulate(d model.Dart, amount int64) {
	if amount != 0 {
		b.traceCycle(d)
		b.push(amount)
		b.Objective.AddProduct(amount, b.reducedCost(d))
	}
}

// flip moves a non-tree arc to its other bound.
func (b *Basis) flip(arc int32) {
	b.circulate(b.open(arc), b.capacity(arc))
	b.setPlace(arc, -b.place[arc])
}

// An exit is a tree arc on b.cycle: an index into one of its two lists.
type exit struct {
	climbing bool
	index    int
}

func (c *cycle) node(e exit) int32 {
	if e.climbing {
		return c.climb[e.index]
	}
	return c.descend[e.index]
}

// exchange puts d, which now carries moved units more, into the tree in place
// of an arc on its cycle that has reached a bound. The potentials are the
// caller's concern.
func (b *Basis) exchange(d model.Dart, moved int64, out exit) {
	from, to, _ := b.Along(d)
	entering := room{up: b.capacity(d.Arc()) - moved, down: moved}
	b.setPlace(d.Arc(), idle)

	near, far, anchor := b.cycle.descend, b.cycle.climb, to
	if out.climbing {
		near, far, anchor = far, near, from
		d, entering = d.Reverse(), room{entering.down, entering.up}
	}
	stem := near[:out.index+1]
	top := stem[out.index]
	if old := b.dart[top]; old != model.NoDart {
		want := atUpper
		if b.aboveLower(top) == 0 {
			want = atLower
		}
		if old.Arc() != b.lifted {
			want = restingPlace(b.Bounds[old.Arc()], want)
		}
		b.setPlace(old.Arc(), want)
	}

	tree := b.tree
	size := tree[top].size
	for _, v := range near[out.index+1:] {
		tree[v].size -= size
	}
	for _, v := range far {
		tree[v].size += size
	}
	b.detach(top)
	end := b.reorder(stem)
	b.attach(stem[0], end, anchor)

	// Each stem node takes over the arc of the node that was below it.
	parent, below := anchor, int32(0)
	for _, v := range stem {
		oldDart, oldRoom, oldSize := b.dart[v], b.room[v], tree[v].size
		tree[v] = branch{parent: parent, size: size - below}
		b.dart[v], b.room[v], b.last[v] = d, entering, end
		if entering.up|entering.down < 0 {
			b.violated.Add(v)
		}
		parent, below = v, oldSize
		d, entering = oldDart.Reverse(), room{oldRoom.down, oldRoom.up}
	}
	b.Stats.Work += int64(len(stem))
}

func (b *Basis) link(v, w int32) { b.next[v], b.prev[w] = w, v }

// detach takes top's subtree out of the preorder.
func (b *Basis) detach(top int32) {
	before, end := b.prev[top], b.last[top]
	b.link(before, b.next[end])
	b.replaceLast(b.tree[top].parent, end, before)
}

// attach puts the preorder run from first to end right after anchor.
func (b *Basis) attach(first, end, anchor int32) {
	b.link(end, b.next[anchor])
	b.link(anchor, first)
	b.replaceLast(anchor, anchor, end)
}

func (b *Basis) replaceLast(v, old, last int32) {
	for ; v != none && b.last[v] == old; v = b.tree[v].parent {
		b.last[v] = last
	}
}

// reorder rewrites the preorder of a detached subtree so that it hangs from
// stem[0], and returns its new last node. Each stem node follows the one below
// it, with the runs that stood before and after that one's old subtree.
func (b *Basis) reorder(stem []int32) (end int32) {
	end = b.last[stem[0]]
	belowEnd := end
	before, after := b.prev[stem[0]], b.next[end]
	for _, v := range stem[1:] {
		ownEnd, ownBefore := b.last[v], b.prev[v]
		b.link(end, v)
		end = before
		if ownEnd != belowEnd {
			b.link(end, after)
			end, after = ownEnd, b.next[ownEnd]
		}
		belowEnd, before = ownEnd, ownBefore
	}
	return end
}
