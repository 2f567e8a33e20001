// Package labeling is the engine of the out-of-kilter method (Fulkerson, 1961),
// which is also that of successive shortest paths.
//
// It keeps a flow and potentials, and no basis. An arc is in kilter when its
// flow stands where its reduced cost calls for. Each node also has a return
// arc, fixed at its supply, whose kilter state is the node's excess. The engine
// takes one arc that is out of kilter at a time and labels nodes from its ends,
// until flow can break through or the arc is in kilter. No arc ever leaves
// kilter on the way.
package labeling

import (
	"context"
	"fmt"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/acyclic"
	"github.com/netreopt/netreopt/solvers/internal/int128"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/stars"
)

// An Engine has all of a model.Method but Copy.
type Engine struct {
	*model.Data
	stars *stars.Stars

	flow      []int64 // always within bounds
	potential []int64
	excess    []int64 // supply not yet sent

	suspects model.Worklist // arcs that may be out of kilter
	surplus  model.Worklist // nodes that may have a positive excess
	deficit  model.Worklist // nodes that may have a negative excess

	proof []int32 // the nodes of the cut, or the arcs of the cycle

	cold    bool // the flow has yet to be set
	drifted bool // some potential is past maxPotential

	labels
}

// Init readies e for a cold start on the data.
func (e *Engine) Init(data *model.Data, st *stars.Stars) {
	e.Data, e.stars, e.cold = data, st, true
	e.suspects.Init(len(e.Links))
	e.surplus.Init(len(e.Supply))
	e.deficit.Init(len(e.Supply))
	e.fit()
}

// fit gives the arrays an entry for each of the data's nodes and arcs.
func (e *Engine) fit() {
	nodes, arcs := len(e.Supply), len(e.Links)
	e.flow, e.potential, e.excess = model.Extend(e.flow, arcs), model.Extend(e.potential, nodes), model.Extend(e.excess, nodes)
	e.suspects.Fit(arcs)
	e.surplus.Fit(nodes)
	e.deficit.Fit(nodes)
	e.labels.fit(nodes)
}

func (e *Engine) index() {
	if !e.stars.Built() {
		e.stars.Build(e.run)
	}
}

// Start implements model.Method, and takes a nil flow for zero. Given potentials
// or no flow, an arc that is out of kilter goes to the bound that it should have.
func (e *Engine) Start(flow func(arc int32) int64, potential []int64) {
	e.Overhaul()
	e.cold, e.drifted = false, false
	clear(e.flow)
	for arc := 0; flow != nil && arc < len(e.flow); arc++ {
		e.flow[arc] = flow(int32(arc))
	}
	clear(e.potential)
	for v, p := range potential {
		e.potential[v] = min(max(p-potential[e.Root], -maxPotential), maxPotential)
	}
	e.takeStock(flow != nil && potential == nil)
}

// takeStock derives everything from the flows, the potentials and the data.
func (e *Engine) takeStock(keepFlows bool) {
	var objective int128.Sum
	copy(e.excess, e.Supply)
	e.suspects.Clear()
	for arc, l := range e.Links {
		b := e.Bounds(int32(arc))
		flow := min(max(e.flow[arc], b.Lower), b.Upper)
		switch reduced := l.Cost + e.potential[l.Tail] - e.potential[l.Head]; {
		case keepFlows:
			e.suspects.Add(int32(arc))
		case reduced > 0:
			flow = b.Lower
		case reduced < 0 && b.Upper != solvers.NoBound:
			flow = b.Upper
		case reduced < 0:
			e.suspects.Add(int32(arc))
		}
		if e.flow[arc] = flow; flow != 0 {
			objective.AddProduct(flow, l.Cost)
			e.excess[l.Tail] -= flow
			e.excess[l.Head] += flow
		}
	}
	e.Objective = objective
	e.stars.Sort(e.run)
	for v := range e.excess {
		e.addExcess(int32(v), 0)
	}
	e.Stats.Work += int64(len(e.Links) + len(e.Supply))
}

func (e *Engine) run(arc int32) stars.Run {
	switch b := e.Bounds(arc); {
	case b.Lower == b.Upper:
		return stars.Shut
	case e.flow[arc] == b.Lower:
		return stars.Leaving
	case e.flow[arc] == b.Upper:
		return stars.Arriving
	}
	return stars.Inner
}

