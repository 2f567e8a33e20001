package refine

import (
	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

// improveDraft changes the draft if another is likely to be accepted, or to be a better guess.
func (s *Solver) improveDraft() bool {
	d := s.draft
	if d.status == solvers.Infeasible && s.isFeasible {
		if d.isAdopted {
			return false
		} else if !d.adopt(s, s.guess.Flows) {
			s.draft = nil
			return false
		}
		return true
	}
	if d.status == solvers.Unbounded {
		if proof, isEndless := d.unbounded(&s.plain); isEndless && proof.CycleCost.Sign() < 0 {
			return false // only its flow is in doubt
		}
	}
	isOptimal := d.status == solvers.Optimal
	isOverrun := isOptimal && d.prices.peak > d.leastOmitted || d.status == solvers.Unsolved || d.status == solvers.Unbounded
	checksAmounts := isOverrun || d.roundsAmounts() && !s.isFeasible
	checksCosts := d.roundsCosts && d.status != solvers.Infeasible && !(isOptimal && s.hasFineCosts())
	if !checksAmounts && !checksCosts {
		return false
	}
	use := s.usage()
	if checksAmounts {
		better := s.surveyAmounts(use)
		isFiner := d.roundsAmounts() && (better.isExact || better.places > d.amounts.places)
		isWider := better.places < d.amounts.places || better.ample > 2*d.amounts.ample && d.leastOmitted != solvers.NoBound
		if isFiner || isOverrun && isWider {
			s.dropDraft()
			return true
		}
	}
	if checksCosts {
		if better := s.surveyCosts(use); d.gainsBy(&better) {
			d.costs, s.edits.allCosts = better, true
			return true
		}
	}
	return false
}

// hasFineCosts reports whether the rounding of costs takes no more than its share of the bound. An anchor counts it twice.
func (s *Solver) hasFineCosts() bool {
	objective, bound := s.draft.estimate()
	return s.draft.isBelowOptimum() && 3*bound <= proved*s.errorBound(objective) && s.mayRound()
}

func (d *draft) gainsBy(better *costScale) bool {
	if better.isSame(&d.costs) {
		return d.spoilsLead && (better.isExact || better.penaltyUnits > 0) // the costs that spoilt it have gone
	}
	isOtherKind := better.isExact || better.isRough != d.costs.isRough || better.penalty != d.costs.penalty
	isFiner := better.unit.Times(decimal.Whole(2)).Cmp(d.costs.unit) <= 0
	holdsTooMuch := d.status != solvers.Optimal || d.prices.sum.held > 0
	reachesFurther := better.number(better.limit).Cmp(d.costs.number(d.costs.limit)) > 0
	return isOtherKind || isFiner || holdsTooMuch && reachesFurther
}
