// Package matrix solves assignment and transport problems that are held as a matrix of costs.
//
// [Solve] is one call. A [Solver] takes one matrix after another, finds what has changed, and
// starts from its last answer. Both stand on package floats, so the pairs are exactly optimal.
package matrix

import (
	"context"
	"fmt"
	"math"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// A Problem pairs rows with columns.
type Problem struct {
	// Costs has a cost for each row and column. An infinite one, of either sign, forbids the pair, as does a size of 2^63 or more.
	Costs [][]float64

	// Supply and Demand are the amounts of the rows and the columns. Nil is one for each, as in an assignment.
	// All of the side with the smaller total is used.
	Supply, Demand []float64

	// Maximize takes the costs as gains, and the UnmatchedCost too.
	Maximize bool

	// With an UnmatchedCost, any unit of a row may stay unmatched at that cost, and any of a column for nothing.
	UnmatchedCost *float64

	// RowKeys and ColumnKeys tell a Solver which rows and columns it has seen before. Nil is their places.
	// Keys affect the time, and which of several optima is found.
	RowKeys, ColumnKeys []int
}

// A Result has pairs only if its Status is Optimal. It is Infeasible if forbidden pairs keep some of the smaller side unused.
type Result struct {
	Status    solvers.Status
	Objective float64 // to within 1e-12 of its size
	Pairs     []Pair  // by row, and then by column
}

// A Pair is the places of a row and a column in the Problem, and the amount between them.
type Pair struct {
	Row, Column int
	Amount      float64
}

// Solve solves one problem. A malformed one gets [solvers.ErrInvalid].
func Solve(ctx context.Context, p Problem) (Result, error) { return new(Solver).Solve(ctx, p) }

// width is that of the costs. With no rows, only the other fields tell.
func (p *Problem) width() int {
	if len(p.Costs) > 0 {
		return len(p.Costs[0])
	}
	return max(len(p.Demand), len(p.ColumnKeys))
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", solvers.ErrInvalid, fmt.Sprintf(format, args...))
}

// check leaves the costs to the pass that reads them.
func (p *Problem) check() error {
	for i, row := range p.Costs {
		if len(row) != p.width() {
			return invalid("row %d has %d costs, but row 0 has %d", i, len(row), p.width())
		}
	}
	if p.UnmatchedCost != nil && !given.IsOrdinary(*p.UnmatchedCost) {
		return invalid("the unmatched cost %v is not finite", *p.UnmatchedCost)
	}
	if err := checkSide("row", len(p.Costs), p.Supply, p.RowKeys); err != nil {
		return err
	}
	return checkSide("column", p.width(), p.Demand, p.ColumnKeys)
}

func checkSide(noun string, count int, amounts []float64, keys []int) error {
	if amounts != nil && len(amounts) != count || keys != nil && len(keys) != count {
		return invalid("there are %d %ss, but %d amounts and %d keys for them", count, noun, len(amounts), len(keys))
	}
	for i, amount := range amounts {
		if amount < 0 || !given.IsOrdinary(amount) {
			return invalid("%s %d has the amount %v, which is negative or not finite", noun, i, amount)
		}
	}
	return nil
}

// forbidden is the cost of a pair that has no arc.
var forbidden = math.Inf(1)
