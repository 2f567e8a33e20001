package gen

import (
	"math/bits"
	"math/rand/v2"
)

// random takes only raw words from PCG, whose output is fixed by its
// definition, so a seed means the same on every platform and Go release.
type random struct{ source *rand.PCG }

func newRandom(seed, stream uint64) random { return random{rand.NewPCG(seed, stream)} }

// between returns a number from low to high inclusive.
func (r random) between(low, high int64) int64 {
	scaled, _ := bits.Mul64(r.source.Uint64(), uint64(high-low)+1)
	return low + int64(scaled)
}

func (r random) below(n int) int { return int(r.between(0, int64(n)-1)) }

func (r random) chance(percent int) bool { return r.below(100) < percent }

// A deck deals its cards in random order, without repeats until it is gathered.
type deck struct {
	cards []int32
	dealt int
}

func newDeck(first, count int) deck {
	cards := make([]int32, count)
	for i := range cards {
		cards[i] = int32(first + i)
	}
	return deck{cards: cards}
}

func (d *deck) left() int { return len(d.cards) - d.dealt }
func (d *deck) gather()   { d.dealt = 0 }

func (d *deck) deal(r random) int32 {
	i := d.dealt + r.below(d.left())
	d.cards[d.dealt], d.cards[i] = d.cards[i], d.cards[d.dealt]
	d.dealt++
	return d.cards[d.dealt-1]
}
