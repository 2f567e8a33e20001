package solvertest

import (
	"context"
	"fmt"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/netreopt/netreopt/internal/scenario"
	"github.com/netreopt/netreopt/solvers"
)

// A verdict is the part of an answer on which all correct solvers agree.
type verdict struct {
	Status    solvers.Status
	Objective int64
}

// A session follows a solver with its own copy of the network, and certifies
// each answer. Its first error sticks.
type session struct {
	solver   solvers.Solver
	network  *solvers.Network
	solution solvers.Solution
	steps    int
	err      error
}

func start(factory solvers.Factory, n *solvers.Network) *session {
	s := &session{network: n.Clone()}
	given := n.Clone()
	s.solver, s.err = factory(given)
	if diff := cmp.Diff(n, given); diff != "" {
		s.err = fmt.Errorf("the factory altered its network:\n%s", diff)
	}
	clear(given.Supply) // the solver must have its own copy
	clear(given.Arcs)
	return s
}

func (s *session) fail(err error) {
	if s.err == nil && err != nil {
		s.err = fmt.Errorf("after %d steps: %w", s.steps, err)
	}
}

func (s *session) apply(changes []solvers.Change) {
	if s.err == nil {
		s.steps++
		s.fail(s.network.Apply(changes...))
		s.fail(s.solver.Apply(changes...))
	}
}

func (s *session) solve() verdict {
	if s.err != nil {
		return verdict{}
	}
	result, err := s.solver.Solve(context.Background())
	s.fail(err)
	s.fail(s.solver.Solution(&s.solution))
	s.fail(solvers.Verify(s.network, &s.solution))
	v := verdict{result.Status, result.Objective}
	s.fail(same("Solve's result", v, "Solution's", verdict{s.solution.Status, s.solution.Objective}))
	if v.Status != solvers.Optimal && (len(s.solution.Flow) > 0 || v.Objective != 0) {
		s.fail(fmt.Errorf("flows or an objective come with the status %v", v.Status))
	}
	return v
}

func same[T verdict | []verdict](wantName string, want T, gotName string, got T) error {
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		return fmt.Errorf("%s (-) and %s (+) differ:\n%s", wantName, gotName, diff)
	}
	return nil
}

// replay returns the certified verdicts for the network and each step.
func replay(factory solvers.Factory, sc scenario.Scenario) ([]verdict, error) {
	s := start(factory, sc.Network)
	verdicts := []verdict{s.solve()}
	for _, step := range sc.Steps {
		s.apply(step)
		verdicts = append(verdicts, s.solve())
	}
	return verdicts, s.err
}

// states returns the network as it stands at the start and after each step.
func states(sc scenario.Scenario) []*solvers.Network {
	all := []*solvers.Network{sc.Network}
	for _, step := range sc.Steps {
		next := all[len(all)-1].Clone()
		_ = next.Apply(step...) // a scenario's steps are valid
		all = append(all, next)
	}
	return all
}
