package solvers

import "fmt"

// A Kind names the parameter that a Change sets.
type Kind uint8

const (
	Cost Kind = iota + 1
	Upper
	Lower
	Supply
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
	}
	return fmt.Sprintf("Kind(%d)", uint8(k))
}

// A Change gives one parameter a new absolute value.
type Change struct {
	Kind  Kind
	Index int // a node for Supply, otherwise an arc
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

// Apply makes the changes to n in order. Only the final state has to be valid.
// On an error n is unchanged.
func (n *Network) Apply(changes ...Change) error {
	old := make([]int64, 0, len(changes))
	err := n.write(changes, &old)
	if err != nil {
		for i := len(old) - 1; i >= 0; i-- {
			*n.parameter(changes[i]) = old[i]
		}
	}
	return err
}

func (n *Network) write(changes []Change, old *[]int64) error {
	for _, c := range changes {
		p := n.parameter(c)
		if p == nil {
			return fmt.Errorf("%w: there is no %v with index %d", ErrInvalid, c.Kind, c.Index)
		}
		*old = append(*old, *p)
		*p = c.Value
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
