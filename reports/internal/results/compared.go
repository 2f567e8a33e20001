package results

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// keyCandidates are the open columns that may identify a run.
func (r *reading) keyCandidates() []*column {
	if r.export != nil {
		return only(r.open, func(c *column) bool { return c.varies() && slices.Contains(r.export.keys, c.name) })
	}
	return only(r.open, func(c *column) bool {
		isSparse := 2*c.blank > r.rows() && !namesParameter(c.name)
		isMeasured := c.measures() && c.speaksOfSpeed() && !namesParameter(c.name)
		hasGaps := c.numeric() && c.blank > 0 && !namesDesign(c.name)
		isOutcome := c.mayBeStatus() || hasGaps || slices.Contains(r.outcomes, c)
		return c.varies() && !isSparse && !isMeasured && !isOutcome
	})
}

var errNothingToCompare = errors.New("no column but the instances has two levels to compare; name one with --compare, or the columns of a wide table with --wide")

// findCompared settles what is compared. Structure cannot tell that from the instance, since each
// is crossed with the other. So the names decide, then the look of the labels, and then a rival.
func (r *reading) findCompared() error {
	if len(r.compared) > 0 {
		return nil
	}
	candidates := r.keyCandidates()
	// A program may note which method it chose for each instance.
	r.outcomes = append(r.outcomes, only(candidates, r.isChoiceOfFiles)...)
	candidates = r.keyCandidates()
	if named := only(candidates, (*column).isNamedAsCompared); len(named) > 0 {
		r.compared = r.take(slices.MinFunc(named, func(a, b *column) int { return a.rankAsCompared() - b.rankAsCompared() }))
		for _, other := range only(without(named, r.compared...), func(c *column) bool { return c.rankAsCompared() == r.compared[0].rankAsCompared() }) {
			r.doubt(func(o *Options) { o.Compare = other.name })
		}
		r.joinVersion()
		return nil
	}
	likely := r.likelyCompared(candidates)
	severalFiles := r.file.varies()
	// Numbers that hardly recur are measurements.
	likely = only(likely, func(c *column) bool {
		return !c.numeric() || c.count <= mostClasses && !c.fractional() || 2*c.count <= r.rows()
	})
	switch {
	case !severalFiles && (len(likely) == 0 || InstanceWords.Names(likely[0].name)):
		return errNothingToCompare
	case len(likely) == 0 || severalFiles && r.leavesItToTheFiles(likely[0]):
		r.compared = []*column{r.file}
		return nil
	}
	r.compared = r.take(likely[0])
	for _, other := range likely[1:] {
		r.doubt(func(o *Options) { o.Compare = other.name })
	}
	return nil
}

// isChoiceOfFiles is true of a column that is named as what is compared, but varies within files that have one row for each instance.
func (r *reading) isChoiceOfFiles(c *column) bool {
	if !c.isNamedAsCompared() || !r.file.varies() || c.follows(r.file.partition) {
		return false
	}
	return slices.ContainsFunc(r.keyCandidates(), func(instances *column) bool {
		isInSeveral := 4*instances.count <= 3*r.rows()
		return isInSeveral && instances.looksLikeInstances() && r.file.and(instances.partition).tellsAllApart() && !c.follows(instances.partition)
	})
}

// joinVersion compares the versions of a solver as different solvers.
func (r *reading) joinVersion() {
	whole := newGrid(r.compared[0].partition, by(r.rows()))
	for _, c := range r.keyCandidates() {
		if !vocabulary("version").inName(c.name) {
			continue
		}
		if s := whole.split(c); s.gain > 0 && s.keeps < leastKept {
			r.compared = append(r.compared, r.take(c)...)
			return
		}
	}
}

func (c *column) looksLikeInstances() bool {
	return namesInstance(c.name) || !c.numeric() && lookLikeInstances(c.values())
}

// leavesItToTheFiles reports whether a column names the cases of files that are each for one level.
func (r *reading) leavesItToTheFiles(c *column) bool {
	if r.file.follows(c.partition) {
		return c.numeric() || namesInstance(c.name) // if not, it names the files' levels itself
	}
	if c.looksLikeInstances() || c.numeric() {
		return true
	}
	isList := untitled.MatchString(c.name) || c.count > mostLevels
	return r.export == nil && (isList || itemWords.Names(c.name) || c.name == "name")
}

