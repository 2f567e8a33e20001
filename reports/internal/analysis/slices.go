package analysis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/anova"
	"github.com/netreopt/netreopt/reports/internal/results"
	"github.com/netreopt/netreopt/reports/internal/stats"
)

var nan = math.NaN()

// A Slice is the observations that share the levels of some factors.
type Slice struct {
	Name   string
	By     anova.Term
	Levels []int // by factor; those not in By mean nothing

	// Groups are the levels of the compared factor that occur, in order.
	Groups []Group

	differences []stats.Difference // of each group less each earlier one
}

// A Group is one compared level's part of a slice.
type Group struct {
	Level   int
	Members []int // observations
	Mean    float64
	Letters string // empty if nothing can be tested
}

// indices returns 0 to n-1, to be sorted in place of what they index.
func indices(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

func (a *Analysis) cutSlices() error {
	a.byName = map[string]*Slice{}
	pairs := 0
	for _, by := range append([]anova.Term{0}, anova.AllTerms(len(a.Factors))...) {
		if by.Has(a.Compare) {
			continue
		}
		order := indices(len(a.Observations))
		bySlice := func(i, j int) int {
			for factor, level := range a.Observations[i].Levels {
				if other := a.Observations[j].Levels[factor]; by.Has(factor) && level != other {
					return level - other
				}
			}
			return 0
		}
		compared := func(i int) int { return a.Observations[i].Levels[a.Compare] }
		slices.SortFunc(order, func(i, j int) int { return cmp.Or(bySlice(i, j), compared(i)-compared(j), i-j) })
		var s *Slice
		for at, i := range order {
			if at == 0 || bySlice(order[at-1], i) != 0 {
				s = &Slice{By: by, Levels: a.Observations[i].Levels}
				s.Name = a.sliceName(s)
				a.Slices, a.byName[s.Name] = append(a.Slices, s), s
			}
			if len(s.Groups) == 0 || compared(order[at-1]) != compared(i) {
				pairs += max(len(s.Groups), 1)
				s.Groups = append(s.Groups, Group{Level: compared(i), Members: order[at:at]})
			}
			g := &s.Groups[len(s.Groups)-1]
			g.Members = g.Members[:len(g.Members)+1]
			g.Mean += (a.Observations[i].Y - g.Mean) / float64(len(g.Members))
		}
		if pairs > maxPairs {
			return fmt.Errorf("the design is too large to fit: the limit is %d pairs to compare, over all slices", maxPairs)
		}
	}
	return nil
}

func (d *Data) sliceName(s *Slice) string {
	var parts []string
	for i, f := range d.Factors {
		if s.By.Has(i) {
			parts = append(parts, f.Name+"="+f.Levels[s.Levels[i]])
		}
	}
	return cmp.Or(strings.Join(parts, "/"), "all")
}

func (s *Slice) compare(a *Analysis) {
	slowness := make([]float64, len(s.Groups))
	for i, g := range s.Groups {
		slowness[i] = a.Slowness(g.Mean)
		for _, earlier := range s.Groups[:i] {
			s.differences = append(s.differences, a.Tukey.Compare(
				stats.Mean{Value: g.Mean, N: len(g.Members)}, stats.Mean{Value: earlier.Mean, N: len(earlier.Members)}, len(s.Groups)))
		}
	}
	if !a.Testable() {
		return
	}
	for i, letters := range stats.Letters(slowness, func(i, j int) bool { return s.Difference(i, j).Significant() }) {
		s.Groups[i].Letters = letters
	}
}

// Difference returns group i's mean less group j's.
func (s *Slice) Difference(i, j int) stats.Difference {
	switch {
	case i < j:
		return s.Difference(j, i).Reversed()
	case i == j:
		return stats.Difference{P: 1}
	}
	return s.differences[i*(i-1)/2+j]
}

// Group returns the place among Groups of a compared level, or -1.
func (s *Slice) Group(level int) int {
	return slices.IndexFunc(s.Groups, func(g Group) bool { return g.Level == level })
}

// Slowness turns a value on the analysis scale so that less is better.
func (d *Data) Slowness(y float64) float64 {
	if results.IsRate(d.Response) {
		return -y
	}
	return y
}

// Ranking returns the places of a slice's groups, the best first.
func (a *Analysis) Ranking(s *Slice) []int {
	order := indices(len(s.Groups))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(a.Slowness(s.Groups[i].Mean), a.Slowness(s.Groups[j].Mean)) })
	return order
}

// Lead returns how far group i is ahead of group j.
func (a *Analysis) Lead(s *Slice, i, j int) stats.Difference {
	if results.IsRate(a.Response) {
		return s.Difference(i, j)
	}
	return s.Difference(j, i)
}

// Top returns the best group of a slice, and then those that cannot be told from it.
func (a *Analysis) Top(s *Slice) []int {
	ranking := a.Ranking(s)
	best := ranking[0]
	return slices.DeleteFunc(ranking, func(i int) bool { return s.Difference(best, i).Significant() })
}

// SlicesOf returns the slices of one subset of the other factors.
func (a *Analysis) SlicesOf(by anova.Term) []*Slice {
	return slices.DeleteFunc(slices.Clone(a.Slices), func(s *Slice) bool { return s.By != by })
}

// Slice finds a slice by its levels, or returns nil.
func (a *Analysis) Slice(levels map[string]string) *Slice {
	var parts []string
	for _, f := range a.Factors {
		if level, named := levels[f.Name]; named {
			parts = append(parts, f.Name+"="+level)
		}
	}
	for key, level := range levels {
		if a.Factor(key) < 0 && !slices.Contains(a.Fixed, results.Label{Key: key, Value: level}) {
			return nil
		}
	}
	return a.byName[cmp.Or(strings.Join(parts, "/"), "all")]
}

// Contains reports whether inner is a part of s.
func (s *Slice) Contains(inner *Slice) bool {
	for factor, level := range s.Levels {
		if s.By.Has(factor) && (!inner.By.Has(factor) || inner.Levels[factor] != level) {
			return false
		}
	}
	return true
}

// Alphabetical returns the places of a slice's groups as R orders a factor's levels.
func (a *Analysis) Alphabetical(s *Slice) []int {
	order := indices(len(s.Groups))
	if !a.Factors[a.Compare].numeric() {
		name := func(i int) string { return strings.ToLower(a.Compared(s.Groups[i].Level)) }
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(name(i), name(j)) })
	}
	return order
}
