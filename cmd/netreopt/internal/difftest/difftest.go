// Package difftest holds any program to proved answers on small hostile networks, one feature at a time.
package difftest

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/netreopt/netreopt/internal/scenario"
)

// A Test says what to try, and for how long.
type Test struct {
	Program
	Seed     uint64
	Cases    int           // of each feature, at most
	Time     time.Duration // after which no case starts; shrinking may take half as long again
	Timeout  time.Duration // for one case
	Skip     []string
	Shape    bool // which the first release of the protocol lacks
	FailFast bool
	Out      string
	Progress func(done, total int)

	report   Report
	barred   scenario.Features // skipped, or failed
	stem     string
	slowest  time.Duration // of the cases that passed
	deadline time.Time
}

// A Verdict is the state of a feature.
type Verdict string

const (
	Passed   Verdict = "passed"
	Failed   Verdict = "failed"
	Skipped  Verdict = "skipped"
	Untested Verdict = "untested" // time ran out, or it needs a feature that failed or was skipped
)

// mostMisled is how often a feature's cases may fail for another feature's reason, before it is given up.
const mostMisled = 3

// Run gives each feature a case in turn. A failure is shrunk, and counts against the first feature that its remains fit.
func (t *Test) Run(ctx context.Context) (*Report, error) {
	if _, err := exec.LookPath(t.Command[0]); err != nil {
		return nil, err
	} else if err := t.begin(); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "netreopt-difftest")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	t.stem, t.deadline = filepath.Join(dir, "case"), time.Now().Add(t.Time)
	misled := make([]int, len(features))
	for number := 0; number < t.Cases && time.Now().Before(t.deadline); number++ {
		// Single features get a start, so that a fault in one is told as that.
		combining := 2*number >= min(t.Cases, 30) || time.Until(t.deadline) < t.Time/2
		for i, f := range features {
			row := &t.report.Features[i]
			settled := row.Verdict == Failed || row.Verdict == Skipped || misled[i] >= mostMisled
			waits := f.needs == scenario.Everything && !combining || f.large && row.Cases > 0 && number%4 != 0
			if settled || waits || time.Now().After(t.deadline) || t.FailFast && t.report.Failed() {
				continue
			}
			c, found := f.draw(t.Seed, number, t.barred)
			if !found {
				misled[i] = mostMisled
				continue
			}
			start := time.Now()
			failed, err := t.run(ctx, c, t.stem, t.Timeout)
			if err == nil && failed != nil {
				if misled[i]++; misled[i] == mostMisled {
					row.Verdict = Untested
				}
				err = t.blame(ctx, f, c, *failed)
			} else {
				row.Verdict, row.Cases, t.slowest = Passed, row.Cases+1, max(t.slowest, time.Since(start))
			}
			if err != nil {
				return nil, err
			}
		}
		t.Progress(max(number+1, int(float64(t.Cases)*min(1-time.Until(t.deadline).Seconds()/t.Time.Seconds(), 1))), t.Cases)
	}
	return &t.report, nil
}

func (t *Test) begin() error {
	for _, name := range t.Skip {
		if !slices.Contains(Names(), name) {
			return fmt.Errorf("there is no feature %q; they are %s", name, strings.Join(Names(), ", "))
		}
	}
	t.report = Report{Version: 1, Seed: t.Seed}
	for _, f := range features {
		row := Row{Name: f.name, Verdict: Untested}
		if slices.Contains(t.Skip, f.name) || f.own == scenario.ShapeChanges && !t.Shape || t.Single && strings.HasSuffix(f.name, "-changes") {
			row.Verdict, t.barred = Skipped, t.barred|f.own
		}
		t.report.Features = append(t.report.Features, row)
	}
	return nil
}

// shrink returns the least case that it can find with the same kind of fault.
func (t *Test) shrink(ctx context.Context, f feature, c testCase, failed failure, timeout time.Duration) (_ testCase, _ failure, err error) {
	scenario.Reduce(c.Scenario, func(s scenario.Scenario) bool {
		if err != nil || time.Since(t.deadline) > t.Time/2 {
			return false
		}
		next, proved := prove(s)
		if !proved || next.has&^((f.own|f.needs)&^t.barred) != 0 {
			return false
		}
		var again *failure
		if again, err = t.run(ctx, next, t.stem, timeout); again == nil || again.Fault != failed.Fault {
			return false
		}
		c, failed = next, *again
		return true
	})
	return c, failed, err
}

// shrinkHang is impatient at first, since waiting in full for each smaller hang would take minutes.
func (t *Test) shrinkHang(ctx context.Context, f feature, c testCase, failed failure) (testCase, failure, error) {
	for patience := 50*time.Millisecond + 3*t.slowest; patience < t.Timeout; patience *= 4 {
		small, _, err := t.shrink(ctx, f, c, failed, patience)
		if err != nil {
			return c, failed, err
		}
		if again, err := t.run(ctx, small, t.stem, t.Timeout); again != nil {
			return small, *again, err
		}
	}
	return t.shrink(ctx, f, c, failed, t.Timeout)
}

func (t *Test) blame(ctx context.Context, f feature, c testCase, failed failure) (err error) {
	small, last := c, failed
	if failed.Fault == Hang {
		small, last, err = t.shrinkHang(ctx, f, c, failed)
	} else {
		small, last, err = t.shrink(ctx, f, c, failed, t.Timeout)
	}
	at := slices.IndexFunc(features, func(other feature) bool {
		return other.fits(small.has) && (other.large || len(small.Network.Arcs) <= 24) && !slices.Contains(t.Skip, other.name)
	})
	if at < 0 {
		at = slices.Index(features, f)
	}
	row := &t.report.Features[at]
	if err != nil || row.Verdict == Failed {
		return err
	}
	stem := filepath.Join(t.Out, row.Name)
	if !t.report.Failed() {
		stem = filepath.Join(t.Out, "case")
	}
	row.Verdict, row.Failure, t.barred = Failed, describe(small, last, t.arguments(stem)), t.barred|features[at].own
	return cmp.Or(os.MkdirAll(t.Out, 0o777), small.write(stem))
}
