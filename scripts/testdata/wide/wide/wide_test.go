package wide

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

var alphabets = []struct{ name, letters string }{{"words", "abcdefgh  "}, {"digits", "0123456789 "}, {"mixed", "aZ9 \"\né<"}}

var sink int

func run(b *testing.B, function func([]byte) int) {
	for _, alphabet := range alphabets {
		for _, size := range []int{16, 128, 1024, 8192, 65536} {
			b.Run(fmt.Sprintf("%s/%d", alphabet.name, size), func(b *testing.B) {
				random := rand.New(rand.NewPCG(1, 2))
				text := make([]byte, size)
				for i := range text {
					text[i] = alphabet.letters[random.IntN(len(alphabet.letters))]
				}
				b.ResetTimer()
				for range b.N {
					sink += function(text)
				}
			})
		}
	}
}

func BenchmarkCompress(b *testing.B) { run(b, Compress) }
func BenchmarkCount(b *testing.B)    { run(b, Count) }
func BenchmarkDigest(b *testing.B)   { run(b, Digest) }
func BenchmarkEncode(b *testing.B)   { run(b, Encode) }
func BenchmarkFold(b *testing.B)     { run(b, Fold) }
func BenchmarkHash(b *testing.B)     { run(b, Hash) }
func BenchmarkMarshal(b *testing.B)  { run(b, Marshal) }
func BenchmarkMatch(b *testing.B)    { run(b, Match) }
func BenchmarkQuote(b *testing.B)    { run(b, Quote) }
func BenchmarkSort(b *testing.B)     { run(b, Sort) }
