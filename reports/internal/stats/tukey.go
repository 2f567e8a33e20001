package stats

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Alpha is the error rate of each family of comparisons.
const Alpha = 0.05

// A Tukey compares means by the Tukey-Kramer method, on one error term. With no
// degrees of freedom its intervals and p-values are NaN.
type Tukey struct {
	MS float64
	DF int

	critical map[int]float64 // by number of means
}

// A Difference is one mean less another, with its simultaneous interval.
type Difference struct{ Diff, Low, High, P float64 }

// Significant reports whether the interval excludes zero.
func (d Difference) Significant() bool { return d.P < Alpha }

// Reversed is the difference the other way round.
func (d Difference) Reversed() Difference { return Difference{-d.Diff, -d.High, -d.Low, d.P} }

// Critical returns the studentized range that k means pass by chance at the rate Alpha.
func (t *Tukey) Critical(k int) float64 {
	if t.critical == nil {
		t.critical = map[int]float64{}
	}
	if _, known := t.critical[k]; !known {
		t.critical[k] = StudentizedRange{k, t.DF}.Quantile(1 - Alpha)
	}
	return t.critical[k]
}

// Compare tests a difference of two of k means, whose variance is a multiple of the error's.
func (t *Tukey) Compare(diff, multiple float64, k int) Difference {
	if math.IsNaN(diff) {
		return Difference{diff, diff, diff, diff}
	}
	scale := math.Sqrt(t.MS / 2 * multiple)
	q, half := math.Abs(diff)/scale, t.Critical(k)*scale
	if diff == 0 {
		q = 0 // also when there is no error at all
	}
	return Difference{diff, diff - half, diff + half, StudentizedRange{k, t.DF}.Survival(q)}
}

// Power is the chance of detection that Detectable asks for.
const Power = 0.8

// Detectable returns the smallest true difference between two of k means, of n
// observations each, that is found with the chance Power.
func (t *Tukey) Detectable(k, n int) float64 {
	if t.DF < 1 {
		return math.NaN()
	}
	return (t.Critical(k)/math.Sqrt2 + TQuantile(Power, float64(t.DF))) * math.Sqrt(2*t.MS/float64(n))
}

// Letters labels the means so that two share a letter exactly when they do not
// differ. A goes to the largest.
func Letters(means []float64, differ func(i, j int) bool) []string {
	order := make([]int, len(means))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(means[j], means[i]) })
	shared := make([]bool, len(means)*len(means))
	var groups [][]int // of ranks
	for first := range order {
		// From the far end, so that the widest group comes first. The last turn
		// gives a letter to a mean that shares none.
		for second := len(order) - 1; second >= first; second-- {
			if shared[first*len(order)+second] || first != second && differ(order[first], order[second]) {
				continue
			}
			group := slices.Compact([]int{first, second})
			for rank := range order {
				if !slices.ContainsFunc(group, func(member int) bool { return member == rank || differ(order[member], order[rank]) }) {
					group = append(group, rank)
				}
			}
			for _, i := range group {
				for _, j := range group {
					shared[i*len(order)+j] = true
				}
			}
			slices.Sort(group)
			groups = append(groups, group)
		}
	}
	slices.SortFunc(groups, slices.Compare)
	const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	letters := make([]string, len(means))
	for g, group := range groups {
		letter := fmt.Sprintf("(%d)", g+1)
		if g < len(alphabet) {
			letter = alphabet[g : g+1]
		}
		for _, rank := range group {
			letters[order[rank]] += letter
		}
	}
	return letters
}
