package tree

import (
	"math"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

// A Cycle is the tree path that closes a dart into a cycle. Flow along the
// dart climbs from its end to the apex and descends to its start. Each list
// names tree arcs from the bottom up.
type Cycle struct {
	Climb, Descend []int32
}

// An Exit is a tree arc on the Cycle: an index into one of its two lists.
type Exit struct {
	Climbing bool
	Index    int
}

// Itself is the exit of a dart that reaches its own other bound.
var Itself = Exit{Index: none}

func (c *Cycle) Node(e Exit) int32 {
	if e.Climbing {
		return c.Climb[e.Index]
	}
	return c.Descend[e.Index]
}

// Find returns the exit of v's tree arc, which must be in the list named.
func (c *Cycle) Find(v int32, climbing bool) Exit {
	path, index := c.Descend, 0
	if climbing {
		path = c.Climb
	}
	for path[index] != v {
		index++
	}
	return Exit{climbing, index}
}

// Trace sets the Cycle to the tree path that carries flow from one node to another.
func (t *Tree) Trace(from, to int32) {
	branch := t.branch
	if t.tick > math.MaxUint32-4*uint32(len(branch)) {
		clear(t.visit)
		t.tick = 1
	}
	// Both ends climb in step until one comes to where the other has been. That
	// overshoots the apex, but has two chains of loads and no branch to guess.
	climb, descend, visit := t.Cycle.Climb[:len(branch)], t.Cycle.Descend[:len(branch)], t.visit[:len(branch)]
	start, i, j := t.tick, uint32(0), uint32(0)
	for {
		if from != none {
			if step := visit[from] - start; visit[from] >= start {
				t.tick, j = start+j+1, step
				break
			}
			visit[from], climb[i], from = start+i, from, branch[from].parent
			i++
		}
		if to != none {
			if step := visit[to] - start; visit[to] >= start {
				t.tick, i = start+i+1, step
				break
			}
			visit[to], descend[j], to = start+j, to, branch[to].parent
			j++
		}
	}
	t.tick += i + j
	t.Cycle = Cycle{climb[:i], descend[:j]}
	t.Stats.Work += int64(i + j)
}

// TraceCycle sets the Cycle to the path that closes d.
func (t *Tree) TraceCycle(d model.Dart) {
	from, to, _ := t.Along(d)
	t.Trace(to, from)
}

// RatioTest returns how much of an amount can move round the Cycle, and the arc
// that stops it. Of several it takes the last from the apex, which keeps a
// strongly feasible tree so. Arcs already out of bounds do not stop flow that
// takes them further out: their turn comes later.
func (t *Tree) RatioTest(most int64) (int64, Exit) {
	amount := uint64(most)
	rooms, down, up := t.Room, none, none
	for i, v := range t.Cycle.Descend {
		if r := uint64(rooms[v].Down); r < amount {
			amount, down = r, i
		}
	}
	for i, v := range t.Cycle.Climb {
		if r := uint64(rooms[v].Up); r <= amount {
			amount, up = r, i
		}
	}
	if up != none {
		return int64(amount), Exit{true, up}
	}
	return int64(amount), Exit{false, down}
}

// Push sends an amount, of either sign, round the Cycle at a cost for each unit.
func (t *Tree) Push(amount, cost int64) {
	if amount != 0 {
		if t.observed() {
			t.logRooms(t.Cycle.Climb)
			t.logRooms(t.Cycle.Descend)
		}
		t.pushUp(t.Cycle.Climb, amount)
		t.pushUp(t.Cycle.Descend, -amount)
		t.Objective.AddProduct(amount, cost)
	}
}

func (t *Tree) pushUp(path []int32, amount int64) {
	rooms := t.Room
	for _, v := range path {
		r := &rooms[v]
		r.Up -= amount
		r.Down += amount
		if r.Up|r.Down < 0 {
			t.Violated.Add(v)
		}
	}
}

// Circulate moves an amount along d and round its cycle.
func (t *Tree) Circulate(d model.Dart, amount int64) {
	if amount != 0 {
		t.TraceCycle(d)
		t.Push(amount, t.ReducedCost(d))
	}
}

// Exchange puts d, which carries moved units more than at its bound, into the
// tree in place of an arc on its Cycle. The places and the potentials are the
// caller's concern.
func (t *Tree) Exchange(d model.Dart, moved int64, out Exit) {
	from, to, _ := t.Along(d)
	entering := Room{Up: t.Capacity(d.Arc()) - moved, Down: moved}
	near, far, anchor := t.Cycle.Descend, t.Cycle.Climb, to
	if out.Climbing {
		near, far, anchor = far, near, from
		d, entering = d.Reverse(), Room{entering.Down, entering.Up}
	}
	stem := near[:out.Index+1]
	top := stem[out.Index]

	if t.Logging {
		t.logRooms(stem)
		for _, path := range [2][]int32{near, far} {
			for _, v := range path {
				t.logBranch(v)
			}
		}
	}
	branches := t.branch
	size := branches[top].size
	for _, v := range near[out.Index+1:] {
		branches[v].size -= size
	}
	for _, v := range far {
		branches[v].size += size
	}
	// The nodes above the apex keep their subtrees, so they matter only if its last node ends up another.
	apex := branches[near[len(near)-1]].parent
	above, oldLast := branches[apex].parent, t.last[apex]
	t.detach(top, above)
	end := t.reorder(stem)
	t.attach(stem[0], end, anchor, above)
	if t.last[apex] != oldLast {
		t.replaceLast(above, none, oldLast, t.last[apex])
	}
	t.reverse(stem, branch{anchor, size}, d, entering, end)
}

// reverse turns the stem over: each of its nodes takes the arc of the one that was
// below it, and the first takes the one given. In a deep tree this is much of a pivot.
func (t *Tree) reverse(stem []int32, first branch, d model.Dart, room Room, end int32) {
	branches := t.branch
	darts, rooms, last := t.Dart[:len(branches)], t.Room[:len(branches)], t.last[:len(branches)]
	next := first
	for _, v := range stem {
		oldDart, oldRoom, oldSize := darts[v], rooms[v], branches[v].size
		branches[v], darts[v], rooms[v], last[v] = next, d, room, end
		if room.Up|room.Down < 0 {
			t.Violated.Add(v)
		}
		next = branch{parent: v, size: first.size - oldSize}
		d, room = oldDart.Reverse(), Room{oldRoom.Down, oldRoom.Up}
	}
	t.Stats.Work += int64(len(stem))
}

func (t *Tree) link(v, w int32) {
	if t.Logging {
		t.logLink(v, w)
	}
	t.next[v], t.prev[w] = w, v
}

// detach takes top's subtree out of the preorder. It mends the last nodes of the ancestors below stop, as does attach.
func (t *Tree) detach(top, stop int32) {
	before, end := t.prev[top], t.last[top]
	t.link(before, t.next[end])
	t.replaceLast(t.branch[top].parent, stop, end, before)
}

// attach puts the preorder run from first to end right after anchor.
func (t *Tree) attach(first, end, anchor, stop int32) {
	t.link(end, t.next[anchor])
	t.link(anchor, first)
	t.replaceLast(anchor, stop, anchor, end)
}

// replaceLast climbs from v while the last node is the old one. In a long chain that can be nearly all of a pivot's time.
func (t *Tree) replaceLast(v, stop, old, last int32) {
	steps := 0
	for ; v != stop && t.last[v] == old; v = t.branch[v].parent {
		if t.Logging {
			t.logBranch(v)
		}
		t.last[v] = last
		steps++
	}
	t.Spend(steps, model.Walking)
}

// reorder rewrites the preorder of a detached subtree so that it hangs from
// stem[0], and returns its new last node. Each stem node follows the one below
// it, with the runs that stood before and after that one's old subtree.
func (t *Tree) reorder(stem []int32) (end int32) {
	end = t.last[stem[0]]
	belowEnd := end
	before, after := t.prev[stem[0]], t.next[end]
	for _, v := range stem[1:] {
		ownEnd, ownBefore := t.last[v], t.prev[v]
		t.link(end, v)
		end = before
		if ownEnd != belowEnd {
			t.link(end, after)
			end, after = ownEnd, t.next[ownEnd]
		}
		belowEnd, before = ownEnd, ownBefore
	}
	return end
}
