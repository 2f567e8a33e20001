package workload

import (
	"slices"

	"github.com/netreopt/netreopt/gen"
	"github.com/netreopt/netreopt/solvers"
)

func repriced(percent int) func(*builder) {
	return func(b *builder) {
		ends := b.arcs * 3 / 32
		b.Network, b.err = gen.Network(gen.Params{
			Seed: b.seed, Nodes: 2 * ends, Sources: ends, Sinks: ends, Arcs: b.arcs, MinCost: 1, MaxCost: 1000,
			Supply: 1000 * int64(ends), CapacitatedPercent: 50, MinCapacity: 50, MaxCapacity: 100,
		})
		if b.err == nil {
			b.reprice(1, percent)
		}
	}
}

// grid adds a square of nodes, and calls join for each pair of neighbours.
func (b *builder) grid(side int, join func(v, w int)) {
	b.nodes(side*side, 0)
	for v := range side * side {
		if (v+1)%side != 0 {
			join(v, v+1)
		}
		if v+side < side*side {
			join(v, v+side)
		}
	}
}

func (b *builder) twoWay(v, w int, upper, cost int64) {
	b.arc(v, w, upper, cost)
	b.arc(w, v, upper, cost)
}

func unwrapping(b *builder) {
	side := root(b.arcs / 4)
	b.grid(side, func(v, w int) { b.twoWay(v, w, int64(side*side), b.between(1, 100)) })
	b.resupply(func() []int64 {
		supply := make([]int64, side*side)
		for range side*side/26 + 1 {
			supply[b.IntN(len(supply))]++
			supply[b.IntN(len(supply))]--
		}
		return supply
	})
}

// roads builds a grid with gaps, and returns a function that draws supplies for
// eight sources and eight sinks. A dear road round all of them keeps it feasible.
func roads(b *builder) func() []int64 {
	side := root(b.arcs / 3)
	b.grid(side, func(v, w int) {
		if b.IntN(4) > 0 {
			b.twoWay(v, w, 120*b.between(1, 4), b.between(5, 30)*b.between(5, 30))
		}
	})
	ends := b.Perm(side * side)[:16]
	for i, v := range ends {
		b.arc(v, ends[(i+1)%len(ends)], solvers.NoBound, int64(2000*side))
	}
	return func() []int64 {
		supply := make([]int64, side*side)
		for i := 0; i < len(ends); i += 2 {
			supply[ends[i]] = b.between(450, 750)
			supply[ends[i+1]] = -supply[ends[i]]
		}
		return supply
	}
}

func roadCosts(b *builder) {
	b.Network.Supply = roads(b)()
	b.reprice(10, 25)
}

func roadSupplies(b *builder) { b.resupply(roads(b)) }

// torus has rings of nodes in a row, short arcs round each ring and long ones along the row.
func torus(b *builder) {
	height := root(b.arcs / 28)
	length := max(b.arcs/7/height, 6)
	supply := int64(300 * height)
	b.nodes(height*length, 0)
	source, sink := b.nodes(1, supply), b.nodes(1, -supply)
	for v := range height * length {
		x, y := v/height, v%height
		for _, step := range []int{1, 2, height - 1} {
			b.arc(v, x*height+(y+step)%height, b.between(1, 1000), b.between(1, 400))
		}
		for step := 1; step <= 4 && x+step < length; step++ {
			b.arc(v, (x+step)*height+(y+b.IntN(3))%height, b.between(1, 1000>>(2*step-2)), b.between(1, 5000))
		}
	}
	for y := range height {
		b.arc(source, y, supply, 0)
		b.arc((length-1)*height+y, sink, supply, 0)
	}
	b.arc(source, sink, supply, int64(50_000*length))
	b.reprice(1, 5)
}

// tracking is a circulation in which each detection and each likely link pays, and a track's ends cost.
func tracking(b *builder) {
	const ending = 50_000_000
	width := root(b.arcs / 100)
	frames := max(b.arcs/5/width, 2)
	source, sink := b.nodes(1, 0), b.nodes(1, 0)
	for i := range frames * width {
		in := b.nodes(2, 0)
		b.arc(source, in, 1, ending)
		b.arc(in, in+1, 1, b.between(-30_000_000, 10_000_000))
		b.arc(in+1, sink, 1, ending)
		for range 2 {
			if earlier := i - width*int(b.between(1, 2)) + int(b.between(-2, 2)); earlier >= 0 && earlier < i {
				b.arc(sink+2+2*earlier, in, 1, b.between(-36_000_000, 20_000_000))
			}
		}
	}
	b.arc(sink, source, int64(frames*width), 0)
	b.reprice(10, 25)
}

