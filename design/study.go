// Package design defines a designed experiment on warm-start solvers, and runs
// it on a [testing.B] or into a results file.
//
// A [Study] crosses base problems with series of changes and with solvers. One
// run is one solver on one series. Every answer is certified outside the timer,
// so a wrong answer never gets a time. To add a solver of your own:
//
//	func TestMain(m *testing.M) { design.Main(m) }
//
//	func BenchmarkReopt(b *testing.B) {
//		study := design.Default()
//		study.Solvers = append(study.Solvers, design.Solver{Name: "mine", New: mine.New})
//		study.Run(b)
//	}
package design

import (
	"slices"
	"time"

	"github.com/netreopt/netreopt/gen"
)

// A Study is a full factorial experiment. Each slice holds a factor's levels.
type Study struct {
	// Seed decides the networks, the series and the order of the runs.
	Seed uint64

	// The base problems are Replicates generated networks of each class and
	// size, or else the Files. With Replicates above one, each file is used
	// that many times, with fresh series.
	Classes    []Class
	Sizes      []Size
	Files      []File
	Replicates int

	Changes  []gen.Kind
	Percents []int
	Batches  []int // changes in a subproblem; zero is 20, or all that a small network allows
	Steps    []int // subproblems in a series

	// Shares, in place of Batches, are the percentages of a kind's parameters that a subproblem changes.
	Shares []float64

	// Series, or Replicates of each of the Families that netreopt gen workload lists, are base
	// problems that bring their own changes. The factors above are then left empty.
	Series   []Series
	Families []string

	Solvers []Solver

	// BenchTime is how long [Plan.Record] repeats a run. Under go test the
	// -benchtime flag decides.
	BenchTime time.Duration
	// Timeout fails a run whose solver takes longer over one series. Zero is no limit.
	Timeout time.Duration
}

// PaperSeed is the seed that gives the generator the seeds of the paper's Table III.
const PaperSeed = 1993

const (
	benchTime      = 150 * time.Millisecond
	quickBenchTime = 2 * time.Millisecond
	quickTimeout   = 10 * time.Second
)

// Default returns the study of Amini and Barr (1993): 108 cells and 432 runs.
func Default() Study {
	return Study{
		Seed:       PaperSeed,
		Classes:    []Class{Transportation, Transshipment},
		Sizes:      []Size{Small, Medium, Large},
		Replicates: 4,
		Changes:    []gen.Kind{gen.Cost, gen.Bound, gen.RHS},
		Percents:   []int{5, 25},
		Batches:    []int{20},
		Steps:      []int{200},
		Solvers:    []Solver{Primal, Dual, Kilter},
		BenchTime:  benchTime,
		Timeout:    5 * time.Minute,
	}
}

// Quick returns the same cells with two replicates and series a tenth as long.
func (s Study) Quick() Study {
	s.Replicates = min(s.Replicates, 2)
	s.Steps = slices.Clone(s.Steps)
	for i, steps := range s.Steps {
		s.Steps[i] = (steps + 9) / 10
	}
	slices.Sort(s.Steps)
	s.Steps = slices.Compact(s.Steps)
	s.BenchTime = min(s.BenchTime, quickBenchTime)
	if s.Timeout == 0 || s.Timeout > quickTimeout {
		s.Timeout = quickTimeout
	}
	return s
}
