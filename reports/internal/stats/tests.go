package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// FSurvival returns P(F > f). gonum's own is 1 - CDF, which loses small values.
func FSurvival(f, df1, df2 float64) float64 {
	if !(f >= 0 && df1 > 0 && df2 > 0) {
		return math.NaN()
	}
	return mathext.RegIncBeta(df2/2, df1/2, df2/(df2+df1*f))
}

// TQuantile is the quantile of Student's t.
func TQuantile(p, df float64) float64 { return distuv.StudentsT{Sigma: 1, Nu: df}.Quantile(p) }

// Median leaves x as it is.
func Median(x []float64) float64 {
	sorted := slices.Sorted(slices.Values(x))
	return (sorted[(len(x)-1)/2] + sorted[len(x)/2]) / 2
}

// OneWay returns the error mean square of a one-way analysis of variance, its
// degrees of freedom, and the p-value for equal means.
func OneWay(groups [][]float64) (errorMS float64, errorDF int, p float64) {
	all := slices.Concat(groups...)
	grand := stat.Mean(all, nil)
	var between, within float64
	for _, group := range groups {
		mean := stat.Mean(group, nil)
		between += float64(len(group)) * (mean - grand) * (mean - grand)
		for _, x := range group {
			within += (x - mean) * (x - mean)
		}
	}
	df, errorDF := float64(len(groups)-1), len(all)-len(groups)
	errorMS = within / float64(errorDF)
	return errorMS, errorDF, FSurvival(between/df/errorMS, df, float64(errorDF))
}

// BrownForsythe returns the p-value for equal spread in the groups, from their
// distances to their medians.
func BrownForsythe(groups [][]float64) float64 {
	distances := make([][]float64, len(groups))
	for i, group := range groups {
		median := Median(group)
		for _, x := range group {
			distances[i] = append(distances[i], math.Abs(x-median))
		}
	}
	_, _, p := OneWay(distances)
	return p
}

// TrimmedMean returns the mean of the middle three fifths of x, with the
// standard error and degrees of freedom of Tukey and McLaughlin (1963).
func TrimmedMean(x []float64) (mean, standardError float64, df int) {
	sorted := slices.Sorted(slices.Values(x))
	n, cut := len(x), len(x)/5
	kept := n - 2*cut
	mean = stat.Mean(sorted[cut:n-cut], nil)
	for i := range cut {
		sorted[i], sorted[n-1-i] = sorted[cut], sorted[n-1-cut]
	}
	return mean, math.Sqrt(stat.Variance(sorted, nil) * float64(n-1) / float64(kept*(kept-1))), kept - 1
}
