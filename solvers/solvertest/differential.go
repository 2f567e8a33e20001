package solvertest

import (
	"fmt"

	"github.com/netreopt/netreopt/internal/scenario"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/kilter"
	"github.com/netreopt/netreopt/solvers/primal"
)

var methods = []struct {
	name    string
	factory solvers.Factory
}{{"primal", primal.New}, {"dual", dual.New}, {"kilter", kilter.New}, {"auto", auto.New}}

// matches replays a scenario and compares the verdicts with a reference's.
func matches(factory solvers.Factory, sc scenario.Scenario, reference string, want []verdict) error {
	got, err := replay(factory, sc)
	if err != nil {
		return err
	}
	return same(reference, want, "the solver", got)
}

func matchesBruteForce(factory solvers.Factory, sc scenario.Scenario) error {
	var want []verdict
	for _, n := range states(sc) {
		want = append(want, bruteForce(n))
	}
	return matches(factory, sc, "brute force", want)
}

func matchesColdSolves(factory solvers.Factory, sc scenario.Scenario) error {
	var want []verdict
	for i, n := range states(sc) {
		cold := start(factory, n)
		if want = append(want, cold.solve()); cold.err != nil {
			return fmt.Errorf("solving subproblem %d cold: %w", i, cold.err)
		}
	}
	return matches(factory, sc, "cold solves", want)
}

func matchesOtherMethods(factory solvers.Factory, sc scenario.Scenario) error {
	got, err := replay(factory, sc)
	if err != nil {
		return err
	}
	for _, m := range methods {
		want, err := replay(m.factory, sc)
		if err != nil {
			return fmt.Errorf("netreopt's own %s solver: %w", m.name, err)
		}
		if err := same(m.name, want, "the solver", got); err != nil {
			return err
		}
	}
	return nil
}
