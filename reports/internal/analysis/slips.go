package analysis

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/netreopt/netreopt/reports/internal/page"
)

// Slips names levels that may be slips of the pen: one that looks like another,
// or has far fewer results than the others. They are analysed as they stand.
func (d *Data) Slips() []string {
	var slips []string
	check := func(f Factor, levelOf func(Observation) int) {
		counts := make([]int, len(f.Levels))
		for _, o := range d.Observations {
			counts[levelOf(o)]++
		}
		for _, loss := range d.Losses {
			counts[levelOf(loss.Observation)]++
		}
		usual, spellings := slices.Sorted(slices.Values(counts))[len(counts)/2], map[string]string{}
		for i, level := range f.Levels {
			folded := strings.ToLower(norm.NFKC.String(level))
			if twin, taken := spellings[folded]; taken {
				slips = append(slips, fmt.Sprintf("%q and %q are taken as different levels of %s.", twin, level, f.Name))
				return
			}
			if spellings[folded] = level; 8*counts[i] <= usual {
				slips = append(slips, fmt.Sprintf("Level %q of %s has %s, where %d are usual. Is it misspelt?", level, f.Name, page.Count(counts[i], "result"), usual))
				return
			}
		}
	}
	for i, f := range d.Factors {
		check(f, func(o Observation) int { return o.Levels[i] })
	}
	if d.HasUnit() {
		check(d.Unit, func(o Observation) int { return o.Unit })
	}
	return slips
}
