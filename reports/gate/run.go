package gate

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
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
// order, and each runs on both sides back to back, again in random order, so
// that a drift in the machine's speed falls on both alike. A group leaves the
// rounds once it is decided.
func Run(ctx context.Context, baseBinary, headBinary Binary, schedule Schedule, options Options) (*Report, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	start := time.Now()
	r := &Report{options: options}
	binaries := [2]Binary{baseBinary, headBinary}

	// A first pass finds the benchmarks. It is not interleaved, so its times are dropped.
	var sets [2]*results.Set
	for s, binary := range binaries {
		var err error
		if sets[s], _, err = schedule.call(ctx, side(s), binary, schedule.Bench, "1x"); err != nil {
			return nil, err
		}
	}
	if err := r.start(sets); err != nil {
		return nil, err
	}
	for _, g := range r.groups {
		for _, c := range g.cells {
			c.samples, c.allocations = [2][]float64{}, [2][]float64{}
		}
	}

	measure := func(c *cell) error {
		for _, s := range rand.Perm(2) {
			set, output, err := schedule.call(ctx, side(s), binaries[s], exactly(c.run.Name), schedule.BenchTime)
			if err != nil {
				return err
			}
			i := slices.IndexFunc(set.Records, func(record results.Record) bool { return cellName(record, false) == c.name })
			if i < 0 {
				return fmt.Errorf("%s is missing from the %v", c.name, side(s))
			}
			if err := c.add(side(s), set.Records[i], r.options.Response); err != nil {
				return err
			}
			r.raw[s].Write(output)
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

// exactly returns the -bench pattern for one benchmark. Where the name had a
// -N that was taken for a count of processors but is not, it matches still.
func exactly(name string) string {
	return "^" + strings.ReplaceAll(regexp.QuoteMeta(name), "/", "$/^") + `(-\d+)?$`
}

func (s Schedule) call(ctx context.Context, which side, binary Binary, bench, benchTime string) (*results.Set, []byte, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, s.Timeout, fmt.Errorf("no end within the timeout of %v", s.Timeout))
	defer cancel()
	args := []string{"-test.run=^$", "-test.benchmem", "-test.bench=" + bench, "-test.benchtime=" + benchTime}
	cmd := exec.CommandContext(ctx, binary.Path, append(args, s.Args...)...)
	cmd.Dir, cmd.WaitDelay = binary.Dir, time.Second
	output, err := cmd.CombinedOutput()
	if ctx.Err() != nil {
		return nil, nil, fmt.Errorf("the %v: %w", which, context.Cause(ctx))
	}
	set, unreadable := read(File{"the " + which.String(), bytes.NewReader(output)})
	if err != nil && (unreadable == nil || !bytes.Contains(output, []byte("FAIL"))) {
		firstLine, _, _ := strings.Cut(string(output), "\n")
		return nil, nil, errors.Join(fmt.Errorf("the %v: %w: %.200s", which, err, firstLine), unreadable)
	}
	return set, output, unreadable
}
