package answer

import (
	"context"
	"runtime/debug"

	"github.com/netreopt/netreopt/design/replay"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers"
)

// A wholeSolver answers a series for as long as its numbers are whole and in range. It hands them
// to an integer solver as they are, so that the protocol's times are that solver's alone.
type wholeSolver struct {
	posed  *solvers.Network // until the solver has it
	solver solvers.Solver
}

// newWholeSolver returns nil unless the question is one for the integer API.
func newWholeSolver(q Question) *wholeSolver {
	if q.Goal != (given.Goal{}) || q.Tolerance > 0 {
		return nil
	}
	isWhole := true
	whole := func(kind solvers.Kind, v given.Value) int64 {
		c, is := given.Change{Kind: kind, Value: v}.Whole()
		isWhole = isWhole && is
		return c.Value
	}
	posed := &solvers.Network{Supply: make([]int64, q.Nodes()), Arcs: make([]solvers.Arc, len(q.Ends))}
	for node := range posed.Supply {
		posed.Supply[node] = whole(solvers.Supply, q.Supply(node))
	}
	for i := 0; i < len(posed.Arcs) && isWhole; i++ {
		a := q.Given(i)
		posed.Arcs[i] = solvers.Arc{
			From: a.From, To: a.To,
			Lower: whole(solvers.Lower, a.Lower), Upper: whole(solvers.Upper, a.Upper), Cost: whole(solvers.Cost, a.Cost),
		}
	}
	if !isWhole {
		return nil
	}
	return &wholeSolver{posed: posed}
}

// largeArcs is from where the posed network is a quarter of the peak memory, and worth a collection.
const largeArcs = 500_000

func (w *wholeSolver) solveBase(ctx context.Context, options refine.Options) (given.Result, error) {
	method, isLarge := options.Method, len(w.posed.Arcs) >= largeArcs
	if options.Cold {
		method = replay.Cold(method)
	}
	solver, err := method(w.posed)
	if err != nil {
		return given.Result{}, err
	}
	w.posed, w.solver = nil, solver
	if isLarge && !options.Cold {
		debug.FreeOSMemory()
	}
	return w.solveStep(ctx, nil)
}

func (w *wholeSolver) solveStep(ctx context.Context, changes []solvers.Change) (given.Result, error) {
	if err := w.solver.Apply(changes...); err != nil {
		return given.Result{}, err
	}
	result, err := w.solver.Solve(ctx)
	return given.Result{Status: result.Status, Objective: given.Whole(result.Objective), Stats: result.Stats}, err
}

// takeOver returns a solver for any numbers, which starts from this one's optimum if it has any.
func (w *wholeSolver) takeOver(n *given.Network, options refine.Options) *refine.Solver {
	solver := refine.New(n.Clone(), options)
	var last solvers.Solution
	if w != nil && w.solver != nil && w.solver.Solution(&last) == nil {
		solver.Start(given.Values(last.Flow, 0), given.Values(last.Potential, 0))
	}
	return solver
}
