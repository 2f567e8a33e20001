package model

import (
	"cmp"

	"github.com/netreopt/netreopt/solvers"
)

// solver implements solvers.Extended on top of a Method.
type solver struct {
	data   *Data
	method Method
	build  func(*Data) Method
	ledger
	checkpoints
	support support
	stops   int // by a limit, since the last change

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

	// Of Solution.
	inside []bool
	flows  []int64
	cycle  []int32
}

var _ solvers.Extended = (*solver)(nil)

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
	data := &Data{
		Links: Make[Link](len(n.Arcs)), Upper: Make[int64](len(n.Arcs)),
		Supply: make([]int64, len(n.Supply)+1), Root: int32(len(n.Supply)),
		nodes: numbers{count: len(n.Supply)}, arcs: numbers{count: len(n.Arcs)},
	}
	s := &solver{data: data, build: build}
	s.wide = newWideBounds(len(n.Arcs))
	copy(data.Supply, n.Supply)
	for i := s.loadPlain(n.Arcs, 0); i < len(n.Arcs); i = s.loadPlain(n.Arcs, i+1) {
		a := n.Arcs[i]
		switch {
		case max(uint32(a.From), uint32(a.To)) >= uint32(data.Root) || a.Lower > a.Upper:
			return nil, n.Validate()
		case tooLarge(a.Cost):
			return nil, cmp.Or(n.Validate(), sizeError(solvers.SetCost(i, a.Cost)))
		case tooLarge(a.Lower):
			return nil, cmp.Or(n.Validate(), sizeError(solvers.SetLower(i, a.Lower)))
		}
		s.replaceCost(0, a.Cost)
		s.replaceForced(0, a.Lower)
		data.Links[i] = Link{a.From, a.To, a.Cost}
		data.StoreBounds(int32(i), Bounds{a.Lower, s.admit(int32(i), a.Upper)})
	}
	for v, supply := range n.Supply {
		if tooLarge(supply) {
			return nil, sizeError(solvers.SetSupply(v, supply))
		}
		s.replaceSupply(0, supply)
		data.Traffic += abs(supply)
	}
	if err := s.totals.check(data); err != nil {
		return nil, err
	}
	s.method = build(data)
	return s, nil
}

// loadPlain copies arcs from the i-th on, and returns the first that needs a closer look.
func (s *solver) loadPlain(arcs []solvers.Arc, i int) int {
	links, uppers := s.data.Links[:len(arcs)], s.data.Upper[:len(arcs)]
	nodes, top, threshold := uint32(s.data.Root), uint64(s.topCost), uint64(s.wide.threshold)
	for ; i < len(arcs); i++ {
		a := &arcs[i]
		if uint32(a.From) >= nodes || uint32(a.To) >= nodes || a.Lower != 0 || uint64(a.Cost)+top > 2*top ||
			uint64(a.Upper) > threshold && a.Upper != solvers.NoBound {
			break
		}
		links[i], uppers[i] = Link{a.From, a.To, a.Cost}, a.Upper
	}
	return i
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
	s.live.stops = 0
}
