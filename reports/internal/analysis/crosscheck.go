package analysis

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/perf/benchmath"

	"github.com/netreopt/netreopt/reports/internal/stats"
)

// A Crosscheck sets benchstat's test beside Tukey's for one pair of a slice.
type Crosscheck struct {
	Slice      *Slice
	I, J       int // groups
	Tukey      stats.Difference
	BenchstatP float64
	Samples    int // on the smaller side
}

// Agree reports whether both tests find a difference, or neither does.
func (c Crosscheck) Agree() bool { return c.Tukey.Significant() == (c.BenchstatP < stats.Alpha) }

// maxCrosschecks bounds the exact U tests, which are slow.
const maxCrosschecks = 3000

// Crosschecks runs benchstat's own test on the headline slices and the finest
// ones, as far as there is time for them.
func (a *Analysis) Crosschecks() []Crosscheck {
	var checks []Crosscheck
	chosen := a.Headline()
	if chosen[0].By != a.Others() {
		chosen = slices.Concat(chosen, a.SlicesOf(a.Others()))
	}
	for _, s := range chosen {
		if !s.Complete && (s.By != a.Others() || a.HasUnit()) {
			continue // benchstat would set different cases side by side
		}
		samples := make([]*benchmath.Sample, len(s.Groups))
		for i, g := range s.Groups {
			values := make([]float64, len(g.Members))
			for k, o := range g.Members {
				values[k] = a.Observations[o].Value
			}
			samples[i] = benchmath.NewSample(values, &benchmath.DefaultThresholds)
		}
		for i := range s.Groups {
			for j := i + 1; j < len(s.Groups) && len(checks) < maxCrosschecks; j++ {
				test := benchmath.AssumeNothing.Compare(samples[i], samples[j])
				checks = append(checks, Crosscheck{s, i, j, s.Pair(i, j).Difference, test.P, min(test.N1, test.N2)})
			}
		}
	}
	return checks
}

var breaksName = regexp.MustCompile(`[\s\pZ\pC/=]`)

// WriteBenchstat writes the observations as benchmark text, for benchstat to read.
func (d *Data) WriteBenchstat(w io.Writer) error {
	word := func(text string) string { return breaksName.ReplaceAllString(text, "_") }
	var text strings.Builder
	for _, o := range d.Observations {
		// The name ends in -1, so that no level is taken for a count of processors.
		text.WriteString("Benchmark" + word(d.Title))
		for i, f := range d.Factors {
			text.WriteString("/" + word(f.Name) + "=" + word(f.Levels[o.Levels[i]]))
		}
		if d.HasUnit() {
			text.WriteString("/" + word(d.Unit.Name) + "=" + word(d.Unit.Levels[o.Unit]))
		}
		fmt.Fprintf(&text, "-1 1 %v %s\n", o.Value, strings.Join(strings.Fields(d.Response), "_"))
	}
	_, err := io.WriteString(w, text.String())
	return err
}
