package design

import (
	"fmt"
	"testing"

	"github.com/netreopt/netreopt/design/internal/measure"
	"github.com/netreopt/netreopt/gen"
	"github.com/netreopt/netreopt/internal/baseline"
	"github.com/netreopt/netreopt/solvers"
)

// TestWork is the check on speed that cannot flake: pivots and work counts are
// the same on every platform, so any change in them is a change in the code.
// It also holds reoptimizing to no allocation once a series has been through.
func TestWork(t *testing.T) {
	study := Default()
	study.Sizes, study.Replicates, study.Steps = []Size{Small, Large}, 1, []int{40}
	study.Changes = append(study.Changes, gen.Lower, gen.Mixed)
	study.Percents = []int{25}
	study.Solvers = append(study.Solvers, Auto)
	plan, err := study.Plan()
	if err != nil {
		t.Fatal(err)
	}
	lines := []string{"run\tinput-crc\tcold pivots\tcold work\tpivots\twork"}
	var bench workbench
	for _, r := range plan.cells {
		if err := bench.load(r.series); err != nil {
			t.Fatal(err)
		}
		trial, err := measure.Certify(t.Context(), r.solver.New, bench.inputs)
		if err != nil {
			t.Fatalf("%s: %v", r.name(), err)
		}
		cold, warm := trial.Results[0].Stats, trial.Effort()
		lines = append(lines, fmt.Sprintf("%s\t%d\t%d\t%d\t%d\t%d", r.name(), trial.CRC, cold.Pivots, cold.Work, warm.Pivots, warm.Work))

		var solution solvers.Solution
		end := trial.Solver.Snapshot()
		allocations := testing.AllocsPerRun(2, func() {
			trial.Start.Restore()
			for step := range trial.Steps {
				if err := trial.Advance(t.Context(), step+1); err != nil {
					t.Fatal(err)
				}
			}
			if end.Retake(); trial.Solver.Solution(&solution) != nil {
				t.Fatal("no solution")
			}
		})
		if again := trial.Effort(); allocations != 0 || again != warm {
			t.Errorf("%s: a repeat made %v allocations and counted %+v; want none and %+v", r.name(), allocations, again, warm)
		}
	}
	baseline.Check(t, "testdata/work.tsv", lines)
}