// CopyFrom copies all but the Data and the stars.
func (e *Engine) CopyFrom(src *Engine) {
	model.Copy(&e.flow, src.flow)
	model.Copy(&e.potential, src.potential)
	model.Copy(&e.excess, src.excess)
	model.Copy(&e.proof, src.proof)
	e.suspects.CopyFrom(&src.suspects)
	e.surplus.CopyFrom(&src.surplus)
	e.deficit.CopyFrom(&src.deficit)
	e.cold, e.drifted = src.cold, src.drifted
	e.fit()
}

// Expect implements model.Method.
func (e *Engine) Expect(model.Batch) (trackCosts bool) { return true }

func (e *Engine) SetCost(arc int32, cost int64) {
	e.Objective.AddProduct(cost-e.Links[arc].Cost, e.flow[arc])
	e.Links[arc].Cost = cost
	e.stars.SetCost(arc, cost)
	e.suspect(arc)
	e.Count(1, model.Changing)
}

func (e *Engine) SetBounds(arc int32, bounds model.Bounds) {
	e.StoreBounds(arc, bounds)
	flow := min(max(e.flow[arc], bounds.Lower), bounds.Upper)
	if moved := flow - e.flow[arc]; moved != 0 {
		e.addExcess(e.Links[arc].Tail, -moved)
		e.addExcess(e.Links[arc].Head, moved)
	}
	e.setFlow(arc, flow)
	e.suspect(arc)
	e.Count(1, model.Changing)
}

func (e *Engine) SetSupply(node int32, supply int64) {
	e.addExcess(node, supply-e.Supply[node])
	e.Supply[node] = supply
	e.Count(1, model.Changing)
}

// maxAmount is more than any flow or excess needs to be. A flow that is not
// basic can pass it only by gathering free circulation; the method then starts over.
const maxAmount = 2 * model.MaxFlow

func (e *Engine) addExcess(v int32, amount int64) {
	e.Log(oldExcess, v, e.excess[v], 0)
	e.excess[v] += amount
	if excess := e.excess[v]; excess > 0 {
		e.surplus.Add(v)
		e.cold = e.cold || excess > maxAmount
	} else if excess < 0 {
		e.deficit.Add(v)
		e.cold = e.cold || excess < -maxAmount
	}
}

func (e *Engine) setFlow(arc int32, flow int64) {
	e.Log(oldFlow, arc, e.flow[arc], 0)
	e.Touch(arc)
	e.Objective.AddProduct(flow-e.flow[arc], e.Links[arc].Cost)
	e.flow[arc] = flow
	e.stars.Move(arc, e.run(arc))
	e.cold = e.cold || flow > maxAmount
}

