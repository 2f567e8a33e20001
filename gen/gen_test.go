package gen_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/gen"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

func params(nodes, ends, arcs int, seed uint64) gen.Params {
	return gen.Params{
		Seed: seed, Nodes: nodes, Sources: ends, Sinks: ends, Arcs: arcs, MinCost: 1, MaxCost: 1000,
		Supply: int64(500 * nodes), CapacitatedPercent: 50, MinCapacity: 50, MaxCapacity: 100,
	}
}

func network(t *testing.T, p gen.Params) *solvers.Network {
	t.Helper()
	n, err := gen.Network(p)
	if err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	return n
}

// optima requires the network and every step to be optimal, and returns the last objective.
func optima(t *testing.T, n *solvers.Network, steps ...[]solvers.Change) (objective int64) {
	t.Helper()
	solver, err := auto.New(n)
	if err != nil {
		t.Fatal(err)
	}
	for i, step := range append([][]solvers.Change{nil}, steps...) {
		if err := solver.Apply(step...); err != nil {
			t.Fatal(err)
		}
		result, err := solver.Solve(t.Context())
		if err != nil || result.Status != solvers.Optimal {
			t.Fatalf("step %d is %v, error %v", i, result.Status, err)
		}
		objective = result.Objective
	}
	return objective
}

// The reference figures are those of the original program on the study's 24 parameter sets.
func TestNetworksResembleTheOriginals(t *testing.T) {
	near := func(what string, got, want float64) {
		if t.Logf("%s: %.3g, against %.3g", what, got, want); math.Abs(got/want-1) > 0.1 {
			t.Errorf("%s is more than 10%% off", what)
		}
	}
	var tight, open, arcs float64
	for share, want := range map[int]float64{2: 294, 20: 1250} {
		var perUnit float64
		for seed := range uint64(60) {
			size := [][2]int{{400, 2000}, {1000, 5000}, {1500, 8000}}[seed%3]
			p := params(size[0], max(size[0]/share, 25), size[1], seed)
			n := network(t, p)
			perUnit += float64(optima(t, n)) / float64(p.Supply) / 60
			for _, a := range n.Arcs {
				if arcs++; a.Upper <= 100 {
					tight++
				} else if a.Upper == p.Supply {
					open++
				}
			}
		}
		near("cost per unit", perUnit, want)
	}
	near("share of bounds up to 100", tight/arcs, 0.4)
	near("share uncapacitated", open/arcs, 0.5)
}

func TestEveryValidShapeIsFeasible(t *testing.T) {
	valid := 0
	for code := range 6 * 4 * 4 * 3 * 3 * 14 * 3 {
		next := func(n int) int { digit := code % n; code /= n; return digit }
		p := gen.Params{Seed: uint64(code), MaxCost: 9, CapacitatedPercent: 100, HighCostPercent: 30, MaxCapacity: 2}
		p.Nodes, p.Sources, p.Sinks = 2+next(6), 1+next(4), 1+next(4)
		p.TransshipmentSources, p.TransshipmentSinks, p.Arcs = next(3), next(3), 1+2*next(14)
		p.Supply = int64(max(p.Sources, p.Sinks) + []int{0, 2, 100}[next(3)])
		if p.Validate() != nil {
			continue
		}
		valid++
		n := network(t, p)
		optima(t, n)
		pairs := map[[2]int32]bool{}
		for _, a := range n.Arcs {
			pairs[[2]int32{a.From, a.To}] = true
			if a.From == a.To || int(a.To) < p.Sources-p.TransshipmentSources || int(a.From) >= p.Nodes-p.Sinks+p.TransshipmentSinks {
				t.Fatalf("%+v: arc %v is not allowed", p, a)
			}
		}
		var supply int64
		for v, s := range n.Supply {
			if supply += max(s, 0); (s > 0) != (v < p.Sources) || (s < 0) != (v >= p.Nodes-p.Sinks) {
				t.Fatalf("%+v: supplies %v", p, n.Supply)
			}
		}
		if len(n.Arcs) != p.Arcs || len(pairs) != p.Arcs || supply != p.Supply {
			t.Fatalf("%+v: %d arcs, %d distinct, supply %d", p, len(n.Arcs), len(pairs), supply)
		}
	}
	if valid < 1000 {
		t.Errorf("only %d valid shapes", valid)
	}
}

