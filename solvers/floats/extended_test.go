package floats_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/floats"
)

func detour() *floats.Network {
	return &floats.Network{Supply: []float64{1, 0, -1}, Arcs: []floats.Arc{
		{From: 0, To: 1, Upper: 0.6, Cost: 0.1}, {From: 1, To: 2, Upper: math.Inf(1), Cost: 0.2}, {From: 0, To: 2, Upper: 0.8, Cost: 0.5},
	}}
}

func objective(t *testing.T, solver *floats.Solver) float64 {
	t.Helper()
	return must(solver.Solve(t.Context())).Objective
}

func TestABatchIsTakenWholeOrNotAtAll(t *testing.T) {
	_, solver := solve(t, detour(), floats.Options{})
	for _, last := range []floats.Change{
		floats.SetCost(3, 1), floats.SetCost(0, math.NaN()), floats.SetLower(0, 0.7), floats.RemoveNode(3), {Kind: solvers.NodeAddition},
	} {
		if err := solver.Apply(floats.SetCost(2, 0), last); !errors.Is(err, solvers.ErrInvalid) {
			t.Errorf("%v: got %v", last, err)
		}
	}
	if _, err := solver.AddArc(floats.Arc{From: 0, To: 2, Lower: 2, Upper: 1}); !errors.Is(err, solvers.ErrInvalid) {
		t.Errorf("crossed bounds: got %v", err)
	}
	if flow, err := solver.Flow(2); flow != 0.4 || err != nil {
		t.Errorf("after the refusals the flow is %v, %v", flow, err)
	}
	if err := solver.Apply(floats.SetLower(0, 0.7), floats.SetUpper(0, 0.7)); err != nil || objective(t, solver) != 0.36 {
		t.Errorf("bounds that cross only on the way: %v", err)
	}
	if arc := must(solver.AddArc(floats.Arc{})); arc != 3 {
		t.Errorf("the next arc is %d", arc)
	}
}

func TestReadsAgreeAndGoStale(t *testing.T) {
	_, solver := solve(t, detour(), floats.Options{})
	var solution floats.Solution
	if err := solver.SolutionInto(t.Context(), &solution); err != nil || !slices.Equal(solution.Flow, []float64{0.6, 0.6, 0.4}) {
		t.Fatalf("got %+v, %v", solution, err)
	}
	if must(solver.Potential(2)) != solution.Potential[2] || must(solver.ReducedCost(0)) != -0.2 || len(must(solver.AppendFlows(nil))) != 3 {
		t.Error("the single reads differ from the solution")
	}
	must(solver.AppendChanged(nil))
	mark, clone := solver.Checkpoint(), solver.Clone()
	if err := solver.Apply(floats.RemoveNode(1), floats.SetUpper(2, 1)); err != nil {
		t.Fatal(err)
	}
	if err := solver.SolutionInto(t.Context(), &solution); !errors.Is(err, solvers.ErrUnsolved) || len(solution.Flow) > 0 {
		t.Errorf("after a change: %+v, %v", solution, err)
	}
	if objective(t, solver) != 0.5 || !slices.Equal(must(solver.AppendChanged(nil)), []floats.ArcFlow{{Arc: 0}, {Arc: 1}, {Arc: 2, Flow: 1}}) {
		t.Error("the removal has the wrong effect")
	}
	if err := solver.SetCost(0, 1); !errors.Is(err, solvers.ErrInvalid) {
		t.Errorf("a removed arc took a cost: %v", err)
	}
	if err := solver.Rollback(mark); err != nil || must(solver.Flow(0)) != 0.6 || objective(t, clone) != 0.38 {
		t.Errorf("the rollback or the clone is wrong: %v", err)
	}
	if err := errors.Join(solver.Release(mark), solver.Rollback(mark), clone.Rollback(mark)); !errors.Is(err, solvers.ErrStale) {
		t.Errorf("a stale checkpoint gave %v", err)
	}
}

func TestASolveCarriesOnAfterItsContext(t *testing.T) {
	solver := must(floats.New(detour(), floats.Options{MostFlow: true}))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := solver.Solve(ended); !errors.Is(err, context.Canceled) || objective(t, solver) != 0.38 {
		t.Errorf("got %v", err)
	}
}

// brief is a context that ends after a few looks.
type brief struct {
	context.Context
	looks int
}

