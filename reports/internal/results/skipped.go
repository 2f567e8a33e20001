package results

import (
	"fmt"
	"slices"
	"strings"
)

const skipWords vocabulary = "skip skipped"

// findSkipped marks the rows that have no measurement, and say that their run was not made.
func (r *reading) findSkipped() error {
	if slices.ContainsFunc(r.options.Failed, func(value string) bool { return skipWords.inName(value) }) {
		return nil
	}
	count := 0
	for row, q := range r.response.numbers {
		saysSo := func(c *column) bool {
			cell := strings.ToLower(c.cells[row])
			return skipWords.has(cell) || skipWords.Names(c.name) && trueWords.has(cell)
		}
		if q.value != 0 {
			continue
		}
		if saysSo(r.response) || slices.ContainsFunc(r.open, saysSo) || slices.ContainsFunc(r.statuses, func(s status) bool { return saysSo(s.column) }) {
			r.isNoRun[row] = true
			count++
		}
	}
	if count > 0 {
		r.notes = append(r.notes, fmt.Sprintf("The runs that the table calls skipped are not counted: %d of %d.", count, r.rows()))
	}
	return nil
}
