package basis

import (
	"context"

	"github.com/netreopt/netreopt/solvers/internal/pricing"
)

// Patience times the network's size is how many degenerate pivots in a row make a stall. Tests set it to zero.
var Patience int64 = 4

// A Guard counts one loop's degenerate pivots in a row. A warm basis need not
// be strongly feasible, so after very many the loop must follow Bland's
// smallest-index rule. That cannot cycle, but it can take millions of pivots where
// the usual rule needs a few more. So the two take turns, which grow until one is long enough.
type Guard struct {
	basis   *Basis
	turn    int64 // of the usual rule, in pivots
	stalled int64 // pivots since the last progress, or since the two turns began
}

// blandLead is how many more pivots Bland's rule gets than the usual one, so that the turns grow even from zero.
const blandLead = 100

// Guard returns a guard for a new loop.
func (b *Basis) Guard() Guard {
	return Guard{basis: b, turn: Patience * int64(len(b.Room)+len(b.Links)+25)}
}

// Stalled reports whether Bland's rule is in force.
func (g *Guard) Stalled() bool { return g.stalled >= g.turn }

// Count records a pivot, and says whether to stop.
func (g *Guard) Count(ctx context.Context, progress bool) error {
	g.stalled++
	bothTurns := 2*g.turn + blandLead
	if progress {
		g.stalled = 0
	} else if g.stalled == bothTurns {
		g.turn, g.stalled = bothTurns, 0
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
