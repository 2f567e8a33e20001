package gate_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/netreopt/netreopt/reports/gate"
)

var options = gate.Options{Threshold: 0.05, Alpha: 0.05}

// saved returns ten repeats of four benchmarks, with dual's cost changes slowed by a factor.
func saved(slowdown float64) string {
	text := "cpu: Fast\n"
	for _, name := range []string{"primal/change=cost", "primal/change=rhs", "dual/change=cost", "dual/change=rhs"} {
		for i := range 10 {
			time := 1000 + float64(i*int(100*slowdown)%7)
			if name == "dual/change=cost" {
				time *= slowdown
			}
			text += fmt.Sprintf("BenchmarkR/solver=%s-2 1 %.1f ns/op 7 input-crc 0 allocs/op\n", name, time)
		}
	}
	return text
}

func compare(base, head string) (*gate.Report, error) {
	return gate.Compare(gate.File{Name: "old", Reader: strings.NewReader(base)}, gate.File{Name: "new", Reader: strings.NewReader(head)}, options)
}

func TestSavedResults(t *testing.T) {
	for _, c := range []struct {
		head      string
		regressed bool
		says      string
	}{
		{saved(1.03), false, "Passed"},
		{saved(1.15), true, "solver=dual/change=cost is slower: 1.15"},
		{strings.Replace(saved(1), "0 allocs", "2 allocs", 10), true, "solver=primal/change=cost has new allocations"},
		{strings.Replace(saved(1), "Fast", "Slow", 1), false, "The machines differ"},
	} {
		report, err := compare(saved(1), c.head)
		if err != nil {
			t.Fatal(err)
		}
		var text, markdown, json strings.Builder
		if report.WriteText(&text) != nil || report.WriteMarkdown(&markdown) != nil || report.WriteJSON(&json) != nil {
			t.Fatal("cannot write the report")
		}
		if report.Regressed() != c.regressed || strings.Contains(json.String(), `"regressed"`) != c.regressed ||
			!strings.Contains(text.String(), c.says) || !strings.Contains(markdown.String(), c.says) || !strings.Contains(markdown.String(), "n=10") {
			t.Errorf("want regressed %v and %q:\n%s", c.regressed, c.says, text.String())
		}
	}
}

func TestVoidComparisons(t *testing.T) {
	for want, head := range map[string]string{
		"found no benchmark results":  "",
		"ran no benchmark":            "PASS\n",
		"Failed: BenchmarkR/solver=x": saved(1) + "--- FAIL: BenchmarkR/solver=x\nPASS\n",
		"is missing from the head":    saved(1)[:strings.Index(saved(1), "BenchmarkR/solver=dual/change=rhs")],
		"is missing from the base":    saved(1) + "BenchmarkNew-2 1 1 ns/op\n",
		"use the same -count":         saved(1) + saved(1),
		"cut off or damaged":          saved(1) + "PASS\n" + `{"Action":"output","Output":"--- FA`,
		"different inputs":            strings.ReplaceAll(saved(1), "7 input", "8 input"),
	} {
		if _, err := compare(saved(1), head); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func verdict(t *testing.T, report *gate.Report, err error) string {
	t.Helper()
	var text strings.Builder
	if err != nil || report.WriteText(&text) != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(text.String()), " ")
}

func wantAll(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("no %q in: %s", phrase, text)
		}
	}
}

