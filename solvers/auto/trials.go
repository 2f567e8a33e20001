package auto

import "github.com/netreopt/netreopt/solvers/internal/tree"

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

	// Shortest paths wait less for their first trial: where they win, it is often tenfold.
	firstPathsPayback = 4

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
	likely     = 2 // by when the favourite has a mean to go by
	possible   = 6
	longShot   = 64
	lastResort = 512
)

var contenders = [...][]contender{
	ofCosts:   {{mixedPivots, likely}, {shortestPaths, likely}, {dualPivots, possible}, {costScaling, longShot}},
	ofAmounts: {{dualPivots, likely}, {shortestPaths, likely}, {primalPivots, longShot}, {bigM, longShot}},
	ofBoth:    {{dualPivots, likely}, {shortestPaths, likely}, {mixedPivots, possible}, {primalPivots, longShot}, {bigM, longShot}},
}

// trialIsOn reports whether the next solve is part of a trial, and begins one if it is due.
func (m *method) trialIsOn(l *lessons) bool {
	if l.trial.solves > 0 {
		return true
	}
	if l.solves < likely || l.total < l.nextTrial {
		return false
	}
	mean := l.records[l.favourite].mean()
	for _, c := range contenders[l.class.kind] {
		s := c.strategy
		r, setUp := &l.records[s], m.setUpEffort(s)
		payback := int64(setUpPayback)
		if s == shortestPaths && r.solves == 0 {
			payback = firstPathsPayback
		}
		if s == l.favourite || l.solves < c.after || l.total < max(r.due, payback*setUp, m.risk(l, s)) {
			continue
		}
		// A sign can be wrong, so a very long series tries a strategy whatever it says.
		overdue := l.solves >= lastResort && r.solves == 0
		if !m.mayHandOver(s) || !overdue && !m.couldBeat(s, mean) {
			r.due = l.total * retrialGrowth
			continue
		}
		l.trial = trial{of: s, solves: l.solves/solvesForTrial + 1, allowance: max(mean, l.total/ownPayback), setUp: setUp}
		r.fade(l.trial.solves)
		return true
	}
	l.nextTrial = l.total + l.total/anyPayback
	return false
}

// risk returns what a trial may cost beyond its allowance: a fresh start, if the favourite could not take over from it.
func (m *method) risk(l *lessons, s strategy) int64 {
	if l.favourite.canFollow(s) {
		return 0
	}
	return m.memory.freshEffort
}

// mayHandOver is false of a handover under a checkpoint. That would copy the whole state, and each rollback would undo it.
func (m *method) mayHandOver(s strategy) bool {
	return !m.data.Checkpointed() || !m.needsHandover(s)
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

// tied reports whether many arcs outside the tree have no reduced cost. A path then
// finds a free way near at hand, where pivots go by the tree.
func (m *method) tied() bool {
	ties, seen := 0, 0
	for arc := range m.sampledArcs() {
		seen++
		if m.basis.Place[arc] != tree.Idle && m.basis.Price(arc) == 0 {
			ties++
		}
	}
	return ties*arcsForTie > seen
}

func (m *method) favoursPaths() bool {
	return m.onPaths() || m.memory.traits.unit || m.tied() || m.degenerate(leastDegenerate)
}

// couldBeat reports whether a strategy has any chance against a favourite with a mean effort.
func (m *method) couldBeat(s strategy, mean int64) bool {
	switch s {
	case bigM:
		return mean >= m.memory.freshEffort/leastBigM
	case costScaling:
		return mean >= m.memory.freshEffort/leastScaling
	case shortestPaths:
		return m.favoursPaths()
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
