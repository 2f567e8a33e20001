package results

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// addRecords makes a record of each row.
func (r *reading) addRecords(set *Set) error {
	units, err := r.commonUnits()
	if err != nil {
		return err
	}
	origin := &Origin{Table: true, Summary: r.isSummary, Compare: joined(r.compared), Unit: joined(r.unit)}
	for row, q := range r.response.numbers {
		if !r.isNoRun[row] && !q.above && r.statusOf(row).ending == solved {
			r.longestSolved = max(r.longestSolved, q.value)
		}
	}
	keys, objective := r.keys(), r.objective()
	for row, at := range r.places {
		if r.isNoRun[row] {
			continue
		}
		record := Record{File: at.file, Line: at.line, Response: r.response.name, Origin: origin}
		if record.Labels, err = r.labels(keys, row); err != nil {
			return fmt.Errorf("%s: %w", record.Where(), err)
		}
		record.Name = joinLabels(record.Labels)
		if err := r.measure(&record, row, units); err != nil {
			return err
		}
		if objective != nil && optimalWords.has(squeezed(record.Claim.Word)) && objective.numbers[row].digits != "" {
			record.Claim.Optimum = &objective.numbers[row].value
		}
		set.add(record)
	}
	return nil
}

// keys returns the columns of each label, in the order of the table.
func (r *reading) keys() (keys [][]*column) {
	keys = append(keys, r.compared)
	if len(r.unit) > 0 {
		keys = append(keys, r.unit)
	}
	for _, c := range r.factors {
		keys = append(keys, []*column{c})
	}
	slices.SortStableFunc(keys, func(a, b []*column) int { return slices.Index(r.columns, a[0]) - slices.Index(r.columns, b[0]) })
	return keys
}

const objectiveWords vocabulary = "objective obj objval objectivevalue optimum"

func (r *reading) objective() *column {
	at := slices.IndexFunc(r.columns, func(c *column) bool {
		return objectiveWords.Names(c.name) && c != r.response
	})
	if at < 0 {
		return nil
	}
	return r.columns[at]
}

func (r *reading) labels(keys [][]*column, row int) (labels []Label, _ error) {
	for _, key := range keys {
		var cells []string
		for _, c := range key {
			cells = append(cells, c.cells[row])
		}
		if cells[0] == "" && !namesParameter(key[0].name) && r.export == nil {
			return nil, fmt.Errorf("the %s cell is empty; give it a level, or --ignore the column", key[0].name)
		}
		labels = append(labels, Label{joined(key), strings.TrimSpace(strings.Join(cells, " "))})
	}
	return labels, nil
}

func joinLabels(labels []Label) string {
	parts := make([]string, len(labels))
	for i, l := range labels {
		parts[i] = l.Key + "=" + l.Value
	}
	return strings.Join(parts, "/")
}

func (r *reading) unitOf(row int) string {
	own := r.response.numbers[row].unit
	switch {
	case own != "":
		return own
	case r.export != nil && !slices.Contains(r.export.measures, r.response.name):
		return ""
	case r.units != nil:
		return r.units.cells[row]
	case r.export != nil:
		return r.export.unit
	}
	return ""
}

// commonUnits returns, for each dimension that the response has, the smallest of its units there.
func (r *reading) commonUnits() (map[string]string, error) {
	units, bare := map[string]string{}, -1
	for row, q := range r.response.numbers {
		unit := r.unitOf(row)
		own, _ := parseScale(unit)
		least, _ := parseScale(units[own.dimension])
		switch {
		case r.isNoRun[row] || r.isMarkedFailed(row):
		case unit != "" && (units[own.dimension] == "" || own.size < least.size):
			units[own.dimension] = unit
		case unit == "" && q.value != 0:
			bare = row
		}
	}
	if bare >= 0 && len(units) > 0 {
		return nil, fmt.Errorf("%v: %s has no unit, and other values of %s do", r.places[bare], r.response.cells[bare], r.response.name)
	}
	return units, nil
}

func (r *reading) isMarkedFailed(row int) bool {
	q := r.response.numbers[row]
	return slices.ContainsFunc(r.failedValues, func(mark string) bool {
		value, err := strconv.ParseFloat(mark, 64)
		return strings.EqualFold(mark, r.response.cells[row]) || err == nil && q.digits != "" && value == q.value
	})
}

// limitOf returns a row's time limit in the response's unit, or zero.
func (r *reading) limitOf(row int, unit string) float64 {
	if math.IsInf(r.timeLimit, 1) {
		return 0
	}
	if r.timeLimit > 0 || r.limit == nil {
		return r.timeLimit
	}
	limit := r.limit.numbers[row]
	from, to := Seconds(cmp.Or(limit.unit, r.limit.name)), Seconds(cmp.Or(unit, r.response.name))
	switch {
	case !IsTime(cmp.Or(unit, r.response.name)) && r.wide == nil:
		return 0
	case from != 0 && to != 0:
		return limit.value * from / to
	case from != to && cmp.Or(from, to) != 1:
		return 0 // its unit is anyone's guess
	}
	return limit.value
}

// couldBeLimit reports whether the time of a run that timed out is about as long as any that was solved, or about round.
func (r *reading) couldBeLimit(value float64) bool {
	const nearly, minute, overrun = 0.9, 60, 0.02
	isAboutRound := value >= minute && min(math.Mod(value, minute), math.Mod(value, 100)) <= overrun*value
	return isAboutRound || value >= nearly*r.longestSolved
}

var penalized = regexp.MustCompile(`(?i)^par[-_ ]?([1-9]\d*)$`)

// penalty is how many times the limit a response such as PAR10 has for a run that timed out.
func (r *reading) penalty() float64 {
	m := penalized.FindStringSubmatch(r.response.name)
	if m == nil {
		return 1
	}
	times, _ := strconv.ParseFloat(m[1], 64)
	return times
}

// measure gives a record its value or its failure.
func (r *reading) measure(record *Record, row int, units map[string]string) error {
	q, cell := r.response.numbers[row], r.response.cells[row]
	own, _ := parseScale(r.unitOf(row))
	record.Unit = units[own.dimension]
	if len(units) == 1 {
		record.Unit = slices.Collect(maps.Values(units))[0] // a run that failed has none of its own
	} else if record.Unit != "" {
		record.Response += " (" + record.Unit + ")"
	}
	if common, _ := parseScale(record.Unit); own.dimension == common.dimension {
		q.value *= own.size / common.size
	}
	record.Limit = r.limitOf(row, record.Unit)

	said := r.statusOf(row)
	if said.ending == solved {
		said.cause = cell
		switch {
		case r.isMarkedFailed(row):
			said.ending = failed
		case q.above || record.Limit > 0 && q.value >= record.Limit:
			said.ending = timedOut
		case q.digits == "":
			said.ending = outcomeOf(cell)
		}
	}
	if said.ending == failed && record.Limit > 0 && q.value >= record.Limit && !r.isMarkedFailed(row) {
		said.ending = timedOut
	}
	switch said.ending {
	case unclear, solved:
		if q.digits == "" {
			return fmt.Errorf("%s: %s is %.40q, not a number", record.Where(), r.response.name, cell)
		}
		record.Values, record.Claim = map[string]float64{record.Response: q.value}, said.claim
		return nil
	case absent:
		said.cause = "no " + record.Response
	case timedOut:
		if record.Limit == 0 && (q.above || r.couldBeLimit(r.response.numbers[row].value)) {
			record.Limit = q.value / r.penalty()
		}
	}
	record.Failure = &Failure{Cause: said.cause, TimedOut: said.ending == timedOut, IsGap: said.ending == absent}
	return nil
}
