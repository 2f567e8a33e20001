// Package exact finds the exact optimum of a network whose numbers have any size
// and any digits, by iterative refinement (Gleixner, Steffy and Wolter, 2016).
//
// It keeps a flow and potentials in exact decimals. A round works out what is left
// over, scales that up to the range of the integer solvers, holds still what is too
// far away to matter, and adds their answer. It ends when nothing is left over.
//
//   - sift.go keeps most arcs out of exact arithmetic, by a test in floats.
//   - polish.go takes the rounding out of a good guess, which then needs no round.
//   - costs.go has the rounds that refine the potentials.
//   - amounts.go has those that refine the flow, within each of them.
//   - noise.go lets amounts shrink within a tolerance, if nothing else is feasible.
//
// The answer is right for any guess. Package refine makes the guesses.
package exact

import (
	"cmp"
	"context"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// A Problem is a network in which every supply must be met. No node is marked as removed.
type Problem struct {
	*given.Network
	Method solvers.Factory // one of netreopt's own

	// Tolerance is the share of each supply, demand and bound that calls for flow which may be noise.
	Tolerance decimal.Number

	// Hubs are nodes whose supply is a sum of others, and has no noise of its own.
	Hubs []int32
}

// A Flow is an arc that has one.
type Flow struct {
	Arc    int32
	Amount decimal.Number
}

// A Guess is where to start. It may be empty, or from another state of the network.
type Guess struct {
	Flows      []Flow // each arc at most once
	Potentials []decimal.Number

	// Suspects are arcs that may form a negative cycle.
	Suspects []int32

	// Blur is how far from zero the reduced cost of an arc in use may be, for rounding.
	Blur float64
}

// An Answer is a verdict with its proof.
type Answer struct {
	Status solvers.Status
	Stats  solvers.Stats

	// The optimum, or the flow that shows an unbounded network to be feasible. Flows are in the order of the arcs.
	Guess
	Objective decimal.Number
	given.Noise

	Inside    []bool // by node: one side of the cut
	Cycle     []int32
	CycleCost decimal.Number
}

// An arc is one of the network's in exact numbers, or one for noise.
type arc struct {
	from, to     int32
	of           int32 // the network's arc, or none
	lower, upper bound
	cost, flow   decimal.Number
}

const none = -1

type bound struct {
	decimal.Number
	isInf bool
}

func boundOf(v given.Value) bound {
	if v.IsInf() {
		return bound{isInf: true}
	}
	return bound{Number: v.Number()}
}

func (a *arc) canRise() bool { return a.upper.isInf || a.flow.Cmp(a.upper.Number) < 0 }
func (a *arc) canFall() bool { return a.lower.isInf || a.flow.Cmp(a.lower.Number) > 0 }

// work is a flow within its bounds, and potentials. Arcs of the network that it lacks have no flow.
type work struct {
	Problem
	answer Answer

	arcs     []arc
	admitted []bool // by arc of the network
	hasAll   bool

	// By node. One more than the network's serves as the spill, if there is no hub.
	excess    []decimal.Number // the supply that the flow has yet to take away
	potential []decimal.Number
	spill     int32          // takes what is left out as noise
	net       decimal.Number // the supply less the demand
}

// Solve returns the exact answer. It changes neither the network nor the guess.
func Solve(ctx context.Context, p Problem, guess Guess) (*Answer, error) {
	w := &work{Problem: p, admitted: make([]bool, len(p.Ends)), spill: int32(p.Nodes())}
	if len(p.Hubs) > 0 {
		w.spill = p.Hubs[0]
	}
	w.excess = make([]decimal.Number, p.Nodes()+1)
	var totals given.Totals
	for v := range p.Nodes() {
		w.excess[v] = p.Supply(v).Number()
		totals.Add(w.excess[v])
	}
	if !IsBalanced(totals, p.Tolerance) {
		return &Answer{Status: solvers.Infeasible, Inside: slices.Repeat([]bool{true}, p.Nodes())}, nil
	}
	w.potential = make([]decimal.Number, p.Nodes()+1)
	copy(w.potential[:p.Nodes()], guess.Potentials)
	w.net = totals.Net()
	w.arcs = make([]arc, 0, len(guess.Flows)+p.Nodes())
	w.spillImbalance()
	w.admitGuess(guess)
	w.polish()
	err := w.sift(ctx)
	if err == nil && w.answer.Status == solvers.Infeasible && !p.Tolerance.IsZero() {
		err = w.allowAllNoise(ctx)
	}
	if err == nil && w.answer.Status == solvers.Optimal && w.isBloated() {
		err = w.findPotentialsAnew(ctx)
	}
	if err != nil {
		return nil, err
	}
	return w.finish(), nil
}

// add takes in an arc, and brings its flow within its bounds.
func (w *work) add(a arc) {
	flow := a.flow
	a.flow = decimal.Number{}
	w.arcs = append(w.arcs, a)
	w.push(&w.arcs[len(w.arcs)-1], flow)
}

// push adds to an arc's flow, as far as its bounds allow.
func (w *work) push(a *arc, amount decimal.Number) {
	flow := a.flow.Plus(amount)
	if !a.upper.isInf {
		flow = decimal.Min(flow, a.upper.Number)
	}
	if !a.lower.isInf {
		flow = decimal.Max(flow, a.lower.Number)
	}
	amount, a.flow = flow.Minus(a.flow), flow
	w.excess[a.from] = w.excess[a.from].Minus(amount)
	w.excess[a.to] = w.excess[a.to].Plus(amount)
}

func (w *work) reducedCost(a *arc) decimal.Number {
	return a.cost.Plus(w.potential[a.from].Minus(w.potential[a.to]))
}

// isBloated reports whether a potential is beyond any that the costs in use call for.
// It is right, but would leave a float no digits for those costs.
func (w *work) isBloated() bool {
	const spare = 64 // for a guess that held dearer arcs at some multiple of those in use
	var dearest, largest float64
	for i := range w.arcs {
		if a := &w.arcs[i]; !a.flow.IsZero() || a.cost.Sign() < 0 {
			dearest = max(dearest, a.cost.Abs().Near())
		}
	}
	for _, p := range w.potential[:w.Nodes()] {
		largest = max(largest, p.Abs().Near())
	}
	return largest > spare*dearest*float64(w.Nodes())
}

// findPotentialsAnew keeps an optimal flow, since only a negative cycle would move it.
func (w *work) findPotentialsAnew(ctx context.Context) error {
	clear(w.potential)
	w.polish()
	return w.sift(ctx)
}

func (w *work) finish() *Answer {
	answer := &w.answer
	if answer.Status == solvers.Infeasible {
		return &Answer{Status: answer.Status, Stats: answer.Stats, Inside: answer.Inside[:w.Nodes()]}
	}
	answer.Inside = nil // of a round with too few arcs
	for i := range w.arcs {
		if a := &w.arcs[i]; a.of != none && !a.flow.IsZero() {
			answer.Flows = append(answer.Flows, Flow{a.of, a.flow})
			answer.Objective = answer.Objective.Plus(a.cost.Times(a.flow))
		}
	}
	slices.SortFunc(answer.Flows, func(f, g Flow) int { return cmp.Compare(f.Arc, g.Arc) })
	answer.Potentials = centre(w.potential[:w.Nodes()])
	if answer.Status == solvers.Unbounded {
		answer.Objective, answer.Potentials = decimal.Number{}, nil
	}
	return new(*answer) // so that the work can be collected
}

// centre moves the potentials so that a middling one is zero, which leaves most of them the most digits as floats.
func centre(potentials []decimal.Number) []decimal.Number {
	const samples = 15
	var sample []decimal.Number
	for v := 0; v < len(potentials); v += len(potentials)/samples + 1 {
		sample = append(sample, potentials[v])
	}
	slices.SortFunc(sample, decimal.Number.Cmp)
	for v := range potentials {
		potentials[v] = potentials[v].Minus(sample[len(sample)/2])
	}
	return potentials
}
