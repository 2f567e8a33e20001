package scenario

import (
	"slices"
	"testing"

	"github.com/netreopt/netreopt/solvers"
)

func featuresOf(t *testing.T, s Scenario) (Features, []solvers.Result) {
	t.Helper()
	results, err := s.Prove(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	has, err := s.Features(t.Context(), results)
	if err != nil {
		t.Fatal(err)
	}
	return has, results
}

func TestCyclesAndOppositeArcs(t *testing.T) {
	arc := func(from, to int32, cost int64) solvers.Arc {
		return solvers.Arc{From: from, To: to, Upper: 1, Cost: cost}
	}
	for name, c := range map[string]struct {
		arcs []solvers.Arc
		step []solvers.Change
		want Features
	}{
		"a cycle of zero":       {[]solvers.Arc{arc(0, 1, -2), arc(1, 2, 1), arc(2, 0, 1)}, nil, NegativeCosts},
		"a cycle below zero":    {[]solvers.Arc{arc(0, 1, -3), arc(1, 2, 1), arc(2, 0, 1)}, nil, NegativeCosts | NegativeCycles},
		"not one way round":     {[]solvers.Arc{arc(0, 1, -3), arc(1, 2, 1), arc(0, 2, 1)}, nil, NegativeCosts},
		"there and back":        {[]solvers.Arc{arc(0, 1, 1), arc(1, 0, 1), arc(1, 2, 1)}, nil, OppositeArcs},
		"a loop is no way back": {[]solvers.Arc{arc(0, 1, 1), arc(1, 1, 1), arc(1, 2, 1)}, nil, SelfLoops},
		"a cycle by a new cost": {
			[]solvers.Arc{arc(0, 1, 1), arc(1, 2, 1), arc(2, 0, 1)}, []solvers.Change{solvers.SetCost(0, -3)},
			NegativeCosts | NegativeCycles | CostChanges,
		},
		"a cycle by a new arc": {
			[]solvers.Arc{arc(0, 1, -3), arc(1, 2, 1)}, solvers.AppendArc(nil, 2, arc(2, 0, 1)),
			NegativeCosts | NegativeCycles | CostChanges | UpperChanges | ShapeChanges,
		},
	} {
		s := Scenario{&solvers.Network{Supply: make([]int64, 3), Arcs: c.arcs}, [][]solvers.Change{c.step}}
		if has, _ := featuresOf(t, s); has != c.want {
			t.Errorf("%s: got %b, want %b", name, has, c.want)
		}
	}
}

func TestGrownScenariosLackWhatIsOmitted(t *testing.T) {
	var seen Features
	optimal, all := 0, 0
	for seed := range uint64(300) {
		draw := Seeded(seed)
		rung := []Rung{{0, 300, 6}, {0, 24, 40}, {50, 200, 0}}[seed%3]
		without := Omissions(draw)
		s := Grown(draw, rung, without)
		has, results := featuresOf(t, s)
		if len(s.Network.Arcs) != rung.Arcs || len(s.Steps) != rung.Steps || rung.Nodes > 0 && len(s.Network.Supply) != rung.Nodes {
			t.Errorf("seed %d: %d nodes, %d arcs and %d steps, not %v", seed, len(s.Network.Supply), len(s.Network.Arcs), len(s.Steps), rung)
		}
		if has&without != 0 {
			t.Errorf("seed %d: it has the omitted features %b", seed, has&without)
		}
		seen |= has
		for _, result := range results {
			all++
			if result.Status == solvers.Optimal {
				optimal++
			}
		}
	}
	if want := Everything &^ LargeNumbers; seen != want || 4*optimal < 3*all {
		t.Errorf("they lack the features %b, and %d of %d subproblems have an optimum", want&^seen, optimal, all)
	}
}

func TestLargeFailuresShrinkInFewTries(t *testing.T) {
	lastMoves := func(s Scenario) bool {
		results, err := s.Prove(t.Context())
		return err == nil && len(results) > 100 && results[len(results)-1].Objective != results[99].Objective
	}
	for name, c := range map[string]struct {
		from                        Rung
		without                     Features
		fails                       func(Scenario) bool
		nodes, arcs, steps, changes int // at most
	}{
		"nodes":          {Rung{900, 3000, 6}, ShapeChanges, func(s Scenario) bool { return s.nodes() >= 500 }, 500, 0, 0, 0},
		"arcs":           {Rung{0, 16_000, 6}, ShapeChanges, func(s Scenario) bool { return s.arcs() >= 10_000 }, 8000, 10_000, 0, 0},
		"steps":          {Rung{0, 200, 272}, ShapeChanges, lastMoves, 2, 2, 100, 2},
		"steps of shape": {Rung{0, 24, 272}, 0, lastMoves, 4, 2, 100, 4},
	} {
		for seed := range uint64(3) {
			tries := 0
			s := Reduce(t.Context(), Grown(Seeded(seed), c.from, c.without|Infeasible|Unbounded), func(s Scenario) bool {
				tries++
				return c.fails(s)
			})
			got, most := []int{s.nodes(), s.arcs(), s.steps(), s.changes(), tries}, []int{c.nodes, c.arcs, c.steps, c.changes, 1500}
			isOver := func(i int) bool { return got[i] > most[i] }
			if !c.fails(s) || slices.ContainsFunc([]int{0, 1, 2, 3, 4}, isOver) {
				t.Errorf("%s, seed %d: nodes, arcs, steps, changes and tries are %v; want at most %v", name, seed, got, most)
			}
		}
	}
}
