package model

import (
	"cmp"
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// solver implements solvers.Extended on top of a Method.
type solver struct {
	data   *Data
	method Method
	build  func(*Data) Method
	ledger
	checkpoints
	support  support
	view     view
	attempts attempts

	wideObjective bool
	scratch
}

type scratch struct {
	// Of Apply.
	edits             []edit
	indexed           []solvers.Change
	namings           []naming
	lowered, repriced bool // the batch has set a lower bound, or a cost that is not harmless
	star              []int32
	costs             []int64

	// Of Solution.
	inside []bool
	flows  []int64
	cycle  []int32
}

var (
	_ solvers.Extended = (*solver)(nil)
	_ solvers.Viewer   = (*solver)(nil)
)

// ledger is what a snapshot saves beside the Data and the method's state.
type ledger struct {
	totals
	shape
	wide wideBounds
	last solvers.Result // Unsolved unless it answers the problem as it stands
}

// New checks n, and returns a solver for a copy of it that uses the method
// which build makes.
func New(n *solvers.Network, build func(*Data) Method) (solvers.Solver, error) {
	if n == nil || len(n.Supply) > solvers.MaxNodes || len(n.Arcs) > solvers.MaxArcs {
		return nil, n.Validate()
	}
	s := &solver{build: build}
	s.beginLoading(n.Supply, len(n.Arcs))
	if err := s.loadArcs(0, n.Arcs); err != nil {
		return nil, cmp.Or(n.Validate(), err)
	}
	if err := s.endLoading(); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *solver) blank() *solver { return &solver{data: new(Data), build: s.build} }

func (s *solver) copyFrom(src *solver) {
	s.data.CopyFrom(src.data)
	if s.method == nil {
		s.method = s.build(s.data)
	}
	s.method.Copy(src.method)
	s.totals, s.last = src.totals, src.last
	s.shape.copyFrom(&src.shape)
	s.wide.copyFrom(&src.wide)
}

func (s *solver) Clone() solvers.Extended {
	clone := s.blank()
	clone.copyFrom(s)
	clone.view = view{potentials: slices.Clone(s.view.potentials), pricedUpTo: s.view.pricedUpTo}
	return clone
}

func (s *solver) Snapshot() solvers.Snapshot {
	snap := snapshot{s, s.blank()}
	snap.Retake()
	return snap
}

type snapshot struct{ live, saved *solver }

func (s snapshot) Retake() { s.saved.copyFrom(s.live) }

func (s snapshot) Restore() {
	if len(s.live.stack) > 0 {
		_ = s.live.Release(s.live.stack[0].name) // it is not stale
	}
	s.live.copyFrom(s.saved)
	s.live.attempts = attempts{}
	s.live.view.dropPotentials()
}
