package results

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// A design is the columns that identify a run, beside those that are compared.
//
// They are found by their structure. An experimenter gives every level the same cases, so
// a column of the design is spread over the levels more evenly than chance would spread it.
// An outcome is not, and once the rows are told apart no further column is needed.
type design struct {
	key  []*column
	grid grid

	// doubtful tells repeats apart, but is not shown to be of the design. It may be in the key.
	doubtful  *column
	sureCells int // in the grid without it
}

// A grid is rows sorted into cases, and into the levels that are compared.
type grid struct {
	levels, cases partition
	cells         partition // by both

	slots   int // the rows that a level would have, if it had as many in each case as any level has
	company int // the sum, over the rows, of the other levels in their cases
}

func newGrid(levels, cases partition) grid {
	g := grid{levels: levels, cases: cases, cells: cases.and(levels)}
	most, present := make([]int, cases.count), make([]int, cases.count)
	sizes := g.cells.sizes()
	for cell, row := range g.cells.firsts() {
		most[cases.of[row]] = max(most[cases.of[row]], sizes[cell])
		present[cases.of[row]]++
	}
	for c, rows := range cases.sizes() {
		g.slots += most[c]
		g.company += rows * (present[c] - 1)
	}
	return g
}

// density is the share of a full grid that the rows fill.
func (g grid) density() float64 { return float64(len(g.cells.of)) / float64(g.slots*g.levels.count) }

// isRegular reports whether nearly all cells have one number of rows.
func (g grid) isRegular() bool {
	bySize := partitionOf(g.cells.sizes())
	return 10*slices.Max(bySize.sizes()) >= 9*g.cells.count
}

// sharesOut reports whether several levels have most of a column's values.
func (g grid) sharesOut(c *column) bool {
	holders := make([]int, c.count)
	for _, row := range g.levels.and(c.partition).firsts() {
		holders[c.of[row]]++
	}
	shared := only(holders, func(levels int) bool { return levels > 1 })
	return 2*len(shared) > c.count
}

// linksAllLevels reports whether shared cases lead from any level to any other.
func (g grid) linksAllLevels() bool {
	isLinked, isReached := make([]bool, g.levels.count), make([]bool, g.cases.count)
	isLinked[0] = true
	rows := g.cells.firsts()
	for hasGrown := true; hasGrown; {
		hasGrown = false
		for _, row := range rows {
			level, own := g.levels.of[row], g.cases.of[row]
			if isLinked[level] != isReached[own] {
				isLinked[level], isReached[own], hasGrown = true, true, true
			}
		}
	}
	return !slices.Contains(isLinked, false)
}

// A split is what one more column does to a grid.
type split struct {
	*column
	after grid
	gain  int     // in cells
	keeps float64 // the share of the company that is left

	// evensOut is true if it leaves the same number of repeats, above one, in cells that had all sorts of numbers.
	evensOut bool

	listsInstances bool // which the levels share

	// chance is that of a column with no part in the design being spread as evenly.
	chance float64
}

const (
	// A column that leaves less of the company is a measurement, or belongs to single levels.
	leastKept = 1.0 / 3

	// A column belongs to the design beyond doubt if chance would spread it so evenly this seldom.
	rareChance = 0.001
)

func (g grid) split(c *column) split {
	s := split{column: c, after: newGrid(g.levels, g.cases.and(c.partition))}
	s.gain = s.after.cells.count - g.cells.count
	if g.company == 0 {
		// No case has two levels, so all that can be asked is that values recur.
		s.keeps = 1 - float64(c.count)/float64(len(c.cells))
	} else {
		s.keeps = float64(s.after.company) / float64(g.company)
	}
	hasRepeats := 2*s.after.cells.count <= len(c.cells)
	s.evensOut = hasRepeats && s.after.company > 0 && s.after.isRegular() && !g.isRegular()
	// Levels that ran cases of their own take much company with them, though the others share theirs.
	isSharedList := s.after.cells.tellsAllApart() && c.count >= fewestUnits && g.sharesOut(c)
	s.listsInstances = g.cases.count == 1 && (2*s.keeps > 1 && c.looksLikeInstances() || isSharedList)
	// If no slot is added, some level has had every value in each case, and the others have had part of them.
	if s.after.slots > g.slots {
		s.chance = g.evenness(s.after)
	}
	return s
}

