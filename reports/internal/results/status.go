package results

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// A status is a column that says how each run ended.
type status struct {
	*column
	outcomes []outcome // by part
}

const (
	statusNames  vocabulary = "status runstatus result outcome state termination verdict"
	successNames vocabulary = "success successful succeeded solved found ok passed optimal completed finished converged correct"
	codeNames    vocabulary = "exit exitcode returncode rc"
	failureNames            = codeNames + " failed failure error crashed aborted killed"
	timeoutNames vocabulary = "timeout timedout timed censored"

	trueWords  vocabulary = "true t yes y 1 wahr ja"
	falseWords vocabulary = "false f no n 0 falsch nein"
)

// mostStatuses is how many numbers a column of codes has at most.
const mostStatuses = 12

func isBoolean(cell string) bool {
	return (trueWords + " " + falseWords).has(strings.ToLower(strings.TrimSuffix(cell, ".0")))
}

// usualOutcomes returns what each of c's values would mean by custom.
func (c *column) usualOutcomes() []outcome {
	yes, no := unclear, unclear
	switch {
	case timeoutNames.inName(c.name):
		yes, no = timedOut, solved
	case successNames.inName(c.name):
		yes, no = solved, failed
	case failureNames.inName(c.name):
		yes, no = failed, solved
	}
	// In a column of errors, any text is a message and none is success.
	holdsMessages := no == solved && (!c.numeric() || codeNames.inName(c.name))
	list := make([]outcome, c.count)
	for i, cell := range c.values() {
		word, own := strings.ToLower(strings.TrimSuffix(cell, ".0")), outcomeOf(cell)
		switch {
		case falseWords.has(word), own == absent && no == solved:
			list[i] = no
		case trueWords.has(word), own == unclear && holdsMessages:
			list[i] = yes
		default:
			list[i] = own
		}
	}
	return list
}

// isNamedAsStatus also asks that the cells fit: a result may be a number, and an error a deviation.
func (c *column) isNamedAsStatus() bool {
	if !(statusNames + " " + successNames + " " + failureNames + " " + timeoutNames).inName(c.name) || c.blank == len(c.cells) {
		return false
	}
	list := c.usualOutcomes()
	isStatus := slices.Contains(words(c.name), "status")
	if c.numeric() && slices.Contains(list, unclear) {
		return isStatus && c.varies() && c.count <= mostStatuses
	}
	return isStatus && c.varies() || slices.ContainsFunc(list, func(o outcome) bool { return o != unclear && o != absent })
}

// readsAsStatus reports whether nearly all cells are words for how a run ended.
func (c *column) readsAsStatus() bool {
	if c.numeric() || !c.varies() || c.count > mostLevels {
		return false
	}
	known, sizes := 0, c.sizes()
	for i, cell := range c.values() {
		if o := outcomeOf(cell); o != unclear && o != absent {
			known += sizes[i]
		}
	}
	return known > 0 && 5*known >= 4*(len(c.cells)-c.blank) && !c.measures()
}

func (c *column) mayBeStatus() bool { return c.isNamedAsStatus() || c.readsAsStatus() }

// findStatuses settles which runs were solved.
func (r *reading) findStatuses() error {
	if r.options.Status == nil {
		for _, c := range r.take(only(r.open, r.isStatus)...) {
			r.statuses = append(r.statuses, status{column: c})
		}
		r.findColumnsOfSolved()
	}
	for _, value := range r.options.Solved {
		isThere := slices.ContainsFunc(r.statuses, func(s status) bool { return len(s.listedIn([]string{value})) > 0 })
		if !isThere && len(r.options.Solved) == 1 && len(r.statuses) == 0 {
			return fmt.Errorf("--solved %q is in none of the columns of outcomes, %.200q", value, names(r.open))
		}
	}
	for i := range r.statuses {
		r.statuses[i].outcomes = r.statuses[i].resolve(r.options)
	}
	if r.options.Solved == nil {
		r.doubtStatuses()
	}
	return nil
}

func (r *reading) isStatus(c *column) bool {
	if c.follows(r.grid.cases) && (r.wide != nil || !c.isNamedAsStatus()) {
		return false // it is the instance's known answer
	}
	return c.mayBeStatus()
}

// findColumnsOfSolved takes an outcome as a status if it has a value of --solved that no other status has.
func (r *reading) findColumnsOfSolved() {
	for _, value := range r.options.Solved {
		has := func(c *column) bool { return len(c.listedIn([]string{value})) > 0 }
		holders := preferring(only(r.open, has), func(c *column) bool { return c.varies() && c.count <= mostStatuses })
		if len(holders) == 0 || slices.ContainsFunc(r.statuses, func(s status) bool { return has(s.column) }) {
			continue
		}
		for _, other := range holders[1:] {
			list := append(r.statusNames(), other.name)
			r.doubt(func(o *Options) { o.Status = list })
		}
		r.statuses = append(r.statuses, status{column: r.take(holders[0])[0]})
	}
}

func (r *reading) statusNames() (list []string) {
	for _, s := range r.statuses {
		list = append(list, s.name)
	}
	return list
}

// listedIn returns the parts of c whose values are in a list, by themselves or as COLUMN=VALUE.
func (c *column) listedIn(list []string) (parts []int) {
	for part, cell := range c.values() {
		isIt := func(value string) bool {
			return strings.EqualFold(value, cell) && cell != "" || strings.EqualFold(value, c.name+"="+cell)
		}
		if slices.ContainsFunc(list, isIt) {
			parts = append(parts, part)
		}
	}
	return parts
}

