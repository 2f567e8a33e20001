// Package rounding turns a file's network and series into integers, for the study and the
// generator of series. They need a problem of the same kind, and not the same answer: what
// does not fit is rounded, and nothing checks it. Package refine is for answers.
package rounding

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// Integers are a network and its steps, in units of some decimal places.
type Integers struct {
	Network *solvers.Network
	Steps   [][]solvers.Change
	given.Places

	RoundsAmounts bool
}

// Wide keeps as many digits as the integer solvers take. The objective may not fit in an int64.
func Wide(n *given.Network) Integers {
	sizes := measure(n, nil)
	return convert(n, nil, sizes.costScale(solvers.MaxPathCost), sizes.amountScale(solvers.MaxForcedFlow))
}

const (
	// These leave about seven digits of a cost and nine of an amount, so that the objective fits.
	narrowPath, narrowTraffic = 4e7, 4e9

	// safeObjective leaves room for the changes that a study draws.
	safeObjective = 1 << 58
)

// ForStudy is exact if a method can then answer every step, and otherwise keeps about seven digits.
func ForStudy(n *given.Network, steps [][]given.Change, method solvers.Factory) (Integers, error) {
	sizes := measure(n, steps)
	costs, amounts := sizes.costScale(solvers.MaxPathCost), sizes.amountScale(solvers.MaxForcedFlow)
	unit := math.Pow10(costs.places + amounts.places)
	mayOverflow := steps == nil && unit > 1 && sizes.traffic*sizes.dearest*unit > safeObjective
	if !costs.rounds && !amounts.rounds && !mayOverflow {
		whole := convert(n, steps, costs, amounts)
		if sizes.mostObjective()*unit < safeObjective {
			return whole, nil
		} else if err := whole.replay(method); !errors.Is(err, solvers.ErrRange) {
			return whole, err
		}
	}
	costs, amounts = sizes.costScale(narrowPath*float64(sizes.nodes)), sizes.amountScale(narrowTraffic)
	narrow := convert(n, steps, costs, amounts)
	if err := narrow.replay(method); !errors.Is(err, solvers.ErrRange) {
		return narrow, err
	}
	amounts.most = narrowTraffic // since the flow runs into large bounds
	narrow = convert(n, steps, costs, amounts)
	return narrow, narrow.replay(method)
}

func (in Integers) replay(method solvers.Factory) error {
	solver, err := method(in.Network)
	for i := 0; i <= len(in.Steps) && err == nil; i++ {
		_, err = solver.Solve(context.Background())
		if err == nil && i < len(in.Steps) {
			err = solver.Apply(in.Steps[i]...)
		}
	}
	return err
}

// sizes are those of the numbers in any state of a series.
type sizes struct {
	given.Places // that they need
	nodes        int

	dearest, allCosts float64
	traffic           float64   // the most that supplies and lower bounds sum to
	costs, uppers     []float64 // that are finite and not zero
	hasNegative       bool      // a cost or a bound
}

func measure(n *given.Network, steps [][]given.Change) (s sizes) {
	state := n.Clone()
	var traffic, allCosts float64
	note := func(kind solvers.Kind, old, v given.Value) {
		places, growth := &s.Amount, finiteSize(v)-finiteSize(old)
		switch {
		case kind == solvers.Cost:
			places, allCosts, s.dearest = &s.Cost, allCosts+growth, max(s.dearest, finiteSize(v))
			s.costs = appendSize(s.costs, v)
		case kind == solvers.Upper:
			s.uppers = appendSize(s.uppers, v)
		default:
			traffic += growth
		}
		s.hasNegative = s.hasNegative || kind != solvers.Supply && v.Float() < 0
		if v.HasFraction() {
			*places = max(*places, v.Number().Places())
		}
	}
	for kind := solvers.Cost; kind <= solvers.Supply; kind++ {
		for i := range state.Column(kind).Len() {
			note(kind, given.Value{}, state.Column(kind).At(i))
		}
	}
	s.traffic, s.allCosts = traffic, allCosts
	for _, step := range steps {
		for _, c := range step {
			if c.Kind <= solvers.Supply {
				note(c.Kind, state.Column(c.Kind).At(c.Index), c.Value)
			}
			state.Apply(c)
		}
		s.traffic, s.allCosts = max(s.traffic, traffic), max(s.allCosts, allCosts)
	}
	s.nodes = max(state.Nodes(), 1)
	return s
}

// mostObjective is infinite if a cycle may be negative, and so carry any flow.
func (s *sizes) mostObjective() float64 {
	if s.hasNegative {
		return math.Inf(1)
	}
	return s.traffic * min(s.allCosts, float64(s.nodes)*s.dearest)
}

func finiteSize(v given.Value) float64 {
	if v.IsInf() {
		return 0
	}
	return math.Abs(v.Float())
}

func appendSize(list []float64, v given.Value) []float64 {
	if size := finiteSize(v); size > 0 {
		return append(list, size)
	}
	return list
}

type scale struct {
	places int
	rounds bool
	most   int64 // units; larger sizes are held there
}

// outlier is how many times the median a number may be and still set the scale, where digits are short.
const outlier = 1e4

func typicalMost(sizes []float64) float64 {
	if len(sizes) == 0 {
		return 0
	}
	slices.Sort(sizes)
	return min(sizes[len(sizes)-1], outlier*sizes[len(sizes)/2])
}

// fit keeps the places that are needed if a sum then stays within a limit, and otherwise leaves it room to grow.
func fit(needed int, sum, limit float64) scale {
	const room = 4
	if sum == 0 || needed <= decimal.FromFloat(sum).PlacesWithin(int64(limit)) {
		return scale{places: needed, most: math.MaxInt64}
	}
	return scale{places: decimal.FromFloat(sum).PlacesWithin(int64(limit / room)), rounds: true, most: math.MaxInt64}
}

func (s *sizes) costScale(path float64) scale {
	nodes := float64(s.nodes)
	if all := fit(s.Cost, min(s.allCosts, nodes*s.dearest), path); !all.rounds || typicalMost(s.costs) == s.dearest {
		return all
	}
	typical := fit(s.Cost, nodes*typicalMost(s.costs), path)
	typical.rounds, typical.most = true, int64(path/nodes)
	return typical
}

func (s *sizes) amountScale(traffic float64) scale {
	if s.traffic == 0 && s.Amount > 0 { // a circulation
		return fit(s.Amount, typicalMost(s.uppers), traffic)
	}
	return fit(s.Amount, s.traffic, traffic)
}