func TestOrdinaryResults(t *testing.T) {
	stored := func(name string) [2]string {
		before, errBefore := os.ReadFile("testdata/" + name + "-old.txt")
		after, errAfter := os.ReadFile("testdata/" + name + "-new.txt")
		if errBefore != nil || errAfter != nil {
			t.Fatal(errBefore, errAfter)
		}
		return [2]string{string(before), string(after)}
	}
	repeated := func(before, after string) [2]string {
		return [2]string{strings.Repeat(before+"\n", 6), strings.Repeat(after+"\n", 6)}
	}
	const x = "BenchmarkX-2 \t     100\t 50 ns/op"
	for _, c := range []struct {
		files          [2]string
		response, want string
	}{
		{stored("better"), "ops/ms", "Regression - BenchmarkServe/impl=x is slower: "},
		{stored("better"), "", "Regression - BenchmarkServe/impl=x is worse: "},
		{stored("bytes0"), "B/op", "Regression - BenchmarkX is worse: B/op rises from zero"},
		{stored("count1"), "", "Undecided"},
		{stored("group"), "", "Regression - BenchmarkX/solver=a/change=c/size=3 is slower: 1.4"},
		{stored("group"), "", "solver=a/change=c regressed (a member) 1.0"},
		{stored("procs"), "", "The processor counts differ: the base ran on 4 and the head on 8."},
		{repeated(x+"\t10000 allocs/op", x+"\t10001 allocs/op"), "", "Passed"},
		{repeated(x+"\t0 allocs/op", x+"\t1 allocs/op"), "", "goes from 0 to 1 allocs/op"},
		{repeated(x+"\t0 allocs/op", x+"\t1 allocs/op"), "", "BenchmarkX regressed (allocs/op) 1.000"},
		{repeated(x+"\t64 B/op\t1 allocs/op", x+"\t6400 B/op\t1 allocs/op"), "", "goes from 64 to 6400 B/op"},
		{repeated(x, "go 1BenchmarkX-2 \tgo 100     100\t 90 ns/op"), "", "BenchmarkX is slower: 1.800"},
		{repeated(x, "BenchmarkX-2 \t7 rows\nmore     100\t 90 ns/op"), "", "BenchmarkX is slower: 1.800"},
		{repeated(x+"\nBenchmarkOld 1 5 ns/op", x+"\nBenchmarkNew 1 5 ns/op"), "", "Only in the head, and so not judged: BenchmarkNew. - Only in the base, and so not judged: BenchmarkOld."},
	} {
		o := options
		o.Response, o.AllowMissing = c.response, true
		report, err := gate.Compare(gate.File{Reader: strings.NewReader(c.files[0])}, gate.File{Reader: strings.NewReader(c.files[1])}, o)
		wantAll(t, verdict(t, report, err), c.want)
	}
	if report, err := compare(stored("alloc")[0], stored("alloc")[1]); err != nil || report.Regressed() {
		t.Errorf("two runs of one binary: %s", verdict(t, report, err))
	}
	if _, err := compare(x+"\n", x+"\nBenchmarkY-2 \tnothing\nPASS\n"); err == nil || !strings.Contains(err.Error(), "BenchmarkY-2 ran, but") {
		t.Errorf("a result that is lost: %v", err)
	}
}

type project struct {
	*testing.T
	dir string
}

func (p project) write(name, content string) {
	path := filepath.Join(p.dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
		p.Fatal(err)
	}
}

func (p project) git(args ...string) string {
	settings := strings.Fields("-c user.name=test -c user.email=test@example.com -c commit.gpgsign=false -c protocol.file.allow=always")
	output, err := exec.Command("git", slices.Concat([]string{"-C", p.dir}, settings, args)...).CombinedOutput()
	if err != nil {
		p.Fatalf("git %v: %v\n%s", args, err, output)
	}
	return string(output)
}

func (p project) commit() {
	p.git("init")
	p.git("add", ".")
	p.git("commit", "-m", "Change")
}

// benchmark reports a made-up time, so that the verdict does not depend on the machine.
func benchmark(name, time string) string {
	return fmt.Sprintf("func Benchmark%s(b *testing.B) { print(`busy`); b.Run(`size-10`, func(b *testing.B) { b.ReportMetric(%s, `ns/op`) }) }\n", name, time)
}

