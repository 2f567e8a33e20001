package solvertest

import (
	"flag"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/netreopt/netreopt/internal/scenario"
)

var (
	soakLength = flag.Int("soak", 30_000, "number of subproblems in TestSoak")
	soakSeed   = flag.Uint64("soak.seed", 1, "first seed of TestSoak")
)

// crossCheck makes every method answer a scenario, with certificates, and agree.
var crossCheck = property{check: matchesOtherMethods}

// TestSoak takes the seeds in order, on every processor.
func TestSoak(t *testing.T) {
	var taken, done atomic.Uint64
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for done.Load() < uint64(*soakLength) && !t.Failed() {
				seed := *soakSeed + taken.Add(1) - 1
				steps, fault := soak(seed)
				if fault != "" {
					t.Errorf("seed %d: %s", seed, fault)
				}
				done.Add(uint64(steps))
			}
		})
	}
	workers.Wait()
	t.Logf("%d subproblems, each certified and agreed by %d methods", done.Load(), len(methods))
}

var soakSizes = []scenario.Size{
	{Nodes: 5, Arcs: 10, Steps: 400, Changes: 2},
	{Nodes: 12, Arcs: 40, Steps: 400, Changes: 4},
	{Nodes: 40, Arcs: 200, Steps: 200, Changes: 10},
	{Nodes: 300, Arcs: 1500, Steps: 20, Changes: 60},
}

// soak checks a seed's scenario. A short one is also taken through mixed operations, by one of the methods.
func soak(seed uint64) (steps int, fault string) {
	const short = 40
	size := soakSizes[seed%uint64(len(soakSizes))]
	size.Reshape = seed%3 == 0
	if size.Reshape || seed%5 == 0 {
		size.Steps = min(size.Steps, short)
	}
	sc := scenario.New(scenario.Seeded(seed), size)
	m, mixed := methods[seed/4%4], property{check: mixesOperations}
	if len(sc.Steps) <= short && mixed.try(m.factory, sc) != nil {
		return 0, m.name + ": " + mixed.describe(m.factory, sc)
	}
	last := methods[len(methods)-1].factory
	if crossCheck.try(last, sc) != nil {
		return 0, crossCheck.describe(last, sc)
	}
	return len(sc.Steps), ""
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
