package dualloop

import (
	"math/bits"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// Where many costs tie, dual pivots move no potential and have nothing to guide
// them: they can wander for hours. A perturbation breaks the ties. It multiplies
// every cost by a power of two, and adds a little noise on the side on which the arc
// is feasible. The noise round a cycle is less than the factor, so a basis that is
// dual feasible with it is so without it.

// The noise on one arc has at most so many bits, and is of no use with fewer than the least.
const (
	mostNoise  = 10
	leastNoise = 3
)

// perturb breaks the ties of a dual feasible basis, and returns the bits by which the costs are shifted.
// It reports false, and changes nothing, if they are too large for that.
func (l *Loop) perturb() (shift int, ok bool) {
	var sizes int64
	for _, link := range l.Links {
		sizes |= max(link.Cost, -link.Cost)
	}
	root, nodeBits := l.Potential[l.Root], bits.Len(uint(len(l.Potential)))
	pathBits := bits.Len64(uint64(sizes)) + nodeBits
	for v := range l.Tops {
		offset := l.Potential[v] - root
		pathBits = max(pathBits, bits.Len64(uint64(max(offset, -offset))))
	}
	l.Count(int64(len(l.Links)), model.Streaming)
	shift = min(nodeBits+mostNoise, bits.Len64(solvers.MaxPathCost)-1-pathBits)
	noiseBits := shift - nodeBits
	if noiseBits < leastNoise {
		return 0, false
	}

	l.Overhaul()
	for arc := range int32(len(l.Links)) {
		const goldenRatio = 0x9E3779B97F4A7C15 // times 2^64
		scrambled := uint64(arc+1) * goldenRatio
		noise := int64((scrambled^scrambled>>32)*goldenRatio>>(64-noiseBits)) | 1
		l.setCost(arc, l.Links[arc].Cost<<shift+int64(l.Place[arc])*noise)
	}
	for v, p := range l.Potential {
		l.Potential[v] = (p - root) << shift
	}
	l.Count(int64(len(l.Links)), model.Comparing)
	return shift, true
}

// unperturb brings back the costs, and with them the potentials and the objective of the present basis.
func (l *Loop) unperturb(shift int) {
	for arc := range int32(len(l.Links)) {
		l.setCost(arc, (l.Links[arc].Cost+1<<(shift-1))>>shift)
	}
	// An artificial arc has no noise, and none has entered since.
	root := l.Potential[l.Root]
	for v := range l.Tops {
		l.Potential[v] = root + (l.Potential[v]-root)>>shift
	}
	l.RecomputePotentials()
	l.RecomputeFlows()
	l.Count(int64(len(l.Links)), model.Comparing)
}

func (l *Loop) setCost(arc int32, cost int64) {
	l.Links[arc].Cost = cost
	l.Stars.SetCost(arc, cost)
}
