package basis_test

import (
	"flag"
	"log"
	"os"
	"testing"

	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/internal/basis"
	"github.com/netreopt/netreopt/solvers/primal"
	"github.com/netreopt/netreopt/solvers/solvertest"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1977", "rapid.nofailfile": "true", "rapid.checks": "30"} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	os.Exit(m.Run())
}

// The guard against cycling hardly ever comes in by itself, so force it.
func TestBlandsRule(t *testing.T) {
	defer func(usual int64) { basis.Patience = usual }(basis.Patience)
	basis.Patience = 0
	t.Run("primal", func(t *testing.T) { solvertest.Run(t, primal.New) })
	t.Run("dual", func(t *testing.T) { solvertest.Run(t, dual.New) })
	t.Run("auto", func(t *testing.T) { solvertest.Run(t, auto.New) })
}
