package page

import (
	"fmt"
	"html"
	"io"
	"regexp"
	"strings"
)

// WriteMarkdown writes the page as GitHub's Markdown. Figures are links to their files.
func (p Page) WriteMarkdown(out io.Writer) error {
	w := new(strings.Builder)
	fmt.Fprintf(w, "# %s\n", escapeMarkdown(p.Title))
	for _, block := range p.Blocks {
		block.markdown(w)
	}
	_, err := io.WriteString(out, w.String())
	return err
}

var (
	markdownMarks = strings.NewReplacer(
		`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "~", `\~`, "$", `\$`, "#", `\#`,
		"<", "&lt;", ">", "&gt;", "&", "&amp;", "@", `\@`, "://", `\://`, "www.", `www\.`)
	listMark = regexp.MustCompile(`^(\d*)([-+.)] )`)
)

func escapeMarkdown(text string) string {
	return listMark.ReplaceAllString(markdownMarks.Replace(strings.TrimSpace(Printable(text))), `$1\$2`)
}

func markdownItems(w *strings.Builder, bullet string, items []string) {
	if len(items) > 0 {
		w.WriteByte('\n')
	}
	for _, item := range items {
		w.WriteString(bullet + escapeMarkdown(item) + "\n")
	}
}

func (p Part) markdown(w *strings.Builder)      { markdownItems(w, "# ", []string{string(p)}) }
func (h Heading) markdown(w *strings.Builder)   { markdownItems(w, "## ", []string{string(h)}) }
func (p Paragraph) markdown(w *strings.Builder) { markdownItems(w, "", []string{string(p)}) }
func (c Command) markdown(w *strings.Builder)   { Paragraph(c).markdown(w) }
func (l List) markdown(w *strings.Builder)      { markdownItems(w, "- ", l) }
func (a Answer) markdown(w *strings.Builder)    { markdownItems(w, "- ", a) }
func (c Caution) markdown(w *strings.Builder)   { markdownItems(w, "> - ", c) }

func (figures Figures) markdown(w *strings.Builder) {
	for _, f := range figures {
		fmt.Fprintf(w, "\n![%s](%s.svg)\n", escapeMarkdown(f.Caption), f.Name)
	}
}

func (t Table) markdown(w *strings.Builder) {
	if t.Folded {
		fmt.Fprintf(w, "\n<details><summary>%s</summary>\n", html.EscapeString(Printable(t.Caption)))
		defer w.WriteString("\n</details>\n")
	} else if t.Caption != "" {
		Paragraph(t.Caption).markdown(w)
	}
	w.WriteByte('\n')
	for i, row := range t.texts(escapeMarkdown) {
		w.WriteString("| " + strings.Join(row, " | ") + " |\n")
		if i == 0 {
			w.WriteString("|" + strings.Repeat(" --- |", t.TextColumns) + strings.Repeat(" ---: |", len(row)-t.TextColumns) + "\n")
		}
	}
}
