package model

import (
	"math"
	"sync/atomic"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/int128"
)

// A checkpoint is the few values that have no entries, and the start of those that undo the rest.
type checkpoint struct {
	name  solvers.Checkpoint
	start int

	totals              totals
	last                solvers.Result
	objective           int128.Sum
	traffic             int64
	nodeCount, arcCount int

	// If the logging ended, a copy of everything at the time, and the length of the log.
	saved   *solver
	savedAt int
}

type checkpoints struct {
	stack    []checkpoint
	lastName solvers.Checkpoint
	spare    *solver // memory for the next copy
}

// Solvers take names a block at a time, so that no two have the same.
var nameBlocks atomic.Uint64

const nameBlock = 1 << 20

func (s *solver) Checkpoint() solvers.Checkpoint {
	if s.lastName%nameBlock == 0 {
		s.lastName = solvers.Checkpoint(nameBlocks.Add(1) * nameBlock)
	}
	s.lastName++
	s.push(s.lastName)
	return s.lastName
}

func (s *solver) push(name solvers.Checkpoint) {
	d := s.data
	if d.saveAll == nil {
		d.saveAll = s.saveAll
	}
	s.stack = append(s.stack, checkpoint{
		name: name, start: len(d.entries), totals: s.totals, last: s.last, objective: d.Objective, traffic: d.Traffic,
		nodeCount: d.nodes.count, arcCount: d.arcs.count,
	})
	d.Logging, d.open, d.limit = true, true, math.MaxInt
	s.method.Mark()
	s.resumeLogging()
}

// LogLimit is the most entries for each arc and node between two checkpoints. They then take
// about as much memory as a copy of everything. Tests lower it.
var LogLimit = 4

func (s *solver) resumeLogging() {
	d := s.data
	if d.open = len(s.stack) > 0; !d.open {
		d.Logging, d.entries = false, d.entries[:0]
		return
	}
	top := &s.stack[len(s.stack)-1]
	d.Logging, d.limit = top.saved == nil, top.start+LogLimit*(len(d.Links)+len(d.Supply))
}

func (s *solver) saveAll() {
	top := &s.stack[len(s.stack)-1]
	if top.saved, s.spare = s.spare, nil; top.saved == nil {
		top.saved = s.blank()
	}
	top.saved.copyFrom(s)
	top.savedAt, s.data.Logging = len(s.data.entries), false
}

// pop takes a checkpoint and the later ones off the stack. It returns that one,
// with the earliest copy that any of them had.
func (s *solver) pop(name solvers.Checkpoint) (c checkpoint, found bool) {
	for i := len(s.stack) - 1; i >= 0; i-- {
		saved, savedAt := c.saved, c.savedAt
		if c = s.stack[i]; c.saved == nil {
			c.saved, c.savedAt = saved, savedAt
		}
		if c.name == name {
			clear(s.stack[i:])
			s.stack = s.stack[:i]
			return c, true
		}
	}
	return c, false
}

func (s *solver) Release(name solvers.Checkpoint) error {
	c, found := s.pop(name)
	if !found {
		return solvers.ErrStale
	}
	if len(s.stack) > 0 {
		top := &s.stack[len(s.stack)-1]
		if top.saved == nil {
			top.saved, top.savedAt, c.saved = c.saved, c.savedAt, nil
		}
		if top.saved != nil {
			s.data.entries = s.data.entries[:top.savedAt]
		}
	}
	if c.saved != nil {
		s.spare = c.saved
	}
	s.resumeLogging()
	if d := s.data; d.Logging && len(d.entries) > d.limit {
		s.saveAll() // the earlier checkpoint has inherited the entries, and may never get one of its own
	}
	return nil
}

func (s *solver) Rollback(name solvers.Checkpoint) error {
	c, found := s.pop(name)
	if !found {
		return solvers.ErrStale
	}
	d := s.data
	d.Logging = false
	if c.saved != nil {
		if learner, learns := s.method.(Learner); learns {
			learner.Teach(c.saved.method)
		}
		meter := d.Meter
		s.copyFrom(c.saved)
		s.method.DropIndex() // the copy may be from the middle of a pivot
		d.Meter, d.entries, s.spare = meter, d.entries[:c.savedAt], c.saved
	}
	for i := len(d.entries) - 1; i >= c.start; i-- {
		s.undo(d.entries[i])
	}
	d.entries = d.entries[:c.start]
	s.totals, s.last, d.Objective, d.Traffic, s.attempts = c.totals, c.last, c.objective, c.traffic, attempts{}
	d.nodes.count, d.arcs.count = c.nodeCount, c.arcCount
	s.view.dropPotentials()
	s.push(name)
	return nil
}

func (s *solver) undo(e Entry) {
	switch d := s.data; e.Kind {
	case OldCost:
		d.Links[e.At].Cost = e.A
	case OldBounds:
		d.StoreBounds(e.At, Bounds{e.A, e.B})
		s.wide.notice(e.B)
		d.Touch(e.At)
	case OldEnds:
		s.rewire(e.At, int32(e.A), int32(e.B), d.Links[e.At].Cost)
	case OldSupply:
		d.Supply[e.At] = e.A
	case NodeAdded:
		d.Supply = d.Supply[:e.At]
	case oldWideBound:
		s.wide.set(e.At, e.A)
	case oldArcIndex:
		s.freeArc(s.nameArc(int(e.At), int32(e.A)))
	case oldNodeIndex:
		s.freeNode(s.nameNode(int(e.At), int32(e.A)))
	}
	s.method.Undo(e)
}
