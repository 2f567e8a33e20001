package matrix

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/floats"
)

// A Solver solves one problem after another, each from the answer to the last. The zero value is
// ready. It keeps nothing of a Problem's memory, and serves one goroutine at a time.
type Solver struct {
	// The network has a node for each slot, and an arc for each pair that is allowed. Until it is built, those go to the draft.
	network *floats.Solver
	draft   floats.Network
	err     error // the first in posing a problem

	rows, columns side
	cells         [][]cell // by the slots of a row and a column
	stays         []cell   // by the slot of a row
	stayDemand    float64

	pairs   []slotPair // by arc
	removed int        // of those
	flows   []floats.ArcFlow
}

// Units that stay unmatched go to the first node, which has no slot.
const stayNode, staySlot = 0, -1

type slotPair struct{ row, column int32 }

type cell struct {
	cost float64
	arc  int // unless it is forbidden
}

// Solve solves a problem, which may differ from the last in any way.
func (s *Solver) Solve(ctx context.Context, p Problem) (Result, error) {
	if err := p.check(); err != nil {
		return Result{}, err
	}
	if s.isWasteful(&p) {
		*s = Solver{}
	}
	s.pose(&p)
	if err := s.err; err != nil {
		*s = Solver{}
		return Result{}, err
	}
	found, err := s.network.Solve(ctx)
	if err != nil || found.Status != solvers.Optimal {
		return Result{Status: found.Status}, err
	}
	pairs, err := s.readPairs()
	if err != nil {
		return Result{}, err
	}
	if p.Maximize {
		found.Objective = 0 - found.Objective // which is never -0
	}
	return Result{found.Status, found.Objective, pairs}, nil
}

// isWasteful reports whether vacant slots or removed arcs would far outnumber the others. Starting afresh then keeps the memory in bounds.
func (s *Solver) isWasteful(p *Problem) bool {
	const slack, slotsForOne, arcsForOne = 16, 2, 16
	hasVacant := len(s.rows.places) > slack+slotsForOne*len(p.Costs) || len(s.columns.places) > slack+slotsForOne*p.width()
	return hasVacant || s.removed > arcsForOne*(slack+len(s.pairs)-s.removed)
}

func (s *Solver) pose(p *Problem) {
	if s.network == nil {
		s.addNode()
		s.reserve(p)
	}
	s.rows.seat(len(p.Costs), p.RowKeys)
	s.columns.seat(p.width(), p.ColumnKeys)
	supply := s.poseAmounts(&s.rows, p.Supply, 1)
	s.poseAmounts(&s.columns, p.Demand, -1)
	s.fitCells()

	sign, stayCost, stayDemand := 1.0, forbidden, 0.0
	if p.Maximize {
		sign = -1
	}
	if p.UnmatchedCost != nil {
		// It exceeds the supply by more than rounding, and seldom changes.
		_, exponent := math.Frexp(supply)
		stayCost, stayDemand = sign**p.UnmatchedCost, math.Ldexp(2, max(exponent, 0))
	}
	if stayDemand != s.stayDemand {
		s.stayDemand = stayDemand
		s.setSupply(stayNode, -stayDemand)
	}
	for place, row := range s.rows.slots {
		s.poseRow(place, p.Costs[place], sign)
		s.setCost(&s.stays[row], stayCost, row, staySlot)
	}
	if s.network == nil && s.err == nil {
		s.network, s.err = floats.New(&s.draft, floats.Options{AllowSurplus: true, AllowShortage: true})
		s.draft = floats.Network{}
	}
}

// reserve makes room for the arcs of a first problem.
func (s *Solver) reserve(p *Problem) {
	arcs := len(p.Costs)
	for _, row := range p.Costs {
		for _, cost := range row {
			if given.IsOrdinary(cost) {
				arcs++
			}
		}
	}
	s.draft.Arcs, s.pairs = make([]floats.Arc, 0, arcs), make([]slotPair, 0, arcs)
}

// poseAmounts gives each slot of a side a node and its amount, and returns their sum.
func (s *Solver) poseAmounts(own *side, amounts []float64, sign float64) (total float64) {
	for slot := range own.places {
		if slot == len(own.nodes) {
			own.nodes, own.amounts = append(own.nodes, s.addNode()), append(own.amounts, 0)
		}
		if amount := own.amount(slot, amounts); amount != own.amounts[slot] {
			own.amounts[slot] = amount
			s.setSupply(own.nodes[slot], sign*amount)
		}
		total += own.amounts[slot]
	}
	return total
}

// fitCells adds forbidden ones for new slots.
func (s *Solver) fitCells() {
	for len(s.cells) < len(s.rows.places) {
		s.cells, s.stays = append(s.cells, nil), append(s.stays, cell{cost: forbidden})
	}
	for row, cells := range s.cells {
		cells = slices.Grow(cells, len(s.columns.places)-len(cells))
		for len(cells) < len(s.columns.places) {
			cells = append(cells, cell{cost: forbidden})
		}
		s.cells[row] = cells
	}
}

// poseRow leaves the arcs to vacant columns as they are, since those take nothing.
func (s *Solver) poseRow(place int, costs []float64, sign float64) {
	row := s.rows.slots[place]
	cells := s.cells[row]
	for at, column := range s.columns.slots {
		cost := sign * costs[at]
		if math.IsNaN(cost) {
			s.fail(invalid("the cost of row %d and column %d is NaN", place, at))
		}
		if !given.IsOrdinary(cost) {
			cost = forbidden
		}
		if cost != cells[column].cost {
			s.setCost(&cells[column], cost, row, column)
		}
	}
}

func (s *Solver) setCost(c *cell, cost float64, row, column int) {
	switch {
	case cost == c.cost:
	case c.cost == forbidden:
		c.arc = len(s.pairs)
		s.addArc(cost, row, column)
	case cost == forbidden:
		s.removed++
		s.fail(s.network.Apply(floats.RemoveArc(c.arc)))
	default:
		s.fail(s.network.SetCost(c.arc, cost))
	}
	c.cost = cost
}

func (s *Solver) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *Solver) addNode() int32 {
	if s.network == nil {
		s.draft.Supply = append(s.draft.Supply, 0)
		return int32(len(s.draft.Supply) - 1)
	}
	node, err := s.network.AddNode(0)
	s.fail(err)
	return int32(node)
}

func (s *Solver) setSupply(node int32, supply float64) {
	if s.network == nil {
		s.draft.Supply[node] = supply
		return
	}
	s.fail(s.network.SetSupply(int(node), supply))
}

func (s *Solver) addArc(cost float64, row, column int) {
	arc := floats.Arc{From: s.rows.nodes[row], To: stayNode, Upper: math.Inf(1), Cost: cost}
	if column != staySlot {
		arc.To = s.columns.nodes[column]
	}
	s.pairs = append(s.pairs, slotPair{int32(row), int32(column)})
	if s.network == nil {
		s.draft.Arcs = append(s.draft.Arcs, arc)
		return
	}
	_, err := s.network.AddArc(arc)
	s.fail(err)
}

func (s *Solver) readPairs() (pairs []Pair, err error) {
	s.flows, err = s.network.AppendFlows(s.flows[:0])
	pairs = make([]Pair, 0, len(s.flows))
	for _, f := range s.flows {
		if slots := s.pairs[f.Arc]; slots.column != staySlot {
			pairs = append(pairs, Pair{s.rows.places[slots.row], s.columns.places[slots.column], f.Flow})
		}
	}
	slices.SortFunc(pairs, func(a, b Pair) int { return cmp.Or(a.Row-b.Row, a.Column-b.Column) })
	return pairs, err
}
