package audit

import (
	"cmp"
	"fmt"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
)

// A flow is a solution's, with its sums at each node.
type flow struct {
	*trial
	amounts []given.Value
	in, out []decimal.Number
	shipped decimal.Number // by the sources
}

// checkFlow holds each arc to its bounds, and each node to its supply.
func (t *trial) checkFlow(amounts []given.Value) (f *flow, fault string) {
	f = &flow{trial: t, amounts: amounts, in: make([]decimal.Number, t.Nodes()), out: make([]decimal.Number, t.Nodes())}
	if len(amounts) != len(t.Ends) {
		return f, "it has no feasible flow"
	}
	for i, ends := range t.Ends {
		if x := amounts[i].Number(); ends.From != ends.To && !x.IsZero() {
			if x.Sign() < 0 {
				ends.From, ends.To = ends.To, ends.From
			}
			f.out[ends.From] = f.out[ends.From].Plus(x.Abs())
			f.in[ends.To] = f.in[ends.To].Plus(x.Abs())
		}
	}
	for i := 0; i < len(amounts) && fault == ""; i++ {
		fault = f.checkArc(i)
	}
	for v := range t.Nodes() {
		fault = cmp.Or(fault, f.checkNode(v))
		if t.Supply(v).Float() > 0 {
			f.shipped = f.shipped.Plus(f.sent(v))
		}
	}
	return f, fault
}

func (f *flow) sent(node int) decimal.Number { return f.out[node].Minus(f.in[node]) }

// through returns the size of the numbers at a node. A supply that it need not send is not among them.
func (f *flow) through(node int) decimal.Number {
	through := decimal.Max(f.in[node], f.out[node])
	if f.mostThrough != nil {
		through = decimal.Min(through, f.mostThrough[node])
	}
	if least, most := f.leeway.Range(f.Supply(node)); least == most {
		through = decimal.Max(through, least.Number().Abs())
	}
	return through
}

// versus compares an arc's flow with a finite bound, and gives zero within the tolerance.
func (f *flow) versus(arc int, bound given.Value) int {
	amount := f.amounts[arc]
	if amount == bound {
		return 0
	}
	a, beyond := f.Arc(arc), amount.Number().Minus(bound.Number())
	if f.share.IsZero() {
		return beyond.Sign()
	}
	dust := f.dust.Times(decimal.Min(f.through(int(a.From)), f.through(int(a.To))))
	if !a.Lower.IsInf() && !a.Upper.IsInf() {
		dust = decimal.Min(dust, f.share.Times(a.Upper.Number().Minus(a.Lower.Number())))
	}
	if beyond.Abs().Cmp(decimal.Max(dust, f.share.Times(bound.Number().Abs()))) <= 0 {
		return 0
	}
	return beyond.Sign()
}

func (f *flow) checkArc(i int) string {
	a := f.Arc(i)
	isBelow := f.amounts[i].Less(a.Lower) && f.versus(i, a.Lower) < 0
	isAbove := a.Upper.Less(f.amounts[i]) && f.versus(i, a.Upper) > 0
	switch {
	case (isBelow || isAbove) && f.Costs.At(i).IsInf():
		return f.ArcName(i) + " is forbidden, but has flow"
	case isBelow:
		return f.ArcName(i) + " carries less than its lower bound"
	case isAbove:
		return f.ArcName(i) + " carries more than its upper bound"
	}
	return ""
}

// nodeVersus compares a node's net outflow with an amount, and gives zero within the tolerance.
func (f *flow) nodeVersus(node int, amount given.Value) int {
	beyond := f.sent(node).Minus(amount.Number())
	if beyond.IsZero() || beyond.Abs().Cmp(f.share.Times(f.through(node))) <= 0 {
		return 0
	}
	return beyond.Sign()
}

func (f *flow) checkNode(v int) string {
	if least, most := f.leeway.Range(f.Supply(v)); f.nodeVersus(v, least) >= 0 && f.nodeVersus(v, most) <= 0 {
		return ""
	}
	return fmt.Sprintf("node %s has a net outflow of %v, which differs from its supply of %v", f.NodeName(v), f.sent(v), f.Supply(v))
}

func (f *flow) canRise(arc int) bool {
	upper := f.Arc(arc).Upper
	return upper.IsInf() || f.versus(arc, upper) < 0
}

func (f *flow) canFall(arc int) bool {
	lower := f.Arc(arc).Lower
	return lower.IsInf() || f.versus(arc, lower) > 0
}

// leewayLeft reports whether a node could send more, and whether it could send less.
func (f *flow) leewayLeft(node int) (more, less bool) {
	least, most := f.leeway.Range(f.Supply(node))
	if least == most {
		return false, false
	}
	return f.nodeVersus(node, most) < 0, f.nodeVersus(node, least) > 0
}

// checkMostFlow looks, if that is the goal, for a way from a source with supply left to a sink with demand left.
func (f *flow) checkMostFlow() string {
	if !f.MostFlow {
		return ""
	}
	ways := make([][]int32, f.Nodes())
	for i, ends := range f.Ends {
		if f.canRise(i) {
			ways[ends.From] = append(ways[ends.From], ends.To)
		}
		if f.canFall(i) {
			ways[ends.To] = append(ways[ends.To], ends.From)
		}
	}
	var queue []int32
	reached := make([]bool, f.Nodes())
	for v := range reached {
		if more, _ := f.leewayLeft(v); more && f.Supply(v).Float() > 0 {
			reached[v], queue = true, append(queue, int32(v))
		}
	}
	for at := 0; at < len(queue); at++ {
		v := int(queue[at])
		if _, less := f.leewayLeft(v); less && f.Supply(v).Float() < 0 {
			return fmt.Sprintf("it ships %v, but more can be shipped to node %s", f.shipped, f.NodeName(v))
		}
		for _, next := range ways[v] {
			if !reached[next] {
				reached[next], queue = true, append(queue, next)
			}
		}
	}
	return ""
}
