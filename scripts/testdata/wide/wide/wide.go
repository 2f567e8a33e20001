// Package wide has 150 benchmarks: ten functions, on three kinds of text in five sizes.
package wide

import (
	"bytes"
	"compress/lzw"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"hash/fnv"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Each function does its work so many times. gate-trials.sh raises one.
const (
	compressPasses = 4
	countPasses    = 4
	digestPasses   = 4
	encodePasses   = 4
	foldPasses     = 4
	hashPasses     = 4
	marshalPasses  = 4
	matchPasses    = 4
	quotePasses    = 4
	sortPasses     = 4
)

func Compress(text []byte) (size int) {
	for range compressPasses {
		w := lzw.NewWriter(io.Discard, lzw.LSB, 8)
		size, _ = w.Write(text)
		w.Close()
	}
	return size
}

func Count(text []byte) int {
	counts := map[string]int{}
	words := strings.Fields(string(text))
	for range countPasses {
		for _, word := range words {
			counts[word]++
		}
	}
	return len(counts)
}

func Digest(text []byte) (sum int) {
	for range digestPasses {
		sum += int(sha256.Sum256(text)[0])
	}
	return sum
}

func Encode(text []byte) (size int) {
	for range encodePasses {
		size += len(base64.StdEncoding.EncodeToString(text))
	}
	return size
}

func Fold(text []byte) (size int) {
	for range foldPasses {
		size += len(bytes.ToUpper(text))
	}
	return size
}

func Hash(text []byte) int {
	h := fnv.New64a()
	for range hashPasses {
		h.Write(text)
	}
	return int(h.Sum64())
}

func Marshal(text []byte) (size int) {
	for range marshalPasses {
		encoded, _ := json.Marshal(strings.Fields(string(text)))
		size += len(encoded)
	}
	return size
}

var doubled = regexp.MustCompile(`[a-e]{2}|\d\d`)

func Match(text []byte) (count int) {
	for range matchPasses {
		count += len(doubled.FindAllIndex(text, -1))
	}
	return count
}

func Quote(text []byte) (size int) {
	for range quotePasses {
		size += len(strconv.Quote(string(text)))
	}
	return size
}

func Sort(text []byte) (least int) {
	sorted := make([]byte, len(text))
	for range sortPasses {
		copy(sorted, text)
		slices.Sort(sorted)
	}
	return int(sorted[0])
}
