package refine

import (
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// poseArcs fills a list with the arcs from one slot on.
func (d *draft) poseArcs(n *given.Network, first int, arcs []solvers.Arc) {
	d.units = slices.Grow(d.units[:0], len(arcs))
	units, costs := d.units[:len(arcs)], n.Costs.Floats()[first:][:len(arcs)]
	d.poseCosts(n, first, units)
	sameLower, hasSameLower := n.Lowers.Same()
	sameUpper, hasSameUpper := n.Uppers.Same()
	var lower, upper int64
	if before := d.boundsOff; hasSameLower && hasSameUpper {
		lower, upper = d.poseBounds(sameLower, sameUpper)
		d.boundsOff += (d.boundsOff - before) * float64(len(arcs))
	}
	for i, ends := range n.Ends[first:][:len(arcs)] {
		a := &arcs[i]
		a.From, a.To, a.Cost = ends.From, ends.To, units[i]
		a.Lower, a.Upper = lower, upper
		if costs[i] > given.Boundless {
			a.Lower, a.Upper = 0, 0
		} else if !hasSameLower || !hasSameUpper {
			a.Lower, a.Upper = d.poseBounds(n.Lowers.At(first+i), n.Uppers.At(first+i))
		}
	}
}

func (d *draft) poseTwin(a given.Arc) solvers.Arc {
	return solvers.Arc{From: a.To, To: a.From, Upper: solvers.NoBound, Cost: -d.poseCost(a.Cost)}
}

// poseCosts is poseCost for the arcs from one slot on. Its loops take the commonest costs with no call.
func (d *draft) poseCosts(n *given.Network, first int, units []int64) {
	costs := n.Costs.Floats()[first:][:len(units)]
	factor, limit := d.costs.factor, float64(min(d.costs.limit, shortUnits-1))
	if d.costs.isRough {
		d.roundsCosts = true
		down, up, held := lowered(factor), raised(factor), d.costs.limit
		for i, cost := range costs {
			if scaled := cost * down; scaled > 0 && scaled < math.MaxInt64 {
				units[i] = min(int64(scaled), held)
			} else if scaled := cost * up; scaled < 0 && scaled > -limit {
				units[i] = int64(math.Floor(scaled))
			} else {
				units[i] = d.poseCost(n.Costs.At(first + i))
			}
		}
		return
	}
	canTest := d.costs.isTestable() && n.Costs.AllShortest()
	for i, cost := range costs {
		nearest := math.RoundToEven(cost * factor)
		units[i] = int64(nearest)
		if !(canTest && nearest/factor == cost && nearest <= limit && nearest >= -limit) {
			units[i] = d.poseCost(n.Costs.At(first + i))
		}
	}
}

func (d *draft) poseCost(cost given.Value) int64 {
	if cost.IsInf() {
		return 0
	}
	units, _, fit := d.costs.floor(cost)
	isWithin := fit != decimal.TooLarge && max(units, -units) <= d.costs.limit
	if isWithin && fit == decimal.Exact {
		d.roundsCosts = d.roundsCosts || max(units, -units) >= shortUnits && d.costs.places > 0
		return units
	}
	d.roundsCosts = true
	if d.isPenalty(cost) {
		return d.costs.penaltyUnits
	}
	d.spoilsLead = true
	d.overflows = d.overflows || !isWithin && units < 0
	return min(max(units, -d.costs.limit), d.costs.limit)
}

func (d *draft) isPenalty(cost given.Value) bool {
	return d.costs.penaltyUnits > 0 && cost.Equal(d.costs.penalty)
}

func (d *draft) poseBounds(least, most given.Value) (lower, upper int64) {
	upper = d.poseUpper(most)
	switch {
	case least.IsZero():
		return 0, upper
	case least.IsInf(): // the twin carries the rest
		lower = min(upper, 0)
	default:
		units, excess, fit := d.amounts.floor(least)
		d.noteBound(units, excess, fit)
		lower = units
	}
	d.flowsBack, d.hasLowers = d.flowsBack || least.Float() < 0, true
	return lower, upper
}

// poseUpper rounds up. But a bound that misses a whole number of units only in its
// last digits, as 0.1 + 0.2 does, takes that number: it is then off by far less, and keeps its ties.
func (d *draft) poseUpper(upper given.Value) int64 {
	if upper.IsInf() {
		return solvers.NoBound
	}
	negated, excess, fit := d.amounts.floor(upper.Neg())
	units := -negated
	isAmple := upper.Float() >= d.amounts.ample && (fit == decimal.Rounded || units > d.amounts.ordinary)
	if isAmple || units == solvers.NoBound {
		d.leastOmitted = min(d.leastOmitted, units-mostOff)
		return solvers.NoBound
	}
	if miss := math.Abs(1 - excess); fit == decimal.Rounded && units > 1 && miss < min(floatError*float64(units), 0.25) {
		units, excess = units-1, miss
	}
	d.noteBound(units, excess, fit)
	return units
}

func (d *draft) noteBound(units int64, off float64, fit decimal.Fit) {
	if fit == decimal.Rounded {
		d.boundsOff += min(off+floatError*(math.Abs(float64(units))+1), mostOff)
	}
	d.overflows = d.overflows || fit == decimal.TooLarge
}

// poseSupplies rounds them to the nearest. The largest takes what they then lack of summing to zero.
func (d *draft) poseSupplies(n *given.Network) []int64 {
	supplies := make([]int64, n.Nodes())
	var sum, sizes int64
	largest := 0
	d.suppliesOff, d.remainders = 0, make([]remainder, n.Nodes())
	for node := range supplies {
		if n.Supplies.Float(node) == 0 {
			continue
		}
		supply := n.Supply(node).Number().Shift(d.amounts.places)
		units, _ := supply.Round(0)
		if max(units, -units) > solvers.MaxForcedFlow-sizes {
			d.overflows = true
			return supplies
		}
		supplies[node], d.remainders[node].Number = units, supply.Minus(decimal.Whole(units))
		sum, sizes = sum+units, sizes+max(units, -units)
		if max(units, -units) > max(supplies[largest], -supplies[largest]) {
			largest = node
		}
	}
	if sum != 0 {
		supplies[largest] -= sum
		d.remainders[largest].Number = d.remainders[largest].Plus(decimal.Whole(sum))
	}
	for node := range d.remainders {
		if r := &d.remainders[node]; !r.IsZero() {
			r.near = r.Near()
			d.suppliesOff += max(math.Abs(r.near)/floatSum, math.SmallestNonzeroFloat64)
		}
	}
	if d.suppliesOff == 0 {
		d.remainders = nil
	}
	return supplies
}
