package auto

import (
	"flag"
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/solvertest"
)

func TestPolicyTurnsToDualPivotsAndBack(t *testing.T) {
	var p costPolicy
	solve := func(pivots int64) { p.changes = 10; p.settle(pivots) }
	for range 1000 {
		solve(10 * allowance)
	}
	if p.dually() {
		t.Fatal("pivots within the allowance brought in the dual method")
	}
	solve(10*allowance + 200)
	solves := 0
	for ; p.dually(); solves++ {
		solve(0)
	}
	if want := interest * 200 / 10; solves != want {
		t.Errorf("the dual method had %d solves, want %d", solves, want)
	}
}

// The suite's networks are too small to change the policy, so force it: always
// dual, and dual for only the first few changes.
func TestDualCostChanges(t *testing.T) {
	if flag.Set("rapid.seed", "1993") != nil || flag.Set("rapid.nofailfile", "true") != nil {
		t.Fatal("rapid has no such flags")
	}
	for name, policy := range map[string]costPolicy{"always": {large: true}, "at first": {credit: 3}} {
		t.Run(name, func(t *testing.T) {
			solvertest.Run(t, func(n *solvers.Network) (solvers.Solver, error) {
				m := &method{costs: policy}
				return model.New(n, &m.Data, func() model.Method { m.Init(); return m })
			})
		})
	}
}
