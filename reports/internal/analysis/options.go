// Package analysis takes measurements to an analysis of variance, Tukey
// comparisons in every slice of the design, and checks on both.
package analysis

import (
	"cmp"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// Options are the user's choices. An empty name is guessed from the data.
type Options struct {
	Unit         string // the key of the blocks, or NoUnit
	Compare      string // the factor whose levels are compared
	Response     string
	Ignore       []string // keys that are not factors
	Raw          bool     // analyse the values, not their logarithms
	Pooled       bool
	Better       results.Direction
	Limit, Shift float64 // in the response's unit
}

// NoUnit as a unit asks for a plain factorial.
const NoUnit = "none"

// These keys exist only when an option names them.
const (
	fileKey      = "file"
	benchmarkKey = "benchmark"
)

func (o Options) names(key string) bool { return o.Unit == key || o.Compare == key }

func firstOf(keys []string, wanted ...string) string {
	for _, want := range wanted {
		if i := slices.IndexFunc(keys, func(key string) bool { return strings.EqualFold(key, want) }); i >= 0 {
			return keys[i]
		}
	}
	return ""
}

func guessUnit(keys []string) string { return firstOf(keys, results.BlockWords.Words()...) }

// guessCompare prefers a telling name, and then the first factor that is not a number.
func guessCompare(factors []Factor) string {
	var keys, wordy, cases []string
	for _, f := range factors {
		if keys = append(keys, f.Name); results.UnitWords.Names(f.Name) {
			cases = append(cases, f.Name)
		} else if !f.numeric() {
			wordy = append(wordy, f.Name)
		}
	}
	others := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return slices.Contains(cases, key) })
	return cmp.Or(firstOf(keys, results.CompareWords.Words()...), slices.Concat(wordy, others, cases)[0])
}
