package solvers_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/netreopt/netreopt/solvers"
)

var data = flag.String("data", "", "folder with applications/fixed-charge")

// enumerate tries every whole shipment on every route, with no solver.
func enumerate(routes []route, left []int64) int64 {
	best := int64(math.MaxInt32)
	if len(routes) == 0 {
		if !slices.ContainsFunc(left, func(x int64) bool { return x != 0 }) {
			best = 0
		}
		return best
	}
	r := routes[0]
	for flow := range min(left[r.From], -left[r.To]) + 1 {
		left[r.From], left[r.To] = left[r.From]-flow, left[r.To]+flow
		best = min(best, r.Cost*flow+r.charge*min(flow, 1)+enumerate(routes[1:], left))
		left[r.From], left[r.To] = left[r.From]+flow, left[r.To]-flow
	}
	return best
}

func TestBranchAndBoundMatchesEnumeration(t *testing.T) {
	const plants, markets = 3, 4
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := fixedCharge{supply: make([]int64, plants+markets)}
		for unit := range 10 {
			plant, market := random.IntN(plants), random.IntN(markets)
			if unit < markets {
				plant, market = unit%plants, unit // no node is left with nothing
			}
			p.supply[plant]++
			p.supply[plants+market]--
		}
		for i := range int32(plants * markets) {
			a := solvers.Arc{From: i / markets, To: plants + i%markets, Cost: random.Int64N(6)}
			a.Upper = min(p.supply[a.From], -p.supply[a.To])
			p.routes = append(p.routes, route{a, random.Int64N(40)})
		}
		err := errors.Join(p.relax(), p.search(t.Context(), 0))
		if want := enumerate(p.routes, slices.Clone(p.supply)); err != nil || p.best != want {
			t.Errorf("seed %d: got %d, %v; want %d", seed, p.best, err, want)
		}
	}
}

// published reads an instance of FCNetLib, and its optimum.
func published(tb testing.TB, name string) (p fixedCharge, optimum int64) {
	if *data == "" {
		tb.Skip("no -data")
	}
	folder := filepath.Join(*data, "applications", "fixed-charge")
	text, err := os.ReadFile(filepath.Join(folder, name+".fc"))
	optima, errOptima := os.ReadFile(filepath.Join(folder, "optima.tsv"))
	_, row, _ := strings.Cut("\n"+string(optima), "\n"+name+"\t")
	if _, errRow := fmt.Sscan(row, &optimum); errors.Join(err, errOptima, errRow) != nil {
		tb.Fatal(errors.Join(err, errOptima, errRow))
	}
	for line := range strings.Lines(string(text)) {
		var r route
		var count, supply int64
		if _, err := fmt.Sscanf(line, "p fixed %d", &count); err == nil {
			p.supply = make([]int64, count)
		} else if _, err := fmt.Sscanf(line, "n %d %d", &count, &supply); err == nil {
			p.supply[count-1] = supply
		} else if _, err := fmt.Sscanf(line, "a %d %d %d %d %d %d", &r.From, &r.To, &r.Lower, &r.Upper, &r.Cost, &r.charge); err == nil {
			r.From, r.To = r.From-1, r.To-1
			p.routes = append(p.routes, r)
		}
	}
	return p, optimum
}

func TestPublishedOptima(t *testing.T) {
	for _, name := range []string{"k20x380e", "p100x588c", "p100x588d", "p500x2988c"} {
		p, want := published(t, name)
		if err := errors.Join(p.relax(), p.search(t.Context(), 0)); err != nil || p.best != want {
			t.Errorf("%s: got %d, %v; want %d", name, p.best, err, want)
		}
		t.Logf("%s: %d nodes", name, p.nodes)
	}
}

// A copying search is the same search with only what every Solver has.
type copying struct {
	*fixedCharge
	snapshots []solvers.Snapshot
	solution  solvers.Solution
}

func (c *copying) search(b *testing.B, depth int, paid int64) {
	if c.nodes++; c.nodes > c.atMost {
		return
	}
	result, _ := c.solver.Solve(b.Context())
	if result.Status != solvers.Optimal || result.Objective > scale*(c.best-paid-1) || c.solver.Solution(&c.solution) != nil {
		return
	}
	c.flows = c.flows[:0]
	for arc, flow := range c.solution.Flow {
		if flow != 0 {
			c.flows = append(c.flows, solvers.ArcFlow{Arc: arc, Flow: flow})
		}
	}
	branch := c.choose(c.flows)
	if branch < 0 {
		return
	}
	for depth >= len(c.snapshots) {
		c.snapshots = append(c.snapshots, c.solver.Snapshot())
	}
	c.snapshots[depth].Retake()
	r, share := c.routes[branch], c.share[branch]
	c.share[branch] = 0
	_ = c.solver.Apply(solvers.SetCost(branch, scale*r.Cost))
	c.search(b, depth+1, paid+r.charge)
	c.share[branch] = share
	c.snapshots[depth].Restore()
	_ = c.solver.Apply(solvers.SetUpper(branch, 0))
	c.search(b, depth+1, paid)
}

func BenchmarkBranch(b *testing.B) {
	p, _ := published(b, "p500x2988")
	p.atMost = 100_000
	timed := func(search func()) float64 {
		if err := p.relax(); err != nil {
			b.Fatal(err)
		}
		start := time.Now()
		search()
		return float64(time.Since(start)) / float64(p.nodes)
	}
	var checkpoints, snapshots float64
	for b.Loop() {
		checkpoints += timed(func() { _ = p.search(b.Context(), 0) })
		snapshots += timed(func() { (&copying{fixedCharge: &p}).search(b, 0, 0) })
	}
	b.ReportMetric(checkpoints/float64(b.N), "ns/node")
	b.ReportMetric(checkpoints/snapshots, "checkpoints/snapshots")
}
