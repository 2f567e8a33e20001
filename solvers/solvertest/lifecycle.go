package solvertest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/netreopt/netreopt/internal/scenario"
	"github.com/netreopt/netreopt/solvers"
)

// restoresSnapshots saves before each step, solved or not, runs ahead, and comes back.
func restoresSnapshots(factory solvers.Factory, sc scenario.Scenario) error {
	s := start(factory, sc.Network)
	if s.err != nil {
		return s.err
	}
	first, latest := s.solver.Snapshot(), s.solver.Snapshot()
	for i, step := range sc.Steps {
		saved := s.network.Clone()
		latest.Retake()
		before := s.solve()
		for _, ahead := range sc.Steps[i:min(i+2, len(sc.Steps))] {
			s.apply(ahead)
			s.solve()
		}
		latest.Restore()
		s.network = saved
		s.fail(same("the saved state", before, "the restored one", s.solve()))
		if s.apply(step); i%2 == 0 {
			s.solve()
		}
	}
	first.Restore()
	s.network = sc.Network.Clone()
	s.solve()
	return s.err
}

func acceptsChangesWithoutSolving(factory solvers.Factory, sc scenario.Scenario) error {
	s := start(factory, sc.Network)
	for i, step := range sc.Steps {
		if s.apply(step); len(step) > 0 {
			s.expectUnsolved("a change")
		}
		if i%3 == 1 {
			s.fail(same("a solve", s.solve(), "its repeat", s.solve()))
		}
	}
	s.solve()
	return s.err
}

func (s *session) expectUnsolved(after string) {
	if s.err != nil {
		return
	}
	if err := s.solver.Solution(&s.solution); !errors.Is(err, solvers.ErrUnsolved) || len(s.solution.Flow) > 0 {
		s.fail(fmt.Errorf("after %s Solution gives %d flows and the error %v, not ErrUnsolved", after, len(s.solution.Flow), err))
	}
}

// refusesInvalidChanges spoils each step with one bad change at its end.
func refusesInvalidChanges(factory solvers.Factory, sc scenario.Scenario) error {
	s := start(factory, sc.Network)
	nodes, arcs := len(sc.Network.Supply), len(sc.Network.Arcs)
	faults := [][]solvers.Change{
		{solvers.SetLower(0, 5), solvers.SetUpper(0, 4)},
		{solvers.SetCost(arcs, 1)},
		{solvers.SetSupply(nodes, 1)},
		{solvers.SetUpper(-1, 1)},
		{{}},
	}
	for i, step := range sc.Steps {
		before := s.solve()
		if s.err != nil {
			break
		}
		spoiled := slices.Concat(step, faults[(i+arcs)%len(faults)])
		if err := s.solver.Apply(spoiled...); !errors.Is(err, solvers.ErrInvalid) {
			s.fail(fmt.Errorf("applying %v gives the error %v, not ErrInvalid", spoiled, err))
		}
		s.fail(same("before the refused change", before, "after it", s.solve()))
		s.apply(step)
	}
	return s.err
}

// A fuse is a context that is cancelled after it has been consulted a number of times.
type fuse struct {
	context.Context
	cancel context.CancelFunc
	left   int
}

func (f *fuse) burn() {
	if f.left--; f.left < 0 {
		f.cancel()
	}
}

func (f *fuse) Err() error            { f.burn(); return f.Context.Err() }
func (f *fuse) Done() <-chan struct{} { f.burn(); return f.Context.Done() }

// continuesAfterCancellation interrupts solves, and then solves or changes further.
func continuesAfterCancellation(factory solvers.Factory, sc scenario.Scenario) error {
	s := start(factory, sc.Network)
	for i := 0; i <= len(sc.Steps) && s.err == nil; i++ {
		for patience := range 3 {
			ctx, cancel := context.WithCancel(context.Background())
			_, err := s.solver.Solve(&fuse{ctx, cancel, patience})
			cancel()
			if errors.Is(err, context.Canceled) {
				s.expectUnsolved("a cancelled solve")
			} else {
				s.fail(err)
			}
		}
		if (i+len(sc.Network.Arcs))%2 == 0 || i == len(sc.Steps) {
			s.solve()
		}
		if i < len(sc.Steps) {
			s.apply(sc.Steps[i])
		}
	}
	return s.err
}

// runsInParallel also has a solved solver, if it can, cloned by all at once.
func runsInParallel(factory solvers.Factory, sc scenario.Scenario) error {
	var (
		group    sync.WaitGroup
		verdicts [4][]verdict
		errs     [4]error
	)
	original := start(factory, sc.Network)
	original.solve()
	for i := range verdicts {
		own := factory
		if cloner, ok := original.solver.(solvers.Cloner); ok && i >= 2 {
			own = func(*solvers.Network) (solvers.Solver, error) { return cloner.Clone(), nil }
		}
		group.Go(func() {
			defer catchPanic(&errs[i])
			verdicts[i], errs[i] = replay(own, sc)
		})
	}
	group.Wait()
	return cmp.Or(cmp.Or(errs[:]...), same("one solver", verdicts[0], "another", verdicts[1]), same("a solver", verdicts[0], "a clone", verdicts[2]))
}
