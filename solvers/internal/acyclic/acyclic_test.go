package acyclic

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// dataOf sends an amount from node 2 to node 1, the last in the order 2, 0, 3, 1.
func dataOf(amount int64, extra ...solvers.Arc) *model.Data {
	d := &model.Data{Supply: []int64{0, -amount, amount, 0}, Traffic: 2 * amount}
	arcs := append([]solvers.Arc{
		{From: 3, To: 1, Upper: 10, Cost: -4},
		{From: 0, To: 3, Upper: 10, Cost: 1},
		{From: 2, To: 0, Upper: 10, Cost: -3},
		{From: 2, To: 3, Upper: 10, Cost: -1},
	}, extra...)
	for i, a := range arcs {
		d.Links = append(d.Links, model.Link{Tail: a.From, Head: a.To, Cost: a.Cost})
		d.Upper = append(d.Upper, 0)
		d.StoreBounds(int32(i), model.Bounds{Lower: a.Lower, Upper: a.Upper})
	}
	return d
}

func TestSuits(t *testing.T) {
	cheapest := []int64{-3, -6, 0, -2}
	var sorter Sorter
	for _, test := range []struct {
		name string
		data *model.Data
		want []int64
	}{
		{"a small amount", dataOf(1), cheapest},
		{"two cycles", dataOf(1, solvers.Arc{From: 0, To: 2, Upper: 1}, solvers.Arc{From: 1, To: 3, Upper: 1}), nil},
		{"a narrow way back", dataOf(0, solvers.Arc{From: 1, To: 2, Upper: 9}), cheapest},
		{"a way back that is not the narrowest", dataOf(0, solvers.Arc{From: 1, To: 2, Upper: 11}), cheapest},
		{"a way back that lowers the bound", dataOf(5, solvers.Arc{From: 1, To: 2, Upper: 9}), nil},
		{"a cycle through a closed arc", dataOf(1, solvers.Arc{From: 1, To: 0}), cheapest},
		{"a loop", dataOf(1, solvers.Arc{From: 3, To: 3, Upper: 1}), cheapest},
		// Full arcs gain 80, and the cheapest path gains 6 for each unit.
		{"the higher bound", dataOf(13), cheapest},
		{"the lower bound", dataOf(14), nil},
		{"forced flow that leaves less to send", dataOf(14, solvers.Arc{From: 2, To: 1, Lower: 2, Upper: 2}), cheapest},
		{"forced flow that has to be sent back", dataOf(13, solvers.Arc{From: 1, To: 2, Lower: 2, Upper: 2}), nil},
	} {
		var got []int64
		if sorter.Suits(test.data) {
			got = sorter.Potentials()
		}
		if diff := cmp.Diff(test.want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", test.name, diff)
		}
	}
}
