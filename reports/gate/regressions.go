package gate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/netreopt/netreopt/reports/internal/stats"
)

// regressions has a sentence for each: those of the response, worst first, and then those of other units.
func (r *Report) regressions() (findings []string) {
	for _, s := range r.stalls {
		if !s.isRegression() {
			continue
		}
		sentence := "%s is slower: it had no end within %v, and takes %v in the base, set-up included."
		if s.name == everything {
			sentence = "%s is slower: init or TestMain had no end within %v, and the base has its first result in %v."
		}
		findings = append(findings, fmt.Sprintf(sentence, r.naming.label(s.pkg, s.name), roughly(s.patience), roughly(s.inBase)))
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
	case q.way == allProcessors && !q.looksWorseOnOne():
		return slower + ", when it has all the processors."
	}
	return slower + "."
}

func (q *question) looksWorseOnOne() bool {
	onOne := newQuestion(q.role, oneProcessor, q.cells, 0)
	return newEstimate(onOne.ratios(nil)).mean > q.limit
}
