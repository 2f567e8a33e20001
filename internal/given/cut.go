package given

import "github.com/netreopt/netreopt/internal/decimal"

// A Cut is some nodes that must send out, or take in, more than their arcs allow, if Shortfall is positive.
type Cut struct {
	TakesIn         bool
	Need, Shortfall decimal.Number

	// Forced is the sum of the amounts that press on the cut: the supplies, or else the demands, and the bounds that call for flow.
	Forced decimal.Number

	Arcs   []int // to and from the other nodes
	isOpen bool  // one of them has no bound
}

// Weigh takes some nodes as a cut, in exact arithmetic.
func (n *Network) Weigh(inside []bool, leeway Leeway) Cut {
	sending, taking := Cut{}, Cut{TakesIn: true}
	for v, isInside := range inside {
		if isInside {
			least, most := leeway.Range(n.Supply(v))
			sending.addNode(least.Number())
			taking.addNode(most.Number().Neg())
		}
	}
	var arcs []int
	for i, ends := range n.Ends {
		if inside[ends.From] == inside[ends.To] {
			continue
		}
		arcs = append(arcs, i)
		along, against := &sending, &taking
		if inside[ends.To] {
			along, against = against, along
		}
		a := n.Arc(i)
		along.addRoom(a.Upper)
		against.addRoom(a.Lower.Neg())
	}
	for _, cut := range [...]Cut{sending, taking} {
		if !cut.isOpen && cut.Shortfall.Sign() > 0 {
			cut.Arcs = arcs
			return cut
		}
	}
	return Cut{Arcs: arcs}
}

func (c *Cut) addNode(need decimal.Number) {
	c.Need = c.Need.Plus(need)
	c.press(need)
}

func (c *Cut) addRoom(room Value) {
	c.isOpen = c.isOpen || room.IsInf()
	if !c.isOpen {
		c.press(room.Number().Neg())
	}
}

func (c *Cut) press(amount decimal.Number) {
	c.Shortfall = c.Shortfall.Plus(amount)
	if amount.Sign() > 0 {
		c.Forced = c.Forced.Plus(amount)
	}
}

// Mark returns, for each node, whether it is listed.
func (n *Network) Mark(nodes []int32) []bool {
	inside := make([]bool, n.Nodes())
	for _, v := range nodes {
		inside[v] = true
	}
	return inside
}
