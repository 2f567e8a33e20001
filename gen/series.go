package gen

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// SeriesParams describe a series of cumulative subproblems.
type SeriesParams struct {
	Seed    uint64
	Kind    Kind
	Percent int // of its value, by which a parameter moves up or down; at least one unit
	Steps   int

	// Changes is the number of distinct parameters changed in each step. Zero
	// means 20, or as many as the network allows if that is fewer.
	Changes int

	// Share, if Changes is zero, sets their number to a percentage of the kind's
	// parameters, or to as many of those as can change.
	Share float64
}

const (
	defaultChanges = 20
	maxChanges     = 200_000_000 // in a whole series
)

// Validate reports the first impossible parameter as a [*ParamError].
func (p SeriesParams) Validate() error {
	if p.Kind == RHS && p.Changes%2 != 0 {
		return &ParamError{"changes", int64(p.Changes), "rhs changes come in pairs"}
	}
	if !(p.Share >= 0 && p.Share <= 100) || p.Share > 0 && p.Changes > 0 {
		return &ParamError{"share", int64(p.Share), "it is from 0 to 100, and takes the place of changes"}
	}
	return checkLimits(
		limit{"change", int64(p.Kind), 0, int64(Shape), ""},
		limit{"pct", int64(p.Percent), 1, 100, ""},
		limit{"changes", int64(p.Changes), 0, maxChanges, ""},
		limit{"steps", int64(p.Steps), 1, int64(maxChanges / max(p.Changes, defaultChanges)), ""},
	)
}

type series struct {
	SeriesParams
	random
	*flow

	// By kind, what a step has not yet drawn; for RHS, the sources.
	decks [Mixed]deck
	sinks deck

	floor              []int64 // by arc: lower bounds stay at or above this
	maxCost, maxAmount int64   // keep the series within the solvers' range
}

// Series returns steps of changes after each of which n is still feasible. A
// change that would make it infeasible is redrawn. Supplies and demands never
// reach zero, and costs and bounds that are not negative stay so. Only a
// network with negative costs and unbounded arcs can become unbounded.
func Series(n *solvers.Network, p SeriesParams) ([][]solvers.Change, error) {
	if err := errors.Join(p.Validate(), n.Validate()); err != nil {
		return nil, err
	}
	s := &series{SeriesParams: p, random: newRandom(p.Seed, 1)}
	s.maxCost = solvers.MaxPathCost / int64(max(len(n.Supply), 1))
	s.maxAmount = solvers.MaxForcedFlow / int64(max(len(n.Supply)+len(n.Arcs), 1))
	if err := s.findParameters(n); err != nil {
		return nil, err
	}
	if s.flow = newFlow(n); s.flow == nil {
		return nil, errors.New("the network is infeasible, so it has no feasible series")
	}
	steps := make([][]solvers.Change, p.Steps)
	drawStep := s.drawStep
	if p.Kind == Shape {
		drawStep = s.reshaper().drawStep
	}
	want := cmp.Or(p.Changes, s.shareOfParameters(len(n.Arcs)), defaultChanges)
	if want > maxChanges/p.Steps {
		return nil, &ParamError{"steps", int64(p.Steps), fmt.Sprintf("with %d changes in each, the series would pass the limit of %d", want, maxChanges)}
	}
	for i := range steps {
		var found int
		if steps[i], found = drawStep(want); found == 0 {
			return nil, fmt.Errorf("the network allows no feasible %v change in step %d: it needs %s", p.Kind, i+1, needs[p.Kind])
		} else if found < p.Changes {
			return nil, &ParamError{"changes", int64(p.Changes),
				fmt.Sprintf("the network allows only %d feasible %v changes in step %d", found, p.Kind, i+1)}
		}
	}
	return steps, nil
}

// shareOfParameters is at least one change, or one pair, unless the share is zero.
func (s *series) shareOfParameters(arcs int) int {
	switch {
	case s.Kind == RHS:
		return 2 * int(math.Ceil(s.Share*float64(min(len(s.decks[RHS].cards), len(s.sinks.cards)))/100))
	case s.Kind < Mixed:
		arcs = len(s.decks[s.Kind].cards)
	}
	return int(math.Ceil(s.Share * float64(arcs) / 100))
}

var needs = [...]string{
	Cost: "an arc", Bound: "an arc with an upper bound", Lower: "an arc whose flow can vary", Mixed: "an arc", Shape: "an arc",
	RHS: "a source and a sink with room to vary their flow",
}

