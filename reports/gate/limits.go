package gate

import (
	"fmt"
	"math"
	"slices"
)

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
	most := max(all[len(all)-1-noisiest], r.options.Threshold)
	if most >= useless || most > all[len(all)-1]*2/3 {
		return ""
	}
	return fmt.Sprintf(" In all but the %d noisiest, %s is ruled out.", noisiest, upTo(most))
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
