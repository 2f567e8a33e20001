package gen

import (
	"fmt"
	"slices"
	"strings"
)

// A Kind says which parameters a series changes.
type Kind uint8

const (
	Cost  Kind = iota // of any arc
	Bound             // the upper bound of a capacitated arc
	RHS               // a source's supply and a sink's demand together
	Lower             // the lower bound of a capacitated arc
	Mixed             // any of those, at random
	Shape             // arcs and nodes come and go
)

var kindNames = []string{"cost", "bound", "rhs", "lower", "mixed", "shape"}

func (k Kind) String() string {
	if k > Shape {
		return fmt.Sprintf("Kind(%d)", uint8(k))
	}
	return kindNames[k]
}

// MarshalText returns the kind's name.
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText reads a kind's name.
func (k *Kind) UnmarshalText(text []byte) error {
	i := slices.Index(kindNames, string(text))
	if i < 0 {
		return fmt.Errorf("unknown kind of change %q; the kinds are %s", text, strings.Join(kindNames, ", "))
	}
	*k = Kind(i)
	return nil
}
