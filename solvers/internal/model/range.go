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
			solvers.ErrRange, d.nodes.living(), t.topCost)
	}
	return nil
}

func (t *totals) sumCosts(d *Data) {
	t.costs, t.summed, t.topCost = int128.Sum{}, true, 0
	for _, l := range d.Links {
		t.replaceCost(0, l.Cost)
	}
}

// safeCost reports whether every arc of a path may have a cost of this size. A path
// may pass through removed nodes too, but only by removed arcs, whose costs are harmless.
func (d *Data) safeCost(size int64) bool {
	high, low := bits.Mul64(uint64(size), uint64(d.nodes.living()))
	return high == 0 && low <= solvers.MaxPathCost
}
