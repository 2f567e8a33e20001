package results

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// meltIfWide makes one column of those that hold a level each.
func (r *reading) meltIfWide() error {
	var levels []*column
	var err error
	if r.options.Wide != nil {
		levels, err = r.named("--wide", r.options.Wide...)
	} else if r.export == nil && r.column(r.options.Response) == nil {
		levels = r.take(r.findLevels()...)
	}
	if len(levels) == 1 {
		return fmt.Errorf("--wide needs two columns or more; --response names one")
	}
	if len(levels) > 0 {
		r.melt(levels)
	}
	return err
}

// findLevels returns the columns of a wide table's levels, or none if it is long.
func (r *reading) findLevels() []*column {
	measured := only(r.open, func(c *column) bool { return c.mayMeasure() && !r.isFlagged(c) })
	hasSpread := slices.ContainsFunc(measured, func(c *column) bool { return spreadWords.fills(c.name) })
	isPlainResponse := func(c *column) bool {
		isOne := c.isNamedAsTime() || IsRate(c.name) || hasSpread && centreWords.inName(c.name)
		mayBeSum := derivedWords.inName(c.name) && (!r.hasCrossedWords() || !timeWords.inName(c.name))
		return isOne && namesNoLevel(c) && !mayBeSum && !limitWords.inName(c.name) && !stampWords.inName(c.name)
	}
	if repeats := only(measured, namesRepeat); areRepeats(repeats) {
		return repeats
	}
	if (slices.ContainsFunc(measured, isPlainResponse) || haveOneTimeAmongUnits(measured)) && r.options.Response == "" {
		return nil
	}
	candidates := only(measured, func(c *column) bool { return !namesNoLevel(c) && c != r.rowLabels() })
	levels, doubtful := r.oneMeasurement(without(candidates, r.crossedWithRows(candidates)...))
	// Names such as best say that a column is computed from the others, but solvers have them too.
	named := only(without(measured, candidates...), func(c *column) bool { return derivedWords.fills(c.name) })
	notDerived := only(named, func(c *column) bool { return !c.isDerivedFrom(levels) })
	if len(levels) < 2 && !r.hasLevelsInRows() && !r.hasCrossedWords() {
		levels, notDerived = r.inOrder(slices.Concat(levels, notDerived)), nil
	}
	if len(levels) < 2 || areOfOneSolver(levels, measured) {
		return nil
	}
	asWide := func(columns []*column) {
		r.doubt(func(o *Options) { o.Wide = names(r.inOrder(columns)) })
	}
	if r.hasLevelsInRows() {
		instances := only(candidates, func(c *column) bool { return slices.Contains(levels, c) || slices.Contains(doubtful, c) })
		if lookLikeInstances(names(instances)) && r.rowLabels() != nil {
			return instances
		}
		return nil
	}
	if r.hasCrossedWords() {
		// The rows have a design of their own, so the columns may as well be the parts of one run.
		if !parseTitle(levels[0]).isOfSpeed() {
			if !slices.ContainsFunc(r.open, (*column).speaksOfSpeed) {
				asWide(levels)
				asWide(withCommonEnding(levels))
			}
			return nil
		}
		r.doubt(func(o *Options) { o.Wide = []string{None} })
	}
	if r.filesMayBeLevels() {
		r.doubt(func(o *Options) { o.Wide, o.Compare = []string{None}, r.file.name })
	}
	doubtful = only(doubtful, func(c *column) bool { return !c.hasFewValuesBeside(levels) })
	// Each doubt is a rival with all its columns, and then one for each by itself.
	for _, more := range slices.Concat(allAndEach(notDerived), allAndEach(doubtful)) {
		asWide(slices.Concat(levels, more))
	}
	if levelTitles(levels)[0].measure == "" {
		much, little := mayNotBeLevels(levels)
		for _, fewer := range allAndEach(much) {
			asWide(without(levels, fewer...))
		}
		for _, fewer := range allAndEach(little) {
			asWide(without(levels, slices.Concat(much, fewer)...))
		}
	}
	return levels
}

