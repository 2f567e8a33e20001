// Package text turns the files that people have into lines of UTF-8. It needs only the
// standard library, since programs that embed the solvers import it.
package text

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Decode undoes gzip and UTF-16. It waits for no more than four bytes, so it suits pipes.
func Decode(in io.Reader) (*bufio.Reader, error) {
	buffered := bufio.NewReaderSize(in, 1<<16)
	head, _ := buffered.Peek(4)
	if bytes.HasPrefix(head, []byte{0x1f, 0x8b}) {
		unzipped, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, err
		}
		buffered = bufio.NewReaderSize(unzipped, 1<<16)
		head, _ = buffered.Peek(4)
	}
	switch start := string(head); {
	case len(head) < 2:
	case start == "\xff\xfe\x00\x00" || start == "\x00\x00\xfe\xff":
		return nil, errors.New("the file is UTF-32; save it as UTF-8")
	case start == "PK\x03\x04" || start == "\xd0\xcf\x11\xe0":
		return nil, errors.New("the file is a spreadsheet or a zip archive; save the table as CSV, or unpack it")
	case start == "\xfd7zX" || start == "\x28\xb5\x2f\xfd" || start[:len(start)-1] == "BZh":
		return nil, errors.New("the file is compressed, but not with gzip; unpack it first")
	case start[:2] == "\xff\xfe" || head[0] != 0 && head[1] == 0:
		return bufio.NewReader(utf16Reader{buffered, binary.LittleEndian}), nil
	case start[:2] == "\xfe\xff" || head[0] == 0 && head[1] != 0:
		return bufio.NewReader(utf16Reader{buffered, binary.BigEndian}), nil
	}
	return buffered, nil
}

type utf16Reader struct {
	source *bufio.Reader
	order  binary.ByteOrder
}

func (u utf16Reader) Read(p []byte) (n int, err error) {
	var units [2]byte
	for n+utf8.UTFMax <= len(p) && (n == 0 || u.source.Buffered() > 0) {
		if _, err = io.ReadFull(u.source, units[:]); err != nil {
			break
		}
		r := rune(u.order.Uint16(units[:]))
		if utf16.IsSurrogate(r) {
			if next, _ := u.source.Peek(2); len(next) == 2 && utf16.IsSurrogate(rune(u.order.Uint16(next))) {
				r = utf16.DecodeRune(r, rune(u.order.Uint16(next)))
				u.source.Discard(2)
			}
		}
		n += utf8.EncodeRune(p[n:], r)
	}
	return n, err
}

// SplitLines is a [bufio.SplitFunc] that ends a line at LF, CRLF or a lone CR, and keeps the ending.
func SplitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexByte(data[:min(len(data), 256)], '\n')
	if end < 0 {
		end = bytes.IndexAny(data, "\r\n")
	} else if cr := bytes.IndexByte(data[:end], '\r'); cr >= 0 {
		end = cr
	}
	switch {
	case end < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case end < 0 || data[end] == '\r' && end+1 == len(data) && !atEOF:
		return 0, nil, nil
	case data[end] == '\r' && end+1 < len(data) && data[end+1] == '\n':
		end++
	}
	return end + 1, data[:end+1], nil
}

// UTF8 reads a line that is not UTF-8 as Windows-1252, and reports whether it had to.
func UTF8(line string) (string, bool) {
	if utf8.ValidString(line) {
		return line, false
	}
	var recoded strings.Builder
	for _, c := range []byte(line) {
		if c >= 0x80 && c < 0xa0 {
			recoded.WriteRune(windows1252[c-0x80])
		} else {
			recoded.WriteRune(rune(c))
		}
	}
	return recoded.String(), true
}

// windows1252 is where that code page departs from Latin-1.
var windows1252 = []rune("€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ")