// resolve says what each value means. Words of --solved that we do not know count beside the usual ones.
// If it has a usual word, a code or a truth value, it is the whole list for that column.
func (s status) resolve(o Options) []outcome {
	list, values, listed := s.usualOutcomes(), s.values(), s.listedIn(o.Solved)
	isWhole := s.numeric() || slices.ContainsFunc(listed, func(part int) bool { return list[part] != unclear || isBoolean(values[part]) })
	if len(listed) == 0 && !slices.Contains(list, solved) {
		listed = s.likeliestSuccess(list)
	}
	for part, usual := range list {
		switch {
		case slices.Contains(listed, part):
			list[part] = solved
		case usual == unclear, usual == solved && isWhole && len(listed) > 0:
			list[part] = failed
		}
	}
	for _, part := range s.listedIn(o.Failed) {
		list[part] = max(list[part], failed)
	}
	return list
}

// likeliestSuccess returns the commonest of the values whose meaning is unclear, if there is one.
func (s status) likeliestSuccess(usual []outcome) (parts []int) {
	sizes := s.sizes()
	for part, o := range usual {
		if o == unclear && (parts == nil || sizes[part] > sizes[parts[0]]) {
			parts = []int{part}
		}
	}
	return parts
}

// successes returns the values of --solved that say what the statuses mean.
func successes(statuses []status) (list []string) {
	for _, s := range statuses {
		for part, cell := range s.values() {
			if len(statuses) > 1 || cell == "" {
				cell = s.name + "=" + cell
			}
			if s.outcomes[part] == solved {
				list = append(list, cell)
			}
		}
	}
	return list
}

// doubtStatuses notes the rivals in which other runs are the solved ones.
func (r *reading) doubtStatuses() {
	rival := func(others []status, s status, isSolved func(part int) bool) {
		s.outcomes = make([]outcome, s.count)
		for part := range s.outcomes {
			if isSolved(part) {
				s.outcomes[part] = solved
			}
		}
		all := reading{statuses: append(slices.Clone(others), s)}
		r.doubt(func(o *Options) { o.Status, o.Solved = all.statusNames(), successes(all.statuses) })
	}
	for i, s := range r.statuses {
		others, usual := slices.Delete(slices.Clone(r.statuses), i, i+1), s.usualOutcomes()
		var guessed []string
		for part, cell := range s.values() {
			isCommonCode := codeNames.inName(s.name) && part == s.largest()
			switch {
			case s.outcomes[part] != failed:
			case isCommonCode || usual[part] == unclear && !slices.Contains(usual, solved):
				rival(others, s, func(other int) bool { return other == part })
				guessed = append(guessed, cell)
			case usual[part] == unclear:
				rival(others, s, func(other int) bool { return other == part || s.outcomes[other] == solved })
				guessed = append(guessed, cell)
			}
		}
		if len(guessed) > 0 {
			r.notes = append(r.notes, fmt.Sprintf("In %s, %.200q are taken as failures; --solved lists the values that mean success.", s.name, guessed))
		}
	}
	if r.options.Status != nil {
		return
	}
	for _, c := range r.open {
		if early, exists := r.marksEarlyEnds(c); exists {
			rival(r.statuses, status{column: c}, func(part int) bool { return part != early })
		}
	}
}

// marksEarlyEnds returns the rarer of a column's two values, if the runs that have it end
// far sooner than their level otherwise would beside the others. Those may have given up.
func (r *reading) marksEarlyEnds(c *column) (part int, exists bool) {
	const farSooner, clearly = 4, 4 // times, and standard errors
	if c.count != 2 || c.follows(r.grid.cases) {
		return 0, false
	}
	rarer := int32(1 - c.largest())
	typical := make([][]float64, r.grid.cases.count)
	for row, q := range r.response.numbers {
		if q.value > 0 && c.of[row] != rarer {
			typical[r.grid.cases.of[row]] = append(typical[r.grid.cases.of[row]], math.Log(q.value))
		}
	}
	var leads [2][]float64 // over the case's other runs: of those with the commoner value, and with the rarer
	for row, q := range r.response.numbers {
		if others := typical[r.grid.cases.of[row]]; q.value > 0 && len(others) > 0 {
			side := 0
			if c.of[row] == rarer {
				side = 1
			}
			leads[side] = append(leads[side], stat.Mean(others, nil)-math.Log(q.value))
		}
	}
	if len(leads[1]) < 2 {
		return 0, false
	}
	lead, deviation := stat.MeanStdDev(leads[1], nil)
	noise := max(deviation, stat.StdDev(leads[0], nil))
	return int(rarer), lead > max(math.Log(farSooner), clearly*stat.StdErr(noise, float64(len(leads[1]))))
}

// A report is what the statuses say of one run.
type report struct {
	ending outcome
	cause  string
	claim  Claim
}

func (r *reading) statusOf(row int) report {
	worst := report{ending: solved}
	for _, s := range r.statuses {
		cell := s.cells[row]
		if o := s.outcomes[s.of[row]]; o > absent && o > worst.ending {
			worst.ending, worst.cause = o, s.name+" is "+cell
		}
		if verdict := verdictOf(cell); verdict != NoVerdict {
			worst.claim = Claim{Verdict: verdict, Word: cell}
		}
	}
	return worst
}
