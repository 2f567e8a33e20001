// Package story puts an analysis into words, tables and figures.
package story

import (
	"cmp"
	"fmt"
	"math"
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
	answer := page.Answer(slices.Concat(s.disputes(), s.standings()))
	headline := s.headline()
	if !s.Testable() && headline[0] != s.Slices[0] {
		// Nothing shows that the slices differ, so the whole comes first.
		answer = append(answer, "Overall, "+s.verdict(s.Slices[0]))
	}
	for _, slice := range headline {
		opening := "Overall, "
		if keys := s.Keys(slice); slices.Equal(keys, []string{"change"}) {
			opening = "After " + s.Values(slice)[0] + " changes, "
		} else if len(keys) > 0 {
			opening = "For " + slice.Name + ", "
		}
		answer = append(answer, opening+s.verdict(slice)+s.exceptions(slice)+s.shortfalls(slice))
	}
	if whole := s.Slices[0]; s.Headline()[0] != whole {
		if text := s.shortfalls(whole); text != "" {
			answer = append(answer, "Over all cases,"+text)
		}
	}
	return slices.Concat(answer, s.leadersRace(), s.breakEven())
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
	tallies := s.Tallies(slice)
	own := tallies[slice.Groups[ranking[0]].Level]
	solvesFewer := own.Failed > 0 && slices.ContainsFunc(tallies, func(t analysis.Tally) bool { return t.Solved > own.Solved })
	claim, remedy := best+" is "+s.best(), ""
	apart := slices.DeleteFunc(slices.Clone(top[1:]), func(i int) bool { return s.Ties(slice, top[0], i) })
	switch {
	case !s.Testable():
		claim = best + " looks " + s.best() + ", untested"
	case len(apart) > 0:
		claim = best + " looks " + s.best()
		remedy = " " + s.remedy(slice, top[0], apart[0])
	case len(top) > 1:
		claim = fmt.Sprintf("%s tie for %s, within %.0f%%", s.some(slice, top), s.best(), 100*analysis.Closeness)
	}
	if solvesFewer {
		claim += ", but only where it succeeds"
	}
	if s.Testable() && len(apart) > 0 {
		claim += ", and was not told apart from " + s.some(slice, top[1:])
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
	return claim + ": " + page.Join(leads) + "." + remedy
}

// some names groups, or a few of many.
func (s *Story) some(slice *analysis.Slice, groups []int) string {
	const most = 4
	var names []string
	for _, i := range groups {
		names = append(names, s.level(slice, i))
	}
	if len(names) > most {
		names = append(names[:1], page.Count(len(names)-1, "other"))
	}
	return page.Join(names)
}

// remedy says how much more data would settle a comparison.
func (s *Story) remedy(slice *analysis.Slice, i, j int) string {
	growth := s.GrowthToSettle(slice, i, j)
	things, have := "repeats of each", len(slice.Groups[i].Members)/max(slice.Cases, 1)
	if s.HasUnit() {
		units := map[int]bool{}
		for _, member := range slice.Groups[i].Members {
			units[s.Observations[member].Unit] = true
		}
		things, have = "levels of "+s.Unit.Name, len(units)
	}
	if growth == 0 {
		return "A hundred times as many " + things + " might not settle that."
	}
	have = max(have, 1)
	return fmt.Sprintf("About %.0f %s, in place of %d, would settle that.", math.Ceil(growth*float64(have)), things, have)
}

func (s *Story) relation() string {
	switch {
	case s.Raw:
		return " ahead of "
	case s.IsSpeed():
		return " as fast as "
	case s.Higher:
		return " as high as "
	}
	return " lower than "
}

// lead says how far group i is ahead of group j, and with gaps on what.
func (s *Story) lead(slice *analysis.Slice, i, j int) string {
	lead := s.Lead(slice, i, j)
	text := s.Gap(lead.Diff) + s.relation() + s.level(slice, j)
	if s.Testable() {
		text += " (" + s.Interval(lead.Difference) + ")"
	}
	shared := page.Count(lead.Shared, "case") + " that both have"
	direct, _ := s.DirectLead(slice, i, j)
	isDirect := direct == lead.Diff || !s.Raw && math.Abs(direct-lead.Diff) < unnoticed || s.Gap(direct) == s.Gap(lead.Diff)
	switch {
	case lead.Shared == 0:
		text += " by way of other levels, for the two share no case"
	case lead.Shared >= slice.Cases:
	case isDirect:
		text += " on the " + shared
	default:
		text += fmt.Sprintf(" by a model of all cases (%s on the %s)", s.Gap(direct), shared)
	}
	return text
}

// unnoticed is the logarithm of a ratio between two figures that a reader would take for one.
const unnoticed = 0.01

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
