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

	Cases    int  // series
	Complete bool // each has every group, equally often
	Led      bool // the first of the ranking is ahead of every other group
	Ordered  bool // all the groups are in one order, and have means

	cells   []*cell
	pairs   []Pair // of each group less each earlier one
	ranking []int
	sound   *Slice
}

// A Group is one compared level's part of a slice.
type Group struct {
	Level   int
	Members []int   // observations
	Mean    float64 // adjusted for the cases that it lacks
	plain   float64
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
	pairs, cells := 0, a.fitCells()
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
			g.plain = g.Mean
		}
		for _, c := range cells {
			s := a.byName[a.sliceName(&Slice{By: by, Levels: c.levels})]
			s.Complete = (s.Complete || len(s.cells) == 0) && c.even && len(c.place) == len(s.Groups)
			s.cells, s.Cases = append(s.cells, c), s.Cases+len(c.series)
		}
		if pairs > maxPairs {
			return fmt.Errorf("the design is too large to fit: the limit is %d pairs to compare, over all slices", maxPairs)
		}
	}
	return nil
}

func (a *Analysis) fitCells() (cells []*cell) {
	byName, all := map[string]*cell{}, make([]series, a.Cases)
	for _, o := range a.Observations {
		if all[o.Series] == nil {
			name := a.sliceName(&Slice{By: a.Others(), Levels: o.Levels})
			if byName[name] == nil {
				byName[name] = &cell{levels: o.Levels}
				cells = append(cells, byName[name])
			}
			all[o.Series] = series{}
			byName[name].series = append(byName[name].series, all[o.Series])
		}
		level := o.Levels[a.Compare]
		all[o.Series][level] = append(all[o.Series][level], o.Y)
	}
	for _, c := range cells {
		c.fit()
	}
	return cells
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

// Pair returns group i less group j.
func (s *Slice) Pair(i, j int) Pair {
	switch {
	case i < j:
		p := s.Pair(j, i)
		return Pair{p.Reversed(), p.Shared}
	case i == j:
		return Pair{stats.Difference{P: 1}, s.Cases}
	}
	return s.pairs[i*(i-1)/2+j]
}

// Group returns the place among Groups of a compared level, or -1.
func (s *Slice) Group(level int) int {
	return slices.IndexFunc(s.Groups, func(g Group) bool { return g.Level == level })
}

// Slowness turns a value on the analysis scale so that less is better.
func (d *Data) Slowness(y float64) float64 {
	if d.Higher {
		return -y
	}
	return y
}

// Ranking returns the places of a slice's groups, the best first.
func (a *Analysis) Ranking(s *Slice) []int { return slices.Clone(s.ranking) }

// Lead returns how far group i is ahead of group j.
func (a *Analysis) Lead(s *Slice, i, j int) Pair {
	if a.Higher {
		return s.Pair(i, j)
	}
	return s.Pair(j, i)
}

// Top returns the best group of a slice, and then those that cannot be told from
// it. It returns none if no group is ahead of all the others.
func (a *Analysis) Top(s *Slice) []int {
	return slices.DeleteFunc(a.Ranking(s), func(i int) bool { return !s.Led || s.Pair(s.ranking[0], i).Significant() })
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
