// Package audit checks any solver's solution, in exact arithmetic on the given numbers.
// It rounds nothing, and takes no answer on trust, not even that of package refine.
package audit

import (
	"cmp"
	"fmt"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// FloatTolerance is the default for a network whose numbers have the digits of floats.
const FloatTolerance = 1e-9

// solverTolerance covers the defaults of LP solvers.
const solverTolerance = 1e-6

// A Checker judges solutions to one network.
type Checker struct {
	*given.Network
	given.Goal

	// Tolerance is the share of the numbers at an arc or node by which it may be off.
	// Negative is none. Zero is FloatTolerance if some number is long, and otherwise none.
	Tolerance float64

	// Solve returns a solution with its proof, for one that has none or is not exact. That proof is checked too.
	Solve func() (*given.Solution, error)

	// These name things in messages.
	NodeName, ArcName func(int) string
	Verdict           func(given.Result) string
}

// A Finding is what Check says of a solution.
type Finding struct {
	Fault     string  // empty if it passes
	Tolerance float64 // that it needed in order to pass

	// Proof is the solution, or our own if that had to supply the cut or the cycle.
	Proof *given.Solution
}

// Check holds a solution to the network exactly, and failing that to the tolerance.
func (c *Checker) Check(s *given.Solution) (Finding, error) {
	strict := c.trial(0)
	hasProof := len(s.Potential)+len(s.Cut)+len(s.Cycle) > 0
	if hasProof && strict.checkProof(s) == "" {
		return Finding{Proof: s}, nil
	}
	ours, err := c.ownSolution()
	if err != nil {
		return Finding{}, err
	}
	finding := Finding{Proof: s}
	if s.Status != solvers.Optimal && !hasProof {
		finding.Proof = ours
	}
	judge := func(t *trial) string {
		if hasProof {
			return cmp.Or(t.checkProof(s), t.compare(s, ours))
		}
		return t.compare(s, ours)
	}
	finding.Fault = judge(strict)
	if finding.Fault == "" {
		return finding, nil
	}
	finding.Tolerance = c.tolerance()
	if finding.Tolerance > 0 {
		finding.Fault = judge(c.trial(finding.Tolerance).beside(ours))
	}
	for _, usual := range [...]float64{FloatTolerance, solverTolerance} {
		if finding.Fault != "" && usual > finding.Tolerance && judge(c.trial(usual).beside(ours)) == "" {
			finding.Fault += fmt.Sprintf("; it is near, and passes with --tolerance %g", usual)
			break
		}
	}
	return finding, nil
}

func (c *Checker) tolerance() float64 {
	isLong := (*given.Census).HasLong
	if c.Tolerance == 0 && (c.Costs.Shows(isLong) || c.Supplies.Shows(isLong) || c.HasLongBounds()) {
		return FloatTolerance
	}
	return max(c.Tolerance, 0)
}

// ownSolution has the exact price of its flows for an objective.
func (c *Checker) ownSolution() (*given.Solution, error) {
	ours, err := c.Solve()
	if err != nil {
		return nil, err
	}
	t := c.trial(0)
	if ours.Noise != (given.Noise{}) {
		t = c.trial(c.tolerance())
	}
	price, _ := t.price(ours.Flow)
	ours.Objective = given.FromNumber(price)
	if fault := t.checkProof(ours); fault != "" {
		return nil, fmt.Errorf("netreopt's own answer fails its check, which is a fault in netreopt: %s", fault)
	}
	return ours, nil
}

// A trial is a check at one tolerance.
type trial struct {
	*Checker
	leeway given.Leeway

	share decimal.Number
	// dust is the share of large numbers nearby that may turn up where a zero should be: a few roundings of a float.
	dust decimal.Number

	// mostThrough, if set, limits by node the flow that counts towards a tolerance.
	mostThrough []decimal.Number
}

func (c *Checker) trial(tolerance float64) *trial {
	const dust = 1e-15
	return &trial{
		Checker: c, leeway: c.Leeway(c.Totals()),
		share: decimal.FromFloat(tolerance), dust: decimal.FromFloat(min(tolerance, dust)),
	}
}

func isNear(x, y, slack decimal.Number) bool { return x.Minus(y).Abs().Cmp(slack) <= 0 }

// compare holds a solution to our own.
func (t *trial) compare(s, ours *given.Solution) string {
	differs := fmt.Sprintf("it says %s, but the answer is %s", t.Verdict(s.Result), t.Verdict(ours.Result))
	if s.Status != ours.Status {
		return differs
	} else if s.Status != solvers.Optimal {
		return ""
	}
	flow, fault := t.checkFlow(s.Flow)
	if fault == "" && t.MostFlow && t.share.IsZero() {
		if best, _ := t.checkFlow(ours.Flow); flow.shipped.Cmp(best.shipped) < 0 {
			return fmt.Sprintf("it ships %v, but %v can be shipped", flow.shipped, best.shipped)
		}
	} else if fault == "" && !t.share.IsZero() { // totals alone would let a large number hide a wrong part
		fault = flow.checkBeside(ours)
	}
	fault = cmp.Or(fault, t.checkPrice(s))
	price, _ := t.price(s.Flow)
	optimum, _ := t.price(ours.Flow)
	summed, differing := t.roundableTerms(s.Flow, ours.Flow)
	slack := t.share.Times(optimum.Abs()).Plus(t.dust.Times(summed.Plus(t.worthOfSupplies(ours))))
	switch {
	case !isNear(s.Objective.Number(), optimum, slack) && fault != "":
		return differs + "; " + fault
	case !isNear(s.Objective.Number(), optimum, slack):
		return differs
	case fault == "" && !isNear(price, optimum, slack.Plus(t.dust.Times(differing))):
		return t.mispriced(price, s)
	}
	return fault
}

// price also returns the sum of the sizes of its terms.
func (t *trial) price(flows []given.Value) (price, size decimal.Number) {
	for i, flow := range flows {
		if !flow.IsZero() {
			term := t.Arc(i).Cost.Number().Times(flow.Number())
			price, size = price.Plus(term), size.Plus(term.Abs())
		}
	}
	return price, size
}

func (t *trial) checkPrice(s *given.Solution) string {
	price, size := t.price(s.Flow)
	if isNear(price, s.Objective.Number(), t.share.Times(size)) {
		return ""
	}
	return t.mispriced(price, s)
}

func (t *trial) mispriced(price decimal.Number, s *given.Solution) string {
	priced := given.Result{Status: s.Status, Objective: given.FromNumber(price)}
	fault := fmt.Sprintf("the flows cost %s, not the stated objective %s", t.Verdict(priced), t.Verdict(s.Result))
	if t.hasParallelFlows(s.Flow) {
		fault += " (parallel arcs take their flows in order)"
	}
	return fault
}

func (t *trial) hasParallelFlows(flows []given.Value) bool {
	first := map[given.Ends]given.Value{}
	for i, ends := range t.Ends {
		if flow, has := first[ends]; has && !flow.Equal(flows[i]) {
			return true
		}
		first[ends] = flows[i]
	}
	return false
}