// room returns how much more can move along d.
func (e *Engine) room(d model.Dart) int64 {
	bounds, flow := e.Bounds(d.Arc()), e.flow[d.Arc()]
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
func (e *Engine) outOfKilter(arc int32) (model.Dart, int64) {
	l := e.Links[arc]
	switch reduced := l.Cost + e.potential[l.Tail] - e.potential[l.Head]; {
	case reduced < 0 && e.flow[arc] < e.Upper[arc]:
		return model.Forward(arc), -reduced
	case reduced > 0 && e.flow[arc] > e.Lower(arc):
		return model.Forward(arc).Reverse(), reduced
	}
	return model.NoDart, 0
}

func (e *Engine) suspect(arc int32) {
	if d, _ := e.outOfKilter(arc); d != model.NoDart {
		e.suspects.Add(arc)
	}
}

func (e *Engine) Optimize(ctx context.Context) (solvers.Status, error) {
	for range 2 {
		if e.cold {
			e.startCold()
		}
		status, err := e.bringIntoKilter(ctx)
		if !e.cold {
			return status, err
		}
	}
	return solvers.Unsolved, fmt.Errorf("%w: a flow passed 2^61", solvers.ErrRange)
}

func (e *Engine) startCold() {
	var sorter acyclic.Sorter
	if sorter.Suits(e.Data) {
		e.Start(nil, sorter.Potentials())
	} else {
		e.Start(nil, nil)
	}
}

// bringIntoKilter mends the real arcs and then the return arcs. Past an
// endless cycle only feasibility is left to decide, so costs are ignored.
func (e *Engine) bringIntoKilter(ctx context.Context) (solvers.Status, error) {
	status := solvers.Optimal
	e.index()
	e.proof, e.path = e.proof[:0], e.path[:0]
	for !e.cold {
		if e.drifted {
			e.recentre()
		}
		if status == solvers.Optimal && len(e.suspects.Items) > 0 {
			last := len(e.suspects.Items) - 1
			if d, gain := e.outOfKilter(e.suspects.Items[last]); d == model.NoDart {
				e.suspects.Drop(last)
			} else if endless := e.mendArc(d, gain); endless {
				status = solvers.Unbounded
			}
		} else if source := e.top(&e.surplus, 1); source == none {
			return status, nil
		} else if !e.mendNodes(source, e.top(&e.deficit, -1), status == solvers.Unbounded) {
			return solvers.Infeasible, nil
		}
		if e.HasCutoff && (len(e.suspects.Items)+len(e.surplus.Items) < 64 || e.Stats.Pivots%64 == 1) {
			if bound, known := e.Bound(); known && e.Passed(bound) {
				return solvers.Unsolved, model.ErrCutoff
			}
		}
		if err := e.Poll(ctx); err != nil {
			return solvers.Unsolved, err
		}
	}
	return solvers.Unsolved, nil
}

// Bound implements model.Method: the cost of the flow, with each excess and
// each arc that is out of kilter at its price.
func (e *Engine) Bound() (int128.Sum, bool) {
	bound := e.Objective
	for _, v := range e.surplus.Items {
		bound.AddProduct(max(e.excess[v], 0), -e.potential[v])
	}
	for _, v := range e.deficit.Items {
		bound.AddProduct(min(e.excess[v], 0), -e.potential[v])
	}
	for _, arc := range e.suspects.Items {
		if d, gain := e.outOfKilter(arc); d != model.NoDart && e.room(d) == model.NoLimit {
			return bound, false
		} else if d != model.NoDart {
			bound.AddProduct(-gain, e.room(d))
		}
	}
	return bound, !e.cold
}

// Unsent returns the sum of the positive excesses, and how many there are.
func (e *Engine) Unsent() (sum int64, senders int) {
	for _, v := range e.surplus.Items {
		if e.excess[v] > 0 {
			sum += e.excess[v]
			senders++
		}
	}
	return sum, senders
}

// PathLength returns the number of arcs on the last path that this solve has found.
func (e *Engine) PathLength() int { return len(e.path) }

// Suspects returns the number of arcs that may be out of kilter.
func (e *Engine) Suspects() int { return len(e.suspects.Items) }

// Flowing returns how many arcs are between their bounds.
func (e *Engine) Flowing() (count int) {
	e.index()
	for _, runs := range e.stars.Runs {
		count += int(runs[stars.Arriving] - runs[stars.Inner])
	}
	e.Count(int64(len(e.stars.Runs)), model.Streaming)
	return count / 2 // each is at both of its ends
}

// top returns the latest listed node whose excess has the given sign, or none.
func (e *Engine) top(list *model.Worklist, sign int64) int32 {
	for i := len(list.Items) - 1; i >= 0; i-- {
		if v := list.Items[i]; sign*e.excess[v] > 0 {
			return v
		}
		list.Drop(i)
	}
	return none
}

func (e *Engine) Flows(dst []int64)               { copy(dst, e.flow) }
func (e *Engine) Witness(dst []int64, _ []int32)  { copy(dst, e.flow) }
func (e *Engine) Potentials() []int64             { return e.potential }
func (e *Engine) Flow(arc int32) int64            { return e.flow[arc] }
func (e *Engine) AppendCycle(dst []int32) []int32 { return append(dst, e.proof...) }

func (e *Engine) AppendFlowing(dst []int32) []int32 {
	for arc, flow := range e.flow[:len(e.Links)] {
		if flow != 0 {
			dst = append(dst, int32(arc))
		}
	}
	return dst
}

func (e *Engine) MarkCut(inside []bool) {
	for _, v := range e.proof {
		inside[v] = true
	}
}
