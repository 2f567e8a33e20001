// Package fixed solves networks of decimal numbers with the integer solvers.
//
// It poses a network in fixed point, with one scale for costs and one for
// amounts. Data that fit are solved exactly. Others are rounded, and the answer
// comes with a proved bound on its error. When a change or an answer shows that
// the scales no longer suit, the network is posed again, from the last flows.
package fixed

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

// A Number is a supply, bound or cost.
type Number = decimal.Number

// A Network holds the data as they were given. The zero value is empty.
type Network struct {
	Nodes int
	Ends  []Ends

	supply, lower, upper, cost column
	removed                    []bool // by node, as far as any is
}

// Ends are an arc's tail and head.
type Ends struct{ From, To int32 }

// An Arc may have an infinite bound. An infinite cost forbids it.
type Arc struct {
	Ends
	Lower, Upper, Cost Number
}

// A Change is a [solvers.Change] with a decimal value.
type Change struct {
	Kind  solvers.Kind
	Index int
	Value Number
}

// Interpret turns the stand-ins for infinity, which are 1e20 or more and the
// largest int64, into the real one. The error ends a sentence about x.
func Interpret(kind solvers.Kind, x Number) (Number, error) {
	size := x.Abs()
	if x.Exp <= 0 && size.Units < math.MaxInt64 {
		return x, nil
	}
	if value := size.Float(); value >= 1e20 || value == math.MaxInt64 {
		size = decimal.Inf
	}
	switch negative := x.Units < 0; {
	case !size.IsInf():
		return x, nil
	case kind == solvers.Supply:
		return Number{}, errors.New("stands for infinity; give a finite supply, and allow a surplus or a shortage")
	case negative != (kind == solvers.Lower):
		return Number{}, errors.New("stands for an infinity of the wrong sign")
	case negative:
		return size.Neg(), nil
	}
	return size, nil
}

// Check refuses an arc that no flow could suit. The error ends a sentence about the arc.
func (a Arc) Check() error {
	switch {
	case a.Upper.Less(a.Lower) && a.Upper.Units < 0 && a.Lower.Units >= 0:
		return fmt.Errorf("has lower bound %v above upper bound %v; for no bound, write inf", a.Lower, a.Upper)
	case a.Upper.Less(a.Lower):
		return fmt.Errorf("has lower bound %v above upper bound %v", a.Lower, a.Upper)
	case a.Cost.IsInf() && (a.Lower.Units > 0 || a.Upper.Units < 0):
		return errors.New("is forbidden by its infinite cost, but its bounds call for flow")
	}
	return nil
}

// Supply returns a node's supply.
func (n *Network) Supply(node int) Number { return n.supply.at(node) }

// Given returns an arc as it was given.
func (n *Network) Given(arc int) Arc {
	return Arc{n.Ends[arc], n.lower.at(arc), n.upper.at(arc), n.cost.at(arc)}
}

// Arc returns an arc as it counts: with zero bounds and cost if it is forbidden or removed.
func (n *Network) Arc(arc int) Arc {
	ends, cost := n.Ends[arc], n.cost.at(arc)
	if cost.IsInf() || n.isRemoved(ends.From) || n.isRemoved(ends.To) {
		return Arc{Ends: ends}
	}
	return Arc{ends, n.lower.at(arc), n.upper.at(arc), cost}
}

func (n *Network) isRemoved(node int32) bool { return int(node) < len(n.removed) && n.removed[node] }

// AddArc appends an arc.
func (n *Network) AddArc(a Arc) {
	arc := len(n.Ends)
	n.Ends = append(n.Ends, a.Ends)
	n.lower.set(arc, a.Lower, cap(n.Ends))
	n.upper.set(arc, a.Upper, cap(n.Ends))
	n.cost.set(arc, a.Cost, cap(n.Ends))
}

// Apply makes a change that is known to be valid.
func (n *Network) Apply(c Change) {
	switch c.Kind {
	case solvers.Cost:
		n.cost.set(c.Index, c.Value, cap(n.Ends))
	case solvers.Upper:
		n.upper.set(c.Index, c.Value, cap(n.Ends))
	case solvers.Lower:
		n.lower.set(c.Index, c.Value, cap(n.Ends))
	case solvers.Supply:
		n.supply.set(c.Index, c.Value, n.Nodes)
	case solvers.NodeAddition:
		n.Nodes++
	case solvers.ArcAddition:
		n.AddArc(Arc{Ends: Ends{int32(c.Index), int32(c.Value.Units)}})
	case solvers.ArcRemoval:
		for kind := solvers.Cost; kind <= solvers.Lower; kind++ {
			n.Apply(Change{Kind: kind, Index: c.Index})
		}
	case solvers.NodeRemoval:
		n.supply.set(c.Index, Number{}, n.Nodes)
		n.removed = extend(n.removed, c.Index, n.Nodes)
		n.removed[c.Index] = true
	}
}

// A column takes no memory for the zeros at its end, and four bytes a value while all are small integers.
type column struct {
	small []int32
	large []Number
}

const smallInf = math.MinInt32

func (c *column) at(i int) Number {
	switch {
	case i < len(c.large):
		return c.large[i]
	case i >= len(c.small):
		return Number{}
	case c.small[i] == smallInf:
		return decimal.Inf
	}
	return decimal.Whole(int64(c.small[i]))
}

// set makes room for as many values as are expected, if it needs any.
func (c *column) set(i int, x Number, expected int) {
	small := int32(x.Units)
	isSmall := x == decimal.Whole(int64(small)) && small != smallInf
	if x == decimal.Inf {
		small, isSmall = smallInf, true
	}
	switch {
	case x.Units == 0 && i >= len(c.small)+len(c.large):
	case c.large != nil && i == len(c.large) && i < cap(c.large):
		c.large = append(c.large, x)
	case isSmall && c.large == nil:
		c.small = extend(c.small, i, expected)
		c.small[i] = small
	default:
		large := extend(c.large, max(i, len(c.small)-1), expected)
		for k := range c.small {
			large[k] = c.at(k)
		}
		large[i] = x
		c.small, c.large = nil, large
	}
}

// extend returns a list that has an element i.
func extend[T any](list []T, i, expected int) []T {
	if i >= cap(list) {
		list = slices.Grow(list, max(i+1, expected)-len(list))
	}
	return list[:max(i+1, len(list))]
}
