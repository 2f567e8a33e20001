package results

import (
	"slices"

	"github.com/netreopt/netreopt/internal/table"
)

// alignTitles lets files that are each for one solver stand below each other, though their titles differ.
func alignTitles(sheets []*sheet) {
	if len(sheets) < 2 || slices.ContainsFunc(sheets, func(s *sheet) bool { return s.export != nil }) {
		return
	}
	alignLabels(sheets)
	alignOnly(sheets, func(_ *sheet, title string) bool { return namesInstance(title) })
	alignOnly(sheets, func(_ *sheet, title string) bool { return timeWords.fills(title) })
	isOwn := func(title string) bool { return isInOne(sheets, title) }
	alignOnly(sheets, func(s *sheet, title string) bool { return isOwn(title) && IsTime(title) && s.isNumeric(title) })
	alignOnly(sheets, func(s *sheet, title string) bool {
		return isOwn(title) && !namesNoLevel(&column{name: title}) && s.isNumeric(title)
	})
	alignByWord(sheets, lastOf)
	alignByWord(sheets, firstOf)
}

func isInOne(sheets []*sheet, title string) bool {
	return len(only(sheets, func(s *sheet) bool { return s.index(title) >= 0 })) == 1
}

// alignByWord takes the solvers' names out of titles such as a_solve and b_solve, if no sheet has two with that word.
func alignByWord(sheets []*sheet, wordOf func([]string) string) {
	type place struct {
		*sheet
		at int
	}
	places := map[string][]place{}
	for _, s := range sheets {
		for at, title := range s.header {
			word := wordOf(words(title))
			places[word] = append(places[word], place{s, at})
		}
	}
	for word, list := range places {
		var holders []*sheet
		for _, p := range list {
			holders = append(holders, p.sheet)
		}
		isPlain := func(p place) bool {
			title := p.header[p.at]
			return title == word || isInOne(sheets, title) && parseTitle(&column{name: title}).unit == ""
		}
		if word == "" || len(list) < 2 || !partitionOf(holders).tellsAllApart() || !all(list, isPlain) {
			continue
		}
		for _, p := range list {
			p.header[p.at] = word
		}
	}
}

func firstOf(words []string) string { return lastOf(words[:min(len(words), 1)]) }

// alignLabels gives the first sheet's title to a column of another that has mostly the same words.
func alignLabels(sheets []*sheet) {
	first := sheets[0]
	for _, s := range sheets[1:] {
		for _, title := range without(first.header, s.header...) {
			alike := only(without(s.header, first.header...), func(own string) bool {
				return !s.isNumeric(own) && overlap(first.cells(title), s.cells(own))
			})
			if len(alike) == 1 {
				s.header[s.index(alike[0])] = title
			}
		}
	}
}

// overlap reports whether most of the distinct labels of the shorter list are in the other.
func overlap(a, b []string) bool {
	own, theirs := partitionOf(a).count, partitionOf(b).count
	shared := own + theirs - partitionOf(slices.Concat(a, b)).count
	return shared > 1 && 2*shared > min(own, theirs)
}

// alignOnly gives one title to the columns that fit, if each sheet has just one. A unit goes from the title to the cells.
func alignOnly(sheets []*sheet, fits func(s *sheet, title string) bool) {
	var titles []string
	for _, s := range sheets {
		own := only(s.header, func(title string) bool { return fits(s, title) })
		if len(own) != 1 {
			return
		}
		titles = append(titles, own[0])
	}
	if partitionOf(titles).count == 1 {
		return
	}
	common := titles[0]
	switch {
	case IsTime(common):
		common = "time"
	case !namesInstance(common):
		common = Unnamed
	}
	for i, s := range sheets {
		if titles[i] != common && s.index(common) >= 0 {
			return
		}
	}
	for i, s := range sheets {
		at, unit := s.index(titles[i]), parseTitle(&column{name: titles[i]}).unit
		s.header[at] = common
		for _, row := range s.rows {
			if table.IsNumber(row.Cells[at]) {
				row.Cells[at] += unit
			}
		}
	}
}
