// Package solvertest tests any [solvers.Solver] in one call:
//
//	func TestMySolver(t *testing.T) { solvertest.Run(t, mysolver.New) }
//
// The inputs are small, degenerate networks under mixed changes, with
// infeasible and unbounded steps, and then ever larger networks and longer
// series. A failure is shrunk, and printed as a network and a series that
// netreopt replay accepts. The flags -rapid.checks and -rapid.seed set the
// number of small inputs and make them repeatable.
package solvertest

import (
	"context"
	"fmt"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/netreopt/netreopt/internal/scenario"
	"github.com/netreopt/netreopt/solvers"
)

// A property returns an error if a scenario shows a fault in a solver.
type property struct {
	name  string
	size  scenario.Size
	check func(solvers.Factory, scenario.Scenario) error
}

var (
	tiny  = scenario.Size{Nodes: 4, Arcs: 6, Steps: 8, Changes: 3}
	small = scenario.Size{Nodes: 12, Arcs: 40, Steps: 12, Changes: 6}
	large = scenario.Size{Nodes: 80, Arcs: 700, Steps: 6, Changes: 40}

	reshaped = scenario.Size{Nodes: 10, Arcs: 30, Steps: 16, Changes: 6, Reshape: true}
)

var properties = []property{
	{"BruteForce", tiny, matchesBruteForce},
	{"ColdSolve", small, matchesColdSolves},
	{"OtherMethods", small, matchesOtherMethods},
	{"Renumbering", small, survivesRenumbering},
	{"Scaling", small, survivesScaling},
	{"PotentialShift", small, survivesPotentialShift},
	{"Undo", small, undoesChanges},
	{"Snapshot", small, restoresSnapshots},
	{"SkippedSolves", small, acceptsChangesWithoutSolving},
	{"InvalidChange", small, refusesInvalidChanges},
	{"Cancellation", large, continuesAfterCancellation},
	{"Parallel", small, runsInParallel},
	{"Operations", small, mixesOperations},
	{"Shape", reshaped, matchesColdSolves},
	{"ShapeOperations", reshaped, mixesOperations},
}

// Run checks the solvers that factory builds, one property in each subtest.
// Every answer must pass [solvers.Verify]. Use -race as well: one property runs
// separate solvers at the same time. The parts of [solvers.Extended] are
// checked where the solver has them.
func Run(t *testing.T, factory solvers.Factory) {
	t.Helper()
	for _, p := range properties {
		t.Run(p.name, func(t *testing.T) {
			if p.size.Reshape && !offers[solvers.Reshaper](factory) {
				t.Skip("the solver is not a solvers.Reshaper")
			}
			p.run(t, factory)
		})
	}
	t.Run("Larger", func(t *testing.T) { climb(t, factory, scenario.Larger) })
	t.Run("Longer", func(t *testing.T) { climb(t, factory, scenario.Longer) })
}

// climb certifies a scenario of each size in turn, until one has taken long.
func climb(t rapid.TB, factory solvers.Factory, ladder []scenario.Rung) {
	t.Helper()
	const long = 250 * time.Millisecond
	p := property{check: func(factory solvers.Factory, s scenario.Scenario) error {
		_, err := replay(factory, s)
		return err
	}}
	for height, rung := range ladder {
		draw := scenario.Seeded(uint64(height))
		s := scenario.Grown(draw, rung, scenario.Omissions(draw)&^scenario.Changes|scenario.ShapeChanges|scenario.Unbounded)
		start := time.Now()
		if p.try(factory, s) != nil {
			t.Errorf("%s", p.describe(factory, s))
			return
		}
		if time.Since(start) > long {
			t.Logf("stopped at %d arcs and %d steps, which took over %v", rung.Arcs, rung.Steps, long)
			return
		}
	}
}

// scenariosPerCheck multiplies rapid's default of 100 checks, since each is quick.
const scenariosPerCheck = 3

func (p property) run(t rapid.TB, factory solvers.Factory) {
	t.Helper()
	// rapid favours small numbers. A seed gives the even spread that reaches full size.
	scenarios := rapid.Custom(func(t *rapid.T) drawn {
		if seed := rapid.Uint64().Draw(t, "seed"); seed%2 == 1 {
			return drawn{scenario.New(scenario.Seeded(seed), p.size)}
		}
		return drawn{scenario.New(func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "") }, p.size)}
	})
	var failed *scenario.Scenario
	defer func() {
		if failed != nil {
			t.Errorf("%s", p.describe(factory, *failed))
		}
	}()
	rapid.Check(t, func(t *rapid.T) {
		for range scenariosPerCheck {
			if s := scenarios.Draw(t, "scenario").Scenario; p.try(factory, s) != nil {
				failed = &s
				t.Fatal("the property does not hold")
			}
		}
	})
}

// drawn keeps a whole scenario out of rapid's log.
type drawn struct{ scenario.Scenario }

func (d drawn) GoString() string {
	return fmt.Sprintf("%d nodes, %d arcs, %d steps", len(d.Network.Supply), len(d.Network.Arcs), len(d.Steps))
}

func (p property) try(factory solvers.Factory, s scenario.Scenario) (err error) {
	defer catchPanic(&err)
	return p.check(factory, s)
}

func catchPanic(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the solver panicked: %v", cause)
	}
}

func (p property) describe(factory solvers.Factory, s scenario.Scenario) string {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	s = scenario.Reduce(ctx, s, func(s scenario.Scenario) bool { return p.try(factory, s) != nil })
	network, series, err := s.Files()
	if err != nil {
		return err.Error()
	}
	return fmt.Sprintf("%v\nMessages count nodes and arcs from 0, these files from 1.\n"+
		"c ---- failure.min ----\n%sc ---- failure.chg ----\n%s", p.try(factory, s), network, series)
}
