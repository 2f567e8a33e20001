package whatif

import (
	"context"
	"fmt"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
)

// A Shipment is the most that a network can carry. Unless the Status is Optimal, the rest is empty.
type Shipment struct {
	Status    solvers.Status
	Amount    int64
	Objective int64
	Flow      []int64 // by arc
}

// MostFlow ships as much as it can from the supplies to the demands, which need
// not be equal, and that at least cost. Only lower bounds can make it infeasible.
func MostFlow(ctx context.Context, n *solvers.Network) (Shipment, error) {
	if err := n.Validate(); err != nil {
		return Shipment{}, err
	}
	options := refine.Options{Goal: given.Goal{MostFlow: true}, Method: auto.New, Exact: true}
	solver := refine.New(given.FromIntegers(n, given.Places{}), options)
	result, err := solver.Solve(ctx)
	if err != nil || result.Status != solvers.Optimal {
		return Shipment{Status: result.Status}, err
	}
	flows, err := solver.AppendFlows(nil)
	if err != nil {
		return Shipment{}, err
	}
	allFit := true
	whole := func(x decimal.Number) int64 {
		value, fits := given.FromNumber(x).Int64()
		allFit = allFit && fits
		return value
	}
	shipment := Shipment{solvers.Optimal, whole(solver.Shipped()), whole(result.Objective.Number()), make([]int64, len(n.Arcs))}
	for _, f := range flows {
		shipment.Flow[f.Arc] = whole(f.Amount)
	}
	if !allFit {
		return Shipment{}, fmt.Errorf("%w: the most flow, or its cost, does not fit in 64 bits", solvers.ErrRange)
	}
	return shipment, nil
}
