package exact

import (
	"context"
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

const (
	// doubt is the share of a cost and two potentials by which their sum in floats may be off, with room to spare.
	doubt = 1.0 / (1 << 49)

	// leastDoubt covers floats so near zero that they have lost digits.
	leastDoubt = 1e-300

	// passArcs are tested in floats in the time that one takes in exact arithmetic.
	passArcs = 64
)

// admit takes one of the network's arcs into exact arithmetic.
func (w *work) admit(i int, flow decimal.Number) {
	a := w.Arc(i)
	w.admitted[i] = true
	w.add(arc{from: a.From, to: a.To, of: int32(i), lower: boundOf(a.Lower), upper: boundOf(a.Upper), cost: a.Cost.Number(), flow: flow})
}

// admitGuess takes the arcs that have flow, that may not rest at zero, or that are all but worth using.
// Each of the others is at a lower bound of zero, and may stay there while its reduced cost is not negative.
func (w *work) admitGuess(guess Guess) {
	for _, f := range guess.Flows {
		if int(f.Arc) < len(w.Ends) {
			w.admit(int(f.Arc), f.Amount)
		}
	}
	if !w.Lowers.AllZero() {
		for i := range w.Ends {
			if !w.admitted[i] && w.Lowers.Float(i) != 0 {
				w.admit(i, decimal.Number{})
			}
		}
	}
	for _, i := range guess.Suspects {
		if w.isOutside(int(i)) {
			w.admit(int(i), decimal.Number{})
		}
	}
	if len(guess.Potentials)+len(guess.Suspects) == 0 {
		w.admitAll()
	}
	if guess.Blur > 0 {
		w.admitDoubtful(guess.Blur)
	}
}

func (w *work) admitAll() {
	w.arcs = slices.Grow(w.arcs, max(len(w.Ends)-len(w.arcs), 0))
	for i := range w.Ends {
		if w.isOutside(i) {
			w.admit(i, decimal.Number{})
		}
	}
	w.hasAll = true
}

// isOutside reports whether an arc could carry flow, and has not been admitted.
func (w *work) isOutside(i int) bool {
	return !w.admitted[i] && w.Uppers.Float(i) != 0 && !math.IsInf(w.Costs.Float(i), 1)
}

// A span has a potential's least and most, as floats know it.
type span struct{ least, most float64 }

func (w *work) spans() []span {
	spans := make([]span, len(w.potential))
	for v, p := range w.potential {
		near := p.Near()
		off := doubt*math.Abs(near) + leastDoubt
		spans[v] = span{near - off, near + off}
	}
	return spans
}

// admitDoubtful takes the arcs whose reduced cost floats cannot show to be above a margin.
// With no margin it takes none unless one is truly negative, since ties may be most of the arcs.
func (w *work) admitDoubtful(margin float64) {
	if w.hasAll {
		return
	}
	var doubtful []int
	spans, costs := w.spans(), w.Costs.Floats()[:len(w.Ends)]
	for i, ends := range w.Ends {
		// A cost that is near this difference has no more doubt than the potentials have been given.
		if costs[i]-margin <= spans[ends.To].most-spans[ends.From].least && w.isOutside(i) {
			doubtful = append(doubtful, i)
		}
	}
	isGainful := func(i int) bool {
		return w.reducedCost(&arc{from: w.Ends[i].From, to: w.Ends[i].To, cost: w.Costs.At(i).Number()}).Sign() < 0
	}
	if margin > 0 || slices.ContainsFunc(doubtful, isGainful) {
		w.arcs = slices.Grow(w.arcs, len(doubtful))
		for _, i := range doubtful {
			w.admit(i, decimal.Number{})
		}
	}
}

// admitCheapest takes, for each node, the cheapest arc that leaves it and the cheapest that reaches it, among those across a cut.
func (w *work) admitCheapest(inside []bool) {
	type offer struct {
		arc     int
		reduced float64
	}
	best := make([][2]offer, len(w.potential))
	for v := range best {
		best[v] = [2]offer{{none, math.Inf(1)}, {none, math.Inf(1)}}
	}
	spans := w.spans()
	for i, ends := range w.Ends {
		if inside[ends.From] == inside[ends.To] || !w.isOutside(i) {
			continue
		}
		reduced := w.Costs.Float(i) + spans[ends.From].least - spans[ends.To].most
		for _, o := range [...]*offer{&best[ends.From][0], &best[ends.To][1]} {
			if reduced < o.reduced {
				*o = offer{i, reduced}
			}
		}
	}
	for _, offers := range best {
		for _, o := range offers {
			if o.arc != none && !w.admitted[o.arc] {
				w.admit(o.arc, decimal.Number{})
			}
		}
	}
}

// unbalanced marks the nodes that have supply or demand left. A draft does not see the least, and joins them to nothing.
func (w *work) unbalanced() []bool {
	marks := make([]bool, len(w.excess))
	for v, excess := range w.excess {
		marks[v] = !excess.IsZero()
	}
	return marks
}

// sift optimizes over the arcs that have been admitted, until no other could change the
// answer. Once its attempts have cost as much as one with all the arcs would, it admits all.
func (w *work) sift(ctx context.Context) error {
	for spent := 0; ; {
		if err := w.optimize(ctx); err != nil || w.hasAll {
			return err
		}
		known := len(w.arcs)
		switch w.answer.Status {
		case solvers.Optimal:
			w.admitDoubtful(0)
		case solvers.Infeasible:
			w.admitCheapest(w.answer.Inside)
		}
		if len(w.arcs) == known {
			return nil
		} else if w.answer.Status == solvers.Infeasible {
			w.admitCheapest(w.unbalanced())
		}
		spent += known + len(w.Ends)/passArcs
		if spent >= len(w.Ends) {
			w.admitAll()
		}
	}
}
