package exact_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
)

// Package refine holds this one to an oracle. These are the cases that define noise, and that need many rounds.
func TestAnswersFromAnyGuess(t *testing.T) {
	third := "0.3333333333333333"
	for name, c := range map[string]struct {
		network, want string
	}{
		"a tie that the last digit breaks": {
			"p min 2 2;n 1 1;n 2 -1;a 1 2 0 inf 1.00000000000000000000000000000000000000002;a 1 2 0 inf 1.00000000000000000000000000000000000000001",
			"1.00000000000000000000000000000000000000001 {0 0}",
		},
		"a speck that must pay the penalty": {
			"p min 2 2;n 1 1000000000000000000.00000000000000000001;n 2 -1000000000000000000.00000000000000000001;a 1 2 0 1e18 0;a 1 2 0 inf 1e19",
			"0.1 {0 0}",
		},
		"a barely negative cycle":     {"p min 2 3;a 1 2 0 inf 1e19;a 2 1 0 inf -1e19;a 2 2 0 inf -1e-300", "unbounded {0 0}"},
		"infeasible before unbounded": {"p min 2 1;n 1 1e-300;n 2 -1e-300;a 1 1 0 inf -1", "infeasible {0 0}"},
		"noise spares the penalty all it can": {
			"p min 3 2;n 1 1;n 2 -1;n 3 -1e-13;a 1 2 0 inf 0;a 1 3 0 inf 1e18", "99999.9999999 {-1e-13 0}",
		},
		"noise held back by bounds": {
			"p min 2 3;n 1 1;n 2 -1" + strings.Repeat(";a 1 2 0 "+third+" 1", 3), "0.9999999999999999 {0 1e-16}",
		},
		"the least noise, though unbounded": {
			"p min 7 6;n 1 1;n 2 -1;n 3 5;n 7 -5;a 1 2 0 0.9999999999999 7;a 3 4 0 9 1;a 4 5 0 9 1;a 5 6 0 9 1;a 6 7 0 9 1;a 3 3 0 inf -1", "unbounded {0 1e-13}",
		},
		"a lower bound that shrinks": {"p min 2 2;a 1 2 1 1 1;a 2 1 0 0.9999999999999 0", "0.9999999999999 {0 1e-13}"},
		"no excuse from a large number elsewhere": {
			"p min 4 2;n 1 1e18;n 2 -1e18;n 3 1;n 4 -1;a 1 2 0 inf 0;a 3 4 0 0.999 0", "infeasible {0 0}",
		},
	} {
		f, err := netfile.ReadDIMACS(strings.NewReader(strings.ReplaceAll(c.network, ";", "\n")), name, 1)
		if err != nil {
			t.Fatal(err)
		}
		junk := exact.Guess{Flows: []exact.Flow{{Arc: 0, Amount: decimal.New(-7, -15)}}, Potentials: []decimal.Number{decimal.New(3, 200), decimal.New(9, -18)}}
		for _, guess := range []exact.Guess{{}, junk} {
			answer, err := exact.Solve(t.Context(), exact.Problem{Network: f.Network, Method: auto.New, Tolerance: decimal.New(1, 12)}, guess)
			if err != nil {
				t.Fatal(err)
			}
			got := fmt.Sprint(answer.Status, answer.Noise)
			if answer.Status == solvers.Optimal {
				got = fmt.Sprint(answer.Objective, answer.Noise)
			}
			if got != c.want {
				t.Errorf("%s: got %s, want %s", name, got, c.want)
			}
		}
	}
}
