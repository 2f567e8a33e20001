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

// Apply checks the whole batch, and only then hands it to the method.
func (s *solver) Apply(changes ...solvers.Change) error {
	if len(changes) == 0 {
		return nil
	}
	batch, top, err := s.survey(changes)
	if err != nil {
		return err
	}
	if batch.Costs < len(changes) || top > s.data.safeCost() {
		return s.applyOnTrial(batch, changes)
	}
	// Costs so small are in range whatever they replace.
	s.last, s.topCost, s.summed = solvers.Result{}, top, false
	links := s.data.Links
	if !s.method.Expect(batch) {
		for i := range changes {
			links[changes[i].Index].Cost = changes[i].Value
		}
		s.data.Count(int64(len(changes)), Sifting)
		return nil
	}
	for _, c := range changes {
		if links[c.Index].Cost != c.Value {
			s.method.SetCost(int32(c.Index), c.Value)
		}
	}
	return nil
}

// survey checks each change by itself, and returns a new value for topCost.
func (s *solver) survey(changes []solvers.Change) (batch Batch, top int64, err error) {
	arcs, nodes := uint(len(s.data.Links)), uint(len(s.data.Supply)-1)
	top = s.topCost
	for i := range changes {
		switch c := &changes[i]; {
		case tooLarge(c.Value) && c.Kind != solvers.Upper:
			return batch, 0, sizeError(*c)
		case c.Kind == solvers.Cost && uint(c.Index) < arcs:
			top = max(top, c.Value, -c.Value)
		case (c.Kind == solvers.Upper || c.Kind == solvers.Lower) && uint(c.Index) < arcs:
			batch.Bounds++
		case c.Kind == solvers.Supply && uint(c.Index) < nodes:
			batch.Supplies++
		default:
			return batch, 0, fmt.Errorf("%w: there is no %v with index %d", solvers.ErrInvalid, c.Kind, c.Index)
		}
	}
	batch.Costs = len(changes) - batch.Bounds - batch.Supplies
	return batch, top, nil
}

// applyOnTrial tries the batch on the bare data, takes it back, and if it was
// valid hands the final values to the method.
func (s *solver) applyOnTrial(batch Batch, changes []solvers.Change) error {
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
	trackCosts := s.method.Expect(batch)
	d, edits := s.data, s.edits[len(s.edits)-len(changes):]
	for i, c := range changes {
		final, index := edits[i].final, int32(c.Index)
		switch c.Kind {
		case solvers.Cost:
			if !trackCosts {
				d.Links[index].Cost = final.Lower
			} else if d.Links[index].Cost != final.Lower {
				s.method.SetCost(index, final.Lower)
			}
		case solvers.Supply:
			if index = d.node(c.Index); d.Supply[index] != final.Lower {
				d.Traffic += abs(final.Lower) - abs(d.Supply[index])
				s.method.SetSupply(index, final.Lower)
			}
		default:
			if final.Upper = s.wide.admit(index, final.Upper); d.Bounds[index] != final {
				d.LowerBounds = d.LowerBounds || final.Lower != 0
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
		var target *int64
		switch c.Kind {
		case solvers.Cost:
			target = &d.Links[c.Index].Cost
			s.replaceCost(*target, c.Value)
		case solvers.Upper:
			target = &d.Bounds[c.Index].Upper
		case solvers.Lower:
			target = &d.Bounds[c.Index].Lower
			s.replaceForced(*target, c.Value)
		default:
			target = &d.Supply[d.node(c.Index)]
			s.replaceSupply(*target, c.Value)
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
		if c.Kind == solvers.Lower {
			target := &s.data.Bounds[c.Index].Upper
			s.edits = append(s.edits, edit{target: target, old: *target})
			*target = s.wide.stated(int32(c.Index), *target)
		}
	}
}
