package auto_test

import (
	"flag"
	"testing"

	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/solvertest"
)

// The suite's networks are too small to turn the policy, so force it.
func TestDualCostChanges(t *testing.T) {
	if flag.Set("rapid.seed", "1993") != nil || flag.Set("rapid.nofailfile", "true") != nil {
		t.Fatal("rapid has no such flags")
	}
	t.Run("always", func(t *testing.T) { solvertest.Run(t, auto.Dually(1<<40)) })
	t.Run("at first", func(t *testing.T) { solvertest.Run(t, auto.Dually(3)) })
}
