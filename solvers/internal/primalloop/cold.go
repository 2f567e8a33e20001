package primalloop

import (
	"context"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/basis"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// penalty is the cost of flow from the root. It is above the cost of any path,
// so the artificial arcs empty whenever the network is feasible. No verdict
// rests on it: each is reached again after the penalty is gone.
const penalty = 4 * solvers.MaxPathCost

// Start does the bulk of a first solve, with the artificial arcs carrying the
// supplies. They open so that the first tree is strongly feasible: every node
// can send flow to the root.
func Start(ctx context.Context, b *basis.Basis) error {
	b.RecomputeFlows()
	b.Violated.Clear()
	for v := range b.Root {
		if r := &b.Room[v]; r.Down >= 0 {
			r.Up = model.NoLimit
		} else {
			r.Down = model.NoLimit
			b.Potential[v] = penalty
		}
	}
	status, err := Optimize(ctx, b)
	penalized := false
	for v, d := range b.Dart {
		penalized = penalized || d == model.NoDart && b.Potential[v] != b.Potential[b.Root]
	}
	b.Expire()
	b.Refresh()
	if status == solvers.Optimal && !penalized {
		b.Candidates.Certify()
	}
	return err
}
