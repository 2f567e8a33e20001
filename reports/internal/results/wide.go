package results

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/width"
)

// A title is the name of a wide table's column, taken apart: "alpha_time (ms)" is alpha, time and ms.
type title struct {
	*column
	stem, measure, unit string
}

var (
	unitAtEnd = regexp.MustCompile(`^(.+?)(?:\s*[(\[](?:in )?([\pL/%]+)[)\]]|[_ ]([\pL/]+))$`)
	firstWord = regexp.MustCompile(`^(\pL+)[_ .:/(\[-]+(.+?)[)\]]?$`)
	lastWord  = regexp.MustCompile(`^(.+?)[_ .:/(\[-]+(\pL+)[)\]]?$`)
)

const measureWords = timeWords + " " + rateWords + " " + centreWords + " " + spreadWords + " " + countWords + " " +
	statusNames + " " + successNames + " " + failureNames + " " + timeoutNames + " cpu wall nodes"

func parseTitle(c *column) title {
	t := title{column: c, stem: c.name}
	if m := unitAtEnd.FindStringSubmatch(width.Fold.String(c.name)); m != nil {
		inBrackets, bare := m[2], m[3]
		mayBeName := bare == "min" || len(bare) == 1 && bare != "s" // as in a_min and plan_b
		if _, known := parseScale(inBrackets + bare); known && !mayBeName {
			t.stem, t.unit = m[1], inBrackets+bare
		}
	}
	var before, after []string
	for m := firstWord.FindStringSubmatch(t.stem); m != nil && isMeasure(m[1]); m = firstWord.FindStringSubmatch(t.stem) {
		before, t.stem = append(before, m[1]), m[2]
	}
	for m := lastWord.FindStringSubmatch(t.stem); m != nil && isMeasure(m[2]); m = lastWord.FindStringSubmatch(t.stem) {
		after, t.stem = slices.Insert(after, 0, m[2]), m[1]
	}
	t.measure = strings.Join(slices.Concat(before, after), "_")
	return t
}

// isMeasure takes no single letter for one, since solvers have such suffixes.
func isMeasure(word string) bool { return len(word) > 1 && measureWords.has(strings.ToLower(word)) }

// kind is the same for columns that hold one measurement.
func (t title) kind() string {
	s, _ := parseScale(t.unit)
	return strings.ToLower(t.measure) + " " + s.dimension
}

func (t title) isOfSpeed() bool {
	own, _ := parseScale(t.unit)
	return IsTime(t.measure) || IsRate(t.measure) || own.dimension == "s" || IsRate(t.unit)
}

// namesNoLevel is true of a name that only says what is measured.
func namesNoLevel(c *column) bool {
	general := measureWords + " " + extremeWords + " " + derivedWords + " " + partWords + " " + limitWords + " " + stampWords + " " + repeatWords + " per op ops usage peak mb kb gb"
	isSize := (sizeWords + " num no of number total").fills(c.name) && !c.fractional()
	return general.fills(c.name) || percentile.MatchString(c.name) || isSize || untitled.MatchString(c.name) || namesInstance(c.name)
}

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
		isOne := IsTime(c.name) || IsRate(c.name) || hasSpread && centreWords.inName(c.name)
		return isOne && namesNoLevel(c) && !derivedWords.inName(c.name) && !limitWords.inName(c.name) && !stampWords.inName(c.name)
	}
	if slices.ContainsFunc(measured, isPlainResponse) && r.options.Response == "" {
		return nil
	}
	candidates := only(measured, func(c *column) bool { return !namesNoLevel(c) && c != r.rowLabels() })
	levels, doubtful := r.oneMeasurement(without(candidates, r.crossedWithRows(candidates)...))
	if len(levels) < 2 {
		return nil
	}
	asWide := func(columns []*column) {
		r.doubt(func(o *Options) {
			o.Wide = names(only(r.columns, func(c *column) bool { return slices.Contains(columns, c) }))
		})
	}
	if r.hasLevelsInRows() {
		instances := only(candidates, func(c *column) bool { return slices.Contains(levels, c) || slices.Contains(doubtful, c) })
		if lookLikeInstances(names(instances)) && r.rowLabels() != nil {
			return instances
		}
		return nil
	}
	if r.rowLabels() == nil && !parseTitle(levels[0]).isOfSpeed() && r.hasCrossedWords(levels) {
		asWide(levels)
		return nil
	}
	for _, c := range without(measured, candidates...) {
		// Its name says that it is computed from the others, but its numbers do not.
		if computedWords.inName(c.name) && derivedColumn(append(slices.Clone(levels), c)) == nil {
			asWide(append(slices.Clone(levels), c))
		}
	}
	if len(doubtful) > 0 {
		asWide(slices.Concat(levels, doubtful))
	}
	if derived := derivedColumn(levels); derived != nil {
		asWide(without(levels, derived))
	}
	return levels
}