// areOfOneSolver reports whether some columns all have the name that the table's only time has, as gapFoo has beside timeFoo.
func areOfOneSolver(columns, measured []*column) bool {
	const shortestName = 3
	times := only(measured, (*column).speaksOfSpeed)
	if len(times) != 1 {
		return false
	}
	name := parseTitle(times[0]).stem
	return len(name) >= shortestName && all(columns, func(c *column) bool { return strings.Contains(c.name, name) })
}

var bracketedUnit = regexp.MustCompile(`[(\[]([^\s()\[\]]{1,6})[)\]]$`)

// haveOneTimeAmongUnits reports whether several titles end in a unit, of which just one is of time. They measure different things.
func haveOneTimeAmongUnits(columns []*column) bool {
	withUnits := only(columns, func(c *column) bool { return bracketedUnit.MatchString(c.name) })
	times := only(withUnits, func(c *column) bool { return IsTime(bracketedUnit.FindString(c.name)) })
	return len(times) == 1 && len(withUnits) > 1
}

// withCommonEnding returns the most columns whose titles end in one word.
func withCommonEnding(columns []*column) []*column {
	endings := make([]string, len(columns))
	for i, c := range columns {
		endings[i] = lastOf(words(c.name))
	}
	p := partitionOf(endings)
	commonest := endings[p.firsts()[p.largest()]]
	return only(columns, func(c *column) bool { return lastOf(words(c.name)) == commonest })
}

func lastOf(words []string) string {
	if len(words) == 0 {
		return ""
	}
	return words[len(words)-1]
}

// allAndEach returns a list, and if it has a few items, each of them alone.
func allAndEach(columns []*column) (lists [][]*column) {
	const few = 3
	if len(columns) > 0 {
		lists = append(lists, columns)
	}
	if len(columns) > 1 && len(columns) <= few {
		lists = slices.AppendSeq(lists, slices.Chunk(columns, 1))
	}
	return lists
}

// inOrder sorts columns as the table has them.
func (r *reading) inOrder(columns []*column) []*column {
	return only(r.columns, func(c *column) bool { return slices.Contains(columns, c) })
}

// namesRepeat is true of a title such as run1 or "Trial 2 (ms)".
func namesRepeat(c *column) bool {
	return repeatWords.inName(c.name) && outline(c.name) != c.name && namesNoLevel(c)
}

// areRepeats reports whether several columns have one such title, but for its number.
func areRepeats(columns []*column) bool {
	isAlike := func(c *column) bool { return namesRepeat(c) && outline(c.name) == outline(columns[0].name) }
	return len(columns) > 1 && all(columns, isAlike)
}

// rowLabels returns a column that tells all rows apart, if there is one. Numbers must come first, be whole and rise.
func (r *reading) rowLabels() *column {
	for i, c := range r.open {
		rises := slices.IsSortedFunc(c.numbers, func(a, b quantity) int { return cmp.Compare(a.value, b.value) })
		areSizes := i == 0 && rises && !c.fractional() && !c.speaksOfSpeed() && (len(r.columns) > 2 || namesNoLevel(c))
		if r.file.and(c.partition).tellsAllApart() && (!c.measures() || areSizes || namesInstance(c.name) && (i == 0 || rises)) {
			return c
		}
	}
	return nil
}

// hasLevelsInRows reports whether a column is named as what is compared, by the user or by its title.
func (r *reading) hasLevelsInRows() bool {
	if r.options.Compare != "" {
		first, _, _ := strings.Cut(r.options.Compare, ",")
		return r.column(r.options.Compare) != nil && r.options.Compare != r.file.name || r.column(first) != nil && first != r.file.name
	}
	// A wide table may have a column that names each row's best solver.
	isTitled := func(cell string) bool {
		return slices.ContainsFunc(r.columns, func(c *column) bool { return strings.EqualFold(parseTitle(c).stem, cell) })
	}
	return slices.ContainsFunc(r.open, func(c *column) bool { return c.isNamedAsCompared() && !isTitled(c.cells[0]) })
}

