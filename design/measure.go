package design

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
	"github.com/netreopt/netreopt/solvers/dimacs"
)

// A workbench measures runs. It builds a series when the first of its runs
// comes, and holds no other.
type workbench struct {
	timeout time.Duration
	series  *series
	inputs  *inputs
}

func (w *workbench) load(s *series) (err error) {
	if w.series != s {
		w.clear()
		if w.inputs, err = s.build(); err == nil {
			w.series = s
		}
	}
	return err
}

func (w *workbench) clear() {
	w.inputs.remove()
	w.series, w.inputs = nil, nil
}

// watch returns a context that ends when the timeout passes with no call of rewind.
func (w *workbench) watch(ctx context.Context) (watched context.Context, rewind, stop func()) {
	watched, cancel := context.WithCancelCause(ctx)
	timeout := cmp.Or(w.timeout, math.MaxInt64)
	timer := time.AfterFunc(timeout, func() { cancel(fmt.Errorf("no answer within the timeout of %v", timeout)) })
	return watched, func() { timer.Reset(timeout) }, func() { timer.Stop(); cancel(nil) }
}

// measure is the body of one run's benchmark. The trial is nil for a program.
//
// The benchmark's own timer covers the base solve and checking too, which bounds a
// run's wall time by -benchtime. The reported times leave both out.
func (w *workbench) measure(ctx context.Context, b *testing.B, r run) (t *trial, err error) {
	if err := w.load(r.series); err != nil {
		return nil, err
	}
	if r.solver.New == nil {
		err = w.timeProgram(ctx, b, r.solver.Command)
	} else {
		ctx, rewind, stop := w.watch(ctx)
		defer stop()
		if t, err = certify(ctx, r.solver.New, w.inputs); err == nil {
			err = guard(func() error { return timeTrial(ctx, b, t, rewind) })
		}
	}
	if err != nil {
		return nil, err
	}
	b.ReportMetric(float64(w.inputs.crc), inputUnit)
	return t, nil
}

// repeating trades fair times for many more passes. That suits a gate, which
// compares a solver only with itself.
var repeating = os.Getenv("NETREOPT_REPEAT") != ""

// timeTrial puts a Go solver on the terms that a program has: each pass has a new
// solver, and a processor that has forgotten the series.
func timeTrial(ctx context.Context, b *testing.B, t *trial, rewind func()) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var wall, cpu time.Duration
	for b.Loop() {
		rewind()
		if repeating {
			t.start.Restore()
		} else if err := t.renew(ctx); err != nil {
			return cmp.Or(context.Cause(ctx), err)
		}
		startWall, startCPU := time.Now(), cpuclock.Now()
		err := t.pass(ctx)
		cpu += cpuclock.Now() - startCPU
		wall += time.Since(startWall)
		if err = cmp.Or(err, t.check()); err != nil {
			return cmp.Or(context.Cause(ctx), err)
		}
	}
	effort := t.effort()
	b.ReportMetric(float64(wall)/float64(b.N), "ns/op")
	b.ReportMetric(float64(cpu)/float64(b.N), cpuUnit)
	b.ReportMetric(float64(effort.Pivots), pivotsUnit)
	b.ReportMetric(float64(effort.Work), workUnit)
	rewind()
	return cmp.Or(reportAllocations(ctx, b, t), context.Cause(ctx))
}

// reportAllocations counts those of the steady state: a repeat from a snapshot.
func reportAllocations(ctx context.Context, b *testing.B, t *trial) error {
	var before, after runtime.MemStats
	t.solver = t.first
	t.start.Restore()
	runtime.ReadMemStats(&before)
	err := t.pass(ctx)
	runtime.ReadMemStats(&after)
	if err = cmp.Or(err, t.check()); err != nil {
		return fmt.Errorf("after a snapshot was restored: %w", err)
	}
	b.ReportAllocs()
	b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc), "B/op")
	b.ReportMetric(float64(after.Mallocs-before.Mallocs), "allocs/op")
	return nil
}

// timeProgram takes the program's word for its CPU time, but not for its answers.
func (w *workbench) timeProgram(ctx context.Context, b *testing.B, command []string) error {
	call, err := w.caller(ctx, command)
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
	b.ReportMetric(float64(cpu)/float64(b.N), cpuUnit)
	return nil
}

// caller returns a function that runs a program on the series and checks its answers.
func (w *workbench) caller(ctx context.Context, command []string) (func() (replay.Reply, error), error) {
	in := w.inputs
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
		ctx, _, stop := w.watch(ctx)
		defer stop()
		reply, err := replay.Call(ctx, command, network, series, len(in.steps))
		if err == nil {
			err = reply.Check(right)
		}
		return reply, err
	}, nil
}
