package auto

// A rival is the strategy that takes over when the present one gives way.

const (
	// A network on which the first pick is slow is hard for the next too. It takes about so many times the usual effort.
	secondPick = 2

	// A long shot has to look as if it will beat a rival that takes so many percent of
	// the usual effort. Beside a hub, shortest paths are either far ahead or no good.
	longShotPercent = 40
	hubShotPercent  = 16

	// Long paths show that a tree will be deep. Any rival ends with about a
	// pivot for each node, which take so much effort for each arc of a path.
	depthPace = 8

	// lastTurns is how much more is expected of a rival once cost scaling has run. By then
	// the network has proved hard, and neither of the two that are left is likely to be quick.
	lastTurns = 2

	// A second warm strategy is expected to take one part in so many of a fresh start's effort.
	secondShare = 2

	// A change on which the favourite is slow is hard for another strategy too. It takes about so many times its mean.
	hardChange = 2

	// Where shortest paths suit a change at all, they take little beside the handover.
	// So until they have a record, they are expected to take so many times that.
	pathsSetUps = 2
)

// chooseRival returns the strategy that would take over from the present one, and the effort expected of it.
func (m *method) chooseRival() (rival strategy, expected int64) {
	if rival, expected := m.knownRival(); rival != noStrategy {
		return rival, expected + m.setUpEffort(rival)
	}
	if m.solve.isFresh {
		rival, expected = m.freshRival()
	} else {
		rival, expected = m.warmRival()
	}
	if m.onPaths() {
		expected = max(expected, depthPace*int64(len(m.data.Supply))*int64(m.paths.PathLength()))
	}
	return rival, expected + m.setUpEffort(rival)
}

// freshRival goes down the prior's order, and then the primal method and cost
// scaling take turns. No rival is expected to be quicker than all that has been
// spent, so the turns grow until one of them reaches the verdict.
func (m *method) freshRival() (rival strategy, expected int64) {
	s, t := &m.solve, &m.memory.traits
	expected = max(secondPick*t.usual(), s.watch.began-s.freshBegan)
	switch {
	case s.doing == costScaling:
		return bigM, lastTurns * expected
	case s.tried.has(costScaling):
		return costScaling, lastTurns * expected
	case m.isLongShot() && s.doing == shortestPaths && t.hub:
		expected = t.usual() * hubShotPercent / 100
	case m.isLongShot():
		expected = t.usual() * longShotPercent / 100
	}
	return m.firstUntried(), expected
}

// isLongShot reports whether the strategy under way is one. The winner of the last fresh start is not.
func (m *method) isLongShot() bool {
	doing := m.solve.doing
	return m.solve.isFresh && doing != m.memory.freshWinner && m.memory.traits.isLongShot(doing)
}

// knownRival returns one that has a record on this class of changes, or noStrategy. In a trial
// it is the favourite. Where shortest paths are that, it is the dual method, which can use what they leave.
func (m *method) knownRival() (rival strategy, expected int64) {
	s := &m.solve
	if s.isFresh || s.reason != onTrial && s.reason != byLessons {
		return noStrategy, 0
	}
	l := m.memory.lessonsOn(s.class)
	favourite, dual := &l.records[l.favourite], &l.records[dualPivots]
	switch {
	case s.isTrying() && l.favourite.canFollow(s.doing):
		return l.favourite, favourite.mean()
	case s.isTrying() && s.doing == primalPivots:
		return mixedPivots, favourite.mean() // it lets the gainful arcs wait
	case s.reason == byLessons && s.doing == shortestPaths && dual.solves > 0 && !s.tried.has(dualPivots):
		return dualPivots, hardChange * dual.mean()
	}
	return noStrategy, 0
}

// warmRival gives a warm start other opinions, and then has it give way to a fresh one.
func (m *method) warmRival() (rival strategy, expected int64) {
	s, memory := &m.solve, &m.memory
	rival = m.secondOpinion()
	if rival == freshStart || s.tried.has(rival) {
		return freshStart, memory.freshEffort
	}
	expected = memory.freshEffort / secondShare
	if rival == shortestPaths && memory.lessonsOn(s.class).records[rival].solves == 0 {
		expected = min(expected, pathsSetUps*m.setUpEffort(rival))
	}
	return rival, expected
}

// secondOpinion returns the warm strategy that is likeliest to do well where the
// present one does not. The winner of the last fresh start knows the network best.
func (m *method) secondOpinion() strategy {
	doing, winner := m.solve.doing, m.memory.freshWinner
	primal := doing == bigM || doing == mixedPivots && m.basis.Feasible()
	switch {
	case primal && winner == costScaling:
		return costScaling
	case primal, doing == dualPivots && m.memory.trustsDual():
		return freshStart
	case !m.solve.tried.has(shortestPaths) && (winner == shortestPaths || m.favoursPaths()):
		return shortestPaths
	case doing == shortestPaths && m.paths.Suspects() == 0:
		return bigM // from nothing, they would have the same flow to send and more
	case doing == winner:
		return freshStart
	}
	return bigM
}

// firstUntried returns the likeliest strategy that a fresh start has not tried:
// the winner of the last, and then those of the prior.
func (m *method) firstUntried() strategy {
	var memory [strategyCount]strategy
	order := memory[:0]
	if m.memory.freshWinner != noStrategy {
		order = append(order, m.memory.freshWinner)
	}
	for _, next := range m.memory.traits.order(order) {
		if !m.solve.tried.has(next) {
			return next
		}
	}
	return bigM
}
