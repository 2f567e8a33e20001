package analysis

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/anova"
	"github.com/netreopt/netreopt/reports/internal/results"
)

// A Factor has at least two levels: numbers in rising order, and words in the
// order of the plan or else of the file.
type Factor struct {
	Name   string   `json:"name"`
	Levels []string `json:"levels"`
}

func (f Factor) numeric() bool {
	return !slices.ContainsFunc(f.Levels, func(level string) bool { _, err := strconv.ParseFloat(level, 64); return err != nil })
}

func byNumber(a, b string) int {
	x, _ := strconv.ParseFloat(a, 64)
	y, _ := strconv.ParseFloat(b, 64)
	return cmp.Compare(x, y)
}

// Data is one benchmark's observations, in the order in which they were made.
type Data struct {
	Title, Response string
	Raw, Pooled     bool

	Measure    string  // the response's unit, or else its name
	IsTable    bool    // and no output of go test
	Higher     bool    // more is better
	Assumed    bool    // nothing said which is better
	Summarized bool    // each value is a mean of runs that the file lacks
	Offset     float64 // added before the logarithm, because some values are zero
	Limit      float64 // on the time, if it is known
	Shift      float64 // of the shifted geometric mean, if there is call for one
	Notes      []string

	Factors []Factor
	Compare int             // a factor
	Unit    Factor          // with no name in a plain factorial
	Fixed   []results.Label // the keys that have one level

	Observations  []Observation
	Losses        []Loss
	Disputes      []Dispute // on the verdict; those cases are left out
	Discrepancies []Dispute // on the optimum
	Cases         int       // series, with those that have only losses
	Averaged      int       // results that were repeats of a run
	Unmeasured    []string  // sentences on the results that lack the response
}

// An Observation is one run, or with no unit one repeat.
type Observation struct {
	Levels       []int // by factor
	Unit, Series int
	Value        float64 // as measured
	Y            float64 // on the scale of the analysis
}

// A Loss is a run that failed. Its Value is its time limit, if that is known.
type Loss struct {
	Observation
	TimedOut bool
}

// HasUnit reports whether the design is a split plot.
func (d *Data) HasUnit() bool { return d.Unit.Name != "" }

// Factor returns a factor's number, or -1.
func (d *Data) Factor(name string) int {
	return slices.IndexFunc(d.Factors, func(f Factor) bool { return f.Name == name })
}

// Compared returns the name of a level of the compared factor.
func (d *Data) Compared(level int) string { return d.Factors[d.Compare].Levels[level] }

// Name spells an observation's levels out.
func (d *Data) Name(o Observation) string {
	var parts []string
	for i, f := range d.Factors {
		parts = append(parts, f.Name+"="+f.Levels[o.Levels[i]])
	}
	if d.HasUnit() {
		parts = append(parts, d.Unit.Name+"="+d.Unit.Levels[o.Unit])
	}
	return strings.Join(parts, "/")
}

// TermName joins a term's factors with colons.
func (d *Data) TermName(t anova.Term) string {
	switch t {
	case anova.Error:
		return "error"
	case anova.Units:
		return d.Unit.Name
	}
	var names []string
	for i, f := range d.Factors {
		if t.Has(i) {
			names = append(names, f.Name)
		}
	}
	return strings.Join(names, ":")
}

// numbering gives each distinct key the next number.
type numbering map[string]int

func (n numbering) of(key string) int {
	if _, known := n[key]; !known {
		n[key] = len(n)
	}
	return n[key]
}

func (n numbering) keys() []string {
	return slices.SortedFunc(maps.Keys(n), func(a, b string) int { return cmp.Compare(n[a], n[b]) })
}

func findFactor(key string, records []results.Record, planned []results.Run) Factor {
	seen, ordered := numbering{}, numbering{}
	for _, r := range records {
		level, _ := r.Level(key)
		seen.of(level)
	}
	for _, run := range planned {
		level, has := run.Level(key)
		if _, measured := seen[level]; has && measured {
			ordered.of(level)
		}
	}
	for _, level := range seen.keys() {
		ordered.of(level)
	}
	f := Factor{key, ordered.keys()}
	if f.numeric() {
		slices.SortStableFunc(f.Levels, byNumber)
	}
	return f
}
