// Package auto is the fastest method, and the one to embed.
//
// After small changes it takes primal and dual pivots on one basis, as Amini and
// Barr (1993) proposed. After large ones, and at first, it picks among shortest
// paths, the big-M method and cost scaling. A warm start that goes badly gives
// way to a fresh one, so there is no need to ask which to use. Every choice
// rests on counts and not on the clock. docs/algorithms.md explains them.
package auto

import (
	"context"
	"errors"

	"github.com/netreopt/netreopt/solvers"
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
	basis.Basis
	progress

	// Scratch, which takes memory only once it is used.
	dual   dualloop.Loop
	paths  labeling.Engine
	scaler scaling.Scaler
	former []int64

	watch func(from, to strategy) // for tests
}

// progress is where the present solve stands, and what earlier ones cost.
type progress struct {
	limits
	costs   costPolicy
	history history

	doing    strategy // undecided between solves; otherwise an interrupted solve resumes it
	until    int64    // the Effort at which it gives way
	began    int64    // the Effort at the start of the solve
	repriced bool     // it began by deriving all the potentials
	started  bool     // it has set itself up

	// Of the basis after the changes: the arcs out of bounds, and those with the arcs worth entering.
	violations, damage, remaining int

	freshEffort int64 // of a solve from nothing; zero until there has been one
}

func newMethod(data *model.Data) *method {
	m := &method{progress: progress{limits: measured}}
	m.costs.large = len(data.Supply) > largeNodes
	m.Init(data)
	m.dual.Basis = &m.Basis
	return m
}

func (m *method) Copy(other model.Method) {
	src := other.(*method)
	m.CopyFrom(&src.Basis)
	m.progress = src.progress
	m.started = m.started && m.doing != costScaling // the scaler is not copied
}

func (m *method) Expect(batch model.Batch) bool {
	m.doing = undecided
	return m.Basis.Expect(batch)
}

func (m *method) Undo(e model.Entry) {
	m.doing = undecided
	m.Basis.Undo(e)
}

// Start makes the guess a warm start, which needs an idea of what a fresh one would cost.
func (m *method) Start(flow func(arc int32) int64, potential []int64) {
	m.Basis.Start(flow, potential)
	m.ExpirePotentials()
	if m.doing = undecided; m.freshEffort == 0 {
		m.freshEffort = min(m.usual*m.size(), m.usual/10*m.size()+10*m.usual*int64(len(m.Room))) + 1
	}
}

func (m *method) AddNode() {
	m.Basis.AddNode()
	m.costs.large = m.costs.large || len(m.Supply) > largeNodes
}

func (m *method) SetCost(arc int32, cost int64) {
	m.costs.changes++
	if m.costs.dually() {
		m.dual.SetCost(arc, cost)
	} else {
		m.Basis.SetCost(arc, cost)
	}
}

func (m *method) Optimize(ctx context.Context) (solvers.Status, error) {
	if m.doing == undecided {
		m.begin()
	}
	for {
		status, err := m.run(ctx)
		m.Limit = 0
		gaveWay := errors.Is(err, model.ErrGaveWay)
		if err != nil && !gaveWay {
			return solvers.Unsolved, err
		}
		if err == nil && status != solvers.Unsolved {
			m.conclude()
			return status, nil
		}
		if gaveWay {
			m.history.strayed |= 1 << m.doing
		}
		m.turn(gaveWay)
	}
}

// begin catches up with the changes, and takes the first strategy.
func (m *method) begin() {
	if m.repriced = m.Repriced(); m.repriced {
		m.costs.changes = 0
		model.Copy(&m.former, m.Potential)
	}
	m.Refresh()
	m.began = m.Effort()
	if m.turn(false); m.repriced && m.doing == costScaling {
		// New costs add up along the tree's paths, so the old potentials are the better guess.
		m.Overhaul()
		copy(m.Potential, m.former)
		m.ExpirePotentials()
	}
}

// turn takes the next strategy, and clears away what is not worth keeping for it.
func (m *method) turn(gaveWay bool) {
	last := m.doing
	next, effort := m.choose(gaveWay)
	if m.watch != nil {
		m.watch(last, next)
	}
	fresh := next == freshPaths || next == freshDual || next == freshPrimal
	if unspoilt := m.freshEffort == 0 && last == undecided && m.Bare(); fresh && !unspoilt || next == costScaling && last == freshPrimal {
		m.Overhaul()
		// Potentials that fit the costs are a good guide for the primal method.
		if next != freshPrimal || !m.Candidates.Complete() && last != workingSet {
			clear(m.Potential)
		}
		m.Restart()
	}
	if m.doing, m.started, m.until = next, false, 0; effort > 0 {
		m.until = m.Effort() + effort
	}
}

// conclude learns from a solve that has reached its verdict.
func (m *method) conclude() {
	m.doing, m.costs.changes = undecided, 0
	if m.freshEffort == 0 {
		m.freshEffort = max(m.Effort()-m.began, 1)
		m.IndexAfter(m.freshEffort)
	}
}
