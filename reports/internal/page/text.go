package page

import (
	"io"
	"strings"
	"unicode/utf8"
)

const textWidth = 100

// WriteText writes the page for a terminal, without its figures.
func (p Page) WriteText(out io.Writer) error {
	w := new(strings.Builder)
	wrap(w, "", p.Title)
	for _, block := range p.Blocks {
		block.text(w)
	}
	_, err := io.WriteString(out, w.String())
	return err
}

func wrap(w *strings.Builder, bullet, text string) {
	w.WriteString(bullet)
	used := len(bullet)
	for i, word := range strings.Fields(Printable(text)) {
		length := utf8.RuneCountInString(word)
		if i > 0 && used+1+length > textWidth {
			w.WriteString("\n" + strings.Repeat(" ", len(bullet)))
			used = len(bullet)
		} else if i > 0 {
			w.WriteByte(' ')
			used++
		}
		w.WriteString(word)
		used += length
	}
	w.WriteByte('\n')
}

func wrapAll(w *strings.Builder, bullet string, items []string) {
	if len(items) > 0 {
		w.WriteByte('\n')
	}
	for _, item := range items {
		wrap(w, bullet, item)
	}
}

func (p Part) text(w *strings.Builder)      { wrapAll(w, "== ", []string{string(p)}) }
func (h Heading) text(w *strings.Builder)   { wrapAll(w, "-- ", []string{string(h)}) }
func (p Paragraph) text(w *strings.Builder) { wrapAll(w, "", []string{string(p)}) }
func (l List) text(w *strings.Builder)      { wrapAll(w, "- ", l) }
func (a Answer) text(w *strings.Builder)    { wrapAll(w, "* ", a) }
func (c Caution) text(w *strings.Builder)   { wrapAll(w, "! ", c) }
func (c Command) text(w *strings.Builder)   { w.WriteString("\n" + Printable(string(c)) + "\n") }
func (Figures) text(*strings.Builder)       {}

func (t Table) text(w *strings.Builder) {
	if w.WriteByte('\n'); t.Caption != "" {
		wrap(w, "", t.Caption)
	}
	rows := t.texts(Printable)
	widths := make([]int, len(t.Header))
	for _, row := range rows {
		for i, text := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(text))
		}
	}
	for _, row := range rows {
		for i, text := range row {
			if padding := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(text)); i < t.TextColumns {
				row[i] = text + padding
			} else {
				row[i] = padding + text
			}
		}
		w.WriteString(strings.TrimRight("  "+strings.Join(row, "  "), " ") + "\n")
	}
}

// texts returns the header and the rows, escaped.
func (t Table) texts(escape func(string) string) [][]string {
	rows := make([][]string, 1+len(t.Rows))
	for _, title := range t.Header {
		rows[0] = append(rows[0], escape(title))
	}
	for i, row := range t.Rows {
		for _, cell := range row {
			rows[i+1] = append(rows[i+1], escape(cell.Text))
		}
	}
	return rows
}
