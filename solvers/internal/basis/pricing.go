package basis

import "math"

// maxCandidates is the length at which a candidate list costs more to keep
// complete than block pricing does.
const maxCandidates = 256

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
	b.candidates.Clear()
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

// bestInBlock prices blocks of arcs in turn until one holds an arc worth entering.
func (b *Basis) bestInBlock() int32 {
	arcs := int32(len(b.Links))
	block := max(int32(math.Sqrt(float64(arcs))), 16)
	best, lowest := int32(none), int64(0)
	potential := b.potential
	for seen := int32(0); seen < arcs && best == none; {
		start := b.nextBlock
		end := min(start+block, arcs)
		places := b.place[start:end]
		for i, l := range b.Links[start:end] {
			if price := int64(places[i]) * (l.Cost + potential[l.Tail] - potential[l.Head]); price < lowest {
				best, lowest = start+int32(i), price
			}
		}
		seen += end - start
		b.Stats.Work += int64(end - start)
		b.nextBlock = end % arcs
	}
	return best
}
