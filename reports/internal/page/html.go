package page

import (
	_ "embed"
	"encoding/base64"
	"fmt"
	"html"
	"io"
	"strings"
)

//go:embed style.css
var style string

// WriteHTML writes the page as one file that needs no other, and runs no script.
func (p Page) WriteHTML(out io.Writer) error {
	w := new(strings.Builder)
	fmt.Fprintf(w, `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>%[1]s</title>
<style>
%[2]s</style>
<main>
<h1>%[1]s</h1>
`, escapeHTML(p.Title), style)
	for _, block := range p.Blocks {
		block.html(w)
	}
	w.WriteString("</main>\n</html>\n")
	_, err := io.WriteString(out, w.String())
	return err
}

func escapeHTML(text string) string { return html.EscapeString(Printable(text)) }

func htmlList(w *strings.Builder, class string, items []string) {
	if len(items) == 0 {
		return
	}
	fmt.Fprintf(w, "<ul class=%q>\n", class)
	for _, item := range items {
		fmt.Fprintf(w, "<li>%s</li>\n", escapeHTML(item))
	}
	w.WriteString("</ul>\n")
}

func (p Part) html(w *strings.Builder) {
	fmt.Fprintf(w, "<h2 class=\"part\">%s</h2>\n", escapeHTML(string(p)))
}
func (h Heading) html(w *strings.Builder)   { fmt.Fprintf(w, "<h2>%s</h2>\n", escapeHTML(string(h))) }
func (p Paragraph) html(w *strings.Builder) { fmt.Fprintf(w, "<p>%s</p>\n", escapeHTML(string(p))) }
func (c Command) html(w *strings.Builder) {
	fmt.Fprintf(w, "<p><code>%s</code></p>\n", escapeHTML(string(c)))
}
func (l List) html(w *strings.Builder)    { htmlList(w, "plain", l) }
func (a Answer) html(w *strings.Builder)  { htmlList(w, "answer", a) }
func (c Caution) html(w *strings.Builder) { htmlList(w, "caution", c) }

func (figures Figures) html(w *strings.Builder) {
	w.WriteString("<div class=\"figures\">\n")
	for _, f := range figures {
		fmt.Fprintf(w, "<figure><img alt=\"%[1]s\" src=\"data:image/svg+xml;base64,%[2]s\"><figcaption>%[1]s</figcaption></figure>\n",
			escapeHTML(f.Caption), base64.StdEncoding.EncodeToString(f.SVG))
	}
	w.WriteString("</div>\n")
}

func (t Table) html(w *strings.Builder) {
	if t.Folded {
		fmt.Fprintf(w, "<details><summary>%s</summary>\n", escapeHTML(t.Caption))
		defer w.WriteString("</details>\n")
	} else if t.Caption != "" {
		fmt.Fprintf(w, "<p class=\"caption\">%s</p>\n", escapeHTML(t.Caption))
	}
	cell := func(tag string, column int, c Cell) {
		class := [...]string{Plain: "", Best: "best", Tied: "tied", Odd: "odd"}[c.Tone]
		if column >= t.TextColumns {
			class = strings.TrimSpace("number " + class)
		}
		fmt.Fprintf(w, "<%s class=%q>%s</%[1]s>", tag, class, escapeHTML(c.Text))
	}
	w.WriteString("<div class=\"scroll\"><table>\n<thead><tr>")
	for i, title := range t.Header {
		cell("th", i, Cell{Text: title})
	}
	w.WriteString("</tr></thead>\n<tbody>\n")
	for _, row := range t.Rows {
		w.WriteString("<tr>")
		for i, c := range row {
			cell("td", i, c)
		}
		w.WriteString("</tr>\n")
	}
	w.WriteString("</tbody></table></div>\n")
}
