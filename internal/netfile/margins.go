package netfile

import (
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
)

// doubtMargins warns of an assignment that has the shape of a transport problem, whatever its titles say.
func (r *matrixReader) doubtMargins() {
	if r.Assignment && r.hasMargins() {
		const doubt = "the last row and column look like demands and supplies, but are read as costs; " +
			"for a transport problem, call them exactly demand and supply"
		r.warnAt(r.lines, r.rows[len(r.rows)-1].Line, doubt)
	}
}

// hasMargins is true if the last row and column hold amounts, and meet in a cell that holds their total or nothing.
func (r *matrixReader) hasMargins() bool {
	lastRow, lastColumn := len(r.rows)-1, len(r.rows[0].Cells)-1
	cell := func(row, column int) given.Value { return r.Costs.At(row*(lastColumn+1) + column) }
	var supplies, demands []given.Value
	for row := range lastRow {
		supplies = append(supplies, cell(row, lastColumn))
	}
	for column := range lastColumn {
		demands = append(demands, cell(lastRow, column))
	}
	supply, areSupplies := sumOfAmounts(supplies)
	demand, areDemands := sumOfAmounts(demands)
	// In a table of distances the last row repeats the last column, as the first does the first.
	isMirrored := slices.EqualFunc(supplies, demands, given.Value.Equal) && lastRow > 1 && cell(0, 1).Equal(cell(1, 0))
	if !areSupplies || !areDemands || isMirrored {
		return false
	}
	isBalanced, corner := supply.Cmp(demand) == 0, cell(lastRow, lastColumn)
	if !corner.IsInf() {
		return isBalanced && corner.Number().Cmp(supply) == 0
	}
	return isBalanced || r.forbiddenPairs() == 1
}

func (r *matrixReader) forbiddenPairs() (count int) {
	for arc := range r.Ends {
		if r.Costs.At(arc).IsInf() {
			count++
		}
	}
	return count
}

func sumOfAmounts(cells []given.Value) (sum decimal.Number, areAmounts bool) {
	for _, cell := range cells {
		if cell.IsInf() || cell.Float() < 0 {
			return sum, false
		}
		sum = sum.Plus(cell.Number())
	}
	return sum, len(cells) > 1
}
