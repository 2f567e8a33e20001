package model

import (
	"fmt"
	"math/bits"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/int128"
)

// totals are the sums behind the supported range.
type totals struct {
	costs     int128.Sum // of |cost|, if summed: it matters only while topCost is unsafe
	summed    bool
	forced    int128.Sum // of |supply| and |lower|
	imbalance int64      // the sum of the supplies
	topCost   int64      // at least the largest |cost|
}

func abs(x int64) int64 { return max(x, -x) }

// tooLarge reports whether one cost, supply or lower bound is out of range by itself.
func tooLarge(x int64) bool {
	const limit = min(solvers.MaxPathCost, solvers.MaxForcedFlow)
	return uint64(x+limit) > 2*limit
}

func sizeError(c solvers.Change) error {
	return fmt.Errorf("%w: a %v of %d is past the limit of 2^59", solvers.ErrRange, c.Kind, c.Value)
}

func (t *totals) replaceCost(old, cost int64) {
	t.costs.Add(abs(cost) - abs(old))
	t.topCost = max(t.topCost, abs(cost))
}

func (t *totals) replaceForced(old, value int64) { t.forced.Add(abs(value) - abs(old)) }

func (t *totals) replaceSupply(old, supply int64) {
	t.replaceForced(old, supply)
	t.imbalance += supply - old
}

func (t *totals) check(d *Data) error {
	if t.forced.Exceeds(solvers.MaxForcedFlow) {
		return fmt.Errorf("%w: the sizes of the supplies and lower bounds add up to more than 2^59", solvers.ErrRange)
	}
	if !d.safeCost(t.topCost) && (!t.summed || t.costs.Exceeds(solvers.MaxPathCost)) {
		t.sumCosts(d)
	}
	if !d.safeCost(t.topCost) && t.costs.Exceeds(solvers.MaxPathCost) {
		return fmt.Errorf("%w: a path could cost more than 2^59 (%d nodes, costs of size up to %d)",
			solvers.ErrRange, len(d.Supply)-1, t.topCost)
	}
	return nil
}

func (t *totals) sumCosts(d *Data) {
	t.costs, t.summed, t.topCost = int128.Sum{}, true, 0
	for _, l := range d.Links {
		t.replaceCost(0, l.Cost)
	}
}

// safeCost reports whether every arc of a path may have a cost of this size.
func (d *Data) safeCost(size int64) bool {
	high, low := bits.Mul64(uint64(size), uint64(len(d.Supply)-1))
	return high == 0 && low <= solvers.MaxPathCost
}

// boundBudget limits both the sum of the ordinary upper bounds and the sum of
// the wide ones in force. With MaxForcedFlow they make up MaxFlow.
const boundBudget = (MaxFlow - solvers.MaxForcedFlow) / 2

// wideBounds are upper bounds too large to be summed, such as 1e18 written for
// "none". The method sees no bound on such an arc until an answer breaks it.
type wideBounds struct {
	threshold int64
	arcs      int
	count     int
	upper     []int64 // by arc; empty until one is wide
	is        []bool
}

func newWideBounds(arcs int) wideBounds {
	return wideBounds{threshold: boundBudget / int64(max(arcs, 1)), arcs: arcs}
}

func (w *wideBounds) copyFrom(src *wideBounds) {
	w.threshold, w.arcs, w.count = src.threshold, src.arcs, src.count
	Copy(&w.upper, src.upper)
	Copy(&w.is, src.is)
}

// admit records an arc's stated upper bound and returns the one for the method.
func (w *wideBounds) admit(arc int32, upper int64) int64 {
	if w.count > 0 && w.is[arc] {
		w.upper[arc], w.is[arc] = 0, false
		w.count--
	}
	if upper <= w.threshold || upper == solvers.NoBound {
		return upper
	}
	if len(w.upper) == 0 {
		w.upper, w.is = append(w.upper, make([]int64, w.arcs)...), append(w.is, make([]bool, w.arcs)...)
	}
	w.upper[arc], w.is[arc] = upper, true
	w.count++
	return solvers.NoBound
}

// stated returns the upper bound that the user gave an arc whose method sees inForce.
func (w *wideBounds) stated(arc int32, inForce *int64) *int64 {
	if w.count > 0 && w.is[arc] {
		return &w.upper[arc]
	}
	return inForce
}

// enforceWideBounds hands the method a wide bound that its answer breaks, and
// reports whether there was one.
func (s *solver) enforceWideBounds(status solvers.Status) (bool, error) {
	s.flows = Resize(s.flows, len(s.data.Links))
	var cycle []int32
	if status == solvers.Unbounded {
		cycle = s.method.AppendCycle(nil)
		s.method.Witness(s.flows, cycle)
	} else {
		s.method.Flows(s.flows)
	}
	broken, inForce := int32(-1), int64(0)
	consider := func(arc int32) {
		if u := s.wide.upper[arc]; u != 0 && (broken < 0 || u < s.wide.upper[broken]) {
			broken = arc
		}
	}
	for arc, upper := range s.wide.upper {
		if upper != 0 && s.data.Bounds[arc].Upper == upper {
			inForce += upper
		} else if s.flows[arc] > upper {
			consider(int32(arc))
		}
	}
	for _, arc := range cycle {
		consider(arc)
	}
	if broken < 0 {
		return false, nil
	}
	upper := s.wide.upper[broken]
	if upper > boundBudget-inForce {
		return false, fmt.Errorf("%w: the flow runs into upper bounds that add up to more than 2^58, such as %d",
			solvers.ErrRange, upper)
	}
	s.method.SetBounds(broken, Bounds{s.data.Bounds[broken].Lower, upper})
	return true, nil
}
