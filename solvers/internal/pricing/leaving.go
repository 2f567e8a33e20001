package pricing

import (
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// A Leaver chooses the arcs that leave a tree.
//
// It prefers a large violation and a small side, which makes a steep edge and a
// cheap search. It compares the front, the last few of the tree's list, with a
// block that goes round the rest. The front has the violations that the latest
// pivots made, whose nodes are still in the cache. But with the front alone, the
// method would stay in one corner of the network while that gets ever harder.
type Leaver struct {
	pivotWork workGauge

	cursor int // in the list: the next block ends before it
	slot   int // in the front, from its end: the last that a block's violation took

	// After a block that had nothing better than the front, so many choices go without one. The pause grows while that lasts.
	pause, waiting int
}

const (
	frontSize  = 16
	leastBlock = 8
	mostPause  = 15

	// workForBlock is the work of a pivot that pays for one more violation in the block.
	workForBlock = 12

	// fixedSide is what any pivot costs, as a number of nodes on its side.
	fixedSide = 2
)

// A steepness is a violation over the size of a side. It is kept as the two,
// since products round alike on every platform.
type steepness struct{ violation, side float64 }

func (s steepness) exceeds(other steepness) bool {
	return s.violation*other.side > other.violation*s.side
}

// steepnessAt returns that of the i-th listed violation. It drops one that has ceased.
func steepnessAt(t *tree.Tree, i int) (s steepness, violated bool) {
	v := t.Violated.Items[i]
	violation, _ := t.Violation(v)
	if violation <= 0 {
		t.Violated.Drop(i)
		return s, false
	}
	return steepness{float64(violation), float64(t.SideSize(v) + fixedSide)}, true
}

// Leaving returns the node whose tree arc should leave, or None if all are within bounds.
func (l *Leaver) Leaving(t *tree.Tree) int32 {
	list := &t.Violated
	block := leastBlock + int(l.pivotWork.read(t)/workForBlock)
	front := frontSize
	if len(list.Items) <= frontSize+block {
		front = len(list.Items)
	}
	best, steepest, seen := int32(none), steepness{0, 1}, 0
	rest := len(list.Items)
	for rest > 0 && seen < front {
		rest--
		if s, violated := steepnessAt(t, rest); violated {
			seen++
			if s.exceeds(steepest) {
				best, steepest = list.Items[rest], s
			}
		}
	}
	t.Count(int64(seen), model.Comparing)
	cheapPivots := block < 2*leastBlock // only beside those does a block cost much
	if l.waiting > 0 && cheapPivots {
		l.waiting--
	} else if rest > 0 {
		best = l.searchBlock(t, min(block, rest), rest, best, steepest)
	}
	l.pivotWork.restart(t)
	return best
}

// searchBlock returns the steeper of the front's best and the next block's, from the
// first so many of the list. Each violation that is the best so far moves to the front.
func (l *Leaver) searchBlock(t *tree.Tree, block, rest int, best int32, steepest steepness) int32 {
	list := &t.Violated
	if l.cursor < block || l.cursor > rest {
		l.cursor = rest
	}
	l.pause = min(2*l.pause+1, mostPause)
	for range block {
		l.cursor--
		if s, violated := steepnessAt(t, l.cursor); violated && s.exceeds(steepest) {
			best, steepest, l.pause = list.Items[l.cursor], s, 0
			l.slot = (l.slot + 1) % frontSize
			list.Swap(l.cursor, max(len(list.Items)-1-l.slot, l.cursor))
		}
	}
	l.waiting = l.pause
	t.Count(int64(block), model.Comparing)
	return best
}

// FirstLeaving is Leaving by Bland's rule: the lowest arc number.
func FirstLeaving(t *tree.Tree) int32 {
	list, best := &t.Violated, int32(none)
	t.Stats.Work += int64(len(list.Items))
	for i := len(list.Items) - 1; i >= 0; i-- {
		v := list.Items[i]
		if violation, _ := t.Violation(v); violation <= 0 {
			list.Drop(i)
		} else if best == none || t.Dart[v] < t.Dart[best] {
			best = v
		}
	}
	return best
}
