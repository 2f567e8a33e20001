package paper

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/analysis"
	"github.com/netreopt/netreopt/reports/internal/anova"
	"github.com/netreopt/netreopt/reports/internal/page"
)

var verdictTones = [...]page.Tone{Holds: page.Tied, Undecided: page.Plain, Resolved: page.Plain, Reversed: page.Odd}

// Summary gives the verdicts in one sentence.
func Summary(conclusions []Conclusion) string {
	var parts []string
	for _, c := range conclusions {
		parts = append(parts, c.Name+" "+strings.Replace(c.Verdict.String(), "resolved", "has a tie resolved", 1))
	}
	return "The paper's conclusions on these data: " + strings.Join(parts, ", ") + "."
}

// ConclusionBlocks shows each conclusion, and the claims that decide it.
func ConclusionBlocks(a *analysis.Analysis, conclusions []Conclusion) []page.Block {
	overview := page.Table{Name: "conclusions", Header: []string{"", "The paper says", "Here", "Claims that hold"}, TextColumns: 3}
	detail := page.Table{
		Name: "claims", Caption: "Each claim, by the named solver's lead over its strongest rival",
		Header: []string{"", "Slice", "Claim", "Here", "Pair", "Lead", "95% interval"}, TextColumns: 5,
	}
	for _, c := range conclusions {
		holding := 0
		for _, claim := range c.Claims {
			if claim.Verdict == Holds {
				holding++
			}
			if claim.Rival == "" {
				detail.Add(c.Name, claim.Slice, claim.Says, claim.Verdict.String(), "no data", "", "")
				continue
			}
			detail.Add(c.Name, claim.Slice, claim.Says, claim.Verdict.String(), claim.Solver+" over "+claim.Rival, a.Gap(claim.Lead.Diff), a.Interval(claim.Lead.Difference))
			detail.Mark(3, verdictTones[claim.Verdict])
		}
		overview.Add(c.Name, c.Statement, c.Verdict.String(), fmt.Sprintf("%d of %d", holding, len(c.Claims)))
		overview.Mark(2, verdictTones[c.Verdict])
	}
	rule := "A conclusion holds if all its claims do, and is reversed if any one has the opposite winner. A tie is resolved by a significant difference"
	if !a.Raw {
		rule += fmt.Sprintf(", and holds only if its interval lies within a factor of %v", TieMargin)
	}
	return []page.Block{page.Paragraph(rule + "."), overview, detail}
}

// Tables returns the equivalents of Tables IV and VI to X, for the factors that the study has.
func Tables(a *analysis.Analysis) []page.Block {
	var blocks []page.Block
	add := func(number, caption string, text analysis.CellText, factors ...string) {
		by := a.Others()
		if factors != nil {
			by = 0
		}
		for _, name := range factors {
			if a.Factor(name) >= 0 {
				by |= anova.Term(1) << a.Factor(name)
			}
		}
		t := a.Grid(a.SlicesOf(by), text)
		t.Name, t.Caption, t.Folded = "table-"+strings.ToLower(number), "Table "+number+": "+caption, true
		blocks = append(blocks, t)
	}
	const marks = " (● fastest, ○ tied for fastest)"
	add("IV", "cell means", a.MeanText)
	add("VI", "means and Tukey letters (A is the slowest)", a.LetteredText, "class", "size", "change")
	add("VII", "ranking by change"+marks, a.RankText, "change")
	add("VIII", "ranking by class and change"+marks, a.RankText, "class", "change")
	add("IX", "ranking by class, size and change"+marks, a.RankText, "class", "size", "change")
	add("X", "ranking by all factors"+marks, a.RankText)
	return blocks
}

