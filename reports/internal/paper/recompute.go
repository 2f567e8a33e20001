// Package paper recomputes the tables of Amini and Barr (1993) from their cell
// means, and judges their conclusions on any study of the same factors.
//
// The files in data hold figures from Tables IV, V and VI of M. M. Amini and
// R. S. Barr, "Network Reoptimization Algorithms: A Statistically Designed
// Comparison", ORSA Journal on Computing, 1993.
package paper

import (
	"bytes"
	"embed"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/analysis"
	"github.com/netreopt/netreopt/reports/internal/anova"
	"github.com/netreopt/netreopt/reports/internal/results"
)

//go:embed data
var files embed.FS

// readRows returns a table's rows by column name.
func readRows(name string) ([]map[string]string, error) {
	content, err := files.ReadFile("data/" + name)
	if err != nil {
		return nil, err
	}
	lines, err := csv.NewReader(bytes.NewReader(content)).ReadAll()
	if err != nil {
		return nil, err
	}
	var rows []map[string]string
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, cell := range line {
			row[lines[0][i]] = cell
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// number reads a cell of the embedded tables, which the tests cover.
func number(cell string) float64 {
	x, _ := strconv.ParseFloat(cell, 64)
	return x
}

// A Recomputation is the paper's analysis, done again.
type Recomputation struct {
	*analysis.Analysis
	Terms   []Term
	Letters []LetterRow
}

// A Term is a row of Table V.
type Term struct {
	anova.Row
	PrintedDF int
	PrintedSS float64
	Given     bool // the raw runs were not published, so the printed value is used
}

// Matches allows for the rounding of the printed means.
func (t Term) Matches() bool { return t.DF == t.PrintedDF && math.Abs(t.SS/t.PrintedSS-1) <= 0.005 }

// A LetterRow is a row of Table VI, with the letters of kilter, primal and dual.
type LetterRow struct {
	*analysis.Slice
	Printed, Computed [3]string
}

var solverOrder = [3]string{"kilter", "primal", "dual"}

// Recompute fits the pooled model on the raw scale to Table IV, with the terms in Table V's order.
func Recompute() (*Recomputation, error) {
	data, err := cellMeans()
	if err != nil {
		return nil, err
	}
	printed, err := readRows("table5-anova.csv")
	if err != nil {
		return nil, err
	}
	byName := map[string]map[string]string{}
	var terms []anova.Term
	all := anova.AllTerms(len(data.Factors))
	for _, row := range printed {
		byName[row["term"]] = row
		if i := slices.IndexFunc(all, func(t anova.Term) bool { return data.TermName(t) == row["term"] }); i >= 0 {
			terms = append(terms, all[i])
		}
	}
	given := func(row anova.Row) bool { return row.Term == anova.Error || row.Term == anova.Units }
	a, err := data.Analyze(terms, func(rows []anova.Row) {
		for i, row := range rows {
			if given(row) {
				rows[i].SS = number(byName[data.TermName(row.Term)]["ss"])
			}
		}
	})
	if err != nil {
		return nil, err
	}
	r := &Recomputation{Analysis: a}
	for _, row := range a.Rows {
		p := byName[a.TermName(row.Term)]
		r.Terms = append(r.Terms, Term{row, int(number(p["df"])), number(p["ss"]), given(row)})
	}
	return r, r.compareLetters()
}

// cellMeans stands each printed mean in for every run of its cell.
func cellMeans() (*analysis.Data, error) {
	cells, err := readRows("table4-cell-means.csv")
	if err != nil {
		return nil, err
	}
	var records []results.Record
	for _, cell := range cells {
		for replicate := range int(number(cell["n"])) {
			record := results.Record{Response: "seconds", Values: map[string]float64{"seconds": number(cell["mean_seconds"])}}
			for _, key := range []string{"class", "size", "change", "pct", "solver"} {
				record.Labels = append(record.Labels, results.Label{Key: key, Value: cell[key]})
			}
			base := fmt.Sprintf("%s-%s-%d", cell["class"], cell["size"], replicate+1)
			record.Labels = append(record.Labels, results.Label{Key: "base", Value: base})
			records = append(records, record)
		}
	}
	return analysis.NewData("Amini and Barr (1993)", records, nil, analysis.Options{Raw: true, Pooled: true})
}

func (r *Recomputation) compareLetters() error {
	printed, err := readRows("table6-letters.csv")
	for _, row := range printed {
		letters := LetterRow{Slice: r.Slice(map[string]string{"class": row["class"], "size": row["size"], "change": row["change"]})}
		for i, solver := range solverOrder {
			letters.Printed[i], letters.Computed[i] = row[solver], letters.Groups[group(r.Analysis, letters.Slice, solver)].Letters
		}
		r.Letters = append(r.Letters, letters)
	}
	return err
}

// group returns a solver's place in a slice, or -1.
func group(a *analysis.Analysis, s *analysis.Slice, solver string) int {
	if s == nil {
		return -1
	}
	return s.Group(slices.Index(a.Factors[a.Compare].Levels, solver))
}

// Discrepancy says on which pairs a row's printed letters and Tukey's test disagree.
func (r *Recomputation) Discrepancy(row LetterRow) string {
	var faults []string
	for i := range solverOrder {
		for j := i + 1; j < len(solverOrder); j++ {
			first := group(r.Analysis, row.Slice, solverOrder[i])
			d := row.Pair(first, group(r.Analysis, row.Slice, solverOrder[j]))
			if printedTied := row.Printed[i] == row.Printed[j]; printedTied == d.Significant() {
				faults = append(faults, fmt.Sprintf("%s and %s are printed as %s, but their gap is %.2f s against a critical %.2f s for %d runs",
					solverOrder[i], solverOrder[j], map[bool]string{true: "tied", false: "different"}[printedTied],
					math.Abs(d.Diff), d.High-d.Diff, len(row.Groups[first].Members)))
			}
		}
	}
	return strings.Join(faults, "; ")
}
