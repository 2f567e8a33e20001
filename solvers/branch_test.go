package solvers_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// enumerate tries every whole shipment on every route, with no solver.
func enumerate(routes []route, left []int64) int64 {
	best := int64(math.MaxInt32)
	if len(routes) == 0 {
		if !slices.ContainsFunc(left, func(x int64) bool { return x != 0 }) {
			best = 0
		}
		return best
	}
	r := routes[0]
	for flow := range min(left[r.from], -left[r.to]) + 1 {
		left[r.from], left[r.to] = left[r.from]-flow, left[r.to]+flow
		best = min(best, r.unit*flow+r.fixed*min(flow, 1)+enumerate(routes[1:], left))
		left[r.from], left[r.to] = left[r.from]+flow, left[r.to]-flow
	}
	return best
}

func TestBranchAndBoundMatchesEnumeration(t *testing.T) {
	const plants, markets = 3, 4
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := fixedCharge{supply: make([]int64, plants+markets)}
		for unit := range 10 {
			plant, market := random.IntN(plants), random.IntN(markets)
			if unit < markets {
				plant, market = unit%plants, unit // no node is left with nothing
			}
			p.supply[plant]++
			p.supply[plants+market]--
		}
		for i := range int32(plants * markets) {
			p.routes = append(p.routes, route{i / markets, plants + i%markets, random.Int64N(6), random.Int64N(40)})
		}
		got, err := p.optimum(t.Context())
		if want := enumerate(p.routes, slices.Clone(p.supply)); err != nil || got != want {
			t.Errorf("seed %d: got %d, %v; want %d", seed, got, err, want)
		}
	}
}
