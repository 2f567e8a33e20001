package auto_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netreopt/netreopt/internal/baseline"
	"github.com/netreopt/netreopt/internal/sample"
	"github.com/netreopt/netreopt/internal/workload"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/kilter"
	"github.com/netreopt/netreopt/solvers/primal"
)

// A budget is a context that ends when a solver's counted effort has reached a limit.
type budget struct {
	context.Context
	solver solvers.Solver
	limit  int64
}

func (b budget) Err() error {
	if model.EffortOf(b.solver) > b.limit {
		return context.Canceled
	}
	return nil
}

// An effort is that of a first solve, and of the whole run with its series.
type effort struct{ cold, whole int64 }

// effortOf runs a workload, and returns its objectives. A run that passes the limit counts as just that.
func effortOf(t *testing.T, factory solvers.Factory, w workload.Workload, limit int64) (e effort, objectives []int64) {
	solver, err := factory(w.Network)
	if err != nil {
		t.Fatal(err)
	}
	e = effort{limit, limit}
	for step := 0; ; step++ {
		result, err := solver.Solve(budget{t.Context(), solver, limit})
		if err == context.Canceled {
			return e, objectives
		}
		if err != nil || result.Status != solvers.Optimal {
			t.Fatalf("subproblem %d is %v: %v", step, result.Status, err)
		}
		objectives = append(objectives, result.Objective)
		if step == 0 {
			e.cold = model.EffortOf(solver)
		}
		if step == len(w.Steps) {
			e.whole = model.EffortOf(solver)
			return e, objectives
		}
		if err := solver.Apply(w.Steps[step]...); err != nil {
			t.Fatal(err)
		}
	}
}

// workSlice is a quick part of the sampled problems: some small ones as they
// come, and each topology at a size where cost scaling is in the running, with hubs and without.
func workSlice() (slice []sample.Traits) {
	const firstSeed, smallCount, smallNodes, largeNodes = 5000, 30, 3000, 12_000
	for seed := range uint64(smallCount) {
		slice = append(slice, sample.Draw(firstSeed+seed, smallNodes))
	}
	for i, topology := range sample.Topologies {
		for _, hubs := range []sample.Hubs{sample.NoHubs, []sample.Hubs{sample.Fallback, sample.Market}[i%2]} {
			traits := sample.Draw(firstSeed+uint64(len(slice)), smallNodes)
			traits.Topology, traits.Hubs, traits.Nodes, traits.Extent = topology, hubs, largeNodes, sample.Handful
			if topology == sample.Dense {
				traits.Nodes = 500
			}
			slice = append(slice, traits)
		}
	}
	return slice
}

// TestWork holds auto's counted effort to a baseline, and to that of the best pure
// method. Both are the same on every platform, so this check on speed cannot flake.
func TestWork(t *testing.T) {
	// No new baseline can excuse more than these, over the best pure method.
	const mostMean, mostEach = 1.35, 5
	const seriesLength = 12
	slice := workSlice()
	ours, best := make([]effort, len(slice)), make([]effort, len(slice))
	t.Run("samples", func(t *testing.T) {
		for i, traits := range slice {
			t.Run(fmt.Sprint(traits.Seed), func(t *testing.T) {
				t.Parallel()
				w := traits.Generate()
				w.Steps = w.Steps[:min(len(w.Steps), seriesLength)]
				var want []int64
				ours[i], want = effortOf(t, auto.New, w, math.MaxInt64)
				best[i] = effort{math.MaxInt64, ours[i].whole}
				for _, pure := range []solvers.Factory{primal.New, dual.New, kilter.New} {
					e, got := effortOf(t, pure, w, best[i].whole)
					best[i] = effort{min(best[i].cold, e.cold), min(best[i].whole, e.whole)}
					if diff := cmp.Diff(want[:len(got)], got); len(got) > 0 && diff != "" {
						t.Errorf("objectives (-auto +pure):\n%s", diff)
					}
				}
			})
		}
	})

	lines := []string{"sample\tcold effort\tbest pure\twith the series\tbest pure, or auto's if less"}
	var coldLogs, wholeLogs float64
	for i, traits := range slice {
		lines = append(lines, fmt.Sprintf("%v\t%d\t%d\t%d\t%d", traits, ours[i].cold, best[i].cold, ours[i].whole, best[i].whole))
		cold, whole := float64(ours[i].cold)/float64(best[i].cold), float64(ours[i].whole)/float64(best[i].whole)
		coldLogs, wholeLogs = coldLogs+math.Log(cold), wholeLogs+math.Log(whole)
		if max(cold, whole) > mostEach {
			t.Errorf("%v: auto takes %.1f times the best pure method's effort cold, and %.1f with the series", traits, cold, whole)
		}
	}
	cold, whole := math.Exp(coldLogs/float64(len(slice))), math.Exp(wholeLogs/float64(len(slice)))
	t.Logf("by geometric mean, auto takes %.2f times the best pure method's effort cold, and %.2f with the series", cold, whole)
	if max(cold, whole) > mostMean {
		t.Errorf("that is over %v", mostMean)
	}

	baseline.Check(t, "testdata/work.tsv", lines)
}
