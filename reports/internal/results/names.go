package results

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// ProcessorsKey is the factor that go test's -cpu flag makes.
const ProcessorsKey = "procs"

const maxPlanned = 1_000_000

// parseName splits a name at its slashes. A part with no key is named by its place.
func parseName(pkg, name string) Run {
	parts := strings.Split(name, "/")
	run := Run{Package: pkg, Name: name, Benchmark: cmp.Or(strings.TrimPrefix(parts[0], "Benchmark"), parts[0])}
	for i, part := range parts[1:] {
		key, value, keyed := strings.Cut(part, "=")
		if _, taken := run.Level(key); !keyed || key == "" || taken {
			key, value = fmt.Sprintf("part%d", i+1), part
		}
		run.Labels = append(run.Labels, Label{key, value})
	}
	return run
}

func splitProcessors(name string) (stem, processors string) {
	stem = strings.TrimRight(name, "0123456789")
	if stem == name || !strings.HasSuffix(stem, "-") {
		return name, ""
	}
	return stem[:len(stem)-1], name[len(stem):]
}

// labelRecords parses the names of one file. On one processor go test adds no
// -N, so such an ending counts processors only if every name has one, or the name
// also occurs, or was planned, without. It is a factor only if one name has several.
// Only the first records, those measured, are sure to have their endings.
func labelRecords(records []Record, measured int, planned []Run) {
	isPlanned := map[string]bool{}
	for _, run := range planned {
		isPlanned[run.Name] = true
	}
	everyName := true
	endings := map[string]map[string]bool{}
	for _, r := range records[:measured] {
		stem, processors := splitProcessors(r.Name)
		if endings[stem] == nil {
			endings[stem] = map[string]bool{}
		}
		endings[stem][processors] = true
		everyName = everyName && processors != ""
	}
	// Sizes such as sha-1 and sha-256 look the same. But go test never writes -1,
	// and a list of counts starts below a hundred.
	for _, set := range endings {
		small := slices.ContainsFunc(slices.Collect(maps.Keys(set)), func(n string) bool { return len(n) < 3 })
		if len(set) > 1 && (set["1"] || set["0"] || !small) {
			everyName = false
		}
	}
	for i := range records {
		r := &records[i]
		stem, processors := splitProcessors(r.Name)
		if !everyName && !endings[stem][""] && !isPlanned[stem] {
			r.Run = parseName(r.Package, r.Name)
		} else if r.Run = parseName(r.Package, stem); len(endings[stem]) > 1 {
			r.Labels = append(r.Labels, Label{ProcessorsKey, cmp.Or(processors, "1")})
		} else if i < measured {
			r.Context = append(slices.Clip(r.Context), Label{ProcessorsKey, cmp.Or(processors, "1")})
		}
	}
}

// expand unfolds a{1,2}b to a1b and a2b, unless that makes more names than limit.
func expand(pattern string, limit int) (names []string, fits bool) {
	names = []string{""}
	for pattern != "" {
		literal, rest, _ := strings.Cut(pattern, "{")
		choices, after, _ := strings.Cut(rest, "}")
		if len(names)*(1+strings.Count(choices, ",")) > limit || len(names[0])+len(literal) > 1000 {
			return nil, false
		}
		var longer []string
		for _, name := range names {
			for choice := range strings.SplitSeq(choices, ",") {
				longer = append(longer, name+literal+choice)
			}
		}
		names, pattern = longer, after
	}
	return names, true
}
