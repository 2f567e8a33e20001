package gate

import (
	"cmp"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/netreopt/netreopt/internal/benchfilter"
	"github.com/netreopt/netreopt/reports/internal/results"
)

// A survey finds the benchmarks of a package by running each for one
// iteration. Package testing has no other way to list sub-benchmarks.
type survey struct {
	Package
	launcher *launcher
	sides    [2]findings
	reads    *reads // if the code is the same on both sides, and its reading can be watched
}

// findings are what one side has shown so far.
type findings struct {
	records  []results.Record
	took     map[string]time.Duration // by printed name
	begun    []string                 // benchmarks and their parents, in order
	skip     []string                 // patterns of what is not to run again
	stalls   []string                 // benchmarks that had no end; an empty name is the binary's start
	skipped  []string                 // benchmarks that called Skip
	complete bool
	failed   bool
}

var skipLine = regexp.MustCompile(`(?m)^\s*--- SKIP: (Benchmark\S*)`)

// everything stands for all the benchmarks of a package, when their names are not known.
const everything = "Benchmark*"

// surveyAll spends up to two fifths of the budget. Each package first has an equal part
// of the time that is left, so that a slow one does not keep the others from being seen.
func (r *runner) surveyAll(surveys []*survey, bench string) error {
	for _, fairly := range []bool{true, false} {
		open := slices.DeleteFunc(slices.Clone(surveys), (*survey).isComplete)
		for i, v := range open {
			allowed := time.Until(r.start.Add(2 * r.budget / 5))
			if fairly {
				allowed /= time.Duration(len(open) - i)
			}
			if err := r.survey(v, bench, allowed); err != nil {
				return v.blame(err, len(surveys))
			}
		}
	}
	return nil
}

func (v *survey) isComplete() bool { return v.sides[base].complete && v.sides[head].complete }

// mayHaveMatch is false if the pattern is known to match no benchmark on either side.
func (v *survey) mayHaveMatch() bool {
	return slices.ContainsFunc(v.sides[:], func(f findings) bool {
		return !f.complete || f.failed || len(f.records)+len(f.skipped)+len(f.stalls) > 0
	})
}

// survey goes on for a time. The base goes first, so the head can leave out what is too slow there.
func (r *runner) survey(v *survey, bench string, allowed time.Duration) error {
	end := time.Now().Add(allowed)
	var failure error
	for _, s := range sides {
		until := end
		if s == base && !v.sides[head].complete {
			until = end.Add(-allowed / 2)
		}
		f := &v.sides[s]
		for !f.complete && time.Now().Before(until) {
			if err := r.resume(v, s, bench, until); err != nil {
				failure = cmp.Or(failure, err)
				f.complete, f.failed = true, true
			}
		}
	}
	// What fails in code that has not changed, and reads nothing that has, is no news.
	if v.isUnchanged() && r.ctx.Err() == nil {
		return nil
	}
	return failure
}

// surveyPatience gives the head so long that a run with no end has outrun any of the base's.
func (r *runner) surveyPatience(v *survey, s side) time.Duration {
	patience := r.patience()
	if s == base {
		return patience
	}
	for _, took := range v.sides[base].took {
		patience = max(patience, outrunTwice*(took+v.launcher.startUp))
	}
	return patience
}

// resume runs the benchmarks that one side has not yet got through.
func (r *runner) resume(v *survey, s side, bench string, until time.Time) error {
	f := &v.sides[s]
	skip := slices.Clone(f.skip)
	for _, name := range v.sides[s.other()].stalls {
		if name != "" && s == head {
			skip = append(skip, exactly(name))
		}
	}
	out, err := v.launcher.run(r.ctx, launch{
		side:     s,
		flags:    append([]string{"-test.v", "-test.bench=" + bench, "-test.benchtime=1x"}, v.reads.flags()...),
		skip:     skip,
		maxProcs: runtime.GOMAXPROCS(0),
		patience: r.surveyPatience(v, s),
		notPast:  until,
	})
	v.reads.collect(s, v.binaries()[s].Dir, out.ending)
	if err != nil {
		return err
	}
	v.launcher.startUp = cmp.Or(min(v.launcher.startUp, out.startUp), v.launcher.startUp, out.startUp)
	f.takeIn(out, v.launcher)
	return nil
}

