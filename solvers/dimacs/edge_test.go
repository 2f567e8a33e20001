package dimacs_test

import (
	"errors"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dimacs"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/kilter"
	"github.com/netreopt/netreopt/solvers/primal"
)

var factories = map[string]solvers.Factory{"primal": primal.New, "dual": dual.New, "kilter": kilter.New, "auto": auto.New}

// answer solves a problem and checks the proof. By changes, it starts from a
// solved network of the same shape and other numbers.
func answer(t *testing.T, factory solvers.Factory, p *dimacs.Problem, byChanges bool) (string, error) {
	start := p.Network.Clone()
	var changes []solvers.Change
	for i, a := range start.Arcs {
		if byChanges {
			start.Arcs[i] = solvers.Arc{From: a.From, To: a.To, Upper: 3, Cost: int64(i%3 - 1)}
			changes = append(changes, solvers.SetCost(i, a.Cost), solvers.SetLower(i, a.Lower), solvers.SetUpper(i, a.Upper))
		}
	}
	for v, supply := range start.Supply {
		if byChanges {
			start.Supply[v], changes = 0, append(changes, solvers.SetSupply(v, supply))
		}
	}
	solver, err := factory(start)
	if err == nil && byChanges {
		_, err = solver.Solve(t.Context())
	}
	if err == nil {
		err = solver.Apply(changes...)
	}
	if err == nil {
		_, err = solver.Solve(t.Context())
	}
	if err != nil {
		return "", err
	}
	var solution solvers.Solution
	err = errors.Join(solver.Solution(&solution), solvers.Verify(p.Network, &solution))
	return p.FormatResult(solution.Result), err
}

// The networks are model-written, and their answers come from exact arithmetic.
func TestEdgeNetworks(t *testing.T) {
	table, err := os.ReadFile("testdata/edge/expected.tsv")
	if err != nil {
		t.Fatal(err)
	}
	past53Bits := regexp.MustCompile(`\d{17}`)
	for line := range strings.Lines(string(table)) {
		name, want, _ := strings.Cut(strings.TrimSpace(line), "\t")
		text, err := os.ReadFile("testdata/edge/" + name + ".min")
		if err != nil {
			t.Fatal(err)
		}
		for method, factory := range factories {
			for _, byChanges := range []bool{false, true} {
				got := ""
				p, err := dimacs.ReadNetwork(strings.NewReader(string(text)), name, dimacs.Options{})
				if err == nil {
					got, err = answer(t, factory, p, byChanges)
				}
				if errors.Is(err, solvers.ErrRange) && past53Bits.MatchString(string(text)+" "+want) {
					continue
				}
				if err != nil || got != want {
					t.Errorf("%s, %s, by changes %v: got %q, %v; want %s", name, method, byChanges, got, err, want)
				}
			}
		}
	}
}
