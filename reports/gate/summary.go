package gate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/netreopt/netreopt/reports/internal/page"
	"github.com/netreopt/netreopt/reports/internal/stats"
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

// limitsSpeed reports whether a question's upper limit counts in what is ruled out.
func (q *question) limitsSpeed() bool {
	return (q.decisive || q.role == member) && !q.overruled && q.pairs > 0
}

// useless is a limit from which there is no point in stating it: tenfold.
const useless = 9

// ceilings returns, from the least, the slowdown that is ruled out in each group
// that was looked at and has not regressed.
func (r *Report) ceilings() (slowdowns []float64) {
	for _, g := range r.groups {
		highest := math.Inf(-1)
		for _, q := range g.questions {
			if q.limitsSpeed() {
				highest = max(highest, q.ceiling())
			}
		}
		if g.outcome() != regressed && !math.IsInf(highest, -1) {
			slowdowns = append(slowdowns, math.Expm1(highest))
		}
	}
	slices.Sort(slowdowns)
	return slowdowns
}

// ruledOut returns the highest of the ceilings.
func (r *Report) ruledOut() (slowdown float64, bounded bool) {
	all := r.ceilings()
	if len(all) == 0 {
		return 0, false
	}
	return all[len(all)-1], all[len(all)-1] < useless
}

// mostlyRuledOut keeps a few noisy benchmarks from hiding what is known of the rest.
func (r *Report) mostlyRuledOut() string {
	all := r.ceilings()
	noisiest := len(all) / 10
	if noisiest == 0 {
		return ""
	}
	most := all[len(all)-1-noisiest]
	if most >= useless || most > all[len(all)-1]*2/3 {
		return ""
	}
	return fmt.Sprintf(" In all but the %d noisiest, %s is ruled out.", noisiest, upTo(max(most, r.options.Threshold)))
}

// upTo rounds a limit away from the data.
func upTo(slowdown float64) string { return fmt.Sprintf("%.0f%%", math.Floor(100*slowdown)+1) }

func percent(logRatio float64) string { return fmt.Sprintf("%+.1f%%", 100*math.Expm1(logRatio)) }

// limits are those of a question's interval. Only a regression has it wholly above the threshold.
func (q *question) limits() (low, high float64) {
	switch {
	case q.df == 0:
		return math.NaN(), math.NaN()
	case q.outcome == regressed:
		return q.low(q.alarm), q.high(q.alarm)
	}
	return min(q.low(q.limitAlpha), q.limit), q.ceiling()
}

