package results

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/netreopt/netreopt/internal/table"
)

var (
	withUnit = regexp.MustCompile(`^(>=?|≥)?\s*(.*\d\.?)[\s\x{a0}\x{202f}]*([\pL%][\pL/]*)?$`)
	// A bound such as <0.01 is taken at its value, bold type as plain, and a mean without its deviation.
	trimmings = regexp.MustCompile(`^(?:<=?|≤)\s*|^\*\*|\*\*$|\s*(?:±|\+/?-)\s*[\d.,]+`)
	clockTime = regexp.MustCompile(`^(?:(\d+):)?(\d+):(\d\d(?:\.\d+)?)$`)
)

// A quantity is a cell that holds a number.
type quantity struct {
	digits string
	value  float64
	unit   string
	above  bool // the true value is more: ">3600"

	isDoubtful bool // the value depends on the decimal mark
}

// splitQuantity takes a cell apart, and leaves the value to the column.
func splitQuantity(cell string) (q quantity, ok bool) {
	if table.IsNumber(cell) {
		return quantity{digits: cell}, true
	}
	cell = trimmings.ReplaceAllString(cell, "")
	if m := withUnit.FindStringSubmatch(cell); m != nil && table.IsNumber(m[2]) {
		if _, known := parseScale(m[3]); !known && m[3] != "" {
			return q, false
		}
		return quantity{digits: m[2], unit: m[3], above: m[1] != ""}, true
	}
	if m := clockTime.FindStringSubmatch(cell); m != nil {
		cell = "0" + m[1] + "h" + m[2] + "m" + m[3] + "s"
	}
	d, err := time.ParseDuration(strings.ReplaceAll(cell, " ", ""))
	if err != nil {
		return q, false
	}
	return quantity{digits: formatNumber(d.Seconds()), unit: "s"}, true
}

var bareMinutes = regexp.MustCompile(`^\d+(\.\d+)?m$`)

// splitQuantities takes a column's cells. Beside seconds 2m is two minutes, and otherwise it may be two million.
func splitQuantities(cells []string) []quantity {
	numbers := make([]quantity, len(cells))
	for i, cell := range cells {
		numbers[i], _ = splitQuantity(cell)
	}
	hasSeconds := slices.ContainsFunc(numbers, func(q quantity) bool { return q.unit == "s" })
	for i, cell := range cells {
		if hasSeconds && bareMinutes.MatchString(cell) {
			numbers[i], _ = splitQuantity(cell + "0s")
		}
	}
	return numbers
}

// formatNumber writes one that no decimal mark can be mistaken in.
func formatNumber(x float64) string { return strconv.FormatFloat(x, 'e', -1, 64) }

// A doubt is about the decimal mark of a column. It counts once the column is the response.
type doubt struct {
	table.Certainty
	taken table.Mark
	text  string
}

// columns parses a sheet's numbers. A mark that is given settles those that could have either.
func (s *sheet) columns(given table.Mark) (columns []*column) {
	numbers := make([][]quantity, len(s.header))
	evidence := make([]table.Evidence, len(s.header))
	var whole table.Evidence
	for i := range s.header {
		numbers[i] = splitQuantities(s.cellsAt(i))
		for j, row := range s.rows {
			cell := table.Cell{Text: numbers[i][j].digits, Line: row.Line}
			evidence[i].Observe(cell)
			whole.Observe(cell)
		}
	}
	for i, name := range s.header {
		mark, certainty := evidence[i].Decide(whole, s.separator)
		isByCustom := evidence[i].Doubtful.Text != "" && evidence[i].Mark() == table.NoMark && whole.Mark() == table.NoMark
		if isByCustom && mark == table.Comma {
			certainty = table.Likely // spreadsheets group thousands beside semicolons too
		}
		if given != table.NoMark {
			mark, certainty = given, table.Sure
		}
		cells := make([]string, len(s.rows))
		for j, row := range s.rows {
			cells[j] = row.Cells[i]
			numbers[i][j].parse(mark)
		}
		c := newColumn(name, cells, numbers[i])
		if certainty != table.Sure {
			text := fmt.Sprintf("%s:%d: %s", s.file, evidence[i].Doubtful.Line, evidence[i].Doubt(mark, certainty))
			c.doubts = []doubt{{certainty, mark, text}}
		}
		columns = append(columns, c)
	}
	return columns
}

// checkMark deals with the doubts on the response's decimal mark.
func (r *reading) checkMark() error {
	// If every number is doubtful, the mark changes none of their ratios.
	matters := !all(r.response.numbers, func(q quantity) bool { return q.digits == "" || q.isDoubtful })
	for _, d := range r.response.doubts {
		if !matters {
			return nil
		}
		if d.Certainty == table.Unknown {
			return placed{fmt.Errorf("%s, or give --decimal point or --decimal comma", d.text)}
		}
		r.warnings = append(r.warnings, d.text)
	}
	if len(r.response.doubts) > 0 {
		r.options.Decimal = r.response.doubts[0].taken
		r.doubt(func(o *Options) { o.Decimal = r.options.Decimal.Other() })
	}
	return nil
}

// parse makes the digits plain, and sets the value.
func (q *quantity) parse(mark table.Mark) {
	q.isDoubtful = table.IsDoubtful(q.digits)
	q.digits = table.Plain(q.digits, mark)
	value, err := strconv.ParseFloat(q.digits, 64)
	q.value = value
	if err != nil {
		*q = quantity{}
	}
}

// resolution is one in the last digit.
func (q quantity) resolution() float64 {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(q.digits), "e")
	power, _ := strconv.Atoi(exponent)
	_, decimals, _ := strings.Cut(mantissa, ".")
	return math.Pow10(power - len(decimals))
}
