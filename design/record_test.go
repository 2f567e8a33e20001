package design

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/netreopt/netreopt/solvers"
)

// tiny has 2 bases and 2 solvers.
func tiny() Study {
	s := Default().Quick()
	s.Classes, s.Sizes, s.Changes, s.Percents, s.Solvers, s.BenchTime = s.Classes[:1], s.Sizes[:1], s.Changes[:1], s.Percents[:1], s.Solvers[:2], 0
	return s
}

// record returns the results file.
func record(t *testing.T, s Study, dir string) string {
	t.Helper()
	if err := mustPlan(t, s).Record(t.Context(), Recording{Dir: dir}); err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile(filepath.Join(dir, "results.txt"))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// counts returns each result line without its times.
func counts(results string) (lines []string) {
	for _, m := range regexp.MustCompile(`(?m)^(Benchmark\S*)\t.*cpu-ns/op(.*work/op)`).FindAllStringSubmatch(results, -1) {
		lines = append(lines, m[1]+m[2])
	}
	return lines
}

// A kill or a full disk can stop the file at any byte.
func TestResumeFromAnyCut(t *testing.T) {
	whole := record(t, tiny(), t.TempDir())
	if len(counts(whole)) != 4 {
		t.Fatalf("want 4 results:\n%s", whole)
	}
	for cut := 0; cut < len(whole)+90; cut += 90 {
		dir, kept := t.TempDir(), whole[:min(cut, len(whole))]
		if err := os.WriteFile(filepath.Join(dir, "results.txt"), []byte(kept), 0o666); err != nil {
			t.Fatal(err)
		}
		resumed := record(t, tiny(), dir)
		if diff := cmp.Diff(counts(whole), counts(resumed)); diff != "" || !strings.HasPrefix(resumed, kept[:strings.LastIndex(kept, "\n")+1]) {
			t.Fatalf("cut at byte %d: a finished line changed, or:\n%s", cut, diff)
		}
	}
}

func TestRecordRefusesToMixOrOverwrite(t *testing.T) {
	dir := t.TempDir()
	before, other := record(t, tiny(), dir), tiny()
	other.Seed = 7
	refuses := func(s Study, r Recording, want string) {
		t.Helper()
		if err := mustPlan(t, s).Record(t.Context(), r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	refuses(other, Recording{Dir: dir}, "different study (there seed = 1993, here seed = 7)")
	refuses(tiny(), Recording{Dir: dir, Shard: Shard{1, 2}}, "does not go with shard 1/2")
	err := mustPlan(t, tiny()).Record(t.Context(), Recording{Dir: dir, Progress: func(int, int, error) {
		refuses(tiny(), Recording{Dir: dir}, "another process is writing")
	}})
	if after := record(t, tiny(), dir); err != nil || after != before {
		t.Errorf("the results changed: %v", err)
	}

	repeated, err := ReadStudy(strings.NewReader(before), "results.txt", dir)
	if err != nil || !slices.Equal(counts(record(t, repeated, t.TempDir())), counts(before)) {
		t.Errorf("the results file does not hold all that is needed to repeat it: %v", err)
	}
	if err := os.WriteFile(filepath.Join(dir, "results.txt"), []byte("my notes\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	refuses(tiny(), Recording{Dir: dir}, "is not a results file")
}

// A faulty solver alters auto's result at one Solve.
type faulty struct {
	solvers.Solver
	solves, at int
	fault      func(*solvers.Result)
}

func (f *faulty) Solve(ctx context.Context) (solvers.Result, error) {
	result, err := f.Solver.Solve(ctx)
	if f.solves++; f.solves == f.at {
		f.fault(&result)
	}
	return result, err
}

func TestFaultySolverGetsNoTime(t *testing.T) {
	offByOne := func(r *solvers.Result) { r.Objective++ }
	for want, solver := range map[string]faulty{
		"subproblem 2: the flows cost":      {at: 3, fault: offByOne},
		"after a snapshot was restored":     {at: 25, fault: offByOne},
		"the solver panicked: no":           {at: 3, fault: func(*solvers.Result) { panic("no") }},
		"no answer within the timeout of 1": {at: 3, fault: func(*solvers.Result) { <-t.Context().Done() }},
	} {
		s, dir := tiny(), t.TempDir()
		if strings.Contains(want, "timeout") {
			s.Timeout = time.Second
		}
		s.Solvers[1] = Solver{Name: "mine", New: func(n *solvers.Network) (_ solvers.Solver, err error) {
			own := solver
			own.Solver, err = Auto.New(n)
			return &own, err
		}}
		results := record(t, s, dir)
		if strings.Count(results, "# failed: ") != 2 || strings.Count(results, want) != 2 || len(counts(results)) != 2 {
			t.Errorf("want two results and two failures of %q:\n%s", want, results[strings.Index(results, "goos"):])
		}
		s.Solvers[1].New = Auto.New
		if mended := record(t, s, dir); len(counts(mended)) != 4 || strings.Count(mended, "# retried: ") != 2 {
			t.Errorf("the failed runs were not tried again:\n%s", mended)
		}
	}
}

func TestRunsAreNotAddedToThoseOnOtherInputs(t *testing.T) {
	s := Recorded()
	s.Families, s.Solvers, s.BenchTime = []string{"scheduler"}, []Solver{Auto, Kilter}, 0
	whole := record(t, s, t.TempDir())
	other := regexp.MustCompile(`\d+ input-crc`).ReplaceAllString(whole, "1234 input-crc")
	withoutLast := func(text string) string { return text[:strings.LastIndex(text, "Benchmark")] }
	for text, isRefused := range map[string]bool{withoutLast(whole): false, other: false, withoutLast(other): true} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "results.txt"), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		err := mustPlan(t, s).Record(t.Context(), Recording{Dir: dir})
		if isRefused != (err != nil) || isRefused && !strings.Contains(err.Error(), "from other inputs") {
			t.Errorf("got %v for\n%s", err, text)
		}
	}
}
