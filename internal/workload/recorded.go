package workload

import (
	"math"

	"github.com/netreopt/netreopt/solvers"
)

func branchDense(b *builder) {
	plants := root(b.arcs / 2)
	b.nodes(plants, 1000)
	weights := make([]int64, 2*plants)
	for i := range weights {
		weights[i] = b.between(100, 900)
	}
	b.Network.Supply = append(b.Network.Supply, shares(-1000*int64(plants), weights)...)
	for i := range 2 * plants * plants {
		market := plants + i%(2*plants)
		b.arc(i/(2*plants), market, min(1000, -b.Network.Supply[market]), 10_000*b.between(3, 8))
	}
	b.branch(10_000_000, 40_000_000)
}

func branchSparse(b *builder) {
	side := root(b.arcs / 4)
	total := int64(20 * side * side)
	b.grid(side, func(v, w int) { b.twoWay(v, w, total, 100*b.between(1, 100)) })
	for range side * side / 8 {
		amount := b.between(1, 160)
		b.Network.Supply[b.IntN(side*side)] += amount
		b.Network.Supply[b.IntN(side*side)] -= amount
	}
	b.branch(1_000_000, 10_000_000)
}

func (b *builder) branch(lowCharge, highCharge int) {
	base := b.Network.Clone()
	charges := make([]int64, len(base.Arcs))
	for i, a := range base.Arcs {
		charges[i] = b.between(lowCharge, highCharge)
		b.Network.Arcs[i].Cost += charges[i] / a.Upper
	}
	relaxation, err := newGuide(b.method, b.Network)
	if b.err = err; err != nil {
		return
	}
	var pending []solvers.Change
	decided, best := make([]bool, len(charges)), int64(math.MaxInt64)
	var search func(paid int64, step []solvers.Change)
	try := func(paid int64, change, undo solvers.Change) {
		if len(b.Steps) < b.steps && b.err == nil {
			step := append(pending, change)
			b.Steps, pending = append(b.Steps, step), nil
			search(paid, step)
			pending = append(pending, undo)
		}
	}
	search = func(paid int64, step []solvers.Change) {
		result, flows, err := relaxation.solve(step)
		b.err = err
		if err != nil || result.Status != solvers.Optimal || result.Objective+paid >= best {
			return
		}
		cost, arc, widest := int64(0), -1, int64(0)
		for i, flow := range flows {
			if flow > 0 {
				cost += base.Arcs[i].Cost*flow + charges[i]
				if gap := charges[i] - charges[i]/base.Arcs[i].Upper*flow; !decided[i] && gap > widest {
					arc, widest = i, gap
				}
			}
		}
		if best = min(best, cost); arc >= 0 {
			decided[arc] = true
			try(paid+charges[arc], solvers.SetCost(arc, base.Arcs[arc].Cost), solvers.SetCost(arc, b.Network.Arcs[arc].Cost))
			try(paid, solvers.SetUpper(arc, 0), solvers.SetUpper(arc, base.Arcs[arc].Upper))
			decided[arc] = false
		}
	}
	search(0, nil)
}
