package model

import "iter"

// Knuth's linear congruential generator, which is ample for a sample.
const (
	multiplier = 6364136223846793005
	increment  = 1442695040888963407
)

// Sample yields one of each stride of numbers below size. Files list arcs in
// patterns that repeat, so the place in the stride is drawn, the same way each time.
func Sample(size, stride int) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		var random uint64
		for start := 0; start < size; start += stride {
			random = random*multiplier + increment
			width := uint64(min(stride, size-start))
			if !yield(int32(start) + int32(random>>32*width>>32)) {
				return
			}
		}
	}
}
