package dimacs

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf8"
)

// decode undoes compression, a byte-order mark and UTF-16. Data fields are
// ASCII, so any other encoding of comments passes through untouched.
func decode(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReaderSize(r, 1<<16)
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
	case start == "PK\x03\x04" || start == "\xfd7zX" || start == "\x28\xb5\x2f\xfd" || start[:len(start)-1] == "BZh":
		return nil, errors.New("the file is compressed, but not with gzip; unpack it first")
	case start[:2] == "\xff\xfe" || head[0] != 0 && head[1] == 0:
		return &utf16Reader{buffered, binary.LittleEndian}, nil
	case start[:2] == "\xfe\xff" || head[0] == 0 && head[1] != 0:
		return &utf16Reader{buffered, binary.BigEndian}, nil
	}
	return buffered, nil
}

// A utf16Reader yields UTF-8. Surrogates can occur only in comments, and
// become the replacement character.
type utf16Reader struct {
	source *bufio.Reader
	order  binary.ByteOrder
}

func (u *utf16Reader) Read(p []byte) (n int, err error) {
	var unit [2]byte
	for n+utf8.UTFMax <= len(p) {
		if _, err = io.ReadFull(u.source, unit[:]); err != nil {
			break
		}
		n += utf8.EncodeRune(p[n:], rune(u.order.Uint16(unit[:])))
	}
	return n, err
}
