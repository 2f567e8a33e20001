package model

import (
	"errors"
	"fmt"

	"github.com/netreopt/netreopt/solvers"
)

// Apply checks the whole batch, and only then hands it to the method.
func (s *solver) Apply(changes ...solvers.Change) error {
	if len(changes) == 0 {
		return nil
	}
	if !s.data.arcs.built {
		if err := s.applyByIndex(changes); err != errShape {
			return err
		}
	}
	return s.applyByNumber(changes)
}

// errShape is how survey says that a batch is for applyByNumber.
var errShape = errors.New("a change of shape")

// applyByIndex applies changes of values, which applyByNumber has translated if the shape has ever changed.
func (s *solver) applyByIndex(changes []solvers.Change) error {
	batch, plain, err := s.survey(changes)
	if err == nil && !plain {
		err = s.try(changes)
	}
	if err != nil {
		return err
	}
	s.expireAnswer()
	d, trackCosts := s.data, s.method.Expect(batch)
	if !trackCosts && batch.Costs > 0 {
		d.Overhaul()
	}
	if plain && batch.Costs == len(changes) {
		s.setPlainCosts(changes, trackCosts)
		return nil
	}
	for i, c := range changes {
		switch arc := int32(c.Index); {
		case c.Kind == solvers.Cost && plain:
			s.setCost(arc, c.Value, trackCosts)
		case c.Kind == solvers.Cost:
			s.setCost(arc, s.edits[i].final.Lower, trackCosts)
		case c.Kind == solvers.Supply && plain:
			s.setSupply(s.node(c), c.Value)
		case c.Kind == solvers.Supply:
			s.setSupply(s.node(c), s.edits[i].final.Lower)
		case plain:
			s.setBounds(arc, Bounds{d.Lower(arc), c.Value})
		default:
			s.setBounds(arc, s.edits[i].final)
		}
	}
	return nil
}

// setPlainCosts is the commonest batch, and the longest, at its barest.
func (s *solver) setPlainCosts(changes []solvers.Change, track bool) {
	links := s.data.Links
	if s.summed = false; !track {
		for i := range changes {
			links[changes[i].Index].Cost = changes[i].Value
		}
		s.data.Count(int64(len(changes)), Sifting)
		return
	}
	for i := range changes {
		if c := &changes[i]; links[c.Index].Cost != c.Value {
			s.data.Log(OldCost, int32(c.Index), links[c.Index].Cost, 0)
			s.method.SetCost(int32(c.Index), c.Value)
		}
	}
}

func (s *solver) node(c solvers.Change) int32 {
	if s.data.arcs.built {
		return int32(c.Index)
	}
	return s.data.nodes.index(c.Index)
}

func (s *solver) setCost(arc int32, cost int64, track bool) {
	l := &s.data.Links[arc]
	if s.replaceCost(l.Cost, cost); track && l.Cost != cost {
		s.data.Log(OldCost, arc, l.Cost, 0)
		s.method.SetCost(arc, cost)
	}
	l.Cost = cost
}

func (s *solver) setSupply(node int32, supply int64) {
	if old := s.data.Supply[node]; old != supply {
		s.replaceSupply(old, supply)
		s.data.Traffic += abs(supply) - abs(old)
		s.data.Log(OldSupply, node, old, 0)
		s.method.SetSupply(node, supply)
	}
}

func (s *solver) setBounds(arc int32, stated Bounds) {
	old, bounds := s.data.Bounds(arc), Bounds{stated.Lower, s.admit(arc, stated.Upper)}
	if old.Lower != bounds.Lower {
		s.replaceForced(old.Lower, bounds.Lower)
	}
	if old != bounds {
		s.data.LogBounds(arc)
		s.method.SetBounds(arc, bounds)
	}
}

