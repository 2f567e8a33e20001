package audit

import (
	"cmp"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
)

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
