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
	s.onlyShort = nil
	for _, q := range s.all {
		c := q.cells[0]
		isOwn := len(q.cells) == 1 && (q.role == wholeGroup || q.role == member)
		isCleared := slices.ContainsFunc(c.longRatios, func(ratio float64) bool { return ratio <= q.limit })
		if !isOwn || isCleared || q.outcome != passed || q.overruled || c.setAside != "" || !s.canLengthen(c) {
			continue
		}
		if len(c.longRatios) == longPairs {
			s.lengthen(c)
			s.name(q)
			q.isReopened = true
			return q.jobs(), trying
		}
		if s.costOf(q, atLength) <= s.left() {
			return q.jobs(), checkingAtLength
		}
		s.onlyShort = append(s.onlyShort, c.label)
	}
	return nil, checkingAtLength
}
