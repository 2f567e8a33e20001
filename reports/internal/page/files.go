package page

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// WriteFile replaces a file in one step, so a failure leaves the old one whole.
func WriteFile(dir, name string, write func(io.Writer) error) error {
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	path := filepath.Join(dir, name)
	temporary := filepath.Join(dir, "."+name+"."+strconv.Itoa(os.Getpid()))
	defer os.Remove(temporary)
	if err := os.WriteFile(temporary, content.Bytes(), 0o666); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}

// WriteFiles puts report.html and report.md in a folder, with a file for each
// figure and for each named table.
func (p Page) WriteFiles(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	err := cmp.Or(WriteFile(dir, "report.html", p.WriteHTML), WriteFile(dir, "report.md", p.WriteMarkdown))
	for _, block := range p.Blocks {
		switch block := block.(type) {
		case Table:
			if block.Name != "" {
				err = cmp.Or(err, WriteFile(dir, block.Name+".tex", block.writeLaTeX))
			}
		case Figures:
			for _, f := range block {
				err = cmp.Or(err, WriteFile(dir, f.Name+".svg", func(w io.Writer) error { _, err := w.Write(f.SVG); return err }))
			}
		}
	}
	return err
}

// WriteCSV writes rows. A cell that a spreadsheet would run as a formula gets an apostrophe first.
func WriteCSV(out io.Writer, rows [][]string) error {
	w := csv.NewWriter(out)
	for _, row := range rows {
		safe := make([]string, len(row))
		for i, cell := range row {
			safe[i] = cell
			if start := strings.TrimSpace(cell); start != "" && strings.ContainsAny(start[:1], "=+-@") {
				if _, err := strconv.ParseFloat(cell, 64); err != nil {
					safe[i] = "'" + cell
				}
			}
		}
		if err := w.Write(safe); err != nil {
			return err
		}
	}
	w.Flush()
	return w.Error()
}

// WriteJSON writes one indented value.
func WriteJSON[T any](out io.Writer, value T) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", " ")
	return encoder.Encode(value)
}

// A Number is written in full, or if it is not finite, as nothing in CSV and null in JSON.
type Number float64

func (n Number) String() string {
	if x := float64(n); math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	return strconv.FormatFloat(float64(n), 'g', 15, 64)
}

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) { return []byte(cmp.Or(n.String(), "null")), nil }
