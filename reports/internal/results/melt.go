package results

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// melt replaces the frame by one with a row for each cell of some columns, row by row.
// The levels' other columns, such as a status for each solver, are melted alongside.
func (r *reading) melt(levels []*column) {
	titles := levelTitles(levels)
	families := r.familiesOf(titles)
	for _, f := range families {
		r.take(f.members...)
	}
	r.leaveOutOtherMeasurements()
	r.leaveOut(anOutcome, only(r.open, func(c *column) bool { return !r.isFlagged(c) && c.judges(titles) })...)

	repeated := func(c *column) *column { return interleave(c.name, slices.Repeat([]*column{c}, len(levels))) }
	long := &frame{files: r.files, file: repeated(r.file)}
	for _, p := range r.places {
		long.places = append(long.places, slices.Repeat([]place{p}, len(levels))...)
	}
	key, isCompared := r.keyOfLevels(levels)
	var labels, values []*column
	for _, t := range titles {
		labels = append(labels, textColumn(key, slices.Repeat([]string{t.stem}, r.rows())))
		values = append(values, t.withUnit())
	}
	long.columns = []*column{interleave(r.freeName(key), labels)}
	for _, c := range r.open {
		long.columns = append(long.columns, repeated(c))
	}
	response := interleave(long.freeName(cmp.Or(r.options.Response, measureOf(titles))), values)
	for _, f := range families {
		name := f.name
		if name == response.name {
			name = "_" + name
		}
		joint := interleave(long.freeName(name), f.members)
		long.columns = append(long.columns, joint)
		r.outcomes = append(r.outcomes, joint)
		r.options.Status = f.renamed(r.options.Status, joint.name)
	}
	r.frame, r.open, r.response, r.wide = long, slices.Clone(long.columns), response, names(levels)
	r.dropIgnoredColumns()
	if isCompared {
		r.options.Compare = long.columns[0].name
	}
}

// keyOfLevels names the column that the titles of the levels become, and reports whether it is to be compared.
func (r *reading) keyOfLevels(levels []*column) (key string, isCompared bool) {
	switch {
	case areRepeats(levels):
		return "run", false
	case r.hasLevelsInRows():
		return cmp.Or(r.options.Unit, "instance"), false
	case r.options.Compare == r.file.name:
		return "solver", false
	}
	return cmp.Or(r.options.Compare, "solver"), r.options.Compare == ""
}

func (r *reading) leaveOutOtherMeasurements() {
	crossed, rowLabels := r.crossedWithRows(r.open), r.rowLabels()
	r.leaveOut(notALevel, only(r.open, func(c *column) bool {
		labelsRows := c == rowLabels || c.isIndex() || slices.Contains(crossed, c) || r.isFlagged(c)
		isOfDesign := namesDesign(c.name) || namesInstance(c.name) || repeatWords.Names(c.name) || sizeWords.inName(c.name) || c.fractional() && c.recurs()
		return c.measures() && !labelsRows && !isOfDesign && !c.holdsTimeLimits()
	})...)
}

// judges is true of a column that says which level won, or by how much.
func (c *column) judges(levels []title) bool {
	isLevel := func(cell string) bool {
		return slices.ContainsFunc(levels, func(t title) bool { return strings.EqualFold(t.stem, cell) })
	}
	namesLevels := 2*len(only(c.values(), isLevel)) >= c.count
	return namesLevels || derivedWords.fills(c.name)
}

// A family is the columns whose titles differ only in the level that they name, as a_exit and b_exit do.
type family struct {
	name    string    // the rest of their titles
	members []*column // by level; one that the table lacks is empty and has no name
}

// renamed returns a list of columns with one name in place of those of the members.
func (f family) renamed(list []string, name string) []string {
	others := without(list, names(f.members)...)
	if len(others) == len(list) {
		return list
	}
	return append(without(others, name), name)
}

// familiesOf sorts the open columns whose titles hold the name of a level.
func (r *reading) familiesOf(titles []title) (families []family) {
	stems := ownParts(titles)
	lacking := textColumn("", make([]string, r.rows()))
	for _, c := range r.open {
		level, rest := levelIn(c.name, stems)
		if level < 0 {
			continue
		}
		at := slices.IndexFunc(families, func(f family) bool { return strings.EqualFold(f.name, rest) && f.members[level] == lacking })
		if at < 0 {
			at = len(families)
			families = append(families, family{rest, slices.Repeat([]*column{lacking}, len(titles))})
		}
		families[at].members[level] = c
	}
	// One title alone may hold a level's name by chance.
	return only(families, func(f family) bool {
		present := without(f.members, lacking)
		return len(present) > 1 || present[0].mayBeStatus() || slices.Contains(r.options.Status, present[0].name)
	})
}

var titleParts = regexp.MustCompile(`[\pL\d]+|[^\pL\d\s_.:/()\[\]-]`)

func partsOf(title string) []string { return titleParts.FindAllString(title, -1) }

// ownParts cuts each title into words, and leaves out those with which all begin or end.
func ownParts(titles []title) (stems [][]string) {
	for _, t := range titles {
		stems = append(stems, partsOf(t.stem))
	}
	first := func(stem []string) string { return stem[0] }
	last := func(stem []string) string { return stem[len(stem)-1] }
	allShare := func(end func([]string) string) bool {
		return all(stems, func(stem []string) bool { return len(stem) > 1 && end(stem) == end(stems[0]) })
	}
	for allShare(first) {
		for i, stem := range stems {
			stems[i] = stem[1:]
		}
	}
	for allShare(last) {
		for i, stem := range stems {
			stems[i] = stem[:len(stem)-1]
		}
	}
	return stems
}

// levelIn returns the longest of some stems that a title holds, and the rest of the title. The level is -1 if it holds none.
func levelIn(title string, stems [][]string) (level int, rest string) {
	level = -1
	parts := partsOf(title)
	for i, stem := range stems {
		isLonger := level < 0 || len(stem) > len(stems[level])
		if !isLonger || len(stem) == 0 || len(stem) >= len(parts) {
			continue
		}
		for from := 0; from+len(stem) <= len(parts); from++ {
			to := from + len(stem)
			if slices.EqualFunc(parts[from:to], stem, strings.EqualFold) {
				level, rest = i, strings.Join(slices.Concat(parts[:from], parts[to:]), "_")
			}
		}
	}
	return level, rest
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
