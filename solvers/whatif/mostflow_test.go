package whatif_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/whatif"
)

// judge returns what flows ship and cost, if no node sends or takes more than it may.
func judge(n *solvers.Network, flow []int64) (amount, cost int64, isFeasible bool) {
	sent := make([]int64, len(n.Supply))
	for arc, a := range n.Arcs {
		if flow[arc] < a.Lower || flow[arc] > a.Upper {
			return 0, 0, false
		}
		sent[a.From] += flow[arc]
		sent[a.To] -= flow[arc]
		cost += flow[arc] * a.Cost
	}
	for node, supply := range n.Supply {
		if sent[node] < min(supply, 0) || sent[node] > max(supply, 0) {
			return 0, 0, false
		}
		amount += max(sent[node], 0)
	}
	return amount, cost, true
}

func mostFlowByBruteForce(n *solvers.Network) whatif.Shipment {
	best, flow := whatif.Shipment{Status: solvers.Infeasible}, make([]int64, len(n.Arcs))
	var try func(arc int)
	try = func(arc int) {
		if arc < len(flow) {
			for flow[arc] = n.Arcs[arc].Lower; flow[arc] <= n.Arcs[arc].Upper; flow[arc]++ {
				try(arc + 1)
			}
			return
		}
		amount, cost, isFeasible := judge(n, flow)
		isBetter := best.Status == solvers.Infeasible || amount > best.Amount || amount == best.Amount && cost < best.Objective
		if isFeasible && isBetter {
			best = whatif.Shipment{Status: solvers.Optimal, Amount: amount, Objective: cost}
		}
	}
	try(0)
	return best
}

func TestMostFlowMatchesBruteForce(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 23))
		n := new(solvers.Network)
		for range 4 {
			n.Supply = append(n.Supply, random.Int64N(7)-3)
		}
		for range 6 {
			lower := random.Int64N(8) / 7
			n.Arcs = append(n.Arcs, solvers.Arc{
				From: random.Int32N(4), To: random.Int32N(4), Lower: lower, Upper: lower + random.Int64N(3), Cost: random.Int64N(9) - 2,
			})
		}
		want := mostFlowByBruteForce(n)
		got, err := whatif.MostFlow(t.Context(), n)
		if err != nil || got.Status != want.Status || got.Amount != want.Amount || got.Objective != want.Objective {
			t.Fatalf("seed %d: got %+v, %v; want %+v", seed, got, err, want)
		}
		if got.Status != solvers.Optimal {
			continue
		}
		if amount, cost, isFeasible := judge(n, got.Flow); !isFeasible || amount != want.Amount || cost != want.Objective {
			t.Fatalf("seed %d: the flows %v ship %d for %d; want %+v", seed, got.Flow, amount, cost, want)
		}
	}
}

func TestMostFlowRefusesACostPast64Bits(t *testing.T) {
	n := &solvers.Network{Supply: []int64{1 << 40, -1 << 41}, Arcs: []solvers.Arc{{To: 1, Upper: solvers.NoBound, Cost: 1 << 40}}}
	if got, err := whatif.MostFlow(t.Context(), n); !errors.Is(err, solvers.ErrRange) {
		t.Errorf("got %+v, %v", got, err)
	}
}
