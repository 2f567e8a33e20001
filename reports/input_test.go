package reports_test

import (
	"encoding/base64"
	"encoding/json"
	"encoding/xml"
	"io"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/netreopt/netreopt/reports"
)

// asEvents is go test -json's form, with each result line in two events.
func asEvents(pkg, text string) string {
	var events strings.Builder
	for line := range strings.Lines(text) {
		for _, piece := range strings.SplitAfterN(line, "\t", 2) {
			json.NewEncoder(&events).Encode(map[string]string{"Action": "output", "Package": pkg, "Output": piece})
		}
	}
	return events.String()
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	utf16 := func(s string) string {
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s)
		return wide
	}
	replace := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	common := map[string]func(string) string{
		"UTF-16": utf16, "CRLF": replace("\n", "\r\n"), "blank rows": replace("\n", "\n\n"), "no final newline": strings.TrimSpace,
		"BOM":       func(s string) string { return "\ufeff" + s },
		"log lines": func(s string) string { return strings.Replace(s, "\n", "\n2026/01/02 said \"hello, world\n", 3) },
	}
	benchmark := simulate(2, asInThePaper)
	table := slurp(t, written(t, reports.Options{}, benchmark), "observations.csv")
	for clean, own := range map[string]map[string]func(string) string{
		benchmark: {
			"JSON":            func(s string) string { return asEvents("", s) },
			"one processor":   replace("-2 ", " "),
			"log in the line": replace(" \t1\t", " \tconnecting\n1\t"),
		},
		asEvents("p", benchmark): {"cut-off event": func(s string) string { return s + `{"Action":"out` }},
		table: {
			"decimal commas": replace(",", ";", ".", ","),
			"tabs":           replace(",", "\t"),
			"title":          func(s string) string { return "My results, May\n,,,,,,\nRun 7,,,,,,\n" + s },
			"row names":      func(s string) string { return `"",` + strings.ReplaceAll(strings.TrimSpace(s), "\n", "\n9,") + "\n" },
		},
	} {
		want := slurp(t, written(t, reports.Options{}, clean), "anova.csv")
		for _, forms := range []map[string]func(string) string{common, own} {
			for name, form := range forms {
				if got := slurp(t, written(t, reports.Options{}, form(clean)), "anova.csv"); got != want {
					t.Errorf("%s of %.20q changes the ANOVA", name, clean)
				}
			}
		}
	}
}

const small = `# planned: BenchmarkS/solver={a,b}/base={x,y,z,w}
BenchmarkS/solver=a/base=x-2 	1	10 ns/op
BenchmarkS/solver=b/base=x-2 	1	21 ns/op
BenchmarkS/solver=a/base=y-2 	1	12 ns/op
BenchmarkS/solver=b/base=y-2 	1	23 ns/op
`

func TestLostRunsAreNamed(t *testing.T) {
	for extra, want := range map[string]string{
		"": "Missing: BenchmarkS/solver=a/base=z",
		"--- FAIL: BenchmarkS/solver=a/base=z\n    s_test.go:9: wrong answer\n--- FAIL: BenchmarkS\n": "Failed: BenchmarkS/solver=a/base=z: wrong answer !",
		"    s_test.go:9: only once\n--- FAIL: BenchmarkS/solver=a/base=x-2\nPASS\n":                  "Failed: BenchmarkS/solver=a/base=x-2: only once",
		"# failed: BenchmarkS/solver=b/base=w: no answer\n":                                           "Failed: BenchmarkS/solver=b/base=w: no answer",
		"BenchmarkS/solver=b/base=z\npanic: oh no\n":                                                  "Failed: BenchmarkS/solver=b/base=z: panic: oh no",
		"BenchmarkS/solver=a/base=z-2 \t1\t1":                                                         "the last line is cut off",
		"BenchmarkS/solver=a/base=z-2 \t1\t14 ns/":                                                    "the last line is cut off",
		"# study: 1\n# shard: 2/3\n":                                                                  "Shard 1/3 is missing",
	} {
		wantAll(t, said(t, reports.Options{}, small+extra), want)
		wantAll(t, said(t, reports.Options{}, asEvents("p", small+extra)), want)
	}
	shard := "# study: 1\n# shard: 2/2\n" + small
	wantAll(t, said(t, reports.Options{}, shard, shard), "Shard 2/2 is doubled, in file1 and file2")
}

