package design

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/design/internal/measure"
	"github.com/netreopt/netreopt/internal/cpuclock"
)

// settings returns the configuration lines that go test does not print itself.
func settings(seed uint64) string {
	host, _ := os.Hostname()
	text := fmt.Sprintf("seed: %d\ngo: %s\nclock: %s\n# host: %s\n# cores: %d\n", seed, runtime.Version(), cpuclock.Name, host, runtime.NumCPU())
	for _, unit := range []string{measure.PivotsUnit, measure.WorkUnit, measure.InputUnit} {
		text += "Unit " + unit + " assume=exact\n"
	}
	return text
}

// plannedLines lists runs for the report, which names those that never came.
// Names that differ in one part are folded as key={a,b}.
func plannedLines(parent string, runs []run) string {
	var names [][]string
	for _, r := range runs {
		names = append(names, strings.Split(r.name(), "/"))
	}
	if len(names) == 0 {
		return ""
	}
	// Folding the base last leaves one line for each class and size.
	parts := len(names[0])
	for part := parts - 2; part >= 0; part-- {
		names = fold(names, part)
	}
	var text strings.Builder
	for _, name := range fold(names, parts-1) {
		fmt.Fprintf(&text, "# planned: %s/%s\n", parent, strings.Join(name, "/"))
	}
	return text.String()
}

func fold(names [][]string, part int) [][]string {
	var folded, levels [][]string
	index := map[string]int{}
	for _, name := range names {
		rest := strings.Join(slices.Concat(name[:part], name[part+1:]), "/")
		i, seen := index[rest]
		if !seen {
			i, index[rest] = len(folded), len(folded)
			folded, levels = append(folded, name), append(levels, nil)
		}
		_, level, _ := strings.Cut(name[part], "=")
		levels[i] = append(levels[i], level)
	}
	for i, name := range folded {
		if key, _, _ := strings.Cut(name[part], "="); len(levels[i]) > 1 {
			name[part] = key + "={" + strings.Join(levels[i], ",") + "}"
		}
	}
	return folded
}

func failedLine(name string, cause error) string {
	return fmt.Sprintf("# failed: %s: %s\n", name, strings.Join(strings.Fields(cause.Error()), " "))
}
