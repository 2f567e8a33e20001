package results

import (
	"regexp"
	"slices"
	"strings"
)

// InputUnit is a metric by which a benchmark can vouch for its input.
const InputUnit = "input-crc"

// UsualResponse returns a CSV file's measured column; for benchmarks, CPU time
// if all the records have it, and otherwise wall time.
func UsualResponse(records []Record) string {
	if records[0].Response != "" {
		return records[0].Response
	}
	if slices.ContainsFunc(records, func(r Record) bool { _, has := r.Values["cpu-ns/op"]; return !has }) {
		return "ns/op"
	}
	return "cpu-ns/op"
}

var timeWords = regexp.MustCompile(`(?i)(^|[^a-z])(ns|us|µs|ms|secs?|seconds|(run)?time|elapsed|duration|latency)($|[^a-z])`)

// IsTime reports whether a unit or a column's name speaks of time.
func IsTime(name string) bool { return timeWords.MatchString(name) && !IsRate(name) }

// IsRate reports whether a unit is one of those, such as MB/s, where more is faster.
func IsRate(name string) bool {
	return strings.HasSuffix(name, "/s") || strings.HasSuffix(name, "/sec")
}
