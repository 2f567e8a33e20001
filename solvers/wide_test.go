package solvers_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/netreopt/netreopt/solvers"
)

// certified returns the result of a solve whose proof holds, or else Unsolved after ErrRange.
func certified(t *testing.T, n *solvers.Network, s solvers.Solver) solvers.Status {
	t.Helper()
	result, err := s.Solve(t.Context())
	if errors.Is(err, solvers.ErrRange) {
		return solvers.Unsolved
	}
	var solution solvers.Solution
	if err := errors.Join(err, s.Solution(&solution), solvers.Verify(n, &solution)); err != nil {
		t.Fatal(err)
	}
	return result.Status
}

// Cycles that gain run into bounds near 1e17, of which only two or three can be in force at once.
func TestARefusalDoesNotDependOnEarlierSolves(t *testing.T) {
	bounds := []int64{3, 9, solvers.NoBound, 6e16, 1e17, 1e17, 2e17, 1e18}
	seen := map[solvers.Status]int{}
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 1))
		nodes := 2 + random.Int32N(6)
		n := &solvers.Network{Supply: make([]int64, nodes)}
		for range 3 + random.IntN(12) {
			upper, cost := bounds[random.IntN(len(bounds))], random.Int64N(9)-2
			n.Arcs = append(n.Arcs, solvers.Arc{From: random.Int32N(nodes), To: random.Int32N(nodes), Upper: upper, Cost: cost})
		}
		warm := map[string]solvers.Extended{}
		for name, factory := range methods {
			warm[name] = extend(t, factory, n)
		}
		for step := range 20 {
			change := solvers.SetCost(random.IntN(len(n.Arcs)), random.Int64N(9)-2)
			detour := solvers.SetCost(random.IntN(len(n.Arcs)), -9)
			must(t, n.Apply(change))
			unbounded := 0
			for name, factory := range methods {
				solver := warm[name]
				mark := solver.Checkpoint()
				must(t, solver.Apply(detour))
				_, _ = solver.Solve(t.Context()) // whatever it ends with is rolled back
				must(t, errors.Join(solver.Rollback(mark), solver.Release(mark), solver.Apply(change)))

				first, second := certified(t, n, solver), certified(t, n, solver)
				fresh := certified(t, n, extend(t, factory, n))
				if first != second || first == solvers.Unsolved && fresh != first {
					t.Fatalf("seed %d, step %d, %s: %v and then %v, and afresh %v", seed, step, name, first, second, fresh)
				}
				if first == solvers.Unbounded {
					unbounded++
				}
				seen[first]++
			}
			if unbounded != 0 && unbounded != len(methods) {
				t.Fatalf("seed %d, step %d: only %d methods find the endless cycle", seed, step, unbounded)
			}
		}
	}
	if min(seen[solvers.Unsolved], seen[solvers.Optimal], seen[solvers.Unbounded]) < 100 {
		t.Errorf("too few of some verdict: %v", seen)
	}
}

func TestOnlyLiveNodesLimitTheCosts(t *testing.T) {
	const cost = solvers.MaxPathCost / 2
	n := &solvers.Network{Supply: []int64{1, -1}, Arcs: []solvers.Arc{{To: 1, Upper: 1}, {To: 1, Upper: 1}, {To: 1, Upper: 1}}}
	forEachMethod(t, n, func(t *testing.T, solver solvers.Solver) {
		if err := solver.Apply(solvers.NewNode(), solvers.NewNode(), solvers.RemoveArc(9)); !errors.Is(err, solvers.ErrInvalid) {
			t.Fatal(err)
		}
		must(t, solver.Apply(solvers.NewNode(), solvers.RemoveNode(2)))
		must(t, solver.Apply(solvers.SetCost(0, cost), solvers.SetCost(1, cost), solvers.SetCost(2, cost)))
		if got := solve(t, solver).Objective; got != cost {
			t.Errorf("got %d, want %d", got, int64(cost))
		}
		if err := solver.Apply(solvers.NewNode()); !errors.Is(err, solvers.ErrRange) {
			t.Errorf("a third node gives %v, want ErrRange", err)
		}
	})
}

func TestAppendArcWithAWrongNumberIsRefused(t *testing.T) {
	a := solvers.Arc{To: 1, Upper: 5, Cost: 1}
	n := &solvers.Network{Supply: []int64{1, -1}, Arcs: []solvers.Arc{{To: 1, Upper: 1, Cost: 7}}}
	wrong := [][]solvers.Change{solvers.AppendArc(nil, 0, a), solvers.AppendArc(solvers.AppendArc(nil, 1, a), 1, a)}
	for _, batch := range wrong {
		if err := n.Apply(batch...); !errors.Is(err, solvers.ErrInvalid) {
			t.Errorf("a network takes %v: %v", batch, err)
		}
	}
	forEachMethod(t, n, func(t *testing.T, solver solvers.Solver) {
		for _, batch := range wrong {
			if err := solver.Apply(batch...); !errors.Is(err, solvers.ErrInvalid) {
				t.Errorf("%v: got %v, want ErrInvalid", batch, err)
			}
		}
		if got := solve(t, solver).Objective; got != 7 {
			t.Errorf("after the refusals: got %d, want 7", got)
		}
		// Changes that are written out may go to any arc.
		must(t, solver.Apply(solvers.NewArc(0, 1), solvers.SetCost(0, 3), solvers.SetUpper(0, 2)))
		if got := solve(t, solver).Objective; got != 3 {
			t.Errorf("got %d, want 3", got)
		}
	})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func extend(t *testing.T, factory solvers.Factory, n *solvers.Network) solvers.Extended {
	t.Helper()
	solver, err := solvers.Extend(factory(n))
	must(t, err)
	return solver
}
