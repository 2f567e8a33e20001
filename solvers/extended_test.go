package solvers_test

import (
	"errors"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/netreopt/netreopt/gen"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
)

func netgen(tb testing.TB, nodes int) *solvers.Network {
	n, err := gen.Network(gen.Params{
		Seed: 1, Nodes: nodes, Sources: nodes / 4, Sinks: nodes / 4, Arcs: 5 * nodes, MinCost: 1, MaxCost: 1000,
		Supply: 500 * int64(nodes), CapacitatedPercent: 50, MinCapacity: 50, MaxCapacity: 100,
	})
	if err != nil {
		tb.Fatal(err)
	}
	return n
}

func series(tb testing.TB, n *solvers.Network, kind gen.Kind, length int) [][]solvers.Change {
	steps, err := gen.Series(n, gen.SeriesParams{Seed: 1, Kind: kind, Percent: 25, Steps: length})
	if err != nil {
		tb.Fatal(err)
	}
	return steps
}

// solve applies each step and solves, or with no steps just solves, and returns the last result.
func solve(tb testing.TB, solver solvers.Solver, steps ...[]solvers.Change) (result solvers.Result) {
	for i := 0; i == 0 || i < len(steps); i++ {
		var refusal, err error
		if i < len(steps) {
			refusal = solver.Apply(steps[i]...)
		}
		if result, err = solver.Solve(tb.Context()); refusal != nil || result.Status != solvers.Optimal {
			tb.Errorf("step %d: %v, %v", i, result.Status, errors.Join(refusal, err))
		}
	}
	return result
}

func heap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestCheckpointsFollowTheWorkDone(t *testing.T) {
	n := netgen(t, 4000)
	forEachMethod(t, n, func(t *testing.T, s solvers.Solver) {
		solver := s.(solvers.Extended)
		want, before := solve(t, solver).Objective, heap()
		first := solver.Checkpoint()
		for arc := range 1000 {
			solver.Checkpoint()
			solve(t, solver, []solvers.Change{solvers.SetCost(arc, n.Arcs[arc].Cost+1)})
		}
		if each := (heap() - before) / 1000; each > int64(len(n.Arcs)) {
			t.Errorf("%d bytes for each checkpoint of a network with %d arcs", each, len(n.Arcs))
		}
		if err := solver.Rollback(first); err != nil {
			t.Fatal(err)
		}
		if got := solve(t, solver); got.Objective != want || got.Stats.Pivots != 0 {
			t.Errorf("after the rollback: %+v, want %d with no pivots", got, want)
		}
		step := series(t, n, gen.Mixed, 1)
		var flows []solvers.ArcFlow
		stepAndRollback := func() {
			solve(t, solver, step...)
			flows, _ = solver.AppendChanged(flows[:0])
			_ = solver.Rollback(first)
		}
		// Each strategy that auto tries takes its scratch memory once.
		for range 100 {
			stepAndRollback()
		}
		if allocations := testing.AllocsPerRun(20, stepAndRollback); allocations != 0 {
			t.Errorf("%v allocations for a step and its rollback", allocations)
		}
		if err := solver.Clone().Rollback(first); !errors.Is(err, solvers.ErrStale) {
			t.Errorf("another solver's checkpoint: %v", err)
		}
	})
}

func TestLimitsStopEarly(t *testing.T) {
	n := netgen(t, 400)
	step := slices.Concat(series(t, n, gen.Bound, 30)...)
	forEachMethod(t, n, func(t *testing.T, s solvers.Solver) {
		solver := s.(solvers.Extended)
		before, here := solve(t, solver).Objective, solver.Checkpoint()
		step := slices.DeleteFunc(slices.Clone(step), func(c solvers.Change) bool { return c.Value > n.Arcs[c.Index].Upper })
		full := solve(t, solver, step)
		for _, limits := range []solvers.Limits{{Pivots: 3}, {Cutoff: (before + 3*full.Objective) / 4, HasCutoff: true}} {
			if err := errors.Join(solver.Rollback(here), solver.Apply(step...)); err != nil {
				t.Fatal(err)
			}
			got, err := solver.SolveWithin(t.Context(), limits)
			if err != nil || got.Status != solvers.Unsolved || !got.HasBound || got.Bound < limits.Cutoff ||
				got.Bound > full.Objective || got.Stats.Pivots >= full.Stats.Pivots || limits.Pivots > 0 && got.Stats.Pivots != limits.Pivots {
				t.Errorf("%+v: got %+v, %v, on the way from %d to %+v", limits, got, err, before, full)
			}
			if rest := solve(t, solver); rest.Objective != full.Objective {
				t.Errorf("carrying on gives %d, not %d", rest.Objective, full.Objective)
			}
		}
	})
}