// fleet moves vehicles between places over time. Trips pay, and empty runs cost.
func fleet(b *builder) {
	places := root(b.arcs / 30)
	periods := max(b.arcs/7/places, 5)
	vehicles := int64(3 * places)
	b.nodes(places, 3)
	b.nodes(places*(periods-1), 0)
	depot, site := b.nodes(1, -vehicles), b.scatter(places, 600)
	for v := range depot {
		b.arc(v, min(v+places, depot), vehicles, 0)
		for try := range 6 {
			to := b.IntN(places)
			distance := site[v%places].squared(site[to])
			if w := (v/places+1+int(distance/150_000))*places + to; w < depot && try == 0 {
				b.arc(v, w, b.between(1, 2), -distance-b.between(0, 3_000_000))
			} else if w < depot {
				b.arc(v, w, vehicles, distance+1000)
			}
		}
	}
	b.reprice(10, 25)
}

// clusterCosts sends each task to a machine that it prefers, to any through the racks, or to wait.
func clusterCosts(b *builder) {
	const slots, rackSize = 4, 16
	tasks := b.arcs / 8
	machines := tasks/slots + 1
	b.nodes(tasks, 1)
	sink, anywhere := b.nodes(1, int64(-tasks)), b.nodes(1, 0)
	racks, first := b.nodes(machines/rackSize+1, 0), b.nodes(machines, 0)
	for rack := racks; rack < first; rack++ {
		b.arc(anywhere, rack, slots*rackSize, 0)
	}
	for m := range machines {
		b.arc(racks+m/rackSize, first+m, slots, b.between(0, 100))
		for slot := range slots {
			core := b.nodes(1, 0)
			b.arc(first+m, core, 1, int64(30*slot))
			b.arc(core, sink, 1, 0)
		}
	}
	for task := range tasks {
		b.arc(task, sink, 1, 1000)
		b.arc(task, anywhere, 1, b.between(300, 500))
		b.arc(task, racks+b.IntN(first-racks), 1, b.between(100, 300))
		for range 3 {
			b.arc(task, first+b.IntN(machines), 1, b.between(0, 200))
		}
	}
	b.reprice(10, 25)
}

// planning has plants, depots and markets in each period. Depots hold stock, and markets may wait or go without.
func planning(b *builder) {
	markets := max(root(b.arcs)/2, 10)
	plants, depots := markets/10+1, markets/4
	width := plants + depots + markets
	periods := max(b.arcs/(6*markets), 2)
	source := b.nodes(width*periods+1, 0) + width*periods
	var lanes []solvers.Arc // within one period
	for d := range depots {
		for _, p := range []int{d % plants, b.IntN(plants)} {
			lanes = append(lanes, solvers.Arc{From: int32(p), To: int32(plants + d), Upper: b.between(200, 600), Cost: b.between(20, 200)})
		}
	}
	for m := range 3 * markets {
		lanes = append(lanes, solvers.Arc{From: int32(plants + b.IntN(depots)), To: int32(plants + depots + m/3), Upper: solvers.NoBound, Cost: b.between(20, 300)})
	}
	forecast := make([]int64, source+1)
	for v := range source {
		t, site := v/width, v%width
		switch {
		case site < plants:
			b.arc(source, v, b.between(700, 1100), b.between(400, 500))
			b.arc(source, v, 200, b.between(700, 900))
		case site < plants+depots && t > 0:
			b.arc(v-width, v, 1500, b.between(3, 12))
		case site >= plants+depots:
			season := int64(max(t%26-13, 13-t%26))
			forecast[v] = b.between(20, 120) * (10 + season) / 13
			if b.arc(source, v, solvers.NoBound, 5000); t > 0 {
				b.arc(v, v-width, solvers.NoBound, 150)
			}
		}
		if site == 0 {
			for _, l := range lanes {
				b.arc(v+int(l.From), v+int(l.To), l.Upper, l.Cost)
			}
		}
	}
	b.resupply(func() []int64 {
		supply := slices.Clone(forecast)
		for v, demand := range forecast[:source] {
			supply[v] = -demand * b.between(80, 120) / 100
			supply[source] -= supply[v]
		}
		return supply
	})
}
