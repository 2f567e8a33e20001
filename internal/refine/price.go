package refine

import (
	"math"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
)

// prices say what the draft's flow costs beyond the draft's objective, in its units.
// They follow the arcs that change, so a small step takes no pass.
type prices struct {
	isCurrent bool // but for the touched arcs, and those whose flow has moved
	touched   []int32
	terms     map[int32]term // that are not zero

	sum   term
	drift float64 // the most that adding and taking away has put the sum's excess off
	peak  int64   // at least the largest flow
}

// A term is one arc's share.
type term struct {
	excess    float64 // what was rounded off the cost, times the flow above zero or above a lower bound below it
	base      float64 // the same, times that bound: any flow pays it
	rounded   int32   // one if anything was
	held      int32   // one if the excess has no bound: the cost was held at the limit, or the flow has no lower bound
	penalized int64   // the flow, if the cost is the penalty
}

// mostDrift is the share of the excess by which it may be off.
const mostDrift = 1.0 / 1024

func (p *prices) expire() { p.isCurrent, p.touched = false, p.touched[:0] }

func (p *prices) touch(arc int32) {
	if p.isCurrent {
		p.touched = append(p.touched, arc)
		p.isCurrent = len(p.touched) <= len(p.terms)+leastWaste
	}
}

func (p *prices) add(t term, sign int32) {
	p.sum.excess += float64(sign) * t.excess
	p.sum.base += float64(sign) * t.base
	p.sum.rounded += sign * t.rounded
	p.sum.held += sign * t.held
	p.sum.penalized += int64(sign) * t.penalized
	p.drift += floatError * (math.Abs(p.sum.excess) + math.Abs(p.sum.base))
}

// price brings the prices up to the draft's optimum.
func (d *draft) price(n *given.Network) *prices {
	p := &d.prices
	first := len(p.touched)
	var isKnown bool
	p.touched, isKnown = d.solver.AppendMoved(p.touched)
	if p.isCurrent && isKnown {
		for i, arc := range p.touched {
			if i >= first {
				arc -= int32(len(d.twins))
			}
			if arc >= 0 {
				d.reprice(n, arc, d.flow(arc))
			}
		}
	}
	hasDrifted := p.sum.rounded > 0 && p.drift > mostDrift*p.sum.excess
	if !p.isCurrent || !isKnown || hasDrifted || p.peak > d.leastOmitted {
		d.priceAll(n)
	}
	p.touched = p.touched[:0]
	return p
}

func (d *draft) priceAll(n *given.Network) {
	p, flows := &d.prices, d.flowing()
	if p.terms == nil || len(p.terms) > 2*len(flows)+leastWaste {
		p.terms = make(map[int32]term, len(flows))
	}
	clear(p.terms)
	p.isCurrent, p.sum, p.drift, p.peak = true, term{}, 0, 0
	for _, f := range flows {
		d.reprice(n, int32(f.Arc), f.Flow)
	}
	for arc := 0; d.flowsBack && arc < d.arcs; arc++ {
		if n.Lowers.Float(arc) < 0 {
			d.reprice(n, int32(arc), d.flow(int32(arc)))
		}
	}
}

func (d *draft) reprice(n *given.Network, arc int32, flow int64) {
	p := &d.prices
	old, had := p.terms[arc]
	if had {
		p.add(old, -1)
	}
	p.peak = max(p.peak, flow)
	if t := d.term(n, arc, flow); t != (term{}) {
		p.terms[arc] = t
		p.add(t, 1)
	} else if had {
		delete(p.terms, arc)
	}
}

func (d *draft) term(n *given.Network, arc int32, flow int64) term {
	mayFlowBack := d.flowsBack && n.Lowers.Float(int(arc)) < 0
	if flow == 0 && !mayFlowBack {
		return term{}
	}
	cost := n.Costs.At(int(arc))
	if cost.IsInf() {
		return term{}
	}
	units, excess, fit := d.costs.floor(cost)
	isHeld := fit == decimal.TooLarge || units > d.costs.limit
	switch {
	case isHeld && !mayFlowBack && d.isPenalty(cost):
		return term{penalized: flow}
	case isHeld:
		return term{held: 1}
	case fit == decimal.Exact:
		return term{}
	case !mayFlowBack:
		return term{excess: excess * float64(flow), rounded: 1}
	case n.Lowers.At(int(arc)).IsInf():
		return term{held: 1}
	}
	// The excess is itself in doubt, which on the base has to count towards the bound.
	lower, _, _ := d.amounts.floor(n.Lowers.At(int(arc)))
	doubt := floatError * (math.Abs(float64(units)) + mostOff) * -float64(lower)
	return term{excess: excess*float64(flow-lower) + doubt, base: excess*float64(lower) - doubt, rounded: 1}
}
