package story

import (
	"fmt"
	"math"
	"slices"

	"github.com/netreopt/netreopt/reports/internal/analysis"
	"github.com/netreopt/netreopt/reports/internal/anova"
	"github.com/netreopt/netreopt/reports/internal/page"
)

// Cautions says what limits the answer, and what would help.
func (s *Story) Cautions() page.Caution {
	cautions := page.Caution(slices.Concat(s.readings(), s.Slips()))
	if !s.Testable() {
		return append(cautions, s.needs())
	}
	add := func(text string) { cautions = append(cautions, text) }
	if s.Tukey.MS == 0 {
		add("The repeats agree exactly, so every difference counts as significant.")
	} else if s.Tukey.DF < 10 {
		add(fmt.Sprintf("The error has only %s, so the intervals are wide. %s", page.Count(s.Tukey.DF, "degree")+" of freedom", s.moreData()))
	}
	if !s.Slices[0].Complete {
		add("There are gaps, so each pair is compared on the cases that link the two, and means are adjusted to the same cases.")
	}
	if spread := s.Checks.Spread; spread.Unequal() {
		f := s.Factors[spread.Factor]
		widest, narrowest := f.Name+"="+f.Levels[spread.Widest], f.Levels[spread.Narrowest]
		how := fmt.Sprintf("%s times as wide for %s as for %s", page.Digits(spread.Ratio, 2), widest, narrowest)
		if math.IsInf(spread.Ratio, 1) {
			how = fmt.Sprintf("for %s, and not at all for %s", widest, narrowest)
		}
		text := fmt.Sprintf("Variance is unequal: residuals spread %s (p = %s). The intervals in the answer use each comparison's own variance", how, page.PValue(spread.P))
		if text += "; the ranking marks with ? the leads that do not survive that."; s.Raw {
			text += " Try --scale log."
		}
		add(text)
	}
	for _, drift := range s.Checks.Drifts {
		if drift.Found() {
			add(s.driftText(drift))
		}
	}
	if outliers := s.Checks.Outliers; len(outliers) > 0 {
		add(fmt.Sprintf("The residuals have %s, so read a p-value near 0.05 as undecided. The furthest is %s.",
			page.Count(len(outliers), "outlier"), s.Name(s.Observations[outliers[0]])))
	}
	return cautions
}

// driftSize gives a drift over the span in which it was measured.
func (s *Story) driftSize(d analysis.Drift) string {
	if d.Stratum == anova.BetweenSeries {
		return s.Gap(d.Slope*float64(len(s.Observations)-1)) + " from the first run to the last"
	}
	if s.Raw {
		return s.Gap(d.Slope) + " from one run to the next"
	}
	return page.Digits(100*math.Expm1(d.Slope), 2) + "% from one run to the next"
}

func (s *Story) driftText(d analysis.Drift) string {
	text := fmt.Sprintf("Results drift with run order, by %s (p = %s). ", s.driftSize(d), page.PValue(d.P))
	if d.Stratum == anova.BetweenSeries {
		return text + "This drift falls between series, so it does not bias the comparison of " + s.Factors[s.Compare].Name + "."
	}
	return text + "Unless the order was random, that biases the comparison; run again on a quiet machine."
}

func (s *Story) moreData() string {
	if s.HasUnit() {
		return "Add levels of " + s.Unit.Name + "."
	}
	return "Add repeats, as with -count=10."
}

func (s *Story) needs() string {
	if s.Summarized {
		return "The file holds only summaries, so they are ranked and nothing was tested. For a test, export each run."
	}
	if s.HasUnit() {
		return fmt.Sprintf("Nothing can be tested: that needs two or more levels of %s under the same conditions, each with two or more levels of %s. "+
			"To take repeats as replicates instead, use --unit none.", s.Unit.Name, s.Factors[s.Compare].Name)
	}
	text := "Nothing can be tested: each combination has one result. Repeat the runs, as with go test -count=10"
	if len(s.Factors) > 1 {
		block := s.Factors[len(s.Factors)-1]
		if s.Compare == len(s.Factors)-1 {
			block = s.Factors[len(s.Factors)-2]
		}
		text += ", or take one factor's levels as blocks, as with --unit " + block.Name
	}
	return text + "."
}

// readings says what was assumed about the response.
func (s *Story) readings() (cautions []string) {
	if s.Assumed {
		cautions = append(cautions, fmt.Sprintf("Less %s is taken to be better; if more is, give --better higher.", s.Response))
	}
	if s.Offset > 0 {
		cautions = append(cautions, fmt.Sprintf("Some times are zero, so %s is added to each: means are shifted geometric means, and ratios are of shifted times. --shift sets that.", s.Amount(s.Offset)))
	}
	top, ties := 0.0, 0
	for _, o := range s.Observations {
		if o.Value > top {
			top, ties = o.Value, 0
		}
		if o.Value == top {
			ties++
		}
	}
	if !s.IsTable && ties > 2 && 2*ties <= len(s.Observations) && math.Mod(top, 10) == 0 && s.IsSpeed() && !s.Higher && s.Limit == 0 {
		cautions = append(cautions, fmt.Sprintf("%d results are exactly %v. If that is a time limit, they are no times: give --time-limit %[2]v.", ties, top))
	}
	if len(s.Discrepancies) > 0 {
		const form = "The %s contradict each other on the optimum of %s, which the figures still cover. On %s, %s."
		cautions = append(cautions, fmt.Sprintf(form, s.plural(), s.cases(len(s.Discrepancies)), s.Discrepancies[0].Case, s.Discrepancies[0].Claims))
	}
	return slices.Concat(cautions, s.Notes)
}
