package model

import (
	"cmp"
	"context"
	"fmt"

	"github.com/netreopt/netreopt/solvers"
)

// solver implements solvers.Solver on top of a Method.
type solver struct {
	data   *Data
	method Method
	build  func(*Data) Method
	ledger

	edits  []edit // scratch of Apply
	inside []bool // scratch of Solution
	flows  []int64
}

// ledger is what a snapshot saves beside the method's state.
type ledger struct {
	totals
	wide wideBounds
	last solvers.Result // Unsolved unless it answers the problem as it stands
}

func (l *ledger) CopyFrom(src *ledger) {
	l.totals, l.last = src.totals, src.last
	l.wide.copyFrom(&src.wide)
}

// New checks n, and returns a solver for a copy of it that uses the method
// which build makes.
func New(n *solvers.Network, build func(*Data) Method) (solvers.Solver, error) {
	if n == nil || len(n.Supply) > solvers.MaxNodes || len(n.Arcs) > solvers.MaxArcs {
		return nil, n.Validate()
	}
	data := &Data{
		Links: Make[Link](len(n.Arcs)), Bounds: Make[Bounds](len(n.Arcs)),
		Supply: make([]int64, len(n.Supply)+1), Root: int32(len(n.Supply)),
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
		data.LowerBounds = data.LowerBounds || a.Lower != 0
		data.Links[i] = Link{a.From, a.To, a.Cost}
		data.Bounds[i] = Bounds{a.Lower, s.wide.admit(int32(i), a.Upper)}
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
	links, bounds := s.data.Links[:len(arcs)], s.data.Bounds[:len(arcs)]
	nodes, top, threshold := uint32(s.data.Root), uint64(s.topCost), uint64(s.wide.threshold)
	for ; i < len(arcs); i++ {
		a := &arcs[i]
		if uint32(a.From) >= nodes || uint32(a.To) >= nodes || a.Lower != 0 || uint64(a.Cost)+top > 2*top ||
			uint64(a.Upper) > threshold && a.Upper != solvers.NoBound {
			break
		}
		links[i], bounds[i].Upper = Link{a.From, a.To, a.Cost}, a.Upper
	}
	return i
}

func (s *solver) Solve(ctx context.Context) (solvers.Result, error) {
	s.last = solvers.Result{}
	if err := ctx.Err(); err != nil {
		return s.last, err
	}
	status, err := s.optimize(ctx)
	if err != nil {
		return s.last, err
	}
	result := solvers.Result{Status: status, Stats: s.data.Stats}
	if status == solvers.Optimal {
		var fits bool
		if result.Objective, fits = s.data.Objective.Int64(); !fits {
			return s.last, fmt.Errorf("%w: the optimal objective does not fit in 64 bits", solvers.ErrRange)
		}
	}
	s.data.resetStats()
	s.last = result
	return result, nil
}

func (s *solver) optimize(ctx context.Context) (solvers.Status, error) {
	if s.imbalance != 0 {
		return solvers.Infeasible, nil
	}
	for {
		status, err := s.method.Optimize(ctx)
		if err != nil || status == solvers.Infeasible || s.wide.count == 0 {
			return status, err
		}
		if enforced, err := s.enforceWideBounds(status); err != nil || !enforced {
			return status, err
		}
	}
}

func (s *solver) copyFrom(src *solver) {
	s.data.CopyFrom(src.data)
	if s.method == nil {
		s.method = s.build(s.data)
	}
	s.method.Copy(src.method)
	s.ledger.CopyFrom(&src.ledger)
}

func (s *solver) Snapshot() solvers.Snapshot {
	snap := snapshot{s, &solver{data: new(Data), build: s.build}}
	snap.Retake()
	return snap
}

type snapshot struct{ live, saved *solver }

func (s snapshot) Restore() { s.live.copyFrom(s.saved) }
func (s snapshot) Retake()  { s.saved.copyFrom(s.live) }
