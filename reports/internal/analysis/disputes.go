package analysis

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// A Dispute is a case on which two levels contradict each other.
type Dispute struct{ Case, Claims string }

// optimaDiffer is how far apart two optima are, as a share, before the usual gaps of solvers cannot explain it.
const optimaDiffer = 1e-3

// withoutDisputes notes the contradictions in a table. It leaves out the cases with opposite
// verdicts, since the time of a wrong answer is none, and nothing says whose it is.
func (d *Data) withoutDisputes(records []results.Record, compare string) []results.Record {
	caseOf := func(r results.Record) string {
		var parts []string
		for _, l := range r.Labels {
			if l.Key != compare {
				parts = append(parts, l.Value)
			}
		}
		return strings.Join(parts, "/")
	}
	first, firstOptimum := map[string]results.Record{}, map[string]results.Record{}
	disputed, unequal := map[string]bool{}, map[string]bool{}
	for _, r := range records {
		if r.Claim.Verdict == results.NoVerdict {
			continue
		}
		name := caseOf(r)
		level, _ := r.Level(compare)
		earlier, hasEarlier := first[name]
		other, _ := earlier.Level(compare)
		switch {
		case !hasEarlier:
			first[name] = r
		case earlier.Claim.Verdict != r.Claim.Verdict && other != level && !disputed[name]:
			disputed[name] = true
			d.Disputes = append(d.Disputes, Dispute{name, fmt.Sprintf("%s says %s and %s says %s", other, earlier.Claim.Word, level, r.Claim.Word)})
		}
		if r.Claim.Optimum == nil {
			continue
		}
		earlier, hasEarlier = firstOptimum[name]
		other, _ = earlier.Level(compare)
		switch {
		case !hasEarlier:
			firstOptimum[name] = r
		case differ(*earlier.Claim.Optimum, *r.Claim.Optimum) && other != level && !unequal[name]:
			unequal[name] = true
			d.Discrepancies = append(d.Discrepancies, Dispute{name, fmt.Sprintf("%s has %.8g and %s has %.8g", other, *earlier.Claim.Optimum, level, *r.Claim.Optimum)})
		}
	}
	if len(disputed) == 0 {
		return records
	}
	return slices.DeleteFunc(slices.Clone(records), func(r results.Record) bool { return disputed[caseOf(r)] })
}

func differ(a, b float64) bool { return math.Abs(a-b) > optimaDiffer*max(math.Abs(a), math.Abs(b), 1) }
