package results

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	maxLine = 1 << 20
	maxFile = 512 << 20
)

var colourCodes = regexp.MustCompile("\x1b\\[[0-9;]*m")

// readLines hands over each line, in UTF-8, as it arrives, and returns them
// all. A line ends in "\n" unless the file stops without one.
func readLines(in Source, set *Set, each func(line string)) ([]string, error) {
	text, err := decode(in.Reader)
	if err != nil {
		return nil, err
	}
	scanner := bufio.NewScanner(text)
	scanner.Buffer(nil, maxLine)
	scanner.Split(splitLines)
	var lines []string
	warned := false
	for size := 0; scanner.Scan(); {
		line := scanner.Text()
		if size += len(line) + 16; size > maxFile {
			return nil, fmt.Errorf("the text is past the limit of %d MiB", maxFile>>20)
		}
		if !utf8.ValidString(line) {
			line, _ = charmap.Windows1252.NewDecoder().String(line) // every byte has a meaning
			if !warned {
				set.Warnings = append(set.Warnings, fmt.Sprintf("%s:%d: the text is not UTF-8, and is read as Windows-1252", in.Name, len(lines)+1))
			}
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

// splitLines ends a line at LF, CRLF or a lone CR, and keeps the ending.
func splitLines(data []byte, atEOF bool) (int, []byte, error) {
	i := bytes.IndexAny(data, "\r\n")
	switch {
	case i < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case i < 0 || data[i] == '\r' && i+1 == len(data) && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[i:], []byte("\r\n")):
		i++
	}
	return i + 1, data[:i+1], nil
}

// decode undoes gzip and UTF-16.
func decode(in io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(in)
	head, _ := buffered.Peek(4)
	if bytes.HasPrefix(head, []byte{0x1f, 0x8b}) {
		unzipped, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, err
		}
		buffered = bufio.NewReader(unzipped)
		head, _ = buffered.Peek(4)
	}
	utf16 := func(order unicode.Endianness) (io.Reader, error) {
		return transform.NewReader(buffered, unicode.UTF16(order, unicode.UseBOM).NewDecoder()), nil
	}
	switch start := string(head); {
	case len(head) < 2:
	case start == "\xff\xfe\x00\x00" || start == "\x00\x00\xfe\xff":
		return nil, errors.New("the file is UTF-32; save it as UTF-8")
	case start == "PK\x03\x04" || start == "\xd0\xcf\x11\xe0":
		return nil, errors.New("the file is a spreadsheet or a zip archive; save the table as CSV")
	case start[:2] == "\xff\xfe" || head[0] != 0 && head[1] == 0:
		return utf16(unicode.LittleEndian)
	case start[:2] == "\xfe\xff" || head[0] == 0 && head[1] != 0:
		return utf16(unicode.BigEndian)
	}
	return buffered, nil
}
