package story

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/netreopt/netreopt/reports/internal/analysis"
	"github.com/netreopt/netreopt/reports/internal/page"
	"github.com/netreopt/netreopt/reports/internal/results"
)

// The levels that advice is measured against: the default method, and solving each subproblem afresh.
const autoLevel, coldLevel = "auto", "cold"

// isOfRecordings is true of a study whose changes came with its networks, so that none is a factor.
func (s *Story) isOfRecordings() bool {
	levels := s.Factors[s.Compare].Levels
	hasBaseline := slices.Contains(levels, coldLevel) || slices.Contains(levels, autoLevel)
	isGenerated := s.Factor("change") >= 0 || slices.ContainsFunc(s.Fixed, func(l results.Label) bool { return l.Key == "change" })
	return s.Factors[s.Compare].Name == "solver" && s.Unit.Name == "base" && hasBaseline && !isGenerated && s.IsSpeed() && !s.Higher && !s.Raw
}

// Advice ends a study of recordings: which method to use, and how each recording went. It is empty for any other.
func (s *Story) Advice() []page.Block {
	if !s.isOfRecordings() {
		return nil
	}
	return []page.Block{page.Heading("Advice"), page.Answer{s.recommendation()}, s.recordings()}
}

func (s *Story) levelNumber(name string) int { return slices.Index(s.Factors[s.Compare].Levels, name) }

// recommendation is auto unless another method finishes more recordings, or is shown to be faster.
func (s *Story) recommendation() string {
	whole := s.Sound(s.Slices[0])
	tallies := s.Tallies(whole)
	most := s.Standings(whole)[0].Solved
	finishes := func(group int) bool { return group >= 0 && tallies[whole.Groups[group].Level].Solved == most }
	ranking := s.Ranking(whole)
	best, auto, cold := ranking[slices.IndexFunc(ranking, finishes)], whole.Group(s.levelNumber(autoLevel)), whole.Group(s.levelNumber(coldLevel))

	choice, doubt := best, ""
	if finishes(auto) && best != auto && s.Testable() && !s.Lead(whole, best, auto).Significant() {
		choice = auto
		doubt = fmt.Sprintf(" %s looks %s, which does not show it to be faster.", s.level(whole, best), s.lead(whole, best, auto))
	}
	text := "Use " + s.level(whole, choice)
	if choice == cold {
		text = "Solve each subproblem afresh, as " + coldLevel + " does"
	}
	var gains []string
	for _, other := range []int{auto, cold} {
		if other >= 0 && other != choice && s.Lead(whole, choice, other).Estimable() {
			gains = append(gains, s.lead(whole, choice, other))
		}
	}
	if len(gains) > 0 {
		text += ": it is " + page.Join(gains)
	}
	text += "." + doubt
	if choice != ranking[0] && !finishes(ranking[0]) {
		text += fmt.Sprintf(" %s is faster where it ends, but it fails on more.", s.level(whole, ranking[0]))
	}
	if !s.Testable() {
		text += " That is untested, for want of a second recording."
	}
	return text
}

// recordings has a line for each. It rests on one run of each method, so it has no intervals.
func (s *Story) recordings() page.Table {
	t := page.Table{
		Name: "recordings", Caption: "The fastest method on each recording, and how many times as fast as the other two it is",
		Header: []string{"Recording", "Fastest", "Time", "Over " + autoLevel, "Over " + coldLevel}, TextColumns: 2,
	}
	for unit, name := range s.Unit.Levels {
		own := slices.DeleteFunc(slices.Clone(s.Observations), func(o analysis.Observation) bool { return o.Unit != unit })
		if len(own) == 0 {
			t.Add(name, "none ended", "", "", "")
			continue
		}
		best := slices.MinFunc(own, func(a, b analysis.Observation) int { return cmp.Compare(a.Y, b.Y) })
		over := func(level string) string {
			number := s.levelNumber(level)
			at := slices.IndexFunc(own, func(o analysis.Observation) bool { return o.Levels[s.Compare] == number && o.Series == best.Series })
			hasFailed := slices.ContainsFunc(s.Losses, func(l analysis.Loss) bool { return l.Unit == unit && l.Levels[s.Compare] == number })
			switch {
			case at >= 0:
				return s.Gap(own[at].Y - best.Y)
			case hasFailed:
				return "failed"
			}
			return "not run"
		}
		t.Add(name, s.Compared(best.Levels[s.Compare]), s.Amount(best.Value), over(autoLevel), over(coldLevel))
	}
	return t
}
