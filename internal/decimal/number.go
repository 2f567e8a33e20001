// Package decimal does exact arithmetic on decimal numbers of any length.
// Those of up to 38 digits take no allocation.
package decimal

import (
	"math/big"
	"math/bits"
)

// A Number is an integer times a power of ten. The zero value is zero, and
// methods return new values. One number has many forms, so compare with [Number.Cmp].
type Number struct {
	size     uint128
	wide     *big.Int // the size, if it does not fit in 128 bits; it is never written to
	exp      int32
	negative bool
}

// Whole returns an integer as a Number.
func Whole(x int64) Number { return New(x, 0) }

// New returns units / 10^places.
func New(units int64, places int) Number {
	size := uint64(units)
	if units < 0 {
		size = -size
	}
	return Number{size: uint128{low: size}, exp: int32(-places), negative: units < 0}
}

// Whole128 returns a two's-complement integer of 128 bits as a Number.
func Whole128(high int64, low uint64) Number {
	size := uint128{uint64(high), low}
	if high < 0 {
		size = uint128{}.minus(size)
	}
	return Number{size: size, negative: high < 0}
}

// WholeBig returns an integer of any size as a Number.
func WholeBig(x *big.Int) Number { return fromBig(new(big.Int).Set(x), 0) }

// Rat returns x as a new fraction.
func (x Number) Rat() *big.Rat {
	exp := min(x.exp, 0)
	return new(big.Rat).SetFrac(x.bigAt(exp), bigPower(int(-exp)))
}

// fromBig takes over a signed integer.
func fromBig(units *big.Int, exp int32) Number {
	x := Number{exp: exp, negative: units.Sign() < 0}
	units.Abs(units)
	if units.BitLen() > 128 {
		x.wide = units
		return x
	}
	for i, word := range units.Bits() {
		if at := i * bits.UintSize; at < 64 {
			x.size.low |= uint64(word) << at
		} else {
			x.size.high |= uint64(word) << (at - 64)
		}
	}
	return x
}

// bigAt returns x as a new signed integer, in units of a power of ten that is no greater than x's.
func (x Number) bigAt(exp int32) *big.Int {
	size := x.wide
	if size == nil {
		size = x.size.big()
	}
	units := new(big.Int).Mul(size, bigPower(int(x.exp-exp)))
	if x.negative {
		units.Neg(units)
	}
	return units
}

// IsZero reports whether x is zero.
func (x Number) IsZero() bool { return x.size == uint128{} && x.wide == nil }

// Sign returns -1, 0 or 1.
func (x Number) Sign() int {
	switch {
	case x.IsZero():
		return 0
	case x.negative:
		return -1
	}
	return 1
}

// Neg returns -x.
func (x Number) Neg() Number {
	x.negative = !x.negative
	return x
}

// Abs returns the size of x.
func (x Number) Abs() Number {
	x.negative = false
	return x
}

// Shift returns x times 10^places.
func (x Number) Shift(places int) Number {
	x.exp += int32(places)
	return x
}

// Plus returns x + y.
func (x Number) Plus(y Number) Number {
	switch {
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	case x.exp < y.exp:
		x, y = y, x
	}
	aligned, fits := x.size.timesPower(int(x.exp - y.exp))
	switch {
	case !fits || x.wide != nil || y.wide != nil:
	case x.negative == y.negative:
		if sum, fits := aligned.plus(y.size); fits {
			return Number{size: sum, exp: y.exp, negative: x.negative}
		}
	case aligned.less(y.size):
		return Number{size: y.size.minus(aligned), exp: y.exp, negative: y.negative}
	default:
		return Number{size: aligned.minus(y.size), exp: y.exp, negative: x.negative}
	}
	sum := x.bigAt(y.exp)
	return fromBig(sum.Add(sum, y.bigAt(y.exp)), y.exp)
}

// Minus returns x - y.
func (x Number) Minus(y Number) Number { return x.Plus(y.Neg()) }

// Times returns x * y.
func (x Number) Times(y Number) Number {
	if y.size.high != 0 {
		x, y = y, x
	}
	if x.wide == nil && y.wide == nil && y.size.high == 0 {
		if size, fits := x.size.times(y.size.low); fits {
			return Number{size: size, exp: x.exp + y.exp, negative: x.negative != y.negative}
		}
	}
	product := x.bigAt(x.exp)
	return fromBig(product.Mul(product, y.bigAt(y.exp)), x.exp+y.exp)
}

// Cmp returns -1, 0 or 1 as x is below, equal to or above y.
func (x Number) Cmp(y Number) int { return x.Minus(y).Sign() }

// Min returns the lesser of two numbers.
func Min(x, y Number) Number {
	if y.Cmp(x) < 0 {
		return y
	}
	return x
}

// Max returns the greater of two numbers.
func Max(x, y Number) Number {
	if y.Cmp(x) > 0 {
		return y
	}
	return x
}
