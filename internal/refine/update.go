package refine

import (
	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// apply hands the solver what has changed. If it cannot, the draft is of no use but for its optimum, if it still has one.
func (d *draft) apply(s *Solver) (isDone bool) {
	n, e := &s.plain, &s.edits
	if d.isAdopted && len(e.bounds)+len(e.supplies) > 0 {
		return false
	}
	d.changes = d.changes[:0]
	for range n.Nodes() - d.nodes {
		d.changes = append(d.changes, solvers.NewNode())
	}
	for arc := d.arcs; arc < len(n.Ends); arc++ {
		d.changes = append(d.changes, solvers.NewArc(int(n.Ends[arc].From), int(n.Ends[arc].To)))
		if s.isGauge { // whose inlets alone come with a cost
			e.costs = append(e.costs, int32(arc))
		}
	}
	if !d.changeCosts(s) {
		return false
	}
	for _, arc := range e.bounds {
		if !d.changeBounds(s, arc) {
			return false
		}
	}
	if len(e.supplies) > 0 {
		d.changeSupplies(s)
	}
	for _, arc := range e.removedArcs {
		d.changes = append(d.changes, solvers.RemoveArc(d.number(arc)))
	}
	for _, node := range e.removedNodes {
		d.changes = append(d.changes, solvers.RemoveNode(int(node)))
	}
	return d.flush(n)
}

func (d *draft) flush(n *given.Network) (isDone bool) {
	if d.overflows || d.solver.Apply(d.changes...) != nil {
		return false
	}
	if len(d.changes) > 0 {
		d.nodes, d.arcs, d.status, d.changes = n.Nodes(), len(n.Ends), solvers.Unsolved, d.changes[:0]
	}
	return true
}

func (d *draft) changeCosts(s *Solver) (isDone bool) {
	if s.edits.allCosts { // which the new arcs must be there to take
		return d.flush(&s.plain) && d.changeAllCosts(s)
	}
	for _, arc := range s.edits.costs {
		d.changeCost(s, arc)
	}
	return true
}

func (d *draft) changeCost(s *Solver, arc int32) {
	d.prices.touch(arc)
	if s.arcs.use(int(arc)) == removed {
		return
	}
	units := d.poseCost(s.plain.Costs.At(int(arc)))
	d.changes = append(d.changes, solvers.SetCost(d.number(arc), units))
	if twin, has := d.twin(arc); has {
		d.changes = append(d.changes, solvers.SetCost(twin, -units))
	}
}

// changeAllCosts takes another scale if a negative cost has outgrown this one.
func (d *draft) changeAllCosts(s *Solver) (isDone bool) {
	n := &s.plain
	pose := func(first int, units []int64) {
		for ; len(units) > 0 && first < len(d.twins); first, units = first+1, units[1:] {
			units[0] = -d.poseCost(n.Costs.At(int(d.twins[first])))
		}
		if len(units) > 0 {
			d.poseCosts(n, first-len(d.twins), units)
		}
	}
	for range 2 {
		d.roundsCosts, d.spoilsLead, d.overflows, d.status = false, false, false, solvers.Unsolved
		d.prices.expire()
		if d.solver.SetAllCosts(pose) != nil {
			return false
		} else if !d.overflows {
			return true
		}
		d.costs = s.surveyCosts(usage{})
	}
	return false
}

// changeBounds reports false if the arc has gained or lost its need of a twin.
func (d *draft) changeBounds(s *Solver, arc int32) bool {
	a := s.plain.Arc(int(arc))
	if _, hasTwin := d.twin(arc); hasTwin != a.Lower.IsInf() {
		return false
	}
	d.prices.touch(arc)
	if s.arcs.use(int(arc)) == removed {
		return true
	}
	lower, upper := d.poseBounds(a.Lower, a.Upper)
	if d.hasLowers {
		d.changes = append(d.changes, solvers.SetLower(d.number(arc), lower))
	}
	d.changes = append(d.changes, solvers.SetUpper(d.number(arc), upper))
	return true
}

// changeSupplies poses only those that have changed, while all are exact.
func (d *draft) changeSupplies(s *Solver) {
	first := len(d.changes)
	isExact := d.suppliesOff == 0 && s.net().IsZero()
	for _, node := range s.edits.supplies {
		units, _, fit := d.amounts.floor(s.plain.Supply(int(node)))
		d.changes = append(d.changes, solvers.SetSupply(int(node), units))
		isExact = isExact && fit == decimal.Exact
	}
	if !isExact {
		d.changes = d.changes[:first]
		d.setSupplies(s, d.poseSupplies(&s.plain))
	}
}

func (d *draft) setSupplies(s *Solver, supplies []int64) {
	for node, units := range supplies {
		if s.nodes.use(node) != removed {
			d.changes = append(d.changes, solvers.SetSupply(node, units))
		}
	}
}

// adopt makes feasible a draft that rounding or noise had left infeasible. Its amounts
// become those that an exact flow meets once it is rounded. It reports whether the solver took them.
func (d *draft) adopt(s *Solver, flows []exact.Flow) bool {
	d.changes = d.changes[:0]
	supplies := make([]int64, d.nodes)
	for _, f := range flows {
		a, units := s.plain.Arc(int(f.Arc)), d.amounts.near(f.Amount)
		supplies[a.From] += units
		supplies[a.To] -= units
		if a.Lower.Float() > 0 || a.Upper.Float() < 0 { // noise may have moved such a bound
			lower, upper := d.poseBounds(a.Lower, a.Upper)
			d.changes = append(d.changes, solvers.SetLower(d.number(f.Arc), min(lower, units)))
			d.changes = append(d.changes, solvers.SetUpper(d.number(f.Arc), max(upper, units)))
			d.boundsOff += max(float64(lower)-float64(units), float64(units)-float64(upper), 0)
		}
	}
	d.suppliesOff = 1 // for the rounding of this sum
	for node, units := range supplies {
		d.suppliesOff += s.plain.Supply(node).Number().Shift(d.amounts.places).Minus(decimal.Whole(units)).Abs().Near()
	}
	d.setSupplies(s, supplies)
	d.status, d.isAdopted = solvers.Unsolved, true
	return d.solver.Apply(d.changes...) == nil
}
