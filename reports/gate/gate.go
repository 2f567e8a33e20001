// Package gate decides whether Go benchmarks got slower between a base and a
// head version of the code. It knows nothing of what they measure.
//
// Benchmarks are put in groups, and each group is judged alone, from the paired
// log ratios of head to base. A group regressed if the whole interval of its
// ratio lies above the threshold, and passed if it lies below. The intervals
// hold together, over all groups and all looks at the data.
package gate

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/netreopt/netreopt/reports"
	"github.com/netreopt/netreopt/reports/internal/results"
)

// Options are the terms of a comparison.
type Options struct {
	// By lists the keys in benchmark names whose values make a group. If nil,
	// they are solver and change; a benchmark without them is a group by itself.
	By []string

	// Threshold is the slowdown that matters: 0.05 is 5%.
	Threshold float64

	// Alpha bounds the chance that any group within the threshold is called slower.
	Alpha float64

	// Response is the unit that is compared. If empty, it is cpu-ns/op for a benchmark
	// whose results all have it, and otherwise ns/op.
	Response string
	Better   reports.Direction

	// MemoryThreshold is the rise in allocations or bytes that matters; zero means Threshold.
	MemoryThreshold float64

	// AllowMissing makes [Compare] list the benchmarks that one side lacks. Without
	// it they make the comparison void, since they may mean a run that was cut off.
	AllowMissing bool
}

func (o Options) validate() error {
	if !(o.Threshold >= 0 && o.Threshold <= 100) {
		return fmt.Errorf("a threshold of %v%% is not from 0 to 10000%%", 100*o.Threshold)
	}
	if !(o.MemoryThreshold >= 0 && o.MemoryThreshold <= 100) {
		return fmt.Errorf("a memory threshold of %v%% is not from 0 to 10000%%", 100*o.MemoryThreshold)
	}
	if !(o.Alpha > 0 && o.Alpha < 0.5) {
		return fmt.Errorf("alpha is %v; it must be between 0 and 0.5", o.Alpha)
	}
	return nil
}

// A Report is the outcome of a comparison. One that is void is an error instead.
type Report struct {
	options  Options
	groups   []*group
	warnings []string
	response string

	missing   [2][]string // the benchmarks that each side lacks
	unchanged []string    // packages

	live              bool // not of saved results
	rounds            int
	elapsed, perGroup time.Duration // the last round took so long for each group

	raw [2]strings.Builder // the benchmark output of each side
}

// Regressed reports whether any group got slower, or allocates more.
func (r *Report) Regressed() bool { return r.outcome() == regressed }

// Undecided reports that no group regressed, but some may have.
func (r *Report) Undecided() bool { return r.outcome() == undecided }

// Warnings returns what weakens the comparison without making it void.
func (r *Report) Warnings() []string { return r.warnings }

func (r *Report) outcome() outcome {
	worst := passed
	for _, g := range r.groups {
		worst = max(worst, g.outcome)
	}
	return worst
}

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
	r := &Report{options: options}
	var err error
	if r.missing, err = r.start([2][]results.Record{sets[base].Records, sets[head].Records}); err != nil {
		return nil, err
	}
	for s, names := range r.missing {
		if len(names) > 0 && !options.AllowMissing {
			return nil, fmt.Errorf("%s is missing from the %v; if no run was cut off, give --allow-missing", names[0], side(s))
		}
	}
	if len(r.groups) == 0 {
		return nil, errors.New("the two files have no benchmark in common")
	}
	for _, key := range []string{"goos", "goarch", "cpu", "cores", "host", "go"} {
		if before, after := sets[base].Setting(key), sets[head].Setting(key); !slices.Equal(before, after) && len(before)*len(after) > 0 {
			r.warnings = append(r.warnings, fmt.Sprintf("The machines differ: %s is %s in the base and %s in the head.",
				key, strings.Join(before, ", "), strings.Join(after, ", ")))
		}
	}
	for _, g := range r.groups {
		for _, c := range g.cells {
			if len(c.samples.values[base]) != len(c.samples.values[head]) {
				return nil, fmt.Errorf("%s has %d runs in the base and %d in the head; use the same -count",
					c.name, len(c.samples.values[base]), len(c.samples.values[head]))
			}
		}
		g.judge(options, options.Alpha/float64(len(r.groups)))
	}
	return r, nil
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
