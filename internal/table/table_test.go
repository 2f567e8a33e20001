package table

import (
	"fmt"
	"slices"
	"testing"
)

func show(t *Table) string {
	if t == nil {
		return "none"
	}
	text := fmt.Sprintf("%q", t.Header.Cells)
	for row := range t.Rows() {
		text += fmt.Sprintf(" %d%q", row.Line, row.Cells)
		if row.Misquoted {
			text += "!"
		}
	}
	return text
}

func TestFindByShape(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n1,2\n":                              `["a" "b"] 2["1" "2"]`,
		"Title,,\n\na,b,c\n1,2,3\na,b,c\n4,5,6":   `["a" "b" "c"] 4["1" "2" "3"] 6["4" "5" "6"]`,
		"a;b\n1,5;2,5\n3,5;4\n":                   `["a" "b"] 2["1,5" "2,5"] 3["3,5" "4"]`,
		"a   b\n x  1,5\n y\t2,5\n":               `["a" "b"] 2["x" "1,5"] 3["y" "2,5"]`,
		"a,b\nx y,1\nx z,2\nlog line\n":           `["a" "b"] 2["x y" "1"] 3["x z" "2"] 4["log line"]`,
		"# a b\nx 1\ny 2\n":                       `["a" "b"] 2["x" "1"] 3["y" "2"]`,
		"\"a\" \"b\"\n\"x y\" 1 2\n\"z\" 3 4\n":   `["" "a" "b"] 2["x y" "1" "2"] 3["z" "3" "4"]`,
		"|a|b|c|\n|---|--:|---|\n|x|-|1|\n":       `["" "a" "b" "c" ""] 3["" "x" "-" "1" ""]`,
		",t\nx,1\n":                               `["" "t"] 2["x" "1"]`,
		"a,b\n\"x\ny\",1\nz,2\n":                  `["a" "b"] 2["x\ny" "1"] 4["z" "2"]`,
		"a,b\nsaid \"so\nx,1\nsaid \"that\ny,2\n": `["a" "b"] 2["said \"so"]! 3["x" "1"] 4["said \"that"]! 5["y" "2"]`,
		"word\n": "none",
	} {
		if got := show(FindByShape(text)); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestFindByNames(t *testing.T) {
	hasTo := func(titles []string) bool { return slices.Contains(titles, "to") && len(titles) == 2 }
	for text, want := range map[string]string{
		"x,y,z\nfrom;to\n1;2\nfrom,to\n": `["from" "to"] 3["1" "2"] 4["from,to"]`,
		"from to\n1 2\n":                 `["from" "to"] 2["1" "2"]`,
		"a,b\n":                          "none",
	} {
		if got := show(FindByNames(text, hasTo)); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestADoubtfulNumber(t *testing.T) {
	for _, c := range []struct {
		cell, fellow, wider string
		separator           rune
		want                string
		certainty           Certainty
	}{
		{"1,250", "0,5", "0.5", ',', "1.250", Sure},
		{"1,250", "7", "0.5", ';', "1250", Sure},
		{"1.250", "1.000.000", "", '\t', "1250", Sure},
		{"1.250", "7", "", ',', "1.250", Sure},
		{"1,250", "7", "", ';', "1.250", Sure},
		{"1,250", "7", "", ',', "1250", Likely},
		{"1.250", "7", "", '\t', "1.250", Likely},
		{"1,250", "7", "", '\t', "1250", Unknown},
		{"1.250", "7", "", ';', "1.250", Unknown},
	} {
		var own, wider Evidence
		own.Observe(Cell{Text: c.cell})
		own.Observe(Cell{Text: c.fellow})
		wider.Observe(Cell{Text: c.wider})
		mark, certainty := own.Decide(wider, c.separator)
		if got := Plain(c.cell, mark); got != c.want || certainty != c.certainty {
			t.Errorf("%+v: got %s, with certainty %d", c, got, certainty)
		}
	}
}

func TestPlain(t *testing.T) {
	for cell, want := range map[string]string{
		"1,234,567.5": "1234567.5", "−1.234,5": "-1234.5", "1\u00a0234,5": "1234.5", "2'001": "2001", "0,125": "0.125", "1,5E-3": "1.5E-3",
		"1234.567": "1234.567", "1.2.3": "1.2.3", "12,34,56": "12,34,56", "1 2": "1 2", "e5": "e5", "inf": "inf", "": "",
	} {
		for _, mark := range []Mark{Point, Comma} {
			if got := Plain(cell, mark); got != want {
				t.Errorf("%q with a %v: got %q, want %q", cell, mark, got, want)
			}
		}
	}
}
