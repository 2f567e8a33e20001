package matrix

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// A Solver solves one problem after another, each from the answer to the last. The zero value is
// ready. It keeps nothing of a Problem's memory, and serves one goroutine at a time.
type Solver struct {
	rows, columns side
	cells         [][]cell // by the slot of a row: first its cost of staying unmatched, and then by the slot of a column
	stayDemand    float64

	network *network // nil until the first problem
	edits   []spot   // that it has not had
	turns   int      // how many of those allow a pair or forbid one
}

type cell struct {
	cost float64
	arc  int32 // noArc if the network has none
}

const noArc = -1

// stay is the place in a row of cells of the units that stay unmatched.
const stay = 0

// A spot is a place in the cells.
type spot struct{ row, at int32 }

// Solve solves a problem, which may differ from the last in any way.
func (s *Solver) Solve(ctx context.Context, p Problem) (Result, error) {
	if err := p.check(); err != nil {
		return Result{}, err
	}
	if s.rows.isWasteful(len(p.Costs)) || s.columns.isWasteful(p.width()) {
		*s = Solver{}
	}
	if err := s.pose(&p); err != nil {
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

func (s *Solver) pose(p *Problem) (err error) {
	s.rows.seat(len(p.Costs), p.RowKeys, p.Supply)
	s.columns.seat(p.width(), p.ColumnKeys, p.Demand)
	s.fitCells()
	sign, stayCost := 1.0, forbidden
	if p.Maximize {
		sign = -1
	}
	s.stayDemand = 0
	if p.UnmatchedCost != nil {
		// The demand exceeds the supply by more than rounding, and seldom changes.
		_, exponent := math.Frexp(s.rows.total)
		stayCost, s.stayDemand = sign**p.UnmatchedCost, math.Ldexp(2, max(exponent, 0))
	}
	s.edits, s.turns = s.edits[:0], 0
	for place, row := range s.rows.slots {
		s.setCost(row, stay, stayCost)
		if column := s.poseRow(row, p.Costs[place], sign); column >= 0 {
			return invalid("the cost of row %d and column %d is NaN", place, column)
		}
	}
	if s.network != nil && s.network.isWorthEditing(s.turns) {
		return s.network.edit(s)
	}
	s.network, err = build(s)
	return err
}

// fitCells adds forbidden ones for new slots.
func (s *Solver) fitCells() {
	width := 1 + len(s.columns.places)
	for len(s.cells) < len(s.rows.places) {
		s.cells = append(s.cells, nil)
	}
	for row, cells := range s.cells {
		cells = slices.Grow(cells, width-len(cells))
		for len(cells) < width {
			cells = append(cells, cell{forbidden, noArc})
		}
		s.cells[row] = cells
	}
}

// poseRow leaves the cells of vacant columns as they are, since those take nothing. It returns the place of a NaN, or -1.
func (s *Solver) poseRow(row int, costs []float64, sign float64) (nan int) {
	cells := s.cells[row]
	for place, column := range s.columns.slots {
		cost := sign * costs[place]
		if math.IsNaN(cost) {
			return place
		}
		if !given.IsOrdinary(cost) {
			cost = forbidden
		}
		if cost != cells[1+column].cost {
			s.setCost(row, 1+column, cost)
		}
	}
	return -1
}

func (s *Solver) setCost(row, at int, cost float64) {
	c := &s.cells[row][at]
	if s.network != nil && cost != c.cost {
		s.edits = append(s.edits, spot{int32(row), int32(at)})
		if cost == forbidden || c.cost == forbidden {
			s.turns++
		}
	}
	c.cost = cost
}

func (s *Solver) readPairs() (pairs []Pair, err error) {
	n := s.network
	n.flows, err = n.AppendFlows(n.flows[:0])
	pairs = make([]Pair, 0, len(n.flows))
	for _, f := range n.flows {
		if place := n.cellOf[f.Arc]; place.at != stay {
			pairs = append(pairs, Pair{s.rows.places[place.row], s.columns.places[place.at-1], f.Flow})
		}
	}
	slices.SortFunc(pairs, func(a, b Pair) int { return cmp.Or(a.Row-b.Row, a.Column-b.Column) })
	return pairs, err
}
