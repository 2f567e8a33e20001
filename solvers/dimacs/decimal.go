package dimacs

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/netreopt/netreopt/solvers"
)

// A decimal is units / 10^places, with as few places as possible.
type decimal struct {
	units  int64
	places int
}

const maxPlaces = 18

var (
	errNotNumber = errors.New("is not a number")
	errComma     = errors.New("has a comma; write decimals with a point, and no thousands separators")
	errTooLong   = fmt.Errorf("is %w: it needs more than 64 bits or 18 decimal places", solvers.ErrRange)
)

// parseDecimal reads an integer, a decimal or scientific notation, exactly.
func parseDecimal(text []byte) (decimal, error) {
	negative := false
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		negative, text = text[0] == '-', text[1:]
	} else if len(text) > 0 && text[0] >= 0x80 {
		text, negative = bytes.CutPrefix(text, []byte("\u2212"))
	}
	var units int64
	digits, zeros, exponent, point, fits := 0, 0, 0, false, true
	for i, c := range text {
		if c|0x20 == 'e' {
			power, err := strconv.ParseInt(string(text[i+1:]), 10, 16)
			if err != nil {
				return decimal{}, errNotNumber
			}
			exponent += int(power)
			break
		}
		switch {
		case c == '.' && !point:
			point = true
			continue
		case c == ',':
			return decimal{}, errComma
		case c-'0' > 9:
			return decimal{}, errNotNumber
		case c == '0':
			zeros++ // held back, in case they only trail
		case fits:
			units, fits = shiftLeft(units, zeros+1)
			units, zeros = units+int64(c-'0'), 0
			fits = fits && units > 0
		}
		if digits++; point {
			exponent--
		}
	}
	if digits == 0 {
		return decimal{}, errNotNumber
	}
	if fits && units == 0 {
		return decimal{}, nil
	}
	if exponent += zeros; fits && exponent > 0 {
		units, fits = shiftLeft(units, exponent)
	}
	if !fits || exponent < -maxPlaces {
		return decimal{}, errTooLong
	}
	if negative {
		units = -units
	}
	return decimal{units, max(-exponent, 0)}, nil
}

// shiftLeft multiplies by a power of ten and reports whether the product fits.
func shiftLeft(x int64, places int) (int64, bool) {
	for ; places > 0 && x != 0; places-- {
		if x > math.MaxInt64/10 || x < -math.MaxInt64/10 {
			return 0, false
		}
		x *= 10
	}
	return x, true
}

// formatDecimal writes units / 10^places without trailing zeros.
func formatDecimal(units int64, places int) string {
	text := strconv.FormatInt(units, 10)
	if places == 0 {
		return text
	}
	digits, sign := strings.TrimPrefix(text, "-"), ""
	if units < 0 {
		sign = "-"
	}
	digits = strings.Repeat("0", max(places+1-len(digits), 0)) + digits
	cut := len(digits) - places
	return sign + strings.TrimSuffix(digits[:cut]+"."+strings.TrimRight(digits[cut:], "0"), ".")
}
