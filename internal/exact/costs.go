package exact

import (
	"context"
	"fmt"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

// A dart is one way in which an arc's flow can move, as an arc of a round.
type dart struct {
	arc        int32
	isBackward bool
	from, to   int32
	room       bound // at the start of the round

	cost  int64
	moved decimal.Number // in this round
}

var errNoProgress = fmt.Errorf("%w: the network is too large for its numbers to be refined in 64 bits", solvers.ErrRange)

// slack returns the most that a cycle could gain on a unit. It is zero if the potentials prove the flow.
func (w *work) slack() decimal.Number {
	var sum, largest decimal.Number
	for i := range w.arcs {
		a := &w.arcs[i]
		reduced := w.reducedCost(a)
		if reduced.Sign() < 0 && a.canRise() || reduced.Sign() > 0 && a.canFall() {
			sum = sum.Plus(reduced.Abs())
			largest = decimal.Max(largest, reduced.Abs())
		}
	}
	return decimal.Min(sum, largest.Times(decimal.Whole(int64(len(w.potential)))))
}

// unsent returns the sum of the excesses above zero.
func (w *work) unsent() (sum decimal.Number) {
	for _, excess := range w.excess {
		if excess.Sign() > 0 {
			sum = sum.Plus(excess)
		}
	}
	return sum
}

// optimize solves the admitted arcs exactly.
//
// A round leaves the flow balanced, and no reduced cost wrong by more than its unit. No
// optimum then moves flow at a reduced cost above the slack, so the next round caps costs
// there, and gets a finer unit. When the unit is that of the last digit, nothing is rounded.
func (w *work) optimize(ctx context.Context) error {
	w.answer.Status = solvers.Optimal
	if !w.unsent().IsZero() {
		// Any arc may be needed, so none is capped.
		var dearest decimal.Number
		for i := range w.arcs {
			dearest = decimal.Max(dearest, w.reducedCost(&w.arcs[i]).Abs())
		}
		if err := w.refineCosts(ctx, dearest); err != nil {
			return err
		}
	}
	for last := (decimal.Number{}); w.answer.Status == solvers.Optimal; {
		slack := w.slack()
		if slack.IsZero() {
			break
		} else if !last.IsZero() && slack.Cmp(last) >= 0 {
			return errNoProgress
		}
		if err := w.refineCosts(ctx, slack); err != nil {
			return err
		}
		last = slack
	}
	return nil
}

// refineCosts is one round, in which reduced costs up to reach are told apart.
func (w *work) refineCosts(ctx context.Context, reach decimal.Number) error {
	darts, places := w.poseCosts(reach)
	rises, err := w.route(ctx, darts)
	if err != nil {
		return err
	}
	switch w.answer.Status {
	case solvers.Optimal:
		// Only differences count, and most potentials stay small if the middle one stays put.
		middle := slices.Sorted(slices.Values(rises))[len(rises)/2]
		for v := range w.potential {
			w.potential[v] = w.potential[v].Plus(decimal.New(rises[v]-middle, places).Trim())
		}
	case solvers.Unbounded:
		// The verdict stands if any flow is feasible.
		if w.unsent().IsZero() {
			return nil
		}
		for i := range darts {
			darts[i].cost = 0
		}
		_, err = w.route(ctx, darts)
		if w.answer.Status == solvers.Optimal {
			w.answer.Status = solvers.Unbounded
		}
	}
	return err
}

// poseCosts returns the darts that have room. Their costs are rounded up, so that a cycle which is negative in the round truly is.
func (w *work) poseCosts(reach decimal.Number) (darts []dart, places int) {
	reduced := make([]decimal.Number, len(w.arcs))
	places = reach.Places()
	for i := range w.arcs {
		reduced[i] = w.reducedCost(&w.arcs[i])
		if !reduced[i].IsZero() && reduced[i].Abs().Cmp(reach) <= 0 {
			places = max(places, reduced[i].Places())
		}
	}
	if !reach.IsZero() {
		nodes := int64(len(w.potential) + 1)
		places = min(places, reach.PlacesWithin(solvers.MaxPathCost/nodes-2))
	}
	limit, _ := reach.Ceil(places)
	capped := func(cost decimal.Number) int64 {
		units, _ := cost.Ceil(places)
		return min(units, limit+1)
	}
	darts = make([]dart, 0, 2*len(w.arcs))
	for i := range w.arcs {
		a := &w.arcs[i]
		if a.canRise() {
			room := bound{a.upper.Minus(a.flow), a.upper.isInf}
			darts = append(darts, dart{arc: int32(i), from: a.from, to: a.to, room: room, cost: capped(reduced[i])})
		}
		if a.canFall() {
			room := bound{a.flow.Minus(a.lower.Number), a.lower.isInf}
			darts = append(darts, dart{arc: int32(i), isBackward: true, from: a.to, to: a.from, room: room, cost: capped(reduced[i].Neg())})
		}
	}
	return darts, places
}
