package solvertest

import (
	"flag"
	"testing"

	"github.com/netreopt/netreopt/internal/scenario"
)

var (
	soakLength = flag.Int("soak", 30_000, "number of subproblems in TestSoak")
	soakSeed   = flag.Uint64("soak.seed", 1, "first seed of TestSoak")
)

// crossCheck makes every method answer a scenario, with certificates, and agree.
var crossCheck = property{check: matchesOtherMethods}

func TestSoak(t *testing.T) {
	sizes := []scenario.Size{
		{Nodes: 5, Arcs: 10, Steps: 400, Changes: 2},
		{Nodes: 12, Arcs: 40, Steps: 400, Changes: 4},
		{Nodes: 40, Arcs: 200, Steps: 200, Changes: 10},
		{Nodes: 300, Arcs: 1500, Steps: 20, Changes: 60},
	}
	last := methods[len(methods)-1].factory
	done := 0
	for seed := *soakSeed; done < *soakLength; seed++ {
		size := sizes[seed%uint64(len(sizes))]
		if size.Reshape = seed%3 == 0; size.Reshape || seed%5 == 0 {
			size.Steps = min(size.Steps, 40)
		}
		sc := scenario.New(scenario.Seeded(seed), size)
		if m, mixed := methods[seed/4%4], (property{check: mixesOperations}); len(sc.Steps) <= 40 && mixed.try(m.factory, sc) != nil {
			t.Fatalf("seed %d, %s: %s", seed, m.name, mixed.describe(m.factory, sc))
		}
		if crossCheck.try(last, sc) != nil {
			t.Fatalf("seed %d: %s", seed, crossCheck.describe(last, sc))
		}
		done += len(sc.Steps)
	}
	t.Logf("%d subproblems, each certified and agreed by %d methods", done, len(methods))
}

func FuzzSolvers(f *testing.F) {
	for seed := range uint64(8) {
		draw, data := scenario.Seeded(seed), make([]byte, 400)
		for i := range data {
			data[i] = byte(draw(0, 255))
		}
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		sc := scenario.New(scenario.FromBytes(data), small)
		for _, p := range []property{crossCheck, {check: survivesScaling}, {check: restoresSnapshots}, {check: mixesOperations}} {
			if m := methods[len(data)%len(methods)]; p.try(m.factory, sc) != nil {
				t.Fatalf("%s: %s", m.name, p.describe(m.factory, sc))
			}
		}
	})
}
