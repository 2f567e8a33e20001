package postopt

import (
	"context"
	"fmt"
	"math"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// A Range is the costs of one arc at which some flows are optimal. Its ends belong to it, unless they are infinite.
type Range struct{ Low, High given.Value }

// An Optimum is a network with a flow for each arc, and the potentials that prove them optimal.
type Optimum struct {
	*given.Network
	given.Goal
	Flow, Potential []given.Value
}

// Ranges returns those of some arcs, or of all if none is given. A forbidden arc gets the finite costs that it could be given.
//
// The flows are optimal while no cycle that has room costs less than nothing. So an arc that could take more may
// become cheaper until it pays for the shortest way back from its head, and one that could take less may become
// dearer until it costs as much as the shortest other way there. Neither depends on a basis, or on the potentials.
func (o Optimum) Ranges(ctx context.Context, arcs []int) ([]Range, error) {
	if len(arcs) == 0 {
		arcs = make([]int, len(o.Ends))
		for i := range arcs {
			arcs[i] = i
		}
	}
	r, err := newResidual(o)
	if err != nil {
		return nil, err
	}
	var detours []detour
	for _, arc := range arcs {
		if arc < 0 || arc >= len(o.Ends) {
			return nil, fmt.Errorf("%w: there is no arc %d", solvers.ErrInvalid, arc)
		}
		ends := o.Ends[arc]
		canRise, canFall := room(o.Given(arc), o.Flow[arc])
		detours = append(detours, detour{from: ends.To, to: ends.From, arc: int32(arc), isWanted: canRise})
		detours = append(detours, detour{from: ends.From, to: ends.To, arc: int32(arc), isWanted: canFall})
	}
	if err := r.measure(ctx, detours); err != nil {
		return nil, err
	}
	ranges := make([]Range, len(arcs))
	for i, arc := range arcs {
		ends := o.Ends[arc]
		breakEven := r.potential[ends.To].Minus(r.potential[ends.From])
		ranges[i] = Range{Low: given.Inf.Neg(), High: given.Inf}
		if back := detours[2*i]; back.isFound {
			ranges[i].Low = given.FromNumber(breakEven.Minus(back.length))
		}
		if there := detours[2*i+1]; there.isFound {
			ranges[i].High = given.FromNumber(breakEven.Plus(there.length))
		}
		if o.MostFlow && o.Costs.At(arc).IsInf() && r.wouldShipMore(o.Given(arc)) {
			ranges[i] = Range{Low: given.Inf, High: given.Inf}
		}
	}
	return ranges, nil
}

// A detour is a shortest path between the ends of an arc that does not use the arc.
type detour struct {
	from, to, arc int32
	isWanted      bool

	isFound bool
	length  decimal.Number // in reduced costs
}

// measure works in int64 if no path can overflow that.
func (r *residual) measure(ctx context.Context, detours []detour) error {
	places, longest := 0, decimal.Number{}
	for _, d := range r.darts {
		places, longest = max(places, d.length.Places()), decimal.Max(longest, d.length)
	}
	// A search adds up two paths and a dart between them.
	limit := math.MaxInt64 / int64(2*len(r.potential)+2)
	if units, _ := longest.Floor(places); units > limit {
		return newGraph(r, func(x decimal.Number) long { return long{x} }).measure(ctx, detours, func(x long) decimal.Number { return x.Number })
	}
	toUnits := func(x decimal.Number) short {
		units, _ := x.Floor(places)
		return short(units)
	}
	return newGraph(r, toUnits).measure(ctx, detours, func(x short) decimal.Number { return decimal.New(int64(x), places) })
}

// A length is never negative, and its zero value is zero.
type length[T any] interface {
	plus(T) T
	less(T) bool
}

type short int64

func (x short) plus(y short) short { return x + y }
func (x short) less(y short) bool  { return x < y }

type long struct{ decimal.Number }

func (x long) plus(y long) long { return long{x.Plus(y.Number)} }
func (x long) less(y long) bool { return x.Cmp(y.Number) < 0 }