// Page sets the recomputed tables beside the printed ones.
func (r *Recomputation) Page() page.Page {
	table5 := page.Table{
		Name: "table-v", Caption: "Table V: sequential sums of squares from Table IV's cell means",
		Header: []string{"Term", "df", "Printed df", "SS", "Printed SS", "Difference", "F", "p"}, TextColumns: 1,
	}
	computed, matched := 0, 0
	for _, t := range r.Terms {
		difference := "as printed"
		if !t.Given {
			difference = fmt.Sprintf("%+.2f%%", 100*(t.SS/t.PrintedSS-1))
			if computed++; t.Matches() {
				matched++
			}
		}
		table5.Add(r.TermName(t.Term), fmt.Sprint(t.DF), fmt.Sprint(t.PrintedDF), fmt.Sprintf("%.2f", t.SS), fmt.Sprintf("%.2f", t.PrintedSS),
			difference, page.Digits(t.F, 4), page.PValue(t.P))
	}
	table6 := page.Table{
		Name: "table-vi-printed", Caption: "Table VI: mean seconds and Tukey letters (A is the slowest)",
		Header: slices.Concat([]string{"class", "size", "change"}, solverOrder[:], []string{"Runs", "Printed", "Matches"}), TextColumns: 3,
	}
	var differing page.Caution
	for _, row := range r.Letters {
		cells := r.Values(row.Slice)
		for i, solver := range solverOrder {
			cells = append(cells, fmt.Sprintf("%.2f %s", row.Groups[group(r.Analysis, row.Slice, solver)].Mean, row.Computed[i]))
		}
		table6.Add(append(cells, fmt.Sprint(len(row.Groups[0].Members)), strings.Join(row.Printed[:], " "), "yes")...)
		if row.Printed != row.Computed {
			table6.Rows[len(table6.Rows)-1][len(table6.Header)-1] = page.Cell{Text: "no", Tone: page.Odd}
			differing = append(differing, strings.Join(r.Values(row.Slice), "/")+": "+r.Discrepancy(row)+".")
		}
	}
	blocks := []page.Block{
		page.Answer{
			fmt.Sprintf("Table V: %d of %d terms match the printed sums of squares within 0.5%%, with the same degrees of freedom.", matched, computed),
			fmt.Sprintf("Table VI: %d of %d rows have the printed letters. The others follow.", len(r.Letters)-len(differing), len(r.Letters)),
		},
		differing,
		page.Paragraph("The base and error rows need the raw runs, which were not published, so their printed sums of squares are taken as given. " +
			"The model is the paper's: raw seconds, and one pooled error for every test."),
		table5, table6,
	}
	for _, block := range Tables(r.Analysis) {
		if t := block.(page.Table); t.Name != "table-vi" && t.Name != "table-iv" {
			t.Folded = t.Name == "table-x"
			blocks = append(blocks, r.besidePrinted(t))
		}
	}
	return page.Page{Title: "Amini and Barr (1993), recomputed", Blocks: blocks}
}

// printedTop holds the solvers that Tables VII and VIII rank first.
var printedTop = map[string]string{
	"cost": "primal", "bound": "dual", "rhs": "dual",
	"transportation cost": "primal", "transportation bound": "dual", "transportation rhs": "dual",
	"transshipment cost": "primal", "transshipment bound": "primal, dual", "transshipment rhs": "primal, dual",
}

// besidePrinted adds the printed ranking to Tables VII to IX. That of Table IX
// is Table VI's last letter in each row.
func (r *Recomputation) besidePrinted(t page.Table) page.Table {
	if t.TextColumns > 3 {
		return t
	}
	top := maps.Clone(printedTop)
	for _, row := range r.Letters {
		var best []string
		for i, letter := range row.Printed {
			if letter == slices.Max(row.Printed[:]) {
				best = append(best, solverOrder[i])
			}
		}
		top[strings.Join(r.Values(row.Slice), " ")] = strings.Join(best, ", ")
	}
	t.Header = append(t.Header, "Printed")
	for i, row := range t.Rows {
		var levels []string
		for _, cell := range row[:t.TextColumns] {
			levels = append(levels, cell.Text)
		}
		t.Rows[i] = append(row, page.Cell{Text: top[strings.Join(levels, " ")]})
	}
	return t
}
