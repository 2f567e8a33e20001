package pricing

import (
	"math"

	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// shortlist is how many candidates block pricing carries from pivot to pivot.
const shortlist = 12

// A rota visits the arcs a chunk at a time, in a scattered order. Files list
// arcs by node, and a block drawn from few nodes makes for many poor pivots.
type rota struct {
	arcs, size, chunks, stride, next int32

	// A block grows with the work of a pivot, for which a good choice pays.
	least, recent, lastWork int64
}

func (r *rota) fit(arcs, nodes int32) {
	r.arcs, r.size, r.next = arcs, min(max(arcs/nodes&^3, 16), 128), 0
	r.chunks = (arcs + r.size - 1) / r.size
	for r.stride = int32(int64(r.chunks) * 618 / 1000); gcd(r.stride, r.chunks) > 1; {
		r.stride++
	}
	r.least = int64(math.Sqrt(float64(arcs))) * 2 / 3
}

func gcd(a, b int32) int32 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func (r *rota) pace() model.Pace {
	if r.size > 32 {
		return model.Streaming
	}
	return model.Sifting
}

// advance returns the next chunk.
func (r *rota) advance() (start, end int32) {
	start = r.next * r.size
	if r.next += r.stride; r.next >= r.chunks {
		r.next -= r.chunks
	}
	return start, min(start+r.size, r.arcs)
}

// block returns how many arcs to price for the next pivot.
func (r *rota) block(t *tree.Tree) int64 {
	if int(r.arcs) != len(t.Links) {
		r.fit(int32(len(t.Links)), int32(len(t.Room)))
	}
	if spent := t.Stats.Work - r.lastWork; spent > 0 && spent < 2*int64(len(t.Room)) {
		r.recent += spent - r.recent/16
	}
	return r.least + r.recent/32
}

// bestInBlock prices the shortlist and the next block of arcs, and more blocks
// if none is worth entering. The best of each chunk joins the shortlist if it is
// half as good as the best so far.
func (p *Pricer) bestInBlock(t *tree.Tree) int32 {
	r := &p.rota
	block := r.block(t)
	best, lowest, seen := int32(none), int64(0), int64(0)
	t.Stats.Work += int64(len(p.Items))
	for i := len(p.Items) - 1; i >= 0; i-- {
		arc := p.Items[i]
		if price := t.Price(arc); price < lowest {
			best, lowest = arc, price
		} else if price >= 0 || len(p.Items) > shortlist {
			p.Drop(i)
		}
	}
	for seen < int64(r.arcs) && (seen < block || best == none) {
		start, end := r.advance()
		seen += int64(end - start)
		if i, price := cheapest(t.Links[start:end], t.Place[start:end], t.Potential, lowest/2, int(r.next*r.size-start)); i != none {
			if p.Add(start + i); price < lowest {
				best, lowest = start+i, price
			}
		}
	}
	t.Count(seen, r.pace())
	r.lastWork = t.Stats.Work
	return best
}
