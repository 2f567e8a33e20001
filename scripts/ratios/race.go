package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/netreopt/netreopt/internal/cpuclock"
	"github.com/netreopt/netreopt/internal/workload"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/kilter"
	"github.com/netreopt/netreopt/solvers/primal"
)

// Our own methods race in this process, since many samples take less time than starting one.
var factories = map[string]solvers.Factory{"auto": auto.New, "primal": primal.New, "dual": dual.New, "kilter": kilter.New}

// A timing is in CPU seconds. A part that was stopped has the time at which it
// was, which is less than it needs. So a stop can only count against auto.
type timing struct {
	cold, warm, firstStep      float64
	finishedCold, finishedWarm bool
}

const (
	// A method runs again, up to mostRounds times, while it has had less than roundsTime. Its least times count.
	mostRounds = 15
	roundsTime = 0.5

	// A pure method is stopped at so many times auto's time, or a little past the best pure method's.
	patience = 2
	pastBest = 1.2
	grace    = 20 * time.Millisecond
)

// race times every method on a workload, and holds each answer to one that is certified.
func race(w workload.Workload) (map[string]timing, error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	c := course{Workload: w}
	// This run is not timed. It grows the heap for all, and its checks would clear the cache between steps.
	if err := c.certify(); err != nil {
		return nil, fmt.Errorf("auto: %w", err)
	}
	timings, spent := map[string]timing{}, map[string]float64{}
	for round := range mostRounds {
		for _, method := range methods {
			best := timings[method]
			if round > 0 && (spent[method] > roundsTime || !best.finishedCold && !best.finishedWarm) {
				continue
			}
			runtime.GC()
			t, err := c.run(factories[method], limitFor(method, timings))
			if err != nil {
				return nil, fmt.Errorf("%s: %w", method, err)
			}
			spent[method] += t.cold + t.warm
			if round > 0 {
				t = t.orBetter(best)
			}
			timings[method] = t
		}
	}
	return timings, nil
}

func (t timing) orBetter(other timing) timing {
	if other.finishedCold && (!t.finishedCold || other.cold < t.cold) {
		t.cold, t.finishedCold = other.cold, true
	}
	if other.finishedWarm && (!t.finishedWarm || other.warm < t.warm) {
		t.warm, t.firstStep, t.finishedWarm = other.warm, other.firstStep, true
	}
	return t
}

// limitFor returns the times at which to stop a method.
func limitFor(method string, timings map[string]timing) timing {
	if method == "auto" {
		return timing{cold: limit.Seconds(), warm: limit.Seconds()}
	}
	most := timing{cold: patience * timings["auto"].cold, warm: patience * timings["auto"].warm}
	for _, pure := range methods[1:] {
		if t := timings[pure]; t.finishedCold {
			most.cold = min(most.cold, pastBest*t.cold)
		}
		if t := timings[pure]; t.finishedWarm {
			most.warm = min(most.warm, pastBest*t.warm)
		}
	}
	return most
}

// A course is a workload with its answers.
type course struct {
	workload.Workload
	answers []solvers.Result
	base    solvers.Solution
}

func within(seconds float64) (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.Background(), time.Duration(seconds*float64(time.Second))+grace)
}

func (c *course) run(factory solvers.Factory, most timing) (t timing, err error) {
	ctx, cancel := within(most.cold)
	defer cancel()
	start := cpuclock.Now()
	solver, err := solvers.Extend(factory(c.Network))
	if err != nil {
		return t, err
	}
	result, err := solver.Solve(ctx)
	t.cold, t.finishedCold = (cpuclock.Now() - start).Seconds(), err == nil
	if errors.Is(err, context.DeadlineExceeded) {
		// It may still be the best warm, so it goes on from the optimum.
		solver.Start(c.base.Flow, c.base.Potential)
		result, err = solver.Solve(context.Background())
	}
	if err != nil {
		return t, err
	}
	results := append(make([]solvers.Result, 0, len(c.answers)), result)
	ctx, cancel = within(most.warm)
	defer cancel()
	start = cpuclock.Now()
	for i := 0; i < len(c.Steps) && err == nil; i++ {
		if result, err = advance(ctx, solver, c.Steps[i]); err == nil {
			results = append(results, result)
		}
		if i == 0 {
			t.firstStep = (cpuclock.Now() - start).Seconds()
		}
	}
	t.warm, t.finishedWarm = (cpuclock.Now() - start).Seconds(), err == nil
	if err != nil && !errors.Is(err, context.DeadlineExceeded) {
		return t, err
	}
	return t, c.check(results)
}

func advance(ctx context.Context, solver solvers.Solver, step []solvers.Change) (solvers.Result, error) {
	if err := solver.Apply(step...); err != nil {
		return solvers.Result{}, err
	}
	return solver.Solve(ctx)
}

// certify takes the answers from auto, and verifies each.
func (c *course) certify() error {
	ctx, cancel := within(2 * limit.Seconds())
	defer cancel()
	solver, err := auto.New(c.Network)
	if err != nil {
		return err
	}
	n, solution := c.Network.Clone(), &c.base
	for i, step := range append([][]solvers.Change{nil}, c.Steps...) {
		result, err := advance(ctx, solver, step)
		if err := errors.Join(err, n.Apply(step...), solver.Solution(solution), solvers.Verify(n, solution)); err != nil {
			return fmt.Errorf("subproblem %d: %w", i, err)
		}
		c.answers = append(c.answers, result)
		if i == 0 {
			solution = new(solvers.Solution)
		}
	}
	return nil
}

func (c *course) check(results []solvers.Result) error {
	for i, got := range results {
		if want := c.answers[i]; got.Status != want.Status || got.Objective != want.Objective {
			return fmt.Errorf("subproblem %d is %v at %d, but %v at %d is certified", i, got.Status, got.Objective, want.Status, want.Objective)
		}
	}
	return nil
}