func TestBadInputNamesItsCause(t *testing.T) {
	withInput := func(crc string) string { return strings.ReplaceAll(small, "ns/op", "ns/op "+crc+" input-crc") }
	for want, texts := range map[string][]string{
		"file1: found no benchmark results":           {""},
		"file1: go test ran no benchmark":             {"PASS\nok  \tp\t0.1s\n"},
		"no run has a result\nFailed: p [build":       {"FAIL\tp [build failed]\n"},
		"file1:3: ns is \"fast\", not a number":       {"alg,ns\na,1\nb,fast\na,2\n"},
		"file1:3: ns is -1.5, which has no logarithm": {"alg,ns\na,1\nb,-1.5\n"},
		"file1:3: the JSON is damaged":                {"{\n\"results\": [\n}"},
		"the JSON has no results of":                  {`{"a": 1}`},
		"no column but the instances":                 {"instance,a,b\np,1.5,\nq,2.5,\n"},
		"no header for a table: line 1":               {"p0,a,1.5\np0,b,2.5\n"},
		"file1:4: 4 cells under a header of 3":        {"alg,n,ns\na,1,1\nb,1,2\na,1,2,5\n"},
		"file1:1: results format \"2\" is newer":      {"# netreopt-results: 2\n" + small},
		"ran on different inputs":                     {withInput("7"), withInput("8")},
		"not parts of the same study":                 {"# study: 1\n# shard: 1/2\n" + small, "# study: 2\n# shard: 2/2\n" + small},
		"file1:3: 1,234 could have a decimal mark":    {"alg\tns\na\t950\nb\t1,234\n"},
		"file1:3: 1.234 could have a decimal mark":    {"alg;ns\na;950\nb;1.234\n"},
		"--compare benchmark":                         {"BenchmarkA 1 1 ns/op\nBenchmarkB 1 2 ns/op\n"},
	} {
		if _, err := analyze(reports.Options{}, texts...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", texts, err, want)
		}
	}
}

func TestThousandsSeparators(t *testing.T) {
	for _, text := range []string{
		"alg\tns\na\t1,234\nb\t2,468,000\n", "alg;ns\na;1.234\nb;2.468.000\n", "alg,ns\na,\"1,234\"\nb,2468000\n", "alg;ns\na;1,234\nb;2 468\n",
	} {
		wantAll(t, said(t, reports.Options{}, text), "2000× as fast as b")
	}
}

func TestSlipsInLevelsAreNamed(t *testing.T) {
	oats := slurp(t, "testdata", "oats.csv")
	wantAll(t, said(t, reports.Options{}, strings.Replace(oats, "Victory", "victory", 9)), `"victory" and "Victory" are taken as different`)
	wantAll(t, said(t, reports.Options{}, strings.Replace(oats, "Victory", "Victroy", 1)), `Level "Victroy" of variety has 1 result`)
}

func TestBenchmarksAndPackagesAreAnalysedApart(t *testing.T) {
	text := asEvents("p", small) + asEvents("q", small+strings.ReplaceAll(small, "BenchmarkS", "BenchmarkT"))
	wantAll(t, said(t, reports.Options{}, text), "3 benchmarks", "== p.S", "== q.S", "== q.T")
	wantAll(t, said(t, reports.Options{Compare: "file"}, small, strings.ReplaceAll(small, " ns", "0 ns")), "file1 is fastest: 10.0×")
}

func TestLevelNamesStayText(t *testing.T) {
	text := "kind,solver,ns\n"
	for _, value := range []string{"1", "2"} {
		for _, kind := range []string{`<script>alert(1)</script>`, "\x1b]0;x\a"} {
			text += kind + `,=cmd|' /C calc'!A0,` + value + "\n" + kind + `,\input{x}&[a](b)%$_,1` + value + "\n"
		}
	}
	dir := written(t, reports.Options{}, text)
	for file, forbidden := range map[string]string{
		"report.html": `<script|\x1b`, "report.md": `<script|[^\\]\[a|cmd\||\x1b`, "ranking.tex": `\\input|[^\\][%$_]|}&`,
		"pairs.csv": `(?m)(^|,)"?=`, "groups.csv": `(?m)(^|,)"?=`, "observations.csv": `(?m)(^|,)"?=`,
	} {
		content := regexp.MustCompile(`\$\\\w+\$`).ReplaceAllString(slurp(t, dir, file), "") // our own symbols
		if found := regexp.MustCompile(forbidden).FindString(content); found != "" || !strings.Contains(content, "calc") {
			t.Errorf("%s has %q, or lacks the name", file, found)
		}
	}
	figures := regexp.MustCompile(`base64,([^"]*)`).FindAllStringSubmatch(slurp(t, dir, "report.html"), -1)
	for _, figure := range figures {
		svg, _ := base64.StdEncoding.DecodeString(figure[1])
		if err := xml.Unmarshal(svg, new(struct{})); err != nil || strings.Contains(string(svg), "<script") {
			t.Errorf("a figure is not plain, well-formed SVG: %v", err)
		}
	}
	if len(figures) != 5 {
		t.Errorf("%d figures, want 5", len(figures))
	}
	if again := written(t, reports.Options{}, slurp(t, dir, "observations.csv")); slurp(t, again, "pairs.csv") != slurp(t, dir, "pairs.csv") {
		t.Error("observations.csv does not give the same pairs again")
	}
}

// Whatever is accepted must be written in every form.
func FuzzReport(f *testing.F) {
	for _, seed := range []string{small, asEvents("p", small), "a;b;ns\nx;1;1,5\ny;1;2\nx;2;3\ny;2;4\nx;1;2\n", "BenchmarkA/x/1 1 1 ns/op\nBenchmarkA/y/1 1 1 ns/op\nBenchmarkA/x/1 1 1 ns/op\n"} {
		f.Add(seed, false, false)
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, text string, raw, pooled bool) {
		report, err := analyze(reports.Options{Raw: raw, Pooled: pooled}, text)
		if err != nil {
			return
		}
		if err := report.WriteSummary(io.Discard); err != nil || report.WriteFiles(dir) != nil {
			t.Fatal("cannot write the report:", err)
		}
		if !json.Valid([]byte(slurp(t, dir, "report.json"))) {
			t.Fatal("report.json is not JSON")
		}
	})
}
