package audit_test

import (
	"strings"
	"testing"

	"github.com/netreopt/netreopt/internal/audit"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers/auto"
)

func TestFindings(t *testing.T) {
	const (
		sources = "p min 3 2;n 1 5;n 2 5;n 3 -5;a 1 3 0 9 1;a 2 3 0 9 2"
		beside  = "p min 4 3;n 1 1e12;n 2 -1e12;n 3 0.3333333333333333;n 4 -0.3333333333333333;a 1 2 0 inf 0;a 3 4 0 inf 3;a 4 3 0 inf 0"
		free    = "p min 2 2;a 1 2 -inf 0 3;a 1 2 0 inf 1"
		apart   = "p min 4 3;n 1 1e12;n 2 -1e12;n 3 5;n 4 -5;a 1 2 0 inf 1e6;a 3 4 0 inf 0.1234567890123456;a 3 4 0 inf 1"
		loop    = "p min 4 4;n 1 5;n 4 -5;a 1 2 0 inf 0.3333333333333333;a 2 3 0 inf 0;a 3 2 0 inf 0;a 3 4 0 inf 1"
		still   = "p min 4 3;n 1 0.30000000000000004;n 2 0.7;n 3 -0.3;n 4 -0.70000000000000004;a 1 3 0 inf 0;a 2 4 0 inf 0;a 1 4 0 inf 1"
		forced  = "p min 2 2;n 1 0.3333333333333333;n 2 -0.3333333333333333;a 1 2 0 inf 1;a 2 1 1e8 1e8 0"
		endless = "p min 3 3;n 1 5;n 3 -5;a 1 2 0 inf -0.3333333333333333;a 2 1 0 inf 0;a 1 3 0 9 1"
		cancel  = "p min 4 4;n 1 1;n 4 -1;a 1 2 0 inf 1e18;a 2 3 0 inf -1e18;a 3 4 0 inf 1.1234567890123;a 3 4 0 inf 100"
		even    = "p min 3 3;a 1 2 1 1 0.1234567890123;a 2 3 1 1 0.2;a 3 1 1 1 -0.3234567890123"
		narrow  = "p min 3 2;n 1 5;n 3 -5;a 1 2 0 3 1;a 2 3 0 9 1"
	)
	surplus, most := given.Goal{Surplus: true}, given.Goal{MostFlow: true}
	for _, c := range []struct {
		network, solution string
		goal              given.Goal
		fault             string
		tolerance         float64
	}{
		{sources, "s 5;f 1 3 5;d 1 8;d 2 7;d 3 9", surplus, "", 0},
		{sources, "s 5;f 1 3 5;d 1 -8;d 2 -7;d 3 -9", surplus, "", 0},
		{sources, "s 10;f 2 3 5;d 1 1;d 2 0;d 3 2", surplus, "gain if node 1 sent more and node 2 less", 0},
		{sources, "s 10;f 2 3 5", surplus, "it says 10, but the answer is 5", 0},
		{sources, "s 5.0000000001;f 1 3 5", surplus, "passes with --tolerance", 0},
		{sources, "s infeasible;i 3;m 5", surplus, "can carry what its nodes need", 0},
		{narrow, "s 4;f 1 2 2;f 2 3 2;d 1 0;d 2 1;d 3 2", most, "more can be shipped to node 3", 0},
		{narrow, "s infeasible;i 1;m 1", given.Goal{}, "falls short by 2, not the stated 1", 0},
		{beside, "s 0.9999999999999999;f 1 2 1e12;f 3 4 0.3333333333333333", given.Goal{}, "", 0},
		{beside, "s 1;f 1 2 1e12;f 3 4 0.33333333333;f 4 3 -1e-17", given.Goal{}, "", audit.FloatTolerance},
		{beside, "s 1;f 1 2 1e12;f 3 4 0.3333", given.Goal{}, "node 3 has a net outflow of 0.3333", audit.FloatTolerance},
		{beside, "s 1;f 1 2 1e12;f 4 3 -0.3333333333333333", given.Goal{}, "less than its lower bound", audit.FloatTolerance},
		{apart, "s 1e18;f 1 2 1e12", most, "more can be shipped to node 4", audit.FloatTolerance},
		{apart, "s 1e18;f 1 2 1e12;f 3 4 0;f 3 4 5", given.Goal{}, "arc 3 (3 to 4) carries more than in any optimum", audit.FloatTolerance},
		{apart, "s 1e18;f 1 2 1e12;f 3 4 0;f 3 4 5;d 1 0;d 2 1e6;d 3 1e30;d 4 1e30", given.Goal{}, "than in any optimum", audit.FloatTolerance},
		{apart, "s 1e18;f 1 2 1e12;f 3 4 5;f 3 4 1e-10", given.Goal{}, "", audit.FloatTolerance},
		{loop, "s 6.6666666666666665;f 1 2 5;f 2 3 1e10;f 3 2 1e10;f 3 4 5", given.Goal{}, "node 2 has a net outflow of -5", audit.FloatTolerance},
		{loop, "s 6.666666666666666;f 1 2 5;f 2 3 10000000005;f 3 2 1e10;f 3 4 5", given.Goal{}, "", audit.FloatTolerance},
		{still, "s 5.5e-17;f 1 3 0.3;f 2 4 0.7;f 1 4 5.5e-17", given.Goal{}, "", audit.FloatTolerance},
		{forced, "s 100000000.33333333;f 1 2 100000000.33333333;f 2 1 1e8", surplus, "", audit.FloatTolerance},
		{forced, "s 100000000.33333333;f 1 2 100000000.33333333;f 2 1 1e8", most, "", audit.FloatTolerance},
		{endless, "s unbounded;y 1;y 2;w 1 2 1e10;w 2 1 1e10", given.Goal{Shortage: true}, "node 1 has a net outflow of 0", audit.FloatTolerance},
		{cancel, "s 100;f 1 2 1;f 2 3 1;f 3 4 1", given.Goal{}, "it says 100", audit.FloatTolerance},
		{cancel, "s 1.1234567890123;f 1 2 1;f 2 3 1;f 3 4 0;f 3 4 1", given.Goal{}, "the flows cost 100", audit.FloatTolerance},
		{even, "s 5.5e-17;f 1 2 1;f 2 3 1;f 3 1 1", given.Goal{}, "", audit.FloatTolerance},
		{free, "s unbounded;y 1;y 2;w 1 2 0", given.Goal{}, "", 0},
		{free, "s unbounded;y 1;y 2", given.Goal{}, "", 0},
		{free, "s unbounded;y 2;y 2;w 1 2 0", given.Goal{}, "does not end where the next arc starts", 0},
	} {
		lines := func(text string) *strings.Reader { return strings.NewReader(strings.ReplaceAll(text, ";", "\n")) }
		f, err := netfile.ReadDIMACS(lines(c.network), "network", 1)
		if err != nil {
			t.Fatal(err)
		}
		solution, err := f.ReadSolution(lines(c.solution), "solution")
		if err != nil {
			t.Fatal(err)
		}
		checker := audit.Checker{Network: f.Network, Goal: c.goal, NodeName: f.Label, ArcName: f.ArcName, Verdict: f.Verdict}
		checker.Solve = func() (*given.Solution, error) {
			solver := refine.New(f.Network, refine.Options{Goal: c.goal, Method: auto.New})
			if _, err := solver.Solve(t.Context()); err != nil {
				return nil, err
			}
			return solver.Solution(t.Context(), refine.Proof)
		}
		got, err := checker.Check(solution)
		if err != nil || (got.Fault == "") != (c.fault == "") || !strings.Contains(got.Fault, c.fault) || got.Tolerance != c.tolerance {
			t.Errorf("%s: got %q at %v, %v", c.solution, got.Fault, got.Tolerance, err)
		}
	}
}
