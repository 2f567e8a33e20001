package exact

import (
	"cmp"
	"context"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// Noise is what amounts may shrink by: each supply, demand and bound that calls for flow, by the
// tolerance of its own size. So a cut is excused only by the amounts that press on it. As little
// is left out as will do, and then where that is cheapest. It travels on arcs of its own.

// IsBalanced reports whether the supply and the demand differ by no more than noise.
func IsBalanced(t given.Totals, tolerance decimal.Number) bool {
	return t.Net().Abs().Cmp(tolerance.Times(decimal.Max(t.Supply, t.Demand))) <= 0
}

// leak returns the arc on which a node sends or takes less than its supply or demand.
func (w *work) leak(v int32, supply, cost decimal.Number) arc {
	a := arc{from: v, to: w.spill, of: none, upper: bound{Number: w.Tolerance.Times(supply.Abs())}, cost: cost}
	if supply.Sign() < 0 {
		a.from, a.to = a.to, a.from
	}
	return a
}

// spillImbalance lets the heavier side leave out just the imbalance. No flow has been laid yet.
func (w *work) spillImbalance() {
	net := w.net
	if net.IsZero() {
		return
	}
	type place struct {
		node int32
		loss float64 // from a unit that is left out there
	}
	var places []place
	for v := range int32(w.Nodes()) {
		if w.excess[v].Sign() == net.Sign() && !slices.Contains(w.Hubs, v) {
			places = append(places, place{v, w.potential[v].Near() * float64(net.Sign())})
		}
	}
	slices.SortFunc(places, func(p, q place) int { return cmp.Compare(p.loss, q.loss) })
	w.excess[w.spill] = w.excess[w.spill].Minus(net)
	left := net.Abs()
	for _, p := range places {
		a := w.leak(p.node, w.excess[p.node], decimal.Number{})
		if !left.IsZero() {
			a.flow = decimal.Min(left, a.upper.Number)
			left = left.Minus(a.flow)
			w.potential[w.spill] = w.potential[p.node]
		}
		w.add(a)
	}
	w.answer.Imbalance = given.FromNumber(net).Float()
}

// allowAllNoise solves again, with every amount free to shrink at a cost above that of any path.
func (w *work) allowAllNoise(ctx context.Context) error {
	w.admitAll()
	w.dropNoiseArcs()
	dearest := decimal.Whole(1)
	for i := range w.arcs {
		dearest = decimal.Max(dearest, w.arcs[i].cost.Abs())
	}
	penalty := decimal.Whole(1).Shift(dearest.Order() + decimal.Whole(int64(2*len(w.excess))).Order())

	own := len(w.arcs)
	var relieved []int // the arc for each of those that follow the own
	for i := range own {
		if relief, isForced := w.relief(&w.arcs[i], penalty); isForced {
			w.add(relief)
			relieved = append(relieved, i)
		}
	}
	for v := range int32(w.Nodes()) {
		if supply := w.Supply(int(v)); !supply.IsZero() && !slices.Contains(w.Hubs, v) {
			w.add(w.leak(v, supply.Number(), penalty))
		}
	}
	if err := w.optimize(ctx); err != nil || w.answer.Status == solvers.Infeasible {
		return err
	}
	if w.answer.Status == solvers.Unbounded {
		err := w.lessenNoise(ctx, own)
		w.keepNoise(own, relieved)
		return err
	}
	w.keepNoise(own, relieved)
	return w.findPotentialsAnew(ctx) // which then owe nothing to the penalty
}

// dropNoiseArcs takes their flow with them.
func (w *work) dropNoiseArcs() {
	for i := range w.arcs {
		if a := &w.arcs[i]; a.of == none {
			w.push(a, a.flow.Neg())
		}
	}
	w.arcs = slices.DeleteFunc(w.arcs, func(a arc) bool { return a.of == none })
}

// lessenNoise follows the verdict Unbounded, which has come with just any feasible flow. The arcs
// that follow the own are for noise. No other cost matters any more, so they become the only ones to have one.
func (w *work) lessenNoise(ctx context.Context, own int) error {
	for i := range w.arcs {
		w.arcs[i].cost = decimal.Number{}
		if i >= own {
			w.arcs[i].cost = decimal.Whole(1)
		}
	}
	clear(w.potential)
	err := w.optimize(ctx)
	w.answer.Status = solvers.Unbounded
	return err
}

// relief returns the arc that takes back part of the flow that an arc's bounds call for, if they do.
func (w *work) relief(a *arc, penalty decimal.Number) (relief arc, isForced bool) {
	switch {
	case !a.lower.isInf && a.lower.Sign() > 0:
		upper := bound{Number: w.Tolerance.Times(a.lower.Number)}
		return arc{from: a.to, to: a.from, of: none, upper: upper, cost: penalty.Minus(a.cost)}, true
	case !a.upper.isInf && a.upper.Sign() < 0:
		upper := bound{Number: w.Tolerance.Times(a.upper.Neg())}
		return arc{from: a.from, to: a.to, of: none, upper: upper, cost: penalty.Plus(a.cost)}, true
	}
	return arc{}, false
}

// keepNoise makes the noise that was found part of the problem, and drops its arcs.
func (w *work) keepNoise(own int, relieved []int) {
	var stranded, sent, taken decimal.Number
	for k, i := range relieved {
		a, amount := &w.arcs[i], w.arcs[own+k].flow
		stranded = stranded.Plus(amount)
		if !a.lower.isInf && a.lower.Sign() > 0 {
			a.lower.Number, a.flow = a.lower.Minus(amount), a.flow.Minus(amount)
		} else {
			a.upper.Number, a.flow = a.upper.Plus(amount), a.flow.Plus(amount)
		}
	}
	for _, leak := range w.arcs[own+len(relieved):] {
		if leak.to == w.spill {
			sent = sent.Plus(leak.flow)
		} else {
			taken = taken.Plus(leak.flow)
		}
	}
	w.answer.Stranded = given.FromNumber(stranded.Plus(decimal.Max(sent, taken)).Minus(w.net.Abs())).Float()
	w.arcs = w.arcs[:own]
}
