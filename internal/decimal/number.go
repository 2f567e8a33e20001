// Package decimal holds numbers as people write them, and does exact arithmetic on them.
package decimal

import (
	"bytes"
	"errors"
	"math"
	"strconv"
)

// A Number is Units times ten to the power Exp. A whole number that fits in an
// int64 has an Exp of zero, and no other has Units that end in a zero.
type Number struct {
	Units int64
	Exp   int32
	Rough bool // digits were lost, so it may be off by one part in 2^RoughBits
}

const (
	RoughBits = 50
	maxExp    = 400
)

// Inf is above every other number.
var Inf = Number{Units: 1, Exp: 2 * maxExp}

var powers = func() (table [19]int64) {
	for i := range table {
		table[i] = int64(math.Pow10(i))
	}
	return table
}()

// Whole returns an integer as a Number.
func Whole(x int64) Number { return Number{Units: x} }

// New returns units / 10^places.
func New(units int64, places int) Number {
	if places == 0 || units == 0 {
		return Whole(units)
	}
	for units%10 == 0 {
		units, places = units/10, places-1
	}
	if places < 0 {
		if whole, fits := shiftLeft(units, -places); fits {
			return Whole(whole)
		}
	}
	return Number{Units: units, Exp: int32(-places)}
}

// List is New for each of a list.
func List(units []int64, places int) []Number {
	list := make([]Number, len(units))
	for i, x := range units {
		list[i] = New(x, places)
	}
	return list
}

func shiftLeft(x int64, places int) (product int64, fits bool) {
	if places >= len(powers) {
		return 0, x == 0
	}
	// The test in floats spares most numbers a division.
	power := powers[places]
	return x * power, math.Abs(float64(x))*float64(power) < 9e18 || max(x, -x) <= math.MaxInt64/power
}

// The faults of Parse read as the end of a sentence about the text.
var (
	ErrSyntax = errors.New("is not a number")
	ErrComma  = errors.New("has a comma; write decimals with a point, and no thousands separators")
	ErrTiny   = errors.New("is too near zero for a float64")
)

// Parse reads an integer, a decimal, scientific notation or infinity. It keeps at least 18 digits.
func Parse(text []byte) (Number, error) {
	negative := false
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		negative, text = text[0] == '-', text[1:]
	} else if len(text) > 0 && text[0] >= 0x80 {
		text, negative = bytes.CutPrefix(text, []byte("\u2212"))
	}
	x, err := parseSize(text)
	if negative {
		x = x.Neg()
	}
	return x, err
}

func parseSize(text []byte) (Number, error) {
	var units int64
	point, end, dropped, power, rough := -1, len(text), 0, int64(0), false
	for i := 0; i < end; i++ {
		switch c, digit := text[i], int64(text[i]-'0'); {
		case digit <= 9 && units < math.MaxInt64/10:
			units = 10*units + digit
		case digit <= 9 && dropped == 0 && units <= (math.MaxInt64-digit)/10:
			units = 10*units + digit
		case digit <= 9:
			dropped, rough = dropped+1, rough || digit > 0
		case c == '.' && point < 0:
			point = i
		case c|0x20 == 'e':
			var err error
			if power, err = strconv.ParseInt(string(text[i+1:]), 10, 16); err != nil {
				return Number{}, ErrSyntax
			}
			end = i
		case c == ',':
			return Number{}, ErrComma
		case bytes.EqualFold(text, []byte("inf")) || bytes.EqualFold(text, []byte("infinity")) || string(text) == "∞":
			return Inf, nil
		default:
			return Number{}, ErrSyntax
		}
	}
	places := -dropped - int(power)
	if point >= 0 {
		places, end = places+end-point-1, end-1
	}
	if end == 0 {
		return Number{}, ErrSyntax
	}
	x := New(units, places)
	switch x.Rough = rough; {
	case x.Exp > maxExp:
		return Inf, nil
	case x.Exp < -maxExp:
		return Number{}, ErrTiny
	}
	return x, nil
}

