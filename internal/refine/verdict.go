package refine

import (
	"context"
	"math"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

const (
	// The error bound of a rounded objective is a share of it, which grows with the nodes since they divide the range of costs.
	leastPrecision, nodePrecision, mostPrecision = 2.5e-13, 1e-15, 9e-13

	// proved is how much of that has to be shown. The rest lets the bound be written in two digits.
	proved = 0.95

	// An objective below leastRounded is given exactly, since its bound would not be a float.
	leastRounded = 1e-280
)

// mayRound reports whether the objective is given with an error bound. It looks only at
// the present numbers, and is false of any that could be exact integers of the draft.
func (s *Solver) mayRound() bool {
	overflows := func(c *given.Census) bool { return c.Overflows(s.liveNodes) }
	return s.mayRoundSupplies() || !s.isExact() && s.plain.Costs.Shows(overflows)
}

func (s *Solver) mayRoundSupplies() bool {
	return !s.isExact() && s.supplies.Shows(func(c *given.Census) bool { return c.Overflows(math.MaxInt) })
}

func (s *Solver) isExact() bool { return s.options.Exact || s.isGauge }

func (s *Solver) conclude(st standing, result given.Result) {
	s.standing, s.result, s.answer = st, result, nil
}

func (s *Solver) errorBound(objective float64) float64 {
	return min(leastPrecision+nodePrecision*float64(s.liveNodes), mostPrecision) * math.Abs(objective)
}

func (s *Solver) rounded(objective float64) given.Result {
	return given.Result{Status: solvers.Optimal, Objective: given.FromFloat(objective), ErrorBound: s.errorBound(objective)}
}

// optimum returns the result for an exact objective.
func (s *Solver) optimum(objective decimal.Number, mayRound bool) given.Result {
	if mayRound && math.Abs(objective.Near()) > leastRounded {
		return s.rounded(objective.Float())
	}
	return given.Result{Status: solvers.Optimal, Objective: given.FromNumber(objective)}
}

func (p *posing) roundsAmounts() bool { return p.suppliesOff+p.boundsOff > 0 }

// mayPassBounds reports whether an upper bound that was left out is within the integer solvers' flows.
func (p *posing) mayPassBounds() bool { return p.leastOmitted <= 2*solvers.MaxForcedFlow }

// acceptDraft takes the draft's verdict if that can be proved of the given numbers without a pass in exact arithmetic.
func (s *Solver) acceptDraft() bool {
	d := s.draft
	isProved := false
	switch d.status {
	case solvers.Optimal:
		return s.acceptOptimum()
	case solvers.Infeasible:
		isProved = !d.roundsAmounts() && s.tolerance().IsZero()
		if !isProved && !s.isFeasible {
			_, isProved = s.weigh(s.draftCut())
		}
	case solvers.Unbounded:
		isProved = !d.roundsCosts && !d.roundsAmounts() && d.leastOmitted == solvers.NoBound
		if !isProved && s.isFeasible {
			return s.acceptCycle()
		}
	}
	if isProved {
		s.conclude(drafted, given.Result{Status: d.status})
	}
	return isProved
}

// acceptCycle takes the draft's cycle if it is truly negative and endless. The guess shows that a flow is feasible.
func (s *Solver) acceptCycle() bool {
	answer, isEndless := s.draft.unbounded(&s.plain)
	if !isEndless || answer.CycleCost.Sign() >= 0 {
		return false
	}
	answer.Flows = s.guess.Flows
	s.standing, s.answer, s.result = settled, answer, given.Result{Status: solvers.Unbounded, Noise: s.noise}
	return true
}

func (s *Solver) acceptOptimum() bool {
	d := s.draft
	if !d.roundsCosts && !d.roundsAmounts() && !d.mayPassBounds() {
		s.conclude(drafted, s.optimum(d.objective(), s.mayRoundSupplies()))
		return true
	}
	p := d.price(&s.plain)
	if !d.isBelowOptimum() {
		return false
	}
	if !d.roundsAmounts() && p.sum.rounded == 0 {
		// An arc whose cost was rounded down has no flow, and at its true cost would attract none.
		st, objective := drafted, d.objective()
		if d.roundsCosts {
			st = flowsOnly
		}
		if p.sum.penalized > 0 {
			rest := d.costs.penalty.Number().Minus(d.costs.number(d.costs.penaltyUnits))
			objective = objective.Plus(rest.Times(d.amounts.number(p.sum.penalized)))
		}
		s.conclude(st, s.optimum(objective, s.mayRound()))
		return true
	}
	if !s.mayRound() {
		return false
	} else if !d.roundsAmounts() {
		return s.acceptEstimate(anchor{})
	} else if s.anchor.isSet && s.acceptEstimate(s.anchor) {
		return true
	}
	s.anchor = s.anchorByGroups()
	return s.anchor.isSet && s.acceptEstimate(s.anchor)
}

func (s *Solver) acceptEstimate(a anchor) bool {
	objective, bound := s.draft.estimate()
	objective, bound = objective+a.offset, bound+a.bound+a.distance*a.travel
	isProved := math.Abs(objective) > leastRounded && bound <= proved*s.errorBound(objective)
	if isProved {
		s.conclude(estimated, s.rounded(objective))
		s.result.Noise = a.noise
	}
	return isProved
}

func (d *draft) objective() decimal.Number {
	return decimal.Whole128(d.solver.WideObjective()).Times(d.costs.unit).Times(d.amounts.unit)
}

// isBelowOptimum reports whether, at the draft's amounts, the true optimum lies between
// the draft's objective and the price of its flow. The prices are current.
func (d *draft) isBelowOptimum() bool {
	p := &d.prices
	outweighs := !d.spoilsLead && d.costs.limit <= d.costs.penaltyUnits/int64(max(d.nodes, 1))
	return p.peak <= d.leastOmitted && p.sum.held == 0 && (p.sum.penalized == 0 || outweighs)
}

// estimate returns that price, and how far it can be from that optimum.
func (d *draft) estimate() (objective, bound float64) {
	p := &d.prices
	if p.sum.penalized > 0 || min(d.costs.size, d.amounts.size) < leastRounded {
		return 0, math.Inf(1)
	}
	var excess, base float64
	if p.sum.rounded > 0 {
		excess, base = p.sum.excess, p.sum.base
	}
	posed := decimal.Whole128(d.solver.WideObjective()).Near()
	objective = (posed + (base + excess)) * d.costs.size * d.amounts.size
	return objective, ((1+mostDrift)*excess + 2*floatError*math.Abs(posed)) * d.costs.size * d.amounts.size
}

func (s *Solver) bestGuess() exact.Guess {
	d, guess := s.draft, s.guess
	keepsFlows := s.standing == flowsOnly // they may have been read
	switch {
	case d == nil:
	case d.status == solvers.Optimal && (keepsFlows || !s.isRecent):
		return d.guess(&s.plain)
	case d.status == solvers.Unbounded:
		proof, _ := d.unbounded(&s.plain)
		guess.Suspects = proof.Cycle
		if !s.isFeasible && len(guess.Potentials) == 0 {
			guess.Flows = proof.Flows
		}
	}
	return guess
}

// settle finds the exact answer.
func (s *Solver) settle(ctx context.Context) (*exact.Answer, error) {
	problem := exact.Problem{Network: &s.plain, Method: s.options.Method, Tolerance: s.tolerance(), Hubs: s.hubs}
	answer, err := s.refine(ctx, problem, s.bestGuess())
	if err != nil {
		return nil, err
	}
	s.count(answer.Stats)
	s.standing, s.answer, s.isRecent = settled, answer, answer.Status == solvers.Optimal
	if answer.Status != solvers.Infeasible {
		s.guess, s.isFeasible, s.noise = answer.Guess, true, answer.Noise
	}
	return answer, nil
}

func (s *Solver) settleResult(ctx context.Context) error {
	answer, err := s.settle(ctx)
	if err != nil {
		return err
	}
	s.result = given.Result{Status: answer.Status}
	if answer.Status == solvers.Optimal {
		s.result = s.optimum(answer.Objective, s.mayRound())
	}
	s.result.Noise = answer.Noise
	s.anchor = s.draft.anchorAt(answer)
	return nil
}
