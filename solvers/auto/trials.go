package auto

import (
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// A trial is a run of solves that open with another strategy than the favourite.
type trial struct {
	of     strategy
	solves int64 // that it has left; zero if none is on

	// It ends early once it has lost its allowance: it has spent that much more than the favourite would have.
	loss, allowance int64
	setUp           int64
}

const (
	// A strategy that needs setting up waits until the series has cost so many times that.
	setUpPayback = 12

	// Where shortest paths win, it is often tenfold. So their first trial comes sooner
	// if the flow favours them. That sign can be wrong, so without it they only wait longer.
	favouredPayback   = 6
	unfavouredPayback = 64

	// A trial has one more solve for so many in the series. One solve says little, since their efforts vary widely.
	solvesForTrial = 8

	// After a trial, its strategy waits until the series has cost so many times the
	// loss, and all others for a shorter time. This bounds the share of the trials.
	ownPayback = 128
	anyPayback = 12

	// Even a trial that cost nothing is repeated only once the series has cost so many times as much as it had.
	retrialGrowth = 2
)

// A contender gets trials after so many solves. The less often it wins, the longer the series has to be.
type contender struct {
	strategy
	after int64
}

const (
	likely   = 2 // by when the favourite has a mean to go by
	possible = 6
	unlikely = 64
)

var contenders = [...][]contender{
	ofCosts:   {{mixedPivots, likely}, {shortestPaths, likely}, {dualPivots, possible}, {costScaling, unlikely}},
	ofAmounts: {{dualPivots, likely}, {shortestPaths, likely}, {primalPivots, unlikely}, {bigM, unlikely}},
	ofBoth:    {{dualPivots, likely}, {shortestPaths, likely}, {mixedPivots, possible}, {primalPivots, unlikely}, {bigM, unlikely}},
}

// trialIsOn reports whether the next solve is part of a trial, and begins one if it is due.
func (m *method) trialIsOn(l *lessons) bool {
	if l.trial.solves > 0 {
		return true
	}
	if l.solves < likely || l.total < l.nextTrial {
		return false
	}
	s, found := m.nextContender(l)
	if !found {
		l.nextTrial = l.total + l.total/anyPayback
		return false
	}
	allowance := max(l.records[l.favourite].mean(), l.total/ownPayback)
	l.trial = trial{of: s, solves: l.solves/solvesForTrial + 1, allowance: allowance, setUp: m.setUpEffort(s)}
	l.records[s].fade(l.trial.solves)
	return true
}

// nextContender returns the first that is due for a trial. Those with no record come before the others.
func (m *method) nextContender(l *lessons) (next strategy, found bool) {
	for _, c := range contenders[l.class.kind] {
		if !m.isDue(l, c) {
			continue
		}
		if l.records[c.strategy].solves == 0 {
			return c.strategy, true
		}
		if !found {
			next, found = c.strategy, true
		}
	}
	return next, found
}

func (m *method) isDue(l *lessons, c contender) bool {
	s, r := c.strategy, &l.records[c.strategy]
	if s == l.favourite || l.solves < c.after || l.total < max(r.due, m.risk(l, s)) {
		return false
	}
	setUp := m.setUpEffort(s)
	if l.total < favouredPayback*setUp { // the least payback, which spares the look at the flow
		return false
	}
	return l.total >= m.payback(s, r)*setUp && m.couldBeat(s, l)
}

// risk returns what a trial may cost beyond its allowance: a fresh start, if the favourite could not take over from it.
func (m *method) risk(l *lessons, s strategy) int64 {
	if l.favourite.canFollow(s) {
		return 0
	}
	return m.memory.freshEffort
}

// payback returns how many times its set-up the series must have cost before a strategy's trial.
func (m *method) payback(s strategy, r *record) int64 {
	switch {
	case s != shortestPaths || r.solves > 0:
		return setUpPayback
	case m.favoursPaths():
		return favouredPayback
	}
	return unfavouredPayback
}

// Strategies that pass over the whole network cost at least one part in so many of a fresh start.
const (
	leastBigM    = 16
	leastScaling = 4
)

// Shortest paths have won where flow is in units, where there is less than one arc
// between its bounds for so many nodes, or where more than one arc in so many is tied.
const (
	leastDegenerate = 3
	arcsForTie      = 16
)

// tied reports whether more than one in so many arcs is outside the tree with no reduced
// cost. A path then finds a free way near at hand, where pivots go by the tree.
func (m *method) tied(arcs int) bool {
	ties, seen := 0, 0
	for arc := range m.sampledArcs() {
		seen++
		if m.basis.Place[arc] != tree.Idle && m.basis.Price(arc) == 0 {
			ties++
		}
	}
	return ties*arcs > seen
}

func (m *method) favoursPaths() bool {
	return m.onPaths() || m.memory.traits.unit || m.tied(arcsForTie) || m.degenerate(leastDegenerate)
}

// couldBeat reports whether a strategy has any chance against the favourite.
func (m *method) couldBeat(s strategy, l *lessons) bool {
	mean := l.records[l.favourite].mean()
	switch s {
	case bigM:
		return mean >= m.memory.freshEffort/leastBigM
	case costScaling:
		return mean >= m.memory.freshEffort/leastScaling
	case shortestPaths:
		return mean >= l.changes*int64(model.Changing) // they take each change by itself
	}
	return true
}

// prolongTrial counts one of its solves, and reports whether it goes on.
func (l *lessons) prolongTrial(loss int64) bool {
	t := &l.trial
	t.solves--
	t.loss += loss
	if t.solves > 0 && t.loss < t.allowance {
		return true
	}
	price := max(t.loss+t.setUp, 0)
	l.nextTrial = l.total + anyPayback*price
	l.records[t.of].due = max(l.total+ownPayback*price, l.total*retrialGrowth)
	l.trial = trial{}
	return false
}
