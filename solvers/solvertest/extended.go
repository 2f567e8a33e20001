package solvertest

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/scenario"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
)

// offers reports whether a factory's solvers have an interface.
func offers[T any](factory solvers.Factory) bool {
	solver, _ := factory(&solvers.Network{Supply: []int64{0}})
	_, has := solver.(T)
	return has
}

// A walk goes to and fro along a scenario, by whichever parts of
// solvers.Extended the solver has, in a seeded order.
type walk struct {
	*session
	draw   scenario.Draw
	steps  [][]solvers.Change
	states []*solvers.Network
	want   []verdict // by cold solves

	at     int // the solver holds states[at]
	solved bool
	marks  []mark
	stale  []solvers.Checkpoint
	told   map[int]int64 // the flows, as AppendChanged has given them
}

type mark struct {
	checkpoint solvers.Checkpoint
	at         int
	solution   *solvers.Solution // nil if it was unsolved
}

func mixesOperations(factory solvers.Factory, sc scenario.Scenario) error {
	w := &walk{session: start(factory, sc.Network), steps: sc.Steps, states: states(sc), told: map[int]int64{}}
	w.draw = scenario.Seeded(uint64(len(sc.Network.Arcs)<<16 + len(slices.Concat(sc.Steps...))))
	for _, n := range w.states {
		cold := start(auto.New, n)
		w.want = append(w.want, cold.solve())
		w.fail(cold.err)
	}
	operations := []func(){
		w.advance, w.advance, w.advance, w.advance, w.finish, w.finish, w.finish, w.inspect, w.inspect,
		w.checkpoint, w.checkpoint, w.rollback, w.release, w.stop, w.stop, w.guess, w.clone, w.misuse, w.snapshot, w.view,
	}
	for i := 0; i < 8*len(sc.Steps)+8 && w.err == nil; i++ {
		operations[w.draw(0, len(operations)-1)]()
	}
	return w.err
}

func (w *walk) moveTo(at int) { w.at, w.network, w.session.steps = at, w.states[at].Clone(), at }

func (w *walk) advance() {
	if w.at < len(w.steps) {
		step := w.steps[w.at]
		potentials := w.potentialsToKeep(step)
		w.apply(step)
		w.at, w.solved = w.at+1, w.solved && len(step) == 0
		w.expectLastPotentials(potentials)
	}
}

func (w *walk) finish() {
	w.fail(same("a cold solve", w.want[w.at], "the solver", w.solve()))
	w.solved = true
}

func (w *walk) checkpoint() {
	if b, ok := w.solver.(solvers.Backtracker); ok {
		m := mark{b.Checkpoint(), w.at, nil}
		if w.solved {
			m.solution = new(solvers.Solution)
			w.fail(w.solver.Solution(m.solution))
		}
		w.marks = append(w.marks, m)
	}
}

func (w *walk) dropMarks(from int) {
	for _, m := range w.marks[from:] {
		w.stale = append(w.stale, m.checkpoint)
	}
	w.marks = w.marks[:from]
}

func (w *walk) rollback() {
	if len(w.marks) == 0 {
		return
	}
	i := w.draw(0, len(w.marks)-1)
	m := w.marks[i]
	w.fail(w.solver.(solvers.Backtracker).Rollback(m.checkpoint))
	w.dropMarks(i + 1)
	if w.moveTo(m.at); m.solution == nil {
		w.solved = false
		w.expectUnsolved("a rollback to an unsolved state")
		return
	}
	w.solved = true
	w.fail(w.solver.Solution(&w.solution))
	w.fail(solvers.Verify(w.network, &w.solution))
	if !slices.Equal(w.solution.Flow, m.solution.Flow) || !slices.Equal(w.solution.Potential, m.solution.Potential) {
		w.fail(errors.New("a rollback gives other flows or potentials than the checkpoint had"))
	}
}

func (w *walk) release() {
	if len(w.marks) > 0 {
		i := w.draw(0, len(w.marks)-1)
		w.fail(w.solver.(solvers.Backtracker).Release(w.marks[i].checkpoint))
		w.dropMarks(i)
	}
}

// snapshot runs ahead and comes back.
func (w *walk) snapshot() {
	snapshot, at, solved := w.solver.Snapshot(), w.at, w.solved
	w.advance()
	w.finish()
	w.inspect()
	snapshot.Restore()
	w.moveTo(at)
	w.solved = solved
	w.dropMarks(0)
}

// stop solves under a limit, once or until the solve ends.
func (w *walk) stop() {
	stopper, ok := w.solver.(solvers.Stopper)
	want, limits := w.want[w.at], solvers.Limits{Pivots: int64(w.draw(0, 2))}
	if limits.Pivots == 0 {
		limits.Cutoff, limits.HasCutoff = want.Objective+int64(w.draw(-20, 3)), true
	}
	for persist := w.draw(0, 1) == 1 && !limits.HasCutoff; ok && w.err == nil; ok = persist && !w.solved {
		outcome, err := stopper.SolveWithin(context.Background(), limits)
		w.fail(err)
		if w.solved = outcome.Status != solvers.Unsolved; w.solved {
			w.fail(same("a cold solve", want, "SolveWithin", verdict{outcome.Status, outcome.Objective}))
		} else if w.expectUnsolved("a stop"); limits.HasCutoff && (!outcome.HasBound || outcome.Bound < limits.Cutoff) {
			w.fail(fmt.Errorf("a stop at the cutoff %d has the outcome %+v", limits.Cutoff, outcome))
		}
		if outcome.HasBound && (want.Status == solvers.Unbounded || want.Status == solvers.Optimal && outcome.Bound > want.Objective) {
			w.fail(fmt.Errorf("a lower bound of %d, but the answer is %+v", outcome.Bound, want))
		}
	}
}

