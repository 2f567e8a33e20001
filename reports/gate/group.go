package gate

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// A side is a version of the code.
type side uint8

const (
	base side = iota
	head
)

func (s side) String() string { return [...]string{"base", "head"}[s] }

// A series is the values of one unit on each side, paired in order.
type series struct {
	values [2][]float64
	higher bool // more is better
}

// A cell is one benchmark, measured on both sides.
type cell struct {
	name     string // for people
	run      results.Run
	response string

	samples series
	apart   series             // the response again, with the sides run in turn and unbound
	watched map[string]*series // allocations, bytes, and the units whose direction is declared
	input   *float64

	launcher *launcher
	length   string // the -benchtime of a sample, once it is known
}

// A group is the cells that are judged together.
type group struct {
	name  string
	cells []*cell
	judgement
}

// runName tells apart the results of one package.
func runName(r results.Run) string {
	if processors, varied := r.Level(results.ProcessorsKey); varied {
		return r.Name + "-" + processors
	}
	return r.Name
}

// start makes the groups from a first set of results for each side. It returns the
// benchmarks that one side lacks, by that side.
func (r *Report) start(records [2][]results.Record) (missing [2][]string, err error) {
	all := slices.Concat(records[base], records[head])
	severalPackages := slices.ContainsFunc(records[base], func(record results.Record) bool { return record.Package != records[base][0].Package }) ||
		slices.ContainsFunc(records[head], func(record results.Record) bool { return record.Package != records[head][0].Package })
	severalPackages = severalPackages || r.live && len(all) > 0 && all[0].Package != all[len(all)-1].Package
	byName := map[string]*[2][]results.Record{}
	for s, list := range records {
		for _, record := range list {
			name := runName(record.Run)
			if severalPackages {
				name = record.Package + "." + name
			}
			if byName[name] == nil {
				byName[name] = new([2][]results.Record)
			}
			byName[name][s] = append(byName[name][s], record)
		}
	}
	for _, key := range r.options.By {
		if len(all) > 0 && !slices.ContainsFunc(all, func(record results.Record) bool { _, has := record.Level(key); return has }) {
			return missing, fmt.Errorf("no benchmark's name has the key %q of --by", key)
		}
	}
	groups := map[string]*group{}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		own := byName[name]
		if lacking := slices.IndexFunc(own[:], func(list []results.Record) bool { return len(list) == 0 }); lacking >= 0 {
			missing[lacking] = append(missing[lacking], name)
			continue
		}
		c := r.newCell(name, slices.Concat(own[:]...))
		for s, list := range own {
			for _, record := range list {
				err = cmp.Or(err, c.add(side(s), record))
			}
		}
		key := cmp.Or(r.groupName(c.run), name)
		if groups[key] == nil {
			groups[key] = &group{name: key}
			r.groups = append(r.groups, groups[key])
		}
		groups[key].cells = append(groups[key].cells, c)
	}
	slices.SortFunc(r.groups, func(a, b *group) int { return cmp.Compare(a.name, b.name) })
	if r.response = cmp.Or(r.options.Response, "ns/op"); r.options.Response == "" && len(all) > 0 {
		r.response = results.UsualResponse(all)
	}
	return missing, err
}

func (r *Report) newCell(name string, records []results.Record) *cell {
	c := &cell{name: name, run: records[0].Run, response: cmp.Or(r.options.Response, results.UsualResponse(records))}
	c.watched = map[string]*series{"allocs/op": {}, "B/op": {}}
	better := results.Direction(r.options.Better)
	for _, record := range records {
		better = cmp.Or(better, record.Better[c.response])
		for unit, declared := range record.Better {
			c.watched[unit] = &series{higher: declared == results.Higher}
		}
	}
	delete(c.watched, c.response)
	c.samples.higher = better == results.Higher || better == results.Unstated && results.IsRate(c.response)
	c.apart.higher = c.samples.higher
	return c
}

func (r *Report) groupName(run results.Run) string {
	keys := r.options.By
	if keys == nil {
		keys = []string{"solver", "change"}
	}
	var parts []string
	for _, key := range keys {
		level, has := run.Level(key)
		if !has {
			return ""
		}
		parts = append(parts, key+"="+level)
	}
	return strings.Join(parts, "/")
}

func (s *series) add(at side, record results.Record, unit string) error {
	value, has := record.Values[unit]
	if !has || !(value >= 0) || math.IsInf(value, 0) || value == 0 && results.IsTime(unit) {
		return fmt.Errorf("%s: %s has no positive %s", record.Where(), record.Name, unit)
	}
	s.values[at] = append(s.values[at], value)
	return nil
}

func (c *cell) add(s side, record results.Record) error {
	if input, has := record.Values[results.InputUnit]; has && c.input == nil {
		c.input = &input
	} else if has && input != *c.input {
		return fmt.Errorf("%s ran on different inputs: its %s is %.0f and %.0f", c.name, results.InputUnit, *c.input, input)
	}
	for unit, watched := range c.watched {
		_ = watched.add(s, record, unit) // a benchmark need not have it
	}
	return c.samples.add(s, record, c.response)
}

// forget drops the values so far.
func (c *cell) forget() {
	c.samples.values = [2][]float64{}
	for _, watched := range c.watched {
		watched.values = [2][]float64{}
	}
}
