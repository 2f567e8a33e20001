package given

import (
	"errors"
	"fmt"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

// A Network holds the data as they were given. The zero value is empty.
type Network struct {
	Ends                  []Ends
	Lowers, Uppers, Costs Column // as long as Ends
	Supplies              Column

	removed []bool // by node, as far as any is
}

// Ends are an arc's tail and head.
type Ends struct{ From, To int32 }

// An Arc may have an infinite bound. An infinite cost forbids it.
type Arc struct {
	Ends
	Lower, Upper, Cost Value
}

// Check refuses an arc that no flow could suit. The error ends a sentence about the arc.
func (a Arc) Check() error {
	switch {
	case a.Upper.Less(a.Lower) && a.Upper.float < 0 && a.Lower.float >= 0:
		return fmt.Errorf("has lower bound %v above upper bound %v; for no bound, write inf", a.Lower, a.Upper)
	case a.Upper.Less(a.Lower):
		return fmt.Errorf("has lower bound %v above upper bound %v", a.Lower, a.Upper)
	case a.Cost.IsInf() && (a.Lower.float > 0 || a.Upper.float < 0):
		return errors.New("is forbidden by its infinite cost, but its bounds call for flow")
	}
	return nil
}

// Places are the decimal places of costs and of amounts, where a network is held in integers.
type Places struct{ Cost, Amount int }

// A Change is a [solvers.Change] with a Value.
type Change struct {
	Kind  solvers.Kind
	Index int
	Value Value
}

// Whole returns a change as an integer solver takes it, if its value is whole or no bound.
func (c Change) Whole() (solvers.Change, bool) {
	if c.Kind == solvers.Upper && c.Value == Inf {
		return solvers.SetUpper(c.Index, solvers.NoBound), true
	}
	value, isWhole := c.Value.Int64()
	return solvers.Change{Kind: c.Kind, Index: c.Index, Value: value}, isWhole
}

// FromIntegers returns a network whose numbers are units of so many decimal places.
func FromIntegers(whole *solvers.Network, places Places) *Network {
	n := new(Network)
	for _, supply := range whole.Supply {
		n.Supplies.Append(FromUnits(supply, places.Amount))
	}
	n.ReserveArcs(len(whole.Arcs))
	for _, a := range whole.Arcs {
		upper := Inf
		if a.Upper != solvers.NoBound {
			upper = FromUnits(a.Upper, places.Amount)
		}
		n.AddArc(Arc{Ends{a.From, a.To}, FromUnits(a.Lower, places.Amount), upper, FromUnits(a.Cost, places.Cost)})
	}
	return n
}

// Nodes returns how many there are.
func (n *Network) Nodes() int { return n.Supplies.length }

// Supply returns a node's supply.
func (n *Network) Supply(node int) Value { return n.Supplies.At(node) }

// Given returns an arc as it was given.
func (n *Network) Given(arc int) Arc {
	return Arc{n.Ends[arc], n.Lowers.At(arc), n.Uppers.At(arc), n.Costs.At(arc)}
}

// Arc returns an arc as it counts: with zero bounds and cost if it is forbidden or removed.
func (n *Network) Arc(arc int) Arc {
	a := n.Given(arc)
	if a.Cost.IsInf() || n.lostAnEnd(a.Ends) {
		return Arc{Ends: a.Ends}
	}
	return a
}

func (n *Network) lostAnEnd(ends Ends) bool {
	from, to := int(ends.From), int(ends.To)
	return from < len(n.removed) && n.removed[from] || to < len(n.removed) && n.removed[to]
}

// AddNodes appends nodes with no supply.
func (n *Network) AddNodes(count int) {
	n.Supplies.Reserve(n.Nodes() + count)
	for range count {
		n.Supplies.Append(Value{})
	}
}

// ReserveArcs makes room for so many arcs in all.
func (n *Network) ReserveArcs(count int) {
	n.Ends = append(make([]Ends, 0, count), n.Ends...)
	n.Lowers.Reserve(count)
	n.Uppers.Reserve(count)
	n.Costs.Reserve(count)
}

// AddArc appends an arc.
func (n *Network) AddArc(a Arc) {
	n.Ends = append(n.Ends, a.Ends)
	n.Lowers.Append(a.Lower)
	n.Uppers.Append(a.Upper)
	n.Costs.Append(a.Cost)
}

// Column returns the values that a kind of change sets.
func (n *Network) Column(kind solvers.Kind) *Column {
	switch kind {
	case solvers.Cost:
		return &n.Costs
	case solvers.Upper:
		return &n.Uppers
	case solvers.Lower:
		return &n.Lowers
	}
	return &n.Supplies
}

// Apply makes a change that is known to be valid.
func (n *Network) Apply(c Change) {
	switch c.Kind {
	case solvers.NodeAddition:
		n.Supplies.Append(Value{})
	case solvers.ArcAddition:
		n.AddArc(Arc{Ends: Ends{int32(c.Index), int32(c.Value.float)}})
	case solvers.ArcRemoval:
		n.clearArc(c.Index)
	case solvers.NodeRemoval:
		n.Supplies.Set(c.Index, Value{})
		n.removed = append(n.removed, make([]bool, max(c.Index+1-len(n.removed), 0))...)
		n.removed[c.Index] = true
	default:
		n.Column(c.Kind).Set(c.Index, c.Value)
	}
}

func (n *Network) clearArc(arc int) {
	n.Lowers.Set(arc, Value{})
	n.Uppers.Set(arc, Value{})
	n.Costs.Set(arc, Value{})
}

// Truncate takes back the latest additions.
func (n *Network) Truncate(nodes, arcs int) {
	n.Supplies.Truncate(nodes)
	n.Ends = n.Ends[:arcs]
	n.Lowers.Truncate(arcs)
	n.Uppers.Truncate(arcs)
	n.Costs.Truncate(arcs)
}

// Clone returns a copy in which nothing is marked as removed: the arcs of a removed node are cleared.
func (n *Network) Clone() *Network {
	clone := &Network{
		Ends: slices.Clone(n.Ends), Supplies: n.Supplies.Clone(),
		Lowers: n.Lowers.Clone(), Uppers: n.Uppers.Clone(), Costs: n.Costs.Clone(),
	}
	for i := 0; i < len(n.Ends) && len(n.removed) > 0; i++ {
		if n.lostAnEnd(n.Ends[i]) {
			clone.clearArc(i)
		}
	}
	return clone
}

// Totals are the sum of the supplies above zero, and that of the demands, in size.
type Totals struct{ Supply, Demand decimal.Number }

// Add counts a node's supply.
func (t *Totals) Add(supply decimal.Number) {
	if supply.Sign() > 0 {
		t.Supply = t.Supply.Plus(supply)
	} else {
		t.Demand = t.Demand.Minus(supply)
	}
}

// Remove undoes Add.
func (t *Totals) Remove(supply decimal.Number) {
	if supply.Sign() > 0 {
		t.Supply = t.Supply.Minus(supply).Trim()
	} else {
		t.Demand = t.Demand.Plus(supply).Trim()
	}
}

// Net returns the supply less the demand.
func (t Totals) Net() decimal.Number { return t.Supply.Minus(t.Demand) }

// Totals sums the supplies.
func (n *Network) Totals() (t Totals) {
	for v := range n.Nodes() {
		t.Add(n.Supply(v).Number())
	}
	return t
}

// Outflows returns each node's outflow less its inflow, on the first arcs, which have these flows.
func (n *Network) Outflows(flows []Value) []decimal.Number {
	outflow := make([]decimal.Number, n.Nodes())
	for arc, flow := range flows {
		if ends := n.Ends[arc]; !flow.IsZero() {
			outflow[ends.From] = outflow[ends.From].Plus(flow.Number())
			outflow[ends.To] = outflow[ends.To].Minus(flow.Number())
		}
	}
	return outflow
}

// HasLongBounds reports whether a bound has the digits of a float.
func (n *Network) HasLongBounds() bool {
	return n.Uppers.Shows((*Census).HasLong) || n.Lowers.Shows((*Census).HasLong)
}
