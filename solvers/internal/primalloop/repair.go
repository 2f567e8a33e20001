package primalloop

import (
	"context"
	"math"

	"github.com/netreopt/netreopt/solvers/internal/basis"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// Repair makes the basis feasible, or finds that it cannot be.
func Repair(ctx context.Context, b *basis.Basis) (feasible bool, err error) {
	for {
		v := b.Leaver.Leaving(&b.Tree)
		if v == model.None {
			return true, nil
		}
		if b.Passed(b.Objective) && b.Candidates.Complete() && len(b.Candidates.Items) == 0 {
			return false, model.ErrCutoff
		}
		if feasible, err = driveOut(ctx, b, v); !feasible {
			return false, err
		}
	}
}

// driveOut treats the violation on v's tree arc as flow on a parallel
// artificial arc of overwhelming cost, and pivots until that arc leaves.
//
// The penalty needs no number: it makes exactly the darts across the arc's cut
// worth entering, and the best of them is the cheapest. Entering the cheapest
// each time also returns a dual feasible basis to dual feasibility when the
// artificial arc leaves, so nothing has to be priced on the way.
func driveOut(ctx context.Context, b *basis.Basis, v int32) (feasible bool, err error) {
	reprice := b.Candidates.Best(&b.Tree) != model.None
	arc, pivots := b.Dart[v].Arc(), 0
	for guard := b.Guard(); err == nil; pivots++ {
		violation, outOfSubtree := b.Violation(v)
		rule := basis.Cheapest
		if guard.Stalled() {
			rule = basis.First
			b.Candidates.Forget()
		}
		side := b.SmallerSide(v)
		d, reduced := b.Across(side, outOfSubtree, math.MaxInt64, rule)
		if d == model.NoDart {
			b.Proof.Blocked = v
			break
		}
		amount, out := ratioTest(b, d, guard.Stalled())
		if violation <= amount {
			b.Relieve(d, violation, v, outOfSubtree)
			rise := tree.RiseToEnter(outOfSubtree, reduced)
			if reprice {
				b.ShiftAndPrice(side, rise)
			} else {
				b.Shift(side, rise)
			}
			err = b.CountPivot(ctx)
			return err == nil, err
		}
		pivot(b, d, amount, out, reprice)
		if arc != model.None {
			v = b.Child(arc)
		}
		err = guard.Count(ctx, amount > 0)
	}
	if pivots > 0 && !reprice {
		b.Candidates.Forget()
	}
	return false, err
}
