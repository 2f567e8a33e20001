package analysis

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/page"
	"github.com/netreopt/netreopt/reports/internal/results"
	"github.com/netreopt/netreopt/reports/internal/stats"
)

// IsSpeed reports whether the best level can be called the fastest.
func (d *Data) IsSpeed() bool {
	if d.Higher {
		return results.IsRate(d.Measure)
	}
	return results.IsTime(d.Measure) || d.Limit > 0
}

// Measured undoes the analysis scale. A mean of logarithms becomes a geometric mean.
func (d *Data) Measured(y float64) float64 {
	if d.Raw {
		return y
	}
	return math.Exp(y) - d.Offset
}

// InNanoseconds reports whether the response is a time that can be shown in larger units.
func (d *Data) InNanoseconds() bool {
	return d.Measure == "ns" || strings.HasSuffix(d.Measure, "ns/op")
}

// Amount writes a measured value, with a unit if it is a time in nanoseconds.
func (d *Data) Amount(value float64) string {
	if math.IsNaN(value) {
		return "?"
	} else if !d.InNanoseconds() {
		return page.Digits(value, 4)
	}
	unit := 0
	for ; unit < 3 && math.Abs(value) >= 1000; unit++ {
		value /= 1000
	}
	return page.Digits(value, 3) + " " + [...]string{"ns", "µs", "ms", "s"}[unit]
}

// Gap writes a difference of means: as a ratio on the log scale.
func (d *Data) Gap(diff float64) string {
	if d.Raw || math.IsNaN(diff) {
		return d.Amount(diff)
	}
	const hidden = 0.005 // by two decimals
	if size := math.Abs(diff); hidden/10 < size && size < hidden {
		return strconv.FormatFloat(math.Exp(diff), 'f', 3, 64) + "×"
	}
	return page.Digits(math.Exp(diff), 3) + "×"
}

// Interval writes a difference's interval as Gap would, or nothing if it has none.
func (d *Data) Interval(diff stats.Difference) string {
	if math.IsNaN(diff.Low) {
		return ""
	}
	return fmt.Sprintf("%s to %s", strings.TrimSuffix(d.Gap(diff.Low), "×"), strings.TrimSuffix(d.Gap(diff.High), "×"))
}

// Keys returns the names of the factors that define a slice.
func (d *Data) Keys(s *Slice) (keys []string) {
	for i, f := range d.Factors {
		if s.By.Has(i) {
			keys = append(keys, f.Name)
		}
	}
	return keys
}

// Values returns the levels that define a slice, in the order of Keys.
func (d *Data) Values(s *Slice) (values []string) {
	for i, f := range d.Factors {
		if s.By.Has(i) {
			values = append(values, f.Levels[s.Levels[i]])
		}
	}
	return values
}
