package story

import (
	"fmt"
	"math"
	"slices"

	"github.com/netreopt/netreopt/reports/internal/page"
)

// A Sheet is a CSV file's header, and the function that gives one story's rows.
type Sheet struct {
	File   string
	Header []string
	Rows   func(*Story) [][]string
}

// Sheets are the tables that have the same columns for every benchmark.
var Sheets = []Sheet{
	{"anova.csv", []string{"stratum", "term", "df", "ss", "ms", "f", "p", "eta2", "partial_eta2"}, (*Story).anovaRows},
	{"pairs.csv", []string{"slice", "a", "b", "diff", "low", "high", "p", "ratio", "ratio_low", "ratio_high"}, (*Story).pairRows},
	{"groups.csv", []string{"slice", "level", "n", "mean", "letters", "value"}, (*Story).groupRows},
	{"crosscheck.csv", []string{"slice", "a", "b", "tukey_p", "benchstat_p", "agree", "why"}, (*Story).crosscheckRows},
}

func numbers(values ...float64) []string {
	texts := make([]string, len(values))
	for i, x := range values {
		texts[i] = page.Number(x).String()
	}
	return texts
}

func (s *Story) anovaRows() (rows [][]string) {
	for _, row := range s.Rows {
		share, partial := s.Shares(row)
		rows = append(rows, append([]string{row.Stratum.String(), s.TermName(row.Term)}, numbers(float64(row.DF), row.SS, row.MS, row.F, row.P, share, partial)...))
	}
	return rows
}

// ratio is NaN on the raw scale.
func (s *Story) ratio(diff float64) float64 {
	if s.Raw {
		return math.NaN()
	}
	return math.Exp(diff)
}

func (s *Story) pairRows() (rows [][]string) {
	for _, slice := range s.Slices {
		order := s.Alphabetical(slice)
		for at, i := range order {
			for _, j := range order[at+1:] {
				d := slice.Pair(i, j)
				rows = append(rows, append([]string{slice.Name, s.Compared(slice.Groups[i].Level), s.Compared(slice.Groups[j].Level)},
					numbers(d.Diff, d.Low, d.High, d.P, s.ratio(d.Diff), s.ratio(d.Low), s.ratio(d.High))...))
			}
		}
	}
	return rows
}

func (s *Story) groupRows() (rows [][]string) {
	for _, slice := range s.Slices {
		for _, g := range slice.Groups {
			rows = append(rows, []string{slice.Name, s.Compared(g.Level), fmt.Sprint(len(g.Members)),
				page.Number(g.Mean).String(), g.Letters, page.Number(s.Measured(g.Mean)).String()})
		}
	}
	return rows
}

func (s *Story) crosscheckRows() (rows [][]string) {
	for _, c := range s.Crosschecks {
		rows = append(rows, slices.Concat([]string{c.Slice.Name, s.Compared(c.Slice.Groups[c.I].Level), s.Compared(c.Slice.Groups[c.J].Level)},
			numbers(c.Tukey.P, c.BenchstatP), []string{fmt.Sprint(c.Agree()), s.WhyTheyDiffer(c)}))
	}
	return rows
}

// Observations returns the tidy data of all stories, in run order. That of one
// story has only its factors and its response, and can be analysed again.
func Observations(stories []*Story) [][]string {
	var keys, responses []string
	column := func(list *[]string, name string) {
		if !slices.Contains(*list, name) {
			*list = append(*list, name)
		}
	}
	for _, s := range stories {
		for _, f := range s.Factors {
			column(&keys, f.Name)
		}
		if column(&responses, s.Response); s.HasUnit() {
			column(&keys, s.Unit.Name)
		}
	}
	header := slices.Concat(keys, responses)
	if len(stories) > 1 {
		header = append(header, "benchmark")
	}
	rows := [][]string{header}
	for _, s := range stories {
		for _, o := range s.Observations {
			row := make([]string, len(header))
			for i, f := range s.Factors {
				row[slices.Index(keys, f.Name)] = f.Levels[o.Levels[i]]
			}
			if s.HasUnit() {
				row[slices.Index(keys, s.Unit.Name)] = s.Unit.Levels[o.Unit]
			}
			if row[len(keys)+slices.Index(responses, s.Response)] = page.Number(o.Value).String(); len(stories) > 1 {
				row[len(row)-1] = s.Title
			}
			rows = append(rows, row)
		}
	}
	return rows
}
