package story

import (
	"fmt"

	"github.com/netreopt/netreopt/reports/internal/analysis"
	"github.com/netreopt/netreopt/reports/internal/page"
	"github.com/netreopt/netreopt/reports/internal/stats"
)

// WhyTheyDiffer gives the likely reason that benchstat and Tukey disagree on a pair.
func (s *Story) WhyTheyDiffer(c analysis.Crosscheck) string {
	switch {
	case c.Agree():
		return ""
	case c.BenchstatP < stats.Alpha:
		return "benchstat uses only this pair's spread, and no correction"
	case c.Samples < 4:
		return "benchstat needs 4 samples a side"
	case c.Slice.By != s.Others():
		return "benchstat counts the other factors as noise"
	case s.HasUnit():
		return "benchstat counts differences between levels of " + s.Unit.Name + " as noise"
	}
	return "Tukey has the error of the whole study"
}

func (s *Story) crosscheck() []page.Block {
	header := []string{"Slice", "Pair", "Why they differ", "Tukey p", "benchstat p"}
	agreed := page.Table{Header: header, TextColumns: 3, Folded: true}
	differing := page.Table{Name: "crosscheck", Header: header, TextColumns: 3, Folded: true}
	agreements := 0
	for _, c := range s.Crosschecks {
		table := &differing
		if c.Agree() {
			table = &agreed
			agreements++
		}
		if len(table.Rows) < mostTableRows {
			pair := s.Compared(c.Slice.Groups[c.I].Level) + ", " + s.Compared(c.Slice.Groups[c.J].Level)
			table.Add(c.Slice.Name, pair, s.WhyTheyDiffer(c), page.PValue(c.Tukey.P), page.PValue(c.BenchstatP))
		}
	}
	agreed.Caption, differing.Caption = "Where they agree", "Where they differ"
	blocks := []page.Block{
		page.Heading("Cross-check with benchstat"),
		page.Paragraph(fmt.Sprintf("benchstat's test and Tukey's agree on %d of %d pairs. They can differ because benchstat ranks two samples alone (Mann-Whitney U): "+
			"it has no blocks, borrows no error from other slices, and does not correct for the number of pairs. "+
			"Tukey's test assumes normal errors of one variance, which benchstat's does not.", agreements, len(s.Crosschecks))),
	}
	for _, table := range []page.Table{differing, agreed} {
		if len(table.Rows) > 0 {
			blocks = append(blocks, table)
		}
	}
	return blocks
}
