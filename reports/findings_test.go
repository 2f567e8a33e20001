package reports_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/reports"
)

// asInThePaper makes primal twice as fast as dual after cost changes, and half as fast otherwise.
func asInThePaper(r simulated) float64 {
	switch {
	case r.solver == "kilter":
		return 2 + r.noise/20
	case (r.solver == "primal") == (r.change == "cost"):
		return r.noise / 20
	}
	return math.Ln2 + r.noise/20
}

func TestConclusionsFollowTheData(t *testing.T) {
	verdicts := func(effect func(simulated) float64) string {
		report, err := analyze(reports.Options{}, simulate(4, effect))
		var summary strings.Builder
		if err != nil || report.WriteSummary(&summary) != nil {
			t.Fatal(err)
		}
		if lines := strings.Count(summary.String(), "\n"); lines > 55 {
			t.Errorf("the summary has %d lines", lines)
		}
		return strings.Join(strings.Fields(summary.String()), " ")
	}
	wantAll(t, verdicts(asInThePaper), "After cost changes, primal is fastest", "After rhs changes, dual is fastest",
		"A holds, B holds, C has a tie resolved, D has a tie resolved, E holds, F has a tie resolved, G holds", "unit error 18", "series error 90", "within error 216")
	wantAll(t, verdicts(func(r simulated) float64 { return -asInThePaper(r) }), "A reversed, B reversed", "G reversed")
	wantAll(t, verdicts(func(r simulated) float64 { return r.noise / 50 }), "tie for fastest", "A undecided", "D holds", "G undecided")
	wantAll(t, verdicts(func(r simulated) float64 { return r.noise / 2 }), "D undecided")
}

func TestDiagnosticsChangeTheReport(t *testing.T) {
	cautions := []string{"Variance is unequal", "Results drift", "so read a p-value"}
	for flagged, effect := range map[string]func(simulated) float64{
		"": asInThePaper,
		"Variance is unequal": func(r simulated) float64 {
			if r.class == "transshipment" {
				r.noise *= 3
			}
			return asInThePaper(r)
		},
		"Results drift": func(r simulated) float64 { return asInThePaper(r) + float64(r.order)/1000 },
		"so read a p-value": func(r simulated) float64 {
			if r.order == 100 {
				r.noise = 10
			}
			return asInThePaper(r)
		},
	} {
		text := said(t, reports.Options{}, simulate(4, effect))
		wantAll(t, text, flagged)
		for _, caution := range cautions {
			if flagged == "" && strings.Contains(text, caution) {
				t.Errorf("clean data get the caution %q", caution)
			}
		}
	}
}

func TestLeadThatRestsOnOthersVarianceIsQualified(t *testing.T) {
	text := "change,solver,ns\n"
	for i := range 12 {
		wobble := float64(i%4) - 1.5
		for _, quiet := range []string{"a", "b", "c", "d", "e", "f", "g"} {
			text += fmt.Sprintf("%s,x,%v\n%[1]s,y,%[3]v\n", quiet, 100+wobble/10, 200+wobble/10)
		}
		text += fmt.Sprintf("noisy,x,%v\nnoisy,y,%v\n", 100+20*wobble, 112+20*wobble)
	}
	got := said(t, reports.Options{Raw: true}, text)
	if strings.Count(got, "was not told apart from") != 1 || !strings.Contains(got, "After noisy changes, x looks fastest") || strings.Count(got, "? 100") != 1 {
		t.Errorf("want only the noisy slice's lead withdrawn: %.1200s", got)
	}
}

func TestTooLittleDataSaysWhatIsNeeded(t *testing.T) {
	const once = "BenchmarkSort/quick/10-8 1 5 ns/op\nBenchmarkSort/heap/10-8 1 9 ns/op\nBenchmarkSort/quick/99-8 1 50 ns/op\nBenchmarkSort/heap/99-8 1 80 ns/op\n"
	wantAll(t, said(t, reports.Options{}, once), "quick looks fastest, untested", "-count=10", "--unit part2")
	wantAll(t, said(t, reports.Options{Unit: "part2"}, once), "only 1 degree of freedom")
}

func TestRepeatsAreReplicatesOnlyWithNoUnit(t *testing.T) {
	study := simulate(2, asInThePaper)
	wantAll(t, said(t, reports.Options{}, study, study), "216 observations", "within error 72 ")
	wantAll(t, said(t, reports.Options{Unit: "none"}, study, study), "432 observations", "within error 324 ")
}

func TestHigherThroughputIsFaster(t *testing.T) {
	const text = "BenchmarkX/alg=a 1 9 ns/op 10 MB/s\nBenchmarkX/alg=a 1 9 ns/op 11 MB/s\nBenchmarkX/alg=b 1 1 ns/op 90 MB/s\nBenchmarkX/alg=b 1 1 ns/op 91 MB/s\n"
	wantAll(t, said(t, reports.Options{Response: "MB/s"}, text), "b is fastest: 8.63× as fast as a", "10.49 A 90.50 B")
}

func TestTooLargeIsRefusedWithTheLimit(t *testing.T) {
	var cells, levels strings.Builder
	for i := range 2 * 80 * 80 {
		fmt.Fprintf(&cells, "BenchmarkX/alg=%d/a=%d/b=%d 1 5 ns/op\n", i%2, i/2%80, i/160)
		fmt.Fprintf(&levels, "BenchmarkX/alg=%d 1 5 ns/op\n", i%300)
	}
	for text, want := range map[string]string{cells.String(): "the limit is 4000 parameters", levels.String(): "the limit is 200"} {
		if _, err := analyze(reports.Options{}, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPreliminary(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	text := simulate(2, asInThePaper)
	for _, change := range []string{"steady", "shifting"} {
		for step := range 500 {
			for i, solver := range []string{"primal", "dual", "kilter"} {
				time := float64(1000*(i+1)) + 50*random.NormFloat64()
				if change == "shifting" && step >= 100 {
					time += 1000 + 200*random.NormFloat64()
				}
				text += fmt.Sprintf("BenchmarkPreliminary/change=%s/solver=%s/base=P01/step=%d 1 %.0f ns/op\n", change, solver, step+1, time)
			}
		}
	}
	for _, name := range regexp.MustCompile(`(\S+)-2 `).FindAllStringSubmatch(text, -1) {
		text += "# planned: " + name[1] + "\n"
	}
	report, err := reports.Preliminary([]reports.Source{{Name: "file", Reader: strings.NewReader(text)}}, 4, nil)
	if err != nil {
		t.Fatal(err)
	}
	if strings.Contains(flatten(t, report), "Missing") {
		t.Error("whole series, whose names alone count processors, are taken for missing")
	}
	// With a deviation of 0.05, four bases detect exp((2.36 + 0.84) × 0.05 × √(2/4)) = 1.12.
	wantAll(t, flatten(t, report), "for the first 100 in 1 of 2 series", "198, 798", "told apart in 3 of 6 runs", "a speed ratio of 1.1")
}

func BenchmarkReport(b *testing.B) {
	for _, bases := range []int{4, 40} {
		text, dir := simulate(bases, asInThePaper), b.TempDir()
		b.Run(fmt.Sprint("observations=", 108*bases), func(b *testing.B) {
			for b.Loop() {
				report, err := analyze(reports.Options{}, text)
				if err != nil || report.WriteFiles(dir) != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
