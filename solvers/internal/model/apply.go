package model

import (
	"fmt"

	"github.com/netreopt/netreopt/solvers"
)

// An edit is one change of a batch under trial.
type edit struct {
	target *int64
	old    int64
	final  Bounds // the batch's last word on the target; Lower holds a cost or supply
}

// Apply tries the batch on the bare data, takes it back, and only if it was
// valid hands the final values to the method.
func (s *solver) Apply(changes ...solvers.Change) error {
	if len(changes) == 0 {
		return nil
	}
	before := s.totals
	err := s.try(changes)
	for i := len(s.edits) - 1; i >= 0; i-- {
		*s.edits[i].target = s.edits[i].old
	}
	if err != nil {
		s.totals = before
		return err
	}
	s.last = solvers.Result{}
	d, edits := s.data, s.edits[len(s.edits)-len(changes):]
	for i, c := range changes {
		final, index := edits[i].final, int32(c.Index)
		switch c.Kind {
		case solvers.Cost:
			if d.Links[index].Cost != final.Lower {
				s.method.SetCost(index, final.Lower)
			}
		case solvers.Supply:
			if d.Supply[index] != final.Lower {
				d.Traffic += abs(final.Lower) - abs(d.Supply[index])
				s.method.SetSupply(index, final.Lower)
			}
		default:
			if final.Upper = s.wide.admit(index, final.Upper); d.Bounds[index] != final {
				s.method.SetBounds(index, final)
			}
		}
	}
	return nil
}

// try writes the changes into the data, logging them in s.edits, and checks the outcome.
func (s *solver) try(changes []solvers.Change) error {
	d := s.data
	s.edits = s.edits[:0]
	if s.wide.count > 0 {
		s.exposeWideBounds(changes)
	}
	for _, c := range changes {
		if c.Kind != solvers.Upper && tooLarge(c.Value) {
			return sizeError(c)
		}
		var target *int64
		switch isArc := uint(c.Index) < uint(len(d.Links)); {
		case c.Kind == solvers.Cost && isArc:
			target = &d.Links[c.Index].Cost
			s.replaceCost(*target, c.Value)
		case c.Kind == solvers.Upper && isArc:
			target = &d.Bounds[c.Index].Upper
		case c.Kind == solvers.Lower && isArc:
			target = &d.Bounds[c.Index].Lower
			s.replaceForced(*target, c.Value)
		case c.Kind == solvers.Supply && uint(c.Index) < uint(len(d.Supply)):
			target = &d.Supply[c.Index]
			s.replaceSupply(*target, c.Value)
		default:
			return fmt.Errorf("%w: there is no %v with index %d", solvers.ErrInvalid, c.Kind, c.Index)
		}
		s.edits = append(s.edits, edit{target: target, old: *target})
		*target = c.Value
	}
	edits := s.edits[len(s.edits)-len(changes):]
	for i, c := range changes {
		if c.Kind == solvers.Cost || c.Kind == solvers.Supply {
			edits[i].final.Lower = *edits[i].target
			continue
		}
		b := d.Bounds[c.Index]
		if b.Lower > b.Upper {
			return fmt.Errorf("%w: arc %d has lower bound %d above upper bound %d",
				solvers.ErrInvalid, c.Index, b.Lower, b.Upper)
		}
		edits[i].final = b
	}
	return s.totals.check(d)
}

// exposeWideBounds puts the stated upper bound into the data, for the length
// of the trial, wherever the batch changes a lower bound.
func (s *solver) exposeWideBounds(changes []solvers.Change) {
	for _, c := range changes {
		if c.Kind == solvers.Lower && uint(c.Index) < uint(len(s.data.Links)) {
			target := &s.data.Bounds[c.Index].Upper
			s.edits = append(s.edits, edit{target: target, old: *target})
			*target = s.wide.stated(int32(c.Index), *target)
		}
	}
}
