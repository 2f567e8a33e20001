package netfile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/memory"
	"github.com/netreopt/netreopt/internal/text"
	"github.com/netreopt/netreopt/solvers"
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
	quoting bool  // a field may be in quotes
	spent   int64 // bytes

	passedOver []string // the first fields of lines that are skipped as comments are
}

func newLines(r io.Reader, file string) *lines {
	l := &lines{file: file, fields: make([][]byte, 0, maxFields)}
	decoded, err := text.Decode(r)
	if err != nil {
		l.failRead(err)
		return l
	}
	l.scanner = bufio.NewScanner(decoded)
	l.scanner.Buffer(make([]byte, 1<<16), MaxLineLength)
	l.scanner.Split(text.SplitLines)
	return l
}

// The bytes that it takes to read and solve one of each.
const arcBytes, decimalBytes, longBytes, nodeBytes, changeBytes = 170, 40, 50, 260, 200

// spend refuses a file before it would exhaust the memory.
func (l *lines) spend(bytes int) {
	if l.spent += int64(bytes); l.spent > memory.Limit() {
		l.fail(fmt.Sprintf("the file is too large for the memory: by this line it needs the %d MB that this process may take", memory.Limit()>>20))
	}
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
	for l.scan() {
		line := skipSpace(l.scanner.Bytes())
		if isComment(line) {
			continue
		}
		tag, line := cutField(line)
		if l.passesOver(tag) {
			continue
		}
		if l.tag = tag[0] | 0x20; len(tag) != 1 || l.tag < 'a' || l.tag > 'z' {
			l.failAt(l.number, cmp.Or(foreign(l.scanner.Text()), errors.New("a line cannot start with "+quote(tag)+"; comments start with c")))
			return false
		}
		for l.fields = l.fields[:0]; len(line) > 0 && len(l.fields) < maxFields; {
			field, rest := cutField(line)
			if l.quoting && line[0] == '"' {
				if quoted, err := strconv.QuotedPrefix(string(line)); err == nil {
					field, rest = line[:len(quoted)], skipSpace(line[len(quoted):])
				}
			}
			line = rest
			l.fields = append(l.fields, field)
		}
		return true
	}
	return false
}

func (l *lines) passesOver(tag []byte) bool {
	for _, word := range l.passedOver {
		if bytes.EqualFold(tag, []byte(word)) {
			return true
		}
	}
	return false
}

// isComment takes a line with no blanks at its start. It is also true of an empty one.
func isComment(line []byte) bool { return len(line) == 0 || line[0]|0x20 == 'c' || line[0] == '#' }

// scan moves to the next line of any kind.
func (l *lines) scan() bool {
	if l.err != nil {
		return false
	}
	found := l.scanner.Scan()
	if found {
		l.number++
	}
	if err := l.scanner.Err(); err != nil { // a line is then only what came before the fault
		l.failRead(err)
	}
	return found && l.err == nil
}

// maxFields is more than any line has.
const maxFields = 8

// spaceWidth returns the size of the blank that starts text, or zero. Blanks
// include the byte-order mark and the end-of-file mark of DOS.
func spaceWidth(text []byte) int {
	if c := text[0]; c < utf8.RuneSelf {
		if c == ' ' || c-'\t' <= '\r'-'\t' || c == 0x1a {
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

// expect checks that the line has a field for each word of form after the first, and then at most a comment.
func (l *lines) expect(fields int, form string) bool {
	if len(l.fields) > fields && (l.is(fields, "c") || l.fields[fields][0] == '#') {
		l.fields = l.fields[:fields]
	}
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

func (l *lines) failField(field []byte, what string, err error) {
	l.failAt(l.number, fmt.Errorf("%s %s %w", what, quote(field), err))
}

// parse reads a supply, bound or cost.
func (l *lines) parse(field []byte, kind solvers.Kind) given.Value {
	if x, isPlain := plainWhole(field); isPlain {
		return given.Whole(x)
	}
	x, err := given.Parse(kind, field)
	if err != nil {
		l.failField(field, kind.String(), err)
	} else if !x.IsShortest() {
		l.spend(longBytes + len(field)/2)
	}
	return x
}

func (l *lines) value(field int, kind solvers.Kind) given.Value {
	return l.parse(l.fields[field], kind)
}

// The numbers of a solution have orders within these, which no network's exact answer passes.
const leastOrder, mostOrder = -decimal.MaxDigits, 120

// finite reads any other number.
func (l *lines) finite(field int, what string) decimal.Number {
	x, err := decimal.Parse(l.fields[field])
	switch {
	case err != nil && given.IsInfinity(l.fields[field]), !x.IsZero() && x.Order() > mostOrder:
		err = errors.New("is too large")
	case !x.IsZero() && x.Order() < leastOrder:
		err = errors.New("is too near zero")
	}
	if err != nil {
		l.failField(l.fields[field], what, err)
		return decimal.Number{}
	}
	return x
}

func (l *lines) whole(field int, what string) int64 {
	if x, isPlain := plainWhole(l.fields[field]); isPlain {
		return x
	}
	x, fit := l.finite(field, what).Floor(0)
	if fit != decimal.Exact {
		l.fail(fmt.Sprintf("%s %s is not a whole number of 64 bits", what, quote(l.fields[field])))
	}
	return x
}

// plainWhole reads the commonest field, a few digits and nothing else, without the general parser.
func plainWhole(field []byte) (x int64, isPlain bool) {
	if len(field) == 0 || len(field) > decimal.ShortDigits {
		return 0, false
	}
	for _, c := range field {
		if c-'0' > 9 {
			return 0, false
		}
		x = 10*x + int64(c-'0')
	}
	return x, true
}

// count reads a header's count and checks it against a limit.
func (l *lines) count(field int, what string, limit int64) int64 {
	n := l.whole(field, "the count of "+what)
	if n < 0 || n > limit {
		l.fail(fmt.Sprintf("%d %s: the count must be from 0 to the limit of %d", n, what, limit))
		return 0
	}
	return n
}

// affordable returns one more than the things of a size that the memory has room for.
func (l *lines) affordable(bytes int) int {
	return int(min(max(memory.Limit()-l.spent, 0)/int64(bytes), solvers.MaxArcs)) + 1
}
