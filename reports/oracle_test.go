package reports_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/reports"
)

// The oracle is R's aov and ptukey. The oats are Yates' trial, from R's MASS package.
func TestAgreesWithR(t *testing.T) {
	for name, options := range map[string]reports.Options{
		"oats":           {Unit: "block", Compare: "nitrogen", Response: "yield", Raw: true},
		"simulated-full": {},
		"simulated-gaps": {},
	} {
		dir := written(t, options, slurp(t, "testdata", name+".csv"))
		for file, keys := range map[string]int{"anova.csv": 2, "pairs.csv": 3} {
			ours := map[string][]string{}
			for _, row := range rows(t, dir, file) {
				ours[strings.Join(row[:keys], ",")] = row
			}
			theirs := rows(t, "testdata", name+"-"+file)
			if file == "anova.csv" && len(ours) != len(theirs) {
				t.Errorf("%s: %d ANOVA rows, want %d", name, len(ours), len(theirs))
			}
			for _, want := range theirs {
				got := ours[strings.Join(want[:keys], ",")]
				if got == nil {
					t.Fatalf("%s: %s lacks %v", name, file, want)
				}
				for column := keys; column < len(want); column++ {
					x, _ := strconv.ParseFloat(got[column], 64)
					y, err := strconv.ParseFloat(want[column], 64)
					tolerance := 1e-6 * math.Abs(y)
					if file == "pairs.csv" {
						tolerance = 1e-5 * max(math.Abs(y), 1)
					}
					if err != nil && got[column] != want[column] || math.Abs(x-y) > tolerance {
						t.Errorf("%s, %s: got %v, want %v", name, file, got, want)
					}
				}
			}
		}
	}
}

func TestPooledModelHasThePapersError(t *testing.T) {
	text := slurp(t, written(t, reports.Options{Pooled: true}, slurp(t, "testdata", "simulated-full.csv")), "anova.csv")
	wantAll(t, text, "\nwithin,class,1,", "\nwithin,base,18,", "\nwithin,error,306,")
}

func TestPaper(t *testing.T) {
	report, err := reports.Paper()
	if err != nil {
		t.Fatal(err)
	}
	wantAll(t, flatten(t, report), "27 of 27 terms match", "14 of 17 rows",
		"transportation/large/cost: kilter and dual", "transportation/medium/bound: primal and dual", "transportation/small/rhs: kilter and primal")
	dir := t.TempDir()
	if err := report.WriteFiles(dir); err != nil {
		t.Fatal(err)
	}
	wantAll(t, slurp(t, dir, "anova.csv"), "within,error,252,20958.38,")
}
