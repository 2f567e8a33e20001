package auto

// A reason is why a solve opened as it did.
type reason uint8

const (
	byPrior   reason = iota // its class of changes is new
	byLessons               // the opening has done best on that class
	onTrial                 // the opening is being tried against that favourite
	asStopgap               // the class is unknown, or its favourite's index is not yet due; nothing is learnt
)

// open chooses the strategy for a class of changes, before they come in.
func (m *method) open(c class) {
	l := m.memory.lessonsOn(c)
	opening, why := l.favourite, byLessons
	if l.solves == 0 {
		opening, why = m.firstOpening(c), byPrior
	} else if m.trialIsOn(l) {
		opening, why = l.trial.of, onTrial
	}
	if opening.searchesCuts() && !m.basis.IndexIsDue() {
		opening, why = bigM, asStopgap
	}
	if m.meddler != nil {
		opening = m.meddler.replace(opening, strategyCount)
	}
	began := m.data.Effort()
	m.prepare(opening)
	if opening != l.lastOpening {
		// A handover is paid once, and is not held against a strategy. But one that rollbacks keep undoing is.
		began = m.data.Effort()
	}
	m.solve = solve{stage: changing, class: c, opening: opening, reason: why, doing: opening, began: began}
}

// begin takes the first strategy of a solve.
func (m *method) begin() {
	s := &m.solve
	switch s.stage {
	case unsolved:
		*s = solve{opening: freshStart, reason: asStopgap, began: m.data.Effort()}
	case resting:
		// A guess, a rollback or a stop has left the state as it is.
		*s = solve{opening: mixedPivots, reason: asStopgap, began: m.data.Effort()}
		if m.onPaths() {
			s.opening = shortestPaths
		}
	}
	if s.reason == byPrior || s.reason == asStopgap {
		if better := m.reconsider(s.opening); better != s.opening {
			s.opening = better
			m.prepare(better)
		}
	}
	s.stage = running
	m.take(s.opening)
}

// take hands the solve to a strategy that has been prepared.
func (m *method) take(next strategy) {
	s := &m.solve
	if next == freshStart {
		s.isFresh, s.freshBegan, s.tried = true, m.data.Effort(), 0
		m.memory.traits = m.survey()
		m.handOver(m.firstUntried())
		return
	}
	if next == costScaling {
		s.power = m.nextPower()
	}
	s.doing = next
	s.tried.add(next)
	ready := m.data.Effort()
	if s.isFresh {
		ready += m.setUpEffort(next)
	}
	s.watch = watch{began: ready, due: ready + leastStint}
}

// handOver prepares a strategy, and takes it.
func (m *method) handOver(next strategy) {
	if m.meddler != nil && next != freshStart {
		next = m.meddler.replace(next, freshStart)
	}
	// Half way through, the big-M method has potentials that make most arcs look gainful. Any other method would fill those.
	if m.solve.tried != 0 && m.solve.doing == bigM && next != bigM && m.solve.isFresh && !m.solve.tried.has(costScaling) {
		m.prepare(freshStart)
	}
	m.prepare(next)
	m.take(next)
}

// firstUntried returns the likeliest strategy that a fresh start has not tried:
// the winner of the last, and then those of the prior.
func (m *method) firstUntried() strategy {
	var memory [strategyCount]strategy
	order := memory[:0]
	if m.memory.freshEffort > 0 {
		order = append(order, m.memory.freshWinner)
	}
	for _, next := range m.memory.traits.order(order) {
		if !m.solve.tried.has(next) {
			return next
		}
	}
	return bigM
}

const (
	// lastTurns is how much more is expected of a rival once cost scaling has run. By then
	// the network has proved hard, and neither of the two that are left is likely to be quick.
	lastTurns = 4

	// A second warm strategy is expected to take one part in so many of a fresh start's effort.
	secondShare = 2
)

// chooseRival returns the strategy that would take over from the present one, and the effort expected of it.
func (m *method) chooseRival() (rival strategy, expected int64) {
	if m.solve.isFresh {
		rival, expected = m.freshRival()
	} else {
		rival, expected = m.warmRival()
	}
	return rival, expected + m.setUpEffort(rival)
}

// freshRival goes down the prior's order, and then the primal method and cost
// scaling take turns. No rival is expected to be quicker than all that has been
// spent, so the turns grow until one of them reaches the verdict.
func (m *method) freshRival() (rival strategy, expected int64) {
	s := &m.solve
	expected = max(m.memory.traits.usual(), s.watch.began-s.freshBegan)
	switch {
	case s.doing == costScaling:
		return bigM, lastTurns * expected
	case s.tried.has(costScaling):
		return costScaling, lastTurns * expected
	}
	rival = m.firstUntried()
	if rival == costScaling && s.doing == bigM {
		expected += expected / 2 // the primal method would have to finish after it, too
	}
	return rival, expected
}

// warmRival is the favourite in a trial. Otherwise a warm start gets one second opinion, and then gives way to a fresh one.
func (m *method) warmRival() (rival strategy, expected int64) {
	s, memory := &m.solve, &m.memory
	if memory.freshEffort == 0 {
		// The first solve has begun from a guess.
		memory.traits = m.survey()
		memory.freshEffort, memory.freshWinner = memory.traits.usual(), bigM
	}
	canResume := s.doing != bigM && s.doing != costScaling // these leave nothing that a quick method could use
	if s.reason == onTrial && s.doing == s.opening && canResume {
		l := memory.lessonsOn(s.class)
		rival = l.favourite
		if rival == dualPivots && s.doing != shortestPaths {
			rival = mixedPivots // primal pivots have left candidates, and it lets those wait
		}
		if rival != s.doing {
			return rival, l.records[l.favourite].mean()
		}
	}
	if rival = m.secondOpinion(); rival != freshStart && !s.tried.has(rival) {
		return rival, memory.freshEffort / secondShare
	}
	return freshStart, memory.freshEffort
}

// secondOpinion returns the warm strategy that is likeliest to do well where the
// present one does not. The winner of the last fresh start knows the network best.
func (m *method) secondOpinion() strategy {
	doing, winner := m.solve.doing, m.memory.freshWinner
	primal := doing == bigM || doing == mixedPivots && m.basis.Feasible()
	switch {
	case primal && winner == costScaling:
		return costScaling
	case primal:
		return freshStart
	case doing != shortestPaths && winner == shortestPaths:
		return shortestPaths
	}
	return bigM
}

// conclude learns from a solve that has reached its verdict.
func (m *method) conclude() {
	s, effort := &m.solve, m.data.Effort()
	if s.isFresh {
		first := m.memory.freshEffort == 0
		m.memory.freshEffort, m.memory.freshWinner = max(effort-s.freshBegan, 1), s.finisher()
		if first && !m.onPaths() {
			m.basis.IndexAfter(m.memory.freshEffort)
		}
	}
	if s.reason != asStopgap {
		m.learn(effort - s.began)
	}
	s.stage = resting
}

// finisher returns the strategy that has the credit for a verdict.
func (s *solve) finisher() strategy {
	if s.tried.has(costScaling) {
		return costScaling
	}
	return s.doing
}
