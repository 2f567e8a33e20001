package auto

import (
	"math/bits"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

// memory is what earlier solves have taught about this network.
type memory struct {
	// Of the last fresh start. The effort is zero if there has been none.
	freshEffort int64
	freshWinner strategy
	traits      traits

	lessons []lessons
}

func (m *memory) copyFrom(src *memory) {
	m.freshEffort, m.freshWinner, m.traits = src.freshEffort, src.freshWinner, src.traits
	model.Copy(&m.lessons, src.lessons)
}

// lessonsOn returns those of a class. The pointer is good until a new class is asked for.
func (m *memory) lessonsOn(c class) *lessons {
	for i := range m.lessons {
		if m.lessons[i].class == c {
			return &m.lessons[i]
		}
	}
	m.lessons = append(m.lessons, lessons{class: c})
	return &m.lessons[len(m.lessons)-1]
}

// A kind is what a batch changes.
type kind uint8

const (
	ofCosts   kind = 1
	ofAmounts kind = 2 // bounds and supplies
	ofBoth         = ofCosts | ofAmounts
)

// A class holds the batches that are enough alike to learn from each other: of one kind, and within a factor of eight in size.
type class struct {
	kind   kind
	digits uint8 // of the number of changes, in base eight
}

func classOf(batch model.Batch) (c class) {
	if batch.Costs > 0 {
		c.kind |= ofCosts
	}
	if batch.Bounds+batch.Supplies > 0 {
		c.kind |= ofAmounts
	}
	c.digits = uint8(bits.Len(uint(batch.Costs+batch.Bounds+batch.Supplies))+2) / 3
	return c
}

// changes returns the typical number in a batch: 3, 24, 192 and so on.
func (c class) changes() int64 { return 3 << (3 * c.digits) / 8 }

// lessons are what the solves of one class have taught.
type lessons struct {
	class         class
	solves, total int64 // and their effort
	records       [strategyCount]record

	favourite, lastOpening strategy

	trial     trial
	nextTrial int64 // the total before which none begins
}

// A record holds the solves that opened with a strategy, at their whole effort, even if another took over.
type record struct {
	solves, effort int64
	due            int64 // the class's total at which the strategy may be tried again
}

// A trial is a run of solves that open with another strategy than the favourite.
type trial struct {
	of     strategy
	solves int64 // that it has left; zero if none is on

	// It ends early once it has lost its allowance: it has spent that much more than the favourite would have.
	loss, allowance int64
	setUp           int64
}

const (
	// recordSpan is the most solves that a record weighs in full. Series drift, so older ones fade.
	recordSpan = 64

	// A strategy that needs setting up waits until the series has cost so many times that.
	setUpPayback = 12

	// After a trial, its strategy waits until the series has cost so many times the
	// loss, and all others for a shorter time. This bounds the share of the trials.
	ownPayback = 128
	anyPayback = 12

	// Even a trial that cost nothing is repeated only once the series has cost so many times as much as it had.
	retrialGrowth = 2

	// A favourite is replaced by a strategy that saves one part in so many. Less may be luck.
	leastSaving = 8
)

func (r *record) mean() int64 { return r.effort / max(r.solves, 1) }

// fade gives the record the weight of at most so many solves.
func (r *record) fade(solves int64) {
	if r.solves > solves {
		r.solves, r.effort = solves, r.mean()*solves
	}
}

// A contender gets trials after so many solves. The less often it wins, the longer the series has to be.
type contender struct {
	strategy
	after int64
}

const (
	likely   = 2 // by when the favourite has a mean to go by
	possible = 6
	longShot = 64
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
		if s == l.favourite || l.solves < c.after || l.total < max(r.due, setUpPayback*setUp) {
			continue
		}
		if !m.couldBeat(s, mean) {
			r.due = l.total * retrialGrowth
			continue
		}
		// One solve says little, since their efforts vary widely. So trials grow with the series.
		l.trial = trial{of: s, solves: l.solves/4 + 1, allowance: max(mean, l.total/ownPayback), setUp: setUp}
		r.fade(l.trial.solves)
		return true
	}
	l.nextTrial = l.total + l.total/anyPayback
	return false
}

// Strategies that pass over the whole network cost at least one part in so many of a fresh start.
const (
	leastBigM    = 16
	leastScaling = 4
)

// couldBeat reports whether a strategy has any chance against a favourite with a mean effort.
func (m *method) couldBeat(s strategy, mean int64) bool {
	if m.data.Checkpointed() && m.onPaths() != (s == shortestPaths) {
		return false // a handover would copy the whole state for the checkpoint, and each rollback would undo it
	}
	switch s {
	case bigM:
		return mean >= m.memory.freshEffort/leastBigM
	case costScaling:
		return mean >= m.memory.freshEffort/leastScaling
	case shortestPaths:
		return m.degenerate()
	}
	return true
}

// learn records the effort of the solve that has ended.
func (m *method) learn(effort int64) {
	s := &m.solve
	l := m.memory.lessonsOn(s.class)
	if l.solves == 0 {
		l.favourite = s.opening
	}
	loss := effort - l.records[l.favourite].mean()
	l.add(s.opening, effort)
	if s.reason == onTrial && l.prolongTrial(loss) {
		return
	}
	if finisher := s.finisher(); s.reason != onTrial && !s.isFresh && finisher != s.opening && l.records[finisher].solves == 0 {
		// It had to take over, so it may do better from the start.
		l.trial = trial{of: finisher, solves: 1}
	}
	m.electFavourite(l)
}

func (l *lessons) add(opening strategy, effort int64) {
	l.solves++
	l.total += effort
	l.lastOpening = opening
	r := &l.records[opening]
	if r.solves >= recordSpan {
		r.fade(recordSpan / 2)
	}
	r.solves++
	r.effort += effort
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

// electFavourite takes the strategy with the least mean, if a series as long again would repay setting it up.
func (m *method) electFavourite(l *lessons) {
	least := l.records[l.favourite].mean()
	if fresh := &l.records[freshStart]; l.favourite != freshStart {
		// A fresh start needs no trial: its effort owes little to the changes.
		fresh.solves, fresh.effort = 1, m.memory.freshEffort
	}
	for s := range strategyCount {
		r := &l.records[s]
		// Most solves end here, with no division.
		if r.solves == 0 || r.effort/recordSpan > least || s == l.favourite {
			continue
		}
		saving := least - r.mean()
		if s != freshStart {
			saving -= saving / (r.solves + 1) // as if one more solve had only drawn level, since a few may be lucky
		}
		if saving > least/leastSaving && saving > m.setUpEffort(s)/l.solves {
			l.records[l.favourite].due = l.total * retrialGrowth
			l.favourite, least = s, r.mean()
		}
	}
}
