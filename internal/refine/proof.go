package refine

import (
	"context"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// imbalanced has no node on one side of its cut, and so all on the other.
var imbalanced = &exact.Answer{Status: solvers.Infeasible}

func (s *Solver) draftCut() []bool {
	var proof solvers.Solution
	_ = s.draft.solver.Solution(&proof) // it has a verdict
	return s.plain.Mark(proof.Cut)
}

// A side is one of a cut's two.
type side struct {
	inside    []bool
	shortfall decimal.Number
}

// weigh returns the side of a cut that best shows it to be short, and whether that is by more than noise.
// A hub stands for the leeway of the nodes, so the side that it is on is no proof to a user.
func (s *Solver) weigh(inside []bool) (best side, isShort bool) {
	outside := make([]bool, len(inside))
	for node := range outside {
		outside[node] = !inside[node]
	}
	tolerance := s.tolerance()
	for _, nodes := range [...][]bool{inside, outside} {
		cut := s.plain.Weigh(nodes, given.Leeway{})
		isBeyondNoise := cut.Shortfall.Cmp(tolerance.Times(cut.Forced)) > 0
		isShort = isShort || isBeyondNoise
		hasHub := s.leeway != (given.Leeway{}) && nodes[s.hubs[0]]
		if !hasHub && (isBeyondNoise || best.shortfall.IsZero()) {
			best = side{nodes, cut.Shortfall}
			if isBeyondNoise {
				break
			}
		}
	}
	return best, isShort
}

func (s *Solver) readCut(dst *Sparse) {
	var inside []bool
	if s.standing == settled {
		inside = make([]bool, s.plain.Nodes())
		copy(inside, s.answer.Inside)
	} else {
		inside = s.draftCut()
	}
	best, _ := s.weigh(inside)
	dst.Shortfall = best.shortfall
	for node, isInside := range best.inside {
		if isInside && s.nodes.use(node) == live {
			dst.Cut = append(dst.Cut, int32(s.nodes.number(node)))
		}
	}
}

func (s *Solver) readCycle(dst *Sparse) {
	answer := s.answer
	if s.standing != settled {
		answer, _ = s.draft.unbounded(&s.plain)
	}
	dst.Flows, dst.CycleCost = s.byNumber(append(dst.Flows, answer.Flows...)), answer.CycleCost
	for _, arc := range answer.Cycle {
		dst.Cycle = append(dst.Cycle, int32(s.arcs.number(int(arc))))
	}
}

// unbounded returns the draft's proof, with the true cost of its cycle, and whether that truly has no bound.
func (d *draft) unbounded(n *given.Network) (answer *exact.Answer, isEndless bool) {
	var proof solvers.Solution
	_ = d.solver.Solution(&proof) // it has a verdict
	answer, isEndless = &exact.Answer{Status: solvers.Unbounded}, true
	flows := proof.Witness[len(d.twins):]
	for twin, arc := range d.twins {
		flows[arc] -= proof.Witness[twin]
	}
	for arc, flow := range flows {
		if flow != 0 {
			answer.Flows = append(answer.Flows, exact.Flow{Arc: int32(arc), Amount: d.amounts.number(flow)})
		}
	}
	for _, number := range proof.Cycle {
		arc, way := number-int32(len(d.twins)), decimal.Whole(1)
		if arc < 0 {
			arc, way = d.twins[number], way.Neg()
		} else {
			isEndless = isEndless && n.Uppers.At(int(arc)).IsInf()
		}
		answer.Cycle = append(answer.Cycle, arc)
		answer.CycleCost = answer.CycleCost.Plus(way.Times(n.Costs.At(int(arc)).Number()))
	}
	return answer, isEndless
}

// IsBarelyUnbounded reports, after that verdict, whether every endless cycle that gains costs nothing to within the rounding of its floats.
func (s *Solver) IsBarelyUnbounded(ctx context.Context) (bool, error) {
	var proof Sparse
	s.readCycle(&proof)
	rounding := decimal.FromFloat(floatError)
	raised := proof.CycleCost
	for _, arc := range proof.Cycle {
		raised = raised.Plus(rounding.Times(s.Cost(int(arc)).Number().Abs()))
	}
	if raised.Sign() < 0 {
		return false, nil
	}
	// Another cycle may be plainly negative, and so still is with each cost raised by its rounding.
	var endless given.Network
	endless.AddNodes(s.plain.Nodes())
	add := func(from, to int32, cost decimal.Number) {
		cost = cost.Plus(rounding.Times(cost.Abs()))
		endless.AddArc(given.Arc{Ends: given.Ends{From: from, To: to}, Upper: given.Inf, Cost: given.FromNumber(cost)})
	}
	for arc := range s.plain.Ends {
		a := s.plain.Arc(arc)
		if a.Upper.IsInf() {
			add(a.From, a.To, a.Cost.Number())
		}
		if a.Lower.IsInf() {
			add(a.To, a.From, a.Cost.Number().Neg())
		}
	}
	answer, err := s.refine(ctx, exact.Problem{Network: &endless, Method: s.options.Method}, exact.Guess{})
	return err == nil && answer.Status == solvers.Optimal, err
}
