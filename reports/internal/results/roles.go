package results

import (
	"fmt"
	"slices"
	"strings"
)

const (
	// InstanceWords and UnitWords name the things that every level is run on.
	// In a benchmark's name, the others are more often factors.
	InstanceWords vocabulary = "instance inst problem prob"
	UnitWords                = InstanceWords + " testcase case dataset input file filename graph network workload"
	// CompareWords name what is compared, the most telling first.
	CompareWords vocabulary = "solver algorithm algo alg implementation impl method variant treatment"

	designWords   vocabulary = "size n m k length len width height dim dimension scale threads procs workers cores batch pct percent param parameter seed"
	repeatWords   vocabulary = "run rep repeat repetition replicate trial"
	limitWords    vocabulary = "limit timelimit timeout cutoff budget deadline"
	spreadWords   vocabulary = "sd std stddev stdev deviation error err se sem stderr ci variance iqr mad cv outliers"
	extremeWords  vocabulary = "min max minimum maximum p percentile q lower upper low high"
	stampWords    vocabulary = "start started end ended timestamp stamp date datetime epoch created finished unix at id"
	centreWords   vocabulary = "mean avg average score"
	measuredWords vocabulary = "iterations iters rounds samples objective obj gap memory mem rss bytes allocs allocations pivots explored bound user system sys median"
	// partWords tell apart the times of one run, and so name no solver.
	partWords vocabulary = "cpu wall real user system sys total setup solve presolve read load build compile init run elapsed gc train test mean median"
)

// Words returns the vocabulary's words.
func (v vocabulary) Words() []string { return strings.Fields(string(v)) }

// Names reports whether a key is one of the words, perhaps with "name" or "id".
func (v vocabulary) Names(key string) bool {
	return v.has(strings.Join(slices.DeleteFunc(words(key), vocabulary("name id").has), ""))
}

// roles is what each column of a table is for.
type roles struct {
	responses []*column // one, or in a wide table one for each level
	factors   []*column
	status    []status
	units     *column // of the response
	limit     *column
	summary   bool // the table has a deviation or the like beside its response

	notes []string
	needs []string // flags without which the table is ambiguous
}

type status struct {
	*column
	outcomes []outcome
}

func (t *table) roles(options Options) (*roles, error) {
	r := new(roles)
	var open []*column
	for _, c := range t.columns {
		named := options.names(c.name)
		outcomes := c.outcomes(options.Solved)
		switch {
		case c.name == "" || slices.Contains(options.Ignore, c.name) || c.blank == len(c.cells):
		case named || c.name == options.Response:
			open = append(open, c)
		case c.holdsUnits():
			r.units = c
		case outcomes != nil:
			r.addStatus(status{c, outcomes})
		case limitWords.inName(c.name) && c.numeric():
			r.limit = c
		default:
			open = append(open, c)
		}
	}
	levels := comparedColumn(open, options)
	var measured []*column
	for _, c := range open {
		switch {
		case options.names(c.name) || c.name != options.Response && c.isFactor(levels):
			r.factors = append(r.factors, c)
		case c.numeric() || c.name == options.Response:
			measured = append(measured, c)
			r.summary = r.summary || spreadWords.inName(c.name)
		case !spreadWords.Names(c.name):
			r.setAside(c)
		}
	}
	if err := r.chooseResponse(t, measured, levels, options); err != nil {
		return nil, err
	}
	for _, c := range measured {
		if !slices.Contains(r.responses, c) && !r.summary && c.distinct > 1 {
			r.setAside(c)
		}
	}
	if len(r.needs) > 0 {
		return nil, fmt.Errorf("%s: the table is ambiguous; give %s", t.file, strings.Join(r.needs, "; and "))
	}
	return r, nil
}

func (r *roles) setAside(c *column) {
	r.notes = append(r.notes, fmt.Sprintf("Column %s is not taken as a factor; --response or --compare can name it.", c.name))
}

func (r *roles) addStatus(s status) {
	var unknown []string
	for i, o := range s.outcomes {
		if o == unclear && !slices.Contains(unknown, s.cells[i]) {
			unknown = append(unknown, s.cells[i])
		}
	}
	if r.status = append(r.status, s); len(unknown) > 0 {
		r.needs = append(r.needs, fmt.Sprintf("--solved with those of %s's values %.200q that mean success (or --ignore %[1]s)", s.name, unknown))
	}
}

// comparedColumn guesses the column whose levels will be compared, or returns nil.
func comparedColumn(columns []*column, options Options) *column {
	for _, fits := range []func(*column) bool{
		func(c *column) bool { return c.name == options.Compare },
		func(c *column) bool { return CompareWords.Names(c.name) },
		func(c *column) bool {
			return !c.numeric() && !isUnitName(c.name) && !stampWords.inName(c.name) && c.name != options.Unit && c.blank == 0
		},
	} {
		if i := slices.IndexFunc(columns, func(c *column) bool { return c.distinct > 1 && fits(c) }); i >= 0 {
			return columns[i]
		}
	}
	return nil
}

func isUnitName(name string) bool {
	return UnitWords.Names(name) || vocabulary("base unit block subject").Names(name)
}

