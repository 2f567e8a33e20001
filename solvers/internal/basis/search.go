package basis

import (
	"math"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

// A search walks one run of the stars of a side, a batch of nodes at a time.
// It has two forms, which find the same darts and count the same work.
type search struct {
	nodes []int32 // not yet in a batch
	run   run
	found int32 // the slot of the dart last found

	// What is left of the batch. For the vector form that is the positions
	// from at to end in the tape; for the plain form, those slots and then the
	// runs of the waiting nodes.
	at, end int32
	waiting []int32
	own     int64 // the potential of the node that owns those slots
}

const batchNodes = 64

// A tape holds a batch's runs end to end. Runs are short and uneven, so a loop
// over each mispredicts its end; one loop over the tape does not.
type tape struct {
	spokes []spoke // with the owner's potential added to each cost, modulo 2^32
	slots  []int32
}

// overrun is how far past the end of a run the vector form reads and writes.
const overrun = 16

func (t *tape) init(s *stars) {
	degree := int32(0)
	for _, r := range s.runs {
		degree = max(degree, r[3]-r[0])
	}
	length := min(batchNodes*int(degree), len(s.darts)/2) + overrun
	t.spokes, t.slots = make([]spoke, length), make([]int32, length)
}

func (b *Basis) newSearch(s side, outOfSubtree bool) search {
	return search{nodes: s.nodes, run: s.facing(outOfSubtree)}
}

func (s *search) nextBatch() []int32 {
	batch := s.nodes[:min(len(s.nodes), batchNodes)]
	s.nodes = s.nodes[len(batch):]
	return batch
}

// nextBelow returns the search's next open dart with a reduced cost below
// limit, or NoDart. The dart may have both ends on the side.
func (b *Basis) nextBelow(s *search, limit int64) (model.Dart, int64) {
	if !useVectors || b.stars.topCost > b.stars.maxTapeCost {
		return b.nextBelowPlain(s, limit)
	}
	// Along an arriving dart the reduced cost has the opposite sign.
	sign, narrowLimit := 1-int32(s.run), int32(min(limit, math.MaxInt32))
	for {
		if s.at < s.end {
			s.at = seekTape(&b.tape.spokes[0], s.at, s.end, &b.potential[0], sign, narrowLimit)
		}
		if s.at < s.end {
			found := b.tape.spokes[s.at]
			s.found = b.tape.slots[s.at]
			s.at++
			return b.stars.darts[s.found] ^ model.Dart(s.run>>1), int64(sign * (found.cost - int32(b.potential[found.to])))
		}
		if len(s.nodes) == 0 {
			return model.NoDart, 0
		}
		s.at, s.end = 0, fillTape(&b.tape, s.nextBatch(), &b.stars.runs[0][s.run&2], &b.stars.spokes[0], &b.potential[0])
		b.Stats.Work += int64(s.end)
	}
}

func (b *Basis) nextBelowPlain(s *search, limit int64) (model.Dart, int64) {
	runs, spokes, potential := b.stars.runs, b.stars.spokes, b.potential
	slot, end, own, waiting, run := s.at, s.end, s.own, s.waiting, s.run&2
	for {
		var reduced int64
		switch {
		case b.stars.topCost > math.MaxInt32:
			for ; slot < end; slot++ {
				if reduced = b.reducedCost(b.stars.darts[slot] ^ model.Dart(s.run>>1)); reduced < limit {
					break
				}
			}
		case s.run == leaving:
			for ; slot < end; slot++ {
				if reduced = int64(spokes[slot].cost) + own - potential[spokes[slot].to]; reduced < limit {
					break
				}
			}
		default:
			for ; slot < end; slot++ {
				if reduced = potential[spokes[slot].to] - own - int64(spokes[slot].cost); reduced < limit {
					break
				}
			}
		}
		if slot < end {
			s.found, s.at, s.end, s.own, s.waiting = slot, slot+1, end, own, waiting
			return b.stars.darts[slot] ^ model.Dart(s.run>>1), reduced
		}
		if len(waiting) == 0 {
			if waiting = s.nextBatch(); len(waiting) == 0 {
				return model.NoDart, 0
			}
			length := int32(0)
			for _, v := range waiting {
				length += runs[v][run+1] - runs[v][run]
			}
			b.Stats.Work += int64(length)
		}
		v := waiting[0]
		slot, end, own, waiting = runs[v][run], runs[v][run+1], potential[v], waiting[1:]
	}
}