// guess starts from the last solution, which is often stale, with some values spoiled.
func (w *walk) guess() {
	starter, ok := w.solver.(solvers.Starter)
	if !ok {
		return
	}
	spoil := func(values []int64) []int64 {
		values = append(slices.Clone(values), 1, 2)[:w.draw(0, 3)*(len(values)+2)/3]
		for range w.draw(0, 1) * w.draw(0, len(values)) {
			values[w.draw(0, len(values)-1)] = []int64{0, 1, -3, 7, 1 << 58, math.MaxInt64, math.MinInt64}[w.draw(0, 6)]
		}
		return values
	}
	flows, potentials := spoil(w.solution.Flow), spoil(w.solution.Potential)
	starter.Start(flows, potentials)
	w.solved = w.solved && len(flows)+len(potentials) == 0
}

// clone carries on with a clone, after it has spoiled the original.
func (w *walk) clone() {
	if cloner, ok := w.solver.(solvers.Cloner); ok {
		clone, at, solved := cloner.Clone(), w.at, w.solved
		w.advance()
		w.finish()
		w.solver, w.solved, w.told = clone, solved, map[int]int64{}
		w.moveTo(at)
		w.dropMarks(0)
	}
}

// removed returns what the steps so far have removed.
func (w *walk) removed() (r scenario.Removed) {
	n := w.states[0].Clone()
	for _, step := range w.steps[:w.at] {
		r.Follow(n, step)
	}
	return r
}

func (w *walk) inspect() {
	inspector, ok := w.solver.(solvers.Inspector)
	if !ok {
		return
	}
	flowing, err := inspector.AppendFlows(nil)
	if !w.solved || w.want[w.at].Status != solvers.Optimal {
		w.expect(solvers.ErrUnsolved, err, "AppendFlows with no optimum")
		return
	}
	changed, errChanged := inspector.AppendChanged(nil)
	if w.fail(errors.Join(err, errChanged, w.solver.Solution(&w.solution))); w.err != nil {
		return
	}
	listed, want := map[int]int64{}, map[int]int64{}
	for _, f := range flowing {
		listed[f.Arc] += f.Flow
	}
	for _, f := range changed {
		if w.told[f.Arc] == f.Flow {
			w.fail(fmt.Errorf("AppendChanged lists arc %d, whose flow is still %d", f.Arc, f.Flow))
		}
		if w.told[f.Arc] = f.Flow; f.Flow == 0 {
			delete(w.told, f.Arc)
		}
	}
	removed, potential := w.removed(), w.solution.Potential
	for arc, a := range w.network.Arcs {
		flow, err := inspector.Flow(arc)
		reduced, errReduced := inspector.ReducedCost(arc)
		own, errOwn := inspector.Potential(int(a.From))
		if removed.Arcs[arc] {
			w.expect(solvers.ErrInvalid, err, "the flow of a removed arc")
		} else if w.fail(errors.Join(err, errReduced, errOwn)); flow != w.solution.Flow[arc] || own != potential[a.From] || reduced != a.Cost+own-potential[a.To] {
			w.fail(fmt.Errorf("the flow, potential or reduced cost at arc %d is not the Solution's", arc))
		}
		if flow != 0 {
			want[arc] = flow
		}
	}
	if !maps.Equal(listed, want) || !maps.Equal(w.told, want) {
		w.fail(fmt.Errorf("the flows are %v, but AppendFlows gives %v and AppendChanged adds up to %v", want, listed, w.told))
	}
}

func (w *walk) expect(want, got error, what string) {
	if !errors.Is(got, want) {
		w.fail(fmt.Errorf("%s gives the error %v, not %q", what, got, want))
	}
}

// misuse must be refused, and leave the solver as it was.
func (w *walk) misuse() {
	if len(w.stale) > 0 {
		b, stale := w.solver.(solvers.Backtracker), w.stale[w.draw(0, len(w.stale)-1)]
		w.expect(solvers.ErrStale, b.Rollback(stale), "a rollback to a stale checkpoint")
		w.expect(solvers.ErrStale, b.Release(stale), "releasing a stale checkpoint")
	}
	if _, ok := w.solver.(solvers.Reshaper); ok && w.at < len(w.steps) {
		after := w.states[w.at+1]
		node, arc := len(after.Supply), len(after.Arcs)
		fault := [][]solvers.Change{
			{solvers.NewNode(), solvers.NewArc(node, node), solvers.RemoveNode(node), solvers.SetCost(arc, 1)},
			{solvers.NewNode(), solvers.RemoveNode(node), solvers.NewArc(node, node)},
			{solvers.NewNode(), solvers.NewArc(node, node), solvers.SetLower(arc, 1)},
			{solvers.RemoveArc(arc)},
		}[w.draw(0, 3)]
		w.expect(solvers.ErrInvalid, w.solver.Apply(slices.Concat(w.steps[w.at], fault)...), fmt.Sprint("a batch that ends with ", fault))
	}
	if w.solved && w.err == nil {
		w.fail(w.solver.Solution(&w.solution))
		w.fail(solvers.Verify(w.network, &w.solution))
	}
}
