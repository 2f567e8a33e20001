package results

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// None, as the value of an option that names columns, says that there is no such column.
const None = "none"

// A reading says what each column of a frame is for. What the options do not say is inferred,
// in the steps of interpret. Where a step has a second plausible choice, it notes that as a rival.
type reading struct {
	*frame
	asked   Options   // by the user
	options Options   // with what melting a wide table settles
	open    []*column // that have no role yet, and may get one

	compared, unit []*column // the cells of several columns together make a level
	factors        []*column
	grid           grid

	response, units, limit   *column
	statuses                 []status
	sideStatuses             []*column // that may be about a step or a check, and are not used
	failedValues             []string  // of the response
	timeLimit, longestSolved float64
	isSummary                bool   // the table has a deviation or the like beside its response
	isNoRun                  []bool // by row: it is a total, or says that its run was skipped

	wide      []string  // the columns that were made one, if any
	outcomes  []*column // that are known to be no part of the design
	omissions []omission
	notes     []string
	warnings  []string
	rivals    []Options
}

// An omission is a column that is left out.
type omission struct {
	name string
	why  reason
}

// A reason is what a column that is left out was taken for.
type reason uint8

const (
	anOutcome reason = iota
	aRepeat
	ofTheInstance
	ofTheLevel
	notALevel // in a wide table
	aLimit
	constant
	empty
	ignored
)

func (r reason) String() string {
	return [...]string{"other outcomes", "repeats", "describe the case", "go with what is compared", "not compared", "time limits", "constant", "empty", "ignored"}[r]
}

func interpret(f *frame, options Options) (*reading, error) {
	r := &reading{frame: f, asked: options, options: options, open: slices.Clone(f.columns)}
	steps := []func() error{
		r.dropIgnored, r.meltIfWide, r.obeyNames, r.findUnitsAndLimit,
		r.findCompared, r.findKey, r.findResponse, r.checkMark, r.findTotals, r.findSkipped, r.findStatuses, r.findCensoring,
	}
	for _, step := range steps {
		err := step()
		if _, isPlaced := errors.AsType[placed](err); isPlaced {
			return nil, err
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", strings.Join(f.files, ", "), err)
		}
	}
	r.explainTheRest()
	return r, nil
}

// A placed error names its file and line itself.
type placed struct{ error }

// take gives columns a role, and returns them.
func (r *reading) take(columns ...*column) []*column {
	r.open = without(r.open, columns...)
	return columns
}

func (r *reading) leaveOut(why reason, columns ...*column) {
	for _, c := range r.take(columns...) {
		r.omissions = append(r.omissions, omission{c.name, why})
	}
}

// doubt notes a rival, which is the user's options with one more choice made.
func (r *reading) doubt(choose func(*Options)) {
	rival := r.asked
	choose(&rival)
	r.rivals = append(r.rivals, rival)
}

func (r *reading) dropIgnoredColumns() {
	r.leaveOut(ignored, only(r.open, func(c *column) bool { return slices.Contains(r.options.Ignore, c.name) })...)
}

func (r *reading) dropIgnored() error {
	r.dropIgnoredColumns()
	r.take(only(r.open, func(c *column) bool { return c.blank == r.rows() && untitled.MatchString(c.name) })...)
	return nil
}

// named returns the columns that a flag names. One name may list several.
func (r *reading) named(flag string, list ...string) (columns []*column, _ error) {
	for _, name := range list {
		parts := []string{name}
		if r.column(name) == nil {
			parts = strings.Split(name, ",")
		}
		for _, part := range parts {
			c := r.column(part)
			switch {
			case c == nil && (name == "" || name == None):
			case c == nil:
				return nil, fmt.Errorf("%s %q is not among the columns %.400q", flag, part, names(r.columns))
			case !slices.Contains(r.open, c) && c != r.file:
				return nil, fmt.Errorf("%s names the column %q, which another flag names too", flag, part)
			default:
				columns = append(columns, r.take(c)...)
			}
		}
	}
	return columns, nil
}

// obeyNames gives their roles to the columns that the options name.
func (r *reading) obeyNames() error {
	var response, statuses []*column
	for _, flag := range []struct {
		name    string
		list    []string
		columns *[]*column
	}{
		{"--compare", []string{r.options.Compare}, &r.compared},
		{"--unit", []string{r.options.Unit}, &r.unit},
		{"--factor", r.options.Factors, &r.factors},
		{"--status", r.options.Status, &statuses},
	} {
		var err error
		if *flag.columns, err = r.named(flag.name, flag.list...); err != nil {
			return err
		}
	}
	for _, c := range statuses {
		r.statuses = append(r.statuses, status{column: c})
	}
	if r.response != nil {
		return nil // it was made of a wide table's columns
	}
	response, err := r.named("--response", r.options.Response)
	if len(response) > 1 {
		return fmt.Errorf("--response names %d columns; --wide sets several side by side", len(response))
	}
	if len(response) == 1 {
		r.response = response[0]
	}
	return err
}

func (r *reading) findUnitsAndLimit() error {
	if at := slices.IndexFunc(r.open, (*column).holdsUnits); at >= 0 {
		r.units = r.take(r.open[at])[0]
	}
	if at := slices.IndexFunc(r.open, (*column).holdsTimeLimits); at >= 0 {
		r.limit = r.open[at]
		if r.options.Limit > 0 || r.wide != nil {
			r.leaveOut(aLimit, r.limit)
		}
		r.take(r.limit)
	} else if at := slices.IndexFunc(r.factors, (*column).holdsTimeLimits); at >= 0 {
		r.limit = r.factors[at]
	}
	return nil
}

// holdsTimeLimits is false of a flag for a time-out, and of a limit on anything else.
func (c *column) holdsTimeLimits() bool {
	isOfTime := (limitWords + " " + timeWords + " " + partWords + " max").fills(c.name)
	hasZero := slices.ContainsFunc(c.numbers, func(q quantity) bool { return q.digits != "" && q.value == 0 })
	return limitWords.inName(c.name) && isOfTime && c.numeric() && !hasZero
}

func (r *reading) explainTheRest() {
	for _, c := range slices.Clone(r.open) {
		switch {
		case c.blank == r.rows():
			r.leaveOut(empty, c)
		case !c.varies():
			r.leaveOut(constant, c)
		case r.export != nil:
			r.leaveOut(anOutcome, c)
		case c.follows(r.grid.cases):
			r.leaveOut(ofTheInstance, c)
		case !c.numeric() && c.follows(r.grid.levels):
			r.leaveOut(ofTheLevel, c)
			if r.grid.levels.follows(c.partition) && !r.grid.levels.tellsAllApart() {
				r.notes = append(r.notes, fmt.Sprintf("Each %s has its own %s, so a difference may be due to either.", joined(r.compared), c.name))
			}
		default:
			r.leaveOut(anOutcome, c)
		}
	}
}

// joined names the key that some columns make together.
func joined(columns []*column) string { return strings.Join(names(columns), ",") }
