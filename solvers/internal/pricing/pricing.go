// Package pricing chooses the arcs that enter and leave a tree.
package pricing

import (
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

const none = model.None

// MaxCandidates is the length at which a candidate list costs more to keep
// complete than block pricing does.
const MaxCandidates = 256

// A Pricer lists the candidates: arcs whose price may be negative.
type Pricer struct {
	model.Worklist
	complete bool

	// Of block pricing, which takes over while the list is long or not complete.
	rota      rota
	shortlist []int32
}

func (p *Pricer) CopyFrom(src *Pricer) {
	p.Worklist.CopyFrom(&src.Worklist)
	model.Copy(&p.shortlist, src.shortlist)
	p.complete, p.rota = src.complete, src.rota
}

// Complete reports whether every arc with a negative price is listed. While
// that holds, whoever lowers a price must Add the arc or call Forget.
func (p *Pricer) Complete() bool { return p.complete }

// Forget gives up on keeping the list complete.
func (p *Pricer) Forget() { p.complete = false }

// Reset empties the list.
func (p *Pricer) Reset(complete bool) {
	p.Clear()
	p.complete, p.shortlist = complete, p.shortlist[:0]
}

// Restart makes p as it was when new.
func (p *Pricer) Restart() {
	p.Reset(false)
	p.rota = rota{}
}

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
	const chunk = 64
	for start := 0; start < len(t.Links); start += chunk {
		end := min(start+chunk, len(t.Links))
		if i, _ := cheapest(t.Links[start:end], t.Place[start:end], t.Potential, 0, chunk); i == none {
			continue
		}
		for arc := int32(start); arc < int32(end); arc++ {
			if t.Price(arc) < 0 {
				p.Add(arc)
			}
		}
	}
	t.Count(int64(len(t.Links)), model.Sifting)
}

// Estimate returns about how many arcs are worth entering.
func (p *Pricer) Estimate(t *tree.Tree) int {
	if p.complete {
		return len(p.Items)
	}
	const sampleSize = 512
	step := len(t.Links)/sampleSize + 1
	found := step / 2 // so many could hide between the samples
	for arc := range model.Sample(len(t.Links), step) {
		if t.Price(arc) < 0 {
			found += step
		}
	}
	t.Stats.Work += int64(len(t.Links) / step)
	return found
}
