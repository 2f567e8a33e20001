package difftest_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/difftest"
	"github.com/netreopt/netreopt/internal/scenario"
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

	// from tells when the fault begins, if not at once. least is then the shrunk size.
	from  func(n *solvers.Network, solves int) bool
	least difftest.Size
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
	"zero is no bound":     {feature: "zero-capacity", arc: arcs(func(a *solvers.Arc) { when(a.Upper == 0 && a.Lower == 0, func() { a.Upper = solvers.NoBound }) })},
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
	"keeps one of opposite": {feature: "opposite-arcs", arc: func(n *solvers.Network, i int) {
		a := &n.Arcs[i]
		when(slices.ContainsFunc(n.Arcs[:i], func(b solvers.Arc) bool { return b.From == a.To && b.To == a.From && a.From != a.To }), func() { a.Lower, a.Upper = 0, 0 })
	}},
	"refuses negative cycles": {feature: "negative-cycles", says: func(now, _ *solvers.Solution) { now.Status = solvers.Unbounded },
		from: func(n *solvers.Network, _ int) bool { return hasNegativeCycle(n) }},

	"goes stale": {feature: "longer", says: func(now, before *solvers.Solution) { now.Result = before.Result },
		from: func(_ *solvers.Network, solves int) bool { return solves >= 100 }, least: difftest.Size{Nodes: 4, Arcs: 4, Steps: 100}},
	"fails on many nodes": {feature: "larger", says: offByOne,
		from: func(n *solvers.Network, _ int) bool { return len(n.Supply) >= 500 }, least: difftest.Size{Nodes: 500, Arcs: 4}},
	"fails on many arcs": {feature: "larger", says: offByOne,
		from: func(n *solvers.Network, _ int) bool { return len(n.Arcs) >= 1000 }, least: difftest.Size{Nodes: 1000, Arcs: 1000}},
	"fails on a hub": {feature: "larger", says: offByOne, from: func(n *solvers.Network, _ int) bool { return mostArcsOut(n) > 64 },
		least: difftest.Size{Nodes: 70, Arcs: 70}},
	"hangs on many nodes": {feature: "larger", says: func(_, _ *solvers.Solution) { time.Sleep(time.Hour) },
		from: func(n *solvers.Network, _ int) bool { return len(n.Supply) > 32 }, least: difftest.Size{Nodes: 33, Arcs: 4}},
}

func offByOne(now, _ *solvers.Solution) { now.Objective++ }

func mostArcsOut(n *solvers.Network) int {
	counts := make([]int, len(n.Supply)+1)
	for _, a := range n.Arcs {
		counts[a.From]++
	}
	return slices.Max(counts)
}

// hasNegativeCycle is Bellman and Ford's test.
func hasNegativeCycle(n *solvers.Network) (falls bool) {
	distance := make([]int64, len(n.Supply))
	for range len(n.Supply) + 1 {
		falls = false
		for _, a := range n.Arcs {
			when(distance[a.From]+a.Cost < distance[a.To], func() { distance[a.To], falls = distance[a.From]+a.Cost, true })
		}
	}
	return falls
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
	for solves, step := range steps {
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
		when(p.says != nil && (p.from == nil || p.from(n, solves)), func() { p.says(&now, &before) })
		fmt.Println("s", problem.FormatResult(now.Result))
		for i := 0; len(os.Args) == 4 && i < len(now.Flow); i++ {
			first := slices.IndexFunc(n.Arcs, func(a solvers.Arc) bool { return a.From == n.Arcs[i].From && a.To == n.Arcs[i].To })
			fmt.Println("f", n.Arcs[i].From+1, n.Arcs[i].To+1, now.Flow[first])
		}
		before = now
	}
}

func newTest(t *testing.T, name string) *difftest.Test {
	program := difftest.Program{Command: []string{os.Args[0], "plant", name}, Single: name == "prints a wrong flow"}
	timeout := time.Minute
	when(strings.HasPrefix(name, "hangs"), func() { timeout = 4 * time.Second })
	return &difftest.Test{Program: program, Seed: 1, Cases: 300, Time: time.Hour, Timeout: timeout, Out: t.TempDir(), Progress: func(difftest.Tally) {}}
}

