package basis

import (
	"math"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

// maxCandidates is the length at which a candidate list costs more to keep
// complete than block pricing does.
const maxCandidates = 256

// shortlist is how many candidates block pricing keeps.
const shortlist = 64

// entering returns an arc worth entering, or none if the basis is dual feasible.
func (b *Basis) entering() int32 {
	if len(b.candidates.Items) > maxCandidates {
		b.unpriced = true
	}
	if b.stalled() && b.phase == warm {
		return b.firstCandidate()
	}
	if !b.unpriced {
		return b.bestCandidate()
	}
	arc := b.bestInBlock()
	b.unpriced = arc != none
	return arc
}

// bestCandidate returns the listed arc with the most negative price, and drops
// those that have ceased to be negative.
func (b *Basis) bestCandidate() int32 {
	best, lowest := int32(none), int64(0)
	list := &b.candidates
	b.Stats.Work += int64(len(list.Items))
	for i := len(list.Items) - 1; i >= 0; i-- {
		arc := list.Items[i]
		if price := b.price(arc); price >= 0 {
			list.Drop(i)
		} else if price < lowest {
			best, lowest = arc, price
		}
	}
	return best
}

func (b *Basis) firstCandidate() int32 {
	b.completeCandidates()
	best := b.bestCandidate()
	for _, arc := range b.candidates.Items {
		best = min(best, arc)
	}
	return best
}

func (b *Basis) completeCandidates() {
	if !b.unpriced {
		return
	}
	b.unpriced = false
	for arc := range int32(len(b.Links)) {
		if b.price(arc) < 0 {
			b.candidates.Add(arc)
		}
	}
	b.Stats.Work += int64(len(b.Links))
}

// bestInBlock prices the next block of arcs, and more if none is worth
// entering. Each arc that was the best so far stays on the shortlist, so the
// earlier blocks have a say too.
func (b *Basis) bestInBlock() int32 {
	arcs := int32(len(b.Links))
	block := max(int32(1.5*math.Sqrt(float64(arcs))), 16)
	if len(b.candidates.Items) > shortlist {
		b.candidates.Clear()
	}
	best, lowest := b.bestCandidate(), int64(0)
	if best != none {
		lowest = b.price(best)
	}
	for seen := int32(0); seen < arcs && (seen == 0 || best == none); {
		start := b.nextBlock
		end := min(start+block, arcs)
		for arc := start; ; arc++ {
			skipped, price := nextPriceBelow(b.Links[arc:end], b.place[arc:end], b.potential, lowest)
			if arc += skipped; arc == end {
				break
			}
			if best, lowest = arc, price; len(b.candidates.Items) < shortlist {
				b.candidates.Add(arc)
			}
		}
		seen += end - start
		b.Stats.Work += int64(end - start)
		b.nextBlock = end % arcs
	}
	return best
}

// nextPriceBelow is a function of its own so that its loop stays in registers.
//
//go:noinline
func nextPriceBelow(links []model.Link, places []place, potential []int64, limit int64) (skipped int32, price int64) {
	places = places[:len(links)]
	for i := range links {
		l := &links[i]
		if price := int64(places[i]) * (l.Cost + potential[l.Tail] - potential[l.Head]); price < limit {
			return int32(i), price
		}
	}
	return int32(len(links)), 0
}
