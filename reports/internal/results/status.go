package results

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A status is a column that says how each run ended.
type status struct {
	*column
	outcomes []outcome // by part

	// byFailures is true if some values are known to be failures, and all others are taken as success.
	byFailures bool
}

const (
	statusNames  vocabulary = "status runstatus result outcome state termination verdict"
	successNames vocabulary = "success successful succeeded solved found ok passed optimal completed finished converged correct"
	codeNames    vocabulary = "exit exitcode returncode rc"
	failureNames            = codeNames + " failed failure error crashed aborted killed"
	timeoutNames vocabulary = "timeout timedout timed censored"

	negations   vocabulary = "not no non free without"
	auxiliaries vocabulary = "is was has had did out code flag message msg occurred run solution"

	trueWords  vocabulary = "true t yes y 1 wahr ja"
	falseWords vocabulary = "false f no n 0 falsch nein"

	// SAT solvers exit with these when they have an answer, and with 0 when they have none.
	satCodes vocabulary = "10 20"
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
	if negations.inName(c.name) && yes != unclear {
		yes, no = no, yes
	}
	// In a column of errors, any text is a message and none is success.
	holdsMessages := no == solved && (!c.numeric() || codeNames.inName(c.name))
	hasSatCodes := codeNames.inName(c.name) && all(satCodes.Words(), c.has)
	list := make([]outcome, c.count)
	for i, cell := range c.values() {
		word, own := strings.ToLower(strings.TrimSuffix(cell, ".0")), outcomeOf(cell)
		switch {
		case hasSatCodes && satCodes.has(word):
			list[i] = solved
		case hasSatCodes:
			list[i] = failed
		case word == feasible && c.has("sat"):
			list[i] = solved // where any solution will do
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
	isStatus := strings.Contains(strings.ToLower(c.name), "status")
	isNamed := isStatus || (statusNames + " " + successNames + " " + failureNames + " " + timeoutNames).inName(c.name)
	if !isNamed || len(c.emptyParts()) == c.count {
		return false
	}
	list := c.usualOutcomes()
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
		if o := outcomeOf(cell); o != unclear && o != absent && !infinities.Names(cell) {
			known += sizes[i]
		}
	}
	return known > 0 && 5*known >= 4*(len(c.cells)-c.blank) && !c.measures()
}

func (c *column) mayBeStatus() bool { return c.isNamedAsStatus() || c.readsAsStatus() }

// findStatuses settles which runs were solved.
func (r *reading) findStatuses() error {
	if r.options.Status == nil {
		found := only(r.open, r.isStatus)
		r.sideStatuses = only(found, func(c *column) bool { return slices.ContainsFunc(found, c.qualifies) })
		for _, c := range r.take(without(found, r.sideStatuses...)...) {
			r.statuses = append(r.statuses, status{column: c})
		}
		r.findColumnsOf(r.options.Solved)
		r.findColumnsOf(only(r.options.Failed, func(value string) bool { return !r.response.has(value) }))
	}
	isNowhere := func(value string) bool {
		return !slices.ContainsFunc(r.statuses, func(s status) bool { return s.has(value) })
	}
	if len(r.options.Solved) > 0 && len(r.statuses) == 0 {
		return fmt.Errorf("--solved %q is in none of the columns of outcomes, %.200q", r.options.Solved, names(r.open))
	}
	for _, value := range only(r.options.Solved, isNowhere) {
		r.notes = append(r.notes, fmt.Sprintf("No run has the status %q of --solved.", value))
	}
	for _, value := range only(r.options.Failed, func(value string) bool { return isNowhere(value) && !r.response.has(value) }) {
		r.notes = append(r.notes, fmt.Sprintf("No run has the value %q of --failed.", value))
	}
	for i := range r.statuses {
		r.statuses[i].resolve(r.options, r.ownSuccesses(r.statuses[i]))
		r.failBlanks(r.statuses[i])
	}
	if r.options.Solved == nil {
		r.acceptVerdicts()
		r.doubtStatuses()
	}
	return nil
}

// qualifies reports whether a title is another's with more words, as relax_status is beside status.
func (c *column) qualifies(plain *column) bool {
	own, theirs := words(c.name), words(plain.name)
	return len(theirs) > 0 && len(own) > len(theirs) && len(without(theirs, own...)) == 0
}

func (r *reading) isStatus(c *column) bool {
	if c.follows(r.grid.cases) && (r.wide != nil || !c.isNamedAsStatus()) {
		return false // it is the instance's known answer
	}
	return c.mayBeStatus()
}

// has reports whether a value of --solved or --failed is in the column.
func (c *column) has(value string) bool {
	number, err := strconv.ParseFloat(value, 64)
	isEqual := func(q quantity) bool { return q.digits != "" && q.value == number }
	return len(c.listedIn([]string{value})) > 0 || err == nil && slices.ContainsFunc(c.numbers, isEqual)
}

// findColumnsOf takes an outcome as a status if it has one of some values that no other status has.
func (r *reading) findColumnsOf(values []string) {
	for _, value := range values {
		has := func(c *column) bool { return c.has(value) }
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
			isBare := cell != "" && (strings.EqualFold(value, cell) || value+".0" == cell)
			return isBare || strings.EqualFold(value, c.name+"="+cell)
		}
		if slices.ContainsFunc(list, isIt) {
			parts = append(parts, part)
		}
	}
	return parts
}

