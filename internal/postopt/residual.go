package postopt

import (
	"fmt"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// A residual network has a dart for each way in which an arc's flow can move.
type residual struct {
	potential []decimal.Number // by node; the last two are the hubs
	darts     []dart

	// An arc that can move both ways has a reduced cost of zero, and is here in place of its darts.
	loose []link

	// What a source does not send stays at one hub, and what a sink does not take is missed at the other.
	sourceHub, sinkHub int32
	fromSources        []bool // by node, once it is needed: flow could get here from the one
	toSinks            []bool // and from here to the other
}

type link struct{ from, to, arc int32 }

const none = -1

type dart struct {
	from, to int32
	length   decimal.Number
}

func room(a given.Arc, flow given.Value) (canRise, canFall bool) {
	return flow.Less(a.Upper), a.Lower.Less(flow)
}

func newResidual(o Optimum) (*residual, error) {
	if len(o.Flow) != len(o.Ends) || len(o.Potential) != o.Nodes() {
		return nil, fmt.Errorf("%w: the solution does not have a flow for each arc and a potential for each node", solvers.ErrInvalid)
	}
	r := &residual{sourceHub: int32(o.Nodes()), sinkHub: int32(o.Nodes() + 1)}
	r.potential = make([]decimal.Number, o.Nodes()+2)
	for v, p := range o.Potential {
		r.potential[v] = p.Number()
	}
	for arc, flow := range o.Flow {
		r.add(int32(arc), o.Arc(arc), flow)
	}
	r.addHubs(o)
	if slices.ContainsFunc(r.darts, func(d dart) bool { return d.length.Sign() < 0 }) {
		return nil, fmt.Errorf("%w: the potentials do not prove the flows optimal", solvers.ErrInvalid)
	}
	return r, nil
}

func (r *residual) add(arc int32, a given.Arc, flow given.Value) {
	canRise, canFall := room(a, flow)
	reduced := a.Cost.Number().Plus(r.potential[a.From]).Minus(r.potential[a.To])
	if canRise && canFall && reduced.IsZero() {
		r.loose = append(r.loose, link{a.From, a.To, arc})
		return
	}
	if canRise {
		r.darts = append(r.darts, dart{a.From, a.To, reduced})
	}
	if canFall {
		r.darts = append(r.darts, dart{a.To, a.From, reduced.Neg()})
	}
}

// addHubs lets the nodes that the goal frees send or take other amounts, while the sum of each kind stays.
func (r *residual) addHubs(o Optimum) {
	leeway := o.Leeway(o.Totals())
	if leeway == (given.Leeway{}) {
		return
	}
	outflow := o.Outflows(o.Flow)
	members := map[int32][]int32{}
	for v := range int32(o.Nodes()) {
		least, most := leeway.Range(o.Supply(int(v)))
		switch {
		case least.Equal(most):
		case least.IsZero():
			members[r.sourceHub] = append(members[r.sourceHub], v)
		default:
			members[r.sinkHub] = append(members[r.sinkHub], v)
		}
	}
	for _, hub := range [...]int32{r.sourceHub, r.sinkHub} {
		var arcs []given.Arc
		var flows []given.Value
		for _, v := range members[hub] {
			least, most := leeway.Range(o.Supply(int(v)))
			arcs = append(arcs, given.Arc{Ends: given.Ends{From: hub, To: v}, Lower: least, Upper: most})
			flows = append(flows, given.FromNumber(outflow[v]))
		}
		r.potential[hub] = r.hubPotential(arcs, flows)
		for i, a := range arcs {
			r.add(none, a, flows[i])
		}
	}
}

// hubPotential returns one that suits a hub's arcs, which cost nothing. It is no lower than
// that of a node which could send more, and no higher than that of one which could send less.
func (r *residual) hubPotential(arcs []given.Arc, flows []given.Value) decimal.Number {
	var floors, ceilings []decimal.Number
	for i, a := range arcs {
		if canRise, _ := room(a, flows[i]); canRise {
			floors = append(floors, r.potential[a.To])
		} else {
			ceilings = append(ceilings, r.potential[a.To])
		}
	}
	switch {
	case len(floors) > 0:
		return slices.MaxFunc(floors, decimal.Number.Cmp)
	case len(ceilings) > 0:
		return slices.MinFunc(ceilings, decimal.Number.Cmp)
	}
	return decimal.Number{}
}

// wouldShipMore reports whether a forbidden arc would join a source that has something left to a sink that lacks some.
func (r *residual) wouldShipMore(a given.Arc) bool {
	if r.fromSources == nil {
		ahead, behind := make([][]int32, len(r.potential)), make([][]int32, len(r.potential))
		join := func(from, to int32) {
			ahead[from], behind[to] = append(ahead[from], to), append(behind[to], from)
		}
		for _, d := range r.darts {
			join(d.from, d.to)
		}
		for _, l := range r.loose {
			join(l.from, l.to)
			join(l.to, l.from)
		}
		r.fromSources, r.toSinks = reach(ahead, r.sourceHub), reach(behind, r.sinkHub)
	}
	canRise, canFall := room(a, given.Value{})
	return canRise && r.fromSources[a.From] && r.toSinks[a.To] || canFall && r.fromSources[a.To] && r.toSinks[a.From]
}

func reach(neighbours [][]int32, start int32) []bool {
	isReached := make([]bool, len(neighbours))
	isReached[start] = true
	for queue := []int32{start}; len(queue) > 0; queue = queue[1:] {
		for _, v := range neighbours[queue[0]] {
			if !isReached[v] {
				isReached[v], queue = true, append(queue, v)
			}
		}
	}
	return isReached
}
