package floats

import (
	"fmt"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// A Change is a [solvers.Change] in floats. Additions are not changes: see [Solver.AddNode] and [Solver.AddArc].
type Change struct {
	Kind  solvers.Kind
	Index int
	Value float64
}

// SetCost changes an arc's cost.
func SetCost(arc int, cost float64) Change { return Change{solvers.Cost, arc, cost} }

// SetUpper changes an arc's upper bound.
func SetUpper(arc int, bound float64) Change { return Change{solvers.Upper, arc, bound} }

// SetLower changes an arc's lower bound.
func SetLower(arc int, bound float64) Change { return Change{solvers.Lower, arc, bound} }

// SetSupply changes a node's supply.
func SetSupply(node int, supply float64) Change { return Change{solvers.Supply, node, supply} }

// RemoveNode removes a node, with its supply and its arcs.
func RemoveNode(node int) Change { return Change{Kind: solvers.NodeRemoval, Index: node} }

// RemoveArc removes an arc.
func RemoveArc(arc int) Change { return Change{Kind: solvers.ArcRemoval, Index: arc} }

// Apply makes the changes in order, or none of them. Only the final state has to be valid.
// However they are made, all changes since the last Solve reach the method as one batch.
func (s *Solver) Apply(changes ...Change) error {
	if s.arePlainCosts(changes) {
		for i := range changes {
			if c := &changes[i]; !s.inner.SetOpenCost(c.Index, c.Value) {
				s.inner.SetCost(c.Index, c.Value)
			}
		}
		return nil
	}
	s.changes = s.changes[:0]
	for _, c := range changes {
		if err := s.queue(c); err != nil {
			return err
		}
	}
	return s.inner.Apply(s.changes...)
}

// arePlainCosts is true of a batch that cannot fail, and so needs no way back.
func (s *Solver) arePlainCosts(changes []Change) bool {
	for i := range changes {
		if c := &changes[i]; c.Kind != solvers.Cost || !given.IsOrdinary(c.Value) || !s.inner.HasArc(c.Index) {
			return false
		}
	}
	return true
}

func (s *Solver) queue(c Change) (err error) {
	change := given.Change{Kind: c.Kind, Index: c.Index}
	switch c.Kind {
	case solvers.Cost, solvers.Upper, solvers.Lower, solvers.Supply:
		change.Value, err = interpret(c.Kind, c.Index, c.Value)
	case solvers.NodeRemoval, solvers.ArcRemoval:
	default:
		err = fmt.Errorf("%w: Apply takes no %v", solvers.ErrInvalid, c.Kind)
	}
	s.changes = append(s.changes, change)
	return err
}

// SetSupply changes a node's supply.
func (s *Solver) SetSupply(node int, supply float64) error { return s.Apply(SetSupply(node, supply)) }

// SetCost changes an arc's cost.
func (s *Solver) SetCost(arc int, cost float64) error {
	if given.IsOrdinary(cost) && (s.inner.SetOpenCost(arc, cost) || s.inner.SetCost(arc, cost)) {
		return nil
	}
	return s.Apply(SetCost(arc, cost))
}

// SetBounds changes an arc's bounds.
func (s *Solver) SetBounds(arc int, lower, upper float64) error {
	return s.Apply(SetLower(arc, lower), SetUpper(arc, upper))
}

// AddNode is that of a [solvers.Reshaper].
func (s *Solver) AddNode(supply float64) (node int, err error) {
	node = s.inner.Nodes()
	return s.add(node, given.Change{Kind: solvers.NodeAddition}, SetSupply(node, supply))
}

// AddArc is that of a [solvers.Reshaper].
func (s *Solver) AddArc(a Arc) (arc int, err error) {
	arc = s.inner.Arcs()
	addition := given.Change{Kind: solvers.ArcAddition, Index: int(a.From), Value: given.Whole(int64(a.To))}
	return s.add(arc, addition, SetLower(arc, a.Lower), SetUpper(arc, a.Upper), SetCost(arc, a.Cost))
}

func (s *Solver) add(number int, addition given.Change, values ...Change) (int, error) {
	s.changes = append(s.changes[:0], addition)
	for _, c := range values {
		if err := s.queue(c); err != nil {
			return -1, err
		}
	}
	if err := s.inner.Apply(s.changes...); err != nil {
		return -1, err
	}
	return number, nil
}
