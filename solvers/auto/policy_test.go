package auto

import (
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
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
	solve(10*allowance + 500)
	solves := 0
	for ; p.dually(); solves++ {
		solve(0)
	}
	if want := interest * 500 / 10; solves != want {
		t.Errorf("the dual method had %d solves, want %d", solves, want)
	}
}

// Dually returns a factory of solvers that answer their first cost changes by dual pivots.
func Dually(changes int64) solvers.Factory {
	return func(n *solvers.Network) (solvers.Solver, error) {
		return model.New(n, func(data *model.Data) model.Method {
			m := newMethod(data)
			m.costs.credit = changes
			return m
		})
	}
}