func (q *question) interval() string {
	switch low, high := q.limits(); {
	case math.IsNaN(low):
		return "too few runs"
	case math.Expm1(high) < useless || math.Expm1(high-low) < useless:
		return percent(low) + " to " + percent(high)
	case q.outcome == regressed:
		return "at least " + percent(low)
	}
	return "too noisy"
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

func (r *Report) table() page.Table {
	table := page.Table{Header: []string{"Group", "Verdict", "Ratio", "Change", "Interval", "Pairs"}, TextColumns: 2}
	for _, g := range r.worstFirst() {
		q := g.main()
		if q.pairs == 0 {
			table.Add(g.label, g.outcome().String(), "", "", "not run", "0")
			continue
		}
		table.Add(g.label, g.outcome().String(), fmt.Sprintf("%.3f", math.Exp(q.mean)), percent(q.mean), q.interval(), fmt.Sprint(q.pairs))
	}
	return table
}

// regressions has a sentence for each: those of the response, worst first, and then those of other units.
func (r *Report) regressions() (findings []string) {
	for _, s := range r.stalls {
		if s.isRegression() {
			findings = append(findings, fmt.Sprintf("%s is slower: it had no end within %v, and takes %v in the base.",
				r.naming.label(s.pkg, s.name), roughly(s.patience), roughly(s.inBase)))
		}
	}
	var rises []string
	for _, g := range r.worstFirst() {
		if q := g.main(); q.outcome == regressed {
			findings = append(findings, q.slowdown(g.label))
		}
		for _, q := range g.slowMembers() {
			findings = append(findings, q.slowdown(q.cells[0].label))
		}
		for _, q := range g.rises() {
			if q.parts[0].isMemory() {
				rises = append(rises, fmt.Sprintf("%s has new allocations: %s.", g.label, q.rise(g.label)))
			} else {
				rises = append(rises, fmt.Sprintf("%s is worse: %s.", g.label, q.rise(g.label)))
			}
		}
	}
	return append(findings, rises...)
}

// slowMembers returns the regressions of single benchmarks that the group's own verdict does not tell, worst first.
func (g *group) slowMembers() (slow []*question) {
	whole := g.main()
	for _, q := range g.questions {
		if q.role != member {
			continue
		}
		if q.outcome != regressed && q.twin != nil {
			q = q.twin
		}
		if q.outcome == regressed && (whole.outcome != regressed || q.mean > whole.mean+q.limit) {
			slow = append(slow, q)
		}
	}
	slices.SortStableFunc(slow, func(a, b *question) int { return cmp.Compare(b.mean, a.mean) })
	return slow
}

func (g *group) rises() []*question {
	return slices.DeleteFunc(slices.Clone(g.questions), func(q *question) bool { return q.role != watchedUnit || q.outcome != regressed })
}

// rise names the benchmark unless it is the subject already.
func (q *question) rise(subject string) string {
	name, s := q.cells[0].label, q.parts[0]
	if name == subject {
		name = "it"
	}
	return fmt.Sprintf("%s goes from %.6g to %.6g %s", name, stats.Median(s.values[base]), stats.Median(s.values[head]), s.unit)
}

func (q *question) slowdown(name string) string {
	s, ratio := q.parts[0], math.Exp(q.mean)
	slower := fmt.Sprintf("%s is slower: %.3f times the base (%s)", name, ratio, q.interval())
	switch {
	case slices.Max(s.values[base]) == 0:
		return fmt.Sprintf("%s is worse: %s rises from zero to %.6g.", name, s.unit, stats.Median(s.values[head]))
	case s.higher:
		return fmt.Sprintf("%s, as its %s fell to %.3g%%.", slower, s.unit, 100/ratio)
	case q.way == allProcessors:
		return slower + ", when it has all the processors."
	}
	return slower + "."
}

// doubts says what is undecided, what was ruled out all the same, and what would settle it.
func (r *Report) doubts() (findings []string) {
	open := r.groupsThat(undecided)
	if len(open) == 0 {
		return nil
	}
	text := fmt.Sprintf("%d of %d groups stay undecided.", len(open), len(r.groups))
	switch limit, bounded := r.ruledOut(); {
	case bounded && r.Regressed() && r.lookedAtAll():
		text += fmt.Sprintf(" Nothing else is %s slower.", upTo(limit))
	case bounded && !r.lookedAtAll():
		text += fmt.Sprintf(" Of those that were looked at, none is %s slower.", upTo(limit))
	}
	text += r.mostlyRuledOut()
	if !r.Regressed() {
		text += " " + r.remedy(open)
	}
	findings = append(findings, text)
	if suspects := suspectsIn(open); len(suspects) > 0 {
		findings = append(findings, "Looking worse, but not confirmed: "+someOf(suspects)+".")
	}
	return findings
}

// suspectsIn names what looks worse by more than noise would explain, or has too few runs to tell; worst first.
func suspectsIn(groups []*group) (names []string) {
	type suspect struct {
		name string
		*question
	}
	var suspects []suspect
	for _, g := range groups {
		for _, q := range g.questions {
			if q.outcome != undecided || !q.looksWorse() || q.df > 0 && q.low(suspicion) <= q.limit {
				continue
			}
			name := g.label
			if len(q.cells) == 1 {
				name = q.cells[0].label
			}
			suspects = append(suspects, suspect{name, q})
		}
	}
	slices.SortStableFunc(suspects, func(a, b suspect) int { return cmp.Compare(b.mean, a.mean) })
	named := map[string]bool{}
	for _, s := range suspects {
		switch {
		case named[s.name]:
		case s.role == watchedUnit:
			names = append(names, fmt.Sprintf("%s (%s)", s.name, s.parts[0].unit))
		default:
			names = append(names, fmt.Sprintf("%s (%+.0f%%)", s.name, 100*math.Expm1(s.mean)))
		}
		named[s.name] = true
	}
	return names
}

// pairsNeeded estimates how many pairs would put the interval clear of the threshold.
// It is NaN if there is no estimate, or one lies too near the threshold.
func (q *question) pairsNeeded() float64 {
	const safety, hopeless = 1.5, 100
	margin := q.margin(q.passAlpha)
	if q.looksWorse() {
		margin = q.margin(cmp.Or(q.alarm, q.passAlpha))
	}
	growth := max(safety*math.Pow(margin/(q.mean-q.limit), 2), 2)
	if !(growth <= hopeless) {
		return math.NaN()
	}
	return math.Ceil(growth * float64(q.pairs))
}

func (r *Report) remedy(open []*group) string {
	var pairs float64
	budget := r.elapsed
	decidable, estimated := 0, false
	for _, g := range open {
		var own float64
		var more time.Duration
		for _, q := range g.questions {
			if q.outcome != undecided {
				continue
			}
			estimated = estimated || q.df > 0
			own = max(own, q.pairsNeeded())
			if r.live && !math.IsNaN(own) {
				more += time.Duration(q.pairsNeeded()-float64(q.pairs)) * r.costOf(q)
			}
		}
		if !math.IsNaN(own) {
			decidable++
			pairs, budget = max(pairs, own), budget+more
		}
	}
	them := "them"
	if decidable < len(open) {
		them = fmt.Sprint(decidable, " of them")
	}
	const step = 10 * time.Second
	switch {
	case !estimated && r.live:
		return "Give a longer --budget."
	case !estimated:
		return "Use -count=10 or more."
	case decidable == 0:
		return "They are so near the threshold, or so noisy, that no likely budget would decide them."
	case r.live:
		return fmt.Sprintf("About --budget %v would have decided %s.", max(budget, 2*r.elapsed).Truncate(step)+step, them)
	}
	return fmt.Sprintf("About -count=%.0f would have decided %s.", pairs, them)
}

// omissions says what was not judged, with lists that are written in some way.
func (r *Report) omissions(list func([]string) string) (findings []string) {
	var setAside []string
	for _, s := range r.stalls {
		if !s.isRegression() {
			setAside = append(setAside, fmt.Sprintf("%s (a run of the %v had no end within %v)", r.naming.label(s.pkg, s.name), s.side, roughly(s.patience)))
		}
	}
	for _, g := range r.groupsThat(undecided) {
		for _, c := range g.cells {
			if c.setAside != "" {
				setAside = append(setAside, fmt.Sprintf("%s (%s)", c.label, c.setAside))
			}
		}
	}
	unseen := r.labels(r.unreached)
	for _, c := range r.unsampled() {
		if c.setAside == "" {
			unseen = append(unseen, c.label)
		}
	}
	var onlyOnOne []string
	for _, g := range r.groups {
		if whole := g.questions[0]; whole.twin != nil && whole.twin.pairs == 0 && whole.pairs > 0 && !r.Regressed() {
			onlyOnOne = append(onlyOnOne, g.label)
		}
	}
	for _, kind := range []struct {
		what  string
		names []string
	}{
		{"Not looked at, or only in part, for lack of time", unseen},
		{"Not judged", setAside},
		{"Run on only one processor, for lack of time", onlyOnOne},
		{"Only in the head, and so not judged", r.labels(r.missing[base])},
		{"Only in the base, and so not judged", r.labels(r.missing[head])},
		{"Not timed, since the compiled code and the test data are the same", r.unchanged},
	} {
		if len(kind.names) > 0 {
			findings = append(findings, kind.what+": "+list(kind.names)+".")
		}
	}
	return findings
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
