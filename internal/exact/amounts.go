package exact

import (
	"context"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

// A round is the integer network for what is left of the amounts. It is never tighter than
// the true one: rooms are rounded up, and a spare node makes up any part of a unit. So its cuts are true.
type round struct {
	solvers.Network
	places int
	limit  int64 // on finite rooms

	// For each arc but those of the spare node: its dart, or the complement of one whose flow it takes back.
	darts []int32
}

// route balances the flow over the darts at the least of their integer costs, exactly. It sets the
// verdict, and for an optimum returns how far each potential rises.
//
// A round leaves a few of its units unbalanced, and potentials that prove the rest. No
// optimum then moves more than is unsent, so the next round caps rooms there, and gets a finer unit.
func (w *work) route(ctx context.Context, darts []dart) ([]int64, error) {
	var solution solvers.Solution
	rises := make([]int64, len(w.excess)+1)
	reach := w.unsent()
	if reach.IsZero() {
		reach = totalRoom(darts)
	}
	for {
		r := w.poseAmounts(darts, reach)
		if err := w.solveRound(ctx, r, rises, &solution); err != nil {
			return nil, err
		}
		w.answer.Status = solution.Status
		if solution.Status != solvers.Optimal {
			w.takeProof(r, darts, &solution)
			return nil, nil
		}
		if r.isPinched(solution.Potential) {
			reach = reach.Plus(totalRoom(darts))
			continue
		}
		copy(rises, solution.Potential)
		if !w.unsent().IsZero() || solution.Objective < 0 {
			w.takeFlows(r, darts, solution.Flow)
		}
		unsent := w.unsent()
		if unsent.IsZero() {
			return rises[:len(w.excess)], nil
		} else if unsent.Cmp(reach) >= 0 {
			return nil, errNoProgress
		}
		reach = unsent
	}
}

// totalRoom is above zero, and more than negative cycles can add to any dart in a bounded network.
func totalRoom(darts []dart) (sum decimal.Number) {
	for i := range darts {
		if !darts[i].room.isInf {
			sum = sum.Plus(darts[i].room.Number)
		}
	}
	if sum.IsZero() {
		return decimal.Whole(1)
	}
	return sum
}

// poseAmounts makes the round in which amounts up to reach are told apart.
func (w *work) poseAmounts(darts []dart, reach decimal.Number) *round {
	spare := int32(len(w.excess))
	r := &round{Network: solvers.Network{Supply: make([]int64, spare+1), Arcs: make([]solvers.Arc, 0, len(darts))}}
	// The integer solvers are at their best if the rooms sum to no more than half of their range.
	r.limit = solvers.MaxForcedFlow / 2 / int64(2*len(darts)+len(w.excess))
	r.places = reach.PlacesWithin(r.limit / 2)
	for i := range darts {
		d := &darts[i]
		r.addArc(int32(i), d.from, d.to, d.cost, bound{d.room.Minus(d.moved), d.room.isInf})
		r.addArc(^int32(i), d.to, d.from, -d.cost, bound{Number: d.moved})
	}
	for v, excess := range w.excess {
		units, fit := excess.Floor(r.places)
		r.Supply[v] = units
		r.Supply[spare] -= units
		if fit == decimal.Rounded {
			r.Arcs = append(r.Arcs, solvers.Arc{From: spare, To: int32(v), Upper: 1})
		}
	}
	return r
}

func (r *round) addArc(dart, from, to int32, cost int64, room bound) {
	upper := int64(solvers.NoBound)
	if !room.isInf {
		upper, _ = room.Ceil(r.places)
		upper = min(upper, r.limit)
	}
	if upper > 0 {
		r.Arcs = append(r.Arcs, solvers.Arc{From: from, To: to, Upper: upper, Cost: cost})
		r.darts = append(r.darts, dart)
	}
}

// isPinched reports whether a negative cycle has run into a room that was capped.
func (r *round) isPinched(potential []int64) bool {
	for _, a := range r.Arcs {
		if a.Upper == r.limit && a.Cost+potential[a.From]-potential[a.To] < 0 {
			return true
		}
	}
	return false
}

// solveRound gives an objective that is only right in its sign.
func (w *work) solveRound(ctx context.Context, r *round, potentials []int64, solution *solvers.Solution) error {
	solver, err := NewIntegerSolver(w.Method, &r.Network)
	if err != nil {
		return err
	}
	solver.Start(make([]int64, len(r.Arcs)), potentials)
	result, err := solver.Solve(ctx)
	if err != nil {
		return err
	}
	w.answer.Stats.Pivots += result.Stats.Pivots
	w.answer.Stats.Work += result.Stats.Work
	err = solver.Solution(solution)
	solution.Objective = int64(decimal.Whole128(solver.WideObjective()).Sign())
	return err
}

func (w *work) takeFlows(r *round, darts []dart, flows []int64) {
	// A dart's two arcs are neighbours, and only their difference is held to its room.
	for i := 0; i < len(r.darts); i++ {
		index, units := r.darts[i], flows[i]
		if index < 0 {
			index, units = ^index, -units
		} else if i+1 < len(r.darts) && r.darts[i+1] == ^index {
			i++
			units -= flows[i]
		}
		if units != 0 {
			w.move(&darts[index], decimal.New(units, r.places).Trim())
		}
	}
}

// move adds to a dart's flow, as far as its room allows.
func (w *work) move(d *dart, amount decimal.Number) {
	moved := decimal.Max(d.moved.Plus(amount), decimal.Number{})
	if !d.room.isInf {
		moved = decimal.Min(moved, d.room.Number)
	}
	amount, d.moved = moved.Minus(d.moved), moved
	if d.isBackward {
		amount = amount.Neg()
	}
	w.push(&w.arcs[d.arc], amount)
}

func (w *work) takeProof(r *round, darts []dart, solution *solvers.Solution) {
	answer := &w.answer
	if solution.Status == solvers.Infeasible {
		answer.Inside = make([]bool, len(r.Supply))
		for _, v := range solution.Cut {
			answer.Inside[v] = true
		}
		return
	}
	answer.Cycle, answer.CycleCost = nil, decimal.Number{}
	for _, i := range solution.Cycle {
		d := darts[r.darts[i]] // what takes flow back has a bound, and is not in the cycle
		a := &w.arcs[d.arc]
		answer.Cycle = append(answer.Cycle, a.of)
		if d.isBackward {
			answer.CycleCost = answer.CycleCost.Minus(a.cost)
		} else {
			answer.CycleCost = answer.CycleCost.Plus(a.cost)
		}
	}
}
