// Package given holds networks and answers in the user's own numbers, with every digit.
//
// Package netfile reads and writes them, refine solves them, and audit checks the answers.
package given

import (
	"bytes"
	"errors"
	"math"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

// A Value is a decimal or an infinity, with the float nearest to it. Most are
// the shortest decimal that gives that float, and need nothing more.
type Value struct {
	float float64 // zero only if the value is
	long  *decimal.Number
}

// Inf is above every other value.
var Inf = Value{float: math.Inf(1)}

// FromFloat returns the shortest decimal that gives x, which is not NaN.
func FromFloat(x float64) Value { return Value{float: x} }

const (
	// Between these sizes a float has all its digits.
	leastNormal, mostNormal = 1e-307, 1e308
)

// FromNumber returns a decimal as a Value.
func FromNumber(x decimal.Number) Value {
	float := x.Float()
	size := math.Abs(float)
	if x.IsZero() || size > leastNormal && size < mostNormal && x.IsShort() {
		return Value{float: float}
	}
	size = min(max(size, math.SmallestNonzeroFloat64), math.MaxFloat64)
	return Value{size * float64(x.Sign()), new(x.Trim())}
}

// Whole returns an integer as a Value.
func Whole(x int64) Value {
	if -decimal.ExactWhole <= x && x <= decimal.ExactWhole {
		return Value{float: float64(x)}
	}
	return FromNumber(decimal.Whole(x))
}

// Float returns the float nearest to v, among the finite ones of its sign.
func (v Value) Float() float64 { return v.float }

// IsShortest reports whether v is known to be the shortest decimal that gives its float.
func (v Value) IsShortest() bool { return v.long == nil }

// Number returns v, which is finite.
func (v Value) Number() decimal.Number {
	if v.long != nil {
		return *v.long
	}
	return decimal.FromFloat(v.float)
}

// Int64 returns v, and whether it is a whole number that fits.
func (v Value) Int64() (int64, bool) {
	switch {
	case v.long == nil && math.Abs(v.float) <= decimal.ExactWhole:
		return int64(v.float), v.float == float64(int64(v.float))
	case v.IsInf():
		return 0, false
	}
	whole, fit := v.Number().Floor(0)
	return whole, fit == decimal.Exact
}

// HasFraction reports whether v is finite and not a whole number.
func (v Value) HasFraction() bool {
	if v.long != nil {
		return v.long.Places() > 0
	}
	return v.float != math.Trunc(v.float)
}

// IsInf reports whether v is infinite, of either sign.
func (v Value) IsInf() bool { return math.IsInf(v.float, 0) }

// IsZero reports whether v is zero.
func (v Value) IsZero() bool { return v.float == 0 }

// Neg returns -v.
func (v Value) Neg() Value {
	if v.long != nil {
		v.long = new(v.long.Neg())
	}
	v.float = -v.float
	return v
}

// Less reports whether v is below w.
func (v Value) Less(w Value) bool {
	if v.float != w.float || v.long == w.long {
		return v.float < w.float
	}
	return v.Number().Cmp(w.Number()) < 0
}

// Equal reports whether two values are the same number.
func (v Value) Equal(w Value) bool { return v.float == w.float && !v.Less(w) && !w.Less(v) }

// Append writes v with no exponent.
func (v Value) Append(dst []byte) []byte {
	switch {
	case math.IsInf(v.float, 1):
		return append(dst, "inf"...)
	case math.IsInf(v.float, -1):
		return append(dst, "-inf"...)
	}
	return v.Number().Append(dst)
}

func (v Value) String() string { return string(v.Append(nil)) }

// The limits on a network's numbers keep its exact answers within decimal.MaxDigits.
const (
	leastOrder = -400
	mostDigits = 2000
)

// Parse reads a supply, bound or cost, as [Interpret] takes it. The error ends a sentence about the text.
func Parse(kind solvers.Kind, text []byte) (Value, error) {
	x, err := decimal.Parse(text)
	if err != nil && IsInfinity(text) {
		if _, negative := decimal.CutSign(text); negative {
			return Interpret(kind, Inf.Neg())
		}
		return Interpret(kind, Inf)
	} else if err != nil {
		return Value{}, err
	}
	v := FromNumber(x)
	if v.long != nil && v.long.Order() < leastOrder {
		return Value{}, errors.New("is too near zero for a float64")
	} else if v.long != nil && v.long.Digits() > mostDigits {
		return Value{}, decimal.ErrLong
	}
	return Interpret(kind, v)
}

// IsInfinity reports whether a text is a word for infinity, with any sign.
func IsInfinity(text []byte) bool {
	word, _ := decimal.CutSign(text)
	return bytes.EqualFold(word, []byte("inf")) || bytes.EqualFold(word, []byte("infinity")) || string(word) == "∞"
}

// Boundless is the size from which a number stands for infinity.
const Boundless = 1e20

// IsOrdinary is true of floats that [Interpret] leaves as they are, whatever their kind. It is false of NaN.
func IsOrdinary(x float64) bool { return x < math.MaxInt64 && x > -math.MaxInt64 }

// Interpret turns the stand-ins for infinity, which are 1e20 or more and the
// largest int64, into the real one. The error ends a sentence about v.
func Interpret(kind solvers.Kind, v Value) (Value, error) {
	if IsOrdinary(v.float) {
		return v, nil
	}
	size := math.Abs(v.float)
	isLargestInt := size == math.MaxInt64 && v.Number().Abs().Cmp(decimal.Whole(math.MaxInt64)) >= 0
	switch negative := v.float < 0; {
	case math.IsNaN(size):
		return Value{}, decimal.ErrSyntax
	case size < Boundless && !isLargestInt:
		return v, nil
	case kind == solvers.Supply:
		return Value{}, errors.New("stands for infinity; give a finite supply, and allow a surplus or a shortage")
	case negative != (kind == solvers.Lower):
		return Value{}, errors.New("stands for an infinity of the wrong sign")
	case negative:
		return Inf.Neg(), nil
	}
	return Inf, nil
}
