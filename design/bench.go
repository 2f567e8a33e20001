package design

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/netreopt/netreopt/design/internal/measure"
	"github.com/netreopt/netreopt/internal/benchfilter"
)

// Main is a TestMain that gives each run 150 ms, or 2 ms under -short, unless
// -benchtime is set. At go test's usual second a study takes four times as long.
func Main(m *testing.M) {
	flag.Parse()
	chosen := false
	flag.Visit(func(f *flag.Flag) { chosen = chosen || f.Name == "test.benchtime" })
	if !chosen && testing.Short() {
		setBenchTime(quickBenchTime)
	} else if !chosen {
		setBenchTime(benchTime)
	}
	os.Exit(m.Run())
}

func setBenchTime(limit fmt.Stringer) {
	// It fails only for a time that is not positive.
	if flag.Set("test.benchtime", limit.String()) != nil {
		_ = flag.Set("test.benchtime", "1x")
	}
}

// Run makes each run that -bench selects a sub-benchmark of b; under -short it
// runs [Study.Quick]. One op is one whole series. The seed, the machine and the
// planned runs are printed first.
func (s Study) Run(b *testing.B) {
	if testing.Short() {
		s = s.Quick()
	}
	p, err := s.Plan()
	if err != nil {
		b.Fatal(err)
	}
	p.runOn(b, nil)
}

// runOn calls after, if there is one, with the trial of each run that succeeds.
func (p *Plan) runOn(b *testing.B, after func(name string, r run, t *measure.Trial)) {
	selected := benchfilter.FromFlags()
	left := func(r run) bool { return !selected(b.Name() + "/" + r.name()) }
	fmt.Print(settings(p.study.Seed), plannedLines(b.Name(), slices.DeleteFunc(slices.Clone(p.cells), left)))
	bench := workbench{timeout: p.study.Timeout}
	defer bench.clear()
	for _, r := range p.runs {
		var last *measure.Trial
		succeeded := b.Run(r.name(), func(b *testing.B) {
			var err error
			if last, err = bench.measure(b.Context(), b, r); err != nil {
				// The line may be open: a repeat prints its name first.
				fmt.Print("\n", failedLine(b.Name(), err))
				b.Fatal(err)
			}
		})
		if succeeded && last != nil && after != nil {
			after(b.Name()+"/"+r.name(), r, last)
		}
	}
}
