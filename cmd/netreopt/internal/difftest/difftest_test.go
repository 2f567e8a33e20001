package difftest_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/difftest"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/dimacs"
	"github.com/netreopt/netreopt/solvers/primal"
)

// A plant spoils a right solver: in what it takes a network for, in the changes that it heeds, or in what it says.
type plant struct {
	feature string
	arc     func(n *solvers.Network, i int)
	heeds   func(n *solvers.Network, step []solvers.Change, i int) bool
	says    func(now, before *solvers.Solution)
}

func arcs(spoil func(a *solvers.Arc)) func(*solvers.Network, int) {
	return func(n *solvers.Network, i int) { spoil(&n.Arcs[i]) }
}

func when(is bool, do func()) {
	if is {
		do()
	}
}

var plants = map[string]plant{
	"none":                 {},
	"drops lower bounds":   {feature: "lower-bounds", arc: arcs(func(a *solvers.Arc) { a.Lower = min(a.Lower, 0) })},
	"zero is no bound":     {feature: "zero-capacity", arc: arcs(func(a *solvers.Arc) { when(a.Upper == 0, func() { a.Upper = solvers.NoBound }) })},
	"no bound is 20":       {feature: "no-upper-bound", arc: arcs(func(a *solvers.Arc) { when(a.Upper == solvers.NoBound, func() { a.Upper = max(a.Lower, 20) }) })},
	"costs in 32 bits":     {feature: "large-numbers", arc: arcs(func(a *solvers.Arc) { a.Cost = int64(int32(a.Cost)) })},
	"crashes on a loop":    {feature: "self-loops", arc: arcs(func(a *solvers.Arc) { when(a.From == a.To, func() { os.Exit(134) }) })},
	"skips negative loops": {feature: "together", arc: arcs(func(a *solvers.Arc) { when(a.From == a.To && a.Lower == 0, func() { a.Cost = max(a.Cost, 0) }) })},
	"hangs on negative":    {feature: "negative-costs", arc: arcs(func(a *solvers.Arc) { when(a.Cost < 0, func() { time.Sleep(time.Hour) }) })},
	"keeps one of parallel": {feature: "parallel-arcs", arc: func(n *solvers.Network, i int) {
		a := &n.Arcs[i]
		when(slices.ContainsFunc(n.Arcs[:i], func(b solvers.Arc) bool { return b.From == a.From && b.To == a.To }), func() { a.Lower, a.Upper = 0, 0 })
	}},
	"unbounded is infeasible": {feature: "unbounded", says: func(now, _ *solvers.Solution) {
		when(now.Status == solvers.Unbounded, func() { now.Status = solvers.Infeasible })
	}},
	"stays infeasible": {feature: "together", says: func(now, before *solvers.Solution) {
		when(before.Status == solvers.Infeasible, func() { now.Status = solvers.Infeasible })
	}},
	"misses falling costs": {feature: "cost-changes", heeds: func(n *solvers.Network, step []solvers.Change, i int) bool {
		return step[i].Kind != solvers.Cost || step[i].Value >= n.Arcs[step[i].Index].Cost
	}},
	"misses tighter bounds": {feature: "upper-changes", heeds: func(n *solvers.Network, step []solvers.Change, i int) bool {
		return step[i].Kind != solvers.Upper || step[i].Value >= n.Arcs[step[i].Index].Upper
	}},
	"loses a cost after a bound": {feature: "mixed-changes", heeds: func(_ *solvers.Network, step []solvers.Change, i int) bool {
		return step[i].Kind != solvers.Cost || i == 0 || step[i-1].Kind != solvers.Upper
	}},
	"prints a wrong flow": {feature: "parallel-arcs"},
}

// TestMain makes the test binary the program under test, when it is called with a plant.
func TestMain(m *testing.M) {
	if len(os.Args) < 4 || os.Args[1] != "plant" {
		os.Exit(m.Run())
	}
	file, _ := os.Open(os.Args[3])
	problem, _ := dimacs.ReadNetwork(file, "", dimacs.Options{})
	p, steps := plants[os.Args[2]], [][]solvers.Change{nil}
	if len(os.Args) > 4 {
		file, _ = os.Open(os.Args[4])
		series, _ := problem.ReadSeries(file, "")
		steps = append(steps, series.Steps...)
	}
	var before solvers.Solution
	for _, step := range steps {
		var heeded []solvers.Change
		for i, c := range step {
			when(p.heeds == nil || p.heeds(problem.Network, step, i), func() { heeded = append(heeded, c) })
		}
		problem.Network.Apply(heeded...)
		n := problem.Network.Clone()
		for i := 0; p.arc != nil && i < len(n.Arcs); i++ {
			p.arc(n, i)
		}
		var now solvers.Solution
		solver, _ := primal.New(n)
		solver.Solve(context.Background())
		solver.Solution(&now)
		when(p.says != nil, func() { p.says(&now, &before) })
		fmt.Println("s", problem.FormatResult(now.Result))
		for i := 0; len(os.Args) == 4 && i < len(now.Flow); i++ {
			first := slices.IndexFunc(n.Arcs, func(a solvers.Arc) bool { return a.From == n.Arcs[i].From && a.To == n.Arcs[i].To })
			fmt.Println("f", n.Arcs[i].From+1, n.Arcs[i].To+1, now.Flow[first])
		}
		before = now
	}
}

func newTest(t *testing.T, name string) *difftest.Test {
	program := difftest.Program{
		Command: []string{os.Args[0], "plant", name}, Single: name == "prints a wrong flow",
		Objective: regexp.MustCompile(`s (\S+)`), Infeasible: regexp.MustCompile("infeasible"), Unbounded: regexp.MustCompile("unbounded"),
	}
	timeout := time.Minute
	when(name == "hangs on negative", func() { timeout = 4 * time.Second })
	return &difftest.Test{Program: program, Seed: 1, Cases: 300, Time: time.Hour, Timeout: timeout, Out: t.TempDir(), Progress: func(int, int) {}}
}

func TestPlantedFaultsAreFoundAndShrunk(t *testing.T) {
	for name, p := range plants {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test := newTest(t, name)
			if test.FailFast = true; name == "none" {
				test.Cases, test.Shape = 8, true
			}
			report, err := test.Run(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			for _, row := range report.Features {
				if f := row.Failure; (f != nil) != (row.Name == p.feature) || f != nil && (f.Arcs > 4 || f.Steps > 3) || name == "none" && row.Verdict != difftest.Passed {
					t.Fatalf("want a small failure of %q alone:\n%s", p.feature, report.Text())
				}
			}
			if _, err := os.Stat(filepath.Join(test.Out, "case.chg")); (err == nil) != report.Failed() {
				t.Errorf("the saved case: %v", err)
			}
		})
	}
}

func TestOneFaultHidesNoOtherFeature(t *testing.T) {
	test := newTest(t, "crashes on a loop")
	test.Cases, test.Skip = 4, []string{"negative-costs"}
	report, err := test.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	others := map[string]difftest.Verdict{"self-loops": difftest.Failed, "negative-costs": difftest.Skipped, "shape-changes": difftest.Skipped, "unbounded": difftest.Untested}
	for _, row := range report.Features {
		if want, special := others[row.Name]; special && row.Verdict != want || !special && row.Verdict != difftest.Passed {
			t.Fatalf("%s:\n%s", row.Name, report.Text())
		}
	}
}