// findParameters fills the decks. Capacitated means bounded below the total
// supply or, if no arc is, bounded at all.
func (s *series) findParameters(n *solvers.Network) error {
	var total, forced int64
	fits := func(x int64) bool {
		forced += max(x, -x)
		return x >= -solvers.MaxForcedFlow && x <= solvers.MaxForcedFlow && forced <= solvers.MaxForcedFlow
	}
	for v, supply := range n.Supply {
		if !fits(supply) {
			return fmt.Errorf("%w: the supplies add up to more than 2^59", solvers.ErrRange)
		}
		if supply > 0 {
			total, s.decks[RHS].cards = total+supply, append(s.decks[RHS].cards, int32(v))
		} else if supply < 0 {
			s.sinks.cards = append(s.sinks.cards, int32(v))
		}
	}
	for _, a := range n.Arcs {
		if !fits(a.Lower) {
			return fmt.Errorf("%w: the supplies and lower bounds add up to more than 2^59", solvers.ErrRange)
		}
		s.floor = append(s.floor, min(a.Lower, 0))
	}
	below := func(bound int64) deck {
		arcs := newDeck(0, len(n.Arcs))
		return deck{cards: slices.DeleteFunc(arcs.cards, func(arc int32) bool { return n.Arcs[arc].Upper >= bound })}
	}
	s.decks[Cost] = newDeck(0, len(n.Arcs))
	if s.decks[Bound] = below(total); s.decks[Bound].left() == 0 {
		s.decks[Bound] = below(solvers.MaxForcedFlow)
	}
	if s.decks[Lower].cards = slices.Clone(s.decks[Bound].cards); s.decks[Lower].left() == 0 {
		s.decks[Lower] = newDeck(0, len(n.Arcs))
	}
	return nil
}

// passes is how often a step may go through the parameters that it could not change.
const passes = 50

func (s *series) drawStep(want int) (step []solvers.Change, made int) {
	for kind := range s.decks {
		s.decks[kind].gather()
	}
	s.sinks.gather()
	// A failed draw goes back into its deck, so only a count can end the search.
	for misses := 0; len(step) < want && misses < passes*want; {
		kind := s.Kind
		if kind == Mixed {
			kind = Kind(s.below(int(Mixed)))
		}
		before := len(step)
		if kind != RHS {
			step = s.changeArc(step, kind)
		} else if want-len(step) >= 2 {
			step = s.changeSupplies(step)
		}
		if misses++; len(step) > before {
			misses = 0
		}
	}
	return step, len(step)
}

// move draws the change of a value of a given size.
func (s *series) move(size int64) int64 {
	percent := int64(s.Percent)
	amount := max(size/100*percent+(size%100*percent+50)/100, 1)
	if s.chance(50) {
		return -amount
	}
	return amount
}

// allowed reports whether a value may go from old to next: neither newly
// negative, nor growing past a limit.
func allowed(old, next, limit int64) bool {
	return (next >= 0 || old < 0) && max(next, -next) <= max(old, -old, limit)
}

func (s *series) changeArc(step []solvers.Change, kind Kind) []solvers.Change {
	arcs := &s.decks[kind]
	if arcs.left() == 0 {
		return step
	}
	arc := int(arcs.deal(s.random))
	var c solvers.Change
	var valid bool
	switch a := s.Arcs[arc]; kind {
	case Cost:
		c = solvers.SetCost(arc, a.Cost+s.move(max(a.Cost, -a.Cost)))
		valid = allowed(a.Cost, c.Value, s.maxCost)
	case Bound:
		c = solvers.SetUpper(arc, a.Upper+s.move(max(a.Upper, -a.Upper)))
		valid = allowed(a.Upper, c.Value, s.maxAmount) && c.Value >= a.Lower && c.Value != -1 // -1 reads as no bound
	default:
		// Most lower bounds are zero, so the upper bound gives the scale.
		size := max(a.Lower, -a.Lower)
		if a.Upper < solvers.MaxForcedFlow {
			size = max(size, a.Upper)
		}
		c = solvers.SetLower(arc, a.Lower+s.move(size))
		valid = allowed(a.Lower, c.Value, s.maxAmount) && c.Value >= s.floor[arc] && c.Value <= a.Upper
	}
	if valid && s.try(c) {
		return append(step, c)
	}
	arcs.dealt--
	return step
}

func (s *series) changeSupplies(step []solvers.Change) []solvers.Change {
	sources := &s.decks[RHS]
	if sources.left() == 0 || s.sinks.left() == 0 {
		return step
	}
	source, sink := int(sources.deal(s.random)), int(s.sinks.deal(s.random))
	supply, demand := s.Supply[source], -s.Supply[sink]
	amount := s.move(min(supply, demand))
	pair := []solvers.Change{solvers.SetSupply(source, supply+amount), solvers.SetSupply(sink, -demand-amount)}
	larger := max(supply, demand)
	if min(supply, demand)+amount > 0 && allowed(larger, larger+amount, s.maxAmount) && s.try(pair...) {
		return append(step, pair...)
	}
	sources.dealt--
	s.sinks.dealt--
	return step
}
