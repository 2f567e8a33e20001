package analysis

import (
	"cmp"
	"math"
	"slices"
)

// A Tally is how one level fared on the cases of a slice.
type Tally struct {
	Level                    int
	Solved, Failed, TimedOut int // Failed includes TimedOut

	// Cases are the runs that it could have had, and Made those that it had. With no unit, each repeat is one.
	Cases, Made int

	// Shifted is the shifted geometric mean over so many cases, the same for all levels, with failures
	// at the time limit. It is NaN if there is no shift, or the level lacks some of those cases.
	Shifted float64
	Covered int
}

// Outcomes is, for each case of a slice and each level, the values and the losses.
type Outcomes [][]Outcome

type Outcome struct {
	Values []float64
	Losses []Loss
}

// Outcomes returns those of a slice's cases.
func (a *Analysis) Outcomes(s *Slice) (cases Outcomes) {
	place := map[int]int{}
	at := func(o Observation) *Outcome {
		if _, known := place[o.Series]; !known {
			place[o.Series], cases = len(cases), append(cases, make([]Outcome, len(a.Factors[a.Compare].Levels)))
		}
		return &cases[place[o.Series]][o.Levels[a.Compare]]
	}
	for _, g := range s.Groups {
		for _, i := range g.Members {
			outcome := at(a.Observations[i])
			outcome.Values = append(outcome.Values, a.Observations[i].Value)
		}
	}
	for _, loss := range a.Losses {
		if s.Contains(&Slice{By: a.Others(), Levels: loss.Levels}) {
			outcome := at(loss.Observation)
			outcome.Losses = append(outcome.Losses, loss)
		}
	}
	return cases
}

// Tallies returns one for each compared level.
func (a *Analysis) Tallies(s *Slice) []Tally {
	tallies, cases := make([]Tally, len(a.Factors[a.Compare].Levels)), a.Outcomes(s)
	for _, outcomes := range cases {
		for level, o := range outcomes {
			t, solved := &tallies[level], len(o.Values)
			if a.HasUnit() {
				// Of a run's repeats, one that fails makes the run fail.
				o.Losses = o.Losses[:min(len(o.Losses), 1)]
				solved = max(solved-len(o.Losses), 0)
				t.Cases++
			} else {
				t.Cases += max(solved+len(o.Losses), repeats(outcomes)*flag(solved == 0))
			}
			t.Solved += solved
			t.Failed += len(o.Losses)
			for _, loss := range o.Losses {
				t.TimedOut += flag(loss.TimedOut)
			}
		}
	}
	levels, common := a.widestCommon(cases)
	for level := range tallies {
		t := &tallies[level]
		t.Level, t.Made, t.Shifted = level, t.Solved+t.Failed, nan
		if a.Shift > 0 && len(common) > 0 && slices.Contains(levels, level) {
			t.Shifted, t.Covered = a.shiftedMean(common, level), len(common)
		}
	}
	return tallies
}

// hasValue reports whether an outcome can count in a shifted mean.
func (a *Analysis) hasValue(o Outcome) bool {
	return len(o.Values) > 0 || len(o.Losses) > 0 && a.Limit > 0
}

// widestCommon returns some levels and the cases that they all have. A level that has few
// would leave few for all, so it takes those with the most, for as long as that adds to the values used.
func (a *Analysis) widestCommon(cases Outcomes) (levels []int, common Outcomes) {
	counts := make([]int, len(a.Factors[a.Compare].Levels))
	for _, outcomes := range cases {
		for level, o := range outcomes {
			counts[level] += flag(a.hasValue(o))
		}
	}
	order := indices(len(counts))
	slices.SortStableFunc(order, func(i, j int) int { return counts[j] - counts[i] })
	left := slices.Clone(cases)
	for taken, level := range order {
		left = slices.DeleteFunc(left, func(outcomes []Outcome) bool { return !a.hasValue(outcomes[level]) })
		if taken > 0 && (taken+1)*len(left) >= len(levels)*len(common) {
			levels, common = order[:taken+1], slices.Clone(left)
		}
	}
	return levels, common
}

func (a *Analysis) shiftedMean(cases Outcomes, level int) float64 {
	var means []float64
	for _, outcomes := range cases {
		var logs []float64
		for _, value := range outcomes[level].Values {
			logs = append(logs, math.Log(value+a.Shift))
		}
		for _, loss := range outcomes[level].Losses {
			if a.Limit > 0 {
				logs = append(logs, math.Log(loss.Value+a.Shift))
			}
		}
		means = append(means, average(logs))
	}
	return math.Exp(average(means)) - a.Shift
}

// Standings returns the tallies in the order of solver benchmarks: by the count solved, then the shifted mean, then speed.
func (a *Analysis) Standings(s *Slice) []Tally {
	place := func(t Tally) int { return slices.Index(s.ranking, s.Group(t.Level)) }
	tallies := a.Tallies(s)
	slices.SortStableFunc(tallies, func(x, y Tally) int {
		if x.Solved == y.Solved && x.Covered > 0 && y.Covered > 0 && len(a.Losses) > 0 {
			return cmp.Or(cmp.Compare(x.Shifted, y.Shifted), place(x)-place(y))
		}
		return cmp.Or(y.Solved-x.Solved, place(x)-place(y))
	})
	return tallies
}

// Leaders returns the name of the level that the report puts first, and then those that it does not tell from that.
func (a *Analysis) Leaders() (names []string) {
	whole := a.Slices[0]
	if len(a.Losses) > 0 {
		standings := a.Standings(whole)
		for _, t := range standings {
			isLevel := t.Solved == standings[0].Solved && (len(names) == 0 || a.Testable() && slices.Contains(a.Top(whole), whole.Group(t.Level)))
			if isLevel {
				names = append(names, a.Compared(t.Level))
			}
		}
		return names
	}
	top := a.Top(whole)
	if !a.HasLeader() {
		top = whole.ranking
	} else if !a.Testable() || len(top) == 0 {
		top = whole.ranking[:1]
	}
	for _, i := range top {
		names = append(names, a.Compared(whole.Groups[i].Level))
	}
	return names
}

// HasLeader is false if the report puts no level first.
func (a *Analysis) HasLeader() bool { return len(a.Losses) > 0 || a.Slices[0].Led }

func repeats(outcomes []Outcome) (most int) {
	for _, o := range outcomes {
		most = max(most, len(o.Values)+len(o.Losses))
	}
	return most
}
