package solvertest

import (
	"errors"
	"fmt"
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// view holds what a solvers.Viewer gives back to the network that the steps have made.
func (w *walk) view() {
	viewer, ok := w.solver.(solvers.Viewer)
	if !ok {
		return
	}
	want, removed := w.network.Clone(), w.removed()
	counts := solvers.Counts{NextNode: len(want.Supply), NextArc: len(want.Arcs)}
	for node, supply := range want.Supply {
		got, err := viewer.Supply(node)
		if removed.Nodes[node] {
			w.expect(solvers.ErrInvalid, err, "the supply of a removed node")
			continue
		}
		counts.Nodes++
		w.fail(errors.Join(err, differs(fmt.Sprint("the supply of node ", node), got, supply)))
	}
	for arc, a := range want.Arcs {
		got, err := viewer.Arc(arc)
		if removed.Arcs[arc] {
			w.expect(solvers.ErrInvalid, err, "a removed arc")
			want.Arcs[arc] = solvers.Arc{}
			continue
		}
		counts.Arcs++
		w.fail(errors.Join(err, differs(fmt.Sprint("arc ", arc), got, a)))
	}
	w.fail(differs("the counts", viewer.Counts(), counts))
	if got := viewer.Network(); !slices.Equal(got.Supply, want.Supply) || !slices.Equal(got.Arcs, want.Arcs) {
		w.fail(fmt.Errorf("the network is given back as %v, not %v", got, want))
	}
}

func differs[T comparable](what string, got, want T) error {
	if got != want {
		return fmt.Errorf("%s: got %+v, want %+v", what, got, want)
	}
	return nil
}

// potentialsToKeep returns those that a solvers.Viewer must still give after a step.
func (w *walk) potentialsToKeep(step []solvers.Change) []int64 {
	_, isViewer := w.solver.(solvers.Viewer)
	altersShape := slices.ContainsFunc(step, func(c solvers.Change) bool { return c.Kind >= solvers.NodeAddition })
	if !isViewer || !altersShape || !w.solved {
		return nil
	}
	var solution solvers.Solution
	w.fail(w.solver.Solution(&solution))
	return solution.Potential
}

func (w *walk) expectLastPotentials(potentials []int64) {
	if len(potentials) == 0 {
		return
	}
	viewer, removed := w.solver.(solvers.Viewer), w.removed()
	if cloner, ok := w.solver.(solvers.Cloner); ok && w.draw(0, 1) == 0 {
		if clone, ok := cloner.Clone().(solvers.Viewer); ok {
			viewer = clone
		}
	}
	for node := range w.network.Supply {
		switch got, err := viewer.LastPotential(node); {
		case removed.Nodes[node]:
			w.expect(solvers.ErrInvalid, err, "the last potential of a removed node")
		case node >= len(potentials):
			w.expect(solvers.ErrUnsolved, err, "the last potential of a new node")
		default:
			w.fail(errors.Join(err, differs(fmt.Sprint("the last potential of node ", node), got, potentials[node])))
		}
	}
}
