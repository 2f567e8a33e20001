package floats_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/netreopt/netreopt/gen"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/floats"
)

// The integer API gets the same problem in these units.
const costUnits, amountUnits = 1e8, 1e8

type shape struct {
	name    string
	network func(*rand.Rand) *floats.Network
}

var shapes = []shape{
	{"assignment-30", func(r *rand.Rand) *floats.Network { return assignment(30, r.Float64) }},
	{"assignment-200", func(r *rand.Rand) *floats.Network { return assignment(200, r.Float64) }},
	{"assignment-1000", func(r *rand.Rand) *floats.Network { return assignment(1000, r.Float64) }},
	{"cents-500", func(r *rand.Rand) *floats.Network {
		return assignment(500, func() float64 { return float64(r.IntN(1e6)) / 100 })
	}},
	{"weights-200", func(r *rand.Rand) *floats.Network { return weighted(200, r) }},
	{"weights-500", func(r *rand.Rand) *floats.Network { return weighted(500, r) }},
	{"sparse-1000", func(r *rand.Rand) *floats.Network { return sparse(1000, r) }},
	{"sparse-20000", func(r *rand.Rand) *floats.Network { return sparse(20_000, r) }},
}

// weighted has float supplies too, which balance only to within noise.
func weighted(size int, random *rand.Rand) *floats.Network {
	n := assignment(size, random.Float64)
	for _, side := range [][]float64{n.Supply[:size], n.Supply[size:]} {
		var sum float64
		for v := range side {
			side[v] *= random.Float64()
			sum += math.Abs(side[v])
		}
		for v := range side {
			side[v] /= sum
		}
	}
	return n
}

func sparse(nodes int, random *rand.Rand) *floats.Network {
	whole, err := gen.Network(gen.Params{
		Seed: 1, Nodes: nodes, Arcs: 8 * nodes, Supply: 100 * int64(nodes), Sources: nodes / 10, Sinks: nodes / 10,
		MinCost: 1, MaxCost: 1000, CapacitatedPercent: 50, MinCapacity: 50, MaxCapacity: 500,
	})
	if err != nil {
		panic(err)
	}
	n := new(floats.Network)
	for _, supply := range whole.Supply {
		n.Supply = append(n.Supply, float64(supply))
	}
	for _, a := range whole.Arcs {
		n.Arcs = append(n.Arcs, floats.Arc{From: a.From, To: a.To, Upper: float64(a.Upper), Cost: random.Float64()})
	}
	return n
}

func isWhole(x float64) bool { return x == math.Trunc(x) }

func inIntegers(n *floats.Network) *solvers.Network {
	whole, units := new(solvers.Network), 1.0
	if !isWhole(n.Supply[0]) {
		units = amountUnits
	}
	var net int64
	for _, supply := range n.Supply {
		whole.Supply = append(whole.Supply, int64(supply*units))
		net += int64(supply * units)
	}
	whole.Supply[0] -= net
	for _, a := range n.Arcs {
		arc := solvers.Arc{From: a.From, To: a.To, Upper: solvers.NoBound, Cost: int64(a.Cost * costUnits)}
		if !math.IsInf(a.Upper, 1) {
			arc.Upper = int64(a.Upper * units)
		}
		whole.Arcs = append(whole.Arcs, arc)
	}
	return whole
}

// A pair is one network in both APIs, and the time that each has taken.
type pair struct {
	b        *testing.B
	network  *floats.Network
	whole    *solvers.Network
	float    *floats.Solver
	integer  solvers.Solver
	inFloats time.Duration
	inWhole  time.Duration
}

func (p *pair) timed(spent *time.Duration, work func(context.Context) error) {
	start := time.Now()
	if err := work(p.b.Context()); err != nil {
		p.b.Fatal(err)
	}
	*spent += time.Since(start)
}

func (p *pair) first() {
	p.timed(&p.inFloats, func(ctx context.Context) (err error) {
		if p.float, err = floats.New(p.network, floats.Options{}); err == nil {
			_, err = p.float.Solve(ctx)
		}
		return err
	})
	p.timed(&p.inWhole, func(ctx context.Context) (err error) {
		if p.integer, err = auto.New(p.whole); err == nil {
			_, err = p.integer.Solve(ctx)
		}
		return err
	})
}

// change sets each cost, and solves after each batch. The integer API has its batches made for it.
func (p *pair) change(changes []floats.Change, batch int) {
	whole := make([]solvers.Change, len(changes))
	for i, c := range changes {
		whole[i] = solvers.SetCost(c.Index, int64(c.Value*costUnits))
	}
	p.timed(&p.inFloats, func(ctx context.Context) (err error) {
		for i := 0; i < len(changes) && err == nil; i += batch {
			for _, c := range changes[i : i+batch] {
				if err := p.float.SetCost(c.Index, c.Value); err != nil {
					return err
				}
			}
			_, err = p.float.Solve(ctx)
		}
		return err
	})
	p.timed(&p.inWhole, func(ctx context.Context) (err error) {
		for i := 0; i < len(whole) && err == nil; i += batch {
			refused := p.integer.Apply(whole[i : i+batch]...)
			if _, err = p.integer.Solve(ctx); refused != nil {
				return errors.Join(refused, err)
			}
		}
		return err
	})
}

// BenchmarkBesideIntegers reports how many times as long as the integer API package floats takes. The two take turns.
func BenchmarkBesideIntegers(b *testing.B) {
	for _, s := range shapes {
		random := rand.New(rand.NewPCG(1, 2))
		n := s.network(random)
		drift := func(arc int) floats.Change {
			cost := n.Arcs[arc].Cost * (0.9 + 0.2*random.Float64())
			if s.name == "cents-500" {
				cost = math.Round(100*cost) / 100
			}
			return floats.SetCost(arc, cost)
		}
		all, single := make([]floats.Change, len(n.Arcs)), make([]floats.Change, 2000)
		for _, work := range []struct {
			name string
			run  func(*pair)
		}{
			{"first", (*pair).first},
			{"all-costs", func(p *pair) {
				for arc := range all {
					all[arc] = drift(arc)
				}
				p.change(all, len(all))
			}},
			{"one-cost", func(p *pair) {
				for i := range single {
					single[i] = drift(random.IntN(len(n.Arcs)))
				}
				p.change(single, 1)
			}},
		} {
			b.Run("shape="+s.name+"/work="+work.name, func(b *testing.B) {
				p := &pair{b: b, network: n, whole: inIntegers(n)}
				p.first()
				p.inFloats, p.inWhole = 0, 0
				for b.Loop() {
					work.run(p)
				}
				b.ReportMetric(float64(p.inFloats)/float64(b.N), "ns/op")
				b.ReportMetric(float64(p.inFloats)/float64(p.inWhole), "times-integers")
			})
		}
	}
}
