package gate

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"golang.org/x/perf/benchmath"
	"golang.org/x/perf/benchunit"

	"github.com/netreopt/netreopt/reports/internal/page"
	"github.com/netreopt/netreopt/reports/internal/stats"
)

func percent(ratio float64) string { return fmt.Sprintf("%+.1f%%", 100*(ratio-1)) }

func (j estimate) interval() string {
	if math.IsNaN(j.low) {
		return "too few runs"
	}
	return percent(j.low) + " to " + percent(j.high)
}

func (r *Report) page() page.Page {
	threshold := fmt.Sprintf("%.4g%%", 100*r.options.Threshold)
	verdicts := page.Table{Header: []string{"Group", "Verdict", "Ratio", "Change", "Interval", "Pairs"}, TextColumns: 2}
	var findings page.List
	var open []*group
	for _, g := range r.groups {
		verdicts.Add(g.name, g.outcome.String(), fmt.Sprintf("%.3f", g.ratio), percent(g.ratio), g.interval(), fmt.Sprint(g.pairs))
		if g.against(r.options.Threshold) == regressed {
			findings = append(findings, g.slowdown())
		}
		for _, rise := range g.rises {
			if strings.HasSuffix(rise, " allocs/op") || strings.HasSuffix(rise, " B/op") {
				findings = append(findings, fmt.Sprintf("%s has new allocations: %s.", g.name, rise))
			} else {
				findings = append(findings, fmt.Sprintf("%s is worse: %s.", g.name, rise))
			}
		}
		if g.outcome == undecided {
			open = append(open, g)
		}
	}
	title := map[outcome]string{
		passed:    "Passed: nothing is slower by more than " + threshold,
		undecided: "Undecided: no regression was shown, but one of more than " + threshold + " is not ruled out",
		regressed: "Regression",
	}[r.outcome()]
	if len(open) > 0 {
		findings = append(findings, fmt.Sprintf("%d of %d groups stay undecided. %s", len(open), len(r.groups), r.remedy(open)))
	}
	for _, list := range []struct {
		what  string
		names []string
	}{
		{"Only in the head, and so not judged", r.missing[base]}, {"Only in the base, and so not judged", r.missing[head]},
		{"Not run, since the compiled code and the test data are the same", r.unchanged},
	} {
		if len(list.names) > 0 {
			findings = append(findings, list.what+": "+strings.Join(list.names, ", ")+".")
		}
	}
	if len(r.groups) == 0 {
		return page.Page{Title: "Passed: there is nothing to compare", Blocks: []page.Block{append(findings, r.warnings...)}}
	}
	method := fmt.Sprintf("How many times worse the head is than the base, in %s. The chance that any interval lies wholly above the truth is at most %.4g%%.", r.response, 100*r.options.Alpha)
	if !r.live {
		method += " Saved results may not have been interleaved, so a drift in the machine's speed can pass for a change."
	}
	return page.Page{Title: title, Blocks: []page.Block{append(findings, r.warnings...), verdicts, page.Paragraph(method), r.benchstat()}}
}

func (g *group) slowdown() string {
	c := g.cells[0]
	switch {
	case slices.Max(c.samples.values[base]) == 0:
		return fmt.Sprintf("%s is worse: %s rises from zero to %.6g.", g.name, c.response, stats.Median(c.samples.values[head]))
	case c.samples.higher:
		return fmt.Sprintf("%s is slower: %.3f times the base (%s), as its %s fell to %.3g%%.", g.name, g.ratio, g.interval(), c.response, 100/g.ratio)
	case g.byApart:
		return fmt.Sprintf("%s is slower: %.3f times the base (%s), when it has all the processors.", g.name, g.ratio, g.interval())
	}
	return fmt.Sprintf("%s is slower: %.3f times the base (%s).", g.name, g.ratio, g.interval())
}

// needed estimates the pairs that would decide the groups, and for a live run the
// budget. They are NaN if there is no estimate, or one lies on the threshold.
func (r *Report) needed(open []*group) (pairs, seconds float64) {
	seconds = r.elapsed.Seconds()
	for _, g := range open {
		own := max(1.5*g.pairsNeeded(r.options.Threshold), 2*float64(g.pairs))
		if own > 200*float64(g.pairs) {
			own = math.NaN()
		}
		pairs, seconds = max(pairs, math.Ceil(own)), seconds+(own-float64(g.pairs))*r.perGroup.Seconds()
	}
	return pairs, math.Ceil(seconds/10) * 10
}

