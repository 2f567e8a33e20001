package analysis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/anova"
	"github.com/netreopt/netreopt/reports/internal/page"
)

// ANOVATable shows the terms of up to maxDegree factors, and the error rows.
func (a *Analysis) ANOVATable(maxDegree int) page.Table {
	t := page.Table{Header: []string{"Stratum", "Term", "df", "SS", "MS", "F", "p", "Share", "Partial η²"}, TextColumns: 2}
	for _, row := range a.Rows {
		if row.Term.Degree() > maxDegree {
			continue
		}
		share, partial := a.Shares(row)
		t.Add(row.Stratum.String(), a.TermName(row.Term), fmt.Sprint(row.DF), page.Digits(row.SS, 4), page.Digits(row.MS, 4),
			page.Digits(row.F, 3), page.PValue(row.P), orBlank("%.1f%%", 100*share), orBlank("%.2f", partial))
		if row.Term == anova.Error {
			t.Mark(1, page.Tied)
		}
	}
	return t
}

func orBlank(format string, x float64) string {
	return strings.TrimPrefix(strings.TrimSuffix(fmt.Sprintf(format, x), "NaN%"), "NaN")
}

// A CellText says what a grid shows for group i of a slice.
type CellText func(s *Slice, i int) string

// Grid has a row for each slice, all of the same factors, and a column for each
// compared level. The best cell of a row stands out, or else those not told apart from it.
func (a *Analysis) Grid(rows []*Slice, text CellText) page.Table {
	levels := a.Factors[a.Compare].Levels
	keys := a.Keys(rows[0])
	t := page.Table{Header: slices.Concat(keys, levels), TextColumns: len(keys)}
	for _, s := range rows {
		cells := slices.Concat(a.Values(s), make([]string, len(levels)))
		for i, g := range s.Groups {
			cells[len(keys)+g.Level] = text(s, i)
		}
		t.Add(cells...)
		if !a.Testable() || len(s.Groups) < 2 {
			continue
		}
		top := a.Top(s)
		for _, i := range top {
			if t.Mark(len(keys)+s.Groups[i].Level, page.Tied); len(top) == 1 {
				t.Mark(len(keys)+s.Groups[i].Level, page.Best)
			}
		}
	}
	return t
}

// MeanText is a group's mean.
func (a *Analysis) MeanText(s *Slice, i int) string { return a.Amount(a.Measured(s.Groups[i].Mean)) }

// LetteredText is a group's mean and its Tukey letters.
func (a *Analysis) LetteredText(s *Slice, i int) string {
	return strings.TrimSpace(a.MeanText(s, i) + " " + s.Groups[i].Letters)
}

// RankText is ● for the one best group, and ○ for each that is not told apart from the best.
func (a *Analysis) RankText(s *Slice, i int) string {
	switch top := a.Top(s); {
	case !a.Testable() || len(s.Groups) < 2 || !slices.Contains(top, i):
		return ""
	case len(top) == 1:
		return "●"
	}
	return "○"
}