func TestAnotherProjectsCheckout(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip(err)
	}
	around := project{t, t.TempDir()}
	p, library := project{t, filepath.Join(around.dir, "app")}, project{t, filepath.Join(around.dir, "library")}
	const start = "package p\nimport \"testing\"\n"
	around.write("outside/go.mod", "module outside\n")
	around.write("outside/o.go", "package outside\nconst Time = 100\n")
	library.write("go.mod", "module library\n")
	library.write("l.go", "package library\nconst Time = 100\n")
	library.commit()
	p.write("go.mod", "module app\ngo 1.24\nrequire outside v0.0.0\nreplace outside => ../outside\n")
	p.write(".gitignore", "go.work\n")
	p.write("go.work", "go 1.24\nuse .\nuse ./library\n")
	p.write("codec/a_test.go", start+"import (\"library\"; \"outside\")\n"+benchmark("Decode", "library.Time")+benchmark("Encode", "outside.Time")+benchmark("Old", "1"))
	for _, name := range []string{"commented", "data", "removed"} {
		p.write(name+"/a_test.go", start+benchmark("A", "5"))
	}
	p.write("data/read_test.go", "package p\nimport \"os\"\nvar _, _ = os.ReadFile(`testdata/input`)\n")
	p.write("data/testdata/input", "1")
	p.git("init")
	p.git("submodule", "add", library.dir, "library")
	p.commit()

	p.write("library/l.go", "package library\nconst Time = 130\n")
	p.write("codec/a_test.go", strings.Replace(slurp(t, p.dir+"/codec/a_test.go"), "Old", "New", 1))
	p.write("commented/a_test.go", start+"\n// A is a benchmark.\n"+benchmark("A", "5"))
	p.write("data/testdata/input", "2")
	p.write("added/a_test.go", start+benchmark("A", "5"))
	os.RemoveAll(filepath.Join(p.dir, "removed"))
	before := p.git("status", "--porcelain")
	t.Chdir(p.dir)
	schedule := gate.Schedule{Bench: ".", BenchTime: "1x", Budget: time.Hour}

	packages, err := gate.BuildAll(t.Context(), "HEAD", []string{"./..."}, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	report, err := gate.RunAll(t.Context(), packages, schedule, options)
	text := verdict(t, report, err)
	wantAll(t, text, "Regression - codec.BenchmarkDecode/size-10 is slower: 1.300 times the base (+30.0% to +30.0%). - Only in the head",
		"not judged: added.BenchmarkA/size-10, codec.BenchmarkNew/size-10.", "not judged: codec.BenchmarkOld/size-10, removed.BenchmarkA/size-10.",
		"data.BenchmarkA/size-10 passed")
	if runtime.GOOS == "linux" {
		wantAll(t, text, "the test data are the same: commented.")
	}

	base, head, err := gate.Build(t.Context(), "HEAD", "app/codec", t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	report, err = gate.Run(t.Context(), base, head, schedule, options)
	wantAll(t, verdict(t, report, err), "- BenchmarkDecode/size-10 is slower")
	if after := p.git("status", "--porcelain"); after != before {
		t.Errorf("the checkout went from %q to %q", before, after)
	}

	p.write("added/a_test.go", start+benchmark("A", "unknown"))
	for _, c := range [][3]string{{"--no-such-ref", ".", "not a commit"}, {"HEAD", "./added", "undefined: unknown"}, {"HEAD", "app/none", "neither side has"}} {
		if _, err := gate.BuildAll(t.Context(), c[0], c[1:2], t.TempDir()); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: got %v", c, err)
		}
	}
}

