package model

import (
	"fmt"
	"slices"

	"github.com/netreopt/netreopt/solvers"
)

// A removed arc stays in the Data with both bounds at zero, and a removed node
// with no supply, until an addition takes its place. So methods see a change of
// shape as a change of bounds.

// shape is the state of a network that has changed its shape.
type shape struct {
	arcNumber []int32  // by index, None if removed; empty until the shape changes
	freeArcs  Worklist // every removed arc, and maybe others
	nextFree  int
}

func (h *shape) copyFrom(src *shape) {
	Copy(&h.arcNumber, src.arcNumber)
	h.freeArcs.CopyFrom(&src.freeArcs)
	h.nextFree = src.nextFree
}

// leaving is the number of an arc that the batch under way removes: it is not yet free.
const leaving = -2

// A naming is what a number meant before the batch under way.
type naming struct {
	node   bool
	number int
	index  int32
}

// number returns the user's number for an arc, or None.
func (s *solver) number(arc int32) int {
	if !s.data.arcs.built {
		return int(arc)
	}
	return int(s.arcNumber[arc])
}

func (s *solver) AddNode(supply int64) (int, error) {
	number := s.data.nodes.count
	if err := s.Apply(solvers.NewNode(), solvers.SetSupply(number, supply)); err != nil {
		return None, err
	}
	return number, nil
}

func (s *solver) AddArc(a solvers.Arc) (int, error) {
	number := s.data.arcs.count
	var changes [5]solvers.Change
	if err := s.Apply(solvers.AppendArc(changes[:0], number, a)...); err != nil {
		return None, err
	}
	return number, nil
}

// applyByNumber is Apply for when arc numbers are not indexes. Additions go in at
// once, since they alter no answer, and the rest becomes a batch by index.
func (s *solver) applyByNumber(changes []solvers.Change) (err error) {
	d := s.data
	nodes, arcs := d.nodes.count, d.arcs.count
	if err := solvers.CheckArcNumbers(changes, arcs); err != nil {
		return err
	}
	if slices.ContainsFunc(changes, altersShape) {
		s.keepPotentials()
	}
	s.indexed, s.namings, s.lowered, s.repriced = s.indexed[:0], s.namings[:0], false, false
	s.method.Expect(Batch{})
	s.beginReshaping()
	for i := 0; i < len(changes) && err == nil; i++ {
		err = s.translate(changes[i])
	}
	if err == nil {
		err = s.applyByIndex(s.indexed)
	}
	if err != nil {
		for _, n := range slices.Backward(s.namings) {
			if n.node {
				s.freeNode(s.nameNode(n.number, n.index))
			} else {
				s.freeArc(s.nameArc(n.number, n.index))
			}
		}
		d.nodes.count, d.arcs.count = nodes, arcs
		return err
	}
	for _, n := range s.namings {
		if n.node {
			s.freeNode(n.index)
		} else {
			s.freeArc(n.index)
		}
	}
	s.fitWideBounds()
	return nil
}

func altersShape(c solvers.Change) bool {
	return c.Kind >= solvers.NodeAddition && c.Kind <= solvers.ArcRemoval
}

func (s *solver) translate(c solvers.Change) error {
	d := s.data
	switch c.Kind {
	case solvers.Cost, solvers.Upper, solvers.Lower, solvers.ArcRemoval:
		arc := d.arcs.index(c.Index)
		if arc == None {
			return d.arcs.missing("arc", c.Index)
		}
		if c.Index = int(arc); c.Kind == solvers.ArcRemoval {
			s.removeArc(arc)
			return nil
		}
	case solvers.Supply, solvers.NodeRemoval:
		node := d.nodes.index(c.Index)
		if node == None {
			return d.nodes.missing("node", c.Index)
		}
		if c.Kind == solvers.NodeRemoval {
			s.removeNode(c.Index, node)
			return nil
		}
		c.Index = int(node)
	case solvers.NodeAddition:
		return s.addNode()
	case solvers.ArcAddition:
		return s.addArc(c.Index, int(min(max(c.Value, None), solvers.MaxNodes)))
	default:
		return fmt.Errorf("%w: there is no %v with index %d", solvers.ErrInvalid, c.Kind, c.Index)
	}
	s.indexed = append(s.indexed, c)
	s.lowered = s.lowered || c.Kind == solvers.Lower
	s.repriced = s.repriced || c.Kind == solvers.Cost && abs(c.Value) > harmlessCost
	return nil
}

func (n *numbers) missing(noun string, number int) error {
	if uint(number) < uint(n.count) {
		return fmt.Errorf("%w: %s %d has been removed", solvers.ErrInvalid, noun, number)
	}
	return fmt.Errorf("%w: there is no %s %d", solvers.ErrInvalid, noun, number)
}

// beginReshaping builds the maps between numbers and indexes.
func (s *solver) beginReshaping() {
	if d := s.data; !d.arcs.built {
		d.nodes.build()
		d.arcs.build()
		d.markNodes()
		s.arcNumber = Resize(s.arcNumber, len(d.Links))
		s.freeArcs.Init(len(d.Links))
		for arc := range s.arcNumber {
			s.arcNumber[arc] = int32(arc)
		}
	}
}

