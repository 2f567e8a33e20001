package fixed

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

// A Checker judges other solvers' solutions, in exact arithmetic on the given numbers.
type Checker struct {
	*Network
	Options
	Node, ArcName func(int) string
	Objective     func(Result) string

	ours  *Solution
	share float64 // of an amount or objective by which it may be off
}

// floatTolerance is for networks that cannot be solved exactly.
const floatTolerance = 1e-9

// Check returns what is wrong with a solution, or "", and the tolerance that it used. A proof
// that is missing, or cannot be exact, is replaced in s by our own, which [solvers.Verify] has passed.
func (c *Checker) Check(ctx context.Context, s *Solution) (fault string, tolerance float64, err error) {
	c.share = max(c.Tolerance, 0)
	hasProof := len(s.Potential)+len(s.Cut)+len(s.Cycle) > 0
	free := slices.ContainsFunc(c.lower.large, Number.IsInf)
	if hasProof && c.share == 0 && !free && (c.Goal == Goal{} || s.Status == solvers.Infeasible) {
		if fault = c.checkProof(s); fault == "" {
			return "", 0, nil
		}
	}
	if err := c.solve(ctx); err != nil && fault != "" {
		return fault, 0, ctx.Err()
	} else if err != nil {
		return "", 0, err
	}
	if inexact := c.ours.Rounded || c.ours.ErrorBound > 0 || c.ours.Imbalance != 0; inexact && c.Tolerance == 0 {
		c.share, fault = floatTolerance, ""
	}
	fault, tolerance = cmp.Or(fault, c.compare(s)), c.share
	if fault == "" && s.Status != solvers.Optimal {
		*s = *c.ours
	}
	if c.share = floatTolerance; fault != "" && tolerance == 0 && s.Status == solvers.Optimal && c.compare(s) == "" {
		if c.share = 0; c.compare(s) != "" {
			fault += "; it is as near as float noise, and passes with --tolerance 1e-9"
		}
	}
	return fault, tolerance, nil
}

func (c *Checker) solve(ctx context.Context) error {
	solver, err := New(c.Network, c.Options)
	if err == nil {
		_, err = solver.Solve(ctx)
	}
	if err == nil {
		c.ours, err = solver.Solution(ctx, false)
	}
	if err != nil {
		return err
	}
	return solver.Certify()
}

func (c *Checker) within(x decimal.Exact, size float64) bool {
	return x.Sign() <= 0 || c.share > 0 && x.Float() <= c.share*size
}

func (c *Checker) near(x, y decimal.Exact, size float64) bool {
	return c.within(x.Minus(y), size) && c.within(y.Minus(x), size)
}

// compare holds a solution to our own.
func (c *Checker) compare(s *Solution) string {
	differs := fmt.Sprintf("it says %s, but the answer is %s", c.Objective(s.Result), c.Objective(c.ours.Result))
	if s.Status != c.ours.Status {
		return differs
	} else if s.Status != solvers.Optimal {
		return ""
	}
	fault, shipped := c.checkFlow(s.Flow)
	priced, size := c.checkPrice(s)
	if _, most := c.checkFlow(c.ours.Flow); fault == "" && c.Goal != (Goal{}) && !c.within(most.Minus(shipped), most.Float()) {
		return fmt.Sprintf("it ships %v, but %v can be shipped", shipped, most)
	}
	if fault = cmp.Or(fault, priced); c.near(s.Objective, c.ours.Objective, size+c.ours.ErrorBound/max(c.share, 1e-300)) {
		return fault
	} else if fault != "" {
		return differs + "; " + fault
	}
	return differs
}

