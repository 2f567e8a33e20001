package answer

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
)

// Check returns what is wrong with a solution read from a file, or "" if it is
// right. A missing proof is found with our own solver, and then checked by
// solvers.Verify like any other, so acceptance never rests on that solver.
func (q Question) Check(ctx context.Context, s *solvers.Solution) (fault string, err error) {
	n, err := q.posed()
	if err != nil {
		return "", err
	}
	if q.AllowSurplus {
		s.Flow, s.Witness = q.withSurplus(n, s.Flow), q.withSurplus(n, s.Witness)
		if len(s.Potential) > 0 {
			s.Potential = append(s.Potential, 0)
		}
	}
	if len(s.Potential)+len(s.Cut)+len(s.Cycle) == 0 {
		ours, err := q.Solve(ctx, auto.New)
		if err != nil {
			return "", err
		}
		if ours.Status != s.Status || ours.Objective != s.Objective {
			fault = fmt.Sprintf("it says %s, but the answer is %s", q.FormatResult(s.Result), q.FormatResult(ours.Result))
		}
		if s.Status == solvers.Optimal {
			s.Potential = append(ours.Potential, make([]int64, len(n.Supply)-len(ours.Potential))...)
		} else if fault != "" {
			return fault, nil
		} else {
			*s = *ours
		}
	}
	refusal := solvers.Verify(n, s)
	if refusal == nil || solvers.Verify(n, withOppositeSign(*s)) == nil {
		return "", nil
	}
	if fault != "" {
		fault += "; "
	}
	return fault + q.renumber(n, refusal), nil
}

// withOppositeSign serves the solvers that subtract the tail's potential.
func withOppositeSign(s solvers.Solution) *solvers.Solution {
	s.Potential = slices.Clone(s.Potential)
	for v, p := range s.Potential {
		s.Potential[v] = -p
	}
	return &s
}

// withSurplus adds the flows that carry off what the file's arcs leave at each source.
func (q Question) withSurplus(posed *solvers.Network, flow []int64) []int64 {
	if flow == nil {
		return nil
	}
	left := slices.Clone(q.Network.Supply)
	for i, a := range q.Network.Arcs {
		left[a.From] -= flow[i]
		left[a.To] += flow[i]
	}
	for _, a := range posed.Arcs[len(flow):] {
		flow = append(flow, min(max(left[a.From], 0), a.Upper))
	}
	return flow
}

// renumber words a refusal with the file's numbers.
func (q Question) renumber(posed *solvers.Network, refusal error) string {
	proof, located := errors.AsType[*solvers.ProofError](refusal)
	switch {
	case !located && (q.FormatCost(1) != "1" || q.FormatAmount(1) != "1"):
		return fmt.Sprintf("%v (counting costs in units of %s and amounts in units of %s)", refusal, q.FormatCost(1), q.FormatAmount(1))
	case !located:
		return refusal.Error()
	case proof.Arc < 0:
		return fmt.Sprintf("node %d %s", q.NodeNumber(int32(proof.Node)), proof.Fault)
	case proof.Arc >= len(q.Network.Arcs):
		return fmt.Sprintf("the unused supply at node %d %s", q.NodeNumber(posed.Arcs[proof.Arc].From), proof.Fault)
	case proof.Arc >= q.FileArcs():
		return "the total flow from source to sink " + proof.Fault
	}
	a := posed.Arcs[proof.Arc]
	return fmt.Sprintf("arc %d (%d to %d) %s", proof.Arc+1, q.NodeNumber(a.From), q.NodeNumber(a.To), proof.Fault)
}
