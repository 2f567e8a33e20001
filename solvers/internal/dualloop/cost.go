package dualloop

import (
	"github.com/netreopt/netreopt/solvers/internal/basis"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/pricing"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// SetCost changes a cost and gives up the flow's feasibility rather than the
// potentials'. A tree arc hands its place to an artificial arc at the old cost
// and goes to a bound; the dual pivot that removes the artificial arc is taken
// at once. Often the arc itself wins that ratio test and the tree stands.
func (l *Loop) SetCost(arc int32, cost int64) {
	v, rise := l.StoreCost(arc, cost)
	if v == model.None {
		return
	}
	side, outOfSubtree, amount := l.SmallerSide(v), rise < 0, l.Room[v].Up
	if outOfSubtree {
		amount = l.Room[v].Down
	}
	d, reduced := l.Across(side, outOfSubtree, max(rise, -rise), basis.CheapestSound)
	if d == model.NoDart {
		l.Shift(side, rise)
		return
	}
	if amount >= model.Boundless {
		// There is no bound to go to.
		l.ShiftAndPrice(side, rise)
		return
	}
	l.TraceCycle(d)
	l.Push(amount, reduced-max(rise, -rise)) // at the new cost, which the potentials do not reflect
	l.Enter(d, amount, l.Cycle.Find(v, !outOfSubtree))
	l.Shift(side, tree.RiseToEnter(outOfSubtree, reduced))
	l.Stats.Pivots++
}

// flips reports whether an arc's other bound is near enough to flip to. A bound
// that the whole supply could not pass usually stands for none, and a flip to it
// would send that much round the network, for thousands of pivots to undo.
func (l *Loop) flips(arc int32) bool {
	capacity := l.Capacity(arc)
	return capacity < model.Boundless && (l.Place[arc] == tree.AtUpper || capacity < l.Traffic/2 || l.Traffic == 0)
}

// flipCandidates restores dual feasibility on the arcs that can flip. With very
// many to restore, even a far bound is better than releasing each in turn.
func (l *Loop) flipCandidates() {
	l.Candidates.ListAll(&l.Tree)
	many := len(l.Candidates.Items) > pricing.MaxCandidates
	for _, arc := range l.Candidates.Items {
		if l.Price(arc) < 0 && (l.flips(arc) || many && l.Capacity(arc) < model.Boundless) {
			l.Flip(arc)
		}
	}
}
