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
	if slices.ContainsFunc(records, func(r Record) bool { _, has := r.Values["cpu-ns/op"]; return !has && r.Failure == nil }) {
		return "ns/op"
	}
	return "cpu-ns/op"
}

var (
	humps    = regexp.MustCompile(`(\p{Ll})(\p{Lu}\p{Ll})|(\p{Ll}{3})(\p{Lu}{2})`)
	codes    = regexp.MustCompile(`(^|[^\pL])(\pL\d)`)
	notWords = regexp.MustCompile(`[^\pL]+`)
)

// words cuts a name such as "cpuTime (ms)" into lower-case words. A letter with a number, such as S1, is no known one.
func words(name string) []string {
	name = humps.ReplaceAllString(codes.ReplaceAllString(name, "${1}x$2"), "$1$3 $2$4")
	return strings.Fields(strings.ToLower(notWords.ReplaceAllString(name, " ")))
}

// A vocabulary is words with spaces between.
type vocabulary string

func (v vocabulary) has(word string) bool {
	return word != "" && !strings.Contains(word, " ") && strings.Contains(" "+string(v)+" ", " "+word+" ")
}

// inName reports whether any word of a name is in v.
func (v vocabulary) inName(name string) bool { return slices.ContainsFunc(words(name), v.has) }

const (
	timeWords vocabulary = "ns us µs μs ms s sec secs second seconds millisecond millis milliseconds micros microseconds nanos nanoseconds minutes hours " +
		"time times runtime walltime cputime realtime solvetime wallclock elapsed duration latency zeit laufzeit"
	rateWords vocabulary = "throughput bandwidth speed speedup goodput qps rps tps fps iops ips flops mflops gflops tflops mips kbps mbps gbps hz khz mhz ghz"
)

var perTime = regexp.MustCompile(`(?i)(/\s*|per[ _-]?)(ns|us|µs|μs|ms|s|secs?|seconds?|min|minutes?|h|hours?|milliseconds?)($|[^\pL])|^ops$|_ps$|(ops|items|bytes|reqs?|requests|mb|gb)_(s|sec)$`)

// IsTime reports whether a unit or a column's name speaks of time.
func IsTime(name string) bool {
	isPrice := strings.Contains(name, "$") // such as US$ and S$
	return (timeWords + " wall").inName(name) && !IsRate(name) && !isPrice
}

// IsRate reports whether a unit is one of those, such as MB/s, where more is faster.
func IsRate(name string) bool { return perTime.MatchString(name) || rateWords.inName(name) }

// A Direction says which values of a measurement are the better ones.
type Direction uint8

const (
	Unstated Direction = iota
	Lower
	Higher
)

// A scale is a unit as a multiple of its dimension's first.
type scale struct {
	dimension string
	size      float64
}

var scales = map[string]scale{
	"ns": {"s", 1e-9}, "us": {"s", 1e-6}, "µs": {"s", 1e-6}, "μs": {"s", 1e-6}, "ms": {"s", 1e-3}, "msec": {"s", 1e-3},
	"s": {"s", 1}, "sec": {"s", 1}, "secs": {"s", 1}, "second": {"s", 1}, "seconds": {"s", 1},
	"nanoseconds": {"s", 1e-9}, "microseconds": {"s", 1e-6}, "milliseconds": {"s", 1e-3}, "millis": {"s", 1e-3},
	"min": {"s", 60}, "minutes": {"s", 60}, "h": {"s", 3600}, "hours": {"s", 3600},
	"b": {"B", 1}, "kb": {"B", 1e3}, "mb": {"B", 1e6}, "gb": {"B", 1e9}, "kib": {"B", 1 << 10}, "mib": {"B", 1 << 20}, "gib": {"B", 1 << 30},
	"op": {"op", 1}, "ops": {"op", 1}, "%": {"%", 1},
}

// parseScale reads a unit such as ms or MB/s. One that it does not know is its own dimension.
func parseScale(unit string) (s scale, known bool) {
	above, below, isRatio := strings.Cut(strings.ToLower(unit), "/")
	if s, known = scales[above]; !known {
		s = scale{above, 1}
	}
	if per, knownPer := scales[below]; isRatio && knownPer {
		return scale{s.dimension + "/" + per.dimension, s.size / per.size}, true
	} else if isRatio {
		s.dimension += "/" + below
	}
	return s, known
}

// Seconds returns the length of the unit of time that a name gives, or zero.
func Seconds(name string) float64 {
	for _, word := range words(name) {
		if s := scales[word]; s.dimension == "s" && word != "min" && !IsRate(name) {
			return s.size
		}
	}
	return 0
}
