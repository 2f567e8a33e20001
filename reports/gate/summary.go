package gate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/netreopt/netreopt/reports/internal/page"
)

// The summary is to fit one screen.
const (
	screenLines  = 24
	mostFindings = 5
	mostNames    = 3
	fewestRows   = 3
)

// summary is the verdict, worst first.
func (r *Report) summary() page.Page {
	findings := r.regressions()
	if len(findings) > mostFindings {
		more := len(findings) - (mostFindings - 1)
		findings = append(findings[:mostFindings-1], fmt.Sprintf("%d more regressions are in the details.", more))
	}
	if len(findings) > 0 && !r.live {
		findings = append(findings, driftCaution)
	}
	findings = slices.Concat(findings, r.doubts(), r.omissions(someOf), r.warnings)
	return page.Page{Title: r.title(), Blocks: []page.Block{page.List(findings)}}
}

// screen is the summary, with as many of the worst groups as there is room for.
func (r *Report) screen() page.Page {
	const tableLines = 4 // beside its rows
	p := r.summary()
	if len(r.groups) == 0 {
		return p
	}
	var text strings.Builder
	_ = p.WriteText(&text) // a Builder takes anything
	room := max(screenLines-strings.Count(text.String(), "\n")-tableLines, fewestRows)
	table := r.table()
	if len(table.Rows) > room {
		table.Caption = fmt.Sprintf("The worst %d of %d; --out and --format give them all.", room, len(table.Rows))
		table.Rows = table.Rows[:room]
	}
	p.Blocks = append(p.Blocks, table)
	return p
}

func (r *Report) title() string {
	threshold := fmt.Sprintf("%.4g%%", 100*r.options.Threshold)
	limit, bounded := r.ruledOut()
	switch {
	case r.Regressed():
		return "Regression"
	case r.isInterrupted:
		return "Undecided: the run was interrupted after " + roughly(r.elapsed).String()
	case r.Undecided() && bounded && limit > r.options.Threshold && r.lookedAtAll():
		return fmt.Sprintf("Undecided: nothing is %s slower, but more than %s is not ruled out", upTo(limit), threshold)
	case r.Undecided():
		return "Undecided: no regression was shown, but one of more than " + threshold + " is not ruled out"
	case len(r.groups) == 0:
		return "Passed: there is nothing to compare"
	case bounded && limit <= r.options.Threshold*(1+1e-9)+1e-9:
		return "Passed: nothing is slower by more than " + threshold
	case bounded:
		return fmt.Sprintf("Passed: no group is slower by more than %s, and no benchmark is %s slower", threshold, upTo(limit))
	}
	return "Passed: no group is slower by more than " + threshold
}

func (r *Report) lookedAtAll() bool {
	return len(r.unreached)+len(r.stalls)+len(r.unsampled()) == 0
}

// unsampled returns the cells that have no pair.
func (r *Report) unsampled() (cells []*cell) {
	for _, g := range r.groups {
		for _, c := range g.cells {
			if c.response[oneProcessor].pairs()+c.response[allProcessors].pairs() == 0 {
				cells = append(cells, c)
			}
		}
	}
	return cells
}

// worstFirst orders the groups by verdict, and then by how much worse they look.
func (r *Report) worstFirst() []*group {
	looks := func(g *group) float64 {
		worst := g.main().mean
		for _, q := range g.questions {
			if q.outcome == regressed && q.role != watchedUnit {
				worst = max(worst, q.mean)
			}
		}
		return worst
	}
	return slices.SortedStableFunc(slices.Values(r.groups), func(a, b *group) int {
		return cmp.Or(cmp.Compare(b.outcome(), a.outcome()), cmp.Compare(looks(b), looks(a)))
	})
}

// verdict names the cause of a regression that the group's own ratio does not show.
func (g *group) verdict() string {
	switch {
	case g.outcome() != regressed, g.main().outcome == regressed, g.isOutrun():
		return g.outcome().String()
	case len(g.slowMembers()) > 0:
		return "regressed (a member)"
	}
	return "regressed (" + g.rises()[0].parts[0].unit + ")"
}

func (r *Report) table() page.Table {
	table := page.Table{Header: []string{"Group", "Verdict", "Ratio", "Change", "Interval", "Pairs"}, TextColumns: 2}
	for _, g := range r.worstFirst() {
		q := g.main()
		if slices.ContainsFunc(g.cells, func(c *cell) bool { return c.setAside == noEnd }) {
			table.Add(g.label, g.verdict(), "", "", noEnd, fmt.Sprint(q.pairs))
			continue
		}
		if q.pairs == 0 {
			table.Add(g.label, g.outcome().String(), "", "", "not run", "0")
			continue
		}
		table.Add(g.label, g.verdict(), fmt.Sprintf("%.3f", math.Exp(q.mean)), percent(q.mean), q.interval(), fmt.Sprint(q.pairs))
	}
	return table
}

func allOf(names []string) string { return strings.Join(names, ", ") }

// someOf lists as many names as about fill a line.
func someOf(names []string) string {
	const room = 110
	shown := 1
	for shown < min(len(names), mostNames) && len(allOf(names[:shown+1])) <= room {
		shown++
	}
	if shown == len(names) {
		return allOf(names)
	}
	return fmt.Sprintf("%s and %d more", allOf(names[:shown]), len(names)-shown)
}

// roughly keeps two digits.
func roughly(d time.Duration) time.Duration {
	unit := time.Duration(1)
	for d/unit >= 100 {
		unit *= 10
	}
	return d.Round(unit)
}
