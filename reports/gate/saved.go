package gate

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// A File is saved benchmark output, as text or from go test -json.
type File struct {
	Name string
	io.Reader
}

// Compare judges two saved results. The repeats of a benchmark are paired in order.
func Compare(baseFile, headFile File, options Options) (*Report, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	var sets [2]*results.Set
	for s, file := range []File{baseFile, headFile} {
		var err error
		if sets[s], err = read(file); err != nil {
			return nil, err
		}
	}
	r := &Report{options: options, naming: savedNaming(sets)}
	benchmarks := match([2][]results.Record{sets[base].Records, sets[head].Records}, r.naming, runName)
	var cells []*cell
	for _, b := range benchmarks {
		if lacking, exists := b.lackingSide(); exists {
			r.missing[lacking] = append(r.missing[lacking], b)
			continue
		}
		c, err := r.savedCell(b)
		if err != nil {
			return nil, err
		}
		cells = append(cells, c)
	}
	for s, lacked := range r.missing {
		if len(lacked) > 0 && !options.AllowMissing {
			return nil, fmt.Errorf("%s is missing from the %v; if no run was cut off, give --allow-missing", r.labels(lacked)[0], side(s))
		}
	}
	if len(cells) == 0 {
		return nil, errors.New("the two files have no benchmark in common")
	}
	for _, c := range cells {
		if runs := c.response[oneProcessor].values; len(runs[base]) != len(runs[head]) {
			return nil, fmt.Errorf("%s has %d runs in the base and %d in the head; use the same -count", c.label, len(runs[base]), len(runs[head]))
		}
	}
	if err := r.arrange(cells); err != nil {
		return nil, err
	}
	r.warnings = slices.Concat(compareMachines(sets), compareProcessors(benchmarks))
	r.judgeOnce()
	return r, nil
}

// savedNaming ignores packages if each file has one, so that a fork can be compared with its origin.
func savedNaming(sets [2]*results.Set) naming {
	var all []string
	several := false
	for _, set := range sets {
		for _, record := range set.Records {
			all = append(all, record.Package)
			several = several || record.Package != set.Records[0].Package
		}
	}
	if !several {
		return naming{}
	}
	return newNaming(all)
}

func (r *Report) savedCell(b *benchmark) (*cell, error) {
	c := r.newCell(b)
	for _, s := range sides {
		for _, record := range b.records[s] {
			if err := c.add(oneProcessor, s, record); err != nil {
				return nil, err
			}
		}
	}
	return c, nil
}

func compareMachines(sets [2]*results.Set) (warnings []string) {
	for _, key := range []string{"goos", "goarch", "cpu", "cores", "host", "go"} {
		before, after := sets[base].Setting(key), sets[head].Setting(key)
		if len(before) > 0 && len(after) > 0 && !slices.Equal(before, after) {
			warnings = append(warnings, fmt.Sprintf("The machines differ: %s is %s in the base and %s in the head.",
				key, strings.Join(before, ", "), strings.Join(after, ", ")))
		}
	}
	return warnings
}

func compareProcessors(benchmarks []*benchmark) (warnings []string) {
	processors := func(record results.Record) string {
		at := slices.IndexFunc(record.Context, func(l results.Label) bool { return l.Key == results.ProcessorsKey })
		if at < 0 {
			return "1" // or else it is a part of the name, and so the same on both sides
		}
		return record.Context[at].Value
	}
	for _, b := range benchmarks {
		if _, lacks := b.lackingSide(); lacks {
			continue
		}
		if before, after := processors(b.records[base][0]), processors(b.records[head][0]); before != after {
			return []string{fmt.Sprintf("The processor counts differ: the base ran on %s and the head on %s.", before, after)}
		}
	}
	return nil
}

// shares divide alpha among the roles. A role that no question has leaves its share to the whole groups.
var shares = map[role]float64{member: 0.2, watchedUnit: 0.2}

// fewRuns are too few for a test of their own to show much.
const fewRuns = 5

// judgeOnce answers all questions from the same samples, so alpha is split among them all.
func (r *Report) judgeOnce() {
	questions := r.questions()
	asked := map[role]int{}
	for _, q := range questions {
		q.estimate = newEstimate(q.savedRatios())
		if q.pairs > 0 {
			asked[q.role]++
		}
	}
	lendVariance(questions, oneProcessor, fitPrior)
	share := map[role]float64{wholeGroup: 1}
	for as, own := range shares {
		if asked[as] > 0 {
			share[as] = own
			share[wholeGroup] -= own
		}
	}
	for _, q := range questions {
		q.passAlpha, q.limitAlpha = r.options.Alpha, r.options.Alpha
		q.alarm = r.options.Alpha * share[q.role] / float64(max(asked[q.role], 1))
		switch {
		case q.low(q.alarm) > q.limit || q.memoryDoubled():
			q.outcome = regressed
		case q.isCleared():
			q.outcome = passed
		}
	}
}

// savedRatios returns the values that count as independent: one for each repeat,
// or with few repeats and more benchmarks, one for each benchmark.
func (q *question) savedRatios() []float64 {
	byRepeat := q.ratios(nil)
	if len(byRepeat) >= fewRuns || len(q.parts) <= max(len(byRepeat), 1) {
		return byRepeat
	}
	var byBenchmark []float64
	for _, part := range q.parts {
		alone := question{parts: []*series{part}}
		byBenchmark = append(byBenchmark, stat.Mean(alone.ratios(nil), nil))
	}
	return byBenchmark
}

// memoryDoubled reports that a count, which hardly varies, is twice as high in every one of a few runs.
func (q *question) memoryDoubled() bool {
	if q.role != watchedUnit || !q.parts[0].isMemory() || q.pairs == 0 || q.pairs >= fewRuns {
		return false
	}
	const usualThreshold, rounding = 0.05, 1e-9
	return slices.Min(q.ratios(nil)) >= math.Ln2+q.limit-math.Log1p(usualThreshold)-rounding
}

// read refuses output in which anything failed, is missing or cannot be read.
func read(file File) (*results.Set, error) {
	set, err := results.Read([]results.Source{results.Source(file)}, results.Options{})
	if err != nil {
		return nil, err
	}
	faults := slices.DeleteFunc(slices.Concat(set.Failures, set.Gaps, set.Damaged), func(fault string) bool {
		return strings.HasPrefix(fault, "Skipped:") // void only if the other side has it
	})
	if len(faults) > 1 {
		faults[0] += fmt.Sprintf(" (and %d more)", len(faults)-1)
	}
	if len(faults) > 0 {
		return nil, errors.New(file.Name + ": " + faults[0])
	}
	if len(set.Records) == 0 {
		return nil, fmt.Errorf("%s: %w", file.Name, results.ErrNoBenchmark)
	}
	return set, nil
}
