// Package kilter is the out-of-kilter method (Fulkerson, 1961).
//
// It keeps a flow and potentials, and no basis. An arc is in kilter when its
// flow stands where its reduced cost calls for. Each node also has a return
// arc, fixed at its supply; a change of supply, or of a bound that cuts into
// the flow, puts return arcs out of kilter. The method takes one such arc at a
// time and labels nodes from both of its ends, keeping the labels across
// changes of potential, until flow can break through or the arc is in kilter.
// No arc ever leaves kilter on the way.
package kilter

import (
	"context"
	"fmt"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/int128"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// New returns a solver for a copy of n. It is a [solvers.Factory].
func New(n *solvers.Network) (solvers.Solver, error) {
	return model.New(n, func(data *model.Data) model.Method {
		m := &method{Data: data}
		m.init()
		return m
	})
}

type method struct {
	*model.Data

	flow      []int64 // always within bounds
	potential []int64
	excess    []int64 // supply not yet sent: the kilter state of the return arc
	stars     stars

	suspects model.Worklist // arcs that may be out of kilter
	surplus  model.Worklist // nodes that may have a positive excess
	deficit  model.Worklist // nodes that may have a negative excess

	proof []int32 // the nodes of the cut, or the arcs of the cycle

	cold    bool // the flow has yet to be set
	drifted bool // some potential is past maxPotential

	labels
}

func (m *method) init() {
	nodes, arcs := len(m.Supply), len(m.Links)
	m.flow = make([]int64, arcs)
	m.potential = make([]int64, nodes)
	m.excess = make([]int64, nodes)
	m.stars.init(m.Data)
	m.suspects.Init(arcs)
	m.surplus.Init(nodes)
	m.deficit.Init(nodes)
	m.proof = make([]int32, 0, nodes)
	m.labels.init(nodes)
	m.cold = true
}

// start puts each arc at the bound that its cost favours, at zero potentials.
func (m *method) start() {
	m.cold, m.drifted = false, false
	m.Objective = int128.Sum{}
	clear(m.potential)
	clear(m.flow)
	copy(m.excess, m.Supply)
	for i, l := range m.Links {
		arc, b := int32(i), m.Bounds[i]
		m.stars.setCost(arc, l.Cost)
		flow := b.Lower
		if l.Cost < 0 && b.Upper != solvers.NoBound {
			flow = b.Upper
		}
		m.setFlow(arc, flow)
		m.excess[l.Tail] -= flow
		m.excess[l.Head] += flow
		m.suspect(arc)
	}
	for v := range m.excess {
		m.addExcess(int32(v), 0)
	}
	m.Stats.Work += int64(len(m.Links) + len(m.Supply))
}

func (m *method) Copy(other model.Method) {
	src := other.(*method)
	model.Copy(&m.flow, src.flow)
	model.Copy(&m.potential, src.potential)
	model.Copy(&m.excess, src.excess)
	model.Copy(&m.proof, src.proof)
	m.stars.copyFrom(&src.stars)
	m.suspects.CopyFrom(&src.suspects)
	m.surplus.CopyFrom(&src.surplus)
	m.deficit.CopyFrom(&src.deficit)
	m.cold, m.drifted = src.cold, src.drifted
}

func (m *method) SetCost(arc int32, cost int64) {
	m.Objective.AddProduct(cost-m.Links[arc].Cost, m.flow[arc])
	m.Links[arc].Cost = cost
	m.stars.setCost(arc, cost)
	m.suspect(arc)
	m.Stats.Work++
}

func (m *method) SetBounds(arc int32, bounds model.Bounds) {
	m.Bounds[arc] = bounds
	flow := min(max(m.flow[arc], bounds.Lower), bounds.Upper)
	if moved := flow - m.flow[arc]; moved != 0 {
		m.addExcess(m.Links[arc].Tail, -moved)
		m.addExcess(m.Links[arc].Head, moved)
	}
	m.setFlow(arc, flow)
	m.suspect(arc)
	m.Stats.Work++
}

func (m *method) SetSupply(node int32, supply int64) {
	m.addExcess(node, supply-m.Supply[node])
	m.Supply[node] = supply
	m.Stats.Work++
}

// maxAmount is more than any flow or excess needs to be. A flow that is not
// basic can pass it only by gathering free circulation; the method then starts over.
const maxAmount = 2 * model.MaxFlow

func (m *method) addExcess(v int32, amount int64) {
	m.excess[v] += amount
	if e := m.excess[v]; e > 0 {
		m.surplus.Add(v)
		m.cold = m.cold || e > maxAmount
	} else if e < 0 {
		m.deficit.Add(v)
		m.cold = m.cold || e < -maxAmount
	}
}

func (m *method) setFlow(arc int32, flow int64) {
	m.Objective.AddProduct(flow-m.flow[arc], m.Links[arc].Cost)
	m.flow[arc] = flow
	m.stars.setOpen(arc, flow < m.Bounds[arc].Upper, flow > m.Bounds[arc].Lower)
	m.cold = m.cold || flow > maxAmount
}

// room returns how much more can move along d.
func (m *method) room(d model.Dart) int64 {
	bounds, flow := m.Bounds[d.Arc()], m.flow[d.Arc()]
	switch {
	case d.Backward():
		return flow - bounds.Lower
	case bounds.Upper == solvers.NoBound:
		return model.NoLimit
	}
	return bounds.Upper - flow
}

// outOfKilter returns the direction in which an arc's flow should move and the
// gain for each unit, or NoDart if the arc is in kilter.
func (m *method) outOfKilter(arc int32) (model.Dart, int64) {
	l := m.Links[arc]
	switch reduced := l.Cost + m.potential[l.Tail] - m.potential[l.Head]; {
	case reduced < 0 && m.flow[arc] < m.Bounds[arc].Upper:
		return model.Forward(arc), -reduced
	case reduced > 0 && m.flow[arc] > m.Bounds[arc].Lower:
		return model.Forward(arc).Reverse(), reduced
	}
	return model.NoDart, 0
}

func (m *method) suspect(arc int32) {
	if d, _ := m.outOfKilter(arc); d != model.NoDart {
		m.suspects.Add(arc)
	}
}

func (m *method) Optimize(ctx context.Context) (solvers.Status, error) {
	for range 2 {
		if m.cold {
			m.start()
		}
		status, err := m.bringIntoKilter(ctx)
		if !m.cold {
			return status, err
		}
	}
	return solvers.Unsolved, fmt.Errorf("%w: a flow passed 2^61", solvers.ErrRange)
}

// bringIntoKilter mends the real arcs and then the return arcs. Past an
// endless cycle only feasibility is left to decide, so costs are ignored.
func (m *method) bringIntoKilter(ctx context.Context) (solvers.Status, error) {
	status := solvers.Optimal
	for !m.cold {
		if m.drifted {
			m.recentre()
		}
		if status == solvers.Optimal && len(m.suspects.Items) > 0 {
			last := len(m.suspects.Items) - 1
			if d, gain := m.outOfKilter(m.suspects.Items[last]); d == model.NoDart {
				m.suspects.Drop(last)
			} else if endless := m.mendArc(d, gain); endless {
				status = solvers.Unbounded
			}
		} else if source := m.top(&m.surplus, 1); source == none {
			return status, nil
		} else if !m.mendNodes(source, m.top(&m.deficit, -1), status == solvers.Unbounded) {
			return solvers.Infeasible, nil
		}
		if err := ctx.Err(); err != nil {
			return solvers.Unsolved, err
		}
	}
	return solvers.Unsolved, nil
}

// top returns the latest listed node whose excess has the given sign, or none.
func (m *method) top(list *model.Worklist, sign int64) int32 {
	for i := len(list.Items) - 1; i >= 0; i-- {
		if v := list.Items[i]; sign*m.excess[v] > 0 {
			return v
		}
		list.Drop(i)
	}
	return none
}

func (m *method) Flows(dst []int64)               { copy(dst, m.flow) }
func (m *method) Witness(dst []int64, _ []int32)  { copy(dst, m.flow) }
func (m *method) Potentials(dst []int64)          { copy(dst, m.potential) }
func (m *method) AppendCycle(dst []int32) []int32 { return append(dst, m.proof...) }

func (m *method) MarkCut(inside []bool) {
	for _, v := range m.proof {
		inside[v] = true
	}
}
