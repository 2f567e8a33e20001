package pricing

import "github.com/netreopt/netreopt/solvers/internal/tree"

// A workGauge keeps the mean work of recent pivots, without that of choosing
// them. The dearer a pivot, the longer it pays to look for a good one.
type workGauge struct {
	sum  int64 // of about the last gaugeSpan pivots
	mark int64 // Stats.Work at the end of the last choice
}

const gaugeSpan = 16

// read takes in the pivot since restart, and returns the mean.
func (g *workGauge) read(t *tree.Tree) int64 {
	// Anything else is no pivot: a new solve has begun, or there was a pass over the arcs.
	if work := t.Stats.Work - g.mark; work > 0 && work < int64(len(t.Links)) {
		g.sum += work - g.sum/gaugeSpan
	}
	return g.sum / gaugeSpan
}

func (g *workGauge) restart(t *tree.Tree) { g.mark = t.Stats.Work }