// resolve says what each value means. Words of --solved that we do not know count beside the usual ones.
// If it has a usual word, a code or a truth value, it is the whole list for that column.
func (s *status) resolve(o Options, phrases []int) {
	usual, values := s.usualOutcomes(), s.values()
	listed, failures := s.listedIn(o.Solved), s.listedIn(o.Failed)
	if len(listed) == 0 {
		listed = phrases
	}
	isWhole := len(listed) > 0 && (s.numeric() || slices.ContainsFunc(listed, func(part int) bool { return usual[part] != unclear || isBoolean(values[part]) }))
	if len(listed) == 0 && !slices.Contains(usual, solved) {
		if len(failures) == 0 && s.numeric() {
			failures = s.emptyParts()
		}
		s.byFailures = len(failures) > 0
		if !s.byFailures {
			listed = s.commonestUnclear(usual)
		}
	}
	s.outcomes = usual
	for part, own := range usual {
		switch {
		case slices.Contains(failures, part):
			s.outcomes[part] = max(own, failed)
		case slices.Contains(listed, part), own == unclear && s.byFailures, own == absent && !isWhole:
			s.outcomes[part] = solved
		case own == unclear, own <= absent && isWhole:
			s.outcomes[part] = failed
		}
	}
}

// failBlanks takes an empty status for a failure, if a level that reports its successes has one beside a measurement.
func (r *reading) failBlanks(s status) {
	usual := s.usualOutcomes()
	blanks := without(only(s.parts(), func(part int) bool { return usual[part] == absent }), s.listedIn(r.options.Solved)...)
	reports, omits := make([]bool, r.grid.levels.count), make([]bool, r.grid.levels.count)
	for row, level := range r.grid.levels.of {
		part := int(s.of[row])
		reports[level] = reports[level] || usual[part] == solved
		omits[level] = omits[level] || slices.Contains(blanks, part) && r.response.numbers[row].digits != "" && !r.isNoRun[row]
	}
	if !slices.ContainsFunc(r.grid.levels.parts(), func(level int) bool { return reports[level] && omits[level] }) {
		return
	}
	for _, part := range blanks {
		s.outcomes[part] = failed
	}
}

// emptyParts returns those of the values that say nothing.
func (c *column) emptyParts() (parts []int) {
	for part, cell := range c.values() {
		if outcomeOf(cell) == absent {
			parts = append(parts, part)
		}
	}
	return parts
}

// ownSuccesses returns the phrases that speak of success, such as X_SOLVED, of the levels that have no usual word for it.
func (r *reading) ownSuccesses(s status) []int {
	usual, values := s.usualOutcomes(), s.values()
	hasUsual := make([]bool, r.grid.levels.count)
	for row, level := range r.grid.levels.of {
		hasUsual[level] = hasUsual[level] || usual[s.of[row]] == solved
	}
	// Beside a usual word, such a phrase is a lesser result, as in optimal_inaccurate.
	isLesser := make([]bool, s.count)
	for row, level := range r.grid.levels.of {
		isLesser[s.of[row]] = isLesser[s.of[row]] || hasUsual[level]
	}
	return only(s.parts(), func(part int) bool { return usual[part] == unclear && !isLesser[part] && speaksOfSuccess(values[part]) })
}

func speaksOfSuccess(phrase string) bool {
	return (optimalWords + " solved success converged").inName(phrase) && !(negations + " sub almost inaccurate").inName(phrase)
}

// speaksOfFailure is false of a phrase that may deny it.
func speaksOfFailure(phrase string) bool {
	const stops vocabulary = "error fail failed failure timeout iter iterations memory"
	return stops.inName(phrase) && !negations.inName(phrase) && !speaksOfSuccess(phrase)
}

// commonestUnclear returns the commonest of the values whose meaning is unclear, if there is one.
func (s status) commonestUnclear(usual []outcome) (parts []int) {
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
			if s.outcomes[part] == solved && !s.byFailures {
				list = append(list, cell)
			}
		}
	}
	return list
}

// failures returns the values of --failed for the statuses that are known by those.
func failures(statuses []status) (list []string) {
	for _, s := range statuses {
		for part, cell := range s.values() {
			if s.byFailures && s.outcomes[part] != solved {
				list = append(list, s.name+"="+cell)
			}
		}
	}
	return list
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
			worst.ending, worst.cause = o, s.name+" is "+cmp.Or(cell, "empty")
		}
		if verdict := verdictOf(cell); verdict != NoVerdict {
			worst.claim = Claim{Verdict: verdict, Word: cell}
		}
	}
	return worst
}
