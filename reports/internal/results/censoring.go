package results

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netreopt/netreopt/internal/text"
)

// findCensoring looks for numbers that stand for a failure.
func (r *reading) findCensoring() error {
	r.failedValues, r.timeLimit = slices.Clone(r.options.Failed), r.options.Limit
	if err := r.findFailureWords(); err != nil {
		return err
	}
	mayBeTime := IsTime(r.response.name) || IsTime(r.response.unit()) || IsTime(r.unitOf(0)) || r.wide != nil && !IsRate(r.response.name)
	if !mayBeTime || r.options.Better == Higher {
		return nil
	}
	if mark := r.negativeMark(); mark != "" && r.options.Failed == nil {
		r.failedValues = append(r.failedValues, mark)
	}
	if r.options.Failed == nil {
		r.doubtZeros()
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
		if !isUnclear || r.isNoRun[row] || r.isMarkedFailed(row) || r.statusOf(row).ending != solved {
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
	const fault, most = "%v: %s is %.40q, not a number; if that marks a failure, give %s", 10
	flag := text.ShellWords([]string{"--failed", commaList(slices.Concat(r.options.Failed, slips[:min(len(slips), most)]))})
	return placed{fmt.Errorf(fault, r.places[first], r.response.name, slips[0], flag)}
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

// doubtZeros notes a rival if times of zero stand where every other run of the case takes far longer than the least that is written.
func (r *reading) doubtZeros() {
	const farLonger = 100
	shortest := slices.Repeat([]float64{math.Inf(1)}, r.grid.cases.count)
	for row, q := range r.response.numbers {
		if own := r.grid.cases.of[row]; q.value > 0 {
			shortest[own] = min(shortest[own], q.value)
		}
	}
	resolution := r.response.finestResolution()
	zeros, odd := 0, 0
	for row, q := range r.response.numbers {
		if q.digits == "" || q.value != 0 || r.statusOf(row).ending != solved {
			continue
		}
		zeros++
		if others := shortest[r.grid.cases.of[row]]; others > farLonger*resolution && !math.IsInf(others, 1) {
			odd++
		}
	}
	if 2*odd > zeros {
		r.doubt(func(o *Options) { o.Failed = []string{"0"} })
		r.notes = append(r.notes, "Some runs take no time where the others take long. If they failed, give --failed 0.")
	}
}

// isRound is true of a number that people would set as a limit, such as 3600 or 9999.
func isRound(x float64) bool {
	const fewestNines = 3
	digits := strconv.FormatFloat(x, 'f', -1, 64)
	return math.Mod(x, 10) == 0 || len(digits) >= fewestNines && strings.Trim(digits, "9.") == ""
}

// ceilingOf returns the greatest value, or a round one at which more runs end than overrun it.
func ceilingOf(values []float64) float64 {
	counts := map[float64]int{}
	for _, value := range values {
		counts[value]++
	}
	past := 0
	for _, value := range slices.Backward(slices.Sorted(maps.Keys(counts))) {
		if isRound(value) && counts[value] > past+1 {
			return value
		}
		past += counts[value]
	}
	return slices.Max(values)
}

// findTimeLimit takes a round number for the limit, if runs on several cases end exactly there
// and few end just before it. If only a few end a little past it, that is a rival.
func (r *reading) findTimeLimit() {
	const fewestCases, overrun, farFewer, justBefore, percent = 3, 1.02, 3, 0.8, 100
	var values []float64
	var cases []int32
	for row, q := range r.response.numbers {
		if q.digits != "" && !r.isNoRun[row] && r.statusOf(row).ending == solved && !q.above {
			values, cases = append(values, q.value), append(cases, r.grid.cases.of[row])
		}
	}
	if len(values) == 0 || r.units != nil || r.hasSeveralUnits() {
		return
	}
	top := ceilingOf(values)
	round := top
	if !isRound(top) {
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
		if 0 < value && value < round && isRound(value) {
			asRound++
		}
	}
	below := len(only(values, func(value float64) bool { return value < round }))
	isPlausible := round >= 10 && top <= overrun*round && len(atLimit) >= fewestCases && 2*asRound < below
	standsOut := len(atLimit) >= 2*before
	past := len(only(values, func(value float64) bool { return value > round }))
	isExact := top == round && farFewer*past <= len(values)-below-past
	const manyCases, farMore = 10, 5
	pilesUp := len(atLimit) >= max(manyCases, farMore*before)
	mayBeShare := round == percent && !r.response.speaksOfSpeed()
	switch {
	case !isPlausible || !standsOut && top != round:
	case isExact && standsOut && !mayBeShare:
		r.timeLimit = round
		r.notes = append(r.notes, fmt.Sprintf("Runs on %d cases end at exactly %v, which is taken as the time limit; --time-limit inf takes them as solved.", len(atLimit), round))
	case pilesUp && !mayBeShare:
		r.timeLimit = round
		r.notes = append(r.notes, fmt.Sprintf("Runs on %d cases end at or just past %v, which is taken as the time limit; --time-limit inf takes them as solved.", len(atLimit), round))
	default:
		r.doubt(func(o *Options) { o.Limit = round })
		r.notes = append(r.notes, fmt.Sprintf("Runs on %d cases end at about %v. If that is a time limit, they are no times: give --time-limit %[2]v.", len(atLimit), round))
	}
}

func (r *reading) hasSeveralUnits() bool {
	first := r.response.unit()
	return slices.ContainsFunc(r.response.numbers, func(q quantity) bool { return q.unit != "" && q.unit != first })
}
