package results

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netreopt/netreopt/internal/text"
)

// findResponse chooses among the outcomes. Only names can tell a time from a count.
func (r *reading) findResponse() error {
	measured := only(r.open, (*column).measures)
	r.isSummary = slices.ContainsFunc(measured, func(c *column) bool { return spreadWords.inName(c.name) })
	if r.export != nil {
		r.isSummary = r.export.isSummary
	}
	if r.response == nil {
		likely := r.likelyResponses(measured)
		if len(likely) == 0 {
			return r.takeResponseFromKey()
		}
		r.response = r.take(likely[0])[0]
		for _, other := range likely[1:] {
			r.doubt(func(o *Options) { o.Response = other.name })
		}
	}
	r.doubtTheFiles()
	return nil
}

// likelyResponses returns the plausible ones, the likeliest first.
func (r *reading) likelyResponses(columns []*column) []*column {
	columns = only(columns, func(c *column) bool { return !c.isIndex() })
	for _, isBetter := range []func(*column) bool{
		func(c *column) bool { return r.export != nil && c.name == r.export.response },
		func(c *column) bool { return !spreadWords.inName(c.name) && !stampWords.inName(c.name) },
		func(c *column) bool { return c.varies() || c.speaksOfSpeed() },
		func(c *column) bool { return !c.mayBeStatus() },
		func(c *column) bool { return !namesStatistic(c.name) },
		func(c *column) bool { return c.speaksOfSpeed() || centreWords.inName(c.name) && r.isSummary },
		func(c *column) bool { return c.speaksOfSpeed() && !IsRate(c.name) || centreWords.fills(c.name) },
		func(c *column) bool { return !c.follows(r.grid.cases) },
		func(c *column) bool { return centreWords.inName(c.name) },
		func(c *column) bool { return !IsRate(c.name) },
		func(c *column) bool { return c.name == "cpu-ns/op" || timeWords.fills(c.name) },
	} {
		columns = preferring(columns, isBetter)
	}
	likeliest := preferring(columns, (*column).fractional)
	likeliest = preferring(likeliest, func(c *column) bool { return vocabulary("total wall real wallclock").inName(c.name) })
	return slices.Concat(likeliest, without(columns, likeliest...))
}

// takeResponseFromKey serves a small table whose few values were spread as evenly as a factor's.
func (r *reading) takeResponseFromKey() error {
	numeric := only(slices.Concat(r.unit, r.factors), (*column).numeric)
	if len(numeric) == 0 || r.options.Factors != nil {
		return fmt.Errorf("found no benchmark results, and none of the columns %.200q holds measurements; name one with --response", names(r.columns))
	}
	return chosenLate{numeric[len(numeric)-1].name}
}

// chosenLate asks for the reading to begin again, with a response.
type chosenLate struct{ response string }

func (c chosenLate) Error() string { return "give --response " + c.response }

// read is interpret, once more if the response was found too late.
func read(f *frame, options Options) (*reading, error) {
	r, err := interpret(f, options)
	if late, is := errors.AsType[chosenLate](err); is {
		options.Response = late.response
		return interpret(f, options)
	}
	return r, err
}

// findCensoring looks for numbers that stand for a failure.
func (r *reading) findCensoring() error {
	r.failedValues, r.timeLimit = slices.Clone(r.options.Failed), r.options.Limit
	if err := r.findFailureWords(); err != nil {
		return err
	}
	mayBeTime := IsTime(r.response.name) || IsTime(r.response.unit()) || r.wide != nil && !IsRate(r.response.name)
	if !mayBeTime || r.options.Better == Higher {
		return nil
	}
	if mark := r.negativeMark(); mark != "" && r.options.Failed == nil {
		r.failedValues = append(r.failedValues, mark)
	}
	if r.timeLimit == 0 && r.limit == nil {
		r.findTimeLimit()
	}
	return nil
}

