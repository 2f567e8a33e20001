package refine

import (
	"fmt"
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// edits are the slots that have changed. Additions show in the counts.
type edits struct {
	costs, bounds, supplies   []int32
	removedArcs, removedNodes []int32
	allCosts                  bool // in place of a list
}

// arcsForEdit is where a list of new costs becomes dearer than a pass over all of them.
const arcsForEdit, leastEdits = 48, 8

func (e *edits) clear() {
	e.costs, e.bounds, e.supplies = e.costs[:0], e.bounds[:0], e.supplies[:0]
	e.removedArcs, e.removedNodes, e.allCosts = e.removedArcs[:0], e.removedNodes[:0], false
}

// dropRepeats keeps the lists of amounts within the network's size, however many changes come before the draft takes them.
func (s *Solver) dropRepeats() {
	most := leastEdits + 2*(s.nodes.slots()+s.arcs.slots())
	for _, list := range [...]*[]int32{&s.edits.bounds, &s.edits.supplies, &s.restated} {
		if len(*list) > most {
			slices.Sort(*list)
			*list = slices.Compact(*list)
		}
	}
}

func (e edits) clone() edits {
	for _, list := range [...]*[]int32{&e.costs, &e.bounds, &e.supplies, &e.removedArcs, &e.removedNodes} {
		*list = slices.Clone(*list)
	}
	return e
}

// Nodes returns how many numbers have been given to nodes, which is the next.
func (s *Solver) Nodes() int { return s.nodes.count }

// Arcs is Nodes for arcs.
func (s *Solver) Arcs() int { return s.arcs.count }

// HasArc reports whether a number is that of an arc which has not been removed.
func (s *Solver) HasArc(arc int) bool { return s.arcs.slot(arc) != none }

// Cost returns that of an arc which has not been removed.
func (s *Solver) Cost(arc int) given.Value { return s.plain.Costs.At(s.arcs.slot(arc)) }

// SetOpenCost is SetCost, small enough to be inlined, in the middle of a long run of those. Otherwise it reports false.
func (s *Solver) SetOpenCost(arc int, cost float64) bool {
	// A removed arc has an infinite cost, as a forbidden one does.
	if uint(arc) >= uint(len(s.openCosts)) || s.openCosts[arc] > given.Boundless {
		return false
	}
	s.openCosts[arc] = cost
	return true
}

// SetCost is Apply for one finite cost. It reports whether there is such an arc.
func (s *Solver) SetCost(arc int, cost float64) bool {
	slot := s.arcs.slot(arc)
	if slot == none {
		return false
	}
	s.setCost(slot, given.FromFloat(cost))
	if s.gauge != nil {
		s.gauge.follow(given.Change{Kind: solvers.Cost, Index: arc})
	}
	if s.edits.allCosts && !s.isLogging && s.openCosts == nil {
		costs := s.plain.Costs.Open()
		s.openCosts, s.anchor.isSet = costs[:min(s.arcs.own, len(costs))], false
	}
	return true
}

// Apply makes changes whose values [given.Interpret] has passed. Only the final state has to be valid.
// After an error the solver is as it was.
func (s *Solver) Apply(changes ...given.Change) error {
	s.dropRepeats()
	s.keepPotentials(changes)
	before := s.begin()
	err := s.write(changes)
	s.end(before, err)
	if err == nil && s.gauge != nil {
		s.gauge.dropRepeats()
		for _, c := range changes {
			s.gauge.follow(c)
		}
	}
	return err
}

func (s *Solver) write(changes []given.Change) error {
	for _, c := range changes {
		if err := s.change(c); err != nil {
			return err
		}
	}
	for _, c := range changes {
		mayClash := c.Kind == solvers.Lower || c.Kind == solvers.Upper || c.Kind == solvers.Cost && c.Value.IsInf()
		if !mayClash || !s.HasArc(c.Index) {
			continue
		}
		if err := s.plain.Given(s.arcs.slot(c.Index)).Check(); err != nil {
			return fmt.Errorf("%w: arc %d %w", solvers.ErrInvalid, c.Index, err)
		}
	}
	return nil
}

func (s *Solver) change(c given.Change) error {
	switch c.Kind {
	case solvers.NodeAddition:
		return s.addNode()
	case solvers.ArcAddition:
		return s.addArc(c.Index, int(c.Value.Float()))
	case solvers.Supply, solvers.NodeRemoval:
		node := s.nodes.slot(c.Index)
		if node == none {
			return s.nodes.missing("node", c.Index)
		} else if c.Kind == solvers.Supply {
			s.stateSupply(node, c.Value)
		} else {
			s.removeNode(node)
		}
		return nil
	}
	switch arc := s.arcs.slot(c.Index); {
	case arc == none:
		return s.arcs.missing("arc", c.Index)
	case c.Kind == solvers.Cost:
		s.setCost(arc, c.Value)
	case c.Kind == solvers.Lower || c.Kind == solvers.Upper:
		s.setAmount(c.Kind, arc, c.Value)
	case c.Kind == solvers.ArcRemoval:
		s.removeArc(arc)
	default:
		return fmt.Errorf("%w: there is no %v with index %d", solvers.ErrInvalid, c.Kind, c.Index)
	}
	return nil
}

func (s *Solver) setCost(arc int, cost given.Value) {
	if s.isLogging {
		s.log(solvers.Cost, arc)
	}
	old := s.plain.Costs.Float(arc)
	s.plain.Costs.Set(arc, cost)
	s.standing = unsolved

	// Two numbers with the same float may differ in later digits.
	travel := math.Abs(cost.Float()-old) + floatError*math.Abs(old)
	if travel < given.Boundless*4 {
		s.anchor.travel += travel
	} else { // the arc is forbidden, or was
		s.edits.bounds = append(s.edits.bounds, int32(arc))
		s.expireAmounts()
	}
	if e := &s.edits; !e.allCosts {
		e.costs = append(e.costs, int32(arc))
		e.allCosts = len(e.costs) > leastEdits+len(s.plain.Ends)/arcsForEdit
	}
}

// setAmount sets a bound, or a supply of the plain network.
func (s *Solver) setAmount(kind solvers.Kind, slot int, amount given.Value) {
	column := s.plain.Column(kind)
	if column.At(slot).Equal(amount) {
		return
	}
	if s.isLogging {
		s.log(kind, slot)
	}
	column.Set(slot, amount)
	s.expireAmounts()
	if kind == solvers.Supply {
		s.edits.supplies = append(s.edits.supplies, int32(slot))
	} else {
		s.edits.bounds = append(s.edits.bounds, int32(slot))
	}
}

// expireAmounts forgets what was known of the feasible flows.
func (s *Solver) expireAmounts() {
	s.standing, s.isFeasible, s.anchor.isSet = unsolved, false, false
}

func (s *Solver) addNode() error {
	if s.nodes.count == solvers.MaxNodes {
		return fmt.Errorf("%w: all %d node numbers have been used", solvers.ErrRange, solvers.MaxNodes)
	}
	s.joinHubs(s.newNode(live))
	s.liveNodes++
	return nil
}

func (s *Solver) newNode(u use) (slot int) {
	s.plain.Supplies.Append(given.Value{})
	s.supplies.Append(given.Value{})
	s.standing = unsolved
	return s.nodes.add(u)
}

func (s *Solver) addArc(from, to int) error {
	tail, head := s.nodes.slot(from), s.nodes.slot(to)
	switch {
	case tail == none:
		return s.nodes.missing("node", from)
	case head == none:
		return s.nodes.missing("node", to)
	case s.arcs.count == solvers.MaxArcs:
		return fmt.Errorf("%w: all %d arc numbers have been used", solvers.ErrRange, solvers.MaxArcs)
	}
	s.newArc(live, given.Arc{Ends: given.Ends{From: int32(tail), To: int32(head)}})
	s.liveArcs++
	return nil
}

// newArc adds an arc whose bounds are zero.
func (s *Solver) newArc(u use, a given.Arc) (slot int) {
	s.plain.AddArc(a)
	s.standing = unsolved
	return s.arcs.add(u)
}

func (s *Solver) removeArc(arc int) {
	if s.arcs.use(arc) == live {
		s.liveArcs--
	}
	s.setAmount(solvers.Lower, arc, given.Value{})
	s.setAmount(solvers.Upper, arc, given.Value{})
	if s.isLogging {
		s.log(solvers.Cost, arc)
	}
	s.plain.Costs.Set(arc, given.Inf)
	s.retire(solvers.ArcRemoval, arc)
	s.edits.removedArcs = append(s.edits.removedArcs, int32(arc))
}

func (s *Solver) removeNode(node int) {
	s.stateSupply(node, given.Value{})
	s.setAmount(solvers.Supply, node, given.Value{})
	s.incidence.extend(&s.plain)
	for end := s.incidence.latest[node]; end != none; end = s.incidence.before[end] {
		if arc := int(end / 2); s.arcs.use(arc) != removed {
			s.removeArc(arc)
		}
	}
	s.retire(solvers.NodeRemoval, node)
	s.liveNodes--
	s.edits.removedNodes = append(s.edits.removedNodes, int32(node))
}

func (s *Solver) retire(removal solvers.Kind, slot int) {
	n := s.numberingOf(removal)
	if s.isLogging {
		s.journal = append(s.journal, entry{kind: removal, slot: int32(slot), use: n.use(slot)})
	}
	n.setUse(slot, removed)
	s.removed++
	s.standing = unsolved
}

func (s *Solver) numberingOf(removal solvers.Kind) *numbering {
	if removal == solvers.NodeRemoval {
		return &s.nodes
	}
	return &s.arcs
}
