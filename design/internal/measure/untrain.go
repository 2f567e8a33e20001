package measure

import (
	"math/rand/v2"
	"slices"
	"sync"
)

// shuffled is what untrain sorts.
var shuffled = sync.OnceValue(func() []int32 { return make([]int32, 1<<15) })

// untrain makes the processor forget the branches of the last pass, by some
// hundred thousand that it cannot predict. It learns a short series by heart in a
// few repeats, and then runs it half again as fast as any application would.
func untrain() {
	list := shuffled()
	for i := range list {
		list[i] = rand.Int32()
	}
	slices.Sort(list)
}
