// Package int128 keeps running sums that may pass through values too large
// for an int64.
package int128

import "math/bits"

// A Sum is a two's-complement 128-bit integer.
type Sum struct{ high, low uint64 }

// Add adds x.
func (s *Sum) Add(x int64) {
	var carry uint64
	s.low, carry = bits.Add64(s.low, uint64(x), 0)
	s.high += uint64(x>>63) + carry
}

// AddProduct adds x times y.
func (s *Sum) AddProduct(x, y int64) {
	high, low := bits.Mul64(uint64(x), uint64(y))
	high -= uint64(x>>63&y) + uint64(y>>63&x) // from the unsigned product to the signed one
	var carry uint64
	s.low, carry = bits.Add64(s.low, low, 0)
	s.high += high + carry
}

// Int64 returns the sum, and whether it fits.
func (s Sum) Int64() (int64, bool) {
	return int64(s.low), s.high == uint64(int64(s.low)>>63)
}

// Exceeds reports whether a sum that is not negative is above limit.
func (s Sum) Exceeds(limit int64) bool { return s.high != 0 || s.low > uint64(limit) }

// AtLeast reports whether the sum is x or more.
func (s Sum) AtLeast(x int64) bool {
	value, fits := s.Int64()
	return fits && value >= x || !fits && int64(s.high) >= 0
}

// Words returns the upper and the lower half.
func (s Sum) Words() (high int64, low uint64) { return int64(s.high), s.low }
