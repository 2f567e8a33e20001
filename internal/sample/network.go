package sample

import (
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// A problem is a sample under construction.
type problem struct {
	Traits
	random
	shape      shape
	network    *solvers.Network
	deliveries []delivery
	topCost    int64 // the largest size of a cost in the shape
}

// A delivery is a supply and the demand that matches it.
type delivery struct {
	source, sink int
	amount       int64
}

const (
	usualAmount = 100  // the mean of a delivery
	planeSide   = 1000 // of Metric costs
)

func (p *problem) add(from, to int, upper, cost int64) {
	p.network.Arcs = append(p.network.Arcs, solvers.Arc{From: int32(from), To: int32(to), Upper: upper, Cost: cost})
}

func (p *problem) addArcs() {
	x, y := make([]int64, p.shape.nodes), make([]int64, p.shape.nodes)
	for v := range x {
		x[v], y[v] = p.between(0, planeSide), p.between(0, planeSide)
	}
	gainOneIn := p.magnitude(2, 50)
	for _, arc := range p.shape.arcs {
		dx, dy := x[arc.from]-x[arc.to], y[arc.from]-y[arc.to]
		cost, upper := p.drawCost(dx*dx+dy*dy), p.drawUpper()
		p.topCost = max(p.topCost, cost)
		if p.Gains && p.IntN(gainOneIn) == 0 {
			cost, upper = -cost, min(upper, 10*usualAmount)
		}
		p.add(arc.from, arc.to, upper, cost)
	}
}

func (p *problem) drawCost(squaredDistance int64) int64 {
	switch p.Costs {
	case Tied:
		return p.between(0, 3)
	case Narrow:
		return p.between(1, 100)
	case Wide:
		return p.between(1, 100_000)
	case Skewed:
		return p.between(1, 1<<p.between(1, 26))
	}
	return squaredDistance
}

func (p *problem) drawUpper() int64 {
	switch p.Tightness {
	case Snug:
		return p.between(1, 2*usualAmount)
	case Tight:
		return p.between(1, usualAmount/5)
	case Unit:
		return 1
	}
	return solvers.NoBound
}

func (p *problem) drawAmount() int64 {
	if p.Tightness == Unit {
		return 1
	}
	return p.between(1, 2*usualAmount)
}

func (p *problem) addDeliveries() {
	sources, sinks := p.Perm(p.shape.lastSource), p.Perm(p.shape.nodes-p.shape.firstSink)
	if p.shape.firstSink < p.shape.lastSource {
		// Any node may be either, and none should be both.
		sources, sinks = sources[:len(sources)/2], sources[len(sources)/2:]
	}
	count := max(len(sources), len(sinks))
	switch p.Terminals {
	case FewTerminals:
		count = p.magnitude(1, 8)
	case SomeTerminals:
		count = p.magnitude(max(p.shape.nodes/200, 1), p.shape.nodes/20)
	}
	for i := range count {
		d := delivery{sources[i%len(sources)], p.shape.firstSink + sinks[i%len(sinks)], p.drawAmount()}
		p.deliveries = append(p.deliveries, d)
		p.network.Supply[d.source] += d.amount
		p.network.Supply[d.sink] -= d.amount
	}
}

func (p *problem) addHubs() {
	if p.Hubs == NoHubs {
		return
	}
	seller, buyer := p.shape.nodes, p.shape.nodes+1
	p.network.Supply = append(p.network.Supply, 0, 0)
	if p.Hubs == Fallback {
		price := p.topCost * int64(p.magnitude(1, 30))
		for v := range p.shape.nodes {
			if v < p.shape.lastSource {
				p.add(v, buyer, solvers.NoBound, p.between(price/2, price))
			}
			if v >= p.shape.firstSink {
				p.add(seller, v, solvers.NoBound, p.between(price/2, price))
			}
		}
		p.add(buyer, seller, solvers.NoBound, 0)
		return
	}
	for v := range p.shape.nodes {
		canSell, canBuy := v < p.shape.lastSource, v >= p.shape.firstSink
		if canSell && (!canBuy || p.IntN(2) == 0) {
			p.add(seller, v, p.drawAmount(), p.between(0, p.topCost))
		} else if canBuy {
			p.add(v, buyer, p.drawAmount(), p.between(0, p.topCost))
		}
	}
	reward := p.topCost * int64(p.magnitude(1, 1000))
	p.add(buyer, seller, 2*usualAmount*int64(p.shape.nodes), -reward)
}

// addBackbone makes every subproblem feasible. It adds dear arcs beside a
// spanning tree, each with just the room that the steps' supplies would need if
// the tree carried them alone. Steps never change these arcs.
func (p *problem) addBackbone(steps [][]solvers.Change) {
	if p.Hubs == Fallback {
		return
	}
	order, parent := p.spanningTree()
	up, down := make([]int64, len(parent)), make([]int64, len(parent))
	supply, below := slices.Clone(p.network.Supply), make([]int64, len(parent))
	for _, step := range slices.Concat([][]solvers.Change{nil}, steps) {
		for _, c := range step {
			if c.Kind == solvers.Supply {
				supply[c.Index] = c.Value
			}
		}
		copy(below, supply)
		for _, v := range slices.Backward(order[1:]) {
			below[parent[v]] += below[v]
			up[v], down[v] = max(up[v], below[v]), max(down[v], -below[v])
		}
	}
	for _, v := range order[1:] {
		if up[v] > 0 {
			p.add(v, parent[v], up[v], 2*p.topCost)
		}
		if down[v] > 0 {
			p.add(parent[v], v, down[v], 2*p.topCost)
		}
	}
}

// spanningTree searches the shape breadth first, with no regard to direction. It
// hangs each part that it has not reached from the last node that it has.
func (p *problem) spanningTree() (order, parent []int) {
	neighbours := make([][]int32, p.shape.nodes)
	for _, arc := range p.shape.arcs {
		neighbours[arc.from] = append(neighbours[arc.from], int32(arc.to))
		neighbours[arc.to] = append(neighbours[arc.to], int32(arc.from))
	}
	parent = make([]int, p.shape.nodes)
	reached := make([]bool, p.shape.nodes)
	for start := range reached {
		if reached[start] {
			continue
		}
		if len(order) > 0 {
			parent[start] = order[len(order)-1]
		}
		reached[start], order = true, append(order, start)
		for i := len(order) - 1; i < len(order); i++ {
			for _, w := range neighbours[order[i]] {
				if !reached[w] {
					reached[w], parent[w], order = true, order[i], append(order, int(w))
				}
			}
		}
	}
	return order, parent
}
