package fixed

import (
	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

// Whole numbers need no scales, so a reader can convert them ahead of the solver,
// and the given network need hear of them only when it is next looked at.

// Plain returns a change as an integer solver takes it, if its value is whole or no bound.
func (c Change) Plain() (solvers.Change, bool) {
	if c.Kind == solvers.Upper && c.Value == decimal.Inf {
		return solvers.SetUpper(c.Index, solvers.NoBound), true
	}
	return solvers.Change{Kind: c.Kind, Index: c.Index, Value: c.Value.Units}, c.Value == decimal.Whole(c.Value.Units)
}

// ApplyStep is Apply for each change, given also their plain forms, or nil if one has none.
// It keeps both lists until CatchUp, which must come before the network is read.
func (s *Solver) ApplyStep(changes []Change, plain []solvers.Change) {
	if s.plain && plain != nil && s.solver != nil && len(s.pending) == 0 {
		s.result.Status, s.pending, s.lagging = solvers.Unsolved, plain[:len(plain):len(plain)], append(s.lagging, changes)
		return
	}
	s.CatchUp()
	for _, c := range changes {
		s.Apply(c)
	}
}

// CatchUp brings the network up to date.
func (s *Solver) CatchUp() {
	for _, step := range s.lagging {
		for _, c := range step {
			s.Network.Apply(c)
		}
	}
	s.lagging = s.lagging[:0]
}
