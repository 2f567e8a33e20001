// Package page is a document of a few kinds of block, and its forms: terminal
// text, Markdown, HTML and LaTeX. All text in a page is plain; each form escapes it.
package page

import (
	"strings"
	"unicode"
)

// A Page is a whole document.
type Page struct {
	Title  string
	Blocks []Block
}

// A Block is one of the types below.
type Block interface {
	text(w *strings.Builder)
	markdown(w *strings.Builder)
	html(w *strings.Builder)
}

type (
	// A Part is a heading above sections.
	Part      string
	Heading   string
	Paragraph string
	List      []string

	// A Command is a line to be copied, so it is never wrapped.
	Command string

	// An Answer is what the reader came for, and a Caution what qualifies it.
	Answer  []string
	Caution []string

	// Figures stand side by side where there is room.
	Figures []Figure
)

// A Figure is a picture with a caption that also stands in for it.
type Figure struct {
	Name    string // of its file, without the extension
	Caption string
	SVG     []byte
}

// A Table has TextColumns of text, and then numbers.
type Table struct {
	Name        string // of its LaTeX file; with none it gets no file
	Caption     string
	Header      []string
	Rows        [][]Cell
	TextColumns int
	Folded      bool // shown on request, where the form allows
}

// A Cell's Tone repeats in colour what its text says.
type Cell struct {
	Text string
	Tone Tone
}

// A Tone is how a cell stands out.
type Tone uint8

const (
	Plain Tone = iota
	Best
	Tied
	Odd
)

// Add appends a row of plain cells.
func (t *Table) Add(texts ...string) {
	row := make([]Cell, len(texts))
	for i, text := range texts {
		row[i].Text = text
	}
	t.Rows = append(t.Rows, row)
}

// Mark sets the tone of a cell in the last row.
func (t *Table) Mark(column int, tone Tone) { t.Rows[len(t.Rows)-1][column].Tone = tone }

// Printable puts a space for each character that could steer a terminal or break a line.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp, unicode.Noncharacter_Code_Point) {
			return ' '
		}
		return r
	}, text)
}
