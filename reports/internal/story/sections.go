package story

import (
	"fmt"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/analysis"
	"github.com/netreopt/netreopt/reports/internal/anova"
	"github.com/netreopt/netreopt/reports/internal/figure"
	"github.com/netreopt/netreopt/reports/internal/page"
	"github.com/netreopt/netreopt/reports/internal/paper"
	"github.com/netreopt/netreopt/reports/internal/stats"
)

// Summary is the story in about one screen.
func (s *Story) Summary() []page.Block {
	const mostRows = 22
	degree := len(s.Factors)
	for degree > 1 && len(s.ANOVATable(degree).Rows) > mostRows {
		degree--
	}
	table := s.ANOVATable(degree)
	if table.Caption = "Analysis of variance"; len(table.Rows) < len(s.Rows) {
		table.Caption += fmt.Sprintf(" (--full adds %d higher interactions)", len(s.Rows)-len(table.Rows))
	}
	groups := s.Grid(s.headline(), s.LetteredText)
	groups.Caption = "Means and Tukey groups (A is the " + s.worst() + "; levels that share a letter were not told apart)" + s.withoutMeans()
	answer := s.Answer()
	if s.Conclusions != nil {
		answer = append(answer, paper.Summary(s.Conclusions))
	}
	if !s.Testable() {
		groups.Caption = "Means"
		return slices.Concat([]page.Block{page.Paragraph(s.Design()), answer, s.Cautions()}, s.tallies(), []page.Block{groups})
	}
	return slices.Concat([]page.Block{page.Paragraph(s.Design()), answer, s.Cautions()}, s.tallies(), []page.Block{table, groups})
}

// withoutMeans ends the caption of the headline's means.
func (s *Story) withoutMeans() string {
	if !slices.ContainsFunc(s.headline(), func(slice *analysis.Slice) bool { return !slice.Ordered }) {
		return ""
	}
	return " Where gaps leave the pairs in no one order, a mean is shown as ?."
}

func (s *Story) worst() string {
	if s.IsSpeed() {
		return "slowest"
	} else if s.Higher {
		return "lowest"
	}
	return "highest"
}

// Sections is the story in full, after its answer.
func (s *Story) Sections(withFigures bool) []page.Block {
	blocks := append(s.breakEvenSection(withFigures), s.ranking()...)
	drawable := withFigures && len(s.Factors[s.Compare].Levels) <= figure.MaxLevels
	if drawable {
		blocks = append(blocks, s.plots()...)
	}
	table := s.ANOVATable(len(s.Factors))
	table.Name, table.Caption = "anova", "Each term is tested against the error of its stratum. Share is of the total sum of squares."
	blocks = append(blocks, page.Heading("Analysis of variance"), table)
	if !s.Testable() {
		return blocks
	}
	blocks = append(blocks, s.diagnostics(withFigures)...)
	if s.Conclusions != nil {
		blocks = slices.Concat(blocks, []page.Block{page.Heading("The paper, then and now")},
			paper.ConclusionBlocks(s.Analysis, s.Conclusions), paper.Tables(s.Analysis),
			[]page.Block{page.Paragraph("Table V is the analysis of variance above.")})
	}
	return slices.Concat(blocks, s.crosscheck(), []page.Block{page.Heading("Method"), s.method()})
}

const mostTableRows = 400

func (s *Story) ranking() []page.Block {
	groups := s.Grid(s.headline(), s.LetteredText)
	groups.Name, groups.Caption = "groups", "Means and Tukey letters. A is the "+s.worst()+", and levels that share a letter were not told apart."+s.withoutMeans()
	finest := s.SlicesOf(s.Others())
	grid := s.Grid(finest[:min(len(finest), mostTableRows)], func(slice *analysis.Slice, i int) string {
		best := s.Ranking(slice)[0]
		if !slice.Led {
			return "not comparable"
		}
		text := s.Gap(s.Lead(slice, best, i).Diff)
		if i == best {
			text = s.MeanText(slice, i)
		}
		if i == best && s.fragile(slice) {
			return "? " + text
		}
		return strings.TrimSpace(s.RankText(slice, i) + " " + text)
	})
	grid.Name = "ranking"
	grid.Caption = fmt.Sprintf("The %[1]s level's mean in each case, and how far the others are behind. ● is %[1]s, and ○ marks those at the top that were not told apart.", s.best())
	if s.Checks.Spread.Unequal() {
		grid.Caption += " ? is " + s.best() + " by the pooled variance, but not by the case's own."
	}
	if len(finest) > mostTableRows {
		grid.Caption += fmt.Sprintf(" These are the first %d of %d cases; groups.csv has all.", mostTableRows, len(finest))
	}
	return slices.Concat([]page.Block{page.Heading("Ranking")}, s.tallies(), []page.Block{groups, grid})
}

