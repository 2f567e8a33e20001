package auto_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/netreopt/netreopt/gen"
	"github.com/netreopt/netreopt/internal/sample"
	"github.com/netreopt/netreopt/internal/workload"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/kilter"
	"github.com/netreopt/netreopt/solvers/primal"
)

// Each strategy in turn is made the first pick, on shapes where some of them alone would take very long.
func TestAWrongFirstPickCostsABoundedShare(t *testing.T) {
	const most = 6
	for _, topology := range []sample.Topology{sample.Long, sample.Grid, sample.Sparse, sample.Bipartite} {
		for _, hubs := range []sample.Hubs{sample.NoHubs, sample.Market} {
			traits := sample.Traits{
				Topology: topology, Hubs: hubs, Nodes: 4000,
				Costs: sample.Wide, Tightness: sample.Snug, Terminals: sample.AllTerminals, Extent: sample.Handful,
			}
			w := workload.Workload{Network: traits.Generate().Network}
			efforts, least := map[string]int64{}, int64(math.MaxInt64)
			for _, name := range []string{"dualPivots", "bigM", "shortestPaths", "costScaling"} {
				e, _ := effortOf(t, auto.Always(name), w, math.MaxInt64)
				efforts[name], least = e.cold, min(least, e.cold)
			}
			for name, effort := range efforts {
				if effort > most*least {
					t.Errorf("%v: %s first takes %.1f times the least effort", traits, name, float64(effort)/float64(least))
				}
			}
		}
	}
}

// payments moves one amount between two nodes that change in each step, which is a few shortest paths.
func payments() workload.Workload {
	traits := sample.Traits{
		Topology: sample.ScaleFree, Hubs: sample.NoHubs, Nodes: 3000,
		Costs: sample.Wide, Tightness: sample.Loose, Extent: sample.Handful,
	}
	n := traits.Generate().Network
	clear(n.Supply)
	w := workload.Workload{Network: n}
	random := rand.New(rand.NewPCG(1, 1))
	from, to := 0, 1
	for range 60 {
		step := []solvers.Change{solvers.SetSupply(from, 0), solvers.SetSupply(to, 0)}
		from, to = random.IntN(1500), 1500+random.IntN(1500)
		w.Steps = append(w.Steps, append(step, solvers.SetSupply(from, 100), solvers.SetSupply(to, -100)))
	}
	return w
}

// checkBesideKilter holds the effort of a whole run to at most so many times kilter's.
func checkBesideKilter(t *testing.T, factory solvers.Factory, w workload.Workload, most float64) {
	t.Helper()
	ours, _ := effortOf(t, factory, w, math.MaxInt64)
	best, _ := effortOf(t, kilter.New, w, math.MaxInt64)
	if ratio := float64(ours.whole) / float64(best.whole); ratio > most {
		t.Errorf("auto takes %.1f times kilter's effort", ratio)
	}
}

func TestASeriesOfPathsIsLevelWithKilter(t *testing.T) {
	checkBesideKilter(t, auto.New, payments(), 1.5)
}

// Few arcs have flow, which elsewhere calls for shortest paths. Here each of their searches covers the network.
func TestNewCostsInARandomNetworkStayWithTheDualMethod(t *testing.T) {
	var ours, duals int64
	for seed := range uint64(3) {
		n, err := gen.Network(gen.Params{
			Seed: seed, Nodes: 40_000, Sources: 25, Sinks: 25, Arcs: 220_000, MinCost: 1, MaxCost: 1000,
			Supply: 200_000, CapacitatedPercent: 50, MinCapacity: 50, MaxCapacity: 100,
		})
		if err != nil {
			t.Fatal(err)
		}
		w := workload.Workload{Network: n}
		if w.Steps, err = gen.Series(n, gen.SeriesParams{Seed: seed, Kind: gen.Cost, Percent: 25, Steps: 12, Share: 1}); err != nil {
			t.Fatal(err)
		}
		warmEffort := func(factory solvers.Factory) int64 {
			e, _ := effortOf(t, factory, w, math.MaxInt64)
			return e.whole - e.cold
		}
		ours, duals = ours+warmEffort(auto.New), duals+warmEffort(dual.New)
	}
	if ratio := float64(ours) / float64(duals); ratio > 2 {
		t.Errorf("auto takes %.1f times the dual method's effort", ratio)
	}
}

func transport(sources, sinks int) *solvers.Network {
	random := rand.New(rand.NewPCG(2, 2))
	n := &solvers.Network{Supply: make([]int64, sources+sinks)}
	for from := range sources {
		for to := sources; to < sources+sinks; to++ {
			n.Arcs = append(n.Arcs, solvers.Arc{From: int32(from), To: int32(to), Upper: solvers.NoBound, Cost: random.Int64N(1000)})
			amount := random.Int64N(3)
			n.Supply[from] += amount
			n.Supply[to] -= amount
		}
	}
	return n
}

func TestTheFirstSmallChangeCostsLessThanTheFirstSolve(t *testing.T) {
	n := transport(400, 300)
	var costs []solvers.Change
	for arc := range 300 { // some are in the tree
		costs = append(costs, solvers.SetCost(arc, n.Arcs[arc].Cost+20))
	}
	supplies := []solvers.Change{solvers.SetSupply(0, n.Supply[0]+500), solvers.SetSupply(400, n.Supply[400]-500)}
	for name, factory := range map[string]solvers.Factory{"auto": auto.New, "primal": primal.New} {
		for _, step := range [][]solvers.Change{costs, supplies} {
			e, _ := effortOf(t, factory, workload.Workload{Network: n, Steps: [][]solvers.Change{step}}, math.MaxInt64)
			if change := e.whole - e.cold; change > e.cold {
				t.Errorf("%s: a change of %v takes an effort of %d, and the first solve %d", name, step[0].Kind, change, e.cold)
			}
		}
	}
}

