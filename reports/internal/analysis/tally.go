package analysis

import (
	"math"
	"slices"
)

// A Tally is how one level fared on the cases of a slice.
type Tally struct {
	Level                    int
	Solved, Failed, TimedOut int // Failed includes TimedOut

	// Cases are the runs that it should have had: with no unit, one for each repeat.
	Cases int

	// Shifted is the shifted geometric mean, with failures at the time limit, over
	// the cases that every level ran. It is NaN if there is no shift, or no such case.
	Shifted float64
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
	logs := make([][]float64, len(tallies))
	for _, outcomes := range cases {
		common := !slices.ContainsFunc(outcomes, func(o Outcome) bool { return len(o.Values) == 0 && (len(o.Losses) == 0 || a.Limit == 0) })
		for level, o := range outcomes {
			t, values := &tallies[level], slices.Clone(o.Values)
			if t.Solved += len(o.Values); a.HasUnit() {
				// Of a run's repeats, one that fails makes the run fail.
				t.Solved, o.Losses = t.Solved-min(len(o.Values), len(o.Losses)), o.Losses[:min(len(o.Losses), 1)]
				t.Cases++
			} else {
				t.Cases += max(len(o.Values)+len(o.Losses), repeats(outcomes)*flag(len(o.Values) == 0))
			}
			for _, loss := range o.Losses {
				if t.Failed, t.TimedOut = t.Failed+1, t.TimedOut+flag(loss.TimedOut); a.Limit > 0 {
					values = append(values, loss.Value)
				}
			}
			for i := range values {
				values[i] = math.Log(values[i] + a.Shift)
			}
			if common {
				logs[level] = append(logs[level], average(values))
			}
		}
	}
	for level := range tallies {
		if tallies[level].Level, tallies[level].Shifted = level, nan; a.Shift > 0 && len(logs[level]) > 0 {
			tallies[level].Shifted = math.Exp(average(logs[level])) - a.Shift
		}
	}
	return tallies
}

func repeats(outcomes []Outcome) (most int) {
	for _, o := range outcomes {
		most = max(most, len(o.Values)+len(o.Losses))
	}
	return most
}
