package gate

import "slices"

// A cost may come only once in many iterations, as that of a flush or a rehash does, and
// so fall outside every short sample. Before a run passes, each benchmark gets a long one.

// longPairs must all look worse, for a benchmark to become a suspect with long samples.
const longPairs = 3

// checkAtLength returns the next sample for that, if the budget allows one.
func (s *search) checkAtLength() ([]job, task) {
	if s.Regressed() {
		return nil, checkingAtLength
	}
	for _, q := range s.all {
		if q.outcome != passed || !s.needsLength(q) {
			continue
		}
		if c := q.cells[0]; len(c.longRatios) == longPairs {
			s.lengthen(c)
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

// needsLength is true of the question on one benchmark's time, until a long pair has looked no worse or all its pairs are long.
func (s *search) needsLength(q *question) bool {
	c := q.cells[0]
	isOwn := len(q.cells) == 1 && (q.role == wholeGroup || q.role == member)
	isCleared := slices.ContainsFunc(c.longRatios, func(ratio float64) bool { return ratio <= q.limit })
	return isOwn && !isCleared && !q.overruled && c.setAside == "" && s.canLengthen(c)
}

// admitShortness ends a search. A benchmark that had no long pair is listed, and one whose long pairs all look worse does not pass.
func (s *search) admitShortness() {
	if s.Regressed() {
		return
	}
	for _, q := range s.all {
		switch c := q.cells[0]; {
		case !s.needsLength(q) || q.pairs == 0:
		case len(c.longRatios) == 0:
			s.onlyShort = append(s.onlyShort, c.label)
		default:
			q.estimate = newEstimate(c.longRatios)
			q.outcome = undecided
		}
	}
}
