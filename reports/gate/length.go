package gate

import "slices"

// A cost may come only once in many iterations, as that of a flush or a rehash does, and
// so fall outside every short sample. Before a run passes, each benchmark gets a long one.
// The reverse holds of memory that is allocated once, such as a table that is filled on first
// use. It weighs on a short sample, and not on one of go test's length. So that has the last word.

// longPairs must all look worse, for a benchmark to become a suspect with long samples.
const longPairs = 3

// checkAtLength returns the next sample for that, if the budget allows one.
func (s *search) checkAtLength() ([]job, task) {
	if s.Regressed() {
		return s.appeal(), checkingAtLength
	}
	for _, q := range s.all {
		if q.outcome != passed || !s.needsLength(q) {
			continue
		}
		if len(q.longRatios()) == longPairs {
			s.lengthen(q.cells[0])
			s.name(q)
			q.isReopened = true
			return q.jobs(), trying
		}
		if s.costOf(q, atLength) <= s.left() {
			return q.jobs(), checkingAtLength
		}
	}
	return nil, checkingAtLength
}

// appeal returns a sample at length for a rise in memory that has had none, if the budget allows one.
func (s *search) appeal() []job {
	for _, q := range s.all {
		c := q.cells[0]
		isUnheard := q.outcome == regressed && q.isOnMemory() && len(c.response[oneProcessor].longRatios) == 0
		if isUnheard && c.setAside == "" && s.canLengthen(c) && s.costOf(q, atLength) <= s.left() {
			return q.jobs()
		}
	}
	return nil
}

func (q *question) isOnMemory() bool { return q.role == watchedUnit && q.parts[0].isMemory() }

// longRatios are those of a question on one benchmark.
func (q *question) longRatios() []float64 { return q.parts[0].longRatios }

func (q *question) isClearedAtLength() bool {
	return slices.ContainsFunc(q.longRatios(), func(ratio float64) bool { return ratio <= q.limit })
}

// needsLength is true of the question on one benchmark's time, until a long pair has looked no worse or all its pairs are long.
func (s *search) needsLength(q *question) bool {
	c := q.cells[0]
	isOwn := len(q.cells) == 1 && (q.role == wholeGroup || q.role == member)
	return isOwn && !q.isClearedAtLength() && !q.overruled && c.setAside == "" && s.canLengthen(c)
}

// admitShortness ends a search. A benchmark that had no long pair is listed, and one whose long pairs all look worse does not pass.
func (s *search) admitShortness() {
	if s.Regressed() {
		return
	}
	for _, q := range s.all {
		switch c := q.cells[0]; {
		case !s.needsLength(q) || q.pairs == 0:
		case len(q.longRatios()) == 0:
			s.onlyShort = append(s.onlyShort, c.label)
		default:
			q.estimate = newEstimate(q.longRatios())
			q.outcome = undecided
		}
	}
}
