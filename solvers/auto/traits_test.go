package auto

import (
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// An arc starts at its lower bound, so one below zero leaves as much to send as one above.
func TestEachLowerBoundCallsForARoute(t *testing.T) {
	const nodes = 200
	for lower, want := range map[int64]int64{-3: nodes - 1, 0: 0, 3: nodes - 1} {
		n := &solvers.Network{Supply: make([]int64, nodes)}
		for v := range int32(nodes - 1) {
			n.Arcs = append(n.Arcs, solvers.Arc{From: v, To: v + 1, Lower: lower, Upper: 3, Cost: 1})
		}
		var m *method
		if _, err := model.New(n, func(data *model.Data) model.Method { m = newMethod(data); return m }); err != nil {
			t.Fatal(err)
		}
		if got := m.survey().routes; got != want {
			t.Errorf("lower bounds of %d make %d routes, not %d", lower, got, want)
		}
	}
}