func (b *brief) Err() error {
	b.looks--
	if b.looks < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestShortCallsReachTheEndOfARefinement(t *testing.T) {
	const size, mostCalls = 20, 50
	random := rand.New(rand.NewPCG(1, 2))
	n := assignment(size, random.Float64)
	for row := range size {
		weight := math.Pow(10, -300*random.Float64())
		n.Supply[row], n.Supply[2*size-1-row] = weight, -weight
	}
	want, _ := solve(t, n, floats.Options{Exact: true})
	solver := must(floats.New(n, floats.Options{Exact: true}))
	for range mostCalls {
		if got, err := solver.Solve(&brief{t.Context(), 4}); err == nil && got == want {
			return
		}
	}
	t.Errorf("%d calls have not found %+v", mostCalls, want)
}

func TestUnbalancedStepsTakeNoMemory(t *testing.T) {
	_, solver := solve(t, detour(), floats.Options{})
	before := liveHeap()
	for step := range 200_000 {
		if err := solver.Apply(floats.SetSupply(0, float64(2+step%7)), floats.SetUpper(2, float64(step))); err != nil {
			t.Fatal(err)
		}
		objective(t, solver)
	}
	if growth := liveHeap() - before; growth > 500_000 {
		t.Errorf("the heap grew by %d bytes", growth)
	}
	if err := solver.SetSupply(0, 1); err != nil || objective(t, solver) != 0.38 {
		t.Errorf("the balanced step is wrong: %v", err)
	}
}

func TestProbesUnderAnOpenCheckpointTakeNoMemory(t *testing.T) {
	_, solver := solve(t, detour(), floats.Options{})
	root, before := solver.Checkpoint(), liveHeap()
	for range 50_000 {
		mark := solver.Checkpoint()
		err := solver.SetCost(2, 0)
		objective(t, solver)
		if err := errors.Join(err, solver.Rollback(mark), solver.Release(mark)); err != nil {
			t.Fatal(err)
		}
	}
	if growth := liveHeap() - before; growth > 500_000 {
		t.Errorf("the heap grew by %d bytes", growth)
	}
	if err := solver.Rollback(root); err != nil || objective(t, solver) != 0.38 {
		t.Errorf("the root is lost: %v", err)
	}
}

func TestACycleWithinTheRoundingOfItsFloatsIsDoubtful(t *testing.T) {
	tenth, none := 0.1, math.Inf(1)
	for back, want := range map[float64]floats.Result{
		-0.3:           {Status: solvers.Optimal},
		-(tenth + 0.2): {Status: solvers.Unbounded, Doubtful: true},
		-0.31:          {Status: solvers.Unbounded},
	} {
		got, _ := solve(t, &floats.Network{Supply: make([]float64, 3), Arcs: []floats.Arc{
			{From: 0, To: 1, Upper: none, Cost: 0.1}, {From: 1, To: 2, Upper: none, Cost: 0.2}, {From: 2, To: 0, Upper: none, Cost: back},
		}}, floats.Options{})
		if got != want {
			t.Errorf("%v: got %+v", back, got)
		}
	}
}

func TestAPlainlyNegativeCycleLeavesNoDoubt(t *testing.T) {
	none := math.Inf(1)
	_, solver := solve(t, &floats.Network{Supply: make([]float64, 2), Arcs: []floats.Arc{
		{From: 0, To: 0, Upper: none, Cost: -5}, {From: 0, To: 1, Upper: none, Cost: -1.0000000000000044e9}, {From: 1, To: 0, Upper: none, Cost: 9},
	}}, floats.Options{})
	if err := solver.SetCost(2, 1.0000000000000042e9); err != nil {
		t.Fatal(err)
	}
	if got := must(solver.Solve(t.Context())); got != (floats.Result{Status: solvers.Unbounded}) {
		t.Errorf("got %+v", got)
	}
}

func TestMemoryDoesNotGrowWithASeries(t *testing.T) {
	t.Run("plain", func(t *testing.T) {
		checkMemory(t, func(_ *floats.Solver, step func()) { step() })
	})
	t.Run("each step under a checkpoint", func(t *testing.T) {
		checkMemory(t, func(solver *floats.Solver, step func()) {
			mark := solver.Checkpoint()
			step()
			if err := solver.Release(mark); err != nil {
				t.Fatal(err)
			}
		})
	})
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func checkMemory(t *testing.T, take func(solver *floats.Solver, step func())) {
	random := rand.New(rand.NewPCG(1, 2))
	_, solver := solve(t, detour(), floats.Options{AllowShortage: true})
	var early int64
	last := must(solver.AddNode(0))
	for step := range 60_000 {
		take(solver, func() {
			node := must(solver.AddNode(-random.Float64()))
			must(solver.AddArc(floats.Arc{From: 0, To: int32(node), Upper: 1, Cost: random.Float64()}))
			if err := solver.Apply(floats.RemoveNode(last)); err != nil {
				t.Fatal(err)
			}
			last = node
			objective(t, solver)
		})
		if step == 2000 {
			early = liveHeap()
		}
	}
	if growth := liveHeap() - early; growth > 500_000 {
		t.Errorf("the heap grew by %d bytes", growth)
	}
	runtime.KeepAlive(solver)
}

func TestAPenaltyThatIsNotPaidLeavesThePotentialsTheirDigits(t *testing.T) {
	for _, penalty := range []float64{1e9, 1e18} {
		costs := []float64{0.123456789, penalty, 0.25, 3}
		n := assignment(2, func() (cost float64) {
			cost, costs = costs[0], costs[1:]
			return cost
		})
		_, solver := solve(t, n, floats.Options{})
		if potentials := must(solver.Solution(t.Context())).Potential; slices.Max(potentials)-slices.Min(potentials) > 1000 {
			t.Errorf("beside %v they are %v", penalty, potentials)
		}
	}
}
