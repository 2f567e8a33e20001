package results

import (
	"bufio"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/netreopt/netreopt/internal/text"
)

const (
	maxLine = 64 << 20 // JSON may be one line
	maxFile = 512 << 20
)

var colourCodes = regexp.MustCompile("\x1b\\[[0-9;]*m")

// readLines hands over each line, in UTF-8, as it arrives, and returns them
// all. A line ends in "\n" unless the file stops without one.
func readLines(in Source, set *Set, each func(line string)) ([]string, error) {
	decoded, err := text.Decode(in.Reader)
	if err != nil {
		return nil, err
	}
	scanner := bufio.NewScanner(decoded)
	scanner.Buffer(nil, maxLine)
	scanner.Split(text.SplitLines)
	var lines []string
	warned := false
	for size := 0; scanner.Scan(); {
		line := scanner.Text()
		if size += len(line) + 16; size > maxFile {
			return nil, fmt.Errorf("the text is past the limit of %d MiB", maxFile>>20)
		}
		line, recoded := text.UTF8(line)
		if recoded && !warned {
			set.Warnings = append(set.Warnings, fmt.Sprintf("%s:%d: the text is not UTF-8, and is read as Windows-1252", in.Name, len(lines)+1))
			warned = true
		}
		if trimmed := strings.TrimRight(line, "\r\n"); trimmed != line {
			line = trimmed + "\n"
		}
		line = strings.TrimLeft(line, "\ufeff")
		if strings.Contains(line, "\x1b") {
			line = colourCodes.ReplaceAllString(line, "")
		}
		each(line)
		lines = append(lines, line)
	}
	if errors.Is(scanner.Err(), bufio.ErrTooLong) {
		return nil, fmt.Errorf("line %d is longer than %d MiB", len(lines)+1, maxLine>>20)
	}
	return lines, scanner.Err()
}