// FromFloat returns the decimal of at most 15 digits that gives x, if there is
// one: 0.1 is a tenth. It is exact for whole numbers up to 2^53. x is not NaN.
func FromFloat(x float64) Number {
	size := math.Abs(x)
	if size <= 1<<53 && x == float64(int64(x)) {
		return Whole(int64(x))
	}
	if math.IsInf(x, 0) {
		return Number{Units: int64(math.Copysign(1, x)), Exp: Inf.Exp}
	}
	// With these places x has 15 digits, or 16 if the estimate of its size was low.
	places := 14 - (int(math.Float64bits(size)>>52)-1023)*78913>>18
	if places < 1 || places > 20 {
		shortest, _ := Parse(strconv.AppendFloat(make([]byte, 0, 32), x, 'e', -1, 64))
		digits := max(shortest.Units, -shortest.Units)
		for digits > 0 && digits%10 == 0 {
			digits /= 10
		}
		shortest.Rough = digits >= 1e15
		return shortest
	}
	if size*math.Pow10(places) >= 1e15 {
		places--
	}
	if units := math.RoundToEven(x * math.Pow10(places)); units/math.Pow10(places) == x {
		return New(int64(units), places)
	}
	near := New(int64(x*math.Pow10(places+2)*10), places+3)
	near.Rough = true
	return near
}

// Neg returns -x.
func (x Number) Neg() Number { x.Units = -x.Units; return x }

// Abs returns the size of x.
func (x Number) Abs() Number { x.Units = max(x.Units, -x.Units); return x }

// IsInf reports whether x is infinite, of either sign.
func (x Number) IsInf() bool { return x.Exp == Inf.Exp }

// Places returns how many decimal places x needs.
func (x Number) Places() int { return max(-int(x.Exp), 0) }

// Float returns x to within a few roundings.
func (x Number) Float() float64 {
	if x.Exp < 0 && x.Exp >= -22 {
		return float64(x.Units) / math.Pow10(-int(x.Exp))
	}
	return float64(x.Units) * math.Pow10(int(x.Exp))
}

// Less reports whether x is below y.
func (x Number) Less(y Number) bool {
	if x.Exp == y.Exp || x.Units == 0 || y.Units == 0 || (x.Units < 0) != (y.Units < 0) {
		return x.Units < y.Units
	}
	return x.Exact().Minus(y.Exact()).Sign() < 0
}

// A Rounding is a direction.
type Rounding int8

const (
	Down Rounding = iota - 1
	Nearest
	Up
)

// Scale returns x times 10^places as an integer, and a bound on its distance
// from the true product, which is zero if it is exact.
func (x Number) Scale(places int, way Rounding) (units int64, off float64, fits bool) {
	switch shift := places + int(x.Exp); {
	case shift == 0 || x.Units == 0:
		units, fits = x.Units, true
	case shift > 0:
		units, fits = shiftLeft(x.Units, shift)
	default:
		// The rest has the sign of x, and is a share of the divisor.
		rest, divisor := x.Units, int64(math.MaxInt64)
		if -shift < len(powers) {
			divisor = powers[-shift]
			units, rest = x.Units/divisor, x.Units%divisor
		}
		if rest > 0 && (way == Up || way == Nearest && rest > divisor/2) {
			units++
		} else if rest < 0 && (way == Down || way == Nearest && rest < -divisor/2) {
			units--
		}
		if fits = true; rest != 0 {
			off = 1
		}
	}
	if x.Rough {
		margin := max(units, -units)>>RoughBits + 1
		fits = fits && margin < 1<<(62-RoughBits)
		units, off = units+int64(way)*margin, off+float64(2*margin)
	}
	return units, off, fits
}

// Append writes x with no exponent.
func (x Number) Append(dst []byte) []byte {
	if x.Exp == 0 {
		return strconv.AppendInt(dst, x.Units, 10)
	}
	return append(dst, x.String()...)
}

func (x Number) String() string {
	if x.IsInf() {
		return map[bool]string{true: "inf", false: "-inf"}[x.Units > 0]
	}
	return x.Exact().String()
}
