package basis

import (
	"context"

	"github.com/netreopt/netreopt/solvers/internal/pricing"
)

// Patience times the network's size is the stall limit. Tests set it to zero.
var Patience int64 = 4

// A Guard counts one loop's degenerate pivots in a row. A warm basis need not
// be strongly feasible, so after very many the loop must follow Bland's
// smallest-index rule, which is slow but cannot cycle.
type Guard struct {
	basis       *Basis
	left, limit int64
}

// Guard returns a guard for a new loop.
func (b *Basis) Guard() Guard {
	limit := Patience * int64(len(b.Room)+len(b.Links)+25)
	return Guard{b, limit, limit}
}

// Stalled reports whether Bland's rule is in force.
func (g *Guard) Stalled() bool { return g.left <= 0 }

// Count records a pivot, and says whether to stop.
func (g *Guard) Count(ctx context.Context, progress bool) error {
	if g.left--; progress {
		g.left = g.limit
	}
	return g.basis.CountPivot(ctx)
}

// Leaving returns the node whose tree arc should leave, or model.None.
func (g *Guard) Leaving() int32 {
	if g.Stalled() {
		return pricing.FirstLeaving(&g.basis.Tree)
	}
	return g.basis.Leaver.Leaving(&g.basis.Tree)
}