// checkFlow also returns the flow that the sources send.
func (c *Checker) checkFlow(flow []Number) (fault string, shipped decimal.Exact) {
	if len(flow) != len(c.Ends) {
		return "it has no feasible flow", shipped
	}
	sent, size := make([]decimal.Exact, c.Nodes), 0.0
	for v := range sent {
		size += max(c.Supply(v).Float(), 0)
	}
	if size == 0 && len(flow) > 0 {
		size = math.Abs(slices.MaxFunc(flow, func(x, y Number) int { return cmp.Compare(x.Abs().Float(), y.Abs().Float()) }).Float())
	}
	for i, x := range flow {
		a, x := c.Arc(i), x.Exact()
		if !a.Lower.IsInf() && !c.within(a.Lower.Exact().Minus(x), size) {
			fault = cmp.Or(fault, c.ArcName(i)+" carries less than its lower bound")
		} else if !a.Upper.IsInf() && !c.within(x.Minus(a.Upper.Exact()), size) {
			fault = cmp.Or(fault, c.ArcName(i)+map[bool]string{false: " carries more than its upper bound", true: " is forbidden, but has flow"}[c.cost.at(i).IsInf()])
		}
		sent[a.From] = sent[a.From].Plus(x)
		sent[a.To] = sent[a.To].Minus(x)
	}
	leeway := c.leeway(c.Goal)
	for v, x := range sent {
		least, most := leeway(v)
		if fault == "" && !(c.within(least.Exact().Minus(x), size) && c.within(x.Minus(most.Exact()), size)) {
			fault = fmt.Sprintf("node %s has a net outflow of %v, which differs from its supply of %v", c.Node(v), x, c.Supply(v))
		}
		if most.Units > 0 {
			shipped = shipped.Plus(x)
		}
	}
	return fault, shipped
}

// checkPrice also returns the sum of the sizes of the objective's terms.
func (c *Checker) checkPrice(s *Solution) (fault string, size float64) {
	var price decimal.Exact
	for i, flow := range s.Flow {
		if cost := c.Arc(i).Cost; flow.Units != 0 {
			price, size = price.Plus(cost.Exact().Times(flow.Exact())), size+math.Abs(cost.Float()*flow.Float())
		}
	}
	if !c.near(price, s.Objective, size) {
		fault = fmt.Sprintf("the flows cost %s, not the stated objective %s", c.Objective(Result{Status: s.Status, Objective: price}), c.Objective(s.Result))
	}
	return fault, size
}

func (c *Checker) checkProof(s *Solution) string {
	switch s.Status {
	case solvers.Infeasible:
		if short := c.Group(s.Cut, c.Goal).Shortfall; short.Sign() <= 0 {
			return "the arcs across the cut can carry what its nodes need"
		} else if !c.near(short, s.Shortfall, 0) {
			return fmt.Sprintf("the cut falls short by %v, not the stated %v", short, s.Shortfall)
		}
		return ""
	case solvers.Unbounded:
		fault, _ := c.checkFlow(s.Witness)
		return cmp.Or(fault, c.checkCycle(s))
	}
	fault, _ := c.checkFlow(s.Flow)
	priced, _ := c.checkPrice(s)
	// Some solvers subtract the tail's potential.
	if slack := c.checkPotentials(s, Number.Exact); fault == "" && slack != "" && c.checkPotentials(s, func(x Number) decimal.Exact { return x.Neg().Exact() }) != "" {
		return slack
	}
	return cmp.Or(fault, priced)
}

func (c *Checker) checkPotentials(s *Solution, value func(Number) decimal.Exact) string {
	if len(s.Potential) != c.Nodes {
		return "it has no potentials"
	}
	for i, flow := range s.Flow {
		a := c.Arc(i)
		switch sign := a.Cost.Exact().Plus(value(s.Potential[a.From])).Minus(value(s.Potential[a.To])).Sign(); {
		case sign > 0 && flow != a.Lower:
			return c.ArcName(i) + " has a positive reduced cost but is above its lower bound"
		case sign < 0 && flow != a.Upper:
			return c.ArcName(i) + " has a negative reduced cost but is below its upper bound"
		}
	}
	return ""
}

func (c *Checker) checkCycle(s *Solution) string {
	for k, arc := range s.Cycle {
		a := c.Arc(int(arc))
		if !a.Upper.IsInf() {
			return c.ArcName(int(arc)) + " of the cycle has an upper bound"
		} else if a.To != c.Ends[s.Cycle[(k+1)%len(s.Cycle)]].From {
			return c.ArcName(int(arc)) + " of the cycle does not end where the next arc starts"
		}
		s.CycleCost = s.CycleCost.Plus(a.Cost.Exact())
	}
	if s.CycleCost.Sign() >= 0 {
		return "the cycle's cost is not negative"
	}
	return ""
}
