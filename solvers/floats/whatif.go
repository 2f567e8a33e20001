package floats

import (
	"context"
	"fmt"
	"math"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/postopt"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/whatif"
)

// A Range is a [whatif.Range] in floats. Its ends are rounded inwards, and an open one is infinite.
type Range struct{ Low, High float64 }

// Ranges is [whatif.Ranges] for the last optimum. A forbidden arc gets the finite costs that it could be given.
func (s *Solver) Ranges(ctx context.Context, arcs ...int) ([]Range, error) {
	for _, arc := range arcs {
		if !s.inner.HasArc(arc) {
			return nil, fmt.Errorf("%w: there is no arc %d", solvers.ErrInvalid, arc)
		}
	}
	optimum, err := s.optimum(ctx, refine.Proof)
	if err != nil {
		return nil, err
	}
	found, err := optimum.Ranges(ctx, arcs)
	if err != nil {
		return nil, err
	}
	ranges := make([]Range, len(found))
	for i, r := range found {
		ranges[i] = Range{Low: atLeast(r.Low), High: 0 - atLeast(r.High.Neg())}
	}
	return ranges, nil
}

// atLeast returns the least float that stands for no less than a value.
func atLeast(v given.Value) float64 {
	x := v.Float()
	if given.FromFloat(x).Less(v) {
		return math.Nextafter(x, math.Inf(1))
	}
	return x
}

func (s *Solver) optimum(ctx context.Context, part refine.Part) (postopt.Optimum, error) {
	solution, err := s.inner.Solution(ctx, part)
	if err != nil {
		return postopt.Optimum{}, err
	}
	if solution.Status != solvers.Optimal {
		return postopt.Optimum{}, fmt.Errorf("%w: the network is %v", solvers.ErrUnsolved, solution.Status)
	}
	return postopt.Optimum{Network: s.inner.Network(), Goal: s.inner.Goal(), Flow: solution.Flow, Potential: solution.Potential}, nil
}

// A Path is a [whatif.Path] in floats.
type Path struct {
	Amount      float64
	Nodes, Arcs []int32
}

// Paths is [whatif.Paths] for the last optimum. It takes the exact flows apart, so rounding leaves no stray path.
func (s *Solver) Paths(ctx context.Context) ([]Path, error) {
	optimum, err := s.optimum(ctx, refine.Flows)
	if err != nil {
		return nil, err
	}
	var paths []Path
	for _, p := range postopt.Paths(optimum.Network, optimum.Flow) {
		paths = append(paths, Path{p.Amount.Float(), p.Nodes, p.Arcs})
	}
	return paths, nil
}

// Curve is [whatif.Curve] in floats. The options may allow a surplus or a shortage, and nothing else.
// The only noise that it leaves out is a sum of the supplies that just misses zero.
func Curve(ctx context.Context, from, to *Network, options Options) ([]whatif.Point, error) {
	if options != (Options{AllowSurplus: options.AllowSurplus, AllowShortage: options.AllowShortage}) {
		return nil, fmt.Errorf("%w: a curve takes no options but a surplus and a shortage", solvers.ErrInvalid)
	}
	first, err := from.interpret()
	if err != nil {
		return nil, err
	}
	last, err := to.interpret()
	if err != nil {
		return nil, err
	}
	curve, err := postopt.Trace(ctx, first, last, options.goal(), postopt.Numbers)
	if err != nil {
		return nil, err
	}
	points := make([]whatif.Point, len(curve.Points))
	for i, p := range curve.Points {
		points[i] = whatif.Point(p)
	}
	return points, nil
}
