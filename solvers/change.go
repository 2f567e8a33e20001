package solvers

import (
	"fmt"
	"slices"
)

// A Kind says what a Change does.
type Kind uint8

const (
	Cost Kind = iota + 1
	Upper
	Lower
	Supply

	// Changes of shape, for a Network or a Reshaper.
	NodeAddition
	ArcAddition
	NodeRemoval
	ArcRemoval
)

func (k Kind) String() string {
	switch k {
	case Cost:
		return "cost"
	case Upper:
		return "upper bound"
	case Lower:
		return "lower bound"
	case Supply:
		return "supply"
	case NodeAddition:
		return "node addition"
	case ArcAddition:
		return "arc addition"
	case NodeRemoval:
		return "node removal"
	case ArcRemoval:
		return "arc removal"
	}
	return fmt.Sprintf("Kind(%d)", uint8(k))
}

// A Change gives one parameter a new absolute value, or alters the shape.
type Change struct {
	Kind  Kind
	Index int // the node or arc; for ArcAddition the tail, with the head in Value
	Value int64
}

// SetCost changes an arc's cost.
func SetCost(arc int, cost int64) Change { return Change{Cost, arc, cost} }

// SetUpper changes an arc's upper bound; NoBound removes it.
func SetUpper(arc int, bound int64) Change { return Change{Upper, arc, bound} }

// SetLower changes an arc's lower bound.
func SetLower(arc int, bound int64) Change { return Change{Lower, arc, bound} }

// SetSupply changes a node's supply.
func SetSupply(node int, supply int64) Change { return Change{Supply, node, supply} }

// NewNode adds a node with no supply.
func NewNode() Change { return Change{Kind: NodeAddition} }

// NewArc adds an arc whose bounds and cost are zero.
func NewArc(from, to int) Change { return Change{ArcAddition, from, int64(to)} }

// AppendArc appends the changes that add a, given the number that it will get.
// Apply refuses them if that is wrong. [Viewer] tells the next number.
func AppendArc(changes []Change, number int, a Arc) []Change {
	// The first upper bound is overwritten, so it alters nothing. By it CheckArcNumbers knows these changes.
	changes = append(changes, NewArc(int(a.From), int(a.To)), SetUpper(number, 0), SetCost(number, a.Cost), SetUpper(number, a.Upper))
	if a.Lower != 0 {
		changes = append(changes, SetLower(number, a.Lower))
	}
	return changes
}

// CheckArcNumbers returns ErrInvalid if [AppendArc] was given a wrong number for a batch
// whose first new arc will get the number next. It is for those who implement Apply.
func CheckArcNumbers(changes []Change, next int) error {
	for i, c := range changes {
		if c.Kind != ArcAddition {
			continue
		}
		if given, isAppended := appendedNumber(changes[i+1:]); isAppended && given != next {
			return fmt.Errorf("%w: AppendArc was given the number %d for the arc that will be %d", ErrInvalid, given, next)
		}
		next++
	}
	return nil
}

// appendedNumber returns the one that AppendArc was given, if it made the changes that follow an addition.
func appendedNumber(after []Change) (number int, isAppended bool) {
	if len(after) < 3 {
		return 0, false
	}
	number = after[0].Index
	want := [...]Change{SetUpper(number, 0), SetCost(number, after[1].Value), SetUpper(number, after[2].Value)}
	return number, [3]Change(after) == want
}

// RemoveNode removes a node, with its supply and its arcs.
func RemoveNode(node int) Change { return Change{Kind: NodeRemoval, Index: node} }

// RemoveArc removes an arc.
func RemoveArc(arc int) Change { return Change{Kind: ArcRemoval, Index: arc} }

// Apply makes the changes to n in order. Only the final state has to be valid.
// On an error n is unchanged.
//
// Numbers are places in n's slices, so a removed arc stays there with zero bounds
// and cost, and a removed node with no supply; n cannot tell them from others.
// Removing a node takes a pass over the arcs.
func (n *Network) Apply(changes ...Change) error {
	if err := CheckArcNumbers(changes, len(n.Arcs)); err != nil {
		return err
	}
	old, nodes, arcs := make([]Change, 0, len(changes)), len(n.Supply), len(n.Arcs)
	err := n.write(changes, &old)
	if err != nil {
		for _, c := range slices.Backward(old) {
			*n.parameter(c) = c.Value
		}
		n.Supply, n.Arcs = n.Supply[:nodes], n.Arcs[:arcs]
	}
	return err
}

func (n *Network) write(changes []Change, old *[]Change) error {
	set := func(c Change) {
		p := n.parameter(c)
		*old, *p = append(*old, Change{c.Kind, c.Index, *p}), c.Value
	}
	removeArc := func(arc int) {
		set(SetCost(arc, 0))
		set(SetLower(arc, 0))
		set(SetUpper(arc, 0))
	}
	for _, c := range changes {
		switch isNode := uint(c.Index) < uint(len(n.Supply)); {
		case n.parameter(c) != nil:
			set(c)
		case c.Kind == NodeAddition:
			n.Supply = append(n.Supply, 0)
		case c.Kind == ArcAddition && isNode && uint64(c.Value) < uint64(len(n.Supply)):
			n.Arcs = append(n.Arcs, Arc{From: int32(c.Index), To: int32(c.Value)})
		case c.Kind == ArcRemoval && uint(c.Index) < uint(len(n.Arcs)):
			removeArc(c.Index)
		case c.Kind == NodeRemoval && isNode:
			set(SetSupply(c.Index, 0))
			for i, a := range n.Arcs {
				if int(a.From) == c.Index || int(a.To) == c.Index {
					removeArc(i)
				}
			}
		default:
			return fmt.Errorf("%w: there is no %v with index %d", ErrInvalid, c.Kind, c.Index)
		}
	}
	for _, c := range changes {
		if c.Kind == Upper || c.Kind == Lower {
			if err := n.checkBounds(c.Index); err != nil {
				return err
			}
		}
	}
	return nil
}

// parameter returns the value that c sets, or nil if there is none.
func (n *Network) parameter(c Change) *int64 {
	switch {
	case c.Kind == Supply && uint(c.Index) < uint(len(n.Supply)):
		return &n.Supply[c.Index]
	case uint(c.Index) >= uint(len(n.Arcs)):
		return nil
	case c.Kind == Cost:
		return &n.Arcs[c.Index].Cost
	case c.Kind == Upper:
		return &n.Arcs[c.Index].Upper
	case c.Kind == Lower:
		return &n.Arcs[c.Index].Lower
	}
	return nil
}
