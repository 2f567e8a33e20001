package audit

import (
	"cmp"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// beside keeps a solution from widening its own tolerance with a large flow round a cycle. A node's flow counts up to all
// that an exact one has at the nodes with which it could trade flow. Optima can trade only on arcs with no reduced cost.
func (t *trial) beside(ours *given.Solution) *trial {
	flows := ours.Flow
	if ours.Status == solvers.Infeasible {
		return t
	} else if ours.Status == solvers.Unbounded {
		flows = ours.Witness
	}
	potentials, neighbours := numbers(ours.Potential), make([][]int32, t.Nodes())
	for i := range t.Ends {
		a := t.Arc(i)
		isTied := ours.Status == solvers.Unbounded || a.Cost.Number().Plus(potentials[a.From]).Cmp(potentials[a.To]) == 0
		if isTied && a.Lower != a.Upper {
			neighbours[a.From] = append(neighbours[a.From], a.To)
			neighbours[a.To] = append(neighbours[a.To], a.From)
		}
	}
	exact, _ := t.checkFlow(flows)
	most, reached := make([]decimal.Number, t.Nodes()), make([]bool, t.Nodes())
	for first := range int32(t.Nodes()) {
		var group []int32
		var sum decimal.Number
		for next := []int32{first}; len(next) > 0; next = next[1:] {
			if v := next[0]; !reached[v] {
				reached[v], group, next = true, append(group, v), append(next, neighbours[v]...)
				sum = sum.Plus(exact.through(int(v)))
			}
		}
		for _, v := range group {
			most[v] = sum
		}
	}
	t.mostThrough = most
	return t
}

// worthOfSupplies returns about what it would cost to send a little further each supply that has a fraction and must be met.
// Dust in the supplies moves the optimum by that share of this, however near zero the optimum is.
func (t *trial) worthOfSupplies(ours *given.Solution) (worth decimal.Number) {
	if t.dust.IsZero() {
		return worth
	}
	cheapest := make([]given.Value, t.Nodes())
	for i, ends := range t.Ends {
		size := t.Arc(i).Cost
		if size.Float() < 0 {
			size = size.Neg()
		}
		for _, v := range [...]int32{ends.From, ends.To} {
			if !size.IsZero() && (cheapest[v].IsZero() || size.Less(cheapest[v])) {
				cheapest[v] = size
			}
		}
	}
	for v, step := range cheapest {
		if least, most := t.leeway.Range(t.Supply(v)); least == most && least.HasFraction() {
			worth = worth.Plus(least.Number().Abs().Times(step.Number().Plus(ours.Potential[v].Number().Abs())))
		}
	}
	return worth
}

// roundableTerms sums the sizes of those of the optimum's terms that floats may round: in adding them up, where
// a float would have a fraction; and in the flows, where a solution's differ. Large terms that cancel are neither.
func (t *trial) roundableTerms(flows, optimal []given.Value) (summed, differing decimal.Number) {
	for i := 0; i < len(flows) && !t.dust.IsZero(); i++ {
		if optimal[i].IsZero() {
			continue
		}
		term := t.Arc(i).Cost.Number().Times(optimal[i].Number()).Abs()
		if given.FromFloat(term.Near()).HasFraction() {
			summed = summed.Plus(term)
		}
		if !flows[i].Equal(optimal[i]) {
			differing = differing.Plus(term)
		}
	}
	return summed, differing
}

// checkBeside holds a feasible flow to the potentials of an exact optimum, which prove every optimum.
// An arc may depart from them if it is all but tied, or by a small share of the flow through its ends.
func (f *flow) checkBeside(ours *given.Solution) string {
	if fault := f.checkMostFlow(); fault != "" {
		return fault
	}
	potentials := numbers(ours.Potential)
	scales := f.costScales(ours.Flow)
	for i := range f.Ends {
		a := f.Arc(i)
		reduced := a.Cost.Number().Plus(potentials[a.From].Minus(potentials[a.To]))
		bound, way := a.Lower, "more"
		if reduced.Sign() < 0 {
			bound, way = a.Upper, "less"
		}
		if reduced.IsZero() || f.versus(i, bound) == 0 { // the bound is finite, since the optimum rests at it
			continue
		}
		scale := decimal.Max(a.Cost.Number().Abs(), decimal.Max(scales[a.From], scales[a.To]))
		isTied := reduced.Abs().Cmp(f.share.Times(scale)) <= 0
		slight := f.share.Times(decimal.Min(f.through(int(a.From)), f.through(int(a.To))))
		if !isTied && !isNear(f.amounts[i].Number(), bound.Number(), slight) {
			return f.ArcName(i) + " carries " + way + " than in any optimum"
		}
	}
	return cmp.Or(f.checkLeeway(potentials, scales, 1), f.checkLeeway(potentials, scales, -1))
}

// costScales returns, for each node, the size of the dearest cost in use at it; or if there is none, of the cheapest anywhere.
func (t *trial) costScales(flows []given.Value) []decimal.Number {
	scales := make([]decimal.Number, t.Nodes())
	var cheapest decimal.Number
	for i, ends := range t.Ends {
		if flows[i].IsZero() || t.Arc(i).Cost.IsZero() {
			continue
		}
		size := t.Arc(i).Cost.Number().Abs()
		scales[ends.From] = decimal.Max(scales[ends.From], size)
		scales[ends.To] = decimal.Max(scales[ends.To], size)
		if cheapest.IsZero() || size.Cmp(cheapest) < 0 {
			cheapest = size
		}
	}
	for v := range scales {
		scales[v] = decimal.Max(scales[v], cheapest)
	}
	return scales
}

func numbers(values []given.Value) []decimal.Number {
	list := make([]decimal.Number, len(values))
	for i, v := range values {
		list[i] = v.Number()
	}
	return list
}
