package model

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/int128"
)

// attempts are what has been tried on the problem as it stands.
type attempts struct {
	stops    int   // by a limit
	isAfresh bool  // the method has seen no other problem
	refusal  error // the ErrRange that it then gave
}

// expireAnswer comes with any change.
func (s *solver) expireAnswer() { s.last, s.attempts = solvers.Result{}, attempts{} }

func (s *solver) Solve(ctx context.Context) (solvers.Result, error) {
	outcome, err := s.SolveWithin(ctx, solvers.Limits{})
	return outcome.Result, err
}

func (s *solver) SolveWithin(ctx context.Context, limits solvers.Limits) (outcome solvers.Outcome, err error) {
	if limits.Pivots < 0 {
		return outcome, fmt.Errorf("%w: a limit of %d pivots", solvers.ErrInvalid, limits.Pivots)
	}
	s.last = solvers.Result{}
	s.view.dropPotentials()
	if err := ctx.Err(); err != nil {
		return outcome, err
	}
	// A loop's guard against cycling starts anew at each call, so this one spans them.
	if d := s.data; limits.Pivots > 0 && limits.Pivots < math.MaxInt64/2 && s.attempts.stops < 8*(len(d.Links)+len(d.Supply))+64 {
		d.PivotLimit = d.Stats.Pivots + limits.Pivots
	}
	s.data.cutoff, s.data.HasCutoff = limits.Cutoff, limits.HasCutoff
	for {
		if outcome.Status, err = s.optimize(ctx); !errors.Is(err, ErrStopped) && !errors.Is(err, ErrCutoff) {
			break
		}
		s.bound(&outcome)
		if errors.Is(err, ErrStopped) || outcome.HasBound && outcome.Bound >= limits.Cutoff {
			s.attempts.stops++
			outcome.Status, err = solvers.Unsolved, nil
			break
		}
		outcome, s.data.HasCutoff = solvers.Outcome{}, false // the loop saw only some of the arcs
	}
	d := s.data
	if d.PivotLimit, d.HasCutoff = 0, false; err != nil {
		return solvers.Outcome{}, err
	}
	if outcome.Status == solvers.Optimal {
		if outcome.Objective, outcome.HasBound = d.Objective.Int64(); !outcome.HasBound && !s.wideObjective {
			return solvers.Outcome{}, fmt.Errorf("%w: the optimal objective does not fit in 64 bits", solvers.ErrRange)
		}
		outcome.Bound = outcome.Objective
	}
	outcome.Stats = d.Stats
	d.resetStats()
	if outcome.Status != solvers.Unsolved {
		s.last = outcome.Result
	}
	return outcome, nil
}

// AllowWideObjective serves callers that price the flows themselves. An optimum
// whose objective does not fit is then a result, with no Bound.
func (s *solver) AllowWideObjective() { s.wideObjective = true }

// WideObjective returns the objective of an optimum, in two's complement.
func (s *solver) WideObjective() (high int64, low uint64) { return s.data.Objective.Words() }

func (s *solver) bound(outcome *solvers.Outcome) {
	sum, known := s.method.Bound()
	if bound, fits := sum.Int64(); known && fits {
		outcome.Bound, outcome.HasBound = bound, true
	} else if known && sum.AtLeast(0) {
		outcome.Bound, outcome.HasBound = math.MaxInt64, true
	}
}

// optimize gives ErrRange only where a new method does: what the flow ran into on earlier problems does not count.
func (s *solver) optimize(ctx context.Context) (solvers.Status, error) {
	if s.imbalance != 0 {
		return solvers.Infeasible, nil
	}
	if s.attempts.refusal != nil {
		return solvers.Unsolved, s.attempts.refusal
	}
	status, err := s.runMethod(ctx)
	if errors.Is(err, solvers.ErrRange) && !s.attempts.isAfresh {
		s.replaceMethod()
		status, err = s.runMethod(ctx)
	}
	if !errors.Is(err, solvers.ErrRange) {
		return status, err
	}
	if isUnbounded, stop := s.isUnboundedAnyway(ctx); isUnbounded || stop != nil {
		return solvers.Unbounded, stop
	}
	s.attempts.refusal = err
	return solvers.Unsolved, err
}

// replaceMethod starts again from nothing, with no wide bound in force.
func (s *solver) replaceMethod() {
	d := s.data
	d.Overhaul()
	for arc, upper := range s.wide.upper {
		if upper != 0 {
			d.Upper[arc] = solvers.NoBound
		}
	}
	d.Objective = int128.Sum{}
	s.method, s.attempts.isAfresh = s.build(d), true
}

func (s *solver) runMethod(ctx context.Context) (solvers.Status, error) {
	s.liftClamps()
	for {
		status, err := s.method.Optimize(ctx)
		if err != nil || status == solvers.Infeasible {
			return status, err
		}
		if s.wide.count > 0 {
			if enforced, err := s.enforceWideBounds(status); err != nil {
				return status, err
			} else if enforced {
				continue
			}
		}
		if status != solvers.Optimal || !s.wasteful() {
			return status, nil
		}
		s.compact()
	}
}
