package workload

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

type point struct{ x, y int64 }

func (p point) squared(q point) int64 { return (p.x-q.x)*(p.x-q.x) + (p.y-q.y)*(p.y-q.y) }

func (b *builder) scatter(count, side int) []point {
	list := make([]point, count)
	for i := range list {
		list[i] = point{b.between(0, side), b.between(0, side)}
	}
	return list
}

// drifting joins each fixed point to each moving one, at their squared distance.
func (b *builder) drifting(fixed, moving []point, stride int) {
	for i, p := range fixed {
		for j, q := range moving {
			b.arc(i, len(fixed)+j, 1, p.squared(q))
		}
	}
	b.eachStep(func() (step []solvers.Change) {
		for j, q := range moving {
			moving[j] = point{q.x + b.between(-stride, stride), q.y + b.between(-stride, stride)}
		}
		for i := range len(fixed) * len(moving) {
			step = append(step, solvers.SetCost(i, fixed[i/len(moving)].squared(moving[i%len(moving)])))
		}
		return step
	})
}

func points(b *builder) {
	count := root(b.arcs)
	b.nodes(count, 1)
	b.nodes(count, -1)
	b.drifting(b.scatter(count, 1000), b.scatter(count, 1000), 5)
}

func clustering(b *builder) {
	centres := max(root(b.arcs)/16, 3)
	each := b.arcs / centres / centres
	b.nodes(centres*each, 1)
	b.nodes(centres, int64(-each))
	b.drifting(b.scatter(centres*each, 10_000), b.scatter(centres, 10_000), 300)
}

// matching has twice as many jobs as workers, and a sink behind the jobs.
func matching(b *builder) {
	workers := root(b.arcs / 2)
	b.nodes(workers, 1)
	jobs, sink := b.nodes(2*workers, 0), b.nodes(1, int64(-workers))
	var costs []int64
	for i := range 2 * workers * workers {
		costs = append(costs, b.between(0, 50)+b.between(0, 50))
		b.arc(i/(2*workers), jobs+i%(2*workers), 1, costs[i])
	}
	for j := range 2 * workers {
		b.arc(jobs+j, sink, 1, 0)
	}
	b.eachStep(func() (step []solvers.Change) {
		for i := range costs {
			if costs[i] < 1<<30 {
				costs[i] *= 10
			}
			costs[i] += b.between(0, 9)
			step = append(step, solvers.SetCost(i, costs[i]))
		}
		return step
	})
}

// pictures moves one square histogram onto another, of which each step replaces a percentage.
func pictures(percent int64) func(*builder) {
	return func(b *builder) {
		const mass = 10_000_000
		side := root(root(b.arcs))
		cells := side * side
		cell := func(i int) point { return point{int64(i / side), int64(i % side)} }
		picture := func() []int64 {
			weights, spots := make([]int64, cells), b.scatter(4, side-1)
			for i := range weights {
				weights[i] = b.between(10, 30)
				for _, spot := range spots {
					weights[i] += 1000 * int64(cells) / (int64(cells) + 100*spot.squared(cell(i)))
				}
			}
			return shares(mass, weights)
		}
		for i := range cells * cells {
			b.arc(i/cells, cells+i%cells, mass, cell(i/cells).squared(cell(i%cells)))
		}
		from, to := picture(), picture()
		b.resupply(func() []int64 {
			for i, other := range picture() {
				to[i] += (other - to[i]) * percent / 100
			}
			return slices.Concat(from, shares(-mass, to))
		})
	}
}
