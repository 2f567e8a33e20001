package results

import (
	"fmt"
	"slices"

	"github.com/netreopt/netreopt/internal/text"
)

// doubtStatuses notes the rivals in which other runs are the solved ones.
func (r *reading) doubtStatuses() {
	for i, s := range r.statuses {
		others := slices.Delete(slices.Clone(r.statuses), i, i+1)
		for _, successes := range r.otherSuccesses(s) {
			r.doubtStatus(others, s, successes)
		}
	}
	if r.options.Status != nil {
		return
	}
	// Of several, the later ones and those with gaps may be about a check or a relaxation, and not about the run.
	for i, s := range r.statuses {
		if len(r.statuses) > 1 && (i == 0 || s.blank == 0) {
			r.doubt(func(o *Options) { o.Status = []string{s.name} })
		}
	}
	for _, c := range r.sideStatuses {
		r.doubtSideStatus(c)
	}
	for _, c := range without(r.open, r.sideStatuses...) {
		odd := c.oddParts()
		lacking := r.lackingObjective(c)
		if lacking > 0 {
			const note = "%s is missing from %d of the runs that count as solved. If those failed, give %s."
			r.notes = append(r.notes, fmt.Sprintf(note, c.name, lacking, text.ShellWords([]string{"--status", commaList([]string{c.name})})))
		}
		if lacking > 0 || len(odd) > 0 && r.mayMarkFailures(c, odd) {
			r.doubtStatus(r.statuses, status{column: c, byFailures: true}, without(c.parts(), odd...))
		}
	}
}

// lackingObjective counts the timed runs that have no value in a column of objectives, if no status tells how they ended.
func (r *reading) lackingObjective(c *column) (count int) {
	isObjective := (objectiveWords + " value cost").Names(c.name) && c.numeric()
	if !isObjective || len(r.statuses) > 0 || c.follows(r.grid.cases) {
		return 0
	}
	gaps := c.emptyParts()
	for row, part := range c.of {
		if slices.Contains(gaps, int(part)) && r.response.numbers[row].digits != "" && !r.isNoRun[row] {
			count++
		}
	}
	return count
}

// doubtSideStatus notes a rival that has it too, if it speaks against runs that count as solved.
func (r *reading) doubtSideStatus(c *column) {
	usual, against := c.usualOutcomes(), 0
	for row, part := range c.of {
		if usual[part] >= failed && r.statusOf(row).ending == solved {
			against++
		}
	}
	if against == 0 {
		return
	}
	list := append(r.statusNames(), c.name)
	r.doubt(func(o *Options) { o.Status = list })
	const note = "%s reports a failure in %d of the runs that count as solved; to heed it, give %s."
	r.notes = append(r.notes, fmt.Sprintf(note, c.name, against, text.ShellWords([]string{"--status", commaList(list)})))
}

// doubtStatus notes a rival that has some statuses, and one more in which some parts mean success.
func (r *reading) doubtStatus(others []status, s status, solvedParts []int) {
	s.outcomes = make([]outcome, s.count)
	for _, part := range solvedParts {
		s.outcomes[part] = solved
	}
	rival := reading{statuses: append(slices.Clone(others), s)}
	r.doubt(func(o *Options) {
		o.Status, o.Solved = rival.statusNames(), successes(rival.statuses)
		o.Failed = slices.Concat(o.Failed, failures(rival.statuses))
	})
}

// otherSuccesses returns the plausible lists of the parts of a status that mean success, the likeliest first.
func (r *reading) otherSuccesses(s status) (lists [][]int) {
	usual, values := s.usualOutcomes(), s.values()
	taken := only(s.parts(), func(part int) bool { return s.outcomes[part] == solved })
	if all(values, isBoolean) && s.varies() && !s.hasPlainName() {
		lists = append(lists, without(s.parts(), taken...))
	}
	if s.byFailures {
		return lists
	}
	if trues, falses := s.truths(); len(without(slices.Concat(trues, falses), taken...)) > 0 {
		lists = append(lists, slices.Concat(trues, falses))
	}
	failures := only(s.parts(), func(part int) bool { return s.outcomes[part] == failed })
	codes := only(failures, func(part int) bool { return codeNames.inName(s.name) && part == s.largest() })
	words := only(without(failures, codes...), func(part int) bool {
		mayBeSuccess := usual[part] == absent || squeezed(values[part]) == feasible
		return usual[part] == unclear || mayBeSuccess && r.isAllOfSomeLevel(s.column, part)
	})

	var guessed []string
	for _, part := range slices.Concat(codes, words) {
		guessed = append(guessed, values[part])
	}
	if len(guessed) > 0 {
		r.notes = append(r.notes, fmt.Sprintf("In %s, %.200q are taken as failures; --solved lists the values that mean success.", s.name, guessed))
	}
	words = only(words, func(part int) bool { return !speaksOfFailure(values[part]) })

	// Each solver may have a word of its own for success.
	if favourites := only(r.commonestByLevel(s.column), func(part int) bool { return slices.Contains(words, part) }); len(favourites) > 0 {
		lists = append(lists, slices.Concat(taken, favourites))
	}
	for _, code := range codes {
		lists = append(lists, []int{code})
	}
	for _, word := range words {
		if slices.Contains(usual, solved) {
			lists = append(lists, append(slices.Clone(taken), word))
		} else {
			lists = append(lists, []int{word})
		}
	}
	if len(words) > 1 {
		lists = append(lists, slices.Concat(taken, words))
	}
	return lists
}

// isAllOfSomeLevel reports whether a level has just one value in a column.
func (r *reading) isAllOfSomeLevel(c *column, part int) bool {
	hasOther := make([]bool, r.grid.levels.count)
	for row, level := range r.grid.levels.of {
		hasOther[level] = hasOther[level] || int(c.of[row]) != part
	}
	return slices.Contains(hasOther, false)
}

// commonestByLevel returns the parts of a column that are the commonest for some level.
func (r *reading) commonestByLevel(c *column) []int {
	cells := r.grid.levels.and(c.partition)
	sizes := cells.sizes()
	most, commonest := make([]int, r.grid.levels.count), make([]int, r.grid.levels.count)
	for cell, row := range cells.firsts() {
		if level := r.grid.levels.of[row]; sizes[cell] > most[level] {
			most[level], commonest[level] = sizes[cell], int(c.of[row])
		}
	}
	slices.Sort(commonest)
	return slices.Compact(commonest)
}

// hasPlainName is false of a name such as finished_before_timeout, whose other words may turn its sense round.
func (s status) hasPlainName() bool {
	known := statusNames + " " + successNames + " " + failureNames + " " + timeoutNames + " " + negations + " " + auxiliaries
	return known.fills(s.name)
}