func (f *findings) takeIn(out output, l *launcher) {
	if f.took == nil {
		f.took = map[string]time.Duration{}
	}
	ended := map[string]bool{}
	for i, record := range out.records {
		f.records = append(f.records, record)
		f.took[record.Printed] = out.took[i]
		ended[l.targetOf(record).name], ended[record.Name] = true, true
	}
	for _, match := range skipLine.FindAllSubmatch(out.text, -1) {
		f.skipped = append(f.skipped, string(match[1]))
	}
	begun := begunNames(out.text)
	f.begun = append(f.begun, begun...)
	f.complete = out.ending == finished
	if f.complete {
		return
	}
	if len(begun) == 0 {
		if out.ending == stalled {
			f.stalls, f.complete = append(f.stalls, ""), true
		}
		return
	}
	last := begun[len(begun)-1]
	if out.ending == stalled {
		if ended[last] {
			last = function(last) // it is between two sub-benchmarks
		}
		f.stalls = append(f.stalls, last)
		f.skip = append([]string{exactly(last)}, f.skip...)
	}
	// The first pattern that matches a name decides, so whole functions go before their parts.
	for _, name := range begun {
		switch {
		case function(name) != function(last) && name == function(name):
			f.skip = append([]string{exactly(name)}, f.skip...)
		case function(name) == function(last) && ended[name]:
			f.skip = append(f.skip, exactly(name))
		}
	}
}

// function returns the top level of a benchmark's name.
func function(name string) string {
	top, _, _ := strings.Cut(name, "/")
	return top
}

// covers reports whether a benchmark is another, or a part of it. The empty name covers all.
func covers(parent, name string) bool {
	return parent == "" || name == parent || strings.HasPrefix(name, parent+"/")
}

// stalledIn reports whether a side had no end in a benchmark or in one above it.
func (f *findings) stalledIn(name string) bool {
	return slices.ContainsFunc(f.stalls, func(parent string) bool { return covers(parent, name) })
}

func (v *survey) isUnchanged() bool { return v.isComplete() && v.reads.sawNoChange() }

// timeIn returns how long a side took to start and run a benchmark, if it did. A parent of
// others is none: what it does between them is set-up, perhaps for one that is new.
func (v *survey) timeIn(s side, name string) (took time.Duration, ran bool) {
	f := &v.sides[s]
	for _, record := range f.records {
		if v.launcher.targetOf(record).name == name || record.Name == name {
			took += f.took[record.Printed]
			ran = true
		}
	}
	return took + v.launcher.startUp, ran && f.complete
}

// unreached returns the functions that a survey had no time to finish.
func (r *runner) unreached(v *survey, bench string) (functions []string) {
	if v.isComplete() {
		return nil
	}
	listed := head
	if v.Head.Path == "" {
		listed = base
	}
	const listShare = 50 // of the budget, for all packages
	out, err := v.launcher.run(r.ctx, launch{
		side: listed, flags: []string{"-test.list=^Benchmark"}, onlyListed: true, maxProcs: 1,
		patience: r.patience(), notPast: r.start.Add(2*r.budget/5 + r.budget/listShare),
	})
	if err != nil || out.ending != finished {
		return []string{everything}
	}
	isWanted := benchfilter.Functions(bench)
	isDone := func(f findings, name string) bool { return f.complete || slices.Contains(f.skip, exactly(name)) }
	for _, name := range begunNames(out.text) {
		if isWanted(name) && !(isDone(v.sides[base], name) && isDone(v.sides[head], name)) {
			functions = append(functions, name)
		}
	}
	return functions
}
