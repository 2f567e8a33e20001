package gate

import (
	"math"
	"slices"
)

// An outcome is a verdict, from the best to the worst.
type outcome uint8

const (
	passed outcome = iota
	undecided
	regressed
)

func (o outcome) String() string { return [...]string{"passed", "undecided", "regressed"}[o] }

// A role is what a question is to its group.
type role uint8

const (
	wholeGroup  role = iota // it must be shown to be within the threshold
	member                  // one benchmark of several
	watchedUnit             // such as allocations
	inParallel              // a group or member again, on all processors
)

// A question asks whether some series are worse in the head by more than a threshold.
// Only that of a whole group must be answered with a no. The others must not look like a yes.
type question struct {
	role  role
	way   way
	cells []*cell
	parts []*series // one for each cell
	limit float64   // the logarithm of the threshold's ratio

	twin      *question // the same on all processors, if that is measured
	decisive  bool      // it must be shown to be within the threshold
	overruled bool      // by its twin, or by a sample at length

	estimate
	passAlpha  float64 // the chance of a wrong pass at this count of pairs
	limitAlpha float64 // the chance that the stated upper limit is too low
	alarm      float64 // the chance of a false alarm that it is allowed
	outcome    outcome
	trial      *trial // once it is a suspect
	isReopened bool   // by samples at length, so the short ones cannot clear it
}

func newQuestion(r role, w way, cells []*cell, threshold float64) *question {
	const rounding = 1e-12
	q := &question{role: r, way: w, cells: cells, limit: math.Log1p(threshold) + rounding, decisive: r == wholeGroup, outcome: undecided}
	for _, c := range cells {
		q.parts = append(q.parts, &c.response[w])
	}
	return q
}

// ratios returns the parts' mean log ratio in each pair that they all have, from given places on.
func (q *question) ratios(from []int) []float64 {
	if from == nil {
		from = make([]int, len(q.parts))
	}
	pairs := math.MaxInt
	for i, part := range q.parts {
		pairs = min(pairs, part.pairs()-from[i])
	}
	means := make([]float64, pairs)
	for i, part := range q.parts {
		for pair := range means {
			means[pair] += part.logRatio(from[i]+pair) / float64(len(q.parts))
		}
	}
	return means
}

func (q *question) looksWorse() bool { return q.mean > q.limit }

// ceiling is the most that the data leave possible.
func (q *question) ceiling() float64 {
	if q.decisive && q.outcome == undecided {
		return max(q.high(q.limitAlpha), q.limit)
	}
	return q.high(q.limitAlpha)
}

// isCleared reports that the question no longer stands in the way of a pass.
func (q *question) isCleared() bool {
	if q.decisive {
		return q.high(q.passAlpha) <= q.limit
	}
	return !q.looksWorse()
}

// lendVariance lets the questions on single benchmarks share what they know of the noise.
func lendVariance(questions []*question, w way, fits ...func([]estimate) prior) {
	borrowers := slices.DeleteFunc(slices.Clone(questions), func(q *question) bool {
		return q.way != w || q.role == watchedUnit || len(q.cells) > 1 || q.outcome == regressed
	})
	estimates := make([]estimate, len(borrowers))
	for i, q := range borrowers {
		estimates[i] = q.estimate
	}
	var p prior
	for _, fit := range fits {
		if p.df == 0 {
			p = fit(estimates)
		}
	}
	for _, q := range borrowers {
		q.estimate = p.lend(q.estimate)
	}
}
