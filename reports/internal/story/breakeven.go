package story

import (
	"fmt"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/analysis"
	"github.com/netreopt/netreopt/reports/internal/figure"
	"github.com/netreopt/netreopt/reports/internal/page"
)

// breakEven says where each method stops beating a cold solve.
func (s *Story) breakEven() (sentences []string) {
	for _, m := range s.BreakEven() {
		var parts []string
		for _, curve := range m.Curves {
			parts = append(parts, s.Compared(curve.Level)+" "+pays(curve.Gains))
		}
		opening := "Does a warm start pay"
		if m.Change != "" {
			opening += " after " + m.Change + " changes"
		}
		sentences = append(sentences, opening+"? "+strings.Join(parts, "; ")+".")
	}
	return sentences
}

// pays counts a share only where the whole interval is on one side.
func pays(gains []analysis.Gain) string {
	end := slices.IndexFunc(gains, func(g analysis.Gain) bool { return !(g.Low > 0) })
	if end < 0 {
		return fmt.Sprintf("pays at every share up to %v%%", gains[len(gains)-1].Share)
	}
	text := fmt.Sprintf("is not shown to pay at %v%%", gains[0].Share)
	if end > 0 {
		text = fmt.Sprintf("pays up to %v%% of the parameters", gains[end-1].Share)
	}
	loss := len(gains)
	for loss > 0 && gains[loss-1].High < 0 {
		loss--
	}
	switch {
	case loss == 0:
		return fmt.Sprintf("loses even at %v%%", gains[0].Share)
	case loss < len(gains):
		return fmt.Sprintf("%s, and loses from %v%%", text, gains[loss].Share)
	}
	return text + ", and is not shown to lose for good"
}

func (s *Story) breakEvenSection(withFigures bool) []page.Block {
	var figures page.Figures
	for i, m := range s.BreakEven() {
		if withFigures && len(s.Factors[s.Compare].Levels) <= figure.MaxLevels {
			caption := strings.TrimSpace(m.Change + " changes: speed over a cold solve, with 95% intervals. Above 1, a warm start pays.")
			figures = append(figures, page.Figure{Name: fmt.Sprint("break-even-", i+1), Caption: caption, SVG: figure.BreakEven(s.Analysis, m)})
		}
	}
	if len(figures) == 0 {
		return nil
	}
	return []page.Block{page.Heading("Where a warm start stops paying"), figures}
}
