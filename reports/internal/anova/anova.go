// Package anova is the analysis of variance of a factorial design, with or
// without the strata of a split plot.
//
// It computes what R's aov(y ~ a*b*... + Error(unit + series)) does. The data
// and the model's columns are projected on each stratum, and there the terms are
// fitted in order. Sums of squares are thus sequential, degrees of freedom come
// from rank, and a term's stratum follows from the data.
package anova

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/netreopt/netreopt/reports/internal/stats"
)

// A Term is a set of factors, one bit for each.
type Term uint16

// Degree is the number of factors in the term.
func (t Term) Degree() int { return bits.OnesCount16(uint16(t)) }

// Has reports whether a factor is in the term.
func (t Term) Has(factor int) bool { return t>>factor&1 != 0 }

// The rows that are not of fixed factors.
const (
	Error Term = 0
	Units Term = 1 << 15 // in the pooled model
)

// AllTerms returns every term of some factors, in R's order.
func AllTerms(factors int) []Term {
	var terms []Term
	for t := Term(1); t < 1<<factors; t++ {
		terms = append(terms, t)
	}
	slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Compare(a.Degree(), b.Degree()) })
	return terms
}

// A Stratum is one level of comparison in a split plot.
type Stratum uint8

const (
	BetweenUnits Stratum = iota
	BetweenSeries
	Within
)

func (s Stratum) String() string { return [...]string{"unit", "series", "within"}[s] }

// A Design says where each observation stands. Levels, units and series are
// numbered from zero without gaps.
type Design struct {
	Levels [][]int // by observation, then by factor
	Terms  []Term  // in the order of fitting; a term takes over those of its margins not yet fitted

	// Unit and Series are by observation, series nested in units; both are nil
	// in a plain factorial.
	Unit, Series []int

	// Pooled tests every term, and the units too, against one error.
	Pooled bool
}

// A Row is a line of the table. F and P are NaN where there is no test.
type Row struct {
	Stratum      Stratum
	Term         Term
	DF           int
	SS, MS, F, P float64
}

// A Model is a design made ready for any response.
type Model struct {
	pooled  bool
	columns *columns
	strata  []*stratum
}

// A Prepared design is known to be within the limits.
type Prepared struct {
	design  Design
	columns *columns
}

// Prepare is quick, and fails if Factor would not be.
func Prepare(d Design) (Prepared, error) {
	c, err := newColumns(d)
	return Prepared{d, c}, err
}

// Factor does the part of the work that all responses share.
func (p Prepared) Factor() *Model {
	d, c := p.design, p.columns
	m := &Model{pooled: d.Pooled && d.Unit != nil, columns: c}
	each := make([]int, len(d.Levels))
	for i := range each {
		each[i] = i
	}
	coarse := c.partition(make([]int, len(d.Levels)))
	for kind, groups := range [][]int{BetweenUnits: d.Unit, BetweenSeries: d.Series, Within: each} {
		if groups == nil || m.pooled && Stratum(kind) == BetweenSeries {
			continue
		}
		fine := c.partition(groups)
		s := &stratum{kind: Stratum(kind), fine: fine, coarse: coarse}
		s.factor(c, func(t Term) bool { return !m.pooled || s.kind == Within || constantIn(d, t) })
		m.strata, coarse = append(m.strata, s), fine
	}
	return m
}

// constantIn reports whether none of a term's factors varies within a unit.
func constantIn(d Design, t Term) bool {
	first := map[int][]int{}
	for i, levels := range d.Levels {
		if first[d.Unit[i]] == nil {
			first[d.Unit[i]] = levels
		}
		for factor, level := range levels {
			if t.Has(factor) && level != first[d.Unit[i]][factor] {
				return false
			}
		}
	}
	return true
}

// A Fit is the analysis of one response.
type Fit struct {
	Rows []Row

	// Residuals holds, for each stratum of the model, a value by observation.
	Residuals map[Stratum][]float64
}

// Fit analyses a response.
func (m *Model) Fit(y []float64) *Fit {
	fit := &Fit{Residuals: map[Stratum][]float64{}}
	for _, s := range m.strata {
		rows, residuals := s.fit(m.columns, y)
		fit.Residuals[s.kind] = residuals
		for _, row := range rows {
			if m.pooled && row.Stratum == BetweenUnits {
				if row.Stratum = Within; row.Term == Error {
					row.Term = Units
				}
			}
			fit.Rows = append(fit.Rows, row)
		}
	}
	fit.Test()
	return fit
}

// Error returns a stratum's error row, with no degrees of freedom if it has none.
func (f *Fit) Error(s Stratum) Row {
	for _, row := range f.Rows {
		if row.Stratum == s && row.Term == Error {
			return row
		}
	}
	return Row{Stratum: s, MS: math.NaN()}
}

// Test derives the mean squares and the tests from the sums of squares.
func (f *Fit) Test() {
	for i := range f.Rows {
		f.Rows[i].MS = f.Rows[i].SS / float64(f.Rows[i].DF)
	}
	for i := range f.Rows {
		row, residual := &f.Rows[i], f.Error(f.Rows[i].Stratum)
		if row.F = row.MS / residual.MS; row.Term == Error {
			row.F = math.NaN()
		}
		row.P = stats.FSurvival(row.F, float64(row.DF), float64(residual.DF))
	}
}