// nameArc maps a number to an index or None, and returns what it had.
func (s *solver) nameArc(number int, arc int32) (old int32) {
	d := s.data
	if old = d.arcs.set(number, arc); old != None {
		s.arcNumber[old] = leaving
		d.Touch(old)
	}
	if arc != None {
		s.arcNumber[arc] = int32(number)
		d.Touch(arc)
	}
	d.Log(oldArcIndex, int32(number), int64(old), 0) // last, so that no whole copy has the entry without the write
	return old
}

func (s *solver) nameNode(number int, node int32) (old int32) {
	d := s.data
	if node != None {
		d.nodeInUse[node] = true
		s.view.noteNumber(node, number)
	}
	old = d.nodes.set(number, node)
	d.Log(oldNodeIndex, int32(number), int64(old), 0)
	return old
}

func (s *solver) freeArc(arc int32) {
	if arc != None {
		s.arcNumber[arc] = None
		s.freeArcs.Add(arc)
	}
}

func (s *solver) freeNode(node int32) {
	if node != None {
		s.data.nodeInUse[node] = false
		s.data.freeNodes.Add(node)
	}
}

func (s *solver) addNode() error {
	d := s.data
	if d.nodes.count == solvers.MaxNodes {
		return fmt.Errorf("%w: all %d node numbers have been used", solvers.ErrRange, solvers.MaxNodes)
	}
	node := int32(None)
	for list := &d.freeNodes; node == None && len(list.Items) > 0; list.Drop(len(list.Items) - 1) {
		if v := list.Items[len(list.Items)-1]; int(v) < len(d.Supply) && !d.nodeInUse[v] {
			node = v
		}
	}
	if node == None {
		node = int32(len(d.Supply))
		d.Log(NodeAdded, node, 0, 0)
		d.Supply = append(d.Supply, 0)
		d.nodeInUse = append(d.nodeInUse[:node], false)
		d.freeNodes.Fit(len(d.Supply))
		s.method.AddNode()
	}
	s.namings = append(s.namings, naming{true, d.nodes.count, s.nameNode(d.nodes.count, node)})
	d.nodes.count++
	return nil
}

func (s *solver) addArc(from, to int) error {
	d := s.data
	tail, head := d.nodes.index(from), d.nodes.index(to)
	switch {
	case tail == None:
		return d.nodes.missing("node", from)
	case head == None:
		return d.nodes.missing("node", to)
	case d.arcs.count == solvers.MaxArcs:
		return fmt.Errorf("%w: all %d arc numbers have been used", solvers.ErrRange, solvers.MaxArcs)
	}
	arc := s.takeFreeArc()
	if arc == None {
		// Arcs are never taken back, so one starts as a loop that no rollback can orphan.
		arc = int32(len(d.Links))
		d.Links, d.Upper = append(d.Links, Link{Tail: d.Root, Head: d.Root}), append(d.Upper, 0)
		s.arcNumber = append(s.arcNumber, None)
		s.freeArcs.Fit(len(d.Links))
		d.moved.Fit(len(d.Links))
		s.method.AddArc()
	}
	old := d.Links[arc]
	d.Log(OldEnds, arc, int64(old.Tail), int64(old.Head))
	d.Log(OldCost, arc, old.Cost, 0)
	s.replaceCost(old.Cost, 0)
	s.rewire(arc, tail, head, 0)
	s.namings = append(s.namings, naming{false, d.arcs.count, s.nameArc(d.arcs.count, arc)})
	d.arcs.count++
	return nil
}

// takeFreeArc returns a removed arc that the method has let go of, or None.
func (s *solver) takeFreeArc() int32 {
	list := &s.freeArcs
	for misses := 0; len(list.Items) > 0 && misses < 8; {
		// Removed arcs may linger in a tree, so the search goes round.
		if s.nextFree--; s.nextFree < 0 || s.nextFree >= len(list.Items) {
			s.nextFree = len(list.Items) - 1
		}
		arc := list.Items[s.nextFree]
		if s.arcNumber[arc] == None && s.method.Holds(arc) {
			misses++
		} else if list.Drop(s.nextFree); s.arcNumber[arc] == None {
			return arc
		}
	}
	return None
}

func (s *solver) rewire(arc, tail, head int32, cost int64) {
	old := s.data.Links[arc]
	s.data.Links[arc] = Link{tail, head, cost}
	s.method.Rewire(arc, old)
}

// harmlessCost is so small that removed arcs can keep it, which spares pivots.
const harmlessCost = solvers.MaxPathCost / solvers.MaxArcs / 64

func (s *solver) removeArc(arc int32) {
	d, number := s.data, s.number(arc)
	s.namings = append(s.namings, naming{false, number, s.nameArc(number, None)})
	s.indexed = append(s.indexed, solvers.SetUpper(int(arc), 0))
	if s.lowered || d.Lower(arc) != 0 {
		s.indexed = append(s.indexed, solvers.SetLower(int(arc), 0))
	}
	if s.repriced || abs(d.Links[arc].Cost) > harmlessCost {
		s.indexed = append(s.indexed, solvers.SetCost(int(arc), 0))
	}
}

func (s *solver) removeNode(number int, node int32) {
	s.star = s.method.AppendArcsAt(s.star[:0], node)
	for _, arc := range s.star {
		if s.arcNumber[arc] >= 0 {
			s.removeArc(arc)
		}
	}
	s.namings = append(s.namings, naming{true, number, s.nameNode(number, None)})
	s.indexed = append(s.indexed, solvers.SetSupply(int(node), 0))
}
