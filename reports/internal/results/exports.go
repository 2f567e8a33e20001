package results

import (
	"regexp"
	"slices"
	"strings"
)

// Benchmark tools put more than a level in a name. These functions take it apart.

func (t *table) has(names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(t.header, name) })
}

func (t *table) untangle() {
	switch {
	case t.has("name", "real_time", "cpu_time", "time_unit"):
		t.dropAggregates()
		t.splitNames(func(name string) (string, string) { stem, rest, _ := strings.Cut(name, "/"); return stem, rest })
	case t.has("name", "mean", "rounds"):
		t.splitNames(func(name string) (string, string) {
			stem, rest, _ := strings.Cut(name, "[")
			return stem, strings.TrimSuffix(rest, "]")
		})
	case t.has("command", "mean", "stddev"):
		t.generalizeCommands()
	}
}

var aggregate = regexp.MustCompile(`_(mean|median|stddev|cv|BigO|RMS)$`)

// dropAggregates keeps Google Benchmark's repetitions, or if there are none their means.
func (t *table) dropAggregates() {
	name := slices.Index(t.header, "name")
	t.summary = !slices.ContainsFunc(t.rows, func(r row) bool { return !aggregate.MatchString(r.cells[name]) })
	t.rows = slices.DeleteFunc(t.rows, func(r row) bool {
		stem, isMean := strings.CutSuffix(r.cells[name], "_mean")
		if isMean && t.summary {
			r.cells[name] = stem
		}
		return aggregate.MatchString(r.cells[name])
	})
}

// splitNames moves each name's arguments to a column of their own.
func (t *table) splitNames(cut func(name string) (stem, arguments string)) {
	name, stems := slices.Index(t.header, "name"), map[string]bool{}
	for _, r := range t.rows {
		stem, _ := cut(r.cells[name])
		stems[stem] = true
	}
	if len(stems) < 2 {
		return // the arguments are what is compared
	}
	own := !slices.ContainsFunc(t.header, func(h string) bool { return strings.HasPrefix(h, "param") })
	if own {
		t.header = append(t.header, "parameters")
	}
	for i := range t.rows {
		r := &t.rows[i]
		stem, arguments := cut(r.cells[name])
		if r.cells[name] = stem; own {
			r.cells = append(r.cells, arguments)
		}
	}
}

// generalizeCommands puts back the placeholders of hyperfine's parameter scans.
func (t *table) generalizeCommands() {
	command := slices.Index(t.header, "command")
	for i, header := range t.header {
		name, isParameter := strings.CutPrefix(header, "parameter_")
		for _, r := range t.rows {
			if at := strings.LastIndex(r.cells[command], r.cells[i]); isParameter && at >= 0 && r.cells[i] != "" {
				r.cells[command] = r.cells[command][:at] + "{" + name + "}" + r.cells[command][at+len(r.cells[i]):]
			}
		}
	}
}
