// Package auto is the fastest method, and the one to embed.
//
// It has every method of the study, and cost scaling too. It starts with the
// one that the network or the series so far suggests, watches its progress, and
// hands over when another should finish sooner. Every choice rests on counts
// and not on the clock, so the work is the same on every platform.
//
// docs/algorithms.md explains the choice, and names the file for each part.
// choice.go is the place to begin.
package auto

import (
	"context"
	"errors"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/acyclic"
	"github.com/netreopt/netreopt/solvers/internal/basis"
	"github.com/netreopt/netreopt/solvers/internal/dualloop"
	"github.com/netreopt/netreopt/solvers/internal/labeling"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/scaling"
)

// New returns a solver for a copy of n. It is a [solvers.Factory].
func New(n *solvers.Network) (solvers.Solver, error) {
	return model.New(n, func(data *model.Data) model.Method { return newMethod(data) })
}

type method struct {
	// The State is the basis or the paths, whichever holds the flow and the
	// potentials. The other is out of date. They share the basis's stars. The State
	// is nil until one is needed, so that a first solve by paths sets up no tree.
	model.State
	basis basis.Basis
	paths labeling.Engine

	data   *model.Data
	solve  solve
	memory memory
	cut    []int32 // nodes that have proved the network infeasible, if the State did not

	// Scratch, which takes memory only once it is used.
	dual    dualloop.Loop
	scaler  scaling.Scaler
	scaling bool // the scaler has a refinement under way
	sorter  acyclic.Sorter
	sample  []int64
	roles   []uint8 // by node, in a survey
	inside  []bool  // by node, of a cut

	meddler meddler // nil but in tests
}

// A meddler lets tests reach every strategy from every other.
type meddler interface {
	// replace returns a strategy below options to take in place of a choice.
	replace(choice, options strategy) strategy
	// interferes reports whether the present strategy must give way.
	interferes() bool
}

// A stage is how far a solve has come.
type stage uint8

const (
	unsolved stage = iota // nothing has been solved or guessed yet
	resting               // nothing has changed since a solve ended
	changing              // the opening is chosen, and changes are coming in
	running               // an interrupted solve carries on from here
)

// A solve is the state of the choice, from the first change to the verdict.
type solve struct {
	stage stage
	class class

	opening    strategy
	reason     reason
	doing      strategy
	tried      strategies // since the solve or its fresh start began, but for a trial that was cut short
	isCutShort bool
	isFeasible bool // as a search for a cut has shown

	began      int64 // the Effort once the opening was set up
	isFresh    bool
	freshBegan int64
	power      int // of the last epsilon, if cost scaling has been tried

	watch watch
}

func newMethod(data *model.Data) *method {
	m := &method{data: data, memory: memory{freshWinner: noStrategy}}
	m.basis.Tie(data)
	m.dual.Basis = &m.basis
	return m
}

func (m *method) Copy(other model.Method) {
	src := other.(*method)
	switch {
	case src.State == nil:
		m.basis.Stars.Drop()
		m.State = nil
	case src.onPaths():
		m.paths.Init(m.data, &m.basis.Stars)
		m.paths.CopyFrom(&src.paths)
		m.basis.Stars.CopyFrom(&src.basis.Stars)
		m.State = &m.paths
	default:
		m.basis.CopyFrom(&src.basis)
		m.State = &m.basis
	}
	m.solve, m.scaling = src.solve, false
	m.memory.copyFrom(&src.memory)
	model.Copy(&m.cut, src.cut)
}

// Teach implements model.Learner.
func (m *method) Teach(earlier model.Method) { earlier.(*method).memory.copyFrom(&m.memory) }

// abandon gives up a solve under way. What it has done stays in the State.
func (m *method) abandon() {
	m.scaling = false
	if m.solve.stage == running {
		m.solve.stage = resting
	}
}

// Expect chooses the opening at the first batch after a solve, since strategies take changes in differently.
func (m *method) Expect(batch model.Batch) bool {
	m.ensureState()
	m.abandon()
	if m.solve.stage == resting && batch != (model.Batch{}) {
		m.open(batch)
	}
	return m.State.Expect(batch)
}

func (m *method) SetCost(arc int32, cost int64) {
	if m.solve.doing == dualPivots && m.solve.stage == changing && m.basis.Stars.Built() {
		m.dual.SetCost(arc, cost)
	} else {
		m.State.SetCost(arc, cost)
	}
}

// These kinds of entry in the journal are above those of either State.
const (
	wasUnsolved = model.EntryKind(255) - iota
	wasInCut
	cutReplaced // which empties the cut, for the entries before it to fill
)

func (m *method) Mark() {
	m.ensureState()
	if m.solve.stage == unsolved {
		m.data.Log(wasUnsolved, 0, 0, 0) // first, so that it is undone last
	}
	m.State.Mark()
}

func (m *method) Undo(e model.Entry) {
	switch e.Kind {
	case wasUnsolved:
		m.solve.stage = unsolved
	case wasInCut:
		m.cut = append(m.cut, e.At)
	case cutReplaced:
		m.cut = m.cut[:0]
	default:
		m.solve.stage, m.scaling = resting, false
		m.State.Undo(e)
	}
}

// DropIndex serves either State, or none.
func (m *method) DropIndex() { m.basis.Stars.Drop() }

func (m *method) Start(flow func(arc int32) int64, potential []int64) {
	m.basis.Refit()
	m.basis.Start(flow, potential)
	if potential != nil {
		// The guess is then sized up like changes in bulk. Without potentials, even the optimum has many candidates.
		m.basis.ExpirePotentials()
	}
	m.State, m.solve.stage, m.scaling = &m.basis, resting, false
}

func (m *method) Optimize(ctx context.Context) (solvers.Status, error) {
	if m.cutHolds() {
		return solvers.Infeasible, nil
	}
	if m.solve.stage != running {
		m.begin()
	}
	for {
		m.data.Oversee(m, m.solve.watch.due)
		status, err := m.run(ctx)
		m.data.Oversee(nil, 0)
		switch {
		case errors.Is(err, model.ErrGaveWay):
			m.seekCut(ctx)
			m.handOver(m.solve.watch.rival)
			if len(m.cut) > 0 {
				return solvers.Infeasible, nil // the solve stays as if it had been interrupted
			}
		case errors.Is(err, solvers.ErrRange):
			// Only flows that are not basic can grow so large.
			m.prepare(freshStart)
			m.solve.isFresh, m.solve.freshBegan = true, m.data.Effort()
			m.take(bigM)
		case err != nil:
			return solvers.Unsolved, err
		case status == solvers.Unsolved:
			m.handOver(bigM) // which finishes what cost scaling has begun
		default:
			m.conclude()
			return status, nil
		}
		if m.data.PivotsLeft() == 0 {
			return solvers.Unsolved, model.ErrStopped
		}
	}
}
