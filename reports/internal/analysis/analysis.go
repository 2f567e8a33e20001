package analysis

import (
	"fmt"

	"github.com/netreopt/netreopt/reports/internal/anova"
	"github.com/netreopt/netreopt/reports/internal/results"
	"github.com/netreopt/netreopt/reports/internal/stats"
)

// An Analysis is the fitted model of some Data, and the comparisons that rest on it.
type Analysis struct {
	*Data
	*anova.Fit
	Tukey stats.Tukey // on the within error

	// Slices holds a slice for every combination of levels of every subset of
	// the other factors, from the whole to the finest.
	Slices []*Slice

	// OwnVariance makes Sound give each comparison its own variance.
	OwnVariance bool

	unitTukeys map[int]*stats.Tukey // by degrees of freedom
	model      *anova.Model
	byName     map[string]*Slice
}

// The limits on what is compared; package anova has those on what is fitted.
const (
	maxCompared = 200
	maxPairs    = 1_000_000
)

// New analyses one benchmark's records.
func New(title string, records []results.Record, planned []results.Run, options Options) (*Analysis, error) {
	d, err := NewData(title, records, planned, options)
	if err != nil {
		return nil, err
	}
	a, err := d.Analyze(nil, nil)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; leave a factor out with --ignore, or name a block with --unit", title, err)
	}
	return a, nil
}

// Analyze fits the terms in order, or all terms if there are none. If amend is
// set, it may change the sums of squares before anything is tested.
func (d *Data) Analyze(terms []anova.Term, amend func([]anova.Row)) (*Analysis, error) {
	if len(d.Factors) > anova.MaxFactors {
		return nil, fmt.Errorf("the design is too large to fit: it has %d factors, and the limit is %d", len(d.Factors), anova.MaxFactors)
	}
	if compared := d.Factors[d.Compare]; len(compared.Levels) > maxCompared {
		return nil, fmt.Errorf("the design is too large to fit: %s has %d levels to compare, and the limit is %d", compared.Name, len(compared.Levels), maxCompared)
	}
	design := anova.Design{Terms: terms, Pooled: d.Pooled}
	if terms == nil {
		design.Terms = anova.AllTerms(len(d.Factors))
	}
	var y []float64
	for _, o := range d.Observations {
		design.Levels, y = append(design.Levels, o.Levels), append(y, o.Y)
		if d.HasUnit() {
			design.Unit, design.Series = append(design.Unit, o.Unit), append(design.Series, o.Series)
		}
	}
	a := &Analysis{Data: d, unitTukeys: map[int]*stats.Tukey{}}
	prepared, err := anova.Prepare(design)
	if err == nil {
		err = a.cutSlices()
	}
	if err != nil {
		return nil, err
	}
	a.model = prepared.Factor()
	if a.Fit = a.model.Fit(y); amend != nil {
		amend(a.Rows)
		a.Test()
	}
	within := a.Error(anova.Within)
	a.Tukey = stats.Tukey{MS: within.MS, DF: within.DF}
	for _, s := range a.Slices {
		s.compare(a, a.pooled)
	}
	return a, nil
}

// Testable reports whether there is an error to test the comparisons against.
func (a *Analysis) Testable() bool { return a.Tukey.DF > 0 }

// Shares returns a row's share of the total sum of squares (η²), and of its own
// and its error's together (partial η²).
func (a *Analysis) Shares(row anova.Row) (ofTotal, partial float64) {
	total := 0.0
	for _, r := range a.Rows {
		total += r.SS
	}
	residual := a.Error(row.Stratum)
	if row.Term == anova.Error || residual.DF == 0 {
		return row.SS / total, nan
	}
	return row.SS / total, row.SS / (row.SS + residual.SS)
}

// Headline returns the slices that the answer is given for: those of the factor
// named change, or else of the one that most alters the comparison.
func (a *Analysis) Headline() []*Slice {
	const mostLevels = 12
	chosen, strongest := a.Factor("change"), 0.0
	if chosen >= 0 && chosen != a.Compare {
		return a.SlicesOf(1 << chosen)
	}
	by := anova.Term(0)
	for i, f := range a.Factors {
		for _, row := range a.Rows {
			if i != a.Compare && row.Term == 1<<i|1<<a.Compare && len(f.Levels) <= mostLevels && row.MS > strongest && !(row.P >= stats.Alpha) {
				by, strongest = 1<<i, row.MS
			}
		}
	}
	return a.SlicesOf(by)
}

// Others returns the set of the factors that are not compared.
func (d *Data) Others() anova.Term { return (1<<len(d.Factors) - 1) &^ (1 << d.Compare) }
