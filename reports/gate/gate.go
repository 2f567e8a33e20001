// Package gate decides whether Go benchmarks got slower between a base and a
// head version of the code. It knows nothing of what they measure.
//
// Benchmarks are put in groups, and each group is judged alone, from the paired
// log ratios of head to base. So is each member of a group, and each unit beside
// the response. One of these regressed if its whole interval lies above the
// threshold. The chance of any false alarm is at most alpha.
//
// A live run has these steps:
//
//  1. A survey runs every benchmark briefly, to learn its name and its pace.
//  2. Screening takes short samples of all, and more of those that could hide the most.
//  3. A suspect gets a share of alpha, and a trial on samples taken from then on.
//
// The last two alternate until all is decided or the budget is spent.
package gate

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/netreopt/netreopt/reports"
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
	naming   naming
	groups   []*group
	warnings []string
	response string
	missing  [2][]*benchmark // those that each side lacks

	live          bool // not of saved results; the rest is for such a run
	unchanged     []string
	unread        []string // data that differ, and that the unchanged packages were not seen to read
	unreached     []*benchmark
	skipped       []*benchmark // by their own code, on both sides
	onlyShort     []string     // the benchmarks that had no time for a sample at length
	stalls        []stall
	rounds        int
	isInterrupted bool
	elapsed       time.Duration
	costOf        func(*question) time.Duration // of one more pair
	raw           [2]strings.Builder            // the benchmark output of each side
}

// Regressed reports whether any group got slower, or allocates more.
func (r *Report) Regressed() bool { return r.outcome() == regressed }

// Undecided reports that no group regressed, but some may have.
func (r *Report) Undecided() bool { return r.outcome() == undecided }

// Warnings returns what weakens the comparison without making it void.
func (r *Report) Warnings() []string { return r.warnings }

func (r *Report) outcome() outcome {
	if slices.ContainsFunc(r.stalls, stall.isRegression) {
		return regressed
	}
	worst := passed
	if len(r.unreached)+len(r.stalls) > 0 || r.isInterrupted {
		worst = undecided
	}
	for _, g := range r.groups {
		worst = max(worst, g.outcome())
	}
	return worst
}

func (r *Report) groupsThat(have outcome) []*group {
	return slices.DeleteFunc(slices.Clone(r.groups), func(g *group) bool { return g.outcome() != have })
}

func (r *Report) names(benchmarks []*benchmark) (names []string) {
	for _, b := range benchmarks {
		names = append(names, r.naming.name(b.pkg, b.name))
	}
	return names
}

func (r *Report) labels(benchmarks []*benchmark) (labels []string) {
	for _, b := range benchmarks {
		labels = append(labels, r.naming.label(b.pkg, b.name))
	}
	return labels
}