// likelyCompared returns the column to compare, and then any that is as plausible.
func (r *reading) likelyCompared(all []*column) []*column {
	candidates := only(all, func(c *column) bool { return !c.isIndex() })
	candidates = preferring(candidates, func(c *column) bool { return !namesInstance(c.name) && (!c.numeric() || !c.tellsAllApart()) })
	candidates = preferring(candidates, func(c *column) bool { return !c.numeric() })
	candidates = preferring(candidates, func(c *column) bool { return !stampWords.inName(c.name) && !repeatWords.Names(c.name) })
	if r.export != nil {
		candidates = candidates[:min(len(candidates), 1)]
		return append(candidates, only(without(all, candidates...), func(c *column) bool { return c.name == r.export.rival })...)
	}
	candidates, isRagged := r.bestFitting(candidates, all)
	candidates = preferring(candidates, func(c *column) bool { return !c.looksLikeInstances() })
	candidates = preferring(candidates, func(c *column) bool { return !itemWords.Names(c.name) })
	if len(candidates) < 2 || isRagged {
		return candidates
	}
	// People put the solver first, and have fewer solvers than instances.
	const manyLevels, farMore = 20, 4
	first := candidates[0]
	fewest := slices.MinFunc(candidates, func(a, b *column) int { return a.count - b.count })
	if first == fewest {
		return only(candidates, func(c *column) bool { return c.count == first.count })
	}
	if first.count > manyLevels && first.count >= farMore*fewest.count {
		return []*column{fewest}
	}
	return []*column{first, fewest}
}

// bestFitting keeps the candidates under which the other columns make a full design. That rules out chance and labels
// of other columns. If there is no full design, it keeps those under which a fair share of the rows are told apart.
func (r *reading) bestFitting(candidates, all []*column) (_ []*column, isRagged bool) {
	const nearly, fairly = 0.9, 0.25
	candidates = preferring(candidates, func(c *column) bool { return !c.tellsAllApart() || !c.looksLikeInstances() })
	if len(candidates) < 2 {
		return candidates, false
	}
	grids, cells, most := map[*column]grid{}, map[*column]int{}, 0
	for _, c := range candidates {
		d := findDesign(c.partition, slices.Concat(r.unit, r.factors), without(all, c))
		if variant := r.findVariant(d, without(all, c)); variant != nil {
			d = findDesign(c.and(variant.partition), slices.Concat(r.unit, r.factors), without(all, c, variant))
		}
		grids[c], cells[c] = d.grid, d.sureCells
		most = max(most, d.sureCells)
	}
	tellingApart := func(share float64) []*column {
		enough := only(candidates, func(c *column) bool { return float64(cells[c]) >= share*float64(most) })
		// Under a column that names each combination of the others, there is one case, and that is always full.
		return preferring(enough, func(c *column) bool { return grids[c].cases.count > 1 })
	}
	densest := 0.0
	for _, c := range tellingApart(nearly) {
		densest = max(densest, grids[c].density())
	}
	if densest < fullEnough {
		return tellingApart(fairly), true
	}
	candidates = tellingApart(nearly)
	return only(candidates, func(c *column) bool { return grids[c].density() >= nearly*densest }), false
}

// fullEnough is the density of a design with ordinary gaps.
const fullEnough = 0.75

// doubtTheFiles notes a rival if files that were taken as repeats differ throughout, or are not named as repeats are.
func (r *reading) doubtTheFiles() {
	const clearly, markedly = 4, 0.1 // standard errors, and the logarithm of a ratio
	isSettled := r.options.Compare != "" || r.compared[0].isNamedAsCompared() || r.compared[0] == r.file
	if isSettled || !r.file.varies() {
		return
	}
	firsts := r.grid.cells.firsts()
	ratios := make([][]float64, r.file.count)
	for row, q := range r.response.numbers {
		first := firsts[r.grid.cells.of[row]]
		if other := r.response.numbers[first]; q.value > 0 && other.value > 0 && r.file.of[row] != r.file.of[first] {
			ratios[r.file.of[row]] = append(ratios[r.file.of[row]], math.Log(q.value/other.value))
		}
	}
	differs := func(logs []float64) bool {
		mean, deviation := stat.MeanStdDev(logs, nil)
		return math.Abs(mean) > max(markedly, clearly*stat.StdErr(deviation, float64(len(logs))))
	}
	holdSameCells := r.file.and(r.grid.cells).count > r.grid.cells.count
	if slices.ContainsFunc(ratios, differs) || holdSameCells && !r.filesAreNumbered() && r.export == nil {
		r.doubt(func(o *Options) { o.Compare = r.file.name })
	}
}

// filesAreNumbered is true of names that differ only in their numbers, as those of repeats do.
func (r *reading) filesAreNumbered() bool {
	return all(r.files, func(name string) bool { return outline(name) == outline(r.files[0]) })
}

// filesMayBeLevels reports whether files that are not named as repeats have the same labels in their first column.
func (r *reading) filesMayBeLevels() bool {
	return r.options.Compare == "" && !r.filesAreNumbered() && newGrid(r.file.partition, by(r.rows())).sharesOut(r.columns[0])
}
