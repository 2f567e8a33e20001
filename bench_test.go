// The experiment of Amini and Barr (1993). go test -bench=. runs all of it, and
// with -short a study of a few seconds.
package netreopt

import (
	"flag"
	"slices"
	"testing"
	"time"

	"github.com/netreopt/netreopt/design"
	"github.com/netreopt/netreopt/gen"
)

var (
	seed     = flag.Uint64("seed", design.PaperSeed, "seed of the networks, the series and the run order")
	withAuto = flag.Bool("auto", false, "add auto as a fourth solver")
)

// study has 108 cells, and four base problems in each.
var study = design.Study{
	Seed:       design.PaperSeed,
	Classes:    []design.Class{design.Transportation, design.Transshipment},
	Sizes:      []design.Size{design.Small, design.Medium, design.Large},
	Replicates: 4,
	Changes:    []gen.Kind{gen.Cost, gen.Bound, gen.RHS},
	Percents:   []int{5, 25},
	Batches:    []int{20},
	Steps:      []int{200},
	Solvers:    []design.Solver{design.Primal, design.Dual, design.Kilter},
	Timeout:    5 * time.Minute,
}

func BenchmarkReopt(b *testing.B) {
	s := study
	s.Seed = *seed
	if *withAuto {
		s.Solvers = append(s.Solvers, design.Auto)
	}
	s.Run(b)
}

func TestMain(m *testing.M) { design.Main(m) }

func TestStudyCommandHasTheSameRuns(t *testing.T) {
	here, err := study.Plan()
	if err != nil {
		t.Fatal(err)
	}
	command, err := design.Default().Plan()
	if err != nil {
		t.Fatal(err)
	}
	if runs := here.Runs(design.Shard{}); len(runs) != 432 || !slices.Equal(runs, command.Runs(design.Shard{})) {
		t.Errorf("%d runs here; want the 432 of design.Default, in the same order", len(runs))
	}
}
