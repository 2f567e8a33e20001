// Package pricing chooses the arcs that enter and leave a tree.
package pricing

import (
	"math"

	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

const none = model.None

// MaxCandidates is the length at which a candidate list costs more to keep
// complete than block pricing does.
const MaxCandidates = 256

// shortlist is how many candidates block pricing keeps.
const shortlist = 64

// A Pricer lists the candidates: arcs whose price may be negative.
type Pricer struct {
	model.Worklist
	complete  bool
	nextBlock int32 // where block pricing resumes
}

func (p *Pricer) CopyFrom(src *Pricer) {
	p.Worklist.CopyFrom(&src.Worklist)
	p.complete, p.nextBlock = src.complete, src.nextBlock
}

// Complete reports whether every arc with a negative price is listed. While
// that holds, whoever lowers a price must Add the arc or call Forget.
func (p *Pricer) Complete() bool { return p.complete }

// Forget gives up on keeping the list complete.
func (p *Pricer) Forget() { p.complete = false }

// Entering returns an arc worth entering, or None if the tree is dual feasible.
func (p *Pricer) Entering(t *tree.Tree) int32 {
	if p.complete && len(p.Items) <= MaxCandidates {
		return p.Best(t)
	}
	arc := p.bestInBlock(t)
	p.complete = arc == none
	return arc
}

// Best returns the listed arc with the most negative price, and drops those
// that have ceased to be negative.
func (p *Pricer) Best(t *tree.Tree) int32 {
	best, lowest := int32(none), int64(0)
	t.Stats.Work += int64(len(p.Items))
	for i := len(p.Items) - 1; i >= 0; i-- {
		arc := p.Items[i]
		if price := t.Price(arc); price >= 0 {
			p.Drop(i)
		} else if price < lowest {
			best, lowest = arc, price
		}
	}
	return best
}

// First is Entering by Bland's rule: the lowest arc number.
func (p *Pricer) First(t *tree.Tree) int32 {
	p.ListAll(t)
	best := p.Best(t)
	for _, arc := range p.Items {
		best = min(best, arc)
	}
	return best
}

// ListAll makes the list complete.
func (p *Pricer) ListAll(t *tree.Tree) {
	if p.complete {
		return
	}
	p.complete = true
	for arc := range int32(len(t.Links)) {
		if t.Price(arc) < 0 {
			p.Add(arc)
		}
	}
	t.Stats.Work += int64(len(t.Links))
}

// bestInBlock prices the next block of arcs, and more if none is worth
// entering. Each arc that was the best so far stays on the shortlist, so the
// earlier blocks have a say too.
func (p *Pricer) bestInBlock(t *tree.Tree) int32 {
	arcs := int32(len(t.Links))
	block := max(int32(1.5*math.Sqrt(float64(arcs))), 16)
	if len(p.Items) > shortlist {
		p.Clear()
	}
	best, lowest := p.Best(t), int64(0)
	if best != none {
		lowest = t.Price(best)
	}
	for seen := int32(0); seen < arcs && (seen == 0 || best == none); {
		start := p.nextBlock
		end := min(start+block, arcs)
		for arc := start; arc < end; arc++ {
			if price := t.Price(arc); price < lowest {
				if best, lowest = arc, price; len(p.Items) < shortlist {
					p.Add(arc)
				}
			}
		}
		seen += end - start
		t.Stats.Work += int64(end - start)
		p.nextBlock = end % arcs
	}
	return best
}

// Certify records that no price is negative.
func (p *Pricer) Certify() { p.complete = true }
