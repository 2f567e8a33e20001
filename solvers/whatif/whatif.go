// Package whatif answers the questions that follow a solve: how far a cost can move before the
// plan changes, which routes the flow takes, and how the optimum goes from one network to another.
// It also finds how much a network can carry.
//
// Every answer is exact. Package floats has the same for float64 data.
package whatif

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/postopt"
	"github.com/netreopt/netreopt/solvers"
)

// A Range is the costs of one arc at which some flows are optimal, while the other costs stay.
// Both ends belong to it. An open end is math.MinInt64 or math.MaxInt64.
type Range struct{ Low, High int64 }

// Ranges returns those of some arcs, or of all if none is given, for an optimum of n from any solver.
// They are the widest that there are, and on a degenerate network wider than those of a basis.
func Ranges(ctx context.Context, n *solvers.Network, s *solvers.Solution, arcs ...int) ([]Range, error) {
	if s == nil || s.Status != solvers.Optimal {
		return nil, fmt.Errorf("%w: only an optimum has ranges", solvers.ErrUnsolved)
	}
	if err := solvers.Verify(n, s); err != nil {
		return nil, err
	}
	optimum := postopt.Optimum{Network: given.FromIntegers(n, given.Places{}), Flow: given.Values(s.Flow, 0), Potential: given.Values(s.Potential, 0)}
	found, err := optimum.Ranges(ctx, arcs)
	if err != nil {
		return nil, err
	}
	ranges := make([]Range, len(found))
	for i, r := range found {
		low, lowFits := wholeEnd(r.Low, math.MinInt64)
		high, highFits := wholeEnd(r.High, math.MaxInt64)
		if !lowFits || !highFits {
			return nil, fmt.Errorf("%w: the range from %v to %v does not fit in 64 bits", solvers.ErrRange, r.Low, r.High)
		}
		ranges[i] = Range{low, high}
	}
	return ranges, nil
}

func wholeEnd(end given.Value, open int64) (whole int64, fits bool) {
	if end.IsInf() {
		return open, true
	}
	return end.Int64()
}

// A Path carries an amount from a node that sends to one that takes, or else round a cycle, whose last
// node is its first. Arcs[i] joins Nodes[i] to Nodes[i+1], and is taken backwards if its flow is negative.
type Path struct {
	Amount      int64
	Nodes, Arcs []int32
}

// Paths takes apart a flow for each of n's arcs, into paths and then cycles that sum to it.
// There are no more of them than of nodes and arcs with flow. Other ways to take it apart may exist.
func Paths(n *solvers.Network, flow []int64) ([]Path, error) {
	if err := n.Validate(); err != nil {
		return nil, err
	}
	if len(flow) != len(n.Arcs) {
		return nil, fmt.Errorf("%w: %d flows for %d arcs", solvers.ErrInvalid, len(flow), len(n.Arcs))
	}
	var paths []Path
	for _, p := range postopt.Paths(given.FromIntegers(n, given.Places{}), given.Values(flow, 0)) {
		amount, fits := given.FromNumber(p.Amount).Int64()
		if !fits {
			return nil, fmt.Errorf("%w: a path carries %v", solvers.ErrRange, p.Amount)
		}
		paths = append(paths, Path{amount, p.Nodes, p.Arcs})
	}
	return paths, nil
}

// A Point is the verdict at a share of the way from one network to another.
type Point struct {
	Share     *big.Rat
	Status    solvers.Status
	Objective *big.Rat // nil unless that is Optimal
}

// Curve returns the optimum on the straight way between two networks of one shape, which differ in costs
// alone, or in supplies and bounds alone. It has a point at 0, at 1, and wherever the slope or the verdict changes.
//
// Between two optima the curve is straight. Between any other two points it is infeasible if
// one of them is, and otherwise unbounded. Flows need not be whole on the way.
func Curve(ctx context.Context, from, to *solvers.Network) ([]Point, error) {
	for _, n := range [...]*solvers.Network{from, to} {
		if err := n.Validate(); err != nil {
			return nil, err
		}
	}
	curve, err := postopt.Trace(ctx, given.FromIntegers(from, given.Places{}), given.FromIntegers(to, given.Places{}), given.Goal{}, postopt.Numbers)
	if err != nil {
		return nil, err
	}
	points := make([]Point, len(curve.Points))
	for i, p := range curve.Points {
		points[i] = Point(p)
	}
	return points, nil
}
