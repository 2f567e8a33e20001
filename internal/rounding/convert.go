package rounding

import (
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers"
)

// A converter follows a series, since an arc's integers depend on whether it is forbidden.
type converter struct {
	state          *given.Network
	costs, amounts scale
	backflow       int64 // stands for no lower bound

	totals   given.Totals
	supplies []int64
	net      int64 // of those
}

func convert(n *given.Network, steps [][]given.Change, costs, amounts scale) Integers {
	c := &converter{state: n.Clone(), costs: costs, amounts: amounts, totals: n.Totals(), supplies: make([]int64, n.Nodes())}
	nodes := make([]int, n.Nodes())
	for node := range nodes {
		nodes[node] = node
		c.setSupply(node, c.supply(node))
		c.backflow += max(c.supplies[node], 0)
	}
	c.balance(nodes)
	in := Integers{
		Network: &solvers.Network{Supply: slices.Clone(c.supplies)},
		Places:  given.Places{Cost: costs.places, Amount: amounts.places}, RoundsAmounts: amounts.rounds,
	}
	for arc := range n.Ends {
		in.Network.Arcs = append(in.Network.Arcs, c.arc(arc))
	}
	for _, step := range steps {
		in.Steps = append(in.Steps, c.step(step))
	}
	return in
}

func (c *converter) supply(node int) int64 {
	units, _ := c.state.Supply(node).Number().Round(c.amounts.places)
	return units
}

func (c *converter) setSupply(node int, units int64) {
	c.net += units - c.supplies[node]
	c.supplies[node] = units
}

// balance makes the largest of some supplies up for the rounding, if the true ones balance to within noise. It returns that node, or -1.
func (c *converter) balance(nodes []int) int {
	tolerance := decimal.Number{}
	if c.amounts.rounds || c.state.Supplies.Shows((*given.Census).HasLong) {
		tolerance = decimal.FromFloat(refine.DefaultTolerance)
	}
	if c.net == 0 || len(nodes) == 0 || !exact.IsBalanced(c.totals, tolerance) {
		return -1
	}
	largest := nodes[0]
	for _, node := range nodes {
		if max(c.supplies[node], -c.supplies[node]) > max(c.supplies[largest], -c.supplies[largest]) {
			largest = node
		}
	}
	c.setSupply(largest, c.supplies[largest]-c.net)
	return largest
}

// arc rounds bounds outwards.
func (c *converter) arc(arc int) solvers.Arc {
	a := c.state.Arc(arc)
	cost, _ := a.Cost.Number().Floor(c.costs.places)
	whole := solvers.Arc{From: a.From, To: a.To, Upper: solvers.NoBound, Cost: max(min(cost, c.costs.most), -c.costs.most)}
	if !a.Upper.IsInf() {
		whole.Upper, _ = a.Upper.Number().Ceil(c.amounts.places)
		whole.Upper = min(whole.Upper, c.amounts.most)
	}
	if a.Lower.IsInf() {
		whole.Lower = min(whole.Upper, 0) - min(c.backflow, solvers.MaxForcedFlow/int64(2*len(c.state.Ends)))
	} else {
		whole.Lower, _ = a.Lower.Number().Floor(c.amounts.places)
	}
	return whole
}

func (c *converter) step(step []given.Change) (changes []solvers.Change) {
	var supplied []int
	isRemoved := map[int]bool{}
	for _, change := range step {
		switch change.Kind {
		case solvers.Cost, solvers.Lower, solvers.Upper:
			changes = c.changeArc(changes, change)
			continue
		case solvers.Supply, solvers.NodeRemoval:
			c.totals.Remove(c.state.Supply(change.Index).Number())
			c.totals.Add(change.Value.Number())
			c.state.Apply(change)
			c.setSupply(change.Index, c.supply(change.Index))
			supplied, isRemoved[change.Index] = append(supplied, change.Index), change.Kind == solvers.NodeRemoval
			change.Value = given.Whole(c.supplies[change.Index])
		case solvers.NodeAddition:
			c.state.Apply(change)
			c.supplies = append(c.supplies, 0)
		default:
			c.state.Apply(change)
		}
		whole, _ := change.Whole()
		changes = append(changes, whole)
	}
	supplied = slices.DeleteFunc(supplied, func(node int) bool { return isRemoved[node] })
	for node := 0; len(supplied) == 0 && len(isRemoved) > 0 && node < len(c.supplies); node++ {
		if c.supplies[node] != 0 {
			supplied = append(supplied, node)
		}
	}
	if node := c.balance(supplied); node >= 0 {
		changes = append(changes, solvers.SetSupply(node, c.supplies[node]))
	}
	return changes
}

// changeArc also sets whatever else about the arc has changed with it.
func (c *converter) changeArc(changes []solvers.Change, change given.Change) []solvers.Change {
	before := c.arc(change.Index)
	c.state.Apply(change)
	after := c.arc(change.Index)
	if change.Kind == solvers.Cost {
		changes = append(changes, solvers.SetCost(change.Index, after.Cost))
	}
	if change.Kind == solvers.Lower || after.Lower != before.Lower {
		changes = append(changes, solvers.SetLower(change.Index, after.Lower))
	}
	if change.Kind == solvers.Upper || after.Upper != before.Upper {
		changes = append(changes, solvers.SetUpper(change.Index, after.Upper))
	}
	return changes
}
