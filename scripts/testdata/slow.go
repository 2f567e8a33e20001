// gate-trials.sh lays this file over a solver's package.
package slow

import (
	"context"

	"golang.org/x/sys/unix"

	"github.com/netreopt/netreopt/solvers"
)

func New(n *solvers.Network) (solvers.Solver, error) {
	solver, err := newAtFullSpeed(n)
	return &slowed{Solver: solver}, err
}

// A slowed solver spins after every 20 subproblems of supply changes, for 8% of
// the CPU time they took. Those take long enough for the clock's own cost to be small.
type slowed struct {
	solvers.Solver
	applied int
	start   int64
}

func (s *slowed) Apply(changes ...solvers.Change) error {
	if changes[0].Kind != solvers.Supply {
		return s.Solver.Apply(changes...)
	}
	if s.applied++; s.applied == 1 {
		s.start = cpuTime()
	}
	return s.Solver.Apply(changes...)
}

func (s *slowed) Solve(ctx context.Context) (solvers.Result, error) {
	result, err := s.Solver.Solve(ctx)
	if s.applied == 20 {
		s.applied = 0
		for end := s.start + (cpuTime()-s.start)*108/100; cpuTime() < end; {
		}
	}
	return result, err
}

func cpuTime() int64 {
	var now unix.Timespec
	unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now)
	return now.Nano()
}
