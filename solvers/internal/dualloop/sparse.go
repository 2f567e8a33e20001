package dualloop

import (
	"context"
	"slices"
)

// WorkingArcs is the size of the first working set, in arcs for each node. Tests lower it.
var WorkingArcs = 12

// RepairSparsely removes violations by pivots among a working set, the arcs with
// the lowest prices. In a dense network that spares most of each search, and
// most of the index. Other arcs may come to be worth entering, and violations
// are left if only those can relieve them.
func (l *Loop) RepairSparsely(ctx context.Context) error {
	defer l.Stars.Drop()
	for size := WorkingArcs * len(l.Room); size < len(l.Links)/2; size *= 4 {
		limit := l.priceOfRank(size)
		l.working = l.Candidates.Gather(&l.Tree, limit, l.working[:0])
		l.Stars.BuildPart(l.working, l.Run)
		feasible, _, err := l.RepairAround(ctx)
		if l.Candidates.Forget(); feasible || err != nil {
			return err
		}
	}
	return nil
}

// priceOfRank estimates from a sample the price that so many arcs are at or below.
func (l *Loop) priceOfRank(rank int) int64 {
	const size, largePrime = 1024, 2_147_483_629
	l.sample = l.sample[:0]
	for i := range int64(size) {
		l.sample = append(l.sample, l.Price(int32(i*largePrime%int64(len(l.Links)))))
	}
	slices.Sort(l.sample)
	l.Stats.Work += 16 * size
	return l.sample[int64(rank)*size/int64(len(l.Links))]
}
