package solvers

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// NoBound as an upper bound means that the arc has none.
const NoBound = math.MaxInt64

// The supported range, checked when a solver is built and on every change.
const (
	MaxNodes = 200_000_000
	MaxArcs  = 500_000_000

	// MaxPathCost bounds the cost of a path: either the sum of |cost| over
	// all arcs, or the number of nodes times the largest |cost|, must be at
	// most this.
	MaxPathCost = 1 << 59

	// MaxForcedFlow bounds the sum of all |supply| and |lower bound| values.
	// Upper bounds may have any size; Solve reports ErrRange if those that
	// the flow runs into add up to more than half of this.
	MaxForcedFlow = 1 << 59
)

var (
	// ErrInvalid marks a malformed network or change, such as an unknown
	// node or arc, or a lower bound above the upper bound.
	ErrInvalid = errors.New("invalid problem")

	// ErrRange marks data, or an answer, too large for exact arithmetic.
	ErrRange = errors.New("out of range")
)

// An Arc carries between Lower and Upper units from one node to another, at
// Cost for each unit. Self-loops and parallel arcs are allowed.
type Arc struct {
	From, To     int32
	Lower, Upper int64
	Cost         int64
}

// A Network is a minimum-cost flow problem. Nodes and arcs are numbered from
// zero by their place in the slices.
type Network struct {
	// Supply is each node's outflow minus inflow; a demand is negative.
	// Supplies that do not sum to zero make the network infeasible.
	Supply []int64
	Arcs   []Arc
}

// Clone returns a copy that shares no memory with n.
func (n *Network) Clone() *Network {
	return &Network{Supply: slices.Clone(n.Supply), Arcs: slices.Clone(n.Arcs)}
}

// Validate reports, as ErrInvalid, the first arc with an unknown end or
// crossed bounds. The size of the numbers is left to the solvers.
func (n *Network) Validate() error {
	if n == nil {
		return fmt.Errorf("%w: no network", ErrInvalid)
	}
	if len(n.Supply) > MaxNodes || len(n.Arcs) > MaxArcs {
		return fmt.Errorf("%w: %d nodes and %d arcs; the limits are %d and %d",
			ErrRange, len(n.Supply), len(n.Arcs), MaxNodes, MaxArcs)
	}
	for i, a := range n.Arcs {
		if min(a.From, a.To) < 0 || int(max(a.From, a.To)) >= len(n.Supply) {
			return fmt.Errorf("%w: arc %d joins nodes %d and %d, but there are %d nodes",
				ErrInvalid, i, a.From, a.To, len(n.Supply))
		}
		if err := n.checkBounds(i); err != nil {
			return err
		}
	}
	return nil
}

func (n *Network) checkBounds(arc int) error {
	if a := n.Arcs[arc]; a.Lower > a.Upper {
		return fmt.Errorf("%w: arc %d has lower bound %d above upper bound %d", ErrInvalid, arc, a.Lower, a.Upper)
	}
	return nil
}

// AllowSurplus returns a copy of n in which supply beyond the total demand
// may stay unused. The copy has one more node, which demands the surplus, and
// after n's arcs a free arc to it from each node with supply, in node order.
// The flow on such an arc is the supply left at its node.
func (n *Network) AllowSurplus() (*Network, error) { return n.withHub(1) }

// AllowShortage is AllowSurplus for demand beyond the total supply. The last node
// supplies the shortage, by a free arc to each node with demand.
func (n *Network) AllowShortage() (*Network, error) { return n.withHub(-1) }

func (n *Network) withHub(sign int64) (*Network, error) {
	relaxed := n.Clone()
	hub := int32(len(n.Supply))
	var excess, size int64
	for v, s := range n.Supply {
		if size += max(s, -s); s < -MaxForcedFlow || s > MaxForcedFlow || size > MaxForcedFlow {
			return nil, fmt.Errorf("%w: the supplies add up to more than 2^59", ErrRange)
		}
		if excess += sign * s; s > 0 && sign > 0 {
			relaxed.Arcs = append(relaxed.Arcs, Arc{From: int32(v), To: hub, Upper: s})
		} else if s < 0 && sign < 0 {
			relaxed.Arcs = append(relaxed.Arcs, Arc{From: hub, To: int32(v), Upper: -s})
		}
	}
	relaxed.Supply = append(relaxed.Supply, -sign*max(excess, 0))
	return relaxed, nil
}
