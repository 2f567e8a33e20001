package postopt

import (
	"fmt"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers"
)

// A blend is a network whose costs, or else whose amounts, are linear in the share of the way.
// Every supply is met in it, every lower bound is finite, and no arc is forbidden.
type blend struct {
	supplies  []linear
	arcs      []blendArc
	ofCosts   bool
	imbalance float64
}

type blendArc struct {
	given.Ends
	lower, upper, cost linear
	hasUpper           bool
}

// A linear number has one value at the start of the way, and has grown by another at its end.
type linear struct{ start, growth decimal.Number }

func between(from, to given.Value) linear {
	return linear{from.Number(), to.Number().Minus(from.Number())}
}

func (x linear) neg() linear          { return linear{x.start.Neg(), x.growth.Neg()} }
func (x linear) plus(y linear) linear { return linear{x.start.Plus(y.start), x.growth.Plus(y.growth)} }
func (x linear) end() decimal.Number  { return x.start.Plus(x.growth) }

func (x linear) isEverPositive() bool { return x.start.Sign() > 0 || x.end().Sign() > 0 }
func (x linear) changesSign() bool    { return x.start.Sign()*x.end().Sign() < 0 }

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", solvers.ErrInvalid, fmt.Sprintf(format, args...))
}

func newBlend(from, to *given.Network, goal given.Goal, names Names) (*blend, error) {
	if from.Nodes() != to.Nodes() || len(from.Ends) != len(to.Ends) {
		const form = "the networks are not of one shape: they have %d and %d nodes, and %d and %d arcs"
		return nil, invalid(form, from.Nodes(), to.Nodes(), len(from.Ends), len(to.Ends))
	}
	b := new(blend)
	var cost, amount string // the first of each that differs
	for v := range from.Nodes() {
		b.supplies = append(b.supplies, between(from.Supply(v), to.Supply(v)))
		if amount == "" && !from.Supply(v).Equal(to.Supply(v)) {
			amount = "the supply of " + names.Node(v)
		}
	}
	for i := range from.Ends {
		first, last := from.Arc(i), to.Arc(i)
		switch {
		case first.Ends != last.Ends:
			return nil, invalid("the networks are not of one shape: %s has other ends in the second", names.Arc(i))
		case from.Costs.At(i).IsInf() != to.Costs.At(i).IsInf():
			return nil, invalid("%s is forbidden in just one network, and no straight way leads to infinity", names.Arc(i))
		case first.Lower.IsInf() != last.Lower.IsInf(), first.Upper.IsInf() != last.Upper.IsInf():
			return nil, invalid("%s has a bound in just one network, and no straight way leads to infinity", names.Arc(i))
		}
		if cost == "" && !first.Cost.Equal(last.Cost) {
			cost = "the cost of " + names.Arc(i)
		}
		if amount == "" && !(first.Lower.Equal(last.Lower) && first.Upper.Equal(last.Upper)) {
			amount = "a bound of " + names.Arc(i)
		}
		b.addArc(first, last)
	}
	if cost != "" && amount != "" {
		return nil, invalid("the networks differ in %s and in %s; the optimum has straight pieces only if costs alone differ, or amounts alone", cost, amount)
	}
	b.ofCosts = cost != ""
	if goal == (given.Goal{}) {
		b.dropNoise(from, to)
		return b, nil
	}
	return b, b.addHub(goal, names)
}

// addArc turns an arc with no lower bound round, and makes two of one that has no bound at all.
func (b *blend) addArc(first, last given.Arc) {
	along := blendArc{Ends: first.Ends, cost: between(first.Cost, last.Cost), hasUpper: !first.Upper.IsInf()}
	against := blendArc{Ends: given.Ends{From: first.To, To: first.From}, cost: along.cost.neg()}
	if along.hasUpper {
		along.upper = between(first.Upper, last.Upper)
	}
	switch {
	case !first.Lower.IsInf():
		along.lower = between(first.Lower, last.Lower)
		b.arcs = append(b.arcs, along)
	case along.hasUpper:
		against.lower = along.upper.neg()
		b.arcs = append(b.arcs, against)
	default:
		b.arcs = append(b.arcs, along, against)
	}
}

// dropNoise takes an imbalance that a solve would call noise from the largest supply or demand, at either end of the way.
func (b *blend) dropNoise(from, to *given.Network) {
	for end, n := range [...]*given.Network{from, to} {
		totals := n.Totals()
		net := totals.Net()
		isNoise := n.Supplies.Shows((*given.Census).HasLong) && exact.IsBalanced(totals, decimal.FromFloat(refine.DefaultTolerance))
		if net.IsZero() || !isNoise {
			continue
		}
		largest, sign := 0, float64(net.Sign())
		for v := range n.Nodes() {
			if sign*n.Supply(v).Float() > sign*n.Supply(largest).Float() {
				largest = v
			}
		}
		excess := linear{growth: net}
		if end == 0 {
			excess = linear{net, net.Neg()}
		}
		b.supplies[largest] = b.supplies[largest].plus(excess.neg())
		b.imbalance = max(b.imbalance, net.Abs().Float())
	}
}

// addHub adds a node that takes the surplus, or makes up for the shortage.
func (b *blend) addHub(goal given.Goal, names Names) error {
	var net linear
	for v, supply := range b.supplies {
		if supply.changesSign() {
			return invalid("%s turns between supply and demand, so neither a surplus nor a shortage can be allowed", names.Node(v))
		}
		net = net.plus(supply)
	}
	if goal.Surplus && goal.Shortage && net.changesSign() {
		return invalid("one network has a surplus and the other a shortage; allow just one of them")
	}
	takesSurplus := goal.Surplus && !(goal.Shortage && net.neg().isEverPositive())
	hub := int32(len(b.supplies))
	for v, supply := range b.supplies {
		switch {
		case takesSurplus && supply.isEverPositive():
			b.arcs = append(b.arcs, blendArc{Ends: given.Ends{From: int32(v), To: hub}, upper: supply, hasUpper: true})
		case !takesSurplus && supply.neg().isEverPositive():
			b.arcs = append(b.arcs, blendArc{Ends: given.Ends{From: hub, To: int32(v)}, upper: supply.neg(), hasUpper: true})
		}
	}
	b.supplies = append(b.supplies, net.neg())
	return nil
}

// A parameter is a number of a blend that is posed anew for each share.
type parameter struct {
	kind  solvers.Kind
	index int
	linear
}

// parameters returns all the costs or all the amounts, but for those that are always zero.
func (b *blend) parameters() (list []parameter) {
	add := func(kind solvers.Kind, index int, x linear) {
		if !x.start.IsZero() || !x.growth.IsZero() {
			list = append(list, parameter{kind, index, x})
		}
	}
	if b.ofCosts {
		for i, a := range b.arcs {
			add(solvers.Cost, i, a.cost)
		}
		return list
	}
	for v, supply := range b.supplies {
		add(solvers.Supply, v, supply)
	}
	for i, a := range b.arcs {
		add(solvers.Lower, i, a.lower)
		add(solvers.Upper, i, a.upper)
	}
	return list
}

// start returns the network at the start of the way.
func (b *blend) start() *given.Network {
	n := new(given.Network)
	for _, supply := range b.supplies {
		n.Supplies.Append(given.FromNumber(supply.start))
	}
	for _, a := range b.arcs {
		upper := given.Inf
		if a.hasUpper {
			upper = given.FromNumber(a.upper.start)
		}
		n.AddArc(given.Arc{Ends: a.Ends, Lower: given.FromNumber(a.lower.start), Upper: upper, Cost: given.FromNumber(a.cost.start)})
	}
	return n
}
