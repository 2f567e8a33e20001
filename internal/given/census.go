package given

import (
	"math"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

const (
	// LongDigits is more than people write. A number that has so many, and a fraction, was computed in floats.
	LongDigits = 12

	// rangeDigits are more than the integer solvers take.
	rangeDigits = 19
)

// A Census counts long numbers: those with a fraction and LongDigits or more.
type Census struct {
	long     int
	byDigits [rangeDigits + 1]int

	// floats came as a float64, and need more than its ShortDigits.
	floats int
}

func (c *Census) add(v Value, count int) {
	if !v.HasFraction() || v.isPlainlyShort() {
		return
	}
	digits := v.Number().Digits()
	if digits < LongDigits {
		return
	}
	c.long += count
	c.byDigits[min(digits, rangeDigits)] += count
	if digits > decimal.ShortDigits && v.IsShortest() {
		c.floats += count
	}
}

// HasLong reports whether any number is long.
func (c *Census) HasLong() bool { return c.long > 0 }

// Overflows reports whether the digits alone rule out exact integers, where a sum may have so many
// terms. It is true too of a float that no short decimal gives, since no one has written its digits.
func (c *Census) Overflows(terms int) bool {
	if c.floats > 0 || c.long == 0 {
		return c.floats > 0
	}
	asLong := 0
	for digits := rangeDigits; digits >= LongDigits; digits-- {
		asLong += c.byDigits[digits]
		if float64(min(asLong, terms))*math.Pow10(digits-1) > solvers.MaxPathCost {
			return true
		}
	}
	return false
}

// isPlainlyShort spares most numbers that are not long their conversion to a decimal.
func (v Value) isPlainlyShort() bool {
	const digitsPerBit = math.Ln2 / math.Ln10
	_, bits := math.Frexp(v.float)
	places := LongDigits - 1 - int(math.Ceil(float64(bits)*digitsPerBit))
	if !v.IsShortest() || places < 0 || places > decimal.ExactPower {
		return false
	}
	factor := math.Pow10(places)
	return math.RoundToEven(v.float*factor)/factor == v.float
}