// survey checks each change by itself. A plain batch is valid at every point on its way.
func (s *solver) survey(changes []solvers.Change) (batch Batch, plain bool, err error) {
	d, forced := s.data, s.forced
	arcs, nodes := uint(len(d.Links)), uint(len(d.Supply)-1)+uint(Flag(d.arcs.built))
	plain = true
	checked, top := leadingCosts(changes, arcs, s.topCost)
	for i := checked; i < len(changes); i++ {
		switch c := &changes[i]; {
		case c.Kind == solvers.Upper && uint(c.Index) < arcs:
			batch.Bounds++
			plain = plain && c.Value >= d.Lower(int32(c.Index))
		case tooLarge(c.Value) && c.Kind != solvers.Upper:
			return batch, false, sizeError(*c)
		case c.Kind == solvers.Cost && uint(c.Index) < arcs:
			top = max(top, c.Value, -c.Value)
		case c.Kind == solvers.Supply && uint(c.Index) < nodes:
			batch.Supplies++
			forced.Add(abs(c.Value))
		case c.Kind == solvers.Lower && uint(c.Index) < arcs:
			batch.Bounds++
			plain = false
		case altersShape(*c):
			return batch, false, errShape
		default:
			return batch, false, fmt.Errorf("%w: there is no %v with index %d", solvers.ErrInvalid, c.Kind, c.Index)
		}
	}
	batch.Costs, s.topCost = len(changes)-batch.Bounds-batch.Supplies, top
	return batch, plain && !forced.Exceeds(solvers.MaxForcedFlow) && d.safeCost(top), nil
}

// leadingCosts returns how many changes, from the first, give an arc a cost that is
// in range, and the largest size among those and top. Long batches are mostly such changes.
func leadingCosts(changes []solvers.Change, arcs uint, top int64) (count int, newTop int64) {
	for i := range changes {
		c := &changes[i]
		if c.Kind != solvers.Cost || uint(c.Index) >= arcs {
			return i, top
		}
		if uint64(c.Value+top) > uint64(2*top) {
			if tooLarge(c.Value) {
				return i, top
			}
			top = abs(c.Value)
		}
	}
	return len(changes), top
}

// An edit is one change of a batch under trial.
type edit struct {
	target *int64
	old    int64
	final  Bounds // the batch's last word on the target; Lower holds a cost or supply
}

// try writes the changes into the bare data, checks the outcome, and takes them
// back. It leaves the final values in s.edits.
func (s *solver) try(changes []solvers.Change) (err error) {
	d := s.data
	if !s.summed && !d.safeCost(s.topCost) {
		s.sumCosts(d)
	}
	trial := s.totals
	s.edits = s.edits[:0]
	for _, c := range changes {
		var target *int64
		switch c.Kind {
		case solvers.Cost:
			target = &d.Links[c.Index].Cost
			trial.replaceCost(*target, c.Value)
		case solvers.Upper:
			target = s.wide.stated(int32(c.Index), &d.Upper[c.Index])
		case solvers.Lower:
			target = d.lowerSlot(int32(c.Index))
			trial.replaceForced(*target, c.Value)
		default:
			target = &d.Supply[s.node(c)]
			trial.replaceSupply(*target, c.Value)
		}
		s.edits = append(s.edits, edit{target: target, old: *target})
		*target = c.Value
	}
	for i, c := range changes {
		final := &s.edits[i].final
		if final.Lower = *s.edits[i].target; c.Kind == solvers.Cost || c.Kind == solvers.Supply {
			continue
		}
		*final = Bounds{d.Lower(int32(c.Index)), *s.wide.stated(int32(c.Index), &d.Upper[c.Index])}
		if final.Lower > final.Upper && err == nil {
			err = fmt.Errorf("%w: arc %d has lower bound %d above upper bound %d", solvers.ErrInvalid, s.number(int32(c.Index)), final.Lower, final.Upper)
		}
	}
	if err == nil {
		err = trial.check(d)
	}
	for i := len(s.edits) - 1; i >= 0; i-- {
		*s.edits[i].target = s.edits[i].old
	}
	return err
}
