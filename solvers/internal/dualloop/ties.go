package dualloop

import (
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// A tieBreaker guides dual pivots where many costs tie; without one they move no
// potential, and can wander for hours. It gives each arc a second cost, of noise, which
// decides only between equal reduced costs. The noise has potentials of its own,
// and the basis is dual feasible for the two costs taken in that order.
type tieBreaker struct {
	isOn      bool
	noise     []int16 // by arc
	potential []int64 // by node, so the nodes must keep their numbers
}

const noiseBits = 10

// start puts the noise on the side on which each arc is feasible. A tree arc has none.
func (b *tieBreaker) start(t *tree.Tree) {
	b.isOn = true
	b.potential = model.Resize(b.potential, len(t.Potential))
	clear(b.potential)
	b.noise = model.Resize(b.noise, len(t.Links))
	for arc := range b.noise {
		const goldenRatio = 0x9E3779B97F4A7C15 // times 2^64
		scrambled := uint64(arc+1) * goldenRatio
		size := int16((scrambled^scrambled>>32)*goldenRatio>>(64-noiseBits)) | 1
		b.noise[arc] = int16(t.Place[arc]) * size
	}
	t.Count(int64(len(t.Links)), model.Sifting)
}

// reduced returns a dart's noise, less what the potentials take.
func (b *tieBreaker) reduced(t *tree.Tree, d model.Dart) int64 {
	t.Spend(1, model.Comparing)
	l := t.Links[d.Arc()]
	reduced := int64(b.noise[d.Arc()]) + b.potential[l.Tail] - b.potential[l.Head]
	if d.Backward() {
		return -reduced
	}
	return reduced
}

// shift is the tree's Shift, for the potentials of the noise.
func (b *tieBreaker) shift(s tree.Side, rise int64) {
	if !s.Subtree {
		rise = -rise
	}
	for _, v := range s.Nodes {
		b.potential[v] += rise
	}
}
