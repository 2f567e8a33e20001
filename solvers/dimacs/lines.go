package dimacs

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// Limits on files, beside solvers.MaxNodes and solvers.MaxArcs.
const (
	MaxSteps      = 100_000_000
	MaxLineLength = 16 << 20
)

// An Error is a fault in a file.
type Error struct {
	File string
	Line int // zero if the fault is in no one line
	Err  error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// lines yields the data lines of a file, split into fields. The first fault
// sticks in err, so a caller can parse a whole line before it looks.
type lines struct {
	file    string
	scanner *bufio.Scanner
	number  int
	tag     byte     // the first field, in lower case
	fields  [][]byte // the others
	err     error
}

func newLines(r io.Reader, file string) *lines {
	l := &lines{file: file, fields: make([][]byte, 0, maxFields)}
	text, err := decode(r)
	if err != nil {
		l.failRead(err)
		return l
	}
	l.scanner = bufio.NewScanner(bufio.NewReaderSize(text, 1<<12))
	l.scanner.Buffer(make([]byte, 1<<16), MaxLineLength)
	l.scanner.Split(splitLine)
	return l
}

// splitLine ends a line at LF, CR or CRLF.
func splitLine(data []byte, atEOF bool) (advance int, line []byte, err error) {
	for i, c := range data {
		switch {
		case c > '\r':
		case c == '\n':
			return i + 1, data[:i], nil
		case c == '\r' && i+1 < len(data) && data[i+1] == '\n':
			return i + 2, data[:i], nil
		case c == '\r' && (i+1 < len(data) || atEOF):
			return i + 1, data[:i], nil
		}
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}

func (l *lines) failAt(line int, err error) {
	if l.err == nil {
		l.err = &Error{File: l.file, Line: line, Err: err}
	}
}

func (l *lines) fail(cause string) { l.failAt(l.number, errors.New(cause)) }

func (l *lines) failRead(err error) {
	switch {
	case errors.Is(err, bufio.ErrTooLong):
		l.failAt(l.number+1, fmt.Errorf("the line is longer than the limit of %d bytes", MaxLineLength))
	case errors.Is(err, io.ErrUnexpectedEOF):
		l.failAt(l.number, errors.New("the file is cut off"))
	default:
		l.failAt(l.number, err)
	}
}

// next moves to the next line that is neither blank nor a comment.
func (l *lines) next() bool {
	for l.err == nil && l.scanner.Scan() {
		l.number++
		if err := l.scanner.Err(); err != nil {
			break // the line is only what came before the fault
		}
		line := skipSpace(l.scanner.Bytes())
		if len(line) == 0 || line[0]|0x20 == 'c' || line[0] == '#' {
			continue
		}
		tag, line := cutField(line)
		if l.tag = tag[0] | 0x20; len(tag) != 1 || l.tag < 'a' || l.tag > 'z' {
			l.fail("a line cannot start with " + quote(tag) + "; comments start with c")
			return false
		}
		for l.fields = l.fields[:0]; len(line) > 0 && len(l.fields) < maxFields; {
			var field []byte
			field, line = cutField(line)
			l.fields = append(l.fields, field)
		}
		return true
	}
	if l.err == nil && l.scanner.Err() != nil {
		l.failRead(l.scanner.Err())
	}
	return false
}

// maxFields is more than any line has.
const maxFields = 8

// spaceWidth returns the size of the blank that starts text, or zero. Blanks
// include the byte-order mark and the end-of-file mark of DOS.
func spaceWidth(text []byte) int {
	if c := text[0]; c < utf8.RuneSelf {
		if c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == 0x1a {
			return 1
		}
		return 0
	}
	if r, size := utf8.DecodeRune(text); unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' {
		return size
	}
	return 0
}

func skipSpace(text []byte) []byte {
	for len(text) > 0 && spaceWidth(text) > 0 {
		text = text[spaceWidth(text):]
	}
	return text
}

func cutField(text []byte) (field, rest []byte) {
	end := 1
	for end < len(text) && (text[end]-'!' < 94 || spaceWidth(text[end:]) == 0) {
		end++
	}
	return text[:end], skipSpace(text[end:])
}

// quote shows a field in a message, shortened and escaped.
func quote(field []byte) string {
	if len(field) > 32 {
		return strconv.Quote(string(field[:32])) + "..."
	}
	return strconv.Quote(string(field))
}

// expect checks that the line has a field for each word of form after the first.
func (l *lines) expect(fields int, form string) bool {
	if len(l.fields) != fields {
		count := strconv.Itoa(len(l.fields))
		if len(l.fields) == maxFields {
			count += " or more"
		}
		l.fail(fmt.Sprintf("expected %q, but %c is followed by %s fields, not %d", form, l.tag, count, fields))
	}
	return l.err == nil
}

func (l *lines) is(field int, word string) bool {
	return field < len(l.fields) && bytes.EqualFold(l.fields[field], []byte(word))
}

func (l *lines) decimal(field int, what string) decimal {
	d, err := parseDecimal(l.fields[field])
	if err != nil {
		l.failAt(l.number, fmt.Errorf("%s %s %w", what, quote(l.fields[field]), err))
	}
	return d
}

func (l *lines) whole(field int, what string) int64 {
	d := l.decimal(field, what)
	if d.places != 0 {
		l.fail(fmt.Sprintf("%s %s is not a whole number", what, quote(l.fields[field])))
	}
	return d.units
}

// count reads a header's count and checks it against a limit.
func (l *lines) count(field int, what string, limit int) int {
	n := l.whole(field, "the count of "+what)
	if n < 0 || n > int64(limit) {
		l.fail(fmt.Sprintf("%d %s: the count must be from 0 to the limit of %d", n, what, limit))
		return 0
	}
	return int(n)
}
