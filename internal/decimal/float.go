package decimal

import (
	"math"
	"strconv"
)

const (
	// ShortDigits is the most digits with which every decimal has a float of its own.
	ShortDigits = 15

	// ExactPower is that of the largest power of ten that a float holds exactly.
	ExactPower = 22

	// ExactWhole is the size up to which a float holds every whole number.
	ExactWhole = 1 << 53

	// DigitsPerBit is the decimal digits that one binary digit is worth.
	DigitsPerBit = math.Ln2 / math.Ln10
)

// FromFloat returns the shortest decimal that gives the finite x: 0.1 is a tenth.
func FromFloat(x float64) Number {
	if math.Abs(x) <= ExactWhole && x == float64(int64(x)) {
		return Whole(int64(x))
	}
	var buffer [32]byte
	text := strconv.AppendFloat(buffer[:0], math.Abs(x), 'e', -1, 64)
	shortest := Number{negative: x < 0}
	i := 0
	for ; text[i] != 'e'; i++ {
		if text[i] != '.' {
			shortest.size.low = 10*shortest.size.low + uint64(text[i]-'0')
		}
	}
	for _, c := range text[i+2:] {
		shortest.exp = 10*shortest.exp + int32(c-'0')
	}
	if text[i+1] == '-' {
		shortest.exp = -shortest.exp
	}
	shortest.exp -= int32(max(i-len("0."), 0))
	return shortest
}

// Float returns the float nearest to x.
func (x Number) Float() float64 {
	oneRounding := x.size.high == 0 && x.size.low <= ExactWhole && max(x.exp, -x.exp) <= ExactPower
	if oneRounding && x.wide == nil || x.IsZero() {
		return x.Near()
	}
	var buffer [56]byte
	text := append(x.appendSize(buffer[:0]), 'e')
	text = strconv.AppendInt(text, int64(x.exp), 10)
	size, _ := strconv.ParseFloat(string(text), 64) // past the range it gives infinity
	return size * float64(x.Sign())
}

// Near returns x to within four roundings, sooner than Float.
func (x Number) Near() float64 {
	const safePower = 260 // with 38 digits, it is within the range of a float
	size := float64(x.size.high)*(1<<64) + float64(x.size.low)
	switch {
	case x.IsZero():
		return 0
	case x.wide != nil || max(x.exp, -x.exp) > safePower:
		return x.Float()
	case x.exp < 0:
		size /= math.Pow10(int(-x.exp))
	default:
		size *= math.Pow10(int(x.exp))
	}
	if x.negative {
		return -size
	}
	return size
}

// IsShort reports whether x has at most ShortDigits, so that the nearest float gives it back.
func (x Number) IsShort() bool {
	if x.wide == nil && x.size.less(uint128{low: powers[ShortDigits]}) {
		return true
	}
	return x.Digits() <= ShortDigits
}
