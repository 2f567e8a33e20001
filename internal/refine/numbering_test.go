package refine

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// A list of the slots, each with its number or none, is the model.
func TestNumberingAgainstAList(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 2))
		n, numbers, gone := newNumbering(2), []int{0, 1}, []bool{false, false}
		for range 40 {
			switch slot := random.IntN(len(numbers) + 1); {
			case slot < len(numbers) && random.IntN(3) == 0:
				n.setUse(slot, removed)
				numbers[slot], gone[slot] = none, true
			case random.IntN(10) == 0:
				var kept []int
				for slot, place := range n.compact() {
					if place != none {
						kept = append(kept, numbers[slot])
					} else if !gone[slot] {
						t.Fatalf("seed %d: slot %d was dropped", seed, slot)
					}
				}
				numbers, gone = kept, make([]bool, len(kept))
			case random.IntN(2) == 0:
				numbers, gone = append(numbers, none), append(gone, false)
				n.add(hidden)
			default:
				numbers, gone = append(numbers, n.count), append(gone, false)
				n.add(live)
			}
			for number := random.IntN(n.count); number <= n.count; number++ {
				if got, want := n.slot(number), slices.Index(numbers, number); got != want {
					t.Fatalf("seed %d: number %d is in slot %d, not %d", seed, number, got, want)
				}
			}
		}
	}
}