// hasCrossedWords reports whether a column of words could be what is compared, with others that are no measurements as its cases.
func (r *reading) hasCrossedWords() bool {
	if labels := r.rowLabels(); labels != nil && (labels == r.open[0] || namesInstance(labels.name)) {
		return false
	}
	others := only(r.keyCandidates(), func(c *column) bool { return !c.fractional() })
	return slices.ContainsFunc(others, func(c *column) bool {
		if c.numeric() || c.looksLikeInstances() || c.tellsAllApart() {
			return false
		}
		g := findDesign(c.partition, nil, without(others, c)).grid
		return g.density() >= fullEnough && g.isRegular()
	})
}

// crossedWithRows returns those of some columns that are part of a design, together with the column that labels the most rows.
func (r *reading) crossedWithRows(columns []*column) []*column {
	labels := only(r.keyCandidates(), func(c *column) bool { return !c.numeric() || namesInstance(c.name) })
	if len(labels) == 0 {
		return nil
	}
	main := slices.MaxFunc(labels, func(a, b *column) int { return a.count - b.count })
	d := findDesign(main.partition, nil, without(only(r.keyCandidates(), func(c *column) bool { return !c.fractional() }), main))
	return only(columns, func(c *column) bool { return slices.Contains(d.key, c) && c != d.doubtful })
}

// oneMeasurement returns the columns that hold the same thing, and those that may.
func (r *reading) oneMeasurement(columns []*column) (levels, doubtful []*column) {
	var titles []title
	kinds, stems := map[string]int{}, map[string]int{}
	for _, c := range columns {
		t := parseTitle(c)
		titles = append(titles, t)
		kinds[t.kind()]++
		stems[t.stem]++
	}
	// A word of measurement that one column alone has is part of its name.
	isBare := func(t title) bool {
		return t.measure == "" && t.unit == "" || kinds[t.kind()] == 1 && stems[t.stem] == 1
	}
	shared := only(titles, func(t title) bool { return !isBare(t) && kinds[t.kind()] > 1 && !spreadWords.inName(t.measure) })
	if wanted := strings.ToLower(r.options.Response); wanted != "" {
		shared = only(shared, func(t title) bool { return strings.Contains(strings.ToLower(t.measure+"_"+t.unit), wanted) })
	}
	shared = preferring(shared, title.isOfSpeed)
	shared = preferring(shared, func(t title) bool { return centreWords.inName(t.measure) })
	for _, t := range only(titles, isBare) {
		levels = append(levels, t.column)
	}
	hasBareLevels := len(levels) > 1 && (r.options.Response == "" || len(shared) == 0)
	if len(shared) > 0 && (!hasBareLevels || shared[0].isOfSpeed() || centreWords.inName(shared[0].measure)) {
		chosen := only(shared, func(t title) bool { return t.kind() == shared[0].kind() })
		doubtful = only(levels, func(c *column) bool {
			return c.fractional() && !c.recurs() && !slices.ContainsFunc(chosen, func(t title) bool { return strings.Contains(c.name, t.stem) && len(t.stem) > 1 })
		})
		levels = nil
		for _, t := range chosen {
			levels = append(levels, t.column)
		}
		return levels, doubtful
	}
	// Beside times with fractions, whole numbers are more often sizes.
	timed := only(levels, func(c *column) bool { return c.fractional() || c.lost > c.blank || c.speaksOfSpeed() || !c.numeric() })
	if len(timed) == 0 || len(timed) == 1 && !IsTime(timed[0].name) {
		return levels, nil
	}
	return timed, without(levels, timed...)
}

func (r *reading) isFlagged(c *column) bool {
	return slices.Contains(slices.Concat(strings.Split(r.options.Compare+","+r.options.Unit, ","), r.options.Factors, r.options.Status), c.name)
}
