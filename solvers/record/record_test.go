package record_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/internal/scenario"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dimacs"
	"github.com/netreopt/netreopt/solvers/record"
)

func solve(t *testing.T, solver solvers.Solver, step []solvers.Change) string {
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
		network, _ := os.ReadFile(stem + ".min")
		series, _ := os.ReadFile(stem + ".chg")
		if series = append(series, "t\nk 1"...); recorder.Close() != nil {
			t.Fatal(recorder.Close())
		} else if seed%2 == 0 {
			series, _ = os.ReadFile(stem + ".chg")
		}
		problem, err := dimacs.ReadNetwork(strings.NewReader(string(network)), "min", dimacs.Options{})
		if err != nil {
			t.Fatal(err)
		}
		steps, err := problem.ReadSeries(strings.NewReader(string(series)), "chg")
		if err != nil {
			t.Fatalf("%v in\n%s", err, series)
		}
		again, _ := auto.New(problem.Network)
		var got []string
		for _, step := range steps.Steps {
			got = append(got, solve(t, again, step))
		}
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		if _, err := record.New(stem, auto.New, s.Network); !errors.Is(err, os.ErrExist) {
			t.Fatalf("recording over the files: %v", err)
		}
	}
}
