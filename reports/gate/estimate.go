package gate

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"github.com/netreopt/netreopt/reports/internal/stats"
)

// An estimate is the logarithm of how many times worse the head is than the base.
// With no degrees of freedom it has no standard error, and no limits.
type estimate struct {
	mean, standardError float64
	df, pairs           int

	// doubtfulDF were lent to a benchmark that is far noisier than the others. It may have had
	// one disturbed run, or be of another kind. So they may make it a suspect, but not clear it.
	doubtfulDF int
}

// newEstimate takes paired log ratios. A trimmed mean keeps a disturbed run from deciding anything.
func newEstimate(ratios []float64) estimate {
	switch len(ratios) {
	case 0:
		return estimate{mean: math.NaN()}
	case 1:
		return estimate{mean: ratios[0], pairs: 1}
	}
	mean, standardError, df := stats.TrimmedMean(ratios)
	return estimate{mean: mean, standardError: standardError, df: df, pairs: len(ratios)}
}

// low and high each have a chance of alpha to lie on the wrong side of the truth.
func (e estimate) low(alpha float64) float64 { return e.mean - e.margin(alpha) }

func (e estimate) high(alpha float64) float64 {
	e.df -= e.doubtfulDF
	return e.mean + e.margin(alpha)
}

func (e estimate) margin(alpha float64) float64 {
	if e.df == 0 {
		return math.Inf(1)
	}
	return critical(alpha, e.df) * e.standardError
}

// variance is that of one pair.
func (e estimate) variance() float64 { return e.standardError * e.standardError * float64(e.pairs) }

type tail struct {
	alpha float64
	df    int
}

// criticals holds quantiles of Student's t, which are slow to compute and wanted after every sample.
var criticals sync.Map

func critical(alpha float64, df int) float64 {
	known, has := criticals.Load(tail{alpha, df})
	if !has {
		known = stats.TQuantile(1-alpha, float64(df))
		criticals.Store(tail{alpha, df}, known)
	}
	return known.(float64)
}

// A prior is what the benchmarks together tell of the noise in any one: a variance,
// and the degrees of freedom that it is worth. The zero prior tells nothing.
type prior struct {
	variance float64
	df       int
}

const (
	fewestLenders = 8

	// However alike the benchmarks seem, one of them may be far noisier.
	mostBorrowed = 4
)

// fitPrior is the empirical Bayes fit of Smyth (2004). The more the benchmarks' variances
// differ, beyond what so few samples explain, the less it is worth.
func fitPrior(estimates []estimate) prior {
	var logs, expected []float64
	for _, e := range estimates {
		if e.df > 0 && e.standardError > 0 {
			bias, variance := logChiSquare(e.df)
			logs = append(logs, math.Log(e.variance())-bias)
			expected = append(expected, variance)
		}
	}
	if len(logs) < fewestLenders {
		return prior{}
	}
	mean, variance := stat.MeanVariance(logs, nil)
	unexplained := variance - stat.Mean(expected, nil)
	for df := mostBorrowed; df > 0; df-- {
		if bias, variance := logChiSquare(df); variance >= unexplained {
			return prior{math.Exp(mean + bias), df}
		}
	}
	return prior{}
}

// logChiSquare returns the mean and variance of the logarithm of a sample variance over the true one.
func logChiSquare(df int) (mean, variance float64) {
	half := float64(df) / 2
	return mathext.Digamma(half) - math.Log(half), mathext.Zeta(2, half)
}

// priorFromSpread serves while benchmarks have one pair each. It takes all their
// differences for noise, which can only overstate it.
func priorFromSpread(estimates []estimate) prior {
	const (
		worth    = 2
		normally = 1.4826 // standard deviations to a median absolute deviation
	)
	var means []float64
	for _, e := range estimates {
		if e.pairs > 0 {
			means = append(means, e.mean)
		}
	}
	if len(means) < fewestLenders {
		return prior{}
	}
	middle := stats.Median(means)
	for i, mean := range means {
		means[i] = math.Abs(mean - middle)
	}
	return prior{math.Pow(normally*stats.Median(means), 2), worth}
}

// lend gives an estimate the prior's degrees of freedom. It may raise the
// standard error, but a noisy benchmark is never taken for a quiet one.
func (p prior) lend(e estimate) estimate {
	if p.df == 0 || e.pairs == 0 {
		return e
	}
	const farNoisier = 9 // in variance
	if e.df > 0 && e.variance() > farNoisier*p.variance {
		e.doubtfulDF = p.df
	}
	pooled := (float64(p.df)*p.variance + float64(e.df)*e.variance()) / float64(p.df+e.df)
	e.standardError = max(e.standardError, math.Sqrt(pooled/float64(e.pairs)))
	e.df += p.df
	return e
}