// findFailureWords takes a word among the measurements for a failure, if it recurs or says so. Any other may be a slip.
func (r *reading) findFailureWords() error {
	const recurring = 3
	var slips []string
	first, sizes := 0, r.response.sizes()
	for part, row := range r.response.firsts() {
		cell := r.response.cells[row]
		isUnclear := r.response.numbers[row].digits == "" && outcomeOf(cell) <= solved
		if !isUnclear || r.isTotal[row] || r.isMarkedFailed(row) || r.statusOf(row).ending != solved {
			continue
		}
		saysSo := (outcomes[failed] + " " + timeoutNames).inName(cell)
		recurs := sizes[part] >= recurring && !strings.ContainsAny(cell, "0123456789") && outcomeOf(cell) != solved
		if saysSo || recurs && r.response.counted > 0 {
			r.failedValues = append(r.failedValues, cell)
			continue
		}
		if slips == nil {
			first = row
		}
		slips = append(slips, cell)
	}
	if slips == nil {
		return nil
	}
	const fault, most = "%s is %.40q, not a number; if that marks a failure, give %s", 10
	flag := text.ShellWords([]string{"--failed", commaList(slices.Concat(r.options.Failed, slips[:min(len(slips), most)]))})
	return atLine{r.places[first], fmt.Errorf(fault, r.response.name, slips[0], flag)}
}

// negativeMark returns the one negative number, if it is whole and the others are above zero.
func (r *reading) negativeMark() string {
	var negative []float64
	positive := false
	for _, q := range r.response.numbers {
		positive = positive || q.value > 0
		if q.value < 0 && !slices.Contains(negative, q.value) && len(negative) < 2 {
			negative = append(negative, q.value)
		}
	}
	if !positive || len(negative) != 1 || negative[0] != math.Trunc(negative[0]) {
		return ""
	}
	return strconv.FormatFloat(negative[0], 'f', -1, 64)
}

// findTimeLimit takes a round number for the limit, if runs on several cases end exactly there
// and few end just before it. If they end a little past it, that is a rival.
func (r *reading) findTimeLimit() {
	const fewestCases, overrun, justBefore, percent = 3, 1.02, 0.8, 100
	var values []float64
	var cases []int32
	for row, q := range r.response.numbers {
		if q.digits != "" && !r.isTotal[row] && r.statusOf(row).ending == solved && !q.above {
			values, cases = append(values, q.value), append(cases, r.grid.cases.of[row])
		}
	}
	if len(values) == 0 || r.units != nil || r.hasSeveralUnits() {
		return
	}
	top := slices.Max(values)
	round := top
	if math.Mod(top, 10) != 0 {
		step := math.Max(math.Pow10(int(math.Log10(top))-1), 10)
		round = math.Floor(top/step) * step
	}
	atLimit, before, asRound := map[int32]bool{}, 0, 0
	for i, value := range values {
		switch {
		case value >= round:
			atLimit[cases[i]] = true
		case value >= justBefore*round:
			before++
		}
		if value < round && math.Mod(value, 10) == 0 {
			asRound++
		}
	}
	below := len(only(values, func(value float64) bool { return value < round }))
	isPlausible := round >= 10 && top <= overrun*round && len(atLimit) >= fewestCases && 2*asRound < below
	standsOut := len(atLimit) >= 2*before
	switch {
	case !isPlausible || !standsOut && top != round:
	case top == round && standsOut && (top != percent || r.response.speaksOfSpeed()):
		r.timeLimit = round
		r.notes = append(r.notes, fmt.Sprintf("Runs on %d cases end at exactly %v, which is taken as the time limit; --time-limit inf takes them as solved.", len(atLimit), round))
	default:
		r.doubt(func(o *Options) { o.Limit = round })
		r.notes = append(r.notes, fmt.Sprintf("Runs on %d cases end at about %v. If that is a time limit, they are no times: give --time-limit %[2]v.", len(atLimit), round))
	}
}

func (r *reading) hasSeveralUnits() bool {
	first := r.response.unit()
	return slices.ContainsFunc(r.response.numbers, func(q quantity) bool { return q.unit != "" && q.unit != first })
}
