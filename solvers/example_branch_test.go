package solvers_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
)

// A route costs its arc's Cost for each unit shipped, and charge once if it is used at all.
type route struct {
	solvers.Arc
	charge int64
}

// A fixedCharge problem is solved by branch and bound. The relaxation spreads a
// route's charge over its capacity, so it is a plain network. Closing a route
// sets its bound to zero; opening it pays the charge and lowers its cost.
type fixedCharge struct {
	supply []int64
	routes []route

	solver solvers.Extended
	flows  []solvers.ArcFlow
	share  []int64 // by route: what the relaxation adds to its cost; zero once it is open
	best   int64
	nodes  int
	atMost int // nodes, if positive
}

// scale keeps the rounding of the shares small.
const scale = 10_000

func (p *fixedCharge) relax() (err error) {
	relaxed := &solvers.Network{Supply: p.supply}
	p.share, p.best, p.nodes = nil, math.MaxInt64/scale, 0
	for i, r := range p.routes {
		// Rounding the share down keeps the relaxation a lower bound.
		p.share = append(p.share, scale*r.charge/r.Upper)
		r.Cost = scale*r.Cost + p.share[i]
		relaxed.Arcs = append(relaxed.Arcs, r.Arc)
	}
	p.solver, err = solvers.Extend(auto.New(relaxed))
	return err
}

// choose takes the flow as a real plan, and returns the route whose cost the relaxation understates most, or -1.
func (p *fixedCharge) choose(flows []solvers.ArcFlow) int {
	cost, branch, widest := int64(0), -1, int64(0)
	for _, f := range flows {
		r := &p.routes[f.Arc]
		cost += r.Cost*f.Flow + r.charge
		if gap := scale*r.charge - p.share[f.Arc]*f.Flow; p.share[f.Arc] > 0 && (gap > widest || gap == widest && f.Arc < branch) {
			branch, widest = f.Arc, gap
		}
	}
	p.best = min(p.best, cost)
	return branch
}

// search explores the subproblem that the solver holds, in which the open routes have paid.
func (p *fixedCharge) search(ctx context.Context, paid int64) error {
	if p.nodes++; p.atMost > 0 && p.nodes > p.atMost {
		return nil
	}
	cutoff := scale*(p.best-paid-1) + 1 // plans cost whole amounts
	outcome, err := p.solver.SolveWithin(ctx, solvers.Limits{Cutoff: cutoff, HasCutoff: true})
	if err != nil || outcome.Status != solvers.Optimal || outcome.Bound >= cutoff {
		return err
	}
	if p.flows, err = p.solver.AppendFlows(p.flows[:0]); err != nil {
		return err
	}
	branch := p.choose(p.flows)
	if branch < 0 {
		return nil
	}
	r, share := p.routes[branch], p.share[branch]
	here := p.solver.Checkpoint()

	p.share[branch] = 0
	err = errors.Join(p.solver.Apply(solvers.SetCost(branch, scale*r.Cost)), p.search(ctx, paid+r.charge))
	p.share[branch] = share
	if err != nil {
		return err
	}
	return errors.Join(p.solver.Rollback(here), p.solver.Release(here), p.solver.Apply(solvers.SetUpper(branch, 0)), p.search(ctx, paid))
}

// Branch and bound on checkpoints, for a fixed-charge transportation problem
// with two plants and three markets.
func Example_branchAndBound() {
	ship := func(from, to int32, most, unit, charge int64) route {
		return route{solvers.Arc{From: from, To: to, Upper: most, Cost: unit}, charge}
	}
	problem := fixedCharge{
		supply: []int64{7, 5, -4, -3, -5},
		routes: []route{
			ship(0, 2, 4, 2, 30), ship(0, 3, 3, 1, 10), ship(0, 4, 5, 3, 12),
			ship(1, 2, 4, 1, 9), ship(1, 3, 3, 4, 8), ship(1, 4, 5, 2, 35),
		},
	}
	if err := errors.Join(problem.relax(), problem.search(context.Background(), 0)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(problem.best)
	// Output: 64
}
