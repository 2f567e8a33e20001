package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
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

	Factors []Factor
	Compare int             // a factor
	Unit    Factor          // with no name in a plain factorial
	Fixed   []results.Label // the keys that have one level

	Observations []Observation
	Averaged     int      // results that were repeats of a run
	Unmeasured   []string // sentences on the results that lack the response
}

// An Observation is one run, or with no unit one repeat.
type Observation struct {
	Levels       []int // by factor
	Unit, Series int
	Value        float64 // as measured
	Y            float64 // on the scale of the analysis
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

func (d *Data) findFactors(records []results.Record, planned []results.Run, o Options) error {
	keys := slices.DeleteFunc(keysOf(records[0].Run), func(key string) bool { return slices.Contains(o.Ignore, key) })
	for _, named := range [][2]string{{"--compare", o.Compare}, {"--unit", o.Unit}} {
		if flag, key := named[0], named[1]; key != "" && !slices.Contains(keys, key) && !(flag == "--unit" && key == NoUnit) {
			return unfit{fmt.Errorf("%s %s is none of its keys, %q", flag, key, keys)}
		}
	}
	if o.Unit != "" && o.Unit == o.Compare {
		return errors.New("--unit and --compare name the same key")
	}
	unit := cmp.Or(o.Unit, guessUnit(slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return key == o.Compare })))
	for _, key := range keys {
		switch f := findFactor(key, records, planned); {
		case key == unit:
			d.Unit = f
		case len(f.Levels) == 1:
			d.Fixed = append(d.Fixed, results.Label{Key: key, Value: f.Levels[0]})
		case key != guessUnit(keys) || o.Unit != NoUnit || key == o.Compare:
			d.Factors = append(d.Factors, f)
		}
	}
	if len(d.Factors) == 0 {
		return unfit{errors.New("no key has two levels, so there is nothing to compare; --compare benchmark or --compare file sets whole benchmarks or files side by side")}
	}
	compare := cmp.Or(o.Compare, guessCompare(d.Factors))
	if d.Compare = d.Factor(compare); d.Compare < 0 {
		return unfit{fmt.Errorf("%s has one level, so there is nothing to compare", compare)}
	}
	return nil
}

// observe averages the repeats of a run if there is a unit, for then they are not replicates.
func (d *Data) observe(records []results.Record) error {
	index := func(f Factor) numbering {
		n := numbering{}
		for _, level := range f.Levels {
			n.of(level)
		}
		return n
	}
	units, runs, series := index(d.Unit), numbering{}, numbering{}
	var levels []numbering
	for _, f := range d.Factors {
		levels = append(levels, index(f))
	}
	var repeats []float64
	for _, r := range records {
		value := r.Values[d.Response]
		switch {
		case math.IsNaN(value) || math.Abs(value) > 1e100:
			return fmt.Errorf("%s: %s is %v, which cannot be analysed", r.Where(), d.Response, value)
		case value <= 0 && !d.Raw:
			return fmt.Errorf("%s: %s is %v, which has no logarithm; use --scale raw", r.Where(), d.Response, value)
		}
		o := Observation{Levels: make([]int, len(d.Factors)), Value: value}
		for i, f := range d.Factors {
			level, _ := r.Level(f.Name)
			o.Levels[i] = levels[i][level]
		}
		unit, _ := r.Level(d.Unit.Name)
		if o.Unit = units.of(unit); d.HasUnit() {
			if run := runs.of(fmt.Sprint(o.Unit, o.Levels)); run < len(d.Observations) {
				d.Observations[run].Value += value
				repeats[run]++
				d.Averaged++
				continue
			}
		}
		o.Series = series.of(fmt.Sprint(o.Unit, o.Levels[:d.Compare], o.Levels[d.Compare+1:]))
		d.Observations, repeats = append(d.Observations, o), append(repeats, 1)
	}
	for i := range d.Observations {
		o := &d.Observations[i]
		o.Value /= repeats[i]
		if o.Y = o.Value; !d.Raw {
			o.Y = math.Log(o.Value)
		}
	}
	return nil
}

// NewData sorts the records' keys into factors and a unit.
func NewData(title string, records []results.Record, planned []results.Run, o Options) (*Data, error) {
	d := &Data{Title: title, Response: cmp.Or(o.Response, results.UsualResponse(records)), Raw: o.Raw, Pooled: o.Pooled}
	var measured []results.Record
	for _, r := range records {
		if _, has := r.Values[d.Response]; has {
			measured = append(measured, r)
		} else {
			d.Unmeasured = append(d.Unmeasured, fmt.Sprintf("Missing: %s (%s has no %s)", r.Name, r.Where(), d.Response))
		}
	}
	if len(measured) == 0 {
		return nil, unfit{fmt.Errorf("no result has %s; --response can be one of %q", d.Response, slices.Sorted(maps.Keys(records[0].Values)))}
	}
	if err := d.findFactors(measured, planned, o); err != nil {
		return nil, err
	}
	return d, d.observe(measured)
}
