package auto

import "math"

// A strategy is watched against its rival, the one that would take over, and the effort expected of that.
const (
	// A strategy gets one part in so many of that effort before it is judged.
	// This is the price of a wrong first pick; signs that are read sooner mislead.
	trialShare = 4

	// It gives way if its forecast is so many times that effort. Forecasts are often out by as much.
	forecastMargin = 2

	// It gives way whatever its forecast, once it has spent so many times that effort.
	mostOverrun = 3

	// pivotsForFault is the usual number of primal pivots that remain for each violation or candidate.
	pivotsForFault = 4
)

// leastStint is the effort before the first look, and between two. Looks then add
// a few percent at most, and a small change is answered before the first. Tests lower it.
var leastStint int64 = 100_000

// A watch follows the strategy under way.
type watch struct {
	began int64 // the Effort at which it was ready to begin
	due   int64 // and at which to look next

	// From the first look.
	looked     bool
	rival      strategy
	expected   int64
	grace      int64 // the effort up to which it is not judged
	last       sign
	lastEffort int64
}

// A sign of progress says how much work is left, in a unit that suits the strategy.
type sign struct {
	unit unit
	left float64
	done float64 // from any origin: only its growth means anything

	// senders have flow left to send. One bulk shipment can hide how fast the others go, so they are a second sign.
	senders float64
}

type unit uint8

const (
	inFlow     unit = iota // that is unsent, or beyond its bounds
	inHalvings             // of that flow
	inArcs                 // that are out of kilter
	inPivots
)

func dwindling(u unit, left float64) sign { return sign{unit: u, left: left, done: -left} }

// sign returns that of the strategy under way.
func (m *method) sign() sign {
	switch doing := m.solve.doing; {
	case doing == costScaling:
		// Each stint sends about the same share of what is unsent.
		return dwindling(inHalvings, log2(m.scaler.Unsent()+1))
	case doing == shortestPaths && m.paths.Suspects() > 0:
		return dwindling(inArcs, float64(m.paths.Suspects()))
	case doing == shortestPaths:
		unsent, senders := m.paths.Unsent()
		s := dwindling(inFlow, float64(unsent))
		s.senders = float64(senders)
		return s
	case doing == dualPivots, doing == mixedPivots && !m.basis.Feasible():
		count, sum := m.basis.Violations()
		s := dwindling(inFlow, sum)
		if m.isLongShot() {
			// It is judged early, while it clears the small violations and the sum hardly moves. Later the count misleads.
			s.senders = float64(count)
		}
		return s
	}
	// The primal method's faults stay about level until near its end, so what tells
	// is the effort of a pivot. One pivot for each node would replace the whole tree.
	faults := min(m.basis.Faults(), len(m.data.Supply))
	return sign{unit: inPivots, left: float64(pivotsForFault * faults), done: float64(m.data.Stats.Pivots)}
}

// log2 is within 0.09 of the logarithm, and rises with x. Unlike math.Log2, it is the same on every platform.
func log2(x int64) float64 {
	fraction, exponent := math.Frexp(float64(x))
	return float64(exponent-2) + float64(2*fraction)
}

// Extend implements model.Overseer. It is one look at the strategy under way.
func (m *method) Extend() int64 {
	w, now, effort := &m.solve.watch, m.sign(), m.data.Effort()
	if !w.looked {
		w.rival, w.expected = m.chooseRival()
		w.grace = m.graceBefore(w.rival, w.expected)
	} else if w.isBehind(now, effort) || m.meddler != nil && m.meddler.interferes() {
		return 0
	}
	// Looks grow rarer, so that each rests on a third of the run so far.
	stint := max((effort-w.began)/2, w.expected/(2*trialShare), leastStint)
	w.looked, w.last, w.lastEffort, w.due = true, now, effort, effort+stint
	return stint
}

// graceBefore returns the effort that the strategy under way may spend before it is judged against a rival.
//
// In two cases a poor sign is too little ground, and waiting for the rival's whole effort costs twice that at most.
// Warm dual pivots pass a violation on, larger or smaller, so the sum may stand still until the very end.
// And a fresh start throws everything away, which is rash where the changes of a class have been light.
func (m *method) graceBefore(rival strategy, expected int64) int64 {
	s, share := &m.solve, expected/trialShare
	isFirstChoice := !s.isFresh && s.doing == s.opening && (s.reason == byPrior || s.reason == byLessons)
	if isFirstChoice && s.doing == dualPivots && m.memory.trustsDual() {
		return expected
	}
	if rival != freshStart {
		return share
	}
	l := m.memory.lessonsOn(s.class)
	changesAreLight := l.solves > 0 && l.records[l.favourite].mean() < share
	if changesAreLight {
		return expected
	}
	return share
}

// isBehind reports whether the rival should take over. The forecast is that the
// work that is left goes at the pace since the last look.
func (w *watch) isBehind(now sign, effort int64) bool {
	spent := effort - w.began
	switch {
	case spent/mostOverrun > w.expected:
		return true
	case spent < w.grace, now.unit != w.last.unit:
		return false
	}
	isSlow := func(left, done float64) bool {
		return done <= 0 || left*float64(effort-w.lastEffort) > forecastMargin*float64(w.expected)*done
	}
	return isSlow(now.left, now.done-w.last.done) && isSlow(now.senders, w.last.senders-now.senders)
}
