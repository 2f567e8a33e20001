package gate

import (
	"math"
	"math/bits"
	"slices"
)

// A trial tests a suspect on samples that are all taken after it was named. What made
// it a suspect then has no part in the test, and alpha need only be split among suspects.
type trial struct {
	from []int // the first fresh pair of each part
	look int   // the next

	// guilty holds the estimate that showed a regression, while its twin is heard.
	guilty *estimate
}

// looks are the counts of fresh pairs at which a suspect is tested. Each spends an equal part of its share.
var looks = []int{3, 5, 7, 10, 14, 20, 28, 40, 60, 100, 200, 500}

// suspectsShare is the part of alpha for the suspect that is named after so many others.
// The shares fall slowly from a fifth, and sum to one.
func suspectsShare(earlier int) float64 {
	const start = 4
	return start / float64((start+earlier)*(start+earlier+1))
}

func (q *question) openTrial(alpha float64) {
	q.trial = &trial{}
	for _, part := range q.parts {
		q.trial.from = append(q.trial.from, part.pairs())
	}
	q.alarm = alpha / float64(len(looks))
}

// suspicion is the chance that noise alone makes a benchmark at the threshold a suspect.
// It steers where the time goes, and has no part in the error rates.
const suspicion = 0.1

func (q *question) isSuspicious() bool {
	tooEarlyToTell := q.trial != nil && q.trial.look == 0
	return tooEarlyToTell || q.low(suspicion) > q.limit
}

// pairsToNextLook is zero if there is none.
func (q *question) pairsToNextLook() int {
	switch {
	case q.trial == nil:
		return looks[0]
	case q.trial.look == len(looks):
		return 0
	}
	return looks[q.trial.look] - len(q.ratios(q.trial.from))
}

// update takes in new samples, and makes the tests that are due.
func (q *question) update() {
	q.estimate = newEstimate(q.ratios(nil))
	t := q.trial
	if t == nil {
		return
	}
	fresh := q.ratios(t.from)
	if len(fresh) >= looks[0] || q.isReopened {
		q.estimate = newEstimate(fresh)
	}
	for ; t.guilty == nil && t.look < len(looks) && len(fresh) >= looks[t.look]; t.look++ {
		if e := newEstimate(fresh[:looks[t.look]]); e.low(q.alarm) > q.limit {
			t.guilty = &e
		}
	}
}

// fewestPairs are needed for a pass, whatever the other benchmarks lend.
const fewestPairs = 2

// decide sets the outcome from the estimate.
func (q *question) decide(alpha float64) {
	// A pass is wrong only if the limit of the worst benchmark is, so alpha is not split
	// among benchmarks. But a pass is tried for after every pair, and a limit is stated
	// when sampling has moved on to others. TestErrorRates holds the divisors to alpha.
	doublings := bits.Len(uint(q.pairs) | 1)
	q.passAlpha = alpha / float64(5*doublings*doublings)
	q.limitAlpha = alpha / 2
	if q.twin != nil && slices.ContainsFunc(q.cells, func(c *cell) bool { return c.needsAll }) {
		q.yieldToTwin()
	}
	if q.isOnMemory() && q.isClearedAtLength() {
		q.overruled = true
	}
	if q.awaitsTwin() {
		q.hearTwin()
	}
	switch {
	case q.overruled:
		q.outcome = passed
	case q.outcome == regressed:
	case q.awaitsTwin(), q.isReopened && q.pairs < looks[0]:
		q.outcome = undecided
	case q.isCleared() && (q.pairs >= fewestPairs || !q.decisive):
		q.outcome = passed
	default:
		q.outcome = undecided
	}
}

func (q *question) awaitsTwin() bool {
	return q.trial != nil && q.trial.guilty != nil && q.outcome != regressed && !q.overruled
}

// mostTwinPairs are taken before a regression on one processor stands.
const mostTwinPairs = 8

// hearTwin lets the runs on all processors clear code that has been made parallel.
func (q *question) hearTwin() {
	const clearly = 2.5 // standard errors
	guilty, twin := *q.trial.guilty, q.twin
	switch {
	case twin == nil || twin.looksWorse():
		q.convict()
	case twin.pairs < mostTwinPairs:
	case guilty.mean-twin.mean > max(q.limit, clearly*math.Hypot(guilty.standardError, twin.standardError)):
		q.yieldToTwin()
	default:
		q.convict()
	}
}

func (q *question) convict() {
	q.outcome = regressed
	q.estimate = *q.trial.guilty
}

func (q *question) yieldToTwin() {
	q.overruled = true
	q.twin.decisive = q.decisive
}