func slurp(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestAPackageIsSkippedOnlyIfItReadsNoChange(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip(err)
	}
	p := project{t, t.TempDir()}
	const start = `package p
import ("os"; "testing")
func size(file string) float64 { text, _ := os.ReadFile(file); return float64(len(text)) }
func count(dir string) float64 { files, _ := os.ReadDir(dir); return float64(len(files)) }
func stat(file string) float64 { info, _ := os.Stat(file); return float64(info.Size()) }
`
	p.write("go.mod", "module app\ngo 1.24\n")
	p.write("early/a_test.go", start+"var loaded = size(`../.data/input.yml`)\n"+benchmark("A", "loaded"))
	p.write("lists/a_test.go", start+benchmark("A", "count(`../corpus`)"))
	p.write("looks/a_test.go", start+benchmark("A", "stat(`../notes.md`)"))
	p.write("apart/a_test.go", start+benchmark("A", "size(`input`)"))
	p.write("later/a_test.go", start+benchmark("A", "size(`first`)"))
	p.write("nearby/a_test.go", start+benchmark("A", "size(`../sets/small/input`)"))
	p.write("owns/a_test.go", start+benchmark("A", "1"))
	p.write("located/a_test.go", strings.Replace(start, `"os";`, `"os"; "path/filepath"; "runtime";`, 1)+
		"func here() string { _, file, _, _ := runtime.Caller(0); return filepath.Dir(file) }\n"+benchmark("A", "1+size(here()+`/input`)")+
		"func BenchmarkB(b *testing.B) { b.Skip() }\n")
	p.write("broken/a_test.go", start+"func BenchmarkA(b *testing.B) { b.Fatal() }")
	for _, file := range []string{".data/input.yml", "corpus/a", "notes.md", "apart/input", "apart/other/unread", "later/first", "later/second", "located/input", "sets/small/input"} {
		p.write(file, "1")
	}
	p.commit()
	for _, file := range []string{".data/input.yml", "corpus/b", "notes.md", "apart/other/unread", "later/second", "located/input", "sets/large/input", "owns/testdata/input"} {
		p.write(file, "22")
	}
	t.Chdir(p.dir)
	patterns := []string{"./early", "./lists", "./looks", "./apart", "./later", "./located", "./nearby", "./owns"}
	if runtime.GOOS == "linux" {
		patterns = append(patterns, "./broken")
	}
	packages, err := gate.BuildAll(t.Context(), "HEAD", patterns, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	report, err := gate.RunAll(t.Context(), packages, gate.Schedule{Bench: ".", BenchTime: "1x", Budget: time.Hour}, options)
	text := verdict(t, report, err)
	for _, name := range []string{"early", "lists", "looks"} {
		wantAll(t, text, name+".BenchmarkA/size-10 is slower: 2.000")
	}
	wantAll(t, text, "located.BenchmarkA/size-10 is slower: 1.500", "on both sides: located.BenchmarkB.")
	wantAll(t, text, "later.BenchmarkA/size-10 passed", "nearby.BenchmarkA/size-10 passed", "owns.BenchmarkA/size-10 passed")
	if runtime.GOOS == "linux" {
		wantAll(t, text, "the test data are the same: apart, broken.", "did not read them: .data/input.yml, apart/other/unread")
	}

	apart := slices.DeleteFunc(packages, func(p gate.Package) bool { return p.Name != "apart" })
	_, err = gate.RunAll(t.Context(), apart, gate.Schedule{Bench: "Mistyped", BenchTime: "1x"}, options)
	wantAll(t, fmt.Sprint(err), "check the pattern of --bench")
}

func TestBenchmarksThatDoNotFit(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip(err)
	}
	p := project{t, t.TempDir()}
	source := func(hangs bool) string {
		return fmt.Sprintf(`package p
import ("runtime"; "testing"; "time")
func quick(b *testing.B) { b.ReportMetric(5, "ns/op") }
func BenchmarkA(b *testing.B) {
	b.Run("before", quick)
	b.Run("endless", func(b *testing.B) { time.Sleep(time.Hour) })
	b.Run("hangs", func(b *testing.B) { if quick(b); %v { time.Sleep(time.Hour) } })
	b.Run("after", quick)
	b.Run("fills", func(b *testing.B) { if quick(b); %[1]v && b.N > 1 { time.Sleep(time.Hour) } })
}
func BenchmarkB(b *testing.B) { if runtime.GOMAXPROCS(0) > 1 { b.Run("parallel", quick) } }
func BenchmarkC(b *testing.B) { b.Run("old", quick); if %[1]v { time.Sleep(time.Hour); b.Run("new", quick) } }
`, hangs)
	}
	p.write("go.mod", "module app\ngo 1.24\n")
	p.write("a_test.go", source(false))
	p.commit()
	p.write("a_test.go", source(true))
	packages, err := gate.BuildAll(t.Context(), "HEAD", []string{p.dir}, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	var warnings []string
	schedule := gate.Schedule{Bench: ".", BenchTime: "2x", Budget: 75 * time.Second, Warn: func(w string) { warnings = append(warnings, w) }}
	report, err := gate.RunAll(t.Context(), packages, schedule, options)
	text := verdict(t, report, err)
	wantAll(t, text, "Regression - BenchmarkA/hangs is slower: it had no end within 5s", "Not judged: BenchmarkA/endless (a run of the base",
		"BenchmarkA/fills is slower: it had no end", "BenchmarkA/fills regressed no end", "BenchmarkA/before passed", "BenchmarkA/after passed")
	if strings.Contains(text, "BenchmarkC is slower") {
		t.Errorf("the set-up of a new benchmark is a regression: %s", text)
	}
	wantAll(t, strings.Join(warnings, " "), "One pass does not fit in the budget of 1m15s. There is no time for BenchmarkA/endless, BenchmarkC.")
	if runtime.GOMAXPROCS(0) > 1 {
		wantAll(t, text, "BenchmarkB/parallel passed")
	}

	schedule.Budget = time.Nanosecond
	report, err = gate.RunAll(t.Context(), packages, schedule, options)
	wantAll(t, verdict(t, report, err), "Undecided", "Not looked at, or only in part, for lack of time: Benchmark*.")
}

func TestSetUpWithNoEndIsARegression(t *testing.T) {
	for began, want := range map[string]string{
		"":           "Regression - Benchmark* is slower: init or TestMain had no end within 5s",
		"BenchmarkA": "Regression - BenchmarkA is slower: it had no end within 5s",
	} {
		t.Run(began, func(t *testing.T) {
			base := shellBinary(t, "echo BenchmarkA; echo BenchmarkA/leaf; echo BenchmarkA/leaf 1 5 ns/op; echo PASS")
			head := shellBinary(t, "case $* in *-test.skip*) echo PASS; exit;; esac; echo "+began+"; exec sleep 1000")
			report, err := gate.Run(t.Context(), base, head, gate.Schedule{Bench: ".", BenchTime: "1x", Budget: 20 * time.Second}, options)
			wantAll(t, verdict(t, report, err), want)
		})
	}
}

func shellBinary(t *testing.T, commands string) gate.Binary {
	if runtime.GOOS == "windows" {
		t.Skip("it needs a shell")
	}
	path := filepath.Join(t.TempDir(), "bench")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+commands+"\n"), 0o777); err != nil {
		t.Fatal(err)
	}
	return gate.Binary{Path: path}
}

