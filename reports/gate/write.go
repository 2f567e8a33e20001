package gate

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"golang.org/x/perf/benchmath"
	"golang.org/x/perf/benchunit"

	"github.com/netreopt/netreopt/reports/internal/page"
)

func percent(ratio float64) string { return fmt.Sprintf("%+.1f%%", 100*(ratio-1)) }

func (j judgement) interval() string {
	if math.IsNaN(j.low) {
		return "too few runs"
	}
	return percent(j.low) + " to " + percent(j.high)
}

func (r *Report) page() page.Page {
	threshold := fmt.Sprintf("%.4g%%", 100*r.options.Threshold)
	verdicts := page.Table{Header: []string{"Group", "Verdict", "Ratio", "Change", "Interval", "Pairs"}, TextColumns: 2}
	var findings page.List
	open := 0
	for _, g := range r.groups {
		verdicts.Add(g.name, g.outcome.String(), fmt.Sprintf("%.3f", g.ratio), percent(g.ratio), g.interval(), fmt.Sprint(g.pairs))
		if g.low > 1+r.options.Threshold {
			findings = append(findings, fmt.Sprintf("%s is slower: %.3f times the base (%s).", g.name, g.ratio, g.interval()))
		}
		if g.newAllocations != "" {
			findings = append(findings, fmt.Sprintf("%s has new allocations: %s.", g.name, g.newAllocations))
		}
		if g.outcome == undecided {
			open++
		}
	}
	title := map[outcome]string{
		passed:    "Passed: nothing is slower by more than " + threshold,
		undecided: "Undecided: no regression was shown, but one of more than " + threshold + " is not ruled out",
		regressed: "Regression",
	}[r.outcome()]
	if remedy := "Use a larger -count."; open > 0 {
		if r.rounds > 0 {
			remedy = "The time budget ran out; raise --budget, or use a quieter machine."
		}
		findings = append(findings, fmt.Sprintf("%d of %d groups stay undecided. %s", open, len(r.groups), remedy))
	}
	method := fmt.Sprintf("Head over base in %s. The chance that any interval lies wholly above the truth is at most %.4g%%.", r.options.Response, 100*r.options.Alpha)
	if r.rounds == 0 {
		method += " Saved results may not have been interleaved, so a drift in the machine's speed can pass for a change."
	}
	return page.Page{Title: title, Blocks: []page.Block{append(findings, r.warnings...), verdicts, page.Paragraph(method), r.benchstat()}}
}

// benchstat is the table that benchstat makes of the same samples, by its own code.
func (r *Report) benchstat() page.Table {
	unit := r.options.Response
	table := page.Table{
		Caption: "benchstat: medians and an unpaired test for each benchmark, with no threshold and no correction",
		Header:  []string{"Benchmark", "base", "head", "vs base", "test"}, TextColumns: 1, Folded: true,
	}
	for _, g := range r.groups {
		for _, c := range g.cells {
			var samples [2]*benchmath.Sample
			var medians [2]float64
			row := []string{strings.TrimPrefix(c.name, "Benchmark")}
			for s, values := range c.samples {
				tidy := make([]float64, len(values))
				for i, v := range values {
					tidy[i], unit = benchunit.Tidy(v, r.options.Response)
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
	var groups []groupJSON
	for _, g := range r.groups {
		groups = append(groups, groupJSON{g.name, g.outcome.String(), page.Number(g.ratio), page.Number(g.low), page.Number(g.high), g.pairs, g.newAllocations})
	}
	return page.WriteJSON(w, struct {
		Version   int         `json:"version"`
		Verdict   string      `json:"verdict"`
		Response  string      `json:"response"`
		Threshold float64     `json:"threshold"`
		Alpha     float64     `json:"alpha"`
		Rounds    int         `json:"rounds"`
		Groups    []groupJSON `json:"groups"`
		Warnings  []string    `json:"warnings,omitempty"`
	}{1, r.outcome().String(), r.options.Response, r.options.Threshold, r.options.Alpha, r.rounds, groups, r.warnings})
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