func (r *Report) remedy(open []*group) string {
	switch pairs, seconds := r.needed(open); {
	case math.IsNaN(open[0].low):
		return "Use -count=10 or more."
	case math.IsNaN(pairs):
		return "One lies so near the threshold that no likely budget would decide it."
	case r.live:
		return fmt.Sprintf("About --budget %v would have decided them.", time.Duration(seconds)*time.Second)
	default:
		return fmt.Sprintf("About -count=%.0f would have decided them.", pairs)
	}
}

// benchstat is the table that benchstat makes of the same samples, by its own code.
func (r *Report) benchstat() page.Table {
	unit := r.response
	table := page.Table{
		Caption: "benchstat: medians and an unpaired test for each benchmark, with no threshold and no correction",
		Header:  []string{"Benchmark", "base", "head", "vs base", "test"}, TextColumns: 1, Folded: true,
	}
	for _, g := range r.groups {
		for _, c := range g.cells {
			var samples [2]*benchmath.Sample
			var medians [2]float64
			row := []string{strings.TrimPrefix(c.name, "Benchmark")}
			for s, values := range c.samples.values {
				tidy := make([]float64, len(values))
				for i, v := range values {
					tidy[i], unit = benchunit.Tidy(v, c.response)
				}
				samples[s] = benchmath.NewSample(tidy, &benchmath.DefaultThresholds)
				summary := benchmath.AssumeNothing.Summary(samples[s], 0.95)
				medians[s] = summary.Center
				row = append(row, benchunit.Scale(summary.Center, benchunit.ClassOf(unit))+" ± "+summary.PctRangeString())
			}
			test := benchmath.AssumeNothing.Compare(samples[base], samples[head])
			table.Add(append(row, test.FormatDelta(medians[base], medians[head]), test.String())...)
		}
	}
	table.Header[1], table.Header[2] = "base "+unit, "head "+unit
	return table
}

// WriteText writes the verdict for a terminal.
func (r *Report) WriteText(w io.Writer) error { return r.page().WriteText(w) }

// WriteMarkdown writes the verdict for a pull request.
func (r *Report) WriteMarkdown(w io.Writer) error { return r.page().WriteMarkdown(w) }

// WriteJSON writes the verdict for a program.
func (r *Report) WriteJSON(w io.Writer) error {
	type groupJSON struct {
		Name           string      `json:"name"`
		Verdict        string      `json:"verdict"`
		Ratio          page.Number `json:"ratio"`
		Low            page.Number `json:"low"`
		High           page.Number `json:"high"`
		Pairs          int         `json:"pairs"`
		NewAllocations string      `json:"new_allocations,omitempty"`
	}
	groups := []groupJSON{}
	for _, g := range r.groups {
		groups = append(groups, groupJSON{g.name, g.outcome.String(), page.Number(g.ratio), page.Number(g.low), page.Number(g.high), g.pairs, strings.Join(g.rises, "; ")})
	}
	return page.WriteJSON(w, struct {
		Version    int         `json:"version"`
		Verdict    string      `json:"verdict"`
		Response   string      `json:"response"`
		Threshold  float64     `json:"threshold"`
		Alpha      float64     `json:"alpha"`
		Rounds     int         `json:"rounds"`
		Groups     []groupJSON `json:"groups"`
		Warnings   []string    `json:"warnings,omitempty"`
		OnlyInBase []string    `json:"only_in_base,omitempty"`
		OnlyInHead []string    `json:"only_in_head,omitempty"`
		Unchanged  []string    `json:"unchanged,omitempty"`
	}{1, r.outcome().String(), r.response, r.options.Threshold, r.options.Alpha, r.rounds, groups, r.warnings,
		r.missing[head], r.missing[base], r.unchanged})
}

// WriteFiles puts gate.md and gate.json in a folder, and after [Run] also the
// samples, as base.txt and head.txt.
func (r *Report) WriteFiles(dir string) error {
	err := cmp.Or(os.MkdirAll(dir, 0o777), page.WriteFile(dir, "gate.md", r.WriteMarkdown), page.WriteFile(dir, "gate.json", r.WriteJSON))
	for s := range r.raw {
		if err == nil && r.rounds > 0 {
			err = page.WriteFile(dir, side(s).String()+".txt", func(w io.Writer) error {
				_, err := io.WriteString(w, r.raw[s].String())
				return err
			})
		}
	}
	return err
}
