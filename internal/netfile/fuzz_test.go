package netfile_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/internal/audit"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers/auto"
)

// checkAnswer solves what was read. The written answer must read back, and pass the checker.
func checkAnswer(t *testing.T, f *netfile.File, err error, goal uint8) {
	if _, placed := errors.AsType[*netfile.Error](err); err != nil && !placed {
		t.Fatalf("an error with no file: %v", err)
	} else if err != nil || f.Nodes() > 1000 {
		return
	}
	options := refine.Options{Goal: given.Goal{Surplus: goal&1 != 0, Shortage: goal&2 != 0, MostFlow: goal&4 != 0}, Method: auto.New}
	solve := func() (*given.Solution, error) {
		solver := refine.New(f.Network, options)
		if _, err := solver.Solve(t.Context()); err != nil {
			return nil, err
		}
		return solver.Solution(t.Context(), refine.Proof)
	}
	solution, err := solve()
	if err != nil {
		t.Fatal(err)
	}
	var written strings.Builder
	if err = f.WriteSolution(&written, solution, true); err == nil {
		solution, err = f.ReadSolution(strings.NewReader(written.String()), "answer")
	}
	if err != nil {
		t.Fatalf("%v in\n%s", err, &written)
	}
	checker := audit.Checker{Network: f.Network, Goal: options.Goal, Solve: solve, NodeName: f.Label, ArcName: f.ArcName, Verdict: f.Verdict}
	if finding, err := checker.Check(solution); finding.Fault != "" || err != nil {
		t.Fatalf("%s %v in\n%s", finding.Fault, err, &written)
	}
}

func FuzzFloats(f *testing.F) {
	f.Add("p min 3 3\nn 1 0.3333333333333333\nn 3 -0.33333333333333337\na 1 2 0 1e30 1.4142135623730951e-07\na 2 3 -inf inf 1e15\na 1 3 0 0.1 inf\n", uint8(0))
	f.Add("p asn 5000000000 2\nn 7 # left\na 7 9 0.1\na 7 4999999999 -1e9\n", uint8(2))
	f.Add("p max 3 2\nn 1 s\nn 3 t\na 1 2 1e18\na 2 3 0.1234567890123456789\n", uint8(0))
	f.Fuzz(func(t *testing.T, text string, goal uint8) {
		file, err := netfile.Read(strings.NewReader(text), "net", netfile.Options{})
		checkAnswer(t, file, err, goal)
	})
}

func FuzzTables(f *testing.F) {
	f.Add("from;to;cost;upper\n\"a b\";c;1,5;1.000,5\nc;\"x\ny\";2;\n", "node,supply\na b,3\n\"x\ny\",-4\n", uint8(4))
	f.Fuzz(func(t *testing.T, arcs, nodes string, goal uint8) {
		file, err := readTables(t, arcs, nodes, nil)
		checkAnswer(t, file, err, goal)
	})
}

// After any series, the warm answer must be the cold one, to within both bounds.
func FuzzStream(f *testing.F) {
	f.Add("p series 3 3\nt\nk 1 0.3333333333333333\nn 1 10.25\nn 3 -10.25\nt\nv\na 1 4 0 1 1e-9\na 4 3 0 inf 0\nt\nx 1\nk 3 1e18\nt\nz 4\n", false)
	f.Fuzz(func(t *testing.T, text string, mostFlow bool) {
		file, _ := netfile.ReadDIMACS(strings.NewReader("p min 3 3\nn 1 10\nn 3 -10\na 1 2 0 6 1\na 2 3 0 -1 1\na 1 3 0 18 5\n"), "net", 1)
		options := refine.Options{Goal: given.Goal{MostFlow: mostFlow}, Method: auto.New}
		warm := refine.New(file.Clone(), options)
		for series, err := file.OpenSeries(strings.NewReader(text), "chg"); err == nil; {
			var changes []given.Change
			changes, _, err = series.Next(nil)
			for _, c := range changes {
				file.Apply(c)
			}
			refused := warm.Apply(changes...)
			got, warmErr := warm.Solve(t.Context())
			want, coldErr := refine.New(file.Clone(), options).Solve(t.Context())
			if err := errors.Join(refused, warmErr, coldErr); err != nil {
				t.Fatal(err)
			}
			off := got.Objective.Number().Minus(want.Objective.Number()).Abs().Float()
			if got.Status != want.Status || off > got.ErrorBound+want.ErrorBound {
				t.Fatalf("warm %+v, cold %+v", got, want)
			}
		}
	})
}