func TestImpossibleParametersAreNamed(t *testing.T) {
	for name, spoil := range map[string]func(*gen.Params){
		"nodes":               func(p *gen.Params) { p.Nodes = 0 },
		"sinks":               func(p *gen.Params) { p.Sinks = 96 },
		"arcs":                func(p *gen.Params) { p.Arcs = 10_000 },
		"supply":              func(p *gen.Params) { p.Supply = 4 },
		"max-cost":            func(p *gen.Params) { p.MaxCost = 0 },
		"capacitated":         func(p *gen.Params) { p.CapacitatedPercent = 101 },
		"transshipment-sinks": func(p *gen.Params) { p.TransshipmentSinks = 6 },
	} {
		p := params(100, 5, 500, 1)
		spoil(&p)
		_, err := gen.Network(p)
		if named, ok := errors.AsType[*gen.ParamError](err); !ok || named.Name != name {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestSeriesAreFeasibleAndOfTheStatedSize(t *testing.T) {
	for _, ends := range []int{100, 12} {
		for kind := range gen.Mixed + 1 {
			n := network(t, params(200, ends, 700, 3))
			steps, err := gen.Series(n, gen.SeriesParams{Seed: 5, Kind: kind, Percent: 25, Steps: 100, Changes: 20})
			if err != nil {
				t.Fatal(err)
			}
			optima(t, n, steps...)
			for _, step := range steps {
				distinct := map[solvers.Change]bool{}
				for _, c := range step {
					distinct[solvers.Change{Kind: c.Kind, Index: c.Index}] = true
					checkMove(t, n, c)
				}
				if err := n.Apply(step...); err != nil || len(distinct) != 20 {
					t.Fatalf("%v: %d distinct changes, error %v", kind, len(distinct), err)
				}
			}
		}
	}
}

func checkMove(t *testing.T, n *solvers.Network, c solvers.Change) {
	t.Helper()
	var old int64
	switch c.Kind {
	case solvers.Supply:
		if c.Value*n.Supply[c.Index] <= 0 {
			t.Fatalf("%v reaches zero", c)
		}
		return
	case solvers.Lower:
		return
	case solvers.Cost:
		old = n.Arcs[c.Index].Cost
	case solvers.Upper:
		old = n.Arcs[c.Index].Upper
	}
	if math.Abs(float64(c.Value-old)) != max(1, math.Round(float64(old)/4)) {
		t.Fatalf("%v is not 25%% from %d", c, old)
	}
}

func TestSeriesOnAwkwardNetworks(t *testing.T) {
	line := &solvers.Network{Supply: []int64{5, -5}, Arcs: []solvers.Arc{{From: 0, To: 1, Upper: 5, Cost: 2}}}
	for kind := range gen.Mixed + 1 {
		steps, err := gen.Series(line, gen.SeriesParams{Kind: kind, Percent: 50, Steps: 30})
		if err != nil {
			t.Fatal(err)
		}
		optima(t, line, steps...)
	}
	for want, c := range map[string]struct {
		supply []int64
		params gen.SeriesParams
	}{
		"infeasible":    {[]int64{6, -6}, gen.SeriesParams{Percent: 5, Steps: 1}},
		"a source":      {[]int64{0, 0}, gen.SeriesParams{Kind: gen.RHS, Percent: 5, Steps: 1}},
		"allows only 1": {line.Supply, gen.SeriesParams{Percent: 5, Steps: 1, Changes: 2}},
		"pct is 0":      {line.Supply, gen.SeriesParams{Steps: 1}},
	} {
		if _, err := gen.Series(&solvers.Network{Supply: c.supply, Arcs: line.Arcs}, c.params); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Users repeat studies from a seed, so these bytes must never change.
func TestSeedsAreStable(t *testing.T) {
	var out bytes.Buffer
	for _, ends := range []int{50, 6} {
		n := network(t, params(100, ends, 500, 1993))
		err := dimacs.WriteNetwork(&out, n)
		for kind := range gen.Mixed + 1 {
			steps, failed := gen.Series(n, gen.SeriesParams{Seed: 7, Kind: kind, Percent: 25, Steps: 20})
			err = errors.Join(err, failed, dimacs.NewProblem(n).WriteSeries(&out, steps))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if got, want := fmt.Sprintf("%.8x", sha256.Sum256(out.Bytes())), "d325a2d2412fd978"; got != want {
		t.Errorf("the output hashes to %s, want %s", got, want)
	}
}
