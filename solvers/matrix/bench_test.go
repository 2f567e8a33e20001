package matrix_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/netreopt/netreopt/solvers/matrix"
)

// frames follows objects that drift in a square, as two noisy sensors see them. In each frame one in
// fifty leaves and about as many come, and each sensor misses some. Pairs beyond the gate are forbidden.
func frames(objects int, gate float64) (problems []matrix.Problem) {
	type object struct {
		id int
		at complex128
	}
	random, side, ids := rand.New(rand.NewPCG(1, 0)), math.Sqrt(float64(objects)), 0
	jitter := func(size float64) complex128 { return complex(size*random.NormFloat64(), size*random.NormFloat64()) }
	var world []object
	sense := func() (keys []int, places []complex128) {
		for _, o := range world {
			if random.IntN(30) > 0 {
				keys, places = append(keys, o.id), append(places, o.at+jitter(0.1))
			}
		}
		return keys, places
	}
	for range 50 {
		world = slices.DeleteFunc(world, func(object) bool { return random.IntN(50) == 0 })
		for ; len(world) < objects; ids++ {
			world = append(world, object{ids, complex(side*random.Float64(), side*random.Float64())})
		}
		for i := range world {
			world[i].at += jitter(0.05)
		}
		p := matrix.Problem{UnmatchedCost: new(1.0)}
		var rows, columns []complex128
		p.RowKeys, rows = sense()
		p.ColumnKeys, columns = sense()
		for _, from := range rows {
			costs := make([]float64, len(columns))
			for j, to := range columns {
				if costs[j] = math.Hypot(real(to-from), imag(to-from)); costs[j] > gate {
					costs[j] = math.Inf(1)
				}
			}
			p.Costs = append(p.Costs, costs)
		}
		problems = append(problems, p)
	}
	return problems
}

// BenchmarkTracker reports how many times as fast one Solver is as a new one for each frame.
func BenchmarkTracker(b *testing.B) {
	for _, objects := range []int{20, 100, 500} {
		for _, gate := range []float64{2, math.Inf(1)} {
			problems := frames(objects, gate)
			b.Run(fmt.Sprintf("objects=%d/gate=%v", objects, gate), func(b *testing.B) {
				var warm, anew time.Duration
				for b.Loop() {
					var solver matrix.Solver
					began := time.Now()
					for _, p := range problems {
						must(solver.Solve(b.Context(), p))
					}
					between := time.Now()
					for _, p := range problems {
						must(matrix.Solve(b.Context(), p))
					}
					warm, anew = warm+between.Sub(began), anew+time.Since(between)
				}
				b.ReportMetric(float64(warm)/float64(b.N*len(problems)), "ns/op")
				b.ReportMetric(float64(anew)/float64(warm), "times-as-fast")
			})
		}
	}
}
