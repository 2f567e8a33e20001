// Package measure times one solver on one series, and proves every answer first.
package measure

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"runtime"
	"testing"
	"time"

	"github.com/netreopt/netreopt/design/replay"
	"github.com/netreopt/netreopt/internal/cpuclock"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

// The metrics of a run, beside ns/op and the allocations.
const (
	CPUUnit    = "cpu-ns/op"
	PivotsUnit = "pivots/op"
	WorkUnit   = "work/op"
	InputUnit  = "input-crc" // of the network and the series: equal inputs, equal values
)

// A Run is a Go solver, or else a program, on a series.
type Run struct {
	*Inputs
	New     solvers.Factory
	Command []string
	Timeout time.Duration // for one pass; zero is none
}

// watch returns a context that ends when the timeout passes with no call of rewind.
func (r Run) watch(ctx context.Context) (watched context.Context, rewind, stop func()) {
	watched, cancel := context.WithCancelCause(ctx)
	timeout := cmp.Or(r.Timeout, math.MaxInt64)
	timer := time.AfterFunc(timeout, func() { cancel(fmt.Errorf("no answer within the timeout of %v", timeout)) })
	return watched, func() { timer.Reset(timeout) }, func() { timer.Stop(); cancel(nil) }
}

// Measure is the body of one run's benchmark. The trial is nil for a program.
//
// The benchmark's own timer covers the base solve and checking too, which bounds a
// run's wall time by -benchtime. The reported times leave both out.
func (r Run) Measure(ctx context.Context, b *testing.B) (t *Trial, err error) {
	if r.New == nil {
		err = r.timeProgram(ctx, b)
	} else {
		ctx, rewind, stop := r.watch(ctx)
		defer stop()
		if t, err = Certify(ctx, r.New, r.Inputs); err == nil {
			err = guard(func() error { return timeTrial(ctx, b, t, rewind) })
		}
	}
	if err != nil {
		return nil, err
	}
	b.ReportMetric(float64(r.Inputs.CRC), InputUnit)
	return t, nil
}

// repeating trades fair times for many more passes. That suits a gate, which
// compares a solver only with itself.
var repeating = os.Getenv("NETREOPT_REPEAT") != ""

// timeTrial puts a Go solver on the terms that a program has: each pass has a new
// solver, and a processor that has forgotten the series.
func timeTrial(ctx context.Context, b *testing.B, t *Trial, rewind func()) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var wall, cpu time.Duration
	for b.Loop() {
		rewind()
		if repeating {
			t.Start.Restore()
		} else if err := t.renew(ctx); err != nil {
			return cmp.Or(context.Cause(ctx), err)
		}
		startWall, startCPU := time.Now(), cpuclock.Now()
		err := t.pass(ctx)
		cpu += cpuclock.Now() - startCPU
		wall += time.Since(startWall)
		if err = cmp.Or(err, t.Check()); err != nil {
			return cmp.Or(context.Cause(ctx), err)
		}
	}
	effort := t.Effort()
	b.ReportMetric(float64(wall)/float64(b.N), "ns/op")
	b.ReportMetric(float64(cpu)/float64(b.N), CPUUnit)
	b.ReportMetric(float64(effort.Pivots), PivotsUnit)
	b.ReportMetric(float64(effort.Work), WorkUnit)
	rewind()
	return cmp.Or(reportAllocations(ctx, b, t), context.Cause(ctx))
}

// reportAllocations counts those of the steady state: a repeat from a snapshot.
func reportAllocations(ctx context.Context, b *testing.B, t *Trial) error {
	var before, after runtime.MemStats
	t.Solver = t.first
	t.Start.Restore()
	runtime.ReadMemStats(&before)
	err := t.pass(ctx)
	runtime.ReadMemStats(&after)
	if err = cmp.Or(err, t.Check()); err != nil {
		return fmt.Errorf("after a snapshot was restored: %w", err)
	}
	b.ReportAllocs()
	b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc), "B/op")
	b.ReportMetric(float64(after.Mallocs-before.Mallocs), "allocs/op")
	return nil
}

// timeProgram takes the program's word for its CPU time, but not for its answers.
func (r Run) timeProgram(ctx context.Context, b *testing.B) error {
	call, err := r.caller(ctx)
	if err != nil {
		return err
	}
	var cpu time.Duration
	for b.Loop() {
		reply, err := call()
		if err != nil {
			return err
		}
		cpu += reply.Reopt
	}
	b.ReportMetric(float64(cpu)/float64(b.N), "ns/op")
	b.ReportMetric(float64(cpu)/float64(b.N), CPUUnit)
	return nil
}

// caller returns a function that runs a program on the series and checks its answers.
func (r Run) caller(ctx context.Context) (func() (replay.Reply, error), error) {
	in := r.Inputs
	if err := in.prove(ctx); err != nil {
		return nil, err
	}
	network, series, err := in.files()
	if err != nil {
		return nil, err
	}
	problem := dimacs.NewProblem(in.network)
	right := make([]string, len(in.answers))
	for i, answer := range in.answers {
		right[i] = problem.FormatResult(answer)
	}
	return func() (replay.Reply, error) {
		ctx, _, stop := r.watch(ctx)
		defer stop()
		reply, err := replay.Call(ctx, r.Command, network, series, len(in.Steps))
		if err == nil {
			err = reply.Check(right)
		}
		return reply, err
	}, nil
}

const proofTimePerArc = 20 * time.Nanosecond

// Probe returns the time that a run spends once, and for each step on a pass and on its proof.
func (r Run) Probe(ctx context.Context) (once, step, proof time.Duration, err error) {
	steps := time.Duration(max(len(r.Steps), 1))
	if r.New == nil {
		call, err := r.caller(ctx)
		if err != nil {
			return 0, 0, 0, err
		}
		start := time.Now()
		reply, err := call()
		return max(time.Since(start)-reply.Reopt, 0), reply.Reopt / steps, 0, err
	}
	ctx, _, stop := r.watch(ctx)
	defer stop()
	start := time.Now()
	t, err := Certify(ctx, r.New, r.Inputs)
	if err != nil {
		return 0, 0, 0, err
	}
	once = time.Since(start)
	t.Start.Restore()
	err = t.pass(ctx)
	step = (time.Since(start) - once) / steps
	return once, step, step + time.Duration(len(r.network.Arcs))*proofTimePerArc, err
}
