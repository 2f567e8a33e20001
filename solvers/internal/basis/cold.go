package basis

import (
	"context"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// penalty is the cost of flow from the root. It is above the cost of any path,
// so the artificial arcs empty whenever the network is feasible. No verdict
// rests on it: each is reached again after the penalty is gone.
const penalty = 4 * solvers.MaxPathCost

// ColdPivots does the bulk of a first solve by the primal method, with the
// artificial arcs carrying the supplies. It does nothing for a warm basis.
func (b *Basis) ColdPivots(ctx context.Context) error {
	if b.phase == warm {
		return nil
	}
	if b.phase == unstarted {
		b.penalize()
	}
	status, err := b.PrimalPivots(ctx)
	if err != nil {
		return err
	}
	b.phase = warm
	b.rebuild()
	// With the artificial arcs empty, the penalty was in no potential.
	b.unpriced = status != solvers.Optimal || len(b.violated.Items) > 0
	return nil
}

// penalize opens the artificial arcs so that the first tree is strongly
// feasible: every node can send flow to the root.
func (b *Basis) penalize() {
	b.phase, b.unpriced = penalized, true
	b.rebuildFlows()
	b.violated.Clear()
	for v := range b.root {
		if r := &b.room[v]; r.down >= 0 {
			r.up = model.NoLimit
		} else {
			r.down = model.NoLimit
			b.potential[v] = penalty
		}
	}
}
