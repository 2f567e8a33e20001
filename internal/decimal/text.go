package decimal

import (
	"bytes"
	"errors"
	"math/big"
	"strconv"
)

// MaxDigits is the longest number that Parse takes. An exact optimum may have twice the digits of its data, and more.
const MaxDigits = 20_000

// The faults of Parse read as the end of a sentence about the text.
var (
	ErrSyntax = errors.New("is not a number")
	ErrComma  = errors.New("has a comma; write decimals with a point, and no thousands separators")
	ErrLong   = errors.New("has too many digits")
)

// CutSign removes a plus, a hyphen or a minus sign.
func CutSign(text []byte) (rest []byte, negative bool) {
	switch {
	case len(text) == 0:
		return text, false
	case text[0] == '-' || text[0] == '+':
		return text[1:], text[0] == '-'
	case text[0] >= 0x80:
		return bytes.CutPrefix(text, []byte("\u2212"))
	}
	return text, false
}

// Parse reads an integer, a decimal or scientific notation, and keeps every digit.
func Parse(text []byte) (Number, error) {
	var x Number
	text, x.negative = CutSign(text)
	if len(text) > MaxDigits {
		return Number{}, ErrLong
	}
	point, digits := -1, 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c-'0' <= 9:
			x.size.low = 10*x.size.low + uint64(c-'0')
			digits++
		case c == '.' && point < 0:
			point = i
		case c == 'e' || c == 'E':
			power, err := strconv.ParseInt(string(text[i+1:]), 10, 16)
			if err != nil {
				return Number{}, ErrSyntax
			}
			x.exp, text = int32(power), text[:i]
		case c == ',':
			return Number{}, ErrComma
		default:
			return Number{}, ErrSyntax
		}
	}
	if digits == 0 {
		return Number{}, ErrSyntax
	}
	if point >= 0 {
		x.exp -= int32(len(text) - point - 1)
	}
	if digits > wordDigits {
		x.size, x.wide = parseLong(text)
	}
	if x.IsZero() {
		return Number{}, nil
	}
	return x, nil
}

// parseLong reads digits, and passes over a point.
func parseLong(text []byte) (uint128, *big.Int) {
	var size uint128
	for _, c := range text {
		if c == '.' {
			continue
		}
		tenfold, productFits := size.times(10)
		next, sumFits := tenfold.plus(uint128{low: uint64(c - '0')})
		if !productFits || !sumFits {
			wide, _ := new(big.Int).SetString(string(bytes.Replace(text, []byte("."), nil, 1)), 10)
			return uint128{}, wide
		}
		size = next
	}
	return size, nil
}

// appendSize writes the digits of the size.
func (x Number) appendSize(dst []byte) []byte {
	switch {
	case x.wide != nil:
		return x.wide.Append(dst, 10)
	case x.size.high == 0:
		return strconv.AppendUint(dst, x.size.low, 10)
	}
	leading, last := x.size.divide(powers[wordDigits])
	dst = Number{size: leading}.appendSize(dst)
	for place := wordDigits - 1; place > 0 && last < powers[place]; place-- {
		dst = append(dst, '0')
	}
	return strconv.AppendUint(dst, last, 10)
}

// Append writes x with no exponent and no trailing zeros.
func (x Number) Append(dst []byte) []byte {
	if x.IsZero() {
		return append(dst, '0')
	} else if x.negative {
		dst = append(dst, '-')
	}
	if x.exp >= 0 {
		return appendZeros(x.appendSize(dst), int(x.exp))
	}
	var buffer [40]byte
	digits := x.appendSize(buffer[:0])
	point := len(digits) + int(x.exp)
	if point <= 0 {
		dst = appendZeros(append(dst, "0."...), -point)
		dst = append(dst, digits...)
	} else {
		dst = append(append(dst, digits[:point]...), '.')
		dst = append(dst, digits[point:]...)
	}
	return bytes.TrimSuffix(bytes.TrimRight(dst, "0"), []byte("."))
}

func appendZeros(dst []byte, count int) []byte {
	for range count {
		dst = append(dst, '0')
	}
	return dst
}

func (x Number) String() string { return string(x.Append(nil)) }
