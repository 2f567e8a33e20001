package answer

import (
	"context"

	"github.com/netreopt/netreopt/internal/audit"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers"
)

// Check judges any solver's solution. Where there is noise, a wider tolerance lets the
// optimum leave it out elsewhere. So one that is right for the default passes too.
func (q Question) Check(ctx context.Context, s *given.Solution) (audit.Finding, error) {
	finding, err := q.checkBeside(ctx, s, q.Options)
	if err != nil || finding.Fault == "" || s.Status != solvers.Optimal || q.Tolerance <= refine.DefaultTolerance {
		return finding, err
	}
	byDefault := q.Options
	byDefault.Tolerance = 0
	if second, err := q.checkBeside(ctx, s, byDefault); err != nil || second.Fault == "" {
		return second, err
	}
	return finding, nil
}

// checkBeside compares, if it must, with the answer for some options.
func (q Question) checkBeside(ctx context.Context, s *given.Solution, options refine.Options) (audit.Finding, error) {
	checker := audit.Checker{
		Network: q.Network, Goal: q.Goal, Tolerance: q.Tolerance,
		NodeName: q.Label, ArcName: q.ArcName, Verdict: q.Verdict,
	}
	if q.Exact && q.Tolerance == 0 {
		checker.Tolerance = -1
	}
	checker.Solve = func() (*given.Solution, error) {
		solver := refine.New(q.Network, options)
		if _, err := solver.Solve(ctx); err != nil {
			return nil, err
		}
		return solver.Solution(ctx, refine.Proof)
	}
	return checker.Check(s)
}
