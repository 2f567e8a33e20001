// Package answer gives verdicts in the terms of a network's file.
package answer

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers"
)

// A Question is a file's network, and what is asked of it.
type Question struct {
	*netfile.File
	refine.Options
}

// Explain says in words why a verified solution is infeasible or unbounded.
func (q Question) Explain(s *given.Solution) string {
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
		effect := fmt.Sprint("costs ", s.CycleCost)
		if q.Gains {
			effect = fmt.Sprint("gains ", s.CycleCost.Neg())
		}
		return fmt.Sprintf("Unbounded: the cycle of %s has no upper bound, and each unit sent round it %s.", list("arc", arcs, q.arc), effect)
	}
	return ""
}

func (q Question) arc(arc int) string {
	if q.Named() || q.IsStay(int(q.Ends[arc].To)) {
		return strings.TrimPrefix(q.ArcName(arc), "arc ")
	}
	return strconv.Itoa(arc + 1)
}

func (q Question) explainCut(s *given.Solution) string {
	totals := q.Totals()
	leeway := q.Leeway(totals)
	cut := q.Weigh(q.Mark(s.Cut), leeway)
	var text string
	if len(s.Cut) == q.Nodes() {
		remedy := "--allow-surplus, supply may stay unused"
		if cut.TakesIn {
			remedy = "--allow-shortage, demand may go unmet"
		}
		text = fmt.Sprintf("Infeasible: the supplies total %v and the demands %v, a difference of %v. With %s.",
			totals.Supply, totals.Demand, cut.Shortfall, remedy)
	} else {
		need := "send out"
		if cut.TakesIn {
			need = "take in"
		}
		nodes := list("node", s.Cut, func(v int32) string { return q.Label(int(v)) })
		text = fmt.Sprintf("Infeasible: the group of %s must %s a net %v, but %s. The shortfall is %v.",
			nodes, need, cut.Need, q.explainLimit(cut), cut.Shortfall)
		if !q.MostFlow && cut.Need.Sign() > 0 {
			text += " With --most-flow, as much as possible is shipped."
		}
	}
	// Between whole numbers a small difference is seldom rounding.
	share := cut.Shortfall.Float() / cut.Forced.Float()
	if share > 0 && (share < 1e-6 || share < 0.1 && cut.Shortfall.Places() > 0) {
		text += fmt.Sprintf(" If that is rounding in the data, --tolerance %.1g takes it as noise.", 2*share)
	}
	return text
}

// explainLimit says what holds the flow across a cut.
func (q Question) explainLimit(cut given.Cut) string {
	var bounded, forbidden []int
	for _, arc := range cut.Arcs {
		if q.Costs.At(arc).IsInf() {
			forbidden = append(forbidden, arc)
		} else {
			bounded = append(bounded, arc)
		}
	}
	var limits []string
	if len(forbidden) > 0 {
		limits = append(limits, "an infinite cost forbids "+list("arc", forbidden, q.arc))
	}
	if len(bounded) > 0 {
		limits = append(limits, fmt.Sprintf("the bounds on %s allow at most %v", list("arc", bounded, q.arc), cut.Need.Minus(cut.Shortfall)))
	}
	if len(limits) == 0 {
		return "no arc joins the group to the other nodes"
	}
	return strings.Join(limits, ", and ")
}

// Notes say how a result departs from the file's exact numbers.
func Notes(r given.Result) (notes []string) {
	if r.Imbalance != 0 {
		notes = append(notes, fmt.Sprintf("the supplies and demands differ by %.2g, which was taken as noise and left out", max(r.Imbalance, -r.Imbalance)))
	}
	if r.Stranded != 0 {
		notes = append(notes, fmt.Sprintf("the bounds hold back %.2g of the supply, which was taken as noise", r.Stranded))
	}
	if r.ErrorBound > 0 {
		notes = append(notes, fmt.Sprintf("the objective is rounded, and within %.2g of the optimum; --exact gives every digit", r.ErrorBound))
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
