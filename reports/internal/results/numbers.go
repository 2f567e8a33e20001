package results

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	groupedByDots   = regexp.MustCompile(`^[-+]?\d{1,3}(\.\d{3})+(,\d+)?$`)
	groupedByCommas = regexp.MustCompile(`^[-+]?\d{1,3}((,\d{3}){2,}(\.\d+)?|(,\d{3})+\.\d+)$`)
	groupedOnce     = regexp.MustCompile(`^[-+]?[1-9]\d{0,2},\d{3}$`)
	plainNumber     = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	spaces          = strings.NewReplacer(" ", "", "\u00a0", "", "\u202f", "", "\u2212", "-")
)

// settleDecimalMark reads a column as a whole, since 1,234 alone could be
// either a little above one or above a thousand. If the column leaves that
// open, and the reading would change the ratios, it is an error.
func (t *table) settleDecimalMark(column int) error {
	var doubtful *row
	whole := false
	for i, r := range t.rows {
		switch cell := spaces.Replace(r.cells[column]); {
		case groupedOnce.MatchString(strings.Replace(cell, ".", ",", 1)):
			doubtful = &t.rows[i]
		case groupedByCommas.MatchString(cell):
			return nil
		case strings.Contains(cell, ",") || strings.Count(cell, ".") > 1:
			t.decimalComma = true
			return nil
		case strings.Contains(cell, "."):
			return nil
		default:
			whole = whole || !isAbsent(cell)
		}
	}
	if doubtful == nil {
		return nil
	}
	cell := doubtful.cells[column]
	hasComma := strings.Contains(cell, ",")
	// Semicolons go with decimal commas, and commas with decimal points.
	if t.decimalComma = hasComma && t.separator != ','; whole && t.separator != ',' && hasComma != (t.separator == ';') {
		return fmt.Errorf("%s:%d: %s could have a decimal mark or a thousands separator; save the column without separators", t.file, doubtful.line, cell)
	}
	return nil
}

func (t *table) number(cell string) (float64, bool) {
	cell = spaces.Replace(cell)
	switch {
	case groupedByCommas.MatchString(cell) || !t.decimalComma && groupedOnce.MatchString(cell):
		cell = strings.ReplaceAll(cell, ",", "")
	case groupedByDots.MatchString(cell) && (t.decimalComma || strings.Count(cell, ".") > 1):
		cell = strings.ReplaceAll(cell, ".", "")
	}
	cell = strings.Replace(cell, ",", ".", 1)
	value, err := strconv.ParseFloat(cell, 64)
	return value, err == nil && plainNumber.MatchString(cell) && !math.IsInf(value, 0)
}

func isAbsent(cell string) bool {
	return slices.Contains([]string{"", "na", "n/a", "#n/a", "nan", "null", "-"}, strings.ToLower(cell))
}
