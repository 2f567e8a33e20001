package decimal

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// An Exact is a decimal of any length. Its methods return new values.
type Exact struct {
	units int64
	wide  *big.Int // in place of units, if they do not fit
	exp   int
}

// Exact returns x, which is finite, as it was read.
func (x Number) Exact() Exact { return Exact{units: x.Units, exp: int(x.Exp)} }

// Shortest returns the shortest decimal that gives the finite x.
func Shortest(x float64) Exact {
	number, _ := Parse(strconv.AppendFloat(nil, x, 'e', -1, 64))
	return number.Exact()
}

// at returns the units for an exponent that is no greater than x's.
func (x Exact) at(exp int) *big.Int {
	units := cmp.Or(x.wide, big.NewInt(x.units))
	if exp == x.exp {
		return units
	}
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(x.exp-exp)), nil)
	return power.Mul(power, units)
}

// Plus returns x + y.
func (x Exact) Plus(y Exact) Exact {
	if x.Sign() == 0 {
		return y
	} else if y.Sign() == 0 {
		return x
	}
	exp := min(x.exp, y.exp)
	a, aFits := shiftLeft(x.units, x.exp-exp)
	b, bFits := shiftLeft(y.units, y.exp-exp)
	if aFits && bFits && x.wide == nil && y.wide == nil && max(a, -a, b, -b) < 1<<62 {
		return Exact{units: a + b, exp: exp}
	}
	return Exact{wide: new(big.Int).Add(x.at(exp), y.at(exp)), exp: exp}
}

// Minus returns x - y.
func (x Exact) Minus(y Exact) Exact { return x.Plus(y.Neg()) }

// Neg returns -x.
func (x Exact) Neg() Exact { return x.Times(Exact{units: -1}) }

// Times returns x * y.
func (x Exact) Times(y Exact) Exact {
	if x.wide == nil && y.wide == nil && math.Abs(float64(x.units)*float64(y.units)) < 1<<62 {
		return Exact{units: x.units * y.units, exp: x.exp + y.exp}
	}
	return Exact{wide: new(big.Int).Mul(x.at(x.exp), y.at(y.exp)), exp: x.exp + y.exp}
}

// Sign returns -1, 0 or 1.
func (x Exact) Sign() int {
	if x.wide != nil {
		return x.wide.Sign()
	}
	return cmp.Compare(x.units, 0)
}

// Float returns the float nearest to x.
func (x Exact) Float() float64 {
	if x.wide == nil && x.exp <= 0 && x.exp >= -22 && max(x.units, -x.units) <= 1<<53 {
		return float64(x.units) / math.Pow10(-x.exp)
	}
	value, _ := strconv.ParseFloat(x.String(), 64)
	return value
}

// ParseExact is Parse with every digit kept, for a finite number.
func ParseExact(text []byte) (Exact, error) {
	x, err := Parse(text)
	if err != nil || x.IsInf() {
		return Exact{}, cmp.Or(err, ErrSyntax)
	}
	if !x.Rough || len(text) > 4*maxExp {
		return x.Exact(), nil
	}
	digits, power, _ := strings.Cut(strings.ToLower(strings.TrimLeft(string(text), "+-\u2212")), "e")
	whole, fraction, _ := strings.Cut(digits, ".")
	exp, _ := strconv.Atoi(power)
	wide, _ := new(big.Int).SetString(whole+fraction, 10)
	if x.Units < 0 {
		wide.Neg(wide)
	}
	return Exact{wide: wide, exp: exp - len(fraction)}, nil
}

// String writes x with no exponent and no trailing zeros.
func (x Exact) String() string {
	text := strconv.FormatInt(x.units, 10)
	if x.wide != nil {
		text = x.wide.String()
	}
	if text == "0" || x.exp == 0 {
		return text
	} else if x.exp > 0 {
		return text + strings.Repeat("0", x.exp)
	}
	digits, sign := strings.TrimPrefix(text, "-"), ""
	if x.Sign() < 0 {
		sign = "-"
	}
	digits = strings.Repeat("0", max(1-x.exp-len(digits), 0)) + digits
	cut := len(digits) + x.exp
	return sign + strings.TrimSuffix(digits[:cut]+"."+strings.TrimRight(digits[cut:], "0"), ".")
}

// Number returns x, with at least 18 of its digits.
func (x Exact) Number() Number {
	if x.wide == nil {
		return New(x.units, -x.exp)
	}
	number, _ := Parse([]byte(x.String()))
	return number
}
