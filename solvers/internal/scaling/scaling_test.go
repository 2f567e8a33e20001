package scaling

import (
	"slices"
	"testing"

	"github.com/netreopt/netreopt/internal/sample"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/stars"
)

// refine runs one refinement from no flow, and returns it with its potentials.
func refine(t *testing.T, n *solvers.Network, power int) (*Scaler, []int64) {
	var data *model.Data
	if _, err := model.New(n, func(d *model.Data) model.Method { data = d; return nil }); err != nil {
		t.Fatal(err)
	}
	var st stars.Stars
	st.Init(data)
	s, potential := new(Scaler), make([]int64, len(data.Supply))
	if !s.Start(data, &st, data.Lower, potential, power) {
		t.Fatal("the amounts were refused")
	}
	if err := s.Balance(t.Context()); err != nil {
		t.Fatal(err)
	}
	s.Finish(potential)
	return s, potential
}

func TestARefinementBalancesWithinEpsilon(t *testing.T) {
	for seed := range uint64(300) {
		traits := sample.Draw(seed, 300)
		n := traits.Generate().Network
		s, potential := refine(t, n, int(seed%12)+MinPower)
		// Costs are rounded to a quarter of epsilon, and potentials to whole numbers.
		slack := scale(2, s.Power()) + 1
		excess := slices.Clone(n.Supply)
		for i, a := range n.Arcs {
			flow, reduced := s.Flow(int32(i)), a.Cost+potential[a.From]-potential[a.To]
			excess[a.From] -= flow
			excess[a.To] += flow
			inBounds := flow >= a.Lower && flow <= a.Upper
			tooLittle := reduced < -slack && flow < s.capacity(int32(i)) && a.From != a.To
			if !inBounds || tooLittle || reduced > slack && flow > a.Lower {
				t.Fatalf("%v: arc %+v has flow %d at a reduced cost of %d, with epsilon 2^%d", traits, a, flow, reduced, s.Power())
			}
		}
		if slices.ContainsFunc(excess, func(x int64) bool { return x != 0 }) {
			t.Fatalf("%v: the flow does not balance", traits)
		}
	}
}

func TestADeadEndLeavesEpsilonAsItIs(t *testing.T) {
	// The flow has to go past node 2, to which the way is cheaper but from which there is none.
	n := &solvers.Network{Supply: []int64{2, -2, 0}, Arcs: []solvers.Arc{
		{From: 0, To: 1, Upper: 1, Cost: 0}, {From: 0, To: 2, Upper: 5, Cost: 10}, {From: 0, To: 1, Upper: 5, Cost: 100},
	}}
	if s, _ := refine(t, n, 0); s.Power() != 0 || s.Unsent() != 0 {
		t.Errorf("epsilon is 2^%d, with %d unsent", s.Power(), s.Unsent())
	}
}

func TestAnInfeasibleNetworkEnds(t *testing.T) {
	n := &solvers.Network{Supply: []int64{3, 0, -3}, Arcs: []solvers.Arc{{From: 0, To: 1, Upper: 5, Cost: 1 << 40}, {From: 1, To: 2, Upper: 1}}}
	if s, _ := refine(t, n, 0); s.Unsent() < 2 {
		t.Errorf("%d is unsent, where only 1 of 3 can arrive", s.Unsent())
	}
}