func TestAGoodGuessSavesPivots(t *testing.T) {
	n := netgen(t, 400)
	forEachMethod(t, n, func(t *testing.T, solver solvers.Solver) {
		unsolved, cold := solver.(solvers.Cloner).Clone(), solve(t, solver)
		var solution solvers.Solution
		if err := solver.Solution(&solution); err != nil {
			t.Fatal(err)
		}
		unsolved.Start(solution.Flow, solution.Potential)
		if got := solve(t, unsolved); got.Objective != cold.Objective || got.Stats.Pivots != 0 {
			t.Errorf("from the answer itself: %+v; cold: %+v", got, cold)
		}
	})
}

// Work and memory must follow the tasks that there are, not those that there have been.
func TestSchedulerFollowsTheLiveNetwork(t *testing.T) {
	for name, factory := range methods {
		s, err := newScheduler(factory, 50, 4)
		rounds := func(count, ending, arriving int) (work int64) {
			for range count {
				result, failure := s.round(t.Context(), ending, arriving)
				work, err = work+result.Stats.Work, errors.Join(err, failure)
			}
			return work
		}
		rounds(1, 0, 190)
		early, memory := rounds(500, 10, 10), heap()
		rounds(1, 0, 5000)
		rounds(1, 5000, 0)
		rounds(5000, 10, 10)
		if late, gained := rounds(500, 10, 10), heap()-memory; err != nil || 2*late > 3*early || gained > 200_000 {
			t.Errorf("%s: work went from %d to %d, and memory rose by %d bytes; %v", name, early, late, gained, err)
		}
		runtime.KeepAlive(s)
	}
}

// BenchmarkScheduler turns over a million tasks, and compares its last tenth with its first.
func BenchmarkScheduler(b *testing.B) {
	for b.Loop() {
		s, err := newScheduler(auto.New, 250, 4)
		if err == nil {
			_, err = s.round(b.Context(), 0, 950)
		}
		var tenths [10]time.Duration
		for i := 0; i < 100_000 && err == nil; i++ {
			start := time.Now()
			_, err = s.round(b.Context(), 10, 10)
			tenths[i/10_000] += time.Since(start)
		}
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(tenths[9].Seconds()/tenths[0].Seconds(), "last/first")
	}
}

// BenchmarkShape compares steps that add 20 arcs and remove 20 with the same
// changes of bounds, on a network that has had those arcs from the start.
func BenchmarkShape(b *testing.B) {
	const length, batch = 200, 20
	n := netgen(b, 1500)
	held := n.Clone()
	var reshaped, bounded [length][]solvers.Change
	for i := range length * batch {
		step, number := i/batch, len(held.Arcs)
		a := solvers.Arc{From: n.Arcs[7*i%len(n.Arcs)].From, To: n.Arcs[(13*i+5)%len(n.Arcs)].To, Cost: int64(1 + 37*i%1000)}
		held.Arcs, a.Upper = append(held.Arcs, a), 75
		reshaped[step], bounded[step] = solvers.AppendArc(reshaped[step], number, a), append(bounded[step], solvers.SetUpper(number, a.Upper))
		if step > 0 {
			reshaped[step], bounded[step] = append(reshaped[step], solvers.RemoveArc(number-batch)), append(bounded[step], solvers.SetUpper(number-batch, 0))
		}
	}
	for name, factory := range methods {
		b.Run(name, func(b *testing.B) {
			timed := func(n *solvers.Network, steps [][]solvers.Change) float64 {
				solver, _ := factory(n)
				solve(b, solver)
				start := time.Now()
				solve(b, solver, steps...)
				return time.Since(start).Seconds()
			}
			var shape, bounds float64
			for b.Loop() {
				shape, bounds = shape+timed(n, reshaped[:]), bounds+timed(held, bounded[:])
			}
			b.ReportMetric(shape/bounds, "shape/bounds")
		})
	}
}

// BenchmarkClones compares the throughput of two clones side by side with that of one.
func BenchmarkClones(b *testing.B) {
	n := netgen(b, 1500)
	steps := series(b, n, gen.Mixed, 1000)
	base, _ := solvers.Extend(auto.New(n))
	solve(b, base)
	timed := func(clones int) float64 {
		start := time.Now()
		var group sync.WaitGroup
		for range clones {
			group.Go(func() { solve(b, base.Clone(), steps...) })
		}
		group.Wait()
		return time.Since(start).Seconds()
	}
	var one, two float64
	for b.Loop() {
		one, two = one+timed(1), two+timed(2)
	}
	b.ReportMetric(2*one/two, "two/one")
}
