// Package primalloop is the loop of the primal network simplex method.
package primalloop

import (
	"context"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/basis"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// Solve is the primal method, from any basis. It drives violations out one at a time.
func Solve(ctx context.Context, b *basis.Basis) (solvers.Status, error) {
	if feasible, err := Repair(ctx, b); !feasible {
		return solvers.Infeasible, err
	}
	return optimize(ctx, b)
}

// optimize takes a feasible basis to Optimal or Unbounded.
func optimize(ctx context.Context, b *basis.Basis) (solvers.Status, error) {
	for guard := b.Guard(); ; {
		b.Tidy()
		var arc int32
		if guard.Stalled() {
			arc = b.Candidates.First(&b.Tree)
		} else {
			arc = b.Candidates.Entering(&b.Tree)
		}
		if arc == model.None {
			return solvers.Optimal, nil
		}
		d := b.Open(arc)
		amount, out := ratioTest(b, d, guard.Stalled())
		if amount >= model.Boundless {
			b.Proof = basis.Proof{Endless: d}
			return solvers.Unbounded, nil
		}
		pivot(b, d, amount, out, true)
		if err := guard.Count(ctx, amount > 0); err != nil {
			return solvers.Unsolved, err
		}
	}
}

// ratioTest traces d's cycle, and returns how much can move round it and the
// arc that stops it: by Bland's rule, the lowest-numbered of those with no room.
func ratioTest(b *basis.Basis, d model.Dart, bland bool) (int64, tree.Exit) {
	b.TraceCycle(d)
	amount, out := b.RatioTest(b.Capacity(d.Arc()))
	if !bland || amount != 0 {
		return amount, out
	}
	consider := func(e tree.Exit, room int64) {
		if room == 0 && b.Dart[b.Cycle.Node(e)] < b.Dart[b.Cycle.Node(out)] {
			out = e
		}
	}
	for i, v := range b.Cycle.Descend {
		consider(tree.Exit{Index: i}, b.Room[v].Down)
	}
	for i, v := range b.Cycle.Climb {
		consider(tree.Exit{Climbing: true, Index: i}, b.Room[v].Up)
	}
	return 0, out
}

// pivot moves an amount round d's cycle, already traced, and exchanges d for out.
func pivot(b *basis.Basis, d model.Dart, amount int64, out tree.Exit, reprice bool) {
	reduced := b.ReducedCost(d)
	b.Push(amount, reduced)
	b.Spend(1, model.PrimalPivot)
	if out == tree.Itself {
		b.SetPlace(d.Arc(), -b.Place[d.Arc()])
		if reprice && reduced > 0 {
			b.Candidates.Add(d.Arc())
		}
		return
	}
	v, rise := b.Cycle.Node(out), tree.RiseToEnter(!out.Climbing, reduced)
	if reprice && b.Candidates.Complete() {
		side := b.SmallerSide(v)
		b.Enter(d, amount, out)
		b.ShiftAndPrice(side, rise)
		return
	}
	b.ShiftUnlisted(b.UnlistedSide(v), rise)
	b.Enter(d, amount, out)
}
