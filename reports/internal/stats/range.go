// Package stats holds the distributions and small procedures that the analyses share.
package stats

import (
	"math"
	"sync"
)

// A StudentizedRange is the distribution of the range of K standard normal
// variables, divided by an independent estimate of their deviation on DF
// degrees of freedom.
type StudentizedRange struct{ K, DF int }

// Survival returns P(Q > q). It integrates the upper tail itself, so small
// values keep their relative accuracy, down to about 1e-300.
//
// With s the estimate, P = ∫ P(range > qs) f(s) ds. In t = log s the integrand
// is smooth and has one peak, where the trapezoid rule converges geometrically.
func (r StudentizedRange) Survival(q float64) float64 {
	switch {
	case math.IsNaN(q) || r.K < 2 || r.DF < 1:
		return math.NaN()
	case q <= 0:
		return 1
	case q > 1e150:
		return 0
	}
	tail, df := rangeTailFor(r.K), float64(r.DF)
	logGamma, _ := math.Lgamma(df / 2)
	constant := math.Ln2 + df/2*math.Log(df/2) - logGamma
	step, nearPeak := min(0.5/math.Sqrt(2*df), 0.06), math.Log(df/(df+q*q/2))/2
	sum := 0.0
	for _, direction := range []float64{1, -1} {
		for t := nearPeak + direction*step/2; ; t += direction * step {
			s := math.Exp(t)
			term := math.Exp(constant + df*t - df*s*s/2 + tail.at(q*s))
			if sum += term; term <= 1e-13*sum {
				break
			}
		}
	}
	return min(sum*step, 1)
}

// Quantile returns the q with P(Q <= q) = p, for p between 0 and 1.
func (r StudentizedRange) Quantile(p float64) float64 {
	if r.K < 2 || r.DF < 1 {
		return math.NaN()
	}
	low, high := 0.0, 8.0
	for r.Survival(high) > 1-p {
		low, high = high, 2*high
	}
	for high-low > 1e-10*high {
		if middle := (low + high) / 2; r.Survival(middle) > 1-p {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// A rangeTail tabulates the logarithm of P(range of k normals > w).
type rangeTail [1300]float64

const tailStep = 0.04

var rangeTails sync.Map // by k

func rangeTailFor(k int) *rangeTail {
	if known, found := rangeTails.Load(k); found {
		return known.(*rangeTail)
	}
	normalCDF := func(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }
	const step = 0.125
	tail, others := new(rangeTail), float64(k-1)
	for i := 1; i < len(tail); i++ {
		w, sum := float64(i)*tailStep, 0.0
		// The largest is at z, and at least one other is below z-w.
		for z := w/2 - 8; z < w/2+10; z += step {
			below := normalCDF(z)
			sum += math.Exp(others*math.Log(below)-z*z/2) * -math.Expm1(others*math.Log1p(-normalCDF(z-w)/below))
		}
		tail[i] = math.Log(sum * step * float64(k) / math.Sqrt(2*math.Pi))
	}
	rangeTails.Store(k, tail)
	return tail
}

// at interpolates with a cubic. Past the table the tail falls like a normal one.
func (t *rangeTail) at(w float64) float64 {
	const lastW = float64(len(t)-1) * tailStep
	if w >= lastW {
		return t[len(t)-1] - (w*w-lastW*lastW)/4
	}
	i := min(max(int(w/tailStep)-1, 0), len(t)-4)
	x := w/tailStep - float64(i)
	return (t[i+3]*x*(x-1)*(x-2)-t[i]*(x-1)*(x-2)*(x-3))/6 + (t[i+1]*(x-2)-t[i+2]*(x-1))*x*(x-3)/2
}
