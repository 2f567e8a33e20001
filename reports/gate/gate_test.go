package gate_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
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

// The benchmarks report made-up times, so the verdict does not depend on the machine.
func TestAnotherProjectsCheckout(t *testing.T) {
	project := t.TempDir()
	write := func(name, content string) {
		if err := os.WriteFile(filepath.Join(project, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	git := func(args ...string) string {
		output, err := exec.Command("git", append([]string{"-C", project, "-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"}, args...)...).CombinedOutput()
		if err != nil {
			t.Fatalf("git %v: %v\n%s", args, err, output)
		}
		return string(output)
	}
	source := func(decode int) string {
		return fmt.Sprintf(`package codec
import "testing"
func BenchmarkEncode(b *testing.B) { b.ReportMetric(100, "cpu-ns/op") }
func BenchmarkDecode(b *testing.B) { b.Run("size-10", func(b *testing.B) { b.ReportMetric(%d, "cpu-ns/op") }) }
`, decode)
	}
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip(err)
	}
	write("go.mod", "module codec\ngo 1.24\n")
	write("codec_test.go", source(100))
	git("init")
	git("add", ".")
	git("commit", "-m", "Start")
	write("codec_test.go", source(130))
	before := git("status", "--porcelain")

	if _, _, err := gate.Build(t.Context(), "--no-such-ref", project, t.TempDir()); err == nil || !strings.Contains(err.Error(), "not a commit") {
		t.Errorf("a bad ref gave %v", err)
	}
	base, head, err := gate.Build(t.Context(), "HEAD", project, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	report, err := gate.Run(t.Context(), base, head, gate.Schedule{Bench: ".", BenchTime: "1x", Budget: time.Hour}, options)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if report.WriteText(&text); !report.Regressed() || !strings.Contains(text.String(), "BenchmarkDecode/size-10 is slower: 1.300") || strings.Contains(text.String(), "Encode is slower") {
		t.Errorf("want Decode alone to be slower:\n%s", text.String())
	}
	if after := git("status", "--porcelain"); after != before {
		t.Errorf("the checkout went from %q to %q", before, after)
	}
}
