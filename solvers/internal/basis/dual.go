package basis

import (
	"context"
	"math"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

// leavingWindow is how many violated arcs are compared for one pivot.
const leavingWindow = 128

// leaving returns the node whose tree arc should leave, or none if all are
// within bounds. It prefers a large violation and a small side, which makes a
// steep edge and a cheap search. With many violations left, as in a cold start,
// the side counts for more.
func (b *Basis) leaving() int32 {
	list := &b.violated
	best, bestViolation, bestSize := int32(none), 0.0, 1.0
	window, bland := leavingWindow, b.stalled()
	crowded := len(list.Items) > window
	for i := len(list.Items) - 1; i >= 0 && (window > 0 || bland); i-- {
		v := list.Items[i]
		violation, _ := b.violation(v)
		if violation <= 0 {
			list.Drop(i)
			continue
		}
		window--
		if bland {
			if best == none || b.dart[v] < b.dart[best] {
				best = v
			}
			continue
		}
		// Products alone round alike on every platform.
		size := float64(min(b.tree[v].size, b.root+1-b.tree[v].size))
		if crowded {
			size *= size
		}
		if float64(violation)*bestSize > bestViolation*size {
			best, bestViolation, bestSize = v, float64(violation), size
		}
	}
	b.Stats.Work += int64(leavingWindow - window)
	return best
}

// DualPivots removes violations while the arcs in the stars stay dual
// feasible. It fails at a cut that none of them can relieve.
func (b *Basis) DualPivots(ctx context.Context) (feasible bool, err error) {
	b.stalls = 0
	for err == nil {
		v := b.leaving()
		if v == none {
			return true, nil
		}
		violation, outOfSubtree := b.violation(v)
		side := b.smallerSide(v)
		breaks := b.dualRatioTest(side, outOfSubtree, violation)
		if len(breaks) == 0 {
			b.blocked = v
			return false, nil
		}
		enter := breaks[len(breaks)-1]
		for _, passed := range breaks[:len(breaks)-1] {
			b.flip(passed.dart.Arc())
			violation -= passed.capacity
		}
		b.traceCycle(enter.dart)
		b.relieve(enter.dart, violation, v, outOfSubtree)
		b.shift(side, riseToEnter(outOfSubtree, enter.reduced))
		err = b.countPivot(ctx, enter.reduced > 0)
	}
	return false, err
}

// A breakpoint is a dart across a cut, with the shift of potentials at which
// it becomes free.
type breakpoint struct {
	reduced  int64
	capacity int64
	dart     model.Dart
}

// maxBreakpoints limits the bound flips of one pivot.
const maxBreakpoints = 16

// dualRatioTest returns, cheapest first, the fewest darts across the cut that
// together can carry the violation. The last is to enter and the others are to
// flip to their other bound: the long-step rule.
func (b *Basis) dualRatioTest(s side, outOfSubtree bool, violation int64) []breakpoint {
	breaks := b.breaks[:0]
	if b.stalled() {
		if d, reduced := b.across(s, outOfSubtree, math.MaxInt64, firstCheapest); d != model.NoDart {
			breaks = append(breaks, breakpoint{reduced: reduced, dart: d})
		}
		return breaks
	}
	b.mark(s)
	search := b.newSearch(s, outOfSubtree)
	for limit := int64(math.MaxInt64); limit > 0; {
		d, reduced := b.nextBelow(&search, limit)
		if d == model.NoDart {
			break
		}
		if !b.crosses(&search) {
			continue
		}
		i := len(breaks)
		breaks = breaks[:i+1]
		for ; i > 0 && breaks[i-1].reduced > reduced; i-- {
			breaks[i] = breaks[i-1]
		}
		breaks[i] = breakpoint{reduced, b.capacity(d.Arc()), d}
		left := violation
		for i, p := range breaks {
			if left -= p.capacity; left <= 0 || i == maxBreakpoints-1 {
				breaks, limit = breaks[:i+1], p.reduced
				break
			}
		}
	}
	return breaks
}

// Park takes the arcs that are worth entering out of the stars, which holds
// them at their bounds and makes the rest dual feasible. It reports whether
// there were any. Unpark must follow before the solve ends.
func (b *Basis) Park() bool {
	b.completeCandidates()
	if b.bestCandidate() == none {
		return false
	}
	b.parked = append(b.parked, b.candidates.Items...)
	for _, arc := range b.candidates.Items {
		b.hide(arc)
	}
	b.candidates.Clear()
	return true
}

// Unpark makes the parked arcs candidates again.
func (b *Basis) Unpark() {
	for _, arc := range b.parked {
		b.show(arc)
		b.candidates.Add(arc)
	}
	b.parked = b.parked[:0]
}

// Feasible reports that no tree arc is under suspicion.
func (b *Basis) Feasible() bool { return len(b.violated.Items) == 0 }
