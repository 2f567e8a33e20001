// Package dualloop is the loop of the dual network simplex method, with a
// long-step ratio test.
package dualloop

import (
	"context"
	"math"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/basis"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// A Loop holds nothing between calls but its scratch memory.
type Loop struct {
	*basis.Basis
	breaks [maxBreakpoints + 1]breakpoint
	parked []int32
	ties   tieBreaker
}

// Solve is the dual method, from any basis.
func (l *Loop) Solve(ctx context.Context) (solvers.Status, error) {
	if l.Paused.Height > 0 {
		return l.resume(ctx)
	}
	if feasible, err := l.repair(ctx); !feasible {
		return solvers.Infeasible, err
	}
	l.park()
	defer l.unpark()
	return l.releaseParked(ctx)
}

// FlatPivots is how many pivots that move no potential a loop takes, for each node, before it
// breaks the ties. Fewer are no harm: ties then spare it the search for a best arc. Tests lower it.
var FlatPivots = 2

// pivots removes violations while the arcs in the stars stay dual feasible. It
// fails at a cut that none of them can relieve.
func (l *Loop) pivots(ctx context.Context) (feasible bool, err error) {
	defer func() {
		l.ties.isOn = false
		if err == nil {
			l.Flat = 0
		}
	}()
	mostFlat := FlatPivots * len(l.Room) // before ties are broken
	flat := false                        // the last pivot on a large side moved no potential
	for guard := l.Guard(); err == nil; {
		if guard.Stalled() {
			l.ties.isOn = false // Bland's rule would not keep the noise feasible
		} else if l.Flat > mostFlat && !l.ties.isOn {
			l.ties.start(&l.Tree)
			flat = false
		}
		if len(l.parked) == 0 && !l.ties.isOn {
			l.Tidy()
		}
		v := guard.Leaving()
		if v == model.None {
			return true, nil
		}
		if l.Passed(l.Objective) && len(l.parked) == 0 {
			return false, model.ErrCutoff
		}
		violation, outOfSubtree := l.Violation(v)
		var side tree.Side
		var breaks []breakpoint
		large := l.SideSize(v) >= LargeSide
		if large && flat && !guard.Stalled() {
			breaks = l.freeBreaks(v, outOfSubtree, violation)
		}
		if len(breaks) == 0 {
			side = l.SmallerSide(v)
			breaks = l.ratioTest(side, outOfSubtree, violation, guard.Stalled())
		}
		if len(breaks) == 0 {
			l.Proof.Blocked = v
			return false, nil
		}
		enter := breaks[len(breaks)-1]
		if large {
			flat = enter.reduced == 0 && !l.ties.isOn
		}
		for _, passed := range breaks[:len(breaks)-1] {
			l.Flip(passed.dart.Arc())
			violation -= passed.capacity
		}
		l.TraceCycle(enter.dart)
		l.Relieve(enter.dart, violation, v, outOfSubtree)
		l.Shift(side, tree.RiseToEnter(outOfSubtree, enter.reduced))
		if l.ties.isOn {
			l.ties.shift(side, tree.RiseToEnter(outOfSubtree, enter.noise))
		}
		l.Flat += int(model.Flag(enter.reduced == 0))
		err = guard.Count(ctx, enter.reduced > 0 || enter.noise > 0)
	}
	return false, err
}

// A breakpoint is a dart across a cut, with the shift of potentials at which
// it becomes free.
type breakpoint struct {
	reduced  int64
	noise    int64 // zero unless ties are being broken
	capacity int64
	dart     model.Dart
}

func (p *breakpoint) isAfter(other *breakpoint) bool {
	return p.reduced > other.reduced || p.reduced == other.reduced && p.noise > other.noise
}

// maxBreakpoints limits the bound flips of one pivot.
const maxBreakpoints = 16

// LargeSide is the size from which freeBreaks is tried. Tests lower it.
var LargeSide int32 = 1500

// freeBreaks is ratioTest among darts with no reduced cost; it returns none if
// those are too few. Where costs tie, a large cut has so many that a small part
// of its side yields enough, and then no potential has to move.
func (l *Loop) freeBreaks(v int32, outOfSubtree bool, violation int64) []breakpoint {
	breaks := l.breaks[:0]
	l.FreeAcross(v, outOfSubtree, func(d model.Dart) bool {
		breaks = append(breaks, breakpoint{capacity: l.Capacity(d.Arc()), dart: d})
		violation -= l.Capacity(d.Arc())
		return violation > 0 && len(breaks) < maxBreakpoints
	})
	if violation > 0 && len(breaks) < maxBreakpoints {
		return nil
	}
	return breaks
}

// ratioTest returns, cheapest first, the fewest darts across the cut that
// together can carry the violation. The last is to enter and the others are to
// flip to their other bound: the long-step rule.
func (l *Loop) ratioTest(s tree.Side, outOfSubtree bool, violation int64, bland bool) []breakpoint {
	breaks := l.breaks[:0]
	if bland {
		if d, reduced := l.Across(s, outOfSubtree, math.MaxInt64, basis.FirstCheapest); d != model.NoDart {
			breaks = append(breaks, breakpoint{reduced: reduced, dart: d})
		}
		return breaks
	}
	if len(s.Nodes) < 16 {
		breaks, _ = l.breaksBelow(math.MaxInt64, s, outOfSubtree, violation)
		return breaks
	}
	// Most of a search's time goes on darts that are only the best so far. The
	// shift is about inverse to the side's size, so first look just past that.
	size := float64(len(s.Nodes))
	breaks, enough := l.breaksBelow(int64(min(4*l.Gap/size, 1<<62))+2, s, outOfSubtree, violation)
	if !enough {
		breaks, _ = l.breaksBelow(math.MaxInt64, s, outOfSubtree, violation)
	}
	if len(breaks) > 0 {
		l.Gap += (float64(float64(breaks[len(breaks)-1].reduced)*size) - l.Gap) / 8
	}
	return breaks
}

func (l *Loop) breaksBelow(limit int64, s tree.Side, outOfSubtree bool, violation int64) (breaks []breakpoint, enough bool) {
	breaks = l.breaks[:0]
	for cut := l.Cut(s, outOfSubtree); limit > 0; {
		d, reduced := cut.Next(limit)
		if d == model.NoDart {
			break
		}
		next := breakpoint{reduced: reduced, dart: d}
		if l.ties.isOn {
			next.noise = l.ties.reduced(&l.Tree, d)
			if enough && !breaks[len(breaks)-1].isAfter(&next) {
				continue
			}
		}
		next.capacity = l.Capacity(d.Arc())
		i := len(breaks)
		breaks = breaks[:i+1]
		for ; i > 0 && breaks[i-1].isAfter(&next); i-- {
			breaks[i] = breaks[i-1]
		}
		breaks[i] = next
		left := violation
		for i, p := range breaks {
			if left -= p.capacity; left <= 0 || i == maxBreakpoints-1 {
				breaks, limit, enough = breaks[:i+1], p.reduced+int64(model.Flag(l.ties.isOn)), true
				break
			}
		}
	}
	return breaks, enough
}

// RepairAround removes violations while the candidates wait at their bounds.
// If it fails, that proves the network infeasible only if it is sure.
func (l *Loop) RepairAround(ctx context.Context) (feasible, sure bool, err error) {
	l.park()
	sure = len(l.parked) == 0
	feasible, err = l.pivots(ctx)
	l.unpark()
	return feasible, sure, err
}

// park takes the arcs that are worth entering out of the stars, which makes
// the rest dual feasible.
func (l *Loop) park() {
	l.Candidates.ListAll(&l.Tree)
	if l.Candidates.Best(&l.Tree) == model.None {
		return
	}
	l.Index()
	l.parked = append(l.parked, l.Candidates.Items...)
	for _, arc := range l.Candidates.Items {
		l.Hide(arc)
	}
	l.Candidates.Clear()
}

// unpark makes the parked arcs candidates again.
func (l *Loop) unpark() {
	for _, arc := range l.parked {
		l.Show(arc)
		l.Candidates.Add(arc)
	}
	l.parked = l.parked[:0]
}

// repair makes the basis feasible, or finds that it cannot be. Arcs that cannot
// flip are parked. If only they can relieve a cut, one is forced in and the
// pivots start again.
func (l *Loop) repair(ctx context.Context) (feasible bool, err error) {
	for guard := l.Guard(); err == nil; err = guard.Count(ctx, false) {
		v, rule := int32(model.None), basis.Cheapest
		if !guard.Stalled() {
			l.flipCandidates()
			if feasible, sure, err := l.RepairAround(ctx); feasible || sure || err != nil {
				return feasible, err
			}
			v = l.Proof.Blocked
		} else if v, rule = guard.Leaving(), basis.First; v == model.None {
			// Bland's rule with costs ignored ends what forcing might not.
			return true, nil
		}
		violation, outOfSubtree := l.Violation(v)
		side := l.SmallerSide(v)
		d, reduced := l.Across(side, outOfSubtree, math.MaxInt64, rule)
		if d == model.NoDart {
			l.Proof.Blocked = v
			break
		}
		l.TraceCycle(d)
		l.Relieve(d, violation, v, outOfSubtree)
		l.ShiftAndPrice(side, tree.RiseToEnter(outOfSubtree, reduced))
	}
	return false, err
}
