package anova

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A stratum is the variation between the groups of one partition that lies
// within the groups of a coarser one.
type stratum struct {
	kind         Stratum
	fine, coarse *partition

	// The columns that add to the rank, and the Cholesky factor of their Gram
	// matrix, row by row. gonum's factorizations would reorder the columns or
	// refuse dependent ones, and the order is what makes the sums sequential.
	kept     []int
	cholesky [][]float64
}

// rankTolerance is the share of a column's squared length below which what
// remains of it is rounding. A true remainder is about one observation's worth.
const rankTolerance = 1e-8

func (s *stratum) factor(c *columns, admits func(Term) bool) {
	admitted := map[Term]bool{}
	for column, term := range c.term {
		if _, asked := admitted[term]; !asked {
			admitted[term] = admits(term)
		}
		fine, coarse := s.fine.gram[column], s.coarse.gram[column]
		remainder, least := fine[column]-coarse[column], rankTolerance*max(fine[column], 1)
		if !admitted[term] || remainder < least {
			continue
		}
		row := make([]float64, len(s.kept)+1)
		for i, earlier := range s.kept {
			row[i] = (fine[earlier] - coarse[earlier] - floats.Dot(row[:i], s.cholesky[i][:i])) / s.cholesky[i][i]
		}
		if remainder -= floats.Dot(row, row); remainder >= least {
			row[len(s.kept)] = math.Sqrt(remainder)
			s.kept, s.cholesky = append(s.kept, column), append(s.cholesky, row)
		}
	}
	s.coarse.gram = nil
}

func (s *stratum) project(y []float64) []float64 {
	projected := s.fine.means(y)
	floats.Sub(projected, s.coarse.means(y))
	return projected
}

func (s *stratum) fit(c *columns, y []float64) (rows []Row, residuals []float64) {
	residuals = s.project(y)
	products := make([]float64, len(c.term))
	for i, ones := range c.ones {
		for _, column := range ones {
			products[column] += residuals[i]
		}
	}
	// A sum of squares this small beside the data's is rounding, and must not be tested.
	noise := 1e-22 * floats.Dot(y, y)
	effects := make([]float64, len(s.kept))
	for i, column := range s.kept {
		effects[i] = (products[column] - floats.Dot(effects[:i], s.cholesky[i][:i])) / s.cholesky[i][i]
		if len(rows) == 0 || rows[len(rows)-1].Term != c.term[column] {
			rows = append(rows, Row{Stratum: s.kind, Term: c.term[column]})
		}
		rows[len(rows)-1].DF++
		rows[len(rows)-1].SS += effects[i] * effects[i]
	}

	coefficients := make([]float64, len(c.term))
	for i := len(s.kept) - 1; i >= 0; i-- {
		coefficients[s.kept[i]] = effects[i] / s.cholesky[i][i]
		floats.AddScaled(effects[:i], -coefficients[s.kept[i]], s.cholesky[i][:i])
	}
	fitted := make([]float64, len(y))
	for i, ones := range c.ones {
		for _, column := range ones {
			fitted[i] += coefficients[column]
		}
	}
	floats.Sub(residuals, s.project(fitted))
	if df := len(s.fine.members) - len(s.coarse.members) - len(s.kept); df > 0 {
		rows = append(rows, Row{Stratum: s.kind, Term: Error, DF: df, SS: floats.Dot(residuals, residuals)})
	}
	for i := range rows {
		if rows[i].SS < noise {
			rows[i].SS = 0
		}
	}
	return rows, residuals
}
