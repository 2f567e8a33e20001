package results

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var (
	groupedByDots   = regexp.MustCompile(`^[-+]?\d{1,3}(\.\d{3})+(,\d+)?$`)
	groupedByCommas = regexp.MustCompile(`^[-+]?\d{1,3}((,\d{3}){2,}(\.\d+)?|(,\d{3})+\.\d+)$`)
	groupedOnce     = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)
	plainNumber     = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	withUnit        = regexp.MustCompile(`^(>=?|≥)?([-+]?[\d.,]*\d\.?(?:[eE][-+]?\d+)?)([\pL%][\pL/]*)?$`)
	clockTime       = regexp.MustCompile(`^(?:(\d+):)?(\d+):(\d\d(?:\.\d+)?)$`)
	spaces          = strings.NewReplacer(" ", "", "\u00a0", "", "\u202f", "", "\u2009", "", "'", "", "’", "", "\u2212", "-")
)

// A quantity is a cell that holds a number.
type quantity struct {
	digits string
	value  float64
	unit   string
	above  bool // the true value is more: ">3600"
}

// splitQuantity takes a cell apart, and leaves the value to the column.
func splitQuantity(cell string) (q quantity, ok bool) {
	cell = spaces.Replace(cell)
	if m := withUnit.FindStringSubmatch(cell); m != nil {
		_, known := parseScale(m[3])
		return quantity{digits: m[2], unit: m[3], above: m[1] != ""}, m[3] == "" || known
	}
	if m := clockTime.FindStringSubmatch(cell); m != nil {
		cell = "0" + m[1] + "h" + m[2] + "m" + m[3] + "s"
	}
	d, err := time.ParseDuration(cell)
	return quantity{digits: strconv.FormatFloat(d.Seconds(), 'e', -1, 64), unit: "s"}, err == nil
}

// decimalMark reads a column as a whole, since 1,234 alone could be either a
// little above one or above a thousand. If the column leaves that open, and the
// reading would change the ratios, doubtful is the place of such a number.
func decimalMark(numbers []quantity, separator rune) (comma bool, doubtful int) {
	doubtful = -1
	whole := false
	for i, q := range numbers {
		switch cell := q.digits; {
		case groupedOnce.MatchString(strings.Replace(cell, ".", ",", 1)):
			doubtful = i
		case groupedByCommas.MatchString(cell):
			return false, -1
		case strings.Contains(cell, ",") || strings.Count(cell, ".") > 1:
			return true, -1
		case strings.Contains(cell, "."):
			return false, -1
		default:
			whole = whole || cell != "" && !q.above
		}
	}
	if doubtful < 0 {
		return false, -1
	}
	// Semicolons go with decimal commas, and commas with decimal points.
	hasComma := strings.Contains(numbers[doubtful].digits, ",")
	if !whole || separator == ',' || hasComma == (separator == ';') {
		doubtful = -1
	}
	return hasComma && separator != ',', doubtful
}

func parseNumber(cell string, decimalComma bool) (float64, bool) {
	switch {
	case groupedByCommas.MatchString(cell) || !decimalComma && groupedOnce.MatchString(cell):
		cell = strings.ReplaceAll(cell, ",", "")
	case groupedByDots.MatchString(cell) && (decimalComma || strings.Count(cell, ".") > 1):
		cell = strings.ReplaceAll(cell, ".", "")
	}
	cell = strings.Replace(cell, ",", ".", 1)
	value, err := strconv.ParseFloat(cell, 64)
	return value, err == nil && plainNumber.MatchString(cell) && !math.IsInf(value, 0)
}
