package difftest_test

import (
	"encoding/json"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/difftest"
)

var results = flag.String("results", "", "the folder in which make difftest left a JSON report for each solver")

// verdicts holds the features of a solver that do not pass.
type verdicts map[string]difftest.Verdict

// manualsTable reads the rows of docs/difftest.md. The names of the reports, the
// features that fail and those that stay untested are the code in the first three columns.
func manualsTable(t *testing.T) map[string]verdicts {
	page, err := os.ReadFile("../../../../docs/difftest.md")
	if err != nil {
		t.Fatal(err)
	}
	code := func(cell string) (words []string) {
		for _, match := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(cell, -1) {
			words = append(words, match[1])
		}
		return words
	}
	_, section, _ := strings.Cut(string(page), "## Other solvers")
	table := map[string]verdicts{}
	for line := range strings.Lines(section) {
		cells := strings.Split(line, "|")
		if len(cells) < 5 {
			continue
		}
		row := verdicts{}
		for verdict, cell := range map[difftest.Verdict]string{difftest.Failed: cells[2], difftest.Untested: cells[3]} {
			for _, feature := range code(cell) {
				if !slices.Contains(difftest.Names(), feature) {
					t.Errorf("the manual names %q, which is no feature", feature)
				}
				row[feature] = verdict
			}
		}
		for _, solver := range code(cells[1]) {
			table[solver] = row
		}
	}
	return table
}

func TestTheManualsTable(t *testing.T) {
	table := manualsTable(t)
	if len(table) == 0 {
		t.Fatal("the manual has no table of solvers")
	}
	if *results == "" {
		return
	}
	found := map[string]verdicts{}
	files, _ := filepath.Glob(filepath.Join(*results, "*.json"))
	for _, file := range files {
		var report difftest.Report
		text, err := os.ReadFile(file)
		if err == nil {
			err = json.Unmarshal(text, &report)
		}
		if err != nil {
			t.Fatalf("%s: %v", file, err)
		}
		solver := strings.TrimSuffix(filepath.Base(file), ".json")
		found[solver] = verdicts{}
		for _, row := range report.Features {
			if row.Verdict == difftest.Failed || row.Verdict == difftest.Untested {
				found[solver][row.Name] = row.Verdict
			}
		}
		if !maps.Equal(table[solver], found[solver]) {
			t.Logf("%s:\n%s", solver, report.Text())
		}
	}
	if diff := cmp.Diff(table, found); diff != "" {
		t.Errorf("docs/difftest.md (-) and the results (+) differ:\n%s", diff)
	}
}
