package story

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/analysis"
	"github.com/netreopt/netreopt/reports/internal/page"
)

// mostNamed levels are in a sentence. The table has them all.
const mostNamed = 6

// standings leads the answer if runs have failed, as solver benchmarks do: first how many each level solved, and then the shifted mean.
func (s *Story) standings() (sentences []string) {
	if len(s.Losses) == 0 {
		return nil
	}
	whole := s.Slices[0]
	tallies := s.Standings(whole)
	text := s.counts(tallies)
	if slices.ContainsFunc(tallies, func(t analysis.Tally) bool { return t.Made < t.Cases }) {
		text += " Not all were run on the same cases, so these counts alone do not rank them."
	}
	sentences = append(sentences, text)
	if means := s.shiftedMeans(tallies); means != "" {
		sentences = append(sentences, means)
	}
	return sentences
}

// counts says what the first of some levels solved.
func (s *Story) counts(tallies []analysis.Tally) string {
	var counts []string
	named := mostNamed
	if len(tallies) <= mostNamed+1 {
		named = len(tallies)
	}
	for _, t := range tallies[:named] {
		counts = append(counts, fmt.Sprintf("%s solved %d of %d", s.Compared(t.Level), t.Solved, t.Made))
	}
	if more := len(tallies) - named; more > 0 {
		counts = append(counts, page.Count(more, "other")+" solved no more")
	}
	return page.Join(counts) + "."
}

func (s *Story) shiftedMeans(tallies []analysis.Tally) string {
	ranked := slices.DeleteFunc(slices.Clone(tallies), func(t analysis.Tally) bool { return math.IsNaN(t.Shifted) })
	if s.Limit == 0 || len(ranked) == 0 {
		return ""
	}
	slices.SortStableFunc(ranked, func(a, b analysis.Tally) int { return cmp.Compare(a.Shifted, b.Shifted) })
	var means []string
	for _, t := range ranked[:min(len(ranked), mostNamed)] {
		means = append(means, s.Amount(t.Shifted)+" for "+s.Compared(t.Level))
	}
	return fmt.Sprintf("The shifted geometric mean is %s, %s.%s", page.Join(means), s.shiftedTerms(ranked[0]), s.withoutMean(tallies))
}

// shiftedTerms says how the shifted means were taken.
func (s *Story) shiftedTerms(t analysis.Tally) string {
	if s.Limit == 0 {
		return fmt.Sprintf("over the %s that they all solved, with a shift of %s", page.Count(t.Covered, "case"), s.Amount(s.Shift))
	}
	limit := "the limit of " + s.Amount(s.Limit)
	if slices.ContainsFunc(s.Losses, func(l analysis.Loss) bool { return l.Value < s.Limit/2 }) {
		limit = "its own limit, of up to " + s.Amount(s.Limit)
	}
	return fmt.Sprintf("over the %s that they all ran, with a shift of %s and each failure at %s", page.Count(t.Covered, "case"), s.Amount(s.Shift), limit)
}

func (s *Story) withoutMean(tallies []analysis.Tally) string {
	var lacking []string
	for _, t := range tallies {
		if math.IsNaN(t.Shifted) {
			lacking = append(lacking, s.Compared(t.Level))
		}
	}
	switch {
	case len(lacking) == 0:
		return ""
	case len(lacking) > mostNamed:
		return fmt.Sprintf(" %d others did not run all of those cases.", len(lacking))
	}
	return " " + page.Join(lacking) + " did not run all of those cases."
}

// leadersRace compares the two levels that solved most, if the fastest is neither.
func (s *Story) leadersRace() (sentences []string) {
	whole := s.Slices[0]
	if len(s.Losses) == 0 || len(whole.Groups) < 3 {
		return nil
	}
	standings := s.Standings(whole)
	i, j := whole.Group(standings[0].Level), whole.Group(standings[1].Level)
	if fastest := s.Ranking(whole)[0]; j < 0 || fastest == i || fastest == j {
		return nil
	}
	lead, shared := s.DirectLead(whole, i, j)
	if shared == 0 {
		return nil
	}
	if lead < 0 {
		i, j, lead = j, i, -lead
	}
	const form = "Of the two that solved most, %s is %s%s%s on the %s that both solved."
	return []string{fmt.Sprintf(form, s.level(whole, i), s.Gap(lead), s.relation(), s.level(whole, j), page.Count(shared, "case"))}
}

// disputes says where the levels contradict each other.
func (s *Story) disputes() (sentences []string) {
	if len(s.Disputes) == 0 {
		return nil
	}
	const form = "The %s contradict each other on %s, which no figure here covers. On %s, %s."
	return []string{fmt.Sprintf(form, s.plural(), s.cases(len(s.Disputes)), s.Disputes[0].Case, s.Disputes[0].Claims)}
}

func (s *Story) plural() string {
	if name := s.Factors[s.Compare].Name; strings.EqualFold(name, "solver") {
		return "solvers"
	}
	return "levels of " + s.Factors[s.Compare].Name
}

// cases counts them, as instances if they are no more than that.
func (s *Story) cases(count int) string {
	if s.HasUnit() && len(s.Factors) == 1 {
		return page.Count(count, "instance")
	}
	return page.Count(count, "case")
}

// shortfalls counts what each level has in a slice, if any lacks a result.
func (s *Story) shortfalls(slice *analysis.Slice) string {
	tallies := s.Standings(slice)
	switch {
	case !slices.ContainsFunc(tallies, func(t analysis.Tally) bool { return t.Solved < t.Cases }):
		return ""
	case len(s.Losses) > 0 && slice.By == 0:
		return "" // the standings have said it
	case len(s.Losses) > 0:
		return " " + s.counts(tallies)
	}
	slices.SortStableFunc(tallies, func(a, b analysis.Tally) int { return (b.Cases - b.Solved) - (a.Cases - a.Solved) })
	if len(tallies) > mostNamed {
		tallies = slices.DeleteFunc(tallies, func(t analysis.Tally) bool { return t.Solved == t.Cases })
	}
	var counts []string
	for _, t := range tallies[:min(len(tallies), mostNamed)] {
		counts = append(counts, fmt.Sprintf("%s has results in %d of %d", s.Compared(t.Level), t.Solved, t.Cases))
	}
	return " " + page.Join(counts) + "."
}

// tallies is the table that solver benchmarks publish, if some runs failed or some times are zero.
func (s *Story) tallies() []page.Block {
	if len(s.Losses) == 0 && s.Shift == 0 {
		return nil
	}
	t := page.Table{Name: "solved", Caption: "Runs solved", Header: []string{s.Factors[s.Compare].Name, "Solved", "Of", "Timed out", "Other failures"}, TextColumns: 1}
	standings := s.Standings(s.Slices[0])
	if at := slices.IndexFunc(standings, func(t analysis.Tally) bool { return !math.IsNaN(t.Shifted) }); at >= 0 {
		t.Header = append(t.Header, "Shifted mean")
		t.Caption += ", and the shifted geometric mean " + s.shiftedTerms(standings[at])
	}
	if s.Limit == 0 && s.IsSpeed() && len(s.Losses) > 0 {
		t.Caption += "; with --time-limit, failures would count in a shifted geometric mean"
	}
	for _, tally := range standings {
		t.Add([]string{s.Compared(tally.Level), fmt.Sprint(tally.Solved), fmt.Sprint(tally.Made), fmt.Sprint(tally.TimedOut),
			fmt.Sprint(tally.Failed - tally.TimedOut), s.Amount(tally.Shifted)}[:len(t.Header)]...)
	}
	return []page.Block{t}
}
