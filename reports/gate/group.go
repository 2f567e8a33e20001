package gate

import (
	"cmp"
	"fmt"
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

// A cell is one benchmark, measured on both sides.
type cell struct {
	name string // for people
	run  results.Run

	samples, allocations [2][]float64
	input                *float64
	isRate               bool // more is faster
}

// A group is the cells that are judged together.
type group struct {
	name  string
	cells []*cell
	judgement
}

func cellName(r results.Record, withPackage bool) string {
	name := r.Name
	if processors, varied := r.Level(results.ProcessorsKey); varied {
		name += "-" + processors
	}
	if withPackage {
		name = r.Package + "." + name
	}
	return name
}

// start makes the groups from a first set of results for each side.
func (r *Report) start(sets [2]*results.Set) error {
	all := slices.Concat(sets[base].Records, sets[head].Records)
	r.options.Response = cmp.Or(r.options.Response, results.UsualResponse(all))
	severalPackages := slices.ContainsFunc(sets[base].Records, func(record results.Record) bool { return record.Package != all[0].Package })
	cells, groups := map[string]*cell{}, map[string]*group{}
	for s, set := range sets {
		for _, record := range set.Records {
			name := cellName(record, severalPackages)
			if cells[name] == nil {
				cells[name] = &cell{name: name, run: record.Run, isRate: results.IsRate(r.options.Response)}
				key := cmp.Or(r.groupName(record.Run), name)
				if groups[key] == nil {
					groups[key] = &group{name: key}
					r.groups = append(r.groups, groups[key])
				}
				groups[key].cells = append(groups[key].cells, cells[name])
			}
			if err := cells[name].add(side(s), record, r.options.Response); err != nil {
				return err
			}
		}
	}
	for _, key := range r.options.By {
		if !slices.ContainsFunc(all, func(record results.Record) bool { _, has := record.Level(key); return has }) {
			return fmt.Errorf("no benchmark's name has the key %q of --by", key)
		}
	}
	slices.SortFunc(r.groups, func(a, b *group) int { return cmp.Compare(a.name, b.name) })
	for _, g := range r.groups {
		slices.SortFunc(g.cells, func(a, b *cell) int { return cmp.Compare(a.name, b.name) })
		for _, c := range g.cells {
			for s, samples := range c.samples {
				if len(samples) == 0 {
					return fmt.Errorf("%s is missing from the %v", c.name, side(s))
				}
			}
		}
	}
	return nil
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

func (c *cell) add(s side, record results.Record, response string) error {
	value, has := record.Values[response]
	if !has || !(value > 0) || math.IsInf(value, 0) {
		return fmt.Errorf("%s: %s has no positive %s", record.Where(), c.name, response)
	}
	if input, has := record.Values[results.InputUnit]; has && c.input == nil {
		c.input = &input
	} else if has && input != *c.input {
		return fmt.Errorf("%s ran on different inputs: its %s is %.0f and %.0f", c.name, results.InputUnit, *c.input, input)
	}
	c.samples[s] = append(c.samples[s], value)
	if allocations, has := record.Values["allocs/op"]; has {
		c.allocations[s] = append(c.allocations[s], allocations)
	}
	return nil
}
