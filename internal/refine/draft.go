package refine

import (
	"cmp"
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// A draft is the plain network in an integer solver. Its first arcs are twins: for each
// arc with no lower bound, a reversed one that carries the flow below zero. The slots follow.
type draft struct {
	solver exact.IntegerSolver
	twins  []int32 // their arcs, in order
	posing

	prices prices
	groups groups

	changes []solvers.Change
	flows   []solvers.ArcFlow
	units   []int64
}

// posing is how a draft differs from the plain network. It errs towards a greater difference.
type posing struct {
	costs       costScale
	amounts     amountScale
	nodes, arcs int
	status      solvers.Status

	roundsCosts  bool  // some cost is not exact, or has too many digits to have been tested in floats
	spoilsLead   bool  // a cost other than the penalty is not exact, so the penalty may not outweigh every path
	flowsBack    bool  // some flow may be below zero
	hasLowers    bool  // a change of bounds has to set both
	isAdopted    bool  // the amounts come from a flow, and serve only until the true ones change
	overflows    bool  // a number is too large to be posed
	leastOmitted int64 // of the upper bounds that were left out

	// In units: how far the supplies, and the bounds, are from the true ones in all.
	suppliesOff, boundsOff float64
	remainders             []remainder // by node, as far as any is off: the true supply less the posed one. It is never written to
}

type remainder struct {
	decimal.Number
	near float64
}

// mostOff is the most units by which a rounded amount is off.
const mostOff = 3

func newDraft(s *Solver, costs costScale, amounts amountScale) (*draft, error) {
	n := &s.plain
	d := &draft{posing: posing{costs: costs, amounts: amounts, nodes: n.Nodes(), arcs: len(n.Ends), leastOmitted: solvers.NoBound}}
	for arc := range n.Lowers.Distinct() {
		if n.Lowers.At(arc).IsInf() {
			d.twins = d.findTwins(n)
			break
		}
	}
	supplies := d.poseSupplies(n)
	solver, err := exact.NewIntegerSolver(s.options.Method, new(solvers.Network))
	if err != nil {
		return nil, err
	}
	err = solver.Load(supplies, d.number(int32(d.arcs)), func(first int, arcs []solvers.Arc) {
		for ; len(arcs) > 0 && first < len(d.twins); first, arcs = first+1, arcs[1:] {
			arcs[0] = d.poseTwin(n.Arc(int(d.twins[first])))
		}
		if len(arcs) > 0 {
			d.poseArcs(n, first-len(d.twins), arcs)
		}
	})
	if err != nil || d.overflows {
		return nil, cmp.Or(err, solvers.ErrRange)
	}
	d.solver = solver
	d.start(s.guess)
	return d, nil
}

func (d *draft) findTwins(n *given.Network) (twins []int32) {
	for arc := range n.Ends {
		if n.Arc(arc).Lower.IsInf() {
			twins = append(twins, int32(arc))
		}
	}
	return twins
}

// twin returns the number of an arc's twin, if it has one.
func (d *draft) twin(arc int32) (int, bool) { return slices.BinarySearch(d.twins, arc) }

// number returns that of an arc in the integer solver.
func (d *draft) number(arc int32) int { return len(d.twins) + int(arc) }

// start hands the solver a guess.
func (d *draft) start(guess exact.Guess) {
	if len(guess.Flows)+len(guess.Potentials) == 0 {
		return
	}
	flows := make([]int64, d.number(int32(d.arcs)))
	for _, f := range guess.Flows {
		units := d.amounts.near(f.Amount)
		flows[d.number(f.Arc)] = units
		if twin, has := d.twin(f.Arc); has {
			flows[twin] = max(-units, 0)
		}
	}
	var potentials []int64
	for _, potential := range guess.Potentials {
		potentials = append(potentials, d.costs.near(potential))
	}
	d.solver.Start(flows, potentials)
}

// guess returns the draft's optimum in the given numbers.
func (d *draft) guess(n *given.Network) exact.Guess {
	guess := exact.Guess{Flows: d.appendFlows(nil), Potentials: make([]decimal.Number, d.nodes)}
	for node := range guess.Potentials {
		guess.Potentials[node] = d.potential(node)
	}
	for i := 0; i < len(guess.Flows) && d.boundsOff > 0; i++ {
		// An arc that is full to a bound that was rounded down is full.
		f := &guess.Flows[i]
		if upper := n.Uppers.At(int(f.Arc)); math.Abs(upper.Float()-f.Amount.Near()) < 2*floatError*upper.Float() {
			f.Amount = upper.Number()
		}
	}
	if d.roundsCosts {
		guess.Blur = d.costs.size * float64(d.nodes)
	}
	return guess
}

// potential is zero for a removed node.
func (d *draft) potential(node int) decimal.Number {
	units, _ := d.solver.Potential(node)
	return d.costs.number(units)
}

// flow is zero for a removed arc.
func (d *draft) flow(arc int32) int64 {
	units, _ := d.solver.Flow(d.number(arc))
	if twin, has := d.twin(arc); has {
		back, _ := d.solver.Flow(twin)
		units -= back
	}
	return units
}

// flowing returns the arcs that have flow at the draft's optimum, by slot. The list is good until the next call.
func (d *draft) flowing() []solvers.ArcFlow {
	d.flows, _ = d.solver.AppendFlows(d.flows[:0]) // there is an optimum
	if len(d.twins) == 0 {
		return d.flows
	}
	kept := d.flows[:0]
	for _, f := range d.flows {
		f.Arc -= len(d.twins)
		if _, hasTwin := d.twin(int32(f.Arc)); f.Arc >= 0 && !hasTwin {
			kept = append(kept, f)
		}
	}
	for _, arc := range d.twins {
		if flow := d.flow(arc); flow != 0 {
			kept = append(kept, solvers.ArcFlow{Arc: int(arc), Flow: flow})
		}
	}
	d.flows = kept
	return kept
}

func (d *draft) appendFlows(dst []exact.Flow) []exact.Flow {
	flows := d.flowing()
	dst = slices.Grow(dst, len(flows))
	for _, f := range flows {
		dst = append(dst, exact.Flow{Arc: int32(f.Arc), Amount: d.amounts.number(f.Flow)})
	}
	return dst
}

func (d *draft) clone() *draft {
	solver := d.solver.Clone().(exact.IntegerSolver)
	solver.AllowWideObjective()
	return &draft{solver: solver, twins: d.twins, posing: d.posing}
}