func TestSmallChangesStayWarmAfterAGuess(t *testing.T) {
	n := transport(60, 50)
	first, _ := auto.New(n)
	var optimum solvers.Solution
	if _, err := first.Solve(t.Context()); err != nil || first.Solution(&optimum) != nil {
		t.Fatal("no optimum:", err)
	}
	solver, _ := solvers.Extend(auto.New(n))
	solver.Start(optimum.Flow, optimum.Potential)
	for arc := range 10 {
		before := model.EffortOf(solver)
		if _, err := solver.Solve(t.Context()); err != nil || solver.Apply(solvers.SetCost(arc, n.Arcs[arc].Cost+1)) != nil {
			t.Fatal("step failed:", err)
		}
		if effort := model.EffortOf(solver) - before; arc > 0 && effort > model.EffortOf(first)/2 {
			t.Errorf("step %d takes an effort of %d, and a cold solve %d", arc, effort, model.EffortOf(first))
		}
	}
}

// The flow is degenerate, which suits shortest paths. But no bound binds, so there is nothing for them to do.
func TestAHarmlessBatchCostsNoHandover(t *testing.T) {
	n := transport(200, 200)
	clear(n.Supply)
	n.Supply[0], n.Supply[200] = 1, -1
	var step []solvers.Change
	for arc := range len(n.Arcs) / 10 {
		step = append(step, solvers.SetUpper(arc, 100))
	}
	w := workload.Workload{Network: n, Steps: [][]solvers.Change{step}}
	ours, _ := effortOf(t, auto.New, w, math.MaxInt64)
	best, _ := effortOf(t, primal.New, w, math.MaxInt64)
	if change, least := ours.whole-ours.cold, best.whole-best.cold; change > 2*least {
		t.Errorf("the batch takes an effort of %d, and %d with primal", change, least)
	}
}

// corridor ships a changing amount from one end of a long, thin grid to the other. Its trees are very deep.
func corridor() workload.Workload {
	const length, width, amount = 3000, 8, 100
	random := rand.New(rand.NewPCG(3, 3))
	n := &solvers.Network{Supply: make([]int64, length*width)}
	join := func(from, to, upper int) {
		n.Arcs = append(n.Arcs, solvers.Arc{From: int32(from), To: int32(to), Upper: int64(upper), Cost: 1 + random.Int64N(100)})
	}
	last := len(n.Supply) - 1
	for v := range n.Supply {
		if v+width <= last {
			join(v, v+width, 14+random.IntN(8))
		}
		if v%width > 0 {
			join(v, v-1, 2*amount)
			join(v-1, v, 2*amount)
		}
	}
	n.Supply[0], n.Supply[last] = amount, -amount
	w := workload.Workload{Network: n}
	for range 40 {
		shipped := amount + random.Int64N(10)
		w.Steps = append(w.Steps, []solvers.Change{solvers.SetSupply(0, shipped), solvers.SetSupply(last, -shipped)})
	}
	return w
}

// intervals puts jobs on a changing number of machines. The line of time is between its bounds nearly everywhere, so the flow is not degenerate.
func intervals() workload.Workload {
	const times, longest, mostMachines = 8000, 20, 12
	random := rand.New(rand.NewPCG(4, 4))
	n := &solvers.Network{Supply: make([]int64, times)}
	for v := range int32(times - 1) {
		n.Arcs = append(n.Arcs, solvers.Arc{From: v, To: v + 1, Upper: mostMachines})
	}
	for range 2 * times {
		from := random.Int32N(times - 1)
		to := min(from+1+random.Int32N(longest), times-1)
		n.Arcs = append(n.Arcs, solvers.Arc{From: from, To: to, Upper: 1, Cost: -1 - random.Int64N(100)})
	}
	n.Supply[0], n.Supply[times-1] = 2, -2
	w := workload.Workload{Network: n}
	for range 40 {
		machines := 1 + random.Int64N(mostMachines)
		w.Steps = append(w.Steps, []solvers.Change{solvers.SetSupply(0, machines), solvers.SetSupply(times-1, -machines)})
	}
	return w
}

func TestLongPathsAreLeftToShortestPaths(t *testing.T) {
	checkBesideKilter(t, auto.New, corridor(), 2)
}

func TestASeriesFindsShortestPathsUnderACheckpoint(t *testing.T) {
	checkpointed := func(n *solvers.Network) (solvers.Solver, error) {
		solver, err := solvers.Extend(auto.New(n))
		if err != nil {
			return nil, err
		}
		_, err = solver.Solve(t.Context())
		solver.Checkpoint()
		return solver, err
	}
	// With a cycle, the first solve leaves a tree.
	w := intervals()
	w.Network.Arcs = append(w.Network.Arcs, solvers.Arc{From: 1, To: 0, Upper: 1})
	checkBesideKilter(t, checkpointed, w, 2)
}

func TestAGuessOfOptimalFlowsAloneIsKept(t *testing.T) {
	n := intervals().Network
	first, _ := auto.New(n)
	var optimum solvers.Solution
	if _, err := first.Solve(t.Context()); err != nil || first.Solution(&optimum) != nil {
		t.Fatal("no optimum:", err)
	}
	efforts := map[string]int64{}
	for name, factory := range map[string]solvers.Factory{"auto": auto.New, "primal": primal.New} {
		solver, _ := solvers.Extend(factory(n))
		solver.Start(optimum.Flow, nil)
		if _, err := solver.Solve(t.Context()); err != nil {
			t.Fatal(err)
		}
		efforts[name] = model.EffortOf(solver)
	}
	if efforts["auto"] > 3*efforts["primal"]/2 {
		t.Errorf("the efforts are %v", efforts)
	}
}
