package answer

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/netreopt/netreopt/solvers"
)

// Explain says in words why a verified solution is infeasible or unbounded.
func (q Question) Explain(s *solvers.Solution) string {
	switch s.Status {
	case solvers.Infeasible:
		return q.explainCut(s)
	case solvers.Unbounded:
		var cost int64
		var arcs []int
		for _, arc := range s.Cycle {
			if cost += q.Network.Arcs[arc].Cost; int(arc) < q.FileArcs() {
				arcs = append(arcs, int(arc)+1)
			}
		}
		if len(arcs) < len(s.Cycle) {
			return fmt.Sprintf("Unbounded: the path of %s has no upper bound.", list("arc", arcs))
		}
		return fmt.Sprintf("Unbounded: the cycle of %s has no upper bound, and each unit sent round it costs %s.",
			list("arc", arcs), q.FormatCost(cost))
	}
	return ""
}

func (q Question) explainCut(s *solvers.Solution) string {
	var supply, demand int64
	nodes := make([]int, len(s.Cut))
	for i, v := range s.Cut {
		nodes[i] = q.NodeNumber(v)
		supply, demand = supply+max(q.Network.Supply[v], 0), demand+max(-q.Network.Supply[v], 0)
	}
	if len(s.Cut) == len(q.Network.Supply) {
		text := fmt.Sprintf("Infeasible: the supplies total %s and the demands %s, a difference of %s.",
			q.FormatAmount(supply), q.FormatAmount(demand), q.FormatAmount(s.Shortfall))
		if supply > demand {
			text += " With --allow-surplus, supply may stay unused."
		}
		return text
	}
	inside := members(len(q.Network.Supply), s.Cut)
	var arcs []int
	var leastOut int64 // the net outflow is at least this; cut off far below any supply
	for i, a := range q.Network.Arcs {
		if inside[a.From] == inside[a.To] {
			continue
		}
		if arcs = append(arcs, i+1); inside[a.From] {
			leastOut += a.Lower
		} else {
			leastOut = max(leastOut-min(a.Upper, 4*solvers.MaxForcedFlow), -4*solvers.MaxForcedFlow)
		}
	}
	verb, need := "send out", supply-demand
	if leastOut > need {
		verb, need = "take in", -need
	}
	limit := "no arc joins the group to the other nodes"
	if len(arcs) > 0 {
		limit = fmt.Sprintf("the bounds on %s allow at most %s", list("arc", arcs), q.FormatAmount(need-s.Shortfall))
	}
	return fmt.Sprintf("Infeasible: the group of %s must %s a net %s, but %s. The shortfall is %s.",
		list("node", nodes), verb, q.FormatAmount(need), limit, q.FormatAmount(s.Shortfall))
}

// list names the first few of some numbered things.
func list(noun string, numbers []int) string {
	const shown = 12
	var words []string
	for _, n := range numbers[:min(len(numbers), shown)] {
		words = append(words, strconv.Itoa(n))
	}
	if len(numbers) > shown {
		words = append(words, fmt.Sprintf("and %d more", len(numbers)-shown))
	}
	if len(numbers) != 1 {
		noun += "s"
	}
	return noun + " " + strings.Join(words, ", ")
}
