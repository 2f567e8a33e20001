package table

import (
	"regexp"
	"slices"
	"strings"
)

var separatorLine = regexp.MustCompile(`\Asep=([,;|\t])\r?\n`)

// Grid cuts a text that need not have a header. It keeps rows of empty cells, and leaves out blank lines, rules and
// comments that start with #. It takes the first separator that cuts every line, or else the one that cuts the most.
func Grid(text string) (rows []Row, separator rune) {
	// A spreadsheet may name its separator on the first line.
	if named := separatorLine.FindStringSubmatchIndex(text); named != nil {
		separator = rune(text[named[2]])
		return gridRows(text[named[3]:], separator), separator
	}
	most := -1
	for _, candidate := range separators {
		own, cut := gridRows(text, candidate), 0
		for _, row := range own {
			if len(row.Cells) > 1 {
				cut++
			}
		}
		if cut == len(own) {
			return own, candidate
		}
		if cut > most {
			rows, separator, most = own, candidate, cut
		}
	}
	return rows, separator
}

func gridRows(text string, separator rune) (rows []Row) {
	for c := (cutter{text: text, separator: separator}); c.text != ""; {
		row := c.takeRow()
		isBlank := len(row.Cells) < 2 && row.Filled() == 0
		if !isBlank && !isRule(row.Cells) && !strings.HasPrefix(row.Cells[0], "# ") {
			rows = append(rows, row)
		}
	}
	// Markdown has a bar at each end of a line.
	lacksBars := func(r Row) bool { return len(r.Cells) < 3 || r.Cells[0] != "" || r.Cells[len(r.Cells)-1] != "" }
	if separator == '|' && !slices.ContainsFunc(rows, lacksBars) {
		for i, row := range rows {
			rows[i].Cells = row.Cells[1 : len(row.Cells)-1]
		}
	}
	return rows
}
