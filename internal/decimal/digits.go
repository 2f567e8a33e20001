package decimal

import (
	"math"
	"math/big"
	"math/bits"
)

// Trim returns x in the form that has the fewest digits.
func (x Number) Trim() Number {
	if x.IsZero() {
		return Number{}
	}
	for x.wide != nil {
		quotient, rest := new(big.Int).QuoRem(x.bigAt(x.exp), bigPower(1), new(big.Int))
		if rest.Sign() != 0 {
			return x
		}
		x = fromBig(quotient, x.exp+1)
	}
	for x.size.high != 0 {
		quotient, rest := x.size.divide(10)
		if rest != 0 {
			return x
		}
		x.size, x.exp = quotient, x.exp+1
	}
	for x.size.low%10_000 == 0 {
		x.size.low, x.exp = x.size.low/10_000, x.exp+4
	}
	for x.size.low%10 == 0 {
		x.size.low, x.exp = x.size.low/10, x.exp+1
	}
	return x
}

// Places returns how many decimal places x needs. It is negative for a multiple of ten.
func (x Number) Places() int { return -int(x.Trim().exp) }

// Digits returns how many significant digits x has.
func (x Number) Digits() int { return x.Trim().length() }

// Order returns the least k for which the size of x, which is not zero, is below 10^k.
func (x Number) Order() int { return x.length() + int(x.exp) }

// length counts the digits of the size.
func (x Number) length() int {
	if x.wide != nil {
		length := int(float64(x.wide.BitLen()) * DigitsPerBit)
		if x.wide.Cmp(bigPower(length)) >= 0 {
			length++
		}
		return length
	}
	size, length := x.size, 0
	for size.high != 0 {
		size, _ = size.divide(powers[wordDigits])
		length += wordDigits
	}
	rest := int(float64(bits.Len64(size.low)) * DigitsPerBit)
	if size.low >= powers[rest] {
		rest++
	}
	return length + rest
}

// PlacesWithin returns the most places for which x times 10^places is at most limit in size. Neither is zero.
func (x Number) PlacesWithin(limit int64) int {
	places := Whole(limit).Order() - x.Order()
	if x.Abs().Shift(places).Cmp(Whole(limit)) > 0 {
		places--
	}
	return places
}

// A Fit says how an integer stands for a number.
type Fit uint8

const (
	Exact Fit = iota
	Rounded
	TooLarge
)

// Floor returns x times 10^places, rounded down. If that is too large for an int64, it returns the nearest that there is.
func (x Number) Floor(places int) (int64, Fit) {
	size, fit := x.truncate(places + int(x.exp))
	if x.negative && fit == Rounded {
		size++
	}
	if fit == TooLarge || size > math.MaxInt64 {
		size, fit = math.MaxInt64, TooLarge
	}
	if x.negative {
		return -int64(size), fit
	}
	return int64(size), fit
}

// Ceil is Floor, rounded up.
func (x Number) Ceil(places int) (int64, Fit) {
	units, fit := x.Neg().Floor(places)
	return -units, fit
}

// Round is Floor, rounded to the nearest, with halves away from zero.
func (x Number) Round(places int) (int64, Fit) {
	units, fit := x.Floor(places)
	if fit != Rounded {
		return units, fit
	}
	size, _ := x.Abs().Plus(New(5, places+1)).Floor(places)
	return size * int64(x.Sign()), fit
}

// truncate returns the whole part of the size times 10^shift, if that is below 2^63.
func (x Number) truncate(shift int) (uint64, Fit) {
	size, fit := x.size, Exact
	switch {
	case x.IsZero():
		return 0, Exact
	case x.wide != nil && shift >= 0:
		return 0, TooLarge
	case x.wide != nil:
		quotient, rest := new(big.Int).QuoRem(x.wide, bigPower(-shift), new(big.Int))
		if !quotient.IsInt64() {
			return 0, TooLarge
		} else if rest.Sign() != 0 {
			fit = Rounded
		}
		return quotient.Uint64(), fit
	case shift > 0:
		var fits bool
		size, fits = size.timesPower(shift)
		if !fits {
			return 0, TooLarge
		}
	}
	for ; shift < 0 && size != (uint128{}); shift += wordDigits {
		var rest uint64
		size, rest = size.divide(powers[min(-shift, wordDigits)])
		if rest != 0 {
			fit = Rounded
		}
	}
	if size.high != 0 || size.low > math.MaxInt64 {
		return 0, TooLarge
	}
	return size.low, fit
}