func TestPlantedFaultsAreFoundAndShrunk(t *testing.T) {
	for name, p := range plants {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test := newTest(t, name)
			if test.FailFast = true; name == "none" {
				test.Cases, test.Shape = 6, true
			}
			if p.least != (difftest.Size{}) {
				test.Cases = 8 // a short start, and then as many rungs
			}
			report, err := test.Run(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			most := cmp.Or(p.least, difftest.Size{Nodes: 6, Arcs: 4, Steps: 3})
			for _, row := range report.Features {
				f := row.Failure
				isLarge := f != nil && (f.Nodes > most.Nodes || f.Arcs > most.Arcs || f.Steps > most.Steps)
				if (f != nil) != (row.Name == p.feature) || isLarge || name == "none" && row.Verdict != difftest.Passed {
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
	others := map[string]difftest.Verdict{"self-loops": difftest.Failed, "negative-costs": difftest.Skipped, "shape-changes": difftest.Skipped, "unbounded": difftest.Untested,
		"negative-cycles": difftest.Untested}
	for _, row := range report.Features {
		if want, special := others[row.Name]; special && row.Verdict != want || !special && row.Verdict != difftest.Passed {
			t.Fatalf("%s:\n%s", row.Name, report.Text())
		}
	}
}

func rowOf(report *difftest.Report, name string) difftest.Row {
	return report.Features[slices.IndexFunc(report.Features, func(row difftest.Row) bool { return row.Name == name })]
}

func TestOneLimitHidesNoLargerCase(t *testing.T) {
	for _, name := range []string{"refuses negative cycles", "skips negative loops"} {
		test := newTest(t, name)
		test.Cases, test.Size = 12, scenario.Rung{Nodes: 70, Steps: 20}
		report, err := test.Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		reached := rowOf(report, "larger").Reached
		if rowOf(report, plants[name].feature).Verdict != difftest.Failed || rowOf(report, "larger").Verdict != difftest.Passed ||
			reached != (difftest.Size{Nodes: 70, Arcs: 280, Steps: 20}) {
			t.Errorf("%s:\n%s", name, report.Text())
		}
	}
}

func TestAnInterruptedTestKeepsItsFindings(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	test := newTest(t, "drops lower bounds")
	var last difftest.Tally
	test.Progress = func(tally difftest.Tally) {
		last = tally
		when(tally.Shrinking != "", interrupt)
	}
	report, err := test.Run(ctx)
	if !errors.Is(err, context.Canceled) || !report.Interrupted || !strings.Contains(report.Text(), "when shrinking was stopped") {
		t.Fatalf("%v:\n%s", err, report.Text())
	}
	passed := 0
	for _, row := range report.Features {
		passed += row.Cases
	}
	if _, err := os.Stat(filepath.Join(test.Out, "case.min")); err != nil || passed != last.Passed {
		t.Errorf("%d cases passed, and the progress said %d; the saved case: %v", passed, last.Passed, err)
	}
}

func TestASlowLargeCaseDoesNotTakeTheTimeOfLongSeries(t *testing.T) {
	t.Parallel()
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	test := newTest(t, "hangs on many nodes")
	test.Cases = 4
	test.Progress = func(tally difftest.Tally) { when(tally.Shrinking == difftest.Hang, interrupt) }
	report, err := test.Run(ctx)
	if steps := rowOf(report, "longer").Reached.Steps; !errors.Is(err, context.Canceled) || steps <= 100 {
		t.Errorf("before the slow case was looked into, series had %d steps: %v", steps, err)
	}
}

func script(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "solver")
	if _, err := os.Stat("/bin/sh"); err != nil {
		t.Skip(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o777); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestACommandThatCannotStart(t *testing.T) {
	for _, command := range [][]string{
		{"no-such-solver"},
		{script(t, "#!/no/such/shell\n")},
		{script(t, "\x00\x01 is no program")},
		{script(t, "#!/bin/sh\nno-such-solver\n")},
		{"/bin/sh", "no-such-driver.sh"},
	} {
		test := newTest(t, "none")
		test.Command = command
		if report, err := test.Run(t.Context()); report != nil || err == nil || !strings.Contains(err.Error(), "cannot be tested") {
			t.Errorf("%q: got %v", command, err)
		}
	}
}

func TestOneStallIsNoHang(t *testing.T) {
	const stallsOnce = `grep -q '^p min [3-9]' "$2" && mkdir "$0.stalled" 2>/dev/null && sleep 600; "$1" plant none "$2" | grep ^s`
	test := newTest(t, "none")
	test.Program = difftest.Program{Command: []string{"/bin/sh", script(t, stallsOnce), os.Args[0]}, Single: true}
	test.Cases, test.Timeout = 1, 4*time.Second
	report, err := test.Run(t.Context())
	if err != nil || report.Failed() || !strings.Contains(report.Text(), "had one when it was run again") {
		t.Errorf("%v:\n%s", err, report.Text())
	}
}

func TestReadingOneFilesVerdict(t *testing.T) {
	const solve = `"$1" plant none "$2" | grep ^s`
	for name, c := range map[string]struct {
		script   string
		patterns difftest.Patterns
		line     string // of the failure, if there is to be one
	}{
		"an s line outranks words": {script: `grep -q '^p min [3-9]' "$2" && echo config.ini not found; ` + solve},
		"words that always come":   {script: `echo config.ini not found after $$ ms; ` + solve + ` | sed 's/^s/Total cost:/'`},
		"words that come at times": {
			script: `grep -q '^p min [3-9]' "$2" && echo 'warning: config.ini not found'; ` + solve + ` | sed 's/^s/Total cost:/'`,
			line:   "warning: config.ini not found",
		},
		"a flag outranks an s line": {
			script:   solve + ` | sed 's/^s infeasible/no way\ns 0/'`,
			patterns: difftest.Patterns{Infeasible: regexp.MustCompile("no way")},
		},
	} {
		test := newTest(t, "none")
		test.Program = difftest.Program{Command: []string{"/bin/sh", script(t, c.script), os.Args[0]}, Single: true, Patterns: c.patterns}
		test.Cases, test.FailFast = 2, true
		report, err := test.Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if report.Failed() != (c.line != "") || !strings.Contains(report.Text(), c.line) {
			t.Errorf("%s:\n%s", name, report.Text())
		}
	}
}
