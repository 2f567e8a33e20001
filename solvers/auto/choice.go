package auto

import "github.com/netreopt/netreopt/solvers/internal/model"

// A reason is why a solve opened as it did.
type reason uint8

const (
	byPrior   reason = iota // its class of changes is new
	byLessons               // the opening has done best on that class
	onTrial                 // the opening is being tried against that favourite
	asStopgap               // the class is unknown, or the index is not yet due; nothing is learnt
)

// open chooses the strategy for a batch, before it comes in.
func (m *method) open(batch model.Batch) {
	c := classOf(batch)
	l := m.memory.lessonsOn(c)
	l.changes = int64(batch.Size())
	opening, why := l.favourite, byLessons
	if l.solves == 0 {
		opening, why = m.firstOpening(batch), byPrior
	} else if m.trialIsOn(l) {
		opening, why = l.trial.of, onTrial
	}
	opening = m.meddled(opening, strategyCount)
	if m.onPaths() && opening != shortestPaths && m.basis.InBulk(batch.Costs) {
		m.DropIndex() // the basis would drop it for these costs, once the handover had sorted it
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
	if m.memory.freshEffort == 0 && s.opening != freshStart {
		// A warm start is judged against a fresh one, and only the prior knows of any.
		m.memory.traits = m.survey()
		m.memory.freshEffort = m.memory.traits.usual()
	}
	uninformed := s.reason == byPrior || s.reason == asStopgap
	unindexed := s.reason != onTrial && !m.basis.Stars.Built()
	if uninformed && s.opening != freshStart && m.hopeless() {
		m.reopen(freshStart)
	} else if s.opening.searchesCuts() && (s.reason == byPrior || unindexed) {
		m.reviewDamage()
	}
	s.stage = running
	m.take(s.opening)
}

// reopen replaces the opening, now that the damage that the changes did is known.
func (m *method) reopen(opening strategy) {
	m.solve.opening = opening
	m.prepare(opening)
	m.solve.began = m.data.Effort()
}

// reviewDamage decides whether violations are worth a handover, or building the
// stars, and for which strategy. Solves that needed no index have not told that.
func (m *method) reviewDamage() {
	s := &m.solve
	m.basis.Refresh()
	violations, _ := m.basis.Violations()
	if violations == 0 {
		return
	}
	better := m.repairFor(violations)
	needsIndex := better != bigM
	switch {
	case needsIndex && !m.basis.IndexIsDue():
		s.reason = asStopgap
		m.reopen(bigM)
	case better == dualPivots: // as any of the three that search cuts will do
	case s.reason == asStopgap:
		m.reopen(better)
	case m.memory.lessonsOn(s.class).adopt(better):
		m.reopen(better)
	}
}

// take hands the solve to a strategy that has been prepared.
func (m *method) take(next strategy) {
	s := &m.solve
	if next == freshStart {
		s.isFresh, s.freshBegan, s.tried = true, m.data.Effort(), 0
		m.memory.traits = m.survey()
		next = m.meddled(m.firstUntried(), freshStart)
		m.prepareFirst(next)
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
	if next != freshStart {
		next = m.meddled(next, freshStart)
	}
	// Half way through a fresh start, the big-M method's potentials are a worse guide than none.
	s := &m.solve
	if s.isFresh && s.tried.has(bigM) && s.doing == bigM && !s.tried.has(costScaling) {
		m.prepare(freshStart)
	}
	// A trial is held to the favourite's mean, which says little of one hard change. It may yet be the best second opinion.
	if s.isTrying() {
		s.isCutShort, s.tried = true, 0
	}
	m.prepare(next)
	m.take(next)
}

// meddled returns the choice, or in a test any strategy below options.
func (m *method) meddled(choice, options strategy) strategy {
	if m.meddler == nil {
		return choice
	}
	return m.meddler.replace(choice, options)
}

// isTrying reports whether the strategy under way is on trial.
func (s *solve) isTrying() bool {
	return s.reason == onTrial && s.doing == s.opening && !s.isCutShort && !s.isFresh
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
