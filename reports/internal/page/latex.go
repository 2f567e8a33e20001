package page

import (
	"fmt"
	"io"
	"strings"
)

var latexMarks = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
	"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	"[", "{[}", "]", "{]}", "*", "{*}", // which mean something after a row's \\
	"×", `$\times$`, "±", `$\pm$`, "µ", `$\mu$`, "●", `$\bullet$`, "○", `$\circ$`, "η", `$\eta$`, "²", `$^2$`)

func escapeLaTeX(text string) string { return latexMarks.Replace(Printable(text)) }

// writeLaTeX writes a tabular to \input, which needs no package.
func (t Table) writeLaTeX(out io.Writer) error {
	w := new(strings.Builder)
	fmt.Fprintf(w, "%% %s\n\\begin{tabular}{%s%s}\n\\hline\n", escapeLaTeX(t.Caption),
		strings.Repeat("l", t.TextColumns), strings.Repeat("r", len(t.Header)-t.TextColumns))
	for i, row := range t.texts(escapeLaTeX) {
		if w.WriteString(strings.Join(row, " & ") + " \\\\\n"); i == 0 {
			w.WriteString("\\hline\n")
		}
	}
	w.WriteString("\\hline\n\\end{tabular}\n")
	_, err := io.WriteString(out, w.String())
	return err
}
