// Package story puts an analysis into words, tables and figures.
package story

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/analysis"
	"github.com/netreopt/netreopt/reports/internal/anova"
	"github.com/netreopt/netreopt/reports/internal/page"
	"github.com/netreopt/netreopt/reports/internal/paper"
)

// A Story is an analysis with all that is said about it.
type Story struct {
	*analysis.Analysis

	// These are empty unless the analysis is testable.
	Checks      analysis.Diagnostics
	Crosschecks []analysis.Crosscheck
	Conclusions []paper.Conclusion // and is of the paper's factors
}

// New runs the checks on an analysis.
func New(a *analysis.Analysis) *Story {
	s := &Story{Analysis: a}
	if a.Testable() {
		s.Checks, s.Crosschecks = a.Diagnose(), a.Crosschecks()
	}
	if paper.Applies(a) {
		s.Conclusions = paper.Judge(a)
	}
	return s
}

func (s *Story) best() string {
	if s.IsSpeed() {
		return "fastest"
	}
	return "lowest"
}

// Answer says, for each headline slice, which level is best and by how much.
func (s *Story) Answer() page.Answer {
	var answer page.Answer
	for _, slice := range s.Headline() {
		opening := "Overall, "
		if keys := s.Keys(slice); slices.Equal(keys, []string{"change"}) {
			opening = "After " + s.Values(slice)[0] + " changes, "
		} else if len(keys) > 0 {
			opening = "For " + slice.Name + ", "
		}
		answer = append(answer, opening+s.verdict(slice)+s.exceptions(slice))
	}
	return answer
}

func (s *Story) verdict(slice *analysis.Slice) string {
	name := func(i int) string { return s.Compared(slice.Groups[i].Level) }
	ranking, top := s.Ranking(slice), s.Top(slice)
	if len(ranking) == 1 {
		return "only " + name(0) + " has results."
	}
	claim := name(ranking[0]) + " is " + s.best()
	switch {
	case !s.Testable():
		claim = name(ranking[0]) + " looks " + s.best() + ", untested"
	case len(top) > 4:
		claim = fmt.Sprintf("%s and %d others tie for %s", name(top[0]), len(top)-1, s.best())
	case len(top) > 1:
		var names []string
		for _, i := range top {
			names = append(names, name(i))
		}
		claim = page.Join(names) + " tie for " + s.best()
	}
	var leads []string
	for _, i := range ranking[1:min(len(ranking), 4)] {
		lead := s.Lead(slice, ranking[0], i)
		text := s.Gap(lead.Diff) + " as fast as " + name(i)
		if s.Raw {
			text = s.Gap(lead.Diff) + " ahead of " + name(i)
		} else if !s.IsSpeed() {
			text = s.Gap(lead.Diff) + " lower than " + name(i)
		}
		if s.Testable() {
			text += " (" + s.Interval(lead) + ")"
		}
		leads = append(leads, text)
	}
	if len(top) > 1 && s.Testable() {
		leads[0] = name(ranking[0]) + " is " + leads[0]
	}
	if claim += ": " + page.Join(leads) + "."; s.fragile(slice) {
		claim += " That lead is not significant by this slice's own variance."
	}
	return claim
}

// fragile reports a lead that rests on a pooled variance which the checks reject.
func (s *Story) fragile(slice *analysis.Slice) bool {
	if !s.Checks.Spread.Unequal() || len(slice.Groups) < 2 || len(s.Top(slice)) > 1 {
		return false
	}
	ranking := s.Ranking(slice)
	return !s.Sturdy(slice, ranking[0], ranking[1])
}

// exceptions counts the finest slices in which the headline's best level is beaten.
func (s *Story) exceptions(headline *analysis.Slice) string {
	if headline.By == s.Others() || !s.Testable() {
		return ""
	}
	best := headline.Groups[s.Ranking(headline)[0]].Level
	all, beaten := 0, 0
	var winners []string
	for _, slice := range s.SlicesOf(s.Others()) {
		if own := slice.Group(best); headline.Contains(slice) && own >= 0 {
			all++
			if top := s.Top(slice); !slices.Contains(top, own) {
				beaten, winners = beaten+1, append(winners, s.Compared(slice.Groups[top[0]].Level))
			}
		}
	}
	if beaten == 0 {
		return ""
	}
	slices.Sort(winners)
	winners = slices.Compact(winners)
	return fmt.Sprintf(" In %d of its %d cases, %s is ahead of %s.", beaten, all, strings.Join(winners[:min(len(winners), 3)], " or "), s.Compared(best))
}

// Cautions says what limits the answer, and what would help.
func (s *Story) Cautions() page.Caution {
	cautions := page.Caution(s.Slips())
	if !s.Testable() {
		return append(cautions, s.needs())
	}
	add := func(text string) { cautions = append(cautions, text) }
	if s.Tukey.MS == 0 {
		add("The repeats agree exactly, so every difference counts as significant.")
	} else if s.Tukey.DF < 10 {
		add(fmt.Sprintf("The error has only %s, so the intervals are wide. %s", page.Count(s.Tukey.DF, "degree")+" of freedom", s.moreData()))
	}
	if n := s.Checks.Incomplete; n > 0 {
		add(fmt.Sprintf("%d series lack some %s. Means over them compare different series, which can bias a ratio.", n, s.Factors[s.Compare].Name))
	}
	if spread := s.Checks.Spread; spread.Unequal() {
		f := s.Factors[spread.Factor]
		text := fmt.Sprintf("Variance is unequal: residuals spread %s times as wide for %s=%s as for %s (p = %s). Each lead was tested again by its own variance",
			page.Digits(spread.Ratio, 2), f.Name, f.Levels[spread.Widest], f.Levels[spread.Narrowest], page.PValue(spread.P))
		if text += "; the ranking marks those that fail with ?."; s.Raw {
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

// Design says in a sentence what was analysed.
func (s *Story) Design() string {
	var others []string
	for i, f := range s.Factors {
		if i != s.Compare {
			others = append(others, f.Name)
		}
	}
	text := fmt.Sprintf("%s of %s, comparing %s", page.Count(len(s.Observations), "observation"), s.Response, s.Factors[s.Compare].Name)
	if len(others) > 0 {
		text += " over " + page.Join(others)
	}
	if s.HasUnit() {
		text += fmt.Sprintf(", on %s of %s", page.Count(len(s.Unit.Levels), "level"), s.Unit.Name)
	}
	for _, fixed := range s.Fixed {
		text += ", at " + fixed.Key + "=" + cmp.Or(fixed.Value, `""`)
	}
	return text + "; " + s.Scale() + " scale, " + map[string]string{"strata": "split-plot", "pooled": "pooled", "factorial": "plain factorial"}[s.Model()] + " model."
}

// Scale names the analysis scale as the command's flag does.
func (s *Story) Scale() string {
	if s.Raw {
		return "raw"
	}
	return "log"
}

// Model names the model that was fitted.
func (s *Story) Model() string {
	switch {
	case !s.HasUnit():
		return "factorial"
	case s.Pooled:
		return "pooled"
	}
	return "strata"
}
