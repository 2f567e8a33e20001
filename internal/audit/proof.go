package audit

import (
	"cmp"
	"fmt"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// checkProof also sets the cost of a cycle.
func (t *trial) checkProof(s *given.Solution) string {
	switch s.Status {
	case solvers.Infeasible:
		return t.checkCut(s)
	case solvers.Unbounded:
		if _, fault := t.checkFlow(s.Witness); fault != "" {
			return "a cycle needs a feasible flow beside it, in w lines: " + fault
		}
		return t.checkCycle(s)
	}
	f, fault := t.checkFlow(s.Flow)
	if fault != "" {
		return fault
	} else if len(s.Potential) != t.Nodes() {
		return "it has no potentials"
	}
	potentials, negated := numbers(s.Potential), make([]decimal.Number, t.Nodes())
	for v, potential := range potentials {
		negated[v] = potential.Neg()
	}
	// Some solvers subtract the tail's potential.
	if fault := f.checkPotentials(potentials); fault != "" && f.checkPotentials(negated) != "" {
		return fault
	}
	return cmp.Or(f.checkMostFlow(), t.checkPrice(s))
}

func (t *trial) checkCut(s *given.Solution) string {
	short := t.Weigh(t.Mark(s.Cut), t.leeway).Shortfall
	if short.Sign() <= 0 {
		return "the arcs across the cut can carry what its nodes need"
	} else if !isNear(short, s.Shortfall, t.share.Times(short)) {
		return fmt.Sprintf("the cut falls short by %v, not the stated %v", short, s.Shortfall)
	}
	return ""
}

// reducedSign gives zero within the tolerance.
func (t *trial) reducedSign(cost, from, to decimal.Number) int {
	reduced := cost.Plus(from.Minus(to))
	if !t.share.IsZero() && reduced.Abs().Cmp(t.share.Times(cost.Abs().Plus(from.Abs()).Plus(to.Abs()))) <= 0 {
		return 0
	}
	return reduced.Sign()
}

func (f *flow) checkPotentials(potentials []decimal.Number) string {
	for i := range f.Ends {
		a := f.Arc(i)
		switch sign := f.reducedSign(a.Cost.Number(), potentials[a.From], potentials[a.To]); {
		case sign > 0 && f.canFall(i):
			return f.ArcName(i) + " has a positive reduced cost but is above its lower bound"
		case sign < 0 && f.canRise(i):
			return f.ArcName(i) + " has a negative reduced cost but is below its upper bound"
		}
	}
	return cmp.Or(f.checkLeeway(potentials, potentials, 1), f.checkLeeway(potentials, potentials, -1))
}

// checkLeeway looks, among the nodes whose supply has a sign, for two that would gain if one sent more and the other less.
// The tolerance is a share of their scales.
func (f *flow) checkLeeway(potentials, scales []decimal.Number, sign float64) string {
	const none = -1
	highest, lowest := none, none // of those that could send more, and less
	for v, potential := range potentials {
		if f.Supply(v).Float()*sign <= 0 {
			continue
		}
		more, less := f.leewayLeft(v)
		if more && (highest == none || potential.Cmp(potentials[highest]) > 0) {
			highest = v
		}
		if less && (lowest == none || potential.Cmp(potentials[lowest]) < 0) {
			lowest = v
		}
	}
	if highest == none || lowest == none {
		return ""
	}
	slack := f.share.Times(scales[highest].Abs().Plus(scales[lowest].Abs()))
	if potentials[highest].Minus(potentials[lowest]).Cmp(slack) <= 0 {
		return ""
	}
	return fmt.Sprintf("by the potentials it would gain if node %s sent more and node %s less", f.NodeName(highest), f.NodeName(lowest))
}

// checkCycle takes an arc backwards where that is the only way on. The first may go either way.
func (t *trial) checkCycle(s *given.Solution) string {
	if len(s.Cycle) == 0 {
		return "it has no cycle"
	}
	first := t.Ends[s.Cycle[0]]
	cost, fault := t.walk(s.Cycle, first.From)
	if fault != "" {
		backwards, other := t.walk(s.Cycle, first.To)
		if other != "" {
			return fault
		}
		cost = backwards
	}
	s.CycleCost = cost
	return ""
}

func (t *trial) walk(cycle []int32, start int32) (cost decimal.Number, fault string) {
	at := start
	for k, i := range cycle {
		a := t.Arc(int(i))
		gainsBackwards := a.From == a.To && a.Cost.Float() > 0
		switch {
		case a.To == at && a.Lower.IsInf() && (a.From != at || gainsBackwards):
			at, cost = a.From, cost.Minus(a.Cost.Number())
		case a.From != at:
			return cost, t.ArcName(int(cycle[max(k-1, 0)])) + " of the cycle does not end where the next arc starts"
		case !a.Upper.IsInf():
			return cost, t.ArcName(int(i)) + " of the cycle has an upper bound"
		default:
			at, cost = a.To, cost.Plus(a.Cost.Number())
		}
	}
	if at != start {
		return cost, t.ArcName(int(cycle[len(cycle)-1])) + " of the cycle does not end where the next arc starts"
	} else if cost.Sign() >= 0 {
		return cost, "the cycle's cost is not negative"
	}
	return cost, ""
}
