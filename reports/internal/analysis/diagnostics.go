package analysis

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/netreopt/netreopt/reports/internal/anova"
	"github.com/netreopt/netreopt/reports/internal/stats"
)

// checkAlpha is stricter than the tests' own, so that a caution is worth reading.
const checkAlpha = 0.01

// Diagnostics are the checks on the model's assumptions.
type Diagnostics struct {
	Spread Spread
	Drifts []Drift

	// Outliers are the observations whose residual is past what the largest of
	// so many normal ones would be; the worst first.
	Outliers []int
	Kurtosis float64 // of the residuals, in excess of the normal's
}

// A Spread is the factor over whose levels the residuals' deviation differs most.
type Spread struct {
	Factor            int
	Widest, Narrowest int     // levels
	Ratio, P          float64 // P is Brown and Forsythe's, corrected for the number of factors
}

// Unequal reports a difference in spread that is both real and large enough to mislead.
func (s Spread) Unequal() bool { return s.P < checkAlpha && s.Ratio > 1.5 }

// A Drift is the trend of one stratum's residuals with run order.
type Drift struct {
	Stratum anova.Stratum
	Slope   float64 // on the analysis scale, for each run
	P       float64
}

// Found reports whether the trend is real.
func (d Drift) Found() bool { return d.P < checkAlpha }

// Diagnose checks a testable analysis.
func (a *Analysis) Diagnose() Diagnostics {
	residuals := a.Residuals[anova.Within]
	d := Diagnostics{Spread: a.spread(), Drifts: a.drifts(), Kurtosis: stat.ExKurtosis(residuals, nil)}
	n := float64(len(residuals))
	limit := distuv.UnitNormal.Quantile(1-checkAlpha/(2*n)) * math.Sqrt(floats.Dot(residuals, residuals)/n)
	for i := range a.Observations {
		if math.Abs(residuals[i]) > limit && a.Tukey.MS > 0 {
			d.Outliers = append(d.Outliers, i)
		}
	}
	slices.SortFunc(d.Outliers, func(i, j int) int { return cmp.Compare(math.Abs(residuals[j]), math.Abs(residuals[i])) })
	return d
}

func (a *Analysis) spread() Spread {
	worst := Spread{P: nan, Ratio: nan}
	for factor, f := range a.Factors {
		groups := make([][]float64, len(f.Levels))
		for i, o := range a.Observations {
			groups[o.Levels[factor]] = append(groups[o.Levels[factor]], a.Residuals[anova.Within][i])
		}
		if a.Tukey.MS == 0 || slices.ContainsFunc(groups, func(g []float64) bool { return len(g) < 4 }) {
			continue
		}
		deviations := make([]float64, len(groups))
		for level, group := range groups {
			deviations[level] = stat.StdDev(group, nil)
		}
		s := Spread{Factor: factor, Widest: floats.MaxIdx(deviations), Narrowest: floats.MinIdx(deviations)}
		s.Ratio = deviations[s.Widest] / deviations[s.Narrowest]
		if s.P = min(stats.BrownForsythe(groups)*float64(len(a.Factors)), 1); s.Unequal() && !worst.Unequal() || s.Unequal() == worst.Unequal() && !(s.P >= worst.P) {
			worst = s
		}
	}
	return worst
}

// drifts tests run order as a covariate, in each stratum that has the room.
func (a *Analysis) drifts() []Drift {
	order := make([]float64, len(a.Observations))
	for i := range order {
		order[i] = float64(i)
	}
	covariate := a.model.Fit(order)
	var drifts []Drift
	for _, stratum := range []anova.Stratum{anova.BetweenSeries, anova.Within} {
		x, y, residual := covariate.Residuals[stratum], a.Residuals[stratum], a.Error(stratum)
		// In a file sorted by its factors, order is all explained by them.
		if residual.DF < 3 || residual.SS == 0 || floats.Dot(x, x) < 1e-3 || stratum == anova.Within && a.levelsKeepOneOrder() {
			continue
		}
		slope, df := floats.Dot(x, y)/floats.Dot(x, x), float64(residual.DF-1)
		explained := slope * floats.Dot(x, y)
		drifts = append(drifts, Drift{stratum, slope, stats.FSurvival(explained/(max(residual.SS-explained, 0)/df), 1, df)})
	}
	return drifts
}

// levelsKeepOneOrder reports whether no two levels ever swap places in a series. What is left of order is then made by gaps.
func (a *Analysis) levelsKeepOneOrder() bool {
	latest, follows := map[int]int{}, map[[2]int]bool{}
	for _, o := range a.Observations {
		level := o.Levels[a.Compare]
		if before, hasBegun := latest[o.Series]; hasBegun {
			follows[[2]int{before, level}] = true
			if follows[[2]int{level, before}] {
				return false
			}
		}
		latest[o.Series] = level
	}
	return true
}
