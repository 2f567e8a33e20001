package pricing

import "github.com/netreopt/netreopt/solvers/internal/tree"

// leavingWindow is how many violated arcs are compared for one pivot.
const leavingWindow = 128

// Leaving returns the node whose tree arc should leave, or None if all are
// within bounds. It prefers a large violation and a small side, which makes a
// steep edge and a cheap search. With many violations left, as in a cold start,
// the side counts for more.
func Leaving(t *tree.Tree) int32 {
	list := &t.Violated
	best, bestViolation, bestSize := int32(none), 0.0, 1.0
	window := leavingWindow
	crowded := len(list.Items) > window
	for i := len(list.Items) - 1; i >= 0 && window > 0; i-- {
		v := list.Items[i]
		violation, _ := t.Violation(v)
		if violation <= 0 {
			list.Drop(i)
			continue
		}
		window--
		// Products alone round alike on every platform.
		size := float64(t.SideSize(v))
		if crowded {
			size *= size
		}
		if float64(violation)*bestSize > bestViolation*size {
			best, bestViolation, bestSize = v, float64(violation), size
		}
	}
	t.Stats.Work += int64(leavingWindow - window)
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
