package auto_test

import (
	"math/rand/v2"
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// bridged returns a grid whose halves are joined only by its last two arcs. Those are too narrow for what has to cross.
func bridged() *solvers.Network {
	const width, crossing = 110, 500
	const nodes, half = width * width, width * width / 2
	random := rand.New(rand.NewPCG(1, 2))
	n := &solvers.Network{Supply: make([]int64, nodes)}
	for v := range nodes {
		for _, w := range []int{v + 1, v + width} {
			if w < nodes && (v < half) == (w < half) {
				for _, ends := range [][2]int{{v, w}, {w, v}} {
					n.Arcs = append(n.Arcs, solvers.Arc{From: int32(ends[0]), To: int32(ends[1]), Upper: 1000, Cost: 1 + random.Int64N(100)})
				}
			}
		}
		n.Supply[v]++
		n.Supply[v/half*half+random.IntN(half)]--
	}
	n.Supply[0] += crossing
	n.Supply[nodes-1] -= crossing
	n.Arcs = append(n.Arcs, solvers.Arc{From: half - 1, To: half, Upper: 1}, solvers.Arc{From: half - 2, To: half + 1, Upper: 1})
	return n
}

func TestACutEndsAHardSolveAndOutlastsChanges(t *testing.T) {
	n := bridged()
	solver, err := solvers.Extend(auto.New(n))
	if err != nil {
		t.Fatal(err)
	}
	certify := func(n *solvers.Network, want solvers.Status) {
		t.Helper()
		var solution solvers.Solution
		if err := solver.Solution(&solution); err != nil || solution.Status != want {
			t.Fatalf("got %v and %v, want %v", solution.Status, err, want)
		}
		if err := solvers.Verify(n, &solution); err != nil {
			t.Fatal(err)
		}
	}
	solve := func(want solvers.Status, changes ...solvers.Change) (effort int64) {
		t.Helper()
		changed, before := n.Clone(), model.EffortOf(solver)
		if changed.Apply(changes...) != nil || solver.Apply(changes...) != nil {
			t.Fatal("the changes are refused")
		}
		if _, err := solver.Solve(t.Context()); err != nil {
			t.Fatal(err)
		}
		certify(changed, want)
		return model.EffortOf(solver) - before
	}
	bridge := len(n.Arcs) - 1
	first := solve(solvers.Infeasible)
	checkpoint := solver.Checkpoint()
	again := solve(solvers.Infeasible, solvers.SetUpper(bridge, 2))
	solve(solvers.Optimal, solvers.SetUpper(bridge, 1000))
	if err := solver.Rollback(checkpoint); err != nil {
		t.Fatal(err)
	}
	certify(n, solvers.Infeasible)

	set(t, auto.CutBuilds, 1<<20)
	if solver, err = solvers.Extend(auto.New(n)); err != nil {
		t.Fatal(err)
	}
	withNoSearch := solve(solvers.Infeasible)
	if first > withNoSearch*2/3 || again > first/100 {
		t.Errorf("the first proof takes %d, and %d with no search; the second takes %d", first, withNoSearch, again)
	}
}
