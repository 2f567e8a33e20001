package auto_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/netreopt/netreopt/internal/workload"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/kilter"
	"github.com/netreopt/netreopt/solvers/primal"
)

// scores is an assignment of the greatest similarity, whose rows and columns are numbered at random.
func scores() *solvers.Network {
	const size = 200
	random := rand.New(rand.NewPCG(5, 5))
	n, names := &solvers.Network{Supply: make([]int64, 2*size)}, random.Perm(2*size)
	for i, row := range names[:size] {
		n.Supply[row], n.Supply[names[size+i]] = 1, -1
		for j, column := range names[size:] {
			score := 1 + random.Int64N(500)
			if i == j {
				score += 450
			}
			n.Arcs = append(n.Arcs, solvers.Arc{From: int32(row), To: int32(column), Upper: 1, Cost: -score})
		}
	}
	return n
}

// layers is the dual of putting an acyclic graph's nodes in layers. Every arc is gainful.
func layers(upper int64) *solvers.Network {
	const nodes, reach = 3000, 100
	random := rand.New(rand.NewPCG(6, 6))
	n := &solvers.Network{Supply: make([]int64, nodes)}
	for to := int32(1); to < nodes; to++ {
		for range 1 + random.IntN(3) {
			from := to - 1 - random.Int32N(min(to, reach))
			n.Arcs = append(n.Arcs, solvers.Arc{From: from, To: to, Upper: upper, Cost: -1})
			n.Supply[from]++
			n.Supply[to]--
		}
	}
	return n
}

// row is the dual of spacing cells along a row, each near its own place: a chain, and a hub with two arcs to each node.
func row() *solvers.Network {
	const nodes = 12_000
	random := rand.New(rand.NewPCG(9, 9))
	n := &solvers.Network{Supply: make([]int64, nodes)}
	for v := int32(1); v < nodes-1; v++ {
		place, weight := 10*int64(v)+random.Int64N(600)-300, 1+random.Int64N(9)
		n.Arcs = append(n.Arcs,
			solvers.Arc{To: v, Upper: weight, Cost: place}, solvers.Arc{From: v, Upper: weight, Cost: -place},
			solvers.Arc{From: v + 1, To: v, Upper: 1e6, Cost: -5 - random.Int64N(10)})
	}
	return n
}

// trade is streets on which a cost is a fee less the rise in a price, and a bound is far beyond any flow.
func trade() *solvers.Network {
	n := streets()
	price := rand.New(rand.NewPCG(1, 1)).Perm(len(n.Supply))
	for i := range n.Arcs {
		a := &n.Arcs[i]
		a.Upper, a.Cost = 1e9, a.Cost+int64(price[a.From]-price[a.To])
	}
	return n
}

func TestGainfulArcsDoNotAlwaysCallForTheDualMethod(t *testing.T) {
	for name, n := range map[string]*solvers.Network{"scores": scores(), "row": row(), "trade": trade()} {
		ours, _ := effortOf(t, auto.New, workload.Workload{Network: n}, math.MaxInt64)
		best, _ := effortOf(t, primal.New, workload.Workload{Network: n}, math.MaxInt64)
		if ours.cold > 2*best.cold {
			t.Errorf("%s takes an effort of %d, and %d with primal", name, ours.cold, best.cold)
		}
	}
}

// bestPaths sends a few units through layers of wide, gainful arcs, and back by one narrow arc.
func bestPaths() *solvers.Network {
	n := layers(1e6)
	clear(n.Supply)
	n.Arcs = append(n.Arcs, solvers.Arc{From: int32(len(n.Supply) - 1), To: 0, Upper: 5})
	return n
}

