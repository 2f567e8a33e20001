package given

import (
	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

// A Result is a verdict, and how far to trust it.
type Result struct {
	Status    solvers.Status
	Objective Value
	Stats     solvers.Stats

	// ErrorBound is the most by which Objective can differ from the optimum. It is zero if that is exact.
	ErrorBound float64

	Noise
}

// Noise is what an answer leaves out of amounts that miss being feasible by no more than the tolerance.
// Each float is zero only if the amount is.
type Noise struct {
	Imbalance float64 // the supply less the demand
	Stranded  float64 // what the bounds hold back besides
}

// A Solution is a [solvers.Solution] in the given numbers.
type Solution struct {
	Result
	Flow, Potential, Witness []Value
	Cut, Cycle               []int32
	Shortfall, CycleCost     decimal.Number
}

// FromUnits returns units / 10^places.
func FromUnits(units int64, places int) Value { return FromNumber(decimal.New(units, places)) }

// Values is FromUnits for each of a list.
func Values(units []int64, places int) []Value {
	values := make([]Value, len(units))
	for i, x := range units {
		values[i] = FromUnits(x, places)
	}
	return values
}
