package record_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/internal/scenario"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dimacs"
	"github.com/netreopt/netreopt/solvers/record"
)

func solve(t testing.TB, solver solvers.Solver, step []solvers.Change) string {
	err := solver.Apply(step...)
	result, failed := solver.Solve(t.Context())
	if err := errors.Join(err, failed); err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint(result.Status, result.Objective)
}

// An application jumps among snapshots and checkpoints, and changes the shape. Half of the recordings end in a crash.
func TestARecordingGivesTheSameAnswers(t *testing.T) {
	dir := t.TempDir()
	for seed := range uint64(200) {
		draw, stem := scenario.Seeded(seed), filepath.Join(dir, fmt.Sprint(seed))
		s := scenario.New(draw, scenario.Size{Nodes: 5, Arcs: 9, Steps: 8, Changes: 4, Reshape: true})
		recorder, err := record.New(stem, auto.New, s.Network)
		solver, err := solvers.Extend(recorder, err)
		if err != nil {
			t.Fatal(err)
		}
		var want []string
		snapshots := map[int]solvers.Snapshot{}
		for turn, at := 0, 0; turn < 20 && len(s.Steps) > 0; turn++ {
			if snapshots[at] = solver.Snapshot(); at == len(s.Steps) || draw(0, 3) == 0 {
				at = draw(0, min(len(snapshots), len(s.Steps))-1)
				snapshots[at].Restore()
			}
			mark := solver.Checkpoint()
			if want = append(want, solve(t, solver, s.Steps[at])); draw(0, 2) > 0 {
				at++
			} else if err := solver.Rollback(mark); err != nil {
				t.Fatal(err)
			}
		}
		unclosed, _ := os.ReadFile(stem + ".chg")
		if err := recorder.Close(); err != nil {
			t.Fatal(err)
		}
		if seed%2 == 1 {
			if err := os.WriteFile(stem+".chg", append(unclosed, "t\nk 1"...), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		got := replayed(t, stem)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		if _, err := record.New(stem, auto.New, s.Network); !errors.Is(err, os.ErrExist) {
			t.Fatalf("recording over the files: %v", err)
		}
	}
}

// replayed returns the answers to a recording.
func replayed(t *testing.T, stem string) (answers []string) {
	network, _ := os.ReadFile(stem + ".min")
	series, _ := os.ReadFile(stem + ".chg")
	problem, err := dimacs.ReadNetwork(strings.NewReader(string(network)), "min", dimacs.Options{})
	if err != nil {
		t.Fatal(err)
	}
	steps, err := problem.ReadSeries(strings.NewReader(string(series)), "chg")
	if err != nil {
		t.Fatalf("%v in\n%s", err, series)
	}
	again, _ := auto.New(problem.Network)
	for _, step := range steps.Steps {
		answers = append(answers, solve(t, again, step))
	}
	return answers
}

func recording(t testing.TB, n *solvers.Network) (solver solvers.Extended, stem string) {
	stem = filepath.Join(t.TempDir(), "r")
	recorder, err := record.New(stem, auto.New, n)
	if solver, err = solvers.Extend(recorder, err); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := recorder.Close(); err != nil {
			t.Error(err)
		}
	})
	return solver, stem
}

func TestAnUpperBoundOfMinusOne(t *testing.T) {
	solver, stem := recording(t, &solvers.Network{Supply: []int64{0}, Arcs: []solvers.Arc{{Upper: 4, Cost: -10}}})
	solve(t, solver, []solvers.Change{solvers.SetUpper(0, -1), solvers.SetLower(0, -3)})
	mark := solver.Checkpoint()
	solve(t, solver, []solvers.Change{solvers.SetUpper(0, 2)})
	solve(t, solver, []solvers.Change{solvers.RemoveNode(0)})
	if err := solver.Rollback(mark); err != nil {
		t.Fatal(err)
	}
	solve(t, solver, []solvers.Change{solvers.SetCost(0, -7)})
	if got, want := replayed(t, stem), []string{"optimal 10", "optimal -20", "optimal 0", "optimal 7"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestMemoryFollowsTheLiveArcs(t *testing.T) {
	solver, _ := recording(t, &solvers.Network{Supply: []int64{0, 0}})
	heapAfter := func(arcs int) int64 {
		for range arcs {
			arc, err := solver.AddArc(solvers.Arc{From: 0, To: 1, Upper: 1})
			if err := errors.Join(err, solver.Release(solver.Checkpoint()), solver.Apply(solvers.RemoveArc(arc))); err != nil {
				t.Fatal(err)
			}
			if arc%1000 == 0 {
				solve(t, solver, nil)
			}
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	const arcs = 100_000
	if before, after := heapAfter(5000), heapAfter(arcs); after-before > 2*arcs {
		t.Errorf("%d arcs that are gone take %d bytes", arcs, after-before)
	}
}

// BenchmarkCheckpoint takes one on 900 live arcs, after a million others have come and gone.
func BenchmarkCheckpoint(b *testing.B) {
	n := &solvers.Network{Supply: []int64{0, 0}}
	recorded, _ := recording(b, n)
	bare, err := solvers.Extend(auto.New(n))
	if err != nil {
		b.Fatal(err)
	}
	for name, solver := range map[string]solvers.Extended{"recorded": recorded, "bare": bare} {
		const live, gone = 900, 1_000_000
		for arc := range live + gone {
			batch := solvers.AppendArc(nil, arc, solvers.Arc{From: 0, To: 1, Upper: 1})
			if arc >= live {
				batch = append(batch, solvers.RemoveArc(arc-live))
			}
			if err := solver.Apply(batch...); err != nil {
				b.Fatal(err)
			}
			if arc%live == 0 {
				solve(b, solver, nil)
			}
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				mark := solver.Checkpoint()
				if err := errors.Join(solver.Rollback(mark), solver.Release(mark)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