func TestGainfulArcsStartEmptyWhereThereIsNoCycle(t *testing.T) {
	for _, test := range []struct {
		name    string
		network *solvers.Network
		pure    solvers.Factory
	}{
		{"layers with no bounds", layers(solvers.NoBound), dual.New},
		{"layers with far bounds", layers(1e6), dual.New},
		{"intervals", intervals().Network, kilter.New},
		{"a circulation", bestPaths(), kilter.New},
	} {
		w := workload.Workload{Network: test.network}
		slow, want := effortOf(t, primal.New, w, math.MaxInt64)
		for _, factory := range []solvers.Factory{auto.New, test.pure} {
			quick, got := effortOf(t, factory, w, math.MaxInt64)
			if got[0] != want[0] || quick.cold > slow.cold/2 {
				t.Errorf("%s: objective %d with an effort of %d; primal has %d with %d", test.name, got[0], quick.cold, want[0], slow.cold)
			}
		}
	}
}

// bookings gives rooms to the requests that pay the most: a chain of days, and a gainful way round it for each stay.
func bookings(rooms int64) *solvers.Network {
	const days, requestsADay, longestStay = 1000, 50, 7
	random := rand.New(rand.NewPCG(8, 8))
	n := &solvers.Network{Supply: make([]int64, days+1)}
	n.Supply[0], n.Supply[days] = rooms, -rooms
	for day := range int32(days) {
		n.Arcs = append(n.Arcs, solvers.Arc{From: day, To: day + 1, Upper: solvers.NoBound})
		for range requestsADay {
			end := min(day+1+random.Int32N(longestStay), days)
			n.Arcs = append(n.Arcs, solvers.Arc{From: day, To: end, Upper: 1, Cost: -int64(end-day) * (50 + random.Int64N(100))})
		}
	}
	return n
}

func TestADenseChainIsNotLeftToThePrimalMethod(t *testing.T) {
	for _, rooms := range []int64{60, 210, 2000} { // too few, just enough, and plenty
		checkBesideKilter(t, auto.New, workload.Workload{Network: bookings(rooms)}, 3)
	}
}

// caching is the best choice of what to keep in a cache: a chain over time, and a dear way round it for each reuse.
func caching() *solvers.Network {
	const requests, objects, room = 8000, 2000, 200_000
	random := rand.New(rand.NewPCG(3, 3))
	popularity := rand.NewZipf(random, 1.1, 5, objects)
	n, last := &solvers.Network{Supply: make([]int64, requests)}, map[uint64]int32{}
	for now := range int32(requests) {
		if now > 0 {
			n.Arcs = append(n.Arcs, solvers.Arc{From: now - 1, To: now, Upper: room})
		}
		object := popularity.Uint64()
		if before, seen := last[object]; seen {
			size := int64(1 + object*7919%500)
			n.Arcs = append(n.Arcs, solvers.Arc{From: before, To: now, Upper: size, Cost: 100_000 / size})
			n.Supply[before] += size
			n.Supply[now] -= size
		}
		last[object] = now
	}
	return n
}

// streets is a grid with some trips between random corners.
func streets() *solvers.Network {
	const side, trips = 120, 30
	random := rand.New(rand.NewPCG(2, 2))
	n := &solvers.Network{Supply: make([]int64, side*side)}
	for v := range int32(side * side) {
		for _, u := range []int32{v - min(v%side, 1), v - side*min(v/side, 1)} {
			a := solvers.Arc{From: u, To: v, Upper: solvers.NoBound, Cost: 1 + random.Int64N(1000)}
			n.Arcs = append(n.Arcs, a, solvers.Arc{From: v, To: u, Upper: a.Upper, Cost: a.Cost})
		}
	}
	for range trips {
		n.Supply[random.IntN(side*side)] += 10
		n.Supply[random.IntN(side*side)] -= 10
	}
	return n
}

func TestLongShotsOnAMap(t *testing.T) {
	for name, n := range map[string]*solvers.Network{"caching": caching(), "streets": streets()} {
		ours, _ := effortOf(t, auto.New, workload.Workload{Network: n}, math.MaxInt64)
		likely, _ := effortOf(t, primal.New, workload.Workload{Network: n}, math.MaxInt64)
		if ours.cold > likely.cold*3/4 {
			t.Errorf("%s takes an effort of %d, and %d with primal", name, ours.cold, likely.cold)
		}
	}
}