// evenness is the lower tail of Pearson's test that, within each case, the new parts are independent of the levels.
func (g grid) evenness(after grid) float64 {
	inCase, inCell := g.cases.sizes(), g.cells.sizes()
	inPart, inNewCell := after.cases.sizes(), after.cells.sizes()
	statistic := -float64(len(g.cases.of))
	for cell, row := range after.cells.firsts() {
		expected := float64(inCell[g.cells.of[row]]) * float64(inPart[after.cases.of[row]]) / float64(inCase[g.cases.of[row]])
		statistic += float64(inNewCell[cell]) * float64(inNewCell[cell]) / expected
	}
	levels, parts := make([]int, g.cases.count), make([]int, g.cases.count)
	for _, row := range g.cells.firsts() {
		levels[g.cases.of[row]]++
	}
	for _, row := range after.cases.firsts() {
		parts[g.cases.of[row]]++
	}
	freedom := 0
	for c := range levels {
		freedom += (levels[c] - 1) * (parts[c] - 1)
	}
	return distuv.ChiSquared{K: float64(max(freedom, 1))}.CDF(max(statistic, 0))
}

// isNamedAsInstance is false of a count that has such a name, but which the levels do not share.
func (s split) isNamedAsInstance() bool {
	return namesInstance(s.name) && (!s.numeric() || s.keeps >= fullEnough)
}

func (s split) isSure() bool {
	return s.chance < rareChance || s.evensOut || s.listsInstances || namesDesign(s.name)
}

// costsMoreThanItGains is true of a column that tells a few stray repeats apart, and parts many more rows from their company.
func (s split) costsMoreThanItGains(before grid) bool {
	return float64(s.gain)/float64(before.cells.count) < (1-s.keeps)/2
}

// bestSplit returns the likeliest column of the design among those that tell some rows apart.
func (g grid) bestSplit(candidates []*column) (_ split, found bool) {
	var splits []split
	for _, c := range candidates {
		s := g.split(c)
		if s.gain > 0 && (s.keeps >= leastKept || s.evensOut || s.listsInstances || s.isNamedAsInstance()) {
			splits = append(splits, s)
		}
	}
	splits = preferring(splits, split.isNamedAsInstance)
	splits = preferring(splits, split.isSure)
	splits = preferring(splits, func(s split) bool { return !s.isIndex() })
	if len(splits) == 0 {
		return split{}, false
	}
	return slices.MinFunc(splits, func(a, b split) int {
		if a.isSure() {
			// Gain is weighed by what it keeps, or a column that fits one level alone could be the first.
			return cmp.Or(cmp.Compare(float64(b.gain)*b.keeps, float64(a.gain)*a.keeps), cmp.Compare(a.counted, b.counted))
		}
		return cmp.Compare(a.chance, b.chance)
	}), true
}

// isIndex is true of row numbers, as pandas and R write them.
func (c *column) isIndex() bool { return untitled.MatchString(c.name) && c.numeric() }

// findDesign adds candidates to some columns that are known to be in it.
func findDesign(levels partition, known, candidates []*column) design {
	d := design{key: slices.Clone(known), grid: newGrid(levels, by(len(levels.of), known...))}
	var sure design // as it was before the first doubtful column
	var first split
	for !d.grid.cells.tellsAllApart() {
		s, found := d.grid.bestSplit(without(candidates, d.key...))
		if !found {
			break
		}
		isDoubtful := !s.isSure() && !s.isNamedAsInstance()
		if isDoubtful && s.costsMoreThanItGains(d.grid) {
			break
		}
		if first.column == nil && isDoubtful {
			sure, first = design{key: slices.Clone(d.key), grid: d.grid}, s
		}
		d.key, d.grid = append(d.key, s.column), s.after
	}
	// With gaps, a design may look uneven at each step. It still ends with one count of runs in each cell, and most cases shared.
	isBorneOut := d.grid.isRegular() && 2*d.grid.company >= sure.grid.company
	d.sureCells = d.grid.cells.count
	if first.column != nil && !isBorneOut {
		d = sure
		if hasEveryLevel := first.keeps == 1; hasEveryLevel {
			d = design{key: append(sure.key, first.column), grid: first.after}
		}
		d.doubtful, d.sureCells = first.column, sure.grid.cells.count
	}
	d.prune(known)
	return d
}

// prune takes out the columns that later ones have made needless.
func (d *design) prune(known []*column) {
	coarsestFirst := slices.SortedStableFunc(slices.Values(without(d.key, known...)), func(a, b *column) int { return a.count - b.count })
	for _, c := range coarsestFirst {
		rest := without(d.key, c)
		g := newGrid(d.grid.levels, by(len(c.cells), rest...))
		if g.cells.count == d.grid.cells.count && !namesInstance(c.name) {
			d.key, d.grid = rest, g
		}
	}
}
