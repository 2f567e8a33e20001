package results

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// solverKey is the factor that the columns of a wide table make.
const solverKey = "solver"

// addRecords makes a record of each row, or in a wide table of each cell.
func (t *table) addRecords(set *Set, r *roles) error {
	response, stems := r.responses[0].name, []string{""}
	origin := &Origin{Table: true, Summary: r.summary || t.summary}
	if len(r.responses) > 1 {
		response, stems = commonPart(names(r.responses))
		if response = cmp.Or(response, "value"); slices.ContainsFunc(r.responses, (*column).speaksOfSpeed) && response == "value" {
			response = "time"
		}
		if i := slices.IndexFunc(r.factors, func(c *column) bool { return c.distinct == len(c.cells) }); i >= 0 {
			origin.RowKey = r.factors[i].name
		}
	} else if _, isNumber := parseNumber(response, false); isNumber {
		return fmt.Errorf("%s: the first row holds the number %s; it must name the columns", t.file, response)
	}
	units, err := t.commonUnits(r)
	if err != nil {
		return err
	}
	for i, row := range t.rows {
		var labels []Label
		for _, c := range r.factors {
			if c.cells[i] == "" && !strings.HasPrefix(strings.ToLower(c.name), "param") {
				return fmt.Errorf("%s:%d: the %s cell is empty; give it a level, or --ignore the column", t.file, row.line, c.name)
			}
			labels = append(labels, Label{c.name, c.cells[i]})
		}
		for k, c := range r.responses {
			record := Record{Run: Run{Labels: labels}, File: t.file, Line: row.line, Response: response, Origin: origin}
			if stems[k] != "" {
				record.Labels = append([]Label{{solverKey, stems[k]}}, labels...)
			}
			record.Name = joinLabels(record.Labels)
			if err := r.measure(&record, c, i, stems[k], units); err != nil {
				return err
			}
			set.add(record)
		}
	}
	return nil
}

func joinLabels(labels []Label) string {
	parts := make([]string, len(labels))
	for i, l := range labels {
		parts[i] = l.Key + "=" + l.Value
	}
	return strings.Join(parts, "/")
}

func (r *roles) unitOf(c *column, row int) string {
	if r.units != nil {
		return cmp.Or(c.numbers[row].unit, r.units.cells[row])
	}
	return c.numbers[row].unit
}

// commonUnits returns, for each dimension that the responses have, the smallest of its units there.
func (t *table) commonUnits(r *roles) (map[string]string, error) {
	units, bare := map[string]string{}, -1
	for _, c := range r.responses {
		if c.doubtful >= 0 {
			return nil, fmt.Errorf("%s:%d: %s could have a decimal mark or a thousands separator; save the column without separators",
				t.file, t.rows[c.doubtful].line, c.cells[c.doubtful])
		}
		for i, q := range c.numbers {
			unit := r.unitOf(c, i)
			s, _ := parseScale(unit)
			if least, _ := parseScale(units[s.dimension]); unit != "" && (units[s.dimension] == "" || s.size < least.size) {
				units[s.dimension] = unit
			} else if unit == "" && q.value != 0 {
				bare = i
			}
		}
	}
	if bare >= 0 && len(units) > 0 {
		return nil, fmt.Errorf("%s:%d: this number has no unit, and others in its column do", t.file, t.rows[bare].line)
	}
	return units, nil
}

// measure gives a record its value or its failure, from a row of c.
func (r *roles) measure(record *Record, c *column, row int, stem string, units map[string]string) error {
	q := c.numbers[row]
	own, _ := parseScale(r.unitOf(c, row))
	unit := units[own.dimension]
	if len(units) == 1 {
		for _, unit = range units {
		}
	} else if unit != "" {
		record.Response += " (" + unit + ")"
	}
	common, _ := parseScale(unit)
	if record.Unit = unit; own.dimension == common.dimension {
		q.value *= own.size / common.size
	}
	if r.limit != nil {
		limit := r.limit.numbers[row]
		from, to := Seconds(cmp.Or(limit.unit, r.limit.name)), Seconds(cmp.Or(unit, c.name))
		if record.Limit = limit.value; from != 0 && to != 0 {
			record.Limit *= from / to
		} else if from != to && cmp.Or(from, to) != 1 {
			record.Limit = 0 // its unit is anyone's guess
		}
	}

	ending, cause := solved, c.cells[row]
	if q.above || record.Limit > 0 && q.value >= record.Limit && IsTime(cmp.Or(unit, c.name)) {
		ending = timedOut
	} else if q.digits == "" {
		ending = outcomeOf(cause)
	}
	for _, s := range r.status {
		if o := s.outcomes[row]; o > absent && strings.Contains(s.name, stem) {
			ending, cause = o, s.name+" is "+s.cells[row]
		}
	}
	switch ending {
	case unclear, solved:
		if q.digits == "" {
			return fmt.Errorf("%s: %s is %.40q, not a number", record.Where(), c.name, cause)
		}
		record.Values = map[string]float64{record.Response: q.value}
		return nil
	case absent:
		cause = "no " + record.Response
	case timedOut:
		record.Limit = cmp.Or(record.Limit, q.value)
	}
	record.Failure = &Failure{cause, ending == timedOut}
	return nil
}
