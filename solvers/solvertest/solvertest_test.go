package solvertest

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/internal/scenario"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1993", "rapid.nofailfile": "true", "rapid.shrinktime": "200ms"} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	os.Exit(m.Run())
}

func TestMethods(t *testing.T) {
	for _, m := range methods {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			Run(t, m.factory)
		})
	}
}

func TestScenariosReachEveryVerdict(t *testing.T) {
	seen, total := map[solvers.Status]int{}, 0
	for seed := range uint64(300) {
		verdicts, err := replay(auto.New, scenario.New(scenario.Seeded(seed), small))
		if err != nil {
			t.Fatal(err)
		}
		for _, v := range verdicts {
			seen[v.Status]++
			total++
		}
	}
	for _, status := range []solvers.Status{solvers.Optimal, solvers.Infeasible, solvers.Unbounded} {
		if seen[status] < total/10 {
			t.Errorf("only %d of %d subproblems are %v", seen[status], total, status)
		}
	}
}

// A brokenSolver is auto with one fault.
type brokenSolver struct {
	solvers.Solver
	fault fault
}

type fault string

const (
	dropsLowerBounds fault = "drops changes of lower bounds"
	wrongObjective   fault = "is off by one at an objective of 7"
	wrongPotentials  fault = "returns zero potentials"
	truncatesCosts   fault = "truncates new costs to 32 bits"
	halfApplies      fault = "keeps half of a refused batch"
	forgetsRestore   fault = "does not restore"
	panics           fault = "panics on an infeasible step"
)

func (b brokenSolver) Apply(changes ...solvers.Change) error {
	changes = slices.Clone(changes)
	for i, c := range changes {
		if b.fault == truncatesCosts && c.Kind == solvers.Cost {
			changes[i].Value = int64(int32(c.Value))
		}
		if b.fault == halfApplies {
			_ = b.Solver.Apply(c)
		}
	}
	if b.fault == dropsLowerBounds {
		changes = slices.DeleteFunc(changes, func(c solvers.Change) bool { return c.Kind == solvers.Lower })
	}
	return b.Solver.Apply(changes...)
}

func (b brokenSolver) Solve(ctx context.Context) (solvers.Result, error) {
	result, err := b.Solver.Solve(ctx)
	if b.fault == wrongObjective && result.Objective == 7 {
		result.Objective++
	}
	if b.fault == panics && result.Status == solvers.Infeasible {
		panic("broken")
	}
	return result, err
}

func (b brokenSolver) Solution(dst *solvers.Solution) error {
	err := b.Solver.Solution(dst)
	if b.fault == wrongPotentials {
		clear(dst.Potential)
	}
	return err
}

type inertSnapshot struct{}

func (inertSnapshot) Restore() {}
func (inertSnapshot) Retake()  {}

func (b brokenSolver) Snapshot() solvers.Snapshot {
	if b.fault == forgetsRestore {
		return inertSnapshot{}
	}
	return b.Solver.Snapshot()
}

// A recorder takes a test's failures instead of failing.
type recorder struct {
	*testing.T
	last string
}

func (r *recorder) Errorf(format string, args ...any) { r.last = fmt.Sprintf(format, args...) }
func (r *recorder) Logf(string, ...any)               {}
func (r *recorder) Failed() bool                      { return false }

func TestBrokenSolversAreCaught(t *testing.T) {
	for fault, catcher := range map[fault]string{
		dropsLowerBounds: "BruteForce", wrongObjective: "OtherMethods", wrongPotentials: "ColdSolve",
		truncatesCosts: "Scaling", halfApplies: "InvalidChange", forgetsRestore: "Snapshot", panics: "Parallel",
	} {
		t.Run(string(fault), func(t *testing.T) {
			broken := func(n *solvers.Network) (solvers.Solver, error) {
				s, err := auto.New(n)
				return brokenSolver{s, fault}, err
			}
			p := properties[slices.IndexFunc(properties, func(p property) bool { return p.name == catcher })]
			r := &recorder{T: t}
			p.run(r, broken)

			printed := parseFailure(t, r.last)
			if p.try(broken, printed) == nil || p.try(auto.New, printed) != nil {
				t.Errorf("the printed files do not tell the broken solver from a sound one:\n%s", r.last)
			}
			if len(printed.Network.Arcs) > 8 || len(printed.Steps) > 3 {
				t.Errorf("the failure is not shrunk:\n%s", r.last)
			}
		})
	}
}

// A staleSolver ignores changes from its twentieth batch.
type staleSolver struct {
	solvers.Solver
	batches int
}

func (s *staleSolver) Apply(changes ...solvers.Change) error {
	s.batches++
	if s.batches >= 20 {
		return nil
	}
	return s.Solver.Apply(changes...)
}

func TestALateFaultIsCaught(t *testing.T) {
	stale := func(n *solvers.Network) (solvers.Solver, error) {
		s, err := auto.New(n)
		return &staleSolver{Solver: s}, err
	}
	r := &recorder{T: t}
	climb(r, stale, scenario.Longer[1:])
	if printed := parseFailure(t, r.last); len(printed.Steps) != 20 || len(printed.Network.Arcs) > 2 {
		t.Errorf("the failure is not shrunk:\n%s", r.last)
	}
}

func parseFailure(t *testing.T, message string) scenario.Scenario {
	t.Helper()
	_, files, _ := strings.Cut(message, "c ---- failure.min ----\n")
	network, series, found := strings.Cut(files, "c ---- failure.chg ----\n")
	if !found {
		t.Fatalf("no failure was reported: %q", message)
	}
	problem, err := dimacs.ReadNetwork(strings.NewReader(network), "failure.min", dimacs.Options{})
	if err != nil {
		t.Fatal(err)
	}
	steps, err := problem.ReadSeries(strings.NewReader(series), "failure.chg")
	if err != nil {
		t.Fatal(err)
	}
	return scenario.Scenario{Network: problem.Network, Steps: steps.Steps}
}
