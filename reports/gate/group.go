package gate

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// A group is the cells that are judged together, and the questions that are asked of them.
type group struct {
	name, label string
	cells       []*cell
	questions   []*question // the first is about the whole group
}

func (g *group) outcome() outcome {
	if g.isOutrun() {
		return regressed
	}
	worst := passed
	for _, q := range g.questions {
		worst = max(worst, q.outcome)
	}
	return worst
}

func (g *group) isOutrun() bool {
	return slices.ContainsFunc(g.cells, func(c *cell) bool { return c.outrun })
}

// main returns the question whose estimate stands for the group.
func (g *group) main() *question {
	whole := g.questions[0]
	if whole.overruled || whole.outcome != regressed && whole.twin != nil && whole.twin.outcome == regressed {
		return whole.twin
	}
	return whole
}

// A benchmark is the records that have one name, on each side.
type benchmark struct {
	pkg, name string
	records   [2][]results.Record
}

// lackingSide returns a side that has no record.
func (b *benchmark) lackingSide() (_ side, exists bool) {
	if len(b.records[base]) == 0 {
		return base, true
	}
	return head, len(b.records[head]) == 0
}

// runName tells apart the results of one package.
func runName(r results.Record) string {
	if processors, varied := r.Level(results.ProcessorsKey); varied {
		return r.Name + "-" + processors
	}
	return r.Name
}

// A naming says what benchmarks are called, in a run of some packages.
type naming struct {
	several bool
	shared  string // the folders that begin every package's path
}

func newNaming(packages []string) naming {
	packages = slices.Compact(slices.Sorted(slices.Values(packages)))
	if len(packages) < 2 {
		return naming{}
	}
	shared := path.Dir(packages[0])
	isOutside := func(pkg string) bool { return !strings.HasPrefix(pkg, shared+"/") }
	for shared != "." && shared != "/" && slices.ContainsFunc(packages, isOutside) {
		shared = path.Dir(shared)
	}
	return naming{several: true, shared: shared + "/"}
}

// name is for programs.
func (n naming) name(pkg, benchmark string) string {
	if !n.several {
		return benchmark
	}
	return pkg + "." + benchmark
}

// label is for people.
func (n naming) label(pkg, benchmark string) string {
	if pkg == "." {
		return benchmark
	}
	return n.name(strings.TrimPrefix(pkg, n.shared), benchmark)
}

// match sorts records into benchmarks, in the order of their names.
func match(records [2][]results.Record, n naming, nameOf func(results.Record) string) (benchmarks []*benchmark) {
	byName := map[string]*benchmark{}
	for s, list := range records {
		for _, record := range list {
			key := n.name(record.Package, nameOf(record))
			if byName[key] == nil {
				byName[key] = &benchmark{pkg: record.Package, name: nameOf(record)}
			}
			byName[key].records[s] = append(byName[key].records[s], record)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(byName)) {
		benchmarks = append(benchmarks, byName[key])
	}
	return benchmarks
}

func (r *Report) newCell(b *benchmark) *cell {
	c := newCell(slices.Concat(b.records[:]...), r.options)
	c.name = r.naming.name(b.pkg, b.name)
	c.label = r.naming.label(b.pkg, b.name)
	return c
}

// arrange puts the cells in groups, and poses the questions.
func (r *Report) arrange(cells []*cell) error {
	for _, key := range r.options.By {
		hasKey := func(c *cell) bool { _, has := c.run.Level(key); return has }
		if len(cells) > 0 && !slices.ContainsFunc(cells, hasKey) {
			return fmt.Errorf("no benchmark's name has the key %q of --by", key)
		}
	}
	groups := map[string]*group{}
	for _, c := range cells {
		keyed := r.groupName(c.run)
		name := cmp.Or(keyed, c.name)
		if groups[name] == nil {
			groups[name] = &group{name: name, label: cmp.Or(keyed, c.label)}
		}
		groups[name].cells = append(groups[name].cells, c)
	}
	for _, name := range slices.Sorted(maps.Keys(groups)) {
		r.pose(groups[name])
		r.groups = append(r.groups, groups[name])
	}
	r.response = cmp.Or(r.options.Response, "ns/op")
	if len(cells) > 0 && !slices.ContainsFunc(cells, func(c *cell) bool { return c.unit() != cells[0].unit() }) {
		r.response = cells[0].unit()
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

func (r *Report) pose(g *group) {
	ask := func(as role, cells []*cell) {
		q := newQuestion(as, oneProcessor, cells, r.options.Threshold)
		g.questions = append(g.questions, q)
		if r.live && !slices.ContainsFunc(cells, (*cell).timesCPU) {
			q.twin = newQuestion(inParallel, allProcessors, cells, r.options.Threshold)
			g.questions = append(g.questions, q.twin)
		}
	}
	ask(wholeGroup, g.cells)
	for _, c := range g.cells {
		if len(g.cells) > 1 {
			ask(member, []*cell{c})
		}
		for _, watched := range c.watched {
			threshold := r.options.Threshold
			if watched.isMemory() {
				threshold = cmp.Or(r.options.MemoryThreshold, threshold)
			}
			q := newQuestion(watchedUnit, oneProcessor, []*cell{c}, threshold)
			q.parts = []*series{watched}
			g.questions = append(g.questions, q)
		}
	}
}

func (r *Report) questions() (all []*question) {
	for _, g := range r.groups {
		all = append(all, g.questions...)
	}
	return all
}
