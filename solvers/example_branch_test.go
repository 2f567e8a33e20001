package solvers_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
)

// A route costs unit for each unit shipped, and fixed once if it is used at all.
type route struct {
	from, to    int32
	unit, fixed int64
}

// A fixedCharge problem is solved by branch and bound. The relaxation spreads a
// route's charge over its capacity, so it is a plain network. Closing a route
// sets its bound to zero; opening it pays the charge and lowers its cost.
type fixedCharge struct {
	supply []int64
	routes []route

	solver    solvers.Solver
	snapshots []solvers.Snapshot // one for each depth, reused
	solution  solvers.Solution
	decided   []bool
	best      int64
}

func (p *fixedCharge) capacity(r route) int64 { return min(p.supply[r.from], -p.supply[r.to]) }

func (p *fixedCharge) optimum(ctx context.Context) (_ int64, err error) {
	relaxed := &solvers.Network{Supply: p.supply}
	for _, r := range p.routes {
		// Rounding the share down keeps the relaxation a lower bound.
		relaxed.Arcs = append(relaxed.Arcs, solvers.Arc{From: r.from, To: r.to, Upper: p.capacity(r), Cost: r.unit + r.fixed/p.capacity(r)})
	}
	if p.solver, err = auto.New(relaxed); err != nil {
		return 0, err
	}
	p.snapshots, p.decided, p.best = nil, make([]bool, len(p.routes)), math.MaxInt64
	err = p.search(ctx, 0, 0)
	return p.best, err
}

// search explores the subproblem that the solver holds, in which the opened routes have paid.
func (p *fixedCharge) search(ctx context.Context, depth int, paid int64) error {
	result, err := p.solver.Solve(ctx)
	if err != nil || result.Status != solvers.Optimal || result.Objective+paid >= p.best {
		return err
	}
	if err := p.solver.Solution(&p.solution); err != nil {
		return err
	}
	// The flow is a real plan too. Branch where the relaxation understates its cost most.
	cost, branch, widest := int64(0), -1, int64(0)
	for i, r := range p.routes {
		flow := p.solution.Flow[i]
		if flow == 0 {
			continue
		}
		cost += r.unit*flow + r.fixed
		if gap := r.fixed - r.fixed/p.capacity(r)*flow; !p.decided[i] && gap > widest {
			branch, widest = i, gap
		}
	}
	if p.best = min(p.best, cost); branch < 0 {
		return nil
	}

	if depth == len(p.snapshots) {
		p.snapshots = append(p.snapshots, p.solver.Snapshot())
	} else {
		p.snapshots[depth].Retake()
	}
	p.decided[branch] = true
	defer func() { p.decided[branch] = false }()

	if err := p.solver.Apply(solvers.SetUpper(branch, 0)); err != nil {
		return err
	}
	if err := p.search(ctx, depth+1, paid); err != nil {
		return err
	}
	p.snapshots[depth].Restore()
	if err := p.solver.Apply(solvers.SetCost(branch, p.routes[branch].unit)); err != nil {
		return err
	}
	return p.search(ctx, depth+1, paid+p.routes[branch].fixed)
}

// Branch and bound on snapshots, for a fixed-charge transportation problem with
// two plants and three markets.
func Example_branchAndBound() {
	problem := fixedCharge{
		supply: []int64{7, 5, -4, -3, -5},
		routes: []route{{0, 2, 2, 30}, {0, 3, 1, 10}, {0, 4, 3, 12}, {1, 2, 1, 9}, {1, 3, 4, 8}, {1, 4, 2, 35}},
	}
	cost, err := problem.optimum(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cost)
	// Output: 64
}
