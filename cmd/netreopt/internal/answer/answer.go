// Package answer solves and checks a problem in the terms of its file.
package answer

import (
	"context"
	"slices"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

// A Question is a file's problem, perhaps with its surplus allowed to stay unused.
type Question struct {
	*dimacs.Problem
	AllowSurplus bool
}

// posed returns the network that solvers see. With AllowSurplus it has a last
// node and last arcs that the file does not.
func (q Question) posed() (*solvers.Network, error) {
	if q.AllowSurplus {
		return q.Network.AllowSurplus()
	}
	return q.Network, nil
}

// Solve returns a solution to the posed network whose proof can be stated
// without the surplus node: its potential is zero and it is in no cut.
func (q Question) Solve(ctx context.Context, factory solvers.Factory) (*solvers.Solution, error) {
	n, err := q.posed()
	if err != nil {
		return nil, err
	}
	solver, err := factory(n)
	if err != nil {
		return nil, err
	}
	if _, err := solver.Solve(ctx); err != nil {
		return nil, err
	}
	s := new(solvers.Solution)
	if err := solver.Solution(s); err != nil || !q.AllowSurplus {
		return s, err
	}
	extra := int32(len(n.Supply) - 1)
	for v := range s.Potential {
		s.Potential[v] -= s.Potential[extra]
	}
	if len(s.Cut) == len(n.Supply) {
		s.Cut = slices.DeleteFunc(s.Cut, func(v int32) bool { return v == extra })
	} else if slices.Contains(s.Cut, extra) {
		inside := members(len(n.Supply), s.Cut)
		s.Cut = s.Cut[:0]
		for v := range extra {
			if !inside[v] {
				s.Cut = append(s.Cut, v)
			}
		}
	}
	return s, nil
}

func members(size int, list []int32) []bool {
	inside := make([]bool, size)
	for _, v := range list {
		inside[v] = true
	}
	return inside
}
