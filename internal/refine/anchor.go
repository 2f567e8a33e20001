package refine

import (
	"math"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// An anchor says that the true amounts are feasible, and how far their optimum was from the estimate
// at the draft's. It serves while only costs change. The two problems have optimal flows that differ on
// no arc by more than their amounts do in all. So a cost that moves by one moves the optima apart by no more than that.
type anchor struct {
	isSet         bool
	offset, bound float64
	distance      float64 // between the amounts
	travel        float64 // of the costs since, in all
	noise         given.Noise
}

func (d *draft) anchor(offset, bound float64, noise given.Noise) anchor {
	distance := (d.suppliesOff+d.boundsOff)*d.amounts.size + 2*math.Abs(noise.Imbalance) + 4*noise.Stranded
	return anchor{isSet: true, offset: offset, bound: bound, distance: distance, noise: noise}
}

// anchorAt is the anchor for an exact answer, if the draft has an estimate.
func (d *draft) anchorAt(answer *exact.Answer) anchor {
	if answer.Status != solvers.Optimal || d == nil || d.status != solvers.Optimal || !d.roundsAmounts() || !d.isBelowOptimum() {
		return anchor{}
	}
	objective, bound := d.estimate()
	truth := answer.Objective.Near()
	return d.anchor(truth-objective, bound+floatError*math.Abs(truth), answer.Noise)
}

// anchorByGroups finds an anchor with no pass over the arcs, if the draft's potentials suit the true amounts too.
//
// They do if what rounding has left over can be moved along arcs that are well between their bounds, since those
// have no reduced cost. So each group of nodes that such arcs join must balance, or leave out its part of the imbalance.
// The draft's prices are current.
func (s *Solver) anchorByGroups() anchor {
	d, n := s.draft, &s.plain
	if !n.Lowers.AllZero() || d.isAdopted || math.IsNaN(d.amounts.factor) {
		return anchor{}
	}
	g := &d.groups
	g.reset(d.nodes, d.remainders)
	flows := d.flowing()
	tiny := d.suppliesOff + d.boundsOff
	moved, least := d.suppliesOff, math.Inf(1) // the most that may have to move on an arc, and the least room for it
	var rise, size float64                     // of the draft's objective, and of the terms of that, in units
	for _, f := range flows {
		ends, flow := n.Ends[f.Arc], float64(f.Flow)
		room := min(flow, n.Uppers.Float(f.Arc)*d.amounts.factor*(1-floatError)-flow)
		if room > 4*tiny {
			g.join(ends.From, ends.To)
			least = min(least, room)
			continue
		}
		// The flow goes to the nearer true bound. If that is not where its reduced cost holds it, the bounds are too close to tell.
		change, way := decimal.Whole(-f.Flow), int64(1)
		if room < flow {
			change, way = change.Plus(n.Uppers.At(f.Arc).Number().Shift(d.amounts.places)), -1
		}
		reduced, _ := d.solver.ReducedCost(d.number(int32(f.Arc)))
		if reduced*way < 0 {
			return anchor{}
		}
		g.left[ends.From] = g.left[ends.From].Minus(change)
		g.left[ends.To] = g.left[ends.To].Plus(change)
		term := float64(reduced) * change.Near()
		moved, rise, size = moved+change.Abs().Near(), rise+term, size+math.Abs(term)
	}
	net := s.net().Shift(d.amounts.places)
	if 2*moved+net.Abs().Near() >= least || !g.balance(s, net.Sign()) {
		return anchor{}
	}
	// Potentials count from that of a node with supply, since the imbalance may be left out at any of those.
	var origin int64
	var spread float64
	for node, hasOrigin := 0, false; node < len(d.remainders); node++ {
		if n.Supplies.Float(node) == 0 && d.remainders[node].IsZero() {
			continue
		}
		potential, _ := d.solver.Potential(node)
		if !hasOrigin {
			origin, hasOrigin = potential, true
		}
		term := float64(potential-origin) * d.remainders[node].near
		rise, size, spread = rise-term, size+math.Abs(term), max(spread, math.Abs(float64(potential-origin)))
	}
	onMoves := mostOff * (2*moved + net.Abs().Near()) * float64(len(flows)) // what was rounded off their costs
	bound := floatError*float64(d.nodes+len(flows))*size + spread*net.Abs().Near() + onMoves
	_, gap := d.estimate()
	unit := func(units float64) float64 { return units * d.costs.size * d.amounts.size }
	return d.anchor(unit(rise), unit(bound)+gap, given.Noise{Imbalance: given.FromNumber(s.net()).Float()})
}

// groups are sets of nodes, each with the supply that is left over in it, in the draft's units.
type groups struct {
	leader  []int32 // a node nearer to the head of its group, which has itself
	left    []decimal.Number
	heavier []float64 // by head: the supply on the side that has the imbalance
}

func (g *groups) reset(nodes int, remainders []remainder) {
	g.leader = g.leader[:0]
	for node := range int32(nodes) {
		g.leader = append(g.leader, node)
	}
	g.left = append(g.left[:0], make([]decimal.Number, nodes)...)
	for node := range remainders {
		g.left[node] = remainders[node].Number
	}
	g.heavier = append(g.heavier[:0], make([]float64, nodes)...)
}

func (g *groups) head(node int32) int32 {
	for g.leader[node] != node {
		g.leader[node] = g.leader[g.leader[node]]
		node = g.leader[node]
	}
	return node
}

func (g *groups) join(u, v int32) {
	u, v = g.head(u), g.head(v)
	g.leader[max(u, v)] = min(u, v)
}

// balance reports whether each group has nothing left over, or only noise on the side that the sign names.
func (g *groups) balance(s *Solver, sign int) bool {
	for node := range int32(len(g.leader)) {
		head := g.head(node)
		g.heavier[head] += max(s.plain.Supplies.Float(int(node))*float64(sign), 0)
		if head != node && !g.left[node].IsZero() {
			g.left[head], g.left[node] = g.left[head].Plus(g.left[node]), decimal.Number{}
		}
	}
	perUnit := floatSum * s.tolerance().Near() * s.draft.amounts.factor
	for head, left := range g.left {
		if !left.IsZero() && (left.Sign() != sign || left.Abs().Near() >= perUnit*g.heavier[head]) {
			return false
		}
	}
	return true
}
