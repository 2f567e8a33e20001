package results

import (
	"slices"
)

const (
	// Fewer levels than these give no useful error between units, if repeats can give one.
	fewestUnits = 5

	// A column with more levels than these is a list of instances, and no factor.
	mostLevels = 30

	// A column that only sorts the instances is a factor up to so many levels.
	mostClasses = 12

	// With more combinations of levels than these, a model of them all is too large. The cases are then the units.
	mostCombinations = 3000
)

// findKey gives their roles to the columns that identify a case.
func (r *reading) findKey() error {
	d := r.design()
	if len(r.compared) > 1 && r.options.Compare == "" && !d.grid.racesVersionsOf(r.compared[0]) {
		r.open = append(r.open, r.compared[1])
		r.compared = r.compared[:1]
		d = r.design()
	}
	if variant := r.findVariant(d, r.keyCandidates()); variant != nil {
		r.compared = append(r.compared, r.take(variant)...)
		d = r.design()
	}
	found := r.take(without(d.key, slices.Concat(r.unit, r.factors)...)...)
	repeats := only(found, func(c *column) bool { return repeatWords.Names(c.name) })
	r.leaveOut(aRepeat, repeats...)
	r.leaveOut(aRepeat, only(r.open, func(c *column) bool { return c.varies() && repeatWords.Names(c.name) })...)
	found = without(found, repeats...)

	r.grid = newGrid(d.grid.levels, by(r.rows(), slices.Concat(r.unit, r.factors, found)...))
	if r.options.Unit == "" {
		r.unit = r.findUnit(found)
	}
	if r.options.Unit == None {
		blocks := only(found, func(c *column) bool { return BlockWords.Names(c.name) })
		r.leaveOut(aRepeat, blocks...)
		found = without(found, blocks...)
	}
	r.unit = append(r.unit, r.partsOfUnit(without(found, r.unit...))...)
	found = without(found, r.unit...)
	if r.options.Unit == "" && by(r.rows(), found...).count*r.grid.levels.count > mostCombinations {
		r.unit, found = append(r.unit, found...), nil
	}
	if r.options.Factors != nil {
		r.leaveOut(aRepeat, found...)
		r.grid = newGrid(r.grid.levels, by(r.rows(), slices.Concat(r.unit, r.factors)...))
		return nil
	}
	if r.racesUnderLimits() {
		found = append(found, r.limit)
		r.grid = r.grid.split(r.limit).after
	}
	r.factors = append(found, r.findClasses()...)
	if d.doubtful != nil {
		other := append(slices.Clone(r.factors), d.doubtful)
		if slices.Contains(r.factors, d.doubtful) {
			other = without(r.factors, d.doubtful)
		}
		r.doubt(func(o *Options) { o.Factors = orNone(names(other)) })
	}
	return nil
}

// racesUnderLimits reports whether the levels ran the same cases under each of several time limits.
func (r *reading) racesUnderLimits() bool {
	if r.limit == nil || r.limit.blank > 0 || r.wide != nil {
		return false
	}
	s := r.grid.split(r.limit)
	return 4*s.gain >= r.grid.cells.count && s.keeps >= fullEnough
}

// racesVersionsOf reports whether the levels are versions that were set against each other. If a solver's rarer
// versions mostly ran where no other did, they only record what was installed.
func (g grid) racesVersionsOf(solver *column) bool {
	cases := make([]int, g.levels.count)
	for _, row := range g.cells.firsts() {
		cases[g.levels.of[row]]++
	}
	ofCommonest := make([]int, solver.count)
	for level, row := range g.levels.firsts() {
		ofCommonest[solver.of[row]] = max(ofCommonest[solver.of[row]], cases[level])
	}
	ofRarer := g.cells.count
	for _, count := range ofCommonest {
		ofRarer -= count
	}
	besideAnother := g.cells.count - g.cases.and(solver.partition).count
	return 2*besideAnother > ofRarer
}

func orNone(list []string) []string {
	if len(list) == 0 {
		return []string{None}
	}
	return list
}