// rowLabels returns a column that tells all rows apart, if there is one. Numbers must come first, be whole and rise.
func (r *reading) rowLabels() *column {
	for i, c := range r.open {
		rises := slices.IsSortedFunc(c.numbers, func(a, b quantity) int { return cmp.Compare(a.value, b.value) })
		areSizes := i == 0 && rises && !c.fractional() && !c.speaksOfSpeed() && (len(r.open) > 2 || namesNoLevel(c))
		if r.file.and(c.partition).tellsAllApart() && (!c.measures() || areSizes || namesInstance(c.name)) {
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
	return slices.ContainsFunc(r.open, (*column).isNamedAsCompared)
}

// hasCrossedWords reports whether a column of words could be what is compared, with all but some measurements as its cases.
func (r *reading) hasCrossedWords(measurements []*column) bool {
	others := without(r.keyCandidates(), measurements...)
	return slices.ContainsFunc(others, func(c *column) bool {
		if c.numeric() || c.looksLikeInstances() {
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
			return c.fractional() && !slices.ContainsFunc(chosen, func(t title) bool { return strings.Contains(c.name, t.stem) && len(t.stem) > 1 })
		})
		levels = nil
		for _, t := range chosen {
			levels = append(levels, t.column)
		}
		return levels, doubtful
	}
	// Beside times with fractions, whole numbers are more often sizes.
	timed := only(levels, func(c *column) bool { return c.fractional() || c.lost > c.blank || c.speaksOfSpeed() || !c.numeric() })
	if len(timed) < 2 {
		return levels, nil
	}
	return timed, without(levels, timed...)
}

// derivedColumn returns the last of three or more, if it is the least of the others or the ratio of two.
func derivedColumn(levels []*column) *column {
	if len(levels) < 3 {
		return nil
	}
	last, others := levels[len(levels)-1], levels[:len(levels)-1]
	isLeast, isRatio := true, true
	for row, q := range last.numbers {
		var values []float64
		for _, c := range others {
			if c.numbers[row].digits != "" {
				values = append(values, c.numbers[row].value)
			}
		}
		if q.digits == "" || len(values) == 0 {
			continue
		}
		isNear := func(x float64) bool { return max(x-q.value, q.value-x) <= q.resolution()+0.01*q.value }
		a, b := values[0], values[len(values)-1]
		isLeast = isLeast && isNear(slices.Min(values))
		isRatio = isRatio && (isNear(a/b) || isNear(b/a))
	}
	if isLeast || isRatio {
		return last
	}
	return nil
}

// melt replaces the frame by one with a row for each cell of some columns, row by row.
func (r *reading) melt(levels []*column) {
	titles := levelTitles(levels)
	statuses := r.take(r.statusesOf(titles)...)
	crossed := r.crossedWithRows(r.open)
	r.leaveOut(notALevel, only(r.open, func(c *column) bool {
		labelsRows := c == r.rowLabels() || c.isIndex() || slices.Contains(crossed, c) || r.isFlagged(c)
		isOfDesign := namesDesign(c.name) || namesInstance(c.name) || repeatWords.Names(c.name) || sizeWords.inName(c.name)
		return c.measures() && !labelsRows && !isOfDesign && !c.holdsTimeLimits()
	})...)

	key := "solver"
	if r.hasLevelsInRows() {
		key = cmp.Or(r.options.Unit, "instance")
	} else if r.options.Compare != r.file.name {
		key = cmp.Or(r.options.Compare, key)
	}
	long := &frame{files: r.files, file: interleave(r.file.name, slices.Repeat([]*column{r.file}, len(levels)))}
	var labels, values []*column
	for _, t := range titles {
		labels = append(labels, textColumn(key, slices.Repeat([]string{t.stem}, r.rows())))
		values = append(values, t.withUnit())
	}
	long.columns = []*column{interleave(r.freeName(key), labels)}
	for _, c := range r.open {
		long.columns = append(long.columns, interleave(c.name, slices.Repeat([]*column{c}, len(levels))))
	}
	if len(statuses) > 0 {
		long.columns = append(long.columns, interleave(long.freeName(parseTitle(statuses[0]).measure), statuses))
	}
	for _, p := range r.places {
		long.places = append(long.places, slices.Repeat([]place{p}, len(levels))...)
	}
	response := interleave(long.freeName(cmp.Or(r.options.Response, measureOf(titles))), values)
	isCompared := !r.hasLevelsInRows() && r.options.Compare == ""
	r.frame, r.open, r.response, r.wide = long, slices.Clone(long.columns), response, names(levels)
	if isCompared {
		r.options.Compare = long.columns[0].name
	}
}

func (r *reading) isFlagged(c *column) bool {
	return slices.Contains(slices.Concat(strings.Split(r.options.Compare+","+r.options.Unit, ","), r.options.Factors, r.options.Status), c.name)
}

// levelTitles keeps a word of measurement in the stems unless all have it, and all of each name if stems would be the same.
func levelTitles(levels []*column) (titles []title) {
	stems := map[string]bool{}
	for _, c := range levels {
		titles = append(titles, parseTitle(c))
		stems[titles[len(titles)-1].stem] = true
	}
	shareMeasure := all(titles, func(t title) bool { return strings.EqualFold(t.measure, titles[0].measure) })
	shareDimension := all(titles, func(t title) bool { return t.kind() == titles[0].kind() })
	for i := range titles {
		if !shareMeasure || !shareDimension || len(stems) < len(titles) {
			titles[i].stem = titles[i].name
		}
		if !shareMeasure {
			titles[i].measure = ""
		}
	}
	// A title with no unit has that of the others, if they agree.
	stated := only(titles, func(t title) bool { return t.unit != "" })
	for i := range titles {
		if titles[i].unit == "" && len(stated) > 0 && all(stated, func(t title) bool { return t.unit == stated[0].unit }) {
			titles[i].unit = stated[0].unit
		}
	}
	return titles
}

// Unnamed is the response of a wide table whose titles do not say what is measured.
const Unnamed = "value"

func measureOf(titles []title) string {
	switch first := titles[0]; {
	case first.measure != "":
		return first.measure
	case IsRate(first.unit):
		return "rate"
	case slices.ContainsFunc(titles, func(t title) bool { return (t.speaksOfSpeed() || t.isOfSpeed()) && !IsRate(t.name) }):
		return "time"
	}
	return Unnamed
}

// withUnit returns the column with the title's unit on the cells that have none.
func (t title) withUnit() *column {
	c := *t.column
	c.numbers = slices.Clone(c.numbers)
	for i := range c.numbers {
		if q := &c.numbers[i]; q.digits != "" {
			q.unit = cmp.Or(q.unit, t.unit)
		}
	}
	return &c
}

// statusesOf returns a status column for each level, or none.
func (r *reading) statusesOf(titles []title) (statuses []*column) {
	for _, t := range titles {
		at := slices.IndexFunc(r.open, func(c *column) bool {
			own := parseTitle(c)
			return own.stem == t.stem && own.measure != "" && (c.mayBeStatus() || statusNames.inName(own.measure) && !c.numeric())
		})
		if at < 0 {
			return nil
		}
		statuses = append(statuses, r.open[at])
	}
	return statuses
}

// interleave has the first cell of each column, then the second of each, and so on.
func interleave(name string, columns []*column) *column {
	var whole column
	for row := range columns[0].cells {
		for _, c := range columns {
			whole.cells = append(whole.cells, c.cells[row])
			whole.numbers = append(whole.numbers, c.numbers[row])
		}
	}
	joint := newColumn(name, whole.cells, whole.numbers)
	for _, c := range columns {
		joint.doubts = append(joint.doubts, c.doubts...)
	}
	return joint
}
