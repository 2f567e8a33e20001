package auto_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netreopt/netreopt/internal/scenario"
	"github.com/netreopt/netreopt/internal/workload"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/internal/basis"
	"github.com/netreopt/netreopt/solvers/internal/cpu"
	"github.com/netreopt/netreopt/solvers/internal/dualloop"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/kilter"
	"github.com/netreopt/netreopt/solvers/primal"
	"github.com/netreopt/netreopt/solvers/solvertest"
)

var soakLength = flag.Int("soak", 30_000, "number of subproblems in TestEverySwitch")

func TestMain(m *testing.M) {
	if err := errors.Join(flag.Set("rapid.seed", "1993"), flag.Set("rapid.nofailfile", "true"), flag.Set("rapid.shrinktime", "200ms")); err != nil {
		log.Fatal(err)
	}
	os.Exit(m.Run())
}

// The suite's networks are too small for most strategies to be chosen, so force each.
func TestEachStrategy(t *testing.T) {
	for _, name := range []string{"dualPivots", "primalPivots", "shortestPaths", "costScaling"} {
		t.Run(name, func(t *testing.T) { solvertest.Run(t, auto.Always(name)) })
	}
}

func set[T any](t *testing.T, variable *T, value T) {
	usual := *variable
	t.Cleanup(func() { *variable = usual })
	*variable = value
}

// lowerThresholds brings bulk passes, renumbering, compaction, whole copies and the lazy search into small networks.
func lowerThresholds(t *testing.T) {
	set(t, &basis.BulkSize, 2)
	set(t, &basis.Untidy, 0)
	set(t, &dualloop.LargeSide, 2)
	set(t, &dualloop.FlatPivots, 0)
	set(t, auto.LeastStint, 1)
	set(t, auto.CutBuilds, 0)
	set(t, &model.CompactSize, 1)
	set(t, &model.LogLimit, 1)
}

func TestLowThresholds(t *testing.T) {
	lowerThresholds(t)
	for name, factory := range map[string]solvers.Factory{"auto": new(auto.Switches).Restless, "primal": primal.New, "dual": dual.New, "kilter": kilter.New} {
		t.Run(name, func(t *testing.T) { solvertest.Run(t, factory) })
	}
}

// An impatient context ends after it has been asked a number of times.
type impatient struct {
	context.Context
	left int
}

func (c *impatient) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

// follow certifies each step. It interrupts some solves, and takes and restores snapshots while they are interrupted.
func follow(factory solvers.Factory, w workload.Workload, draw scenario.Draw) error {
	n := w.Network.Clone()
	solver, err := factory(n)
	if err != nil {
		return err
	}
	var solution solvers.Solution
	snapshot := solver.Snapshot()
	for i, step := range slices.Concat([][]solvers.Change{nil}, w.Steps) {
		if err := errors.Join(n.Apply(step...), solver.Apply(step...)); err != nil {
			return err
		}
		for range draw(0, 1) * draw(0, 4) {
			_, err := solver.Solve(&impatient{context.Background(), draw(1, 3)})
			if err != nil && !errors.Is(err, context.Canceled) {
				return err
			}
			if snapshot.Retake(); draw(0, 1) == 1 {
				_, _ = solver.Solve(&impatient{context.Background(), draw(1, 50)})
				snapshot.Restore()
			}
		}
		if draw(0, 7) == 0 {
			continue
		}
		_, err := solver.Solve(context.Background())
		if err := errors.Join(err, solver.Solution(&solution), solvers.Verify(n, &solution)); err != nil {
			return fmt.Errorf("step %d: %w", i, err)
		}
	}
	return nil
}

func TestEverySwitch(t *testing.T) {
	sizes := []scenario.Size{
		{Nodes: 8, Arcs: 30, Steps: 20, Changes: 6},
		{Nodes: 20, Arcs: 400, Steps: 20, Changes: 100},
		{Nodes: 150, Arcs: 600, Steps: 12, Changes: 400},
	}
	var switches auto.Switches
	set(t, auto.LeastStint, 500)
	set(t, auto.CutBuilds, 0)
	for seed, done := uint64(0), 0; done < *soakLength; seed++ {
		if seed == 1500 {
			lowerThresholds(t)
		}
		draw := scenario.Seeded(seed)
		w := workload.Workload(scenario.New(draw, sizes[seed%3]))
		if seed%4 == 0 {
			family := workload.Families[draw(0, len(workload.Families)-1)]
			family.Arcs, family.Steps = draw(workload.MinArcs, 1500), 6
			var err error
			if w, err = family.Generate(seed); err != nil {
				t.Fatal(err)
			}
		}
		if err := follow(switches.Restless, w, draw); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		done += len(w.Steps)
	}
	if diff := cmp.Diff(auto.AllSwitches(), switches.Seen()); diff != "" {
		t.Errorf("switches (-possible +reached):\n%s", diff)
	}
}

// On every shape: the four methods agree, the assembly and pure Go forms count
// the same work, and a repeat allocates nothing.
func TestWorkloads(t *testing.T) {
	for _, family := range workload.Families {
		t.Run(family.Name, func(t *testing.T) {
			family.Arcs, family.Steps = family.Arcs/5, min(family.Steps, 100)
			w, err := family.Generate(1)
			if err != nil {
				t.Fatal(err)
			}
			results := make([]solvers.Result, len(w.Steps)+1)
			replay := func(solver solvers.Solver) {
				for i := range results {
					if i > 0 {
						err = solver.Apply(w.Steps[i-1]...)
					}
					if results[i], _ = solver.Solve(t.Context()); err != nil || results[i].Status == solvers.Unsolved {
						t.Fatalf("step %d is unsolved: %v", i, err)
					}
				}
			}
			solver, _ := auto.New(w.Network)
			start := solver.Snapshot()
			replay(solver)
			want := slices.Clone(results)
			if allocations := testing.AllocsPerRun(1, func() { start.Restore(); replay(solver) }); allocations != 0 || !slices.Equal(want, results) {
				t.Errorf("a repeat made %v allocations, or other results:\n%s", allocations, cmp.Diff(want, results))
			}

			set(t, &cpu.Vectors, false)
			solver, _ = auto.New(w.Network)
			if replay(solver); !slices.Equal(want, results) {
				t.Errorf("results (-assembly +pure Go):\n%s", cmp.Diff(want, results))
			}

			family.Arcs = max(family.Arcs/10, workload.MinArcs)
			small, err := family.Generate(2)
			for _, factory := range []solvers.Factory{auto.New, primal.New, dual.New, kilter.New} {
				if err := errors.Join(err, follow(factory, small, scenario.Seeded(3))); err != nil {
					t.Error(err)
				}
			}
		})
	}
}
