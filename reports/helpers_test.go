package reports_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/reports"
)

func slurp(t testing.TB, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func analyze(options reports.Options, texts ...string) (*reports.Report, error) {
	var sources []reports.Source
	for i, text := range texts {
		sources = append(sources, reports.Source{Name: fmt.Sprint("file", i+1), Reader: strings.NewReader(text)})
	}
	return reports.Analyze(sources, options)
}

// said returns the whole report as one line of text.
func said(t *testing.T, options reports.Options, texts ...string) string {
	t.Helper()
	report, err := analyze(options, texts...)
	if err != nil {
		t.Fatal(err)
	}
	return flatten(t, report)
}

func flatten(t *testing.T, report *reports.Report) string {
	var text strings.Builder
	if err := report.WriteText(&text); err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(text.String()), " ")
}

func wantAll(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("no %q in: %.1500s", phrase, text)
		}
	}
}

// written returns the folder of a report's files.
func written(t *testing.T, options reports.Options, texts ...string) string {
	t.Helper()
	report, err := analyze(options, texts...)
	dir := t.TempDir()
	if err == nil {
		err = report.WriteFiles(dir)
	}
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func rows(t *testing.T, path ...string) [][]string {
	t.Helper()
	table, err := csv.NewReader(strings.NewReader(slurp(t, path...))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// A simulated run is given to a function that returns its effect on the log scale.
type simulated struct {
	class, change, solver string
	order                 int
	noise                 float64 // standard normal
}

// simulate returns benchmark text with the paper's factors, in a random order.
func simulate(bases int, effect func(simulated) float64) string {
	random := rand.New(rand.NewPCG(7, 7))
	var text strings.Builder
	order := 0
	for _, series := range random.Perm(36 * bases) {
		class, size := []string{"transportation", "transshipment"}[series%2], []string{"small", "medium", "large"}[series/2%3]
		change, pct := []string{"cost", "bound", "rhs"}[series/6%3], []int{5, 25}[series/18%2]
		level := 10 + random.NormFloat64()/10
		for _, i := range random.Perm(3) {
			run := simulated{class, change, []string{"primal", "dual", "kilter"}[i], order, random.NormFloat64()}
			fmt.Fprintf(&text, "BenchmarkReopt/class=%s/size=%s/change=%s/pct=%d/solver=%s/base=B%d.%d-2 \t1\t%.2f ns/op\n",
				class, size, change, pct, run.solver, series%6, series/36, math.Exp(level+effect(run)))
			order++
		}
	}
	return text.String()
}
