// Package gen makes test problems: NETGEN networks, and feasible series of
// changes for any network. A seed gives the same result on every platform.
//
// The networks follow the method of Klingman, Napier and Stutz, Management
// Science 20 (1974), but not their program's random stream: the same
// parameters give a network of the same kind, not the same network.
package gen

import (
	"fmt"

	"github.com/netreopt/netreopt/solvers"
)

// Params are NETGEN's parameters. Nodes that are neither sources nor sinks are
// transshipment nodes; with none the problem is one of transportation. If,
// further, Sources, Sinks and Supply are equal, it is an assignment problem.
type Params struct {
	Seed                  uint64
	Nodes, Sources, Sinks int
	Arcs                  int
	MinCost, MaxCost      int64
	Supply                int64 // in total

	// How many of the sources may also receive flow, and of the sinks send it.
	TransshipmentSources, TransshipmentSinks int

	HighCostPercent          int // of the skeleton's arcs, which get MaxCost
	CapacitatedPercent       int // of all arcs; the others get Supply as their bound
	MinCapacity, MaxCapacity int64
}

// A ParamError names a parameter whose value is impossible.
type ParamError struct {
	Name   string // as the command's flag spells it
	Value  int64
	Reason string
}

func (e *ParamError) Error() string {
	return fmt.Sprintf("%s is %d, but %s", e.Name, e.Value, e.Reason)
}

// A limit is the range of one parameter, given those before it.
type limit struct {
	name             string
	value, low, high int64
	why              string
}

func checkLimits(limits ...limit) error {
	for _, l := range limits {
		if l.value < l.low || l.value > l.high {
			return &ParamError{l.name, l.value, fmt.Sprintf("must be from %d to %d%s", l.low, l.high, l.why)}
		}
	}
	return nil
}

// Validate reports the first impossible parameter as a [*ParamError].
func (p Params) Validate() error {
	nodes, sources, sinks := int64(p.Nodes), int64(p.Sources), int64(p.Sinks)
	maxCost := solvers.MaxPathCost / max(nodes, 1)
	return checkLimits(
		limit{"nodes", nodes, 2, solvers.MaxNodes, ""},
		limit{"sources", sources, 1, nodes - 1, " (fewer than the nodes)"},
		limit{"sinks", sinks, 1, nodes - sources, " (the nodes that are not sources)"},
		limit{"transshipment-sources", int64(p.TransshipmentSources), 0, sources, " (the sources)"},
		limit{"transshipment-sinks", int64(p.TransshipmentSinks), 0, sinks, " (the sinks)"},
		limit{"arcs", int64(p.Arcs), nodes - min(sources, sinks), min(p.pairs(), solvers.MaxArcs),
			" (enough to reach every node, and no two between the same nodes)"},
		limit{"min-cost", p.MinCost, -maxCost, maxCost, ""},
		limit{"max-cost", p.MaxCost, p.MinCost, maxCost, " (not below min-cost)"},
		limit{"supply", p.Supply, max(sources, sinks), solvers.MaxForcedFlow / 2, " (at least a unit for each source and sink)"},
		limit{"high-cost", int64(p.HighCostPercent), 0, 100, " percent"},
		limit{"capacitated", int64(p.CapacitatedPercent), 0, 100, " percent"},
		limit{"min-capacity", p.MinCapacity, 0, solvers.MaxForcedFlow, ""},
		limit{"max-capacity", p.MaxCapacity, p.MinCapacity, solvers.MaxForcedFlow, " (not below min-capacity)"},
	)
}

// Nodes are numbered: pure sources, transshipment sources, transshipment
// nodes, transshipment sinks, pure sinks. Arcs start below tails and end at or
// above firstHead.
func (p Params) tails() int     { return p.Nodes - p.Sinks + p.TransshipmentSinks }
func (p Params) firstHead() int { return p.Sources - p.TransshipmentSources }

// pairs counts the possible arcs.
func (p Params) pairs() int64 {
	return int64(p.tails())*int64(p.Nodes-p.firstHead()) - int64(p.tails()-p.firstHead())
}

func (p Params) isAssignment() bool {
	return p.Sources+p.Sinks == p.Nodes && p.Sources == p.Sinks && p.Supply == int64(p.Sources) &&
		p.TransshipmentSources+p.TransshipmentSinks == 0
}
