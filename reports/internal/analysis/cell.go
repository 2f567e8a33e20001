package analysis

import (
	"maps"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A cell is the observations under one combination of the other factors, fitted
// as R's lm(y ~ series + level) would. With no unit it has one series.
type cell struct {
	levels []int // by factor
	series []series
	even   bool // every series has every level that the cell has, equally often

	// By compared level, for those that the cell has.
	place map[int]int
	// By place. Levels can be compared only within a part: through series that link them.
	part       []int
	mean       []float64     // adjusted to all the series of the part
	covariance *mat.SymDense // of the means' differences, over the error variance
}

// A series has the observations of each compared level.
type series map[int][]float64

func average(values []float64) (mean float64) {
	for i, x := range values {
		mean += (x - mean) / float64(i+1)
	}
	return mean
}

func (s series) size() (n float64) {
	for _, values := range s {
		n += float64(len(values))
	}
	return n
}

func (c *cell) fit() {
	c.place, c.even = map[int]int{}, true
	for _, s := range c.series {
		for _, level := range slices.Sorted(maps.Keys(s)) {
			if _, known := c.place[level]; !known {
				c.place[level] = len(c.place)
			}
		}
	}
	k := len(c.place)
	c.part = indices(k)
	// The normal equations, with the series' own effects taken out.
	information, totals := mat.NewSymDense(k, nil), mat.NewVecDense(k, nil)
	for _, s := range c.series {
		levels, size, mean := slices.Sorted(maps.Keys(s)), s.size(), 0.0
		for _, level := range levels {
			mean += average(s[level]) * float64(len(s[level])) / size
		}
		for at, level := range levels {
			i, n := c.place[level], float64(len(s[level]))
			c.even = c.even && len(s) == k && len(s[level]) == len(s[levels[0]])
			c.join(i, c.place[levels[0]])
			totals.SetVec(i, totals.AtVec(i)+n*(average(s[level])-mean))
			information.SetSym(i, i, information.At(i, i)+n)
			for _, other := range levels[:at+1] {
				j := c.place[other]
				information.SetSym(i, j, information.At(i, j)-n*float64(len(s[other]))/size)
			}
		}
	}
	// Pinning one level of each part leaves every difference within a part as it is.
	for i, part := range c.part {
		if i == part {
			information.SetSym(i, i, information.At(i, i)+1)
		}
	}
	var cholesky mat.Cholesky
	cholesky.Factorize(information)
	c.covariance = mat.NewSymDense(k, nil)
	_ = cholesky.InverseTo(c.covariance) // the matrix is positive definite
	var effects mat.VecDense
	effects.MulVec(c.covariance, totals)

	bases := make([][]float64, k) // by part: the effects of its series
	for _, s := range c.series {
		base, part := 0.0, 0
		for _, level := range slices.Sorted(maps.Keys(s)) {
			base, part = base+(average(s[level])-effects.AtVec(c.place[level]))*float64(len(s[level]))/s.size(), c.part[c.place[level]]
		}
		bases[part] = append(bases[part], base)
	}
	for i, part := range c.part {
		c.mean = append(c.mean, average(bases[part])+effects.AtVec(i))
	}
}

func (c *cell) join(i, j int) {
	if from, to := c.part[i], c.part[j]; from != to {
		for k := range c.part {
			if c.part[k] == from {
				c.part[k] = to
			}
		}
	}
}

// difference returns level a's mean less b's, and its variance over the error's.
func (c *cell) difference(a, b int) (diff, variance float64, estimable bool) {
	i, hasA := c.place[a]
	j, hasB := c.place[b]
	if !hasA || !hasB || c.part[i] != c.part[j] {
		return 0, 0, false
	}
	return c.mean[i] - c.mean[j], c.covariance.At(i, i) + c.covariance.At(j, j) - 2*c.covariance.At(i, j), true
}

// shared returns a less b in each series that has both, and the variance of their average over the error's.
func (c *cell) shared(a, b int) (diffs []float64, variance float64) {
	for _, s := range c.series {
		if len(s[a]) > 0 && len(s[b]) > 0 {
			diffs, variance = append(diffs, average(s[a])-average(s[b])), variance+1/float64(len(s[a]))+1/float64(len(s[b]))
		}
	}
	return diffs, variance / float64(len(diffs)*len(diffs))
}
