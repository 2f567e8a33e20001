package refine

import (
	"context"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// A relaxation poses a goal. A node that has leeway keeps no supply of its own: a source
// gets it through an inlet from a hub, and a sink passes it on through an outlet to one. Its
// number is then only a bound, and may be as large as it likes. The hubs supply what must be shipped.
type relaxation struct {
	supplies given.Column // as they were given, by slot
	restated []int32      // nodes whose supply the plain network has not had

	hubs    []int32 // the first feeds the inlets, and the last drains the outlets
	hubArcs []int32 // by node: its inlet, its outlet, or the one and then the other

	// gauge finds how much the most flow ships. It has the same network, but gains one for each unit and pays nothing.
	gauge   *Solver
	isGauge bool
}

func newGauge(n *given.Network, options Options) *Solver {
	free := n.Clone()
	free.Costs = given.Column{}
	for arc := range n.Ends {
		free.Costs.Append(gaugeCost(n.Costs.At(arc)))
	}
	gauge := newSolver(free, options)
	gauge.isGauge = true
	gauge.addHubs()
	return gauge
}

func gaugeCost(cost given.Value) given.Value {
	if cost.IsInf() {
		return cost
	}
	return given.Value{}
}

// follow gives the gauge a change that its solver has taken.
func (s *Solver) follow(c given.Change) {
	if c.Kind == solvers.Cost {
		c.Value = gaugeCost(c.Value)
		if s.Cost(c.Index) == c.Value {
			return
		}
	}
	_ = s.change(c) // the two have the same numbers
}

func (s *Solver) hasInlets() bool  { return s.options.Surplus || s.options.MostFlow }
func (s *Solver) hasOutlets() bool { return s.options.Shortage || s.options.MostFlow }

func (s *Solver) addHubs() {
	if s.options.Goal == (given.Goal{}) {
		return
	}
	nodes := s.plain.Nodes()
	s.hubs = []int32{int32(s.newNode(hidden))}
	if s.gauge != nil {
		s.hubs = append(s.hubs, int32(s.newNode(hidden)))
	}
	for node := range nodes {
		s.joinHubs(node)
		s.restated = append(s.restated, int32(node))
	}
}

func (s *Solver) joinHubs(node int) {
	if len(s.hubs) == 0 {
		return
	}
	s.hubArcs = append(s.hubArcs, make([]int32, node+1-len(s.hubArcs))...)
	s.hubArcs[node] = int32(s.arcs.slots())
	if s.hasInlets() {
		inlet := given.Arc{Ends: given.Ends{From: s.hubs[0], To: int32(node)}}
		if s.isGauge {
			inlet.Cost = given.Whole(-1)
		}
		s.newArc(hidden, inlet)
	}
	if s.hasOutlets() {
		s.newArc(hidden, given.Arc{Ends: given.Ends{From: int32(node), To: s.hubs[len(s.hubs)-1]}})
	}
}

func (s *Solver) inlet(node int) int { return int(s.hubArcs[node]) }

func (s *Solver) outlet(node int) int {
	if s.hasInlets() {
		return s.inlet(node) + 1
	}
	return s.inlet(node)
}

// stateSupply takes a supply as the user gives it.
func (s *Solver) stateSupply(node int, supply given.Value) {
	old := s.supplies.At(node)
	if s.isLogging {
		s.journal = append(s.journal, entry{kind: statedSupply, slot: int32(node), old: old})
	}
	s.supplies.Set(node, supply)
	s.totals.Remove(old.Number())
	s.totals.Add(supply.Number())
	s.restated = append(s.restated, int32(node))
	s.standing = unsolved
}

// relax brings the plain network up to the supplies that have been stated.
func (s *Solver) relax() {
	if len(s.restated) == 0 {
		return
	}
	leeway := s.options.Leeway(s.totals)
	if leeway != s.leeway {
		s.leeway, s.restated = leeway, s.restated[:0]
		for node := range s.plain.Nodes() {
			s.restated = append(s.restated, int32(node))
		}
	}
	for _, node := range s.restated {
		if s.nodes.use(int(node)) == live {
			s.relaxNode(int(node))
		}
	}
	s.restated = s.restated[:0]
	if len(s.hubs) != 1 {
		return
	}
	var supply decimal.Number
	if leeway.Sources && !leeway.Sinks {
		supply = s.totals.Demand
	} else if leeway.Sinks && !leeway.Sources {
		supply = s.totals.Supply.Neg()
	}
	s.setAmount(solvers.Supply, int(s.hubs[0]), given.FromNumber(supply))
}

func (s *Solver) relaxNode(node int) {
	least, most := s.leeway.Range(s.supplies.At(node))
	var own given.Value
	if least == most {
		own, least, most = least, given.Value{}, given.Value{}
	}
	s.setAmount(solvers.Supply, node, own)
	if s.hasInlets() {
		s.setAmount(solvers.Upper, s.inlet(node), most)
	}
	if s.hasOutlets() {
		s.setAmount(solvers.Upper, s.outlet(node), least.Neg())
	}
}

// net returns the sum of the plain network's supplies.
func (s *Solver) net() decimal.Number {
	if s.leeway != (given.Leeway{}) {
		return decimal.Number{}
	}
	return s.totals.Net()
}

// measureMostFlow makes the hubs ship as much as can be, or finds that no flow is feasible.
func (s *Solver) measureMostFlow(ctx context.Context) error {
	result, err := s.gauge.Solve(ctx)
	if err != nil {
		return err
	}
	s.count(result.Stats)
	if result.Status == solvers.Infeasible {
		s.conclude(gauged, result)
		return nil
	}
	if shipped := result.Objective.Number().Neg(); shipped.Cmp(s.shipped) != 0 {
		s.shipped = shipped
		s.setAmount(solvers.Supply, int(s.hubs[0]), result.Objective.Neg())
		s.setAmount(solvers.Supply, int(s.hubs[1]), result.Objective)
	}
	return nil
}

// Shipped returns how much the most flow ships, after an optimum.
func (s *Solver) Shipped() decimal.Number { return s.shipped }

// withHubFlows completes the user's guess, which has no flows on the hubs' arcs.
func (s *Solver) withHubFlows(guess exact.Guess) exact.Guess {
	if len(s.hubs) == 0 {
		return guess
	}
	sent := make([]decimal.Number, s.plain.Nodes())
	for _, f := range guess.Flows {
		ends := s.plain.Ends[f.Arc]
		sent[ends.From] = sent[ends.From].Plus(f.Amount)
		sent[ends.To] = sent[ends.To].Minus(f.Amount)
	}
	for node, amount := range sent {
		if amount.Sign() > 0 && s.hasInlets() {
			guess.Flows = append(guess.Flows, exact.Flow{Arc: int32(s.inlet(node)), Amount: amount})
		} else if amount.Sign() < 0 && s.hasOutlets() {
			guess.Flows = append(guess.Flows, exact.Flow{Arc: int32(s.outlet(node)), Amount: amount.Neg()})
		}
	}
	return guess
}

func (r relaxation) clone() relaxation {
	r.supplies = r.supplies.Clone()
	r.restated, r.hubs, r.hubArcs = slices.Clone(r.restated), slices.Clone(r.hubs), slices.Clone(r.hubArcs)
	if r.gauge != nil {
		r.gauge = r.gauge.Clone()
	}
	return r
}
