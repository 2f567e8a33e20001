package matrix_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/matrix"
)

func drawProblem(random *rand.Rand, most int) (p matrix.Problem) {
	rows, columns := random.IntN(most+1), 1+random.IntN(most)
	p.Maximize, p.RowKeys, p.ColumnKeys = random.IntN(4) == 0, make([]int, rows), random.Perm(2 * most)[:columns]
	if random.IntN(2) == 0 {
		p.UnmatchedCost = new(3 * random.Float64())
	}
	for i := range rows {
		p.RowKeys[i] = random.IntN(2 * most) // so some come twice
		p.Costs = append(p.Costs, make([]float64, columns))
		for j := range columns {
			p.Costs[i][j] = []float64{math.Inf(1), math.Inf(-1), 1, 2, 5*random.Float64() - 1, random.Float64()}[random.IntN(6)]
		}
	}
	if random.IntN(3) == 0 {
		p.Supply, p.Demand = make([]float64, rows), make([]float64, columns)
		for _, amounts := range [][]float64{p.Supply, p.Demand} {
			for i := range amounts {
				amounts[i] = float64(random.IntN(3))
			}
		}
	}
	return p
}

// units returns a place for each unit of some amounts.
func units(count int, amounts []float64) (places []int) {
	for place := range count {
		for unit := 0.0; amounts == nil && unit < 1 || amounts != nil && unit < amounts[place]; unit++ {
			places = append(places, place)
		}
	}
	return places
}

func signOf(p matrix.Problem) float64 {
	if p.Maximize {
		return -1
	}
	return 1
}

// bruteForce tries every way to pair the units. It returns an infinity if there is none.
func bruteForce(p matrix.Problem) float64 {
	rows, columns := units(len(p.Costs), p.Supply), units(len(p.ColumnKeys), p.Demand)
	isTaken := make([]bool, len(columns))
	var best func(next, pairs int) float64
	best = func(next, pairs int) float64 {
		if next == len(rows) {
			if p.UnmatchedCost == nil && pairs < min(len(rows), len(columns)) {
				return math.Inf(1)
			}
			return 0
		}
		least := best(next+1, pairs)
		if p.UnmatchedCost != nil {
			least += signOf(p) * *p.UnmatchedCost
		}
		for unit, column := range columns {
			if cost := p.Costs[rows[next]][column]; !isTaken[unit] && !math.IsInf(cost, 0) {
				isTaken[unit] = true
				least = min(least, signOf(p)*cost+best(next+1, pairs+1))
				isTaken[unit] = false
			}
		}
		return least
	}
	return signOf(p) * best(0, 0)
}

// worth prices some pairs, and fails if they take more than there is.
func worth(t *testing.T, p matrix.Problem, pairs []matrix.Pair) (sum float64) {
	rows, columns := units(len(p.Costs), p.Supply), units(len(p.ColumnKeys), p.Demand)
	for _, pair := range pairs {
		sum += pair.Amount * p.Costs[pair.Row][pair.Column]
		for range int(pair.Amount) {
			i, j := slices.Index(rows, pair.Row), slices.Index(columns, pair.Column)
			if i < 0 || j < 0 {
				t.Fatalf("%v takes too much", pairs)
			}
			rows, columns = slices.Delete(rows, i, i+1), slices.Delete(columns, j, j+1)
		}
	}
	if p.UnmatchedCost != nil {
		return sum + float64(len(rows))**p.UnmatchedCost
	}
	if len(rows) > 0 && len(columns) > 0 {
		t.Fatalf("%v leaves some of both sides", pairs)
	}
	return sum
}

func TestOneSolverAgreesWithBruteForce(t *testing.T) {
	var solver matrix.Solver
	var p matrix.Problem
	random, infeasible := rand.New(rand.NewPCG(1, 0)), 0
	for step := range 5000 {
		if step%100 == 0 {
			must(solver.Solve(t.Context(), drawProblem(random, 40))) // which leaves slots vacant
		}
		if step%3 == 0 || len(p.Costs) == 0 {
			p = drawProblem(random, 4)
		} else { // a change so small that the network is edited
			p.Costs = append(p.Costs[1:], slices.Clone(p.Costs[0]))
			p.RowKeys = append(p.RowKeys[1:], p.RowKeys[0])
			p.Costs[0][random.IntN(len(p.Costs[0]))] = []float64{math.Inf(1), random.Float64()}[step%2]
		}
		want, got := bruteForce(p), must(solver.Solve(t.Context(), p))
		if math.IsInf(want, 0) && got.Status == solvers.Infeasible {
			infeasible++
			continue
		}
		isRight := math.Abs(got.Objective-want) < 1e-9 && math.Abs(worth(t, p, got.Pairs)-want) < 1e-9
		if got.Status != solvers.Optimal || !isRight {
			t.Fatalf("step %d: got %v, want %v for %+v", step, got, want, p)
		}
	}
	if infeasible == 0 {
		t.Error("no problem was infeasible")
	}
}

func TestARefusalLeavesTheSolverUsable(t *testing.T) {
	var solver matrix.Solver
	good := matrix.Problem{Costs: [][]float64{{1, 2}, {2, 5}}}
	for name, p := range map[string]matrix.Problem{
		"ragged":          {Costs: [][]float64{{1, 2}, {3}}},
		"NaN":             {Costs: [][]float64{{7, math.NaN()}, {3, 4}}},
		"too few keys":    {Costs: good.Costs, RowKeys: []int{1}},
		"negative demand": {Costs: good.Costs, Demand: []float64{1, -1}},
		"endless penalty": {Costs: good.Costs, UnmatchedCost: new(math.Inf(1))},
	} {
		if _, err := solver.Solve(t.Context(), p); !errors.Is(err, solvers.ErrInvalid) {
			t.Errorf("%s: got %v", name, err)
		}
		if got := must(solver.Solve(t.Context(), good)); got.Objective != 4 {
			t.Errorf("after %s: got %v, want 4", name, got)
		}
	}
}