func (s *Story) plots() []page.Block {
	const mostLevels = 16
	var interactions page.Figures
	for i, f := range s.Factors {
		if i != s.Compare && len(f.Levels) <= mostLevels {
			interactions = append(interactions, page.Figure{
				Name: fmt.Sprint("interaction-", i+1), SVG: figure.Interaction(s.Analysis, i),
				Caption: fmt.Sprintf("Mean %s of each %s, by %s.", s.Response, s.Factors[s.Compare].Name, f.Name),
			})
		}
	}
	var blocks []page.Block
	if len(interactions) > 0 {
		blocks = append(blocks, page.Heading("Interactions"),
			page.Paragraph("Lines that are not parallel show a comparison that depends on the factor. The bars are Tukey's comparison intervals: "+
				"two levels at one point differ if their bars do not overlap."), interactions)
	}
	if !slices.ContainsFunc(s.Observations, func(o analysis.Observation) bool { return o.Value+s.Offset <= 0 }) {
		blocks = append(blocks, page.Heading("Performance profile"), page.Figures{{
			Name: "profile", SVG: figure.Profile(s.Analysis),
			Caption: "The share of cases in which each level is within a factor of the best one; a failed or missing run never is. Higher is better.",
		}})
	}
	return blocks
}

func (s *Story) diagnostics(withFigures bool) []page.Block {
	checks := page.Table{Name: "diagnostics", Header: []string{"Check", "Finding", "Flagged", "p"}, TextColumns: 3}
	add := func(check, finding string, flagged bool, p string) {
		if checks.Add(check, finding, "no", p); flagged {
			checks.Rows[len(checks.Rows)-1][2] = page.Cell{Text: "yes", Tone: page.Odd}
		}
	}
	if spread := s.Checks.Spread; spread.P <= 1 {
		add("Unequal variance (Brown-Forsythe)", fmt.Sprintf("deviations differ by %s times over %s", page.Digits(spread.Ratio, 2), s.Factors[spread.Factor].Name),
			spread.Unequal(), page.PValue(spread.P))
	} else {
		add("Unequal variance", "needs four results that vary at each level of a factor", false, "")
	}
	for _, d := range s.Checks.Drifts {
		add("Drift with run order, "+d.Stratum.String()+" stratum", s.driftSize(d), d.Found(), page.PValue(d.P))
	}
	if len(s.Checks.Drifts) == 0 {
		add("Drift with run order", "needs an order that the factors do not explain", false, "")
	}
	add("Normal residuals", page.Count(len(s.Checks.Outliers), "outlier")+"; excess kurtosis "+page.Digits(s.Checks.Kurtosis, 2), len(s.Checks.Outliers) > 0, "")
	blocks := []page.Block{page.Heading("Diagnostics"), checks, s.sensitivity()}
	if withFigures && s.Tukey.MS > 0 {
		blocks = append(blocks, page.Figures{
			{Name: "residuals", SVG: figure.Residuals(s.Analysis), Caption: "Residuals against fitted values. An even band supports one variance."},
			{Name: "qq", SVG: figure.QQ(s.Analysis), Caption: "Q-Q plot of the residuals. Points on the line support normal errors."},
			{Name: "order", SVG: figure.RunOrder(s.Analysis), Caption: "Residuals in run order. A slope or a step is drift."},
		})
	}
	return blocks
}

// Detectable returns the smallest difference that a typical slice of some factors can find.
func (s *Story) Detectable(by anova.Term) (difference float64, runs int) {
	var sizes []float64
	for _, slice := range s.SlicesOf(by) {
		for _, g := range slice.Groups {
			sizes = append(sizes, float64(len(g.Members)))
		}
	}
	runs = int(stats.Median(sizes))
	return s.Tukey.Detectable(len(s.Factors[s.Compare].Levels), runs), runs
}

func (s *Story) sensitivity() page.Paragraph {
	finest, runs := s.Detectable(s.Others())
	overall, all := s.Detectable(0)
	text := fmt.Sprintf("With %s for each %s, one case can detect a difference of %s with %.0f%% power.",
		page.Count(runs, "result"), s.Factors[s.Compare].Name, s.Gap(finest), 100*stats.Power)
	if all > runs {
		text += fmt.Sprintf(" The whole study, with %d, can detect %s.", all, s.Gap(overall))
	}
	return page.Paragraph(text + " A smaller one may go unseen.")
}

func (s *Story) method() page.List {
	method := page.List{s.Design()}
	if !s.Raw {
		method = append(method, "Natural logarithms are analysed, so means are geometric and differences are ratios.")
	}
	switch s.Model() {
	case "strata":
		method = append(method, fmt.Sprintf("There are three strata, as in R's aov with Error(unit + series): between levels of %s, between the series of one %[1]s, "+
			"and between levels of %s within a series.", s.Unit.Name, s.Factors[s.Compare].Name))
	case "pooled":
		method = append(method, "Every term is tested against one pooled error, as in the paper. That overstates the F of factors that vary only between levels of "+s.Unit.Name+".")
	default:
		method = append(method, "There is no unit, so the repeats of a benchmark are its replicates. Repeats made back to back share the machine's state, and can understate the error.")
	}
	if s.Averaged > 0 {
		method = append(method, page.Count(s.Averaged, "repeat")+" of a run went into that run's average, since they are not replicates.")
	}
	return append(method, fmt.Sprintf("Sums of squares are sequential. Intervals are Tukey-Kramer's, and hold together at 95%% within a slice, on the within error (mean square %s, %d df).",
		page.Digits(s.Tukey.MS, 4), s.Tukey.DF))
}