func TestAFirstSmallChangeDoesNotBuildADearIndex(t *testing.T) {
	const size = 400
	random := rand.New(rand.NewPCG(1, 1))
	n := &solvers.Network{Supply: make([]int64, size)}
	for from := range int32(size) {
		for to := range int32(size) {
			n.Arcs = append(n.Arcs, solvers.Arc{From: from, To: to, Upper: solvers.NoBound, Cost: 1 + random.Int64N(1000)})
		}
	}
	n.Supply[0], n.Supply[1] = 1, -1
	step := []solvers.Change{solvers.SetSupply(1, 0), solvers.SetSupply(2, -1), solvers.SetSupply(3, 1), solvers.SetSupply(4, -1)}
	e, _ := effortOf(t, auto.New, workload.Workload{Network: n, Steps: [][]solvers.Change{step}}, math.MaxInt64)
	if e.whole > 2*e.cold {
		t.Errorf("the first solve takes an effort of %d, and the change %d", e.cold, e.whole-e.cold)
	}
}

func TestNewCostsInAMaximumFlowGoToShortestPaths(t *testing.T) {
	const side = 120
	random := rand.New(rand.NewPCG(7, 7))
	n := &solvers.Network{Supply: make([]int64, side*side)}
	join := func(u, v int32) {
		n.Arcs = append(n.Arcs, solvers.Arc{From: u, To: v, Upper: 1 + random.Int64N(1000)}, solvers.Arc{From: v, To: u, Upper: 1 + random.Int64N(1000)})
	}
	for v := range int32(side * side) {
		if v%side > 0 {
			join(v-1, v)
		}
		if v >= side {
			join(v-side, v)
		}
	}
	for range side { // so that the flow is not degenerate
		n.Supply[random.IntN(side*side)] += 10
		n.Supply[random.IntN(side*side)] -= 10
	}
	steps := make([][]solvers.Change, 3)
	for i := range steps {
		for range len(n.Arcs) / 100 {
			steps[i] = append(steps[i], solvers.SetCost(random.IntN(len(n.Arcs)), random.Int64N(3)-1))
		}
	}
	n.Arcs = append(n.Arcs, solvers.Arc{From: side*side/3 + side/3, To: 2*side*side/3 + side/2, Upper: solvers.NoBound, Cost: -1})
	checkBesideKilter(t, auto.New, workload.Workload{Network: n, Steps: steps}, 2)
}

// A bulk shipment comes and goes on a ring. Dual pivots are lucky at first, and then far slower than shortest paths.
func TestATrialThatWasCutShortCanStillTakeOver(t *testing.T) {
	const nodes, trips, bulk = 10_000, 100, 100_000
	for seed := uint64(6); seed < 9; seed++ {
		random := rand.New(rand.NewPCG(seed, 8))
		n := &solvers.Network{Supply: make([]int64, nodes)}
		for v := range int32(nodes) {
			a := solvers.Arc{From: v, To: (v + 1) % nodes, Upper: solvers.NoBound, Cost: 1 + random.Int64N(9)}
			n.Arcs = append(n.Arcs, a, solvers.Arc{From: a.To, To: a.From, Upper: a.Upper, Cost: a.Cost})
		}
		ends := random.Perm(nodes)[:2*trips]
		for i, v := range ends {
			n.Supply[v] = int64(1 - 2*(i%2))
		}
		w := workload.Workload{Network: n}
		for i := range 12 {
			from, to := ends[2*i], ends[2*i+1]
			w.Steps = append(w.Steps,
				[]solvers.Change{solvers.SetSupply(from, 1+bulk), solvers.SetSupply(to, -1-bulk)},
				[]solvers.Change{solvers.SetSupply(from, 1), solvers.SetSupply(to, -1)})
		}
		checkBesideKilter(t, auto.New, w, 5)
	}
}
