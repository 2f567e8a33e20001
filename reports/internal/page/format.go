package page

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Digits writes x to a number of significant digits, and NaN as nothing.
func Digits(x float64, digits int) string {
	size := math.Abs(x) * (1 + 0.5*math.Pow10(-digits)) // so that 9.999 counts as 10.0
	switch {
	case math.IsNaN(x):
		return ""
	case x == 0:
		return "0"
	case size < 1e-4 || size >= 1e9:
		return strconv.FormatFloat(x, 'e', digits-1, 64)
	}
	return strconv.FormatFloat(x, 'f', max(digits-1-int(math.Floor(math.Log10(size))), 0), 64)
}

// PValue writes a p-value to two digits, however small.
func PValue(p float64) string {
	if p < 1e-300 {
		return "<1e-300"
	}
	return Digits(p, 2)
}

// Join lists words as a sentence does.
func Join(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}

// Count writes a number with its noun.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
