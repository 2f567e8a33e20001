// Package story puts an analysis into words, tables and figures.
package story

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/analysis"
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
		a.OwnVariance = s.Checks.Spread.Unequal()
	}
	if paper.Applies(a) {
		s.Conclusions = paper.Judge(a)
	}
	return s
}

func (s *Story) best() string {
	switch {
	case s.IsSpeed():
		return "fastest"
	case s.Higher:
		return "highest"
	}
	return "lowest"
}

// headline returns the slices that the answer is given for, with the intervals that it states.
func (s *Story) headline() []*analysis.Slice {
	list := s.Headline()
	for i := range list {
		list[i] = s.Sound(list[i])
	}
	return list
}

// Answer says, for each headline slice, which level is best and by how much.
func (s *Story) Answer() page.Answer {
	var answer page.Answer
	for _, slice := range s.headline() {
		opening := "Overall, "
		if keys := s.Keys(slice); slices.Equal(keys, []string{"change"}) {
			opening = "After " + s.Values(slice)[0] + " changes, "
		} else if len(keys) > 0 {
			opening = "For " + slice.Name + ", "
		}
		answer = append(answer, opening+s.verdict(slice)+s.exceptions(slice)+s.shortfalls(slice))
	}
	if whole := s.Slices[0]; len(answer) > 1 || s.Headline()[0] != whole {
		if text := s.shortfalls(whole); text != "" {
			answer = append(answer, "Over all cases,"+text)
		}
	}
	return append(answer, s.breakEven()...)
}

func (s *Story) level(slice *analysis.Slice, group int) string {
	return s.Compared(slice.Groups[group].Level)
}

func (s *Story) verdict(slice *analysis.Slice) string {
	ranking, top := s.Ranking(slice), s.Top(slice)
	best := s.level(slice, ranking[0])
	if len(ranking) == 1 {
		return "only " + best + " has results."
	} else if !slice.Led {
		return s.leaderless(slice)
	}
	claim := best + " is " + s.best()
	switch {
	case !s.Testable():
		claim = best + " looks " + s.best() + ", untested"
	case len(top) > 4:
		claim = fmt.Sprintf("%s and %d others tie for %s", best, len(top)-1, s.best())
	case len(top) > 1:
		var names []string
		for _, i := range top {
			names = append(names, s.level(slice, i))
		}
		claim = page.Join(names) + " tie for " + s.best()
	}
	if tallies := s.Tallies(slice); slices.ContainsFunc(tallies, func(t analysis.Tally) bool {
		own := tallies[slice.Groups[ranking[0]].Level]
		return own.Failed > 0 && t.Solved > own.Solved
	}) {
		claim += ", but only where it succeeds"
	}
	var leads []string
	for place, i := range ranking[1:] {
		if place < 3 || s.level(slice, i) == "cold" { // whether a warm start pays is always of interest
			leads = append(leads, s.lead(slice, ranking[0], i))
		}
	}
	if len(top) > 1 && s.Testable() {
		leads[0] = best + " is " + leads[0]
	}
	return claim + ": " + page.Join(leads) + "."
}

// lead says how far group i is ahead of group j, and with gaps on what.
func (s *Story) lead(slice *analysis.Slice, i, j int) string {
	lead, relation := s.Lead(slice, i, j), " lower than "
	switch {
	case s.Raw:
		relation = " ahead of "
	case s.IsSpeed():
		relation = " as fast as "
	case s.Higher:
		relation = " as high as "
	}
	text := s.Gap(lead.Diff) + relation + s.level(slice, j)
	if s.Testable() {
		text += " (" + s.Interval(lead.Difference) + ")"
	}
	if lead.Shared == 0 {
		text += " by way of other levels, for the two share no case"
	} else if lead.Shared < slice.Cases {
		text += " on the " + page.Count(lead.Shared, "case") + " that both have"
	}
	return text
}

// leaderless gives the pairs that can be compared, where no level is ahead of all.
func (s *Story) leaderless(slice *analysis.Slice) string {
	const most = 4
	var leads, apart []string
	ranking := s.Ranking(slice)
	for at, i := range ranking {
		for _, j := range ranking[at+1:] {
			switch lead := s.Lead(slice, i, j); {
			case !lead.Estimable():
				apart = append(apart, s.level(slice, i)+" with "+s.level(slice, j))
			case lead.Diff < 0:
				leads = append(leads, s.level(slice, j)+" is "+s.lead(slice, j, i))
			default:
				leads = append(leads, s.level(slice, i)+" is "+s.lead(slice, i, j))
			}
		}
	}
	text := "no level can be named the best."
	if len(apart) > 0 {
		text += " The comparison of " + page.Join(apart[:min(len(apart), most)]) + " cannot be estimated: they share no case."
	}
	if len(leads) > 0 {
		text += " In pairs, " + strings.Join(leads[:min(len(leads), most)], "; ") + "."
	}
	return text
}

// shortfalls counts what each level solved, if any lacks a result.
func (s *Story) shortfalls(slice *analysis.Slice) string {
	const most = 6
	tallies := s.Tallies(slice)
	if !slices.ContainsFunc(tallies, func(t analysis.Tally) bool { return t.Solved < t.Cases }) {
		return ""
	}
	slices.SortStableFunc(tallies, func(a, b analysis.Tally) int { return (b.Cases - b.Solved) - (a.Cases - a.Solved) })
	var counts []string
	for _, t := range tallies[:min(len(tallies), most)] {
		verb := "solved"
		if len(s.Losses) == 0 {
			verb = "has results in"
		}
		counts = append(counts, fmt.Sprintf("%s %s %d of %d", s.Compared(t.Level), verb, t.Solved, t.Cases))
	}
	return " " + page.Join(counts) + "."
}

// fragile reports a lead that rests on a pooled variance which the checks reject.
func (s *Story) fragile(slice *analysis.Slice) bool {
	return len(s.Top(slice)) == 1 && len(s.Top(s.Sound(slice))) != 1
}

// exceptions counts the finest slices in which the headline's best level is beaten.
func (s *Story) exceptions(headline *analysis.Slice) string {
	if headline.By == s.Others() || !s.Testable() || !headline.Led {
		return ""
	}
	best := headline.Groups[s.Ranking(headline)[0]].Level
	all, beaten := 0, 0
	var winners []string
	for _, slice := range s.SlicesOf(s.Others()) {
		if own := slice.Group(best); headline.Contains(slice) && own >= 0 {
			all++
			if top := s.Top(slice); len(top) > 0 && !slices.Contains(top, own) {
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
