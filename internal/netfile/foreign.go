package netfile

import (
	"fmt"
	"regexp"
)

// foreignFormats are those that people have networks in, and that we do not read. Each
// pattern matches a line that only its format has.
var foreignFormats = []struct {
	name string
	line *regexp.Regexp
}{
	{"MPS", regexp.MustCompile(`(?m)^(NAME(\s+\S+)?|ROWS|OBJSENSE.*)\s*$`)},
	{"LP", regexp.MustCompile(`(?im)^\s*((minimi[sz]e|maximi[sz]e)\b|(min|max)\s*(:|$)|subject to\s*$)`)},
	{"LEMON's LGF", regexp.MustCompile(`(?m)^\s*@(nodes|arcs|edges|attributes)\b`)},
	{"TNTP", regexp.MustCompile(`(?m)^\s*<(NUMBER OF [A-Z]+|END OF METADATA)>`)},
	{"JSON", regexp.MustCompile(`\A\s*(\{\s*("|$)|\[\s*([\[{]|$))`)},
	{"XML", regexp.MustCompile(`\A\s*<(\?xml|graphml)`)},
	{"Matrix Market", regexp.MustCompile(`\A%%MatrixMarket`)},
}

// foreign returns the fault of a text that is in one of those formats, or else nil.
func foreign(content string) error {
	const enough = 1 << 20
	for _, format := range foreignFormats {
		if format.line.MatchString(content[:min(len(content), enough)]) {
			return fmt.Errorf("the file is in %s format, which netreopt does not read; write the network as DIMACS, or as a table with the columns from, to and cost", format.name)
		}
	}
	return nil
}
