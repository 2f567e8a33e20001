// Package answer gives verdicts in the terms of a network's file.
package answer

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/fixed"
	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/solvers"
)

// A Question is a file's network, and what is asked of it.
type Question struct {
	*netfile.File
	fixed.Options
}

// Explain says in words why a verified solution is infeasible or unbounded.
func (q Question) Explain(s *fixed.Solution) string {
	switch s.Status {
	case solvers.Infeasible:
		return q.explainCut(s)
	case solvers.Unbounded:
		var arcs []int
		for _, arc := range s.Cycle {
			if int(arc) < q.Arcs {
				arcs = append(arcs, int(arc))
			}
		}
		if len(arcs) < len(s.Cycle) {
			return fmt.Sprintf("Unbounded: the path of %s has no upper bound.", list("arc", arcs, q.arc))
		}
		return fmt.Sprintf("Unbounded: the cycle of %s has no upper bound, and each unit sent round it costs %v.", list("arc", arcs, q.arc), s.CycleCost)
	}
	return ""
}

func (q Question) arc(arc int) string {
	if q.Named() {
		return strings.TrimPrefix(q.ArcName(arc), "arc ")
	}
	return strconv.Itoa(arc + 1)
}

// Totals returns the supply and the demand.
func (q Question) Totals() (supply, demand decimal.Exact) {
	for v := range q.Nodes {
		if x := q.Supply(v); x.Units > 0 {
			supply = supply.Plus(x.Exact())
		}
	}
	return supply, supply.Minus(q.NetSupply())
}

func (q Question) explainCut(s *fixed.Solution) string {
	supply, demand := q.Totals()
	var text string
	switch group := q.Group(s.Cut, q.Goal); {
	case len(s.Cut) == q.Nodes:
		text = fmt.Sprintf("Infeasible: the supplies total %v and the demands %v, a difference of %v. With %s.", supply, demand, s.Shortfall,
			map[bool]string{false: "--allow-surplus, supply may stay unused", true: "--allow-shortage, demand may go unmet"}[group.TakesIn])
	default:
		limit := "no arc joins the group to the other nodes"
		if len(group.Arcs) > 0 {
			limit = fmt.Sprintf("the bounds on %s allow at most %v", list("arc", group.Arcs, q.arc), group.Need.Minus(s.Shortfall))
		}
		text = fmt.Sprintf("Infeasible: the group of %s must %s a net %v, but %s. The shortfall is %v.",
			list("node", s.Cut, func(v int32) string { return q.Label(int(v)) }), map[bool]string{false: "send out", true: "take in"}[group.TakesIn], group.Need, limit, s.Shortfall)
		if !q.MostFlow && group.Need.Sign() > 0 {
			text += " With --most-flow, as much as possible is shipped."
		}
	}
	// Between whole numbers a small difference is seldom rounding.
	if share := s.Shortfall.Float() / max(supply.Float(), demand.Float()); share < 1e-6 || share < 0.1 && s.Shortfall.Number().Places() > 0 {
		text += fmt.Sprintf(" If that is rounding in the data, --tolerance %.1g takes it as noise.", 2*share)
	}
	return text
}

// Notes say how a result departs from the file's exact numbers.
func Notes(r fixed.Result) (notes []string) {
	if r.Imbalance != 0 {
		notes = append(notes, fmt.Sprintf("the supplies and demands differ by %.2g, which was taken as noise and spread", max(r.Imbalance, -r.Imbalance)))
	}
	if r.Stranded != 0 {
		notes = append(notes, fmt.Sprintf("the bounds hold back %.2g of the supply, which was taken as noise", r.Stranded))
	}
	if r.Rounded && r.Status == solvers.Optimal {
		notes = append(notes, fmt.Sprintf("the numbers were rounded, and the objective is within %v of the optimum", r.ErrorBound))
	}
	if r.Flat {
		notes = append(notes, "any cycle with no upper bound that costs nothing to within the rounding was taken as not negative")
	}
	return notes
}

// list names the first few of some things.
func list[T any](noun string, things []T, name func(T) string) string {
	const shown = 12
	var words []string
	for _, thing := range things[:min(len(things), shown)] {
		words = append(words, name(thing))
	}
	if len(things) > shown {
		words = append(words, fmt.Sprintf("and %d more", len(things)-shown))
	}
	if len(things) != 1 {
		noun += "s"
	}
	return noun + " " + strings.Join(words, ", ")
}
