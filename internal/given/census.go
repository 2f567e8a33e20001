package given

import (
	"math"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

const (
	// LongDigits is more than people write. A number that has so many, and a fraction, was computed in floats.
	LongDigits = 12

	// manyLong is the fewest long numbers that are worth rounding. Fewer take little time in exact arithmetic.
	manyLong = 50

	// The census tells sizes apart from 10^leastCounted to 10^mostCounted, and as many places.
	leastCounted, mostCounted = -40, 21
)

// A Census counts long numbers: those with a fraction and LongDigits or more.
type Census struct {
	long     int32
	byOrder  [mostCounted - leastCounted + 1]int32 // the first has all that are smaller
	byPlaces [mostCounted - leastCounted + 1]int32 // the last has all that need more

	// floats came as a float64, and need more than its ShortDigits.
	floats int32
}

func (c *Census) add(v Value, count int32) {
	if !v.HasFraction() || v.isPlainlyShort() {
		return
	}
	x := v.Number().Trim()
	digits := x.Digits()
	if digits < LongDigits {
		return
	}
	c.long += count
	c.byOrder[min(max(x.Order(), leastCounted), mostCounted)-leastCounted] += count
	c.byPlaces[min(x.Places(), len(c.byPlaces)-1)] += count
	if digits > decimal.ShortDigits && v.IsShortest() {
		c.floats += count
	}
}

// HasLong reports whether any number is long.
func (c *Census) HasLong() bool { return c.long > 0 }

// Overflows reports whether many long numbers, by themselves, rule out exact integers where a sum may have
// so many terms. It is true too of one float that no short decimal gives, since no one has written its digits.
func (c *Census) Overflows(terms int) bool {
	if c.floats > 0 || c.long < manyLong {
		return c.floats > 0
	}
	places := len(c.byPlaces) - 1
	for c.byPlaces[places] == 0 {
		places--
	}
	asLarge := 0
	for order := mostCounted; order > leastCounted && asLarge < int(c.long); order-- {
		asLarge += int(c.byOrder[order-leastCounted])
		if asLarge >= manyLong && float64(min(asLarge, terms))*math.Pow10(order-1+places) > solvers.MaxPathCost {
			return true
		}
	}
	return false
}

// isPlainlyShort spares most numbers that are not long their conversion to a decimal.
func (v Value) isPlainlyShort() bool {
	_, bits := math.Frexp(v.float)
	places := LongDigits - 1 - int(math.Ceil(float64(bits)*decimal.DigitsPerBit))
	if !v.IsShortest() || places < 0 || places > decimal.ExactPower {
		return false
	}
	factor := math.Pow10(places)
	return math.RoundToEven(v.float*factor)/factor == v.float
}
