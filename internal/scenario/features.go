package scenario

import (
	"context"
	"math"
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// Features is a set of things that not every solver claims to handle.
type Features uint32

const (
	LowerBounds Features = 1 << iota
	NegativeBounds
	ZeroCapacity
	NegativeCosts
	NegativeCycles // of arcs in their own direction, whatever their bounds
	NoUpperBound
	SelfLoops
	ParallelArcs
	OppositeArcs
	Disconnected
	Infeasible
	Unbalanced
	Unbounded
	LargeNumbers

	// In the order of the kinds of change.
	CostChanges
	UpperChanges
	LowerChanges
	SupplyChanges
	ShapeChanges

	Everything = ShapeChanges<<1 - 1
	Changes    = Everything &^ (CostChanges - 1)
)

// HasAll reports whether f includes every one of some features.
func (f Features) HasAll(some Features) bool { return f&some == some }

// Each lists the single features of a set.
func (f Features) Each() (each []Features) {
	for one := Features(1); one <= f; one <<= 1 {
		if f.HasAll(one) {
			each = append(each, one)
		}
	}
	return each
}

func (f *Features) note(feature Features, holds bool) {
	if holds {
		*f |= feature
	}
}

// large is the size from which a product of two numbers, summed, passes 32 bits.
const large = 1 << 14

// Features returns those of any subproblem, given the results of [Scenario.Prove].
func (s Scenario) Features(ctx context.Context, results []solvers.Result) (Features, error) {
	n, removed := s.Network.Clone(), new(Removed)
	has := shapeFeatures(n, removed) | numberFeatures(n, removed)
	for _, step := range s.Steps {
		removed.Follow(n, step)
		for _, c := range step {
			has |= min(CostChanges<<(c.Kind-solvers.Cost), ShapeChanges)
		}
		if slices.ContainsFunc(step, altersShape) {
			has |= shapeFeatures(n, removed)
		}
		has |= numberFeatures(n, removed)
	}
	for _, result := range results {
		has.note(Infeasible, result.Status == solvers.Infeasible)
		has.note(Unbounded, result.Status == solvers.Unbounded)
		has.note(LargeNumbers, max(result.Objective, -result.Objective) > math.MaxInt32)
	}
	if !has.HasAll(NegativeCosts) {
		return has, nil
	}
	circulations, err := s.unitCirculation().Prove(ctx)
	has.note(NegativeCycles, slices.ContainsFunc(circulations, func(r solvers.Result) bool { return r.Objective < 0 }))
	return has, err
}

func numberFeatures(n *solvers.Network, removed *Removed) (has Features) {
	var sum int64
	for _, supply := range n.Supply {
		sum += supply
		has.note(LargeNumbers, max(supply, -supply) >= large)
	}
	has.note(Unbalanced, sum != 0)
	for i, a := range n.Arcs {
		has.note(LowerBounds, a.Lower != 0)
		has.note(NegativeBounds, a.Lower < 0)
		has.note(ZeroCapacity, a.Lower == a.Upper && !removed.Arcs[i])
		has.note(NegativeCosts, a.Cost < 0)
		has.note(NoUpperBound, a.Upper == solvers.NoBound)
		has.note(LargeNumbers, max(a.Cost, -a.Cost, a.Lower, -a.Lower, a.Upper%solvers.NoBound) >= large)
	}
	return has
}

func shapeFeatures(n *solvers.Network, removed *Removed) (has Features) {
	groups := newPartition(len(n.Supply))
	parts := len(n.Supply) - len(removed.Nodes)
	joined := make(links, len(n.Arcs))
	for i, a := range n.Arcs {
		if removed.Arcs[i] {
			continue
		}
		has |= joined.featuresWith(a)
		joined.add(a)
		if groups.join(a.From, a.To) {
			parts--
		}
	}
	has.note(Disconnected, parts > 1 || len(joined) == 0)
	return has
}

// unitCirculation has the same arcs and costs, with no supplies and bounds of
// zero and one. Its optimum is below zero just when there is a negative cycle.
func (s Scenario) unitCirculation() Scenario {
	unit := Scenario{Network: s.Network.Clone(), Steps: make([][]solvers.Change, len(s.Steps))}
	clear(unit.Network.Supply)
	for i := range unit.Network.Arcs {
		unit.Network.Arcs[i].Lower = 0
		unit.Network.Arcs[i].Upper = 1
	}
	arcs := len(s.Network.Arcs)
	for i, step := range s.Steps {
		for _, c := range step {
			if c.Kind == solvers.Cost || altersShape(c) {
				unit.Steps[i] = append(unit.Steps[i], c)
			}
			if c.Kind == solvers.ArcAddition {
				unit.Steps[i] = append(unit.Steps[i], solvers.SetUpper(arcs, 1))
				arcs++
			}
		}
	}
	return unit
}

// links holds the tail and head of some arcs.
type links map[[2]int32]bool

func (l links) add(a solvers.Arc) { l[[2]int32{a.From, a.To}] = true }

// featuresWith returns those that one more arc would bring.
func (l links) featuresWith(a solvers.Arc) (has Features) {
	has.note(SelfLoops, a.From == a.To)
	has.note(ParallelArcs, l[[2]int32{a.From, a.To}])
	has.note(OppositeArcs, a.From != a.To && l[[2]int32{a.To, a.From}])
	return has
}

// A partition puts nodes in groups. Each node points towards the lowest of its group.
type partition []int32

func newPartition(nodes int) partition {
	p := make(partition, nodes)
	for v := range p {
		p[v] = int32(v)
	}
	return p
}

func (p partition) lowest(v int32) int32 {
	for p[v] != v {
		p[v] = p[p[v]]
		v = p[v]
	}
	return v
}

// join reports whether the nodes were in separate groups.
func (p partition) join(u, v int32) bool {
	u, v = p.lowest(u), p.lowest(v)
	p[max(u, v)] = min(u, v)
	return u != v
}
