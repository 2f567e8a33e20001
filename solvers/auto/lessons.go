package auto

import (
	"math/bits"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

// memory is what earlier solves have taught about this network.
type memory struct {
	// Of the last fresh start. If there has been none, the winner is noStrategy, and the effort is zero or the usual.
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
	c.digits = uint8(bits.Len(uint(batch.Size()))+2) / 3
	return c
}

// lessons are what the solves of one class have taught.
type lessons struct {
	class         class
	changes       int64 // in the latest batch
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

const (
	// recordSpan is the most solves that a record weighs in full. Series drift, so older ones fade.
	recordSpan = 64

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
	finisher := s.finisher()
	tookOver := finisher != s.opening && !s.isFresh && s.reason != onTrial
	if tookOver && l.records[finisher].solves == 0 {
		// It may do better still from the start.
		l.trial = trial{of: finisher, solves: 1}
	}
	m.electFavourite(l)
}

// adopt makes a strategy the favourite in place of all that the present one has shown, unless it has a record of its own.
func (l *lessons) adopt(s strategy) bool {
	if l.records[s].solves > 0 {
		return false
	}
	l.records[l.favourite], l.favourite = record{}, s
	return true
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

// electFavourite takes the strategy with the least mean, if a series as long again would repay setting it up.
func (m *method) electFavourite(l *lessons) {
	least := l.records[l.favourite].mean()
	if fresh := &l.records[freshStart]; l.favourite != freshStart {
		// A fresh start needs no trial: its effort owes little to the changes.
		fresh.solves, fresh.effort = 1, m.memory.freshEffort
	}
	for s := range strategyCount {
		r := &l.records[s]
		if r.solves == 0 || s == l.favourite {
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