// isFactor reports whether a column belongs to the design. To drop one that does
// would compare levels on different cases.
func (c *column) isFactor(levels *column) bool {
	measure := c.speaksOfSpeed() || strings.HasSuffix(c.name, "/op") ||
		(measuredWords + " " + centreWords + " " + spreadWords).inName(c.name) || extremeWords.Names(c.name) && c.name != "p" && c.name != "q"
	recurs := 2*c.distinct <= len(c.cells) && (c.distinct <= 12 || !c.fractional())
	switch {
	case c == levels || isUnitName(c.name) || strings.HasPrefix(strings.ToLower(c.name), "param"):
		return true
	case 2*c.blank > len(c.cells), spreadWords.Names(c.name), repeatWords.Names(c.name), c.numeric() && (measure || c.distinct == 1):
		return false
	case designWords.Names(c.name):
		return true
	case stampWords.inName(c.name) && !recurs:
		return false
	case levels == nil:
		return !c.numeric() || recurs
	case c.numeric():
		return c.sharedBy(levels) || recurs && !c.fractional()
	}
	return c.sharedBy(levels) || c.distinct <= 12 || 2*c.distinct <= len(c.cells)
}

func (r *roles) chooseResponse(t *table, measured []*column, levels *column, options Options) error {
	if i := slices.IndexFunc(measured, func(c *column) bool { return c.name == options.Response }); i >= 0 {
		r.responses = measured[i : i+1]
		return nil
	}
	keep := func(list []*column, wanted func(*column) bool) []*column {
		kept := slices.DeleteFunc(slices.Clone(list), func(c *column) bool { return !wanted(c) })
		if len(kept) == 0 {
			return list
		}
		return kept
	}
	candidates := keep(measured, func(c *column) bool {
		return !(spreadWords + " " + stampWords).inName(c.name) && (c.distinct > 1 || c.speaksOfSpeed())
	})
	candidates = keep(candidates, func(c *column) bool { return strings.Contains(c.name, options.Response) })
	candidates = keep(candidates, func(c *column) bool { return !extremeWords.inName(c.name) })
	if levels == nil || levels.distinct == len(levels.cells) && !CompareWords.Names(levels.name) {
		if wide := keep(candidates, func(c *column) bool { return IsTime(c.name) }); r.takeAsWide(wide) {
			return nil
		}
	}
	if options.Response != "" {
		return fmt.Errorf("%s: --response %q is not among the columns %q", t.file, options.Response, t.header)
	}
	plausible := len(candidates)
	candidates = keep(candidates, func(c *column) bool {
		return c.speaksOfSpeed() || centreWords.inName(c.name) && r.summary || c.name == "Score"
	})
	candidates = keep(candidates, func(c *column) bool { return centreWords.inName(c.name) })
	candidates = keep(candidates, func(c *column) bool { return !IsRate(c.name) })
	candidates = keep(candidates, func(c *column) bool { return c.name == "cpu-ns/op" || c.name == "real_time" && r.units != nil })
	if len(candidates) == 0 {
		// Repeated values made it look like a factor.
		for i := len(r.factors) - 1; i >= 0 && len(candidates) == 0; i-- {
			if c := r.factors[i]; c.numeric() && !options.names(c.name) {
				candidates, r.factors, plausible = []*column{c}, slices.Delete(r.factors, i, i+1), 2
			}
		}
	}
	switch {
	case len(candidates) == 0:
		return fmt.Errorf("%s: found no benchmark results, and none of the CSV columns %.200q holds numbers; name one with --response", t.file, t.header)
	case len(candidates) > 1:
		r.needs = append(r.needs, fmt.Sprintf("--response with one of %q", names(candidates)))
	case plausible > 1 || len(measured) > 1:
		r.notes = append(r.notes, fmt.Sprintf("Column %s is taken as the response, which is a guess; --response can name another.", candidates[0].name))
	}
	r.responses = candidates[:1]
	return nil
}

func names(columns []*column) (list []string) {
	for _, c := range columns {
		list = append(list, c.name)
	}
	return list
}

// takeAsWide reports whether the columns are one measurement of several levels, and if so makes them the responses.
func (r *roles) takeAsWide(columns []*column) bool {
	if len(columns) < 2 || r.summary && !slices.ContainsFunc(columns, func(c *column) bool { return len(words(c.name)) > 1 }) {
		return false
	}
	// A first column of rising whole numbers is a size, not a level.
	if first := columns[0]; len(r.factors) == 0 && len(columns) > 2 && !first.fractional() && !first.speaksOfSpeed() && first.counted == len(first.cells) &&
		slices.IsSortedFunc(first.numbers, func(a, b quantity) int { return int(a.value - b.value) }) {
		r.factors, columns = columns[:1:1], columns[1:]
	}
	_, stems := commonPart(names(columns))
	for _, stem := range stems {
		if stem == "" || (partWords + " " + measuredWords + " " + timeWords + " " + rateWords).Names(stem) {
			return false
		}
	}
	r.responses = columns
	r.notes = append(r.notes, fmt.Sprintf("Columns %s are taken as one measurement of each solver; --response can name one of them instead.", strings.Join(names(columns), ", ")))
	return true
}

// commonPart splits names such as alpha_time and beta_time into what they share, at either end, and the rest.
func commonPart(names []string) (common string, stems []string) {
	const marks = "_ -.(:/["
	first, stems := names[0], slices.Clone(names)
	var prefix, suffix string
	for i := range len(first) {
		if strings.IndexByte(marks, first[i]) < 0 {
			continue
		}
		if p := first[:i+1]; !slices.ContainsFunc(names, func(n string) bool { return !strings.HasPrefix(n, p) }) && IsTime(p) {
			prefix = p
		}
		if s := first[i:]; suffix == "" && i >= len(prefix) && !slices.ContainsFunc(names, func(n string) bool { return !strings.HasSuffix(n, s) }) {
			suffix = s
		}
	}
	for i, name := range names {
		stems[i] = strings.Trim(strings.TrimSuffix(strings.TrimPrefix(name, prefix), suffix), marks+")]")
	}
	return strings.Trim(prefix+suffix, "_ -.:"), stems
}
