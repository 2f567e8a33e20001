package refine

import (
	"math"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// A usage is what an answer shows of the sizes that matter.
type usage struct {
	isKnown bool
	dearest float64 // the size of a cost, among the arcs with flow
	peak    float64 // the size of a flow
}

// usage is that of the draft's optimum, or else of the guess.
func (s *Solver) usage() usage {
	use := usage{isKnown: len(s.guess.Flows)+len(s.guess.Potentials) > 0}
	note := func(arc int, flow float64) {
		if cost := s.plain.Costs.Float(arc); !math.IsInf(cost, 1) {
			use.dearest, use.peak = max(use.dearest, math.Abs(cost)), max(use.peak, math.Abs(flow))
		}
	}
	if d := s.draft; d != nil && d.status == solvers.Optimal {
		use.isKnown = true
		for _, f := range d.flowing() {
			note(f.Arc, d.amounts.number(f.Flow).Near())
		}
		return use
	}
	for _, f := range s.guess.Flows {
		note(int(f.Arc), f.Amount.Near())
	}
	return use
}

const (
	// Costs are told apart up to costRoom times the dearest in use. Bounds are ample from amountRoom times the flow.
	costRoom   = 8
	amountRoom = 4

	// roughRoom lets numbers that take all of their range rise a little before they need another scale.
	roughRoom = 1.125

	// sumRoom is the same for a sum of costs, since to outgrow that takes a new draft.
	sumRoom = 1.25

	// floatSum is a share of the range that a sum in floats is safely within.
	floatSum = 1 - 1e-6
)

// roomyNodes lets nodes be added before the limit on costs, which they divide, takes a new draft.
func (s *Solver) roomyNodes() int64 { return int64(s.plain.Nodes() + s.plain.Nodes()/8 + 4) }

// within returns the most places at which a size stays within a limit.
func within(size float64, limit int64) int {
	if size == 0 {
		return mostPlaces
	}
	return decimal.FromFloat(size).PlacesWithin(limit)
}

// A need is the places that some values have needed, as far as the most that would do.
type need struct {
	scale
	most int
}

func newNeed(most int) need { return need{decimalScale(min(most, 0)), most} }

func (n *need) isMet() bool { return n.places <= n.most }

// note takes the values of a column whose size is at most top.
func (n *need) note(column *given.Column, top float64) {
	if column.IsWhole() && n.places >= 0 {
		return
	}
	for i := 0; i < column.Distinct() && n.isMet(); i++ {
		if v := column.At(i); math.Abs(v.Float()) <= top && !v.IsInf() {
			if _, _, fit := n.floor(v); fit != decimal.Exact && v.Number().Places() > n.places {
				n.scale = decimalScale(v.Number().Places())
			}
		}
	}
}

// extremes returns the largest finite size among some floats, and that among the negative ones.
func extremes(values []float64) (largest, negative float64) {
	var least, most float64
	for _, x := range values {
		if x < least {
			least = x
		} else if x > most && x <= math.MaxFloat64 {
			most = x
		}
	}
	return max(most, -least), -least
}

// surveyCosts returns the scale that holds all costs exactly, or else the finest for those that are in use.
func (s *Solver) surveyCosts(use usage) costScale {
	costs, limit := &s.plain.Costs, solvers.MaxPathCost/s.roomyNodes()
	largest, negative := extremes(costs.Floats())
	reach := largest
	if use.isKnown && use.dearest > 0 {
		reach = min(largest, max(costRoom*use.dearest, negative, s.dearestBackflow()))
	}
	all := newNeed(within(largest, solvers.MaxPathCost))
	all.note(costs, largest)
	isShort := all.isMet() && all.places <= within(largest, shortUnits-1)
	if !isShort && within(reach, limit) < mostPlaces && s.mayRound() {
		if use.isKnown { // the solvers take any costs whose sum is in range, and most may be far below the reach
			terms := sumRoom * s.sumCosts(roughRoom*reach) / reach
			limit = max(limit, int64(solvers.MaxPathCost/max(terms, 1)))
		}
		limit = min(limit, shortUnits-1)
		return costScale{scale: roughScale(roughRoom*reach, limit), limit: limit}
	}
	if all.places <= within(largest, limit) {
		return costScale{scale: all.scale, limit: limit, isExact: true}
	}
	if all.isMet() && all.places <= within(min(s.sumCosts(largest), largest*float64(s.plain.Nodes()))/floatSum, solvers.MaxPathCost) {
		return costScale{scale: all.scale, limit: solvers.MaxPathCost, isExact: true}
	}
	if scale, isPenalty := s.surveyPenalty(largest); isPenalty && negative < largest {
		return scale
	}
	near := newNeed(within(reach, limit))
	near.note(costs, reach)
	return costScale{scale: decimalScale(min(near.places, near.most)), limit: limit}
}

// dearestBackflow returns the largest cost of an arc whose flow may be below zero. Taken backwards, it is a negative one.
func (s *Solver) dearestBackflow() (dearest float64) {
	if s.plain.Lowers.AllZero() {
		return 0
	}
	for arc, cost := range s.plain.Costs.Floats() {
		if s.plain.Lowers.Float(arc) < 0 && !math.IsInf(cost, 1) {
			dearest = max(dearest, cost)
		}
	}
	return dearest
}

// sumCosts sums their sizes, each held at a limit.
func (s *Solver) sumCosts(limit float64) (sum float64) {
	for _, cost := range s.plain.Costs.Floats() {
		if !math.IsInf(cost, 1) {
			sum += min(math.Abs(cost), limit)
		}
	}
	return sum
}

// surveyPenalty returns a scale that holds all other costs exactly, if the largest outweighs any path of them.
func (s *Solver) surveyPenalty(largest float64) (scale costScale, isPenalty bool) {
	var next float64
	for arc, cost := range s.plain.Costs.Floats() {
		if cost == largest {
			scale.penalty = s.plain.Costs.At(arc)
		} else if math.Abs(cost) < largest {
			next = max(next, math.Abs(cost))
		}
	}
	nodes := s.roomyNodes()
	others := newNeed(within(next, max(solvers.MaxPathCost/nodes/nodes, 1)))
	others.note(&s.plain.Costs, next)
	units, _, _ := others.floor(scale.penalty)
	scale.scale, scale.limit = others.scale, min(units, solvers.MaxPathCost/nodes)/nodes
	scale.penaltyUnits = scale.limit * nodes
	return scale, others.isMet() && scale.limit > 0 && others.places <= within(next, scale.limit)
}

// surveyAmounts returns the scale that holds all amounts exactly, or else the finest for those that the flow may reach.
func (s *Solver) surveyAmounts(use usage) amountScale {
	n := &s.plain
	forced := s.forcedFlow()
	scale := amountScale{ample: amountRoom * max(forced, use.peak), ordinary: solvers.MaxForcedFlow / 2 / int64(len(n.Ends)+1)}
	if !use.isKnown && s.mayCirculate() || scale.ample == 0 {
		scale.ample = math.Inf(1)
	}
	widest := 0.0 // of the upper bounds that the flow may reach
	for arc := range n.Uppers.Distinct() {
		if upper := n.Uppers.Float(arc); upper < scale.ample && upper > widest {
			widest = upper
		}
	}
	all := newNeed(within((forced+use.peak)/floatSum, solvers.MaxForcedFlow))
	if forced+use.peak == 0 {
		all = newNeed(max(within(widest, solvers.MaxForcedFlow), 0))
	}
	all.note(&n.Supplies, math.Inf(1))
	all.note(&n.Lowers, math.Inf(1))
	all.note(&n.Uppers, max(widest, forced))
	// Bounds above the ordinary are slow where they bind, and rounding is the lesser evil.
	isQuick := all.places <= max(within(min(widest, forced), scale.ordinary), 0)
	if all.isMet() && isQuick && s.net().IsZero() {
		scale.scale, scale.isExact = all.scale, true
		return scale
	}
	scale.scale = decimalScale(min(within(roughRoom*(forced+use.peak), solvers.MaxForcedFlow), within(widest, scale.ordinary)))
	return scale
}

// forcedFlow returns the sum of the sizes of the supplies, and of the bounds at which arcs start.
func (s *Solver) forcedFlow() (sum float64) {
	n := &s.plain
	for node := range n.Nodes() {
		sum += math.Abs(n.Supplies.Float(node))
	}
	if n.Lowers.AllZero() {
		return sum
	}
	for arc := range n.Ends {
		if lower := n.Lowers.Float(arc); math.IsInf(lower, -1) {
			sum += max(-n.Uppers.Float(arc), 0)
		} else {
			sum += math.Abs(lower)
		}
	}
	return sum
}

// mayCirculate is false if no cycle can be negative, so that no arc needs more than the forced flow.
func (s *Solver) mayCirculate() bool {
	if upper, isSame := s.plain.Uppers.Same(); isSame && upper.IsInf() {
		return true // and no bound is at stake
	}
	_, negative := extremes(s.plain.Costs.Floats())
	return negative > 0 || !s.plain.Lowers.AllZero()
}