func (r *reading) design() design {
	levels, known := by(r.rows(), r.compared...), slices.Concat(r.unit, r.factors)
	candidates := r.keyCandidates()
	if r.options.Unit != "" && r.options.Factors != nil {
		candidates = nil
	}
	if r.export != nil {
		d := design{key: slices.Concat(known, candidates)}
		d.grid = newGrid(levels, by(r.rows(), d.key...))
		d.prune(slices.Concat(known, only(candidates, func(c *column) bool { return !c.follows(levels) })))
		return d
	}
	d := findDesign(levels, known, candidates)
	if r.wide != nil && !d.grid.isRegular() && len(d.key) > 1 {
		// Every column of a wide table is spread evenly over its levels. So the others are judged against the first.
		main := d.key[0]
		key := findDesign(main.partition, without(known, main), without(candidates, main)).key
		d.key = append([]*column{main}, key...)
		d.grid = newGrid(levels, by(r.rows(), d.key...))
	}
	return d
}

// findVariant returns a column, such as a configuration, that divides some levels into several which each
// have the cases. It must tell as many rows apart as the design does, and leave a fuller grid.
func (r *reading) findVariant(d design, candidates []*column) *column {
	if r.options.Compare != "" || r.export != nil || d.grid.cases.count == 1 {
		return nil
	}
	lacksOnlyRuns := d.grid.isRegular() && all(d.key, d.grid.sharesOut) && d.grid.linksAllLevels()
	if lacksOnlyRuns {
		return nil
	}
	for _, c := range candidates {
		levels := d.grid.levels.and(c.partition)
		isCrossed := 4*levels.count > 3*d.grid.levels.count*c.count
		dividesSome := levels.count > d.grid.levels.count && levels.count <= mostClasses*d.grid.levels.count
		if isCrossed || !dividesSome || repeatWords.Names(c.name) || namesInstance(c.name) {
			continue
		}
		g := findDesign(levels, slices.Concat(r.unit, r.factors), without(candidates, c)).grid
		isFuller := g.density() > max(d.grid.density(), 0.5) && g.isRegular()
		if isFuller && g.cells.count >= d.grid.cells.count && g.cases.count > 1 {
			return c
		}
	}
	return nil
}

// findUnit returns the column whose levels are blocks, if one is.
func (r *reading) findUnit(key []*column) []*column {
	hasRepeats := !r.grid.cells.tellsAllApart()
	for _, isUnit := range []func(*column) bool{
		func(c *column) bool { return BlockWords.Names(c.name) },
		func(c *column) bool { return UnitWords.Names(c.name) && (c.count >= fewestUnits || !hasRepeats) },
		func(c *column) bool { return c.count > mostLevels },
		func(c *column) bool { return r.wide != nil && len(key) == 1 && !hasRepeats },
		func(c *column) bool {
			isList := c.looksLikeInstances() || !c.numeric() && c.count >= fewestUnits || vocabulary("seed").Names(c.name)
			return isList && !hasRepeats && r.export == nil
		},
	} {
		if fitting := only(key, isUnit); len(fitting) > 0 {
			return []*column{slices.MaxFunc(fitting, func(a, b *column) int { return a.count - b.count })}
		}
	}
	return nil
}

// partsOfUnit returns the columns that name an instance together with the unit's, as a size within a family does.
func (r *reading) partsOfUnit(others []*column) []*column {
	if len(r.unit) == 0 || r.options.Unit != "" {
		return nil
	}
	units := r.unit[0].partition
	return only(others, func(c *column) bool {
		isCrossed := 2*units.and(c.partition).count >= units.count*c.count
		return !isCrossed || c.count > mostLevels
	})
}

// findClasses returns the columns that sort the units into a few groups. They are factors between units.
func (r *reading) findClasses() (classes []*column) {
	if len(r.unit) == 0 {
		return nil
	}
	units, groups := by(r.rows(), r.unit...), by(r.rows())
	for _, c := range r.keyCandidates() {
		finer := groups.and(c.partition)
		isFew := c.count <= mostClasses && finer.count <= mostLevels && 2*finer.count <= units.count+1
		if isFew && finer.count > groups.count && c.blank == 0 && c.follows(units) && isBalanced(finer, units) {
			classes, groups = append(classes, r.take(c)...), finer
		}
	}
	return classes
}

// isBalanced reports whether groups have about as many units each, as those of a design do.
func isBalanced(groups, units partition) bool {
	const mostTimes = 3
	counts := make([]int, groups.count)
	for _, row := range units.firsts() {
		counts[groups.of[row]]++
	}
	return slices.Max(counts) <= mostTimes*slices.Min(counts)
}
