package gate

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"golang.org/x/perf/benchmath"
	"golang.org/x/perf/benchunit"

	"github.com/netreopt/netreopt/reports/internal/page"
)

// details is the summary, and then all that it leaves out, folded.
func (r *Report) details() page.Page {
	p := r.screen()
	if whole := slices.Concat(r.regressions(), r.omissions(allOf)); !isPartOf(whole, r.summary()) {
		findings := page.Table{Caption: "All findings", Header: []string{"Finding"}, TextColumns: 1, Folded: true}
		for _, finding := range whole {
			findings.Add(finding)
		}
		p.Blocks = append(p.Blocks, findings)
	}
	if len(r.groups) == 0 {
		return p
	}
	all := r.table()
	if shown := p.Blocks[1].(page.Table); len(shown.Rows) < len(all.Rows) {
		shown.Caption = fmt.Sprintf("The worst %d of %d", len(shown.Rows), len(all.Rows))
		all.Caption, all.Folded = "All groups", true
		p.Blocks[1] = shown
		p.Blocks = append(p.Blocks, all)
	}
	method := fmt.Sprintf("How many times worse the head is than the base, in %s. The chance of any false alarm is at most %.4g%%.", r.response, 100*r.options.Alpha)
	if !r.live {
		method += " " + driftCaution
	}
	p.Blocks = append(p.Blocks, page.Paragraph(method), r.benchstat())
	return p
}

func isPartOf(findings []string, summary page.Page) bool {
	shown := summary.Blocks[0].(page.List)
	return !slices.ContainsFunc(findings, func(finding string) bool { return !slices.Contains(shown, finding) })
}

const driftCaution = "Saved results may not have been interleaved, so a drift in the machine's speed can pass for a change."

// benchstat is the table that benchstat makes of the same samples, by its own code.
func (r *Report) benchstat() page.Table {
	unit := r.response
	table := page.Table{
		Caption: "benchstat: medians and an unpaired test for each benchmark, with no threshold and no correction",
		Header:  []string{"Benchmark", "base", "head", "vs base", "test"}, TextColumns: 1, Folded: true,
	}
	for _, g := range r.groups {
		for _, c := range g.cells {
			if c.response[oneProcessor].pairs() == 0 {
				continue
			}
			var samples [2]*benchmath.Sample
			var medians [2]float64
			row := []string{strings.TrimPrefix(c.label, "Benchmark")}
			for s, values := range c.response[oneProcessor].values {
				tidy := make([]float64, len(values))
				for i, v := range values {
					tidy[i], unit = benchunit.Tidy(v, c.unit())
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

// WriteText writes the verdict for a terminal, on one screen.
func (r *Report) WriteText(w io.Writer) error { return r.screen().WriteText(w) }

// WriteMarkdown writes the verdict for a pull request, with the details folded.
func (r *Report) WriteMarkdown(w io.Writer) error { return r.details().WriteMarkdown(w) }

type estimateJSON struct {
	Name    string      `json:"name"`
	Verdict string      `json:"verdict"`
	Ratio   page.Number `json:"ratio"`
	Low     page.Number `json:"low"`
	High    page.Number `json:"high"`
	Pairs   int         `json:"pairs"`
}

type groupJSON struct {
	estimateJSON
	NewAllocations string         `json:"new_allocations,omitempty"`
	SlowMembers    []estimateJSON `json:"slow_members,omitempty"`
}

type reportJSON struct {
	Version     int         `json:"version"`
	Verdict     string      `json:"verdict"`
	Response    string      `json:"response"`
	Threshold   float64     `json:"threshold"`
	Alpha       float64     `json:"alpha"`
	Rounds      int         `json:"rounds"`
	RuledOut    *float64    `json:"ruled_out,omitempty"`
	Groups      []groupJSON `json:"groups"`
	Warnings    []string    `json:"warnings,omitempty"`
	OnlyInBase  []string    `json:"only_in_base,omitempty"`
	OnlyInHead  []string    `json:"only_in_head,omitempty"`
	Unchanged   []string    `json:"unchanged,omitempty"`
	NotLookedAt []string    `json:"not_looked_at,omitempty"`
	NoEndInHead []string    `json:"no_end_in_head,omitempty"`
}

func (q *question) json(name string, verdict outcome) estimateJSON {
	low, high := q.limits()
	ratio := func(logRatio float64) page.Number { return page.Number(math.Exp(logRatio)) }
	return estimateJSON{name, verdict.String(), ratio(q.mean), ratio(low), ratio(high), q.pairs}
}

func (g *group) json() groupJSON {
	var rises []string
	for _, q := range g.rises() {
		rises = append(rises, q.rise(""))
	}
	own := groupJSON{estimateJSON: g.main().json(g.name, g.outcome()), NewAllocations: strings.Join(rises, "; ")}
	for _, q := range g.slowMembers() {
		own.SlowMembers = append(own.SlowMembers, q.json(q.cells[0].name, regressed))
	}
	return own
}

// WriteJSON writes the verdict for a program.
func (r *Report) WriteJSON(w io.Writer) error {
	all := reportJSON{
		Version: 1, Verdict: r.outcome().String(), Response: r.response, Threshold: r.options.Threshold, Alpha: r.options.Alpha,
		Rounds: r.rounds, Groups: []groupJSON{}, Warnings: r.warnings, Unchanged: r.unchanged,
		OnlyInBase: r.names(r.missing[head]), OnlyInHead: r.names(r.missing[base]), NotLookedAt: r.names(r.unreached),
	}
	if limit, bounded := r.ruledOut(); bounded {
		all.RuledOut = &limit
	}
	for _, g := range r.groups {
		all.Groups = append(all.Groups, g.json())
	}
	for _, c := range r.unsampled() {
		all.NotLookedAt = append(all.NotLookedAt, c.name)
	}
	for _, s := range r.stalls {
		if name := r.naming.name(s.pkg, s.name); s.isRegression() {
			all.NoEndInHead = append(all.NoEndInHead, name)
		} else {
			all.NotLookedAt = append(all.NotLookedAt, name)
		}
	}
	return page.WriteJSON(w, all)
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
