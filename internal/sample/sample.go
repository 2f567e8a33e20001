// Package sample draws problems that cross every trait known to decide which
// method is fastest. Package workload imitates applications one by one; this one
// covers the ground between them, so that a solver cannot be tuned to a list.
//
// A seed means the same on every platform.
package sample

import (
	"fmt"
	"math/rand/v2"

	"github.com/netreopt/netreopt/internal/workload"
	"github.com/netreopt/netreopt/solvers"
)

// The range of sizes.
const (
	MinNodes = 20
	MaxNodes = 100_000

	maxArcs = 600_000 // but for those of the hubs and the backbone
)

// Traits describe a problem. Each is drawn without regard to the others.
type Traits struct {
	Seed      uint64
	Topology  Topology
	Hubs      Hubs
	Nodes     int
	Costs     Costs
	Gains     bool // some costs are negative
	Tightness Tightness
	Terminals Terminals
	Change    Change
	Extent    Extent
	Percent   int64 // the most by which a step moves a number from its first value
}

// Hubs says what two nodes with arcs to a large part of the network are for.
type Hubs string

const (
	NoHubs   Hubs = "no-hubs"
	Fallback Hubs = "fallback" // any terminal can reach any other through them, at a price
	Market   Hubs = "market"   // they buy and sell at every node, and each unit that passes earns a reward
)

// Costs is the spread of the costs.
type Costs string

const (
	Tied   Costs = "tied"   // up to 3
	Narrow Costs = "narrow" // up to 100
	Wide   Costs = "wide"   // up to 100,000
	Skewed Costs = "skewed" // every length up to 26 bits is as likely
	Metric Costs = "metric" // squared distances between points in a plane
)

// Tightness is the size of the upper bounds, beside a terminal's supply.
type Tightness string

const (
	Loose Tightness = "loose" // none, but on arcs that gain
	Snug  Tightness = "snug"  // up to twice as large
	Tight Tightness = "tight" // up to a fifth
	Unit  Tightness = "unit"  // bounds and supplies are one
)

// Terminals is how many nodes have a supply or a demand.
type Terminals string

const (
	FewTerminals  Terminals = "few-terminals"  // up to 16
	SomeTerminals Terminals = "some-terminals" // up to a tenth
	AllTerminals  Terminals = "all-terminals"
)

// Change is the kind of number that a step changes.
type Change string

const (
	OfCosts    Change = "costs"
	OfBounds   Change = "bounds"
	OfSupplies Change = "supplies"
	Mixed      Change = "mixed"
)

// Extent is how many numbers of that kind a step changes.
type Extent string

const (
	Handful    Extent = "handful"
	Hundredth  Extent = "hundredth"
	Tenth      Extent = "tenth"
	Everything Extent = "everything"
)

// The streams of a seed.
const (
	traitStream = iota
	problemStream
)

// Draw returns the traits of a seed, with MinNodes to maxNodes nodes. Every order of magnitude is as likely.
func Draw(seed uint64, maxNodes int) Traits {
	r := newRandom(seed, traitStream)
	return Traits{
		Seed:      seed,
		Topology:  oneOf(r, Topologies...),
		Hubs:      oneOf(r, NoHubs, NoHubs, Fallback, Market),
		Costs:     oneOf(r, Tied, Narrow, Wide, Skewed, Metric),
		Gains:     r.IntN(4) == 0,
		Tightness: oneOf(r, Loose, Snug, Tight, Unit),
		Terminals: oneOf(r, FewTerminals, SomeTerminals, AllTerminals),
		Change:    oneOf(r, OfCosts, OfBounds, OfSupplies, Mixed),
		Extent:    oneOf(r, Handful, Hundredth, Tenth, Everything),
		Percent:   oneOf[int64](r, 5, 25, 100),
		Nodes:     r.magnitude(MinNodes, maxNodes),
	}
}

func (t Traits) String() string {
	costs := string(t.Costs)
	if t.Gains {
		costs += "+gains"
	}
	return fmt.Sprintf("%d: %s %d %s %s %s %s; %s %s %d%%",
		t.Seed, t.Topology, t.Nodes, t.Hubs, costs, t.Tightness, t.Terminals, t.Change, t.Extent, t.Percent)
}

// Generate makes the network and its series. Every subproblem has an optimum.
func (t Traits) Generate() workload.Workload {
	p := &problem{Traits: t, random: newRandom(t.Seed, problemStream)}
	p.shape = t.Topology.lay(p.random, t.Nodes)
	p.network = &solvers.Network{Supply: make([]int64, p.shape.nodes)}
	p.addArcs()
	p.addDeliveries()
	p.addHubs()
	steps := p.drawSeries()
	p.addBackbone(steps)
	return workload.Workload{Network: p.network, Steps: steps}
}

type random struct{ *rand.Rand }

func newRandom(seed, stream uint64) random { return random{rand.New(rand.NewPCG(seed, stream))} }

func oneOf[T any](r random, options ...T) T { return options[r.IntN(len(options))] }

// between returns a number from low to high inclusive.
func (r random) between(low, high int64) int64 { return low + r.Int64N(high-low+1) }

// magnitude returns a number from low to high, with a chance inverse to its size.
// It rejects in whole numbers, since logarithms differ between platforms.
func (r random) magnitude(low, high int) int {
	if high <= low {
		return high
	}
	octaves := 0
	for low<<octaves <= high {
		octaves++
	}
	for {
		floor := low << r.IntN(octaves)
		n := floor + r.IntN(floor)
		if n <= high && r.IntN(n) < floor {
			return n
		}
	}
}
