// Package analysis takes measurements to an analysis of variance, Tukey
// comparisons in every slice of the design, and checks on both.
package analysis

import (
	"cmp"
	"slices"
	"strings"
)

// Options are the user's choices. An empty name is guessed from the data.
type Options struct {
	Unit     string // the key of the blocks, or NoUnit
	Compare  string // the factor whose levels are compared
	Response string
	Ignore   []string // keys that are not factors
	Raw      bool     // analyse the values, not their logarithms
	Pooled   bool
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

func guessUnit(keys []string) string { return firstOf(keys, "base", "unit", "block", "subject") }

// guessCompare prefers a telling name, and then the first factor that is not a number.
func guessCompare(factors []Factor) string {
	var keys, wordy []string
	for _, f := range factors {
		if keys = append(keys, f.Name); !f.numeric() {
			wordy = append(wordy, f.Name)
		}
	}
	telling := firstOf(keys, "solver", "algorithm", "algo", "alg", "implementation", "impl", "method", "variant", "treatment")
	return cmp.Or(telling, append(wordy, keys...)[0])
}
