package gate

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// A Binary is the output of go test -c, and the folder to run it in.
type Binary struct{ Path, Dir string }

// A Schedule says what to run, and for how long.
type Schedule struct {
	Bench     string   // as go test's -bench
	BenchTime string   // as go test's -benchtime, for each sample
	Args      []string // more flags for both binaries

	Budget  time.Duration // after which no new round starts
	Timeout time.Duration // for one start of a binary

	// Progress, if set, is called after each round.
	Progress func(round, openGroups int)
}

// Run judges two benchmark binaries. In each round the benchmarks go in random
// order, and each runs on both sides, again in random order, so that a drift in
// the machine's speed falls on both alike. A group leaves the rounds once it is
// decided.
//
// The two sides run back to back. If the response is a CPU time (its unit starts
// with "cpu-"), on Linux they run at once on one processor instead. The kernel
// then interleaves them every few milliseconds, which cancels faster noise too.
func Run(ctx context.Context, baseBinary, headBinary Binary, schedule Schedule, options Options) (*Report, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	start := time.Now()
	r := &Report{options: options}
	launcher := launcher{binaries: [2]Binary{baseBinary, headBinary}, args: schedule.Args, timeout: schedule.Timeout}

	// A first pass finds the benchmarks. It is not interleaved, so its times are dropped.
	found, err := launcher.both(ctx, schedule.Bench, "1x")
	if err != nil {
		return nil, err
	}
	if err := r.start([2]*results.Set{found[base].Set, found[head].Set}); err != nil {
		return nil, err
	}
	for _, g := range r.groups {
		for _, c := range g.cells {
			c.samples, c.allocations = [2][]float64{}, [2][]float64{}
		}
	}
	launcher.together = canShareProcessor && strings.HasPrefix(r.options.Response, "cpu-")

	measure := func(c *cell) error {
		outputs, err := launcher.both(ctx, exactly(c.run.Name), schedule.BenchTime)
		if err != nil {
			return err
		}
		for s, output := range outputs {
			i := slices.IndexFunc(output.Records, func(record results.Record) bool {
				return len(output.Records) == 1 || cellName(record, false) == c.name
			})
			if i < 0 {
				return fmt.Errorf("%s is missing from the %v", c.name, side(s))
			}
			if err := c.add(side(s), output.Records[i], r.options.Response); err != nil {
				return err
			}
			r.raw[s].Write(output.text)
		}
		return nil
	}
	shuffle := func(cells []*cell) {
		rand.Shuffle(len(cells), func(i, j int) { cells[i], cells[j] = cells[j], cells[i] })
	}
	more := func(round, open int) bool {
		if schedule.Progress != nil {
			schedule.Progress(round, open)
		}
		return time.Since(start) < schedule.Budget
	}
	if err := r.sample(measure, shuffle, more); err != nil {
		return nil, err
	}
	return r, nil
}
