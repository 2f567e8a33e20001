package gate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"
)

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
	case bounded && r.Regressed():
		text += fmt.Sprintf(" Of the others that were looked at, none is %s slower.", upTo(limit))
	case bounded && !r.lookedAtAll():
		text += fmt.Sprintf(" Of those that were looked at, none is %s slower.", upTo(limit))
	}
	text += r.mostlyRuledOut()
	if !r.Regressed() && !r.isInterrupted {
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
			// One pair on all processors is too often disturbed, to be set against those on one.
			isThin := q.role == inParallel && q.pairs < 2
			if q.outcome != undecided || !q.looksWorse() || isThin || q.df > 0 && q.low(suspicion) <= q.limit {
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
		case s.role == inParallel:
			names = append(names, fmt.Sprintf("%s (%+.0f%% on all processors)", s.name, 100*math.Expm1(s.mean)))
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
			// A few pairs may well be too noisy to tell how many more it would take.
			const manyPairs = 20
			estimated = estimated || q.df > 0 && (!r.live || q.pairs >= manyPairs || !math.IsNaN(q.pairsNeeded()))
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
	case r.live && (!estimated || decidable == 0 && !r.lookedAtAll()):
		return "Give a longer --budget."
	case !estimated:
		return "Use -count=10 or more."
	case decidable == 0:
		return "They are so near the threshold, or so noisy, that no likely number of runs would decide them."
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
			if c.setAside != "" && c.setAside != noEnd {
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
	unchanged := slices.Clone(r.unchanged)
	if at := slices.Index(unchanged, "."); at >= 0 {
		unchanged[at] = "the top folder"
	}
	for _, kind := range []struct {
		what  string
		names []string
	}{
		{"Not looked at, or only in part, for lack of time", unseen},
		{"Not judged", setAside},
		{"Run on only one processor, for lack of time", onlyOnOne},
		{"Timed only in short samples, which miss a cost that comes seldom", r.onlyShort},
		{"Skipped by their own code on both sides", r.labels(r.skipped)},
		{"Only in the head, and so not judged", r.labels(r.missing[base])},
		{"Only in the base, and so not judged", r.labels(r.missing[head])},
		{"Not timed, since the compiled code and the test data are the same", unchanged},
		{"Taken to be no data of the packages that were not timed, since one iteration of each benchmark did not read them", r.unread},
	} {
		if len(kind.names) > 0 {
			findings = append(findings, kind.what+": "+list(kind.names)+".")
		}
	}
	return findings
}
