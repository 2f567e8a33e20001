package gate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// A Binary is the output of go test -c, and the folder to run it in.
type Binary struct{ Path, Dir string }

// A Schedule says what to run, and for how long.
type Schedule struct {
	Bench     string   // as go test's -bench
	BenchTime string   // as go test's -benchtime, for each sample of a suspect
	Args      []string // more flags for both binaries

	// Budget limits the whole run, which may take a tenth longer. Zero means a minute.
	Budget  time.Duration
	Timeout time.Duration // for one start of a binary

	// Progress, if set, is called after each round of samples.
	Progress func(round, openGroups int)

	// Warn, if set, is told before the first round if the budget is too short to look at everything.
	Warn func(warning string)
}

// Run is [RunAll] for one pair of binaries.
func Run(ctx context.Context, baseBinary, headBinary Binary, schedule Schedule, options Options) (*Report, error) {
	return RunAll(ctx, []Package{{Base: baseBinary, Head: headBinary}}, schedule, options)
}

// RunAll judges the benchmarks that both sides have, and lists the others. It screens
// them all with short samples, and confirms the suspects on fresh ones.
//
// A sample runs both sides on one processor, where times are steadiest. Unless the
// response is a CPU time (its unit starts with "cpu-"), they also run on all
// processors, which shows what parallel code gains or loses.
//
// If ctx ends while samples are being taken, a report on those so far comes with its error.
func RunAll(ctx context.Context, packages []Package, schedule Schedule, options Options) (*Report, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	if schedule.Budget < 0 {
		return nil, fmt.Errorf("the budget is %v; it must be above zero", schedule.Budget)
	}
	r := &Report{options: options, live: true}
	run := &runner{ctx: ctx, report: r, benchTime: schedule.BenchTime, start: time.Now(), budget: cmp.Or(schedule.Budget, time.Minute)}
	if length, err := time.ParseDuration(schedule.BenchTime); err == nil && length > 0 {
		run.length = length
	}
	if err := run.discover(packages, schedule); err != nil {
		return nil, err
	}
	if warning := run.shortfall(); warning != "" && schedule.Warn != nil {
		schedule.Warn(warning)
	}
	err := r.search(run, schedule.Progress)
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	r.elapsed, r.isInterrupted = time.Since(run.start), err != nil
	return r, err
}

// discover makes the groups.
func (r *runner) discover(packages []Package, schedule Schedule) error {
	var surveys []*survey
	for _, p := range packages {
		if p.Same {
			r.report.unchanged = append(r.report.unchanged, p.Name)
			continue
		}
		v := &survey{Package: p, reads: p.unlessRead.watch(p.Name)}
		defer v.reads.close()
		v.launcher = &launcher{binaries: p.binaries(), args: schedule.Args, timeout: schedule.Timeout, linker: p.linker}
		for s, binary := range p.binaries() {
			v.sides[s].complete = binary.Path == ""
		}
		surveys = append(surveys, v)
	}
	if err := r.surveyAll(surveys, schedule.Bench); err != nil {
		return err
	}

	if len(r.report.unchanged) == 0 && !slices.ContainsFunc(surveys, (*survey).mayHaveMatch) {
		return errors.New("go test ran no benchmark; check the pattern of --bench")
	}

	var names []string
	surveys = slices.DeleteFunc(surveys, func(v *survey) bool {
		if v.isUnchanged() {
			r.report.unchanged = append(r.report.unchanged, v.Name)
			r.report.unread = v.reads.data()
		} else if len(v.sides[base].records)+len(v.sides[head].records) > 0 || !v.isComplete() {
			names = append(names, v.Name)
		}
		return v.isUnchanged()
	})
	slices.Sort(r.report.unchanged)
	r.report.naming = newNaming(names)
	var cells []*cell
	for _, v := range surveys {
		own, err := r.cellsOf(v)
		if err != nil {
			return err
		}
		r.findEntries(v, own)
		cells = append(cells, own...)
		r.noteStalls(v)
		for _, name := range v.sides[head].skipped {
			if slices.Contains(v.sides[base].skipped, name) {
				r.report.skipped = append(r.report.skipped, &benchmark{pkg: v.Name, name: name})
			}
		}
		for _, name := range r.unreached(v, schedule.Bench) {
			r.report.unreached = append(r.report.unreached, &benchmark{pkg: v.Name, name: name})
		}
	}
	if len(names) == 0 && len(r.report.unchanged) == 0 && r.report.outcome() == passed {
		return errors.New("no benchmark gave a result; each that --bench matches skips itself")
	}
	return r.report.arrange(cells)
}

func (v *survey) blame(err error, packages int) error {
	if packages > 1 {
		return fmt.Errorf("%s: %w", v.Name, err)
	}
	return err
}

// cellsOf makes a cell for each benchmark that both sides have run, and lists those that one side surely lacks.
func (r *runner) cellsOf(v *survey) (cells []*cell, _ error) {
	var records [2][]results.Record
	for s, f := range v.sides {
		for _, record := range f.records {
			record.Package = v.Name
			records[s] = append(records[s], record)
		}
	}
	nameOf := func(record results.Record) string { return v.launcher.targetOf(record).name }
	for _, b := range match(records, r.report.naming, nameOf) {
		if lacking, lacks := b.lackingSide(); lacks {
			if f := &v.sides[lacking]; f.complete && !f.stalledIn(b.name) {
				r.report.missing[lacking] = append(r.report.missing[lacking], b)
			}
			continue
		}
		first := [2]results.Record{b.records[base][0], b.records[head][0]}
		took := [2]time.Duration{v.sides[base].took[first[base].Printed], v.sides[head].took[first[head].Printed]}
		c := r.report.newCell(b)
		c.launcher, c.target = v.launcher, v.launcher.targetOf(first[base])
		if slowest := max(first[base].Values["ns/op"], first[head].Values["ns/op"]); slowest > float64(pacingLength) {
			c.pace = newPace(first, took) // pacing would run just the one iteration again
			c.pace.settleWithin(r.budget)
		}
		c.once = max(took[base], took[head])
		c.overhead = [2]time.Duration{took[base] + took[head], took[base] + took[head]}
		if err := cmp.Or(c.checkInput(first[base]), c.checkInput(first[head])); err != nil {
			return nil, err
		}
		cells = append(cells, c)
	}
	return cells, nil
}

// shortfall says what the budget will leave out, if anything.
func (r *runner) shortfall() string {
	var costs []time.Duration
	for _, g := range r.report.groups {
		for _, c := range g.cells {
			costs = append(costs, r.cost(job{c, oneProcessor}, glance))
		}
	}
	slices.Sort(costs)
	var pass time.Duration
	fitting := 0
	for _, cost := range costs {
		pass += cost
		if pass <= r.left() {
			fitting++
		}
	}
	lost := slices.Clone(r.report.unreached)
	for _, s := range r.report.stalls {
		if !s.isRegression() {
			lost = append(lost, &s.benchmark)
		}
	}
	warning := fmt.Sprintf("One pass does not fit in the budget of %v.", r.budget)
	if len(lost) > 0 {
		warning += " There is no time for " + someOf(r.report.labels(lost)) + "."
	}
	if fitting < len(costs) {
		warning += fmt.Sprintf(" A look at each of %d benchmarks takes about %v, so %d or more will have none.", len(costs), roughly(pass), len(costs)-fitting)
	}
	if len(lost) == 0 && fitting == len(costs) {
		return ""
	}
	return warning + " Give a longer --budget, or choose fewer with --bench."
}
