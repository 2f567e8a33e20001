package design

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/netreopt/netreopt/design/internal/measure"
)

func TestMain(m *testing.M) { Main(m) }

// BenchmarkPreliminary is the paper's section 5: are 200 subproblems enough?
// Three samples of the study get series of 500. The first base problem of each
// gives a time for every subproblem; the others give the variance between base
// problems. netreopt preliminary analyses the output.
func BenchmarkPreliminary(b *testing.B) {
	study := Default()
	study.Steps = []int{500}
	if testing.Short() {
		study.Replicates = 2
	}
	plan, err := study.Plan()
	if err != nil {
		b.Fatal(err)
	}
	samplePercent := map[string]int{
		"class=transportation/size=large/": 25,
		"class=transshipment/size=medium/": 5,
		"class=transportation/size=small/": 5,
	}
	unsampled := func(r run) bool { return samplePercent[r.base.group] != r.params.Percent }
	plan.runs, plan.cells = slices.DeleteFunc(plan.runs, unsampled), slices.DeleteFunc(plan.cells, unsampled)
	plan.runOn(b, func(name string, r run, t *measure.Trial) {
		if slices.Index(plan.bases, r.base)%study.Replicates != 0 {
			return
		}
		var lines strings.Builder
		for i, elapsed := range stepTimes(b, t) {
			fmt.Fprintf(&lines, "%s/step=%d 1 %d ns/op\n", name, i+1, elapsed)
		}
		fmt.Print(lines.String())
	})
}

// stepTimes returns each subproblem's median over a few passes. It uses the wall
// clock, since reading the CPU clock takes as long as a quick subproblem.
func stepTimes(b *testing.B, t *measure.Trial) []time.Duration {
	const passes = 5
	times := make([][passes]time.Duration, len(t.Steps))
	for pass := range passes {
		t.Start.Restore()
		for i := range t.Steps {
			start := time.Now()
			if err := t.Advance(b.Context(), i+1); err != nil {
				b.Fatal(err)
			}
			times[i][pass] = time.Since(start)
		}
		if err := t.Check(); err != nil {
			b.Fatal(err)
		}
	}
	medians := make([]time.Duration, len(times))
	for i := range times {
		slices.Sort(times[i][:])
		medians[i] = max(times[i][passes/2], 1)
	}
	return medians
}
