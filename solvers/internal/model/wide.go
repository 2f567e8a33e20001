package model

import (
	"context"
	"errors"
	"fmt"

	"github.com/netreopt/netreopt/solvers"
)

// boundBudget limits both the sum of the ordinary upper bounds and the sum of
// the wide ones in force. With MaxForcedFlow they make up MaxFlow.
const boundBudget = (MaxFlow - solvers.MaxForcedFlow) / 2

// wideBounds are upper bounds too large to be summed, such as 1e18 written for
// "none". The method sees no bound on such an arc until an answer breaks it.
type wideBounds struct {
	threshold int64
	top       int64 // at least every ordinary upper bound
	count     int
	upper     []int64 // by arc, zero if not wide; it ends after the last that has been
	is        []bool  // the same, but true to it during a trial

	// hasClamped stays set, since a rollback can bring back a clamp: a bound in force that is below the stated one.
	hasClamped bool
}

func newWideBounds(arcs int) wideBounds {
	threshold := boundBudget / int64(max(arcs, 1))
	return wideBounds{threshold: threshold, top: threshold}
}

func (w *wideBounds) copyFrom(src *wideBounds) {
	w.threshold, w.top, w.count, w.hasClamped = src.threshold, src.top, src.count, src.hasClamped
	Copy(&w.upper, src.upper)
	Copy(&w.is, src.is)
}

func (w *wideBounds) get(arc int32) int64 {
	if int(arc) < len(w.upper) {
		return w.upper[arc]
	}
	return 0
}

func (w *wideBounds) set(arc int32, upper int64) {
	if w.get(arc) == upper {
		return
	}
	for int(arc) >= len(w.upper) {
		w.upper, w.is = append(w.upper, 0), append(w.is, false)
	}
	w.count += int(Flag(upper != 0) - Flag(w.is[arc]))
	w.upper[arc], w.is[arc] = upper, upper != 0
}

func (w *wideBounds) notice(upper int64) {
	if upper != solvers.NoBound {
		w.top = max(w.top, upper)
	}
}

// admit records an arc's stated upper bound and returns the one for the method.
func (s *solver) admit(arc int32, upper int64) int64 {
	w, wide := &s.wide, int64(0)
	if upper > w.threshold && upper != solvers.NoBound {
		wide, upper = upper, solvers.NoBound
	}
	if w.notice(upper); w.get(arc) != wide {
		s.data.Log(oldWideBound, arc, w.get(arc), 0)
		w.set(arc, wide)
	}
	return upper
}

// stated returns the upper bound that the user gave an arc whose method sees inForce.
func (w *wideBounds) stated(arc int32, inForce *int64) *int64 {
	if int(arc) < len(w.is) && w.is[arc] {
		return &w.upper[arc]
	}
	return inForce
}

// fitWideBounds lowers the threshold if added arcs could take the ordinary bounds past their budget.
func (s *solver) fitWideBounds() {
	d, w := s.data, &s.wide
	if arcs := int64(len(d.Links)); arcs > 0 && w.top > boundBudget/arcs {
		w.threshold, w.top = boundBudget/arcs/2, 0
		for arc := range int32(arcs) {
			if w.get(arc) == 0 {
				s.setBounds(arc, d.Bounds(arc))
			}
		}
	}
}

// enforceWideBounds hands the method a wide bound that its answer breaks, and
// reports whether there was one.
func (s *solver) enforceWideBounds(status solvers.Status) (bool, error) {
	d := s.data
	cycle := s.readFlows(status)
	broken, inForce := int32(None), int64(0)
	consider := func(arc int32) {
		if u := s.wide.get(arc); u != 0 && (broken == None || u < s.wide.upper[broken]) {
			broken = arc
		}
	}
	for arc, upper := range s.wide.upper {
		if upper != 0 && d.Upper[arc] == upper {
			inForce += upper
		} else if s.flows[arc] > upper {
			consider(int32(arc))
		}
	}
	for _, arc := range cycle {
		consider(arc)
	}
	if broken == None {
		return false, nil
	}
	upper := s.wide.upper[broken]
	if upper > boundBudget-inForce {
		return false, fmt.Errorf("%w: the flow runs into upper bounds that add up to more than 2^58, such as %d",
			solvers.ErrRange, upper)
	}
	s.putInForce(broken, upper)
	return true, nil
}

// putInForce changes the upper bound that the method sees on an arc with a wide one.
func (s *solver) putInForce(arc int32, upper int64) {
	s.method.Expect(Batch{Bounds: 1})
	s.data.LogBounds(arc)
	s.method.SetBounds(arc, Bounds{s.data.Lower(arc), upper})
}

// isUnboundedAnyway looks for an endless cycle while every wide bound is clamped to an ordinary size. That only
// takes flows away, so one that it finds is the verdict, however large the flows round other cycles would be.
func (s *solver) isUnboundedAnyway(ctx context.Context) (bool, error) {
	s.wide.hasClamped = true
	for i, upper := range s.wide.upper {
		if arc := int32(i); upper != 0 {
			s.putInForce(arc, min(upper, max(s.data.Lower(arc), 0)+s.wide.threshold))
		}
	}
	// A stop would lose this work, and its bound on the objective would hold only under the clamps.
	s.data.PivotLimit, s.data.HasCutoff = 0, false
	status, err := s.method.Optimize(ctx)
	if errors.Is(err, solvers.ErrRange) {
		return false, nil
	}
	return err == nil && status == solvers.Unbounded, err
}

func (s *solver) liftClamps() {
	if !s.wide.hasClamped {
		return
	}
	for arc, upper := range s.wide.upper {
		if upper != 0 && s.data.Upper[arc] < upper {
			s.putInForce(int32(arc), solvers.NoBound)
		}
	}
}