// script is a benchmark binary that prints a result, in which $n is the count of iterations.
func script(t *testing.T, result string) gate.Binary {
	const text = `n=1000
for flag; do case $flag in -test.benchtime=*x) n=${flag#*=} n=${n%%x};; esac; done
[ "$GOMAXPROCS" = 1 ] || suffix=-$GOMAXPROCS
echo "BenchmarkA$suffix $n %s"
echo PASS`
	return shellBinary(t, fmt.Sprintf(text, result))
}

func TestMemoryIsJudgedAtTheLengthOfGoTest(t *testing.T) {
	schedule := gate.Schedule{Bench: ".", BenchTime: "40ms", Budget: time.Hour}
	for bytes, want := range map[string]string{
		"$((200000 / n))": "Passed", // a table that is filled once
		"8":               "Regression - BenchmarkA has new allocations: it goes from 0 to 8 B/op",
	} {
		report, err := gate.Run(t.Context(), script(t, "1000 ns/op 0 B/op"), script(t, "1000 ns/op "+bytes+" B/op"), schedule, options)
		wantAll(t, verdict(t, report, err), want)
	}
}

func TestAnInterruptedRunSaysWhatItFound(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	schedule := gate.Schedule{Bench: ".", BenchTime: "2x", Budget: time.Hour, Progress: func(int, int) { interrupt() }}
	report, err := gate.Run(ctx, script(t, "1000 ns/op"), script(t, "2000 ns/op"), schedule, options)
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	wantAll(t, verdict(t, report, nil), "Undecided: the run was interrupted", "not confirmed: BenchmarkA (+100%)")
}

func TestABinaryThatExitsEarlyIsVoid(t *testing.T) {
	binary := shellBinary(t, "echo 'goos: any'; echo 'BenchmarkA 1 5 ns/op'; echo BenchmarkB")
	_, err := gate.Run(t.Context(), binary, binary, gate.Schedule{Bench: ".", BenchTime: "1x"}, options)
	wantAll(t, fmt.Sprint(err), "exited before its benchmarks had ended, in BenchmarkB")
}
