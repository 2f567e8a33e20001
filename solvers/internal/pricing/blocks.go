package pricing

import (
	"math"

	"github.com/netreopt/netreopt/solvers/internal/cpu"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

const (
	// shortlistSize is how many candidates block pricing carries from pivot to pivot.
	shortlistSize = 16

	// A chunk is about one node's arcs, within these limits.
	leastChunk, mostChunk = 32, 128

	// chunksAhead is how early a chunk is asked for, so that it has come from memory by its turn.
	chunksAhead = 4

	// workForArc is the work of a pivot that pays for one more arc in the block.
	workForArc = 3
)

// A rota visits the arcs a chunk at a time, in a scattered order. Files list
// arcs by node, and a block drawn from few nodes makes for many poor pivots.
type rota struct {
	arcs, size, chunks, stride int32
	next, later                int32 // chunks: later is chunksAhead turns after next

	least     int64 // arcs in a block
	pivotWork workGauge
}

func (r *rota) fit(arcs, nodes int32) {
	r.arcs, r.size = arcs, min(max(arcs/nodes&^3, leastChunk), mostChunk)
	r.chunks = max((arcs+r.size-1)/r.size, 1)
	// The golden ratio spreads the turns most evenly.
	r.stride = int32(int64(r.chunks) * 618 / 1000)
	for gcd(r.stride, r.chunks) > 1 {
		r.stride++
	}
	r.next, r.later = 0, chunksAhead*r.stride%r.chunks
	r.least = int64(math.Sqrt(float64(arcs))) / 2
}

func gcd(a, b int32) int32 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func (r *rota) pace() model.Pace {
	if r.size > leastChunk {
		return model.Streaming
	}
	return model.Sifting
}

func (r *rota) after(chunk int32) int32 {
	if chunk+r.stride >= r.chunks {
		return chunk + r.stride - r.chunks
	}
	return chunk + r.stride
}

// advance returns the next chunk.
func (r *rota) advance() (start, end int32) {
	start = r.next * r.size
	r.next, r.later = r.after(r.next), r.after(r.later)
	return start, min(start+r.size, r.arcs)
}

// block returns how many arcs to price for the next pivot.
func (r *rota) block(t *tree.Tree) int64 {
	if int(r.arcs) != len(t.Links) {
		r.fit(int32(len(t.Links)), int32(len(t.Room)))
	}
	return r.least + r.pivotWork.read(t)/workForArc
}

// bestInBlock prices the shortlist and the next block of arcs, and more blocks
// if none is worth entering. The best of each chunk joins the shortlist if it is
// half as good as the best so far.
func (p *Pricer) bestInBlock(t *tree.Tree) int32 {
	r := &p.rota
	block := r.block(t)
	best, lowest := p.bestInShortlist(t)
	seen := int64(0)
	for seen < int64(r.arcs) && (seen < block || best == none) {
		start, end := r.advance()
		seen += int64(end - start)
		i, price := cheapest(t.Links[start:end], t.Place[start:end], t.Potential, lowest/2, int(r.later*r.size-start))
		if i == none {
			continue
		}
		p.shortlist = append(p.shortlist, start+i)
		cpu.Prefetch(t.Upper, start+i) // for the ratio test
		if price < lowest {
			best, lowest = start+i, price
		}
	}
	t.Count(seen, r.pace())
	r.pivotWork.restart(t)
	return best
}

// bestInShortlist moves the listed candidates to the shortlist, prices it, and
// keeps the latest of those that are still worth entering.
func (p *Pricer) bestInShortlist(t *tree.Tree) (best int32, lowest int64) {
	if len(p.Items) > 0 {
		p.shortlist = append(p.shortlist, p.Items...)
		p.Clear()
	}
	list, kept := p.shortlist, int32(0)
	best = none
	for i, arc := range list {
		price := t.Price(arc)
		if price < lowest {
			best, lowest = arc, price
		}
		list[kept] = arc
		kept += model.Flag(price < 0) & model.Flag(len(list)-i <= shortlistSize)
	}
	p.shortlist = list[:kept]
	t.Stats.Work += int64(len(list))
	return best, lowest
}
