package refine

import (
	"math"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
)

const (
	// floatError is eight roundings of a float. A number in units has had five at most.
	floatError = 1.0 / (1 << 50)

	// shortUnits are so few that their floatError is below one, and that a float gives back their decimal.
	shortUnits = 1e15

	// mostPlaces keeps a scale's factor, and the numbers that it tells apart, within the range of a float.
	mostPlaces = 280
)

// A scale turns numbers into units, in floats wherever those leave no doubt.
type scale struct {
	unit   decimal.Number
	size   float64 // of the unit
	factor float64 // its inverse; NaN if floats cannot serve

	// The unit is 10^-places. A rough scale has any other, and takes no number as exact.
	places  int
	isRough bool
}

func decimalScale(places int) scale {
	unit := decimal.New(1, places)
	s := scale{unit: unit, size: unit.Float(), factor: decimal.New(1, -places).Float(), places: places}
	if places > mostPlaces {
		s.factor = math.NaN()
	}
	return s
}

// roughScale has a unit of two digits, which takes a number of some size to all but the limit.
func roughScale(size float64, limit int64) scale {
	least := decimal.FromFloat(size / float64(limit))
	places := least.PlacesWithin(99)
	digits, _ := least.Ceil(places)
	unit := decimal.New(digits, places)
	return scale{unit: unit, size: unit.Float(), factor: 1 / unit.Float(), places: places, isRough: true}
}

// isTestable reports whether one division in floats tells if some short units are exactly a float's decimal.
func (s *scale) isTestable() bool { return s.places >= 0 && s.places <= decimal.ExactPower }

// floor returns units that are no more than a finite value, and less by under three.
// The excess is what they lack, in units, to within as much again.
func (s *scale) floor(v given.Value) (units int64, excess float64, fit decimal.Fit) {
	x := v.Float()
	scaled := x * s.factor
	switch isShort := scaled < shortUnits && scaled > -shortUnits; {
	case x == 0:
		return 0, 0, decimal.Exact
	case !isShort && s.isRough:
		return int64(math.Copysign(shortUnits, x)), 0, decimal.TooLarge
	case !isShort:
		return s.floorExactly(v)
	}
	below := math.Floor(x * lowered(s.factor))
	if x < 0 {
		below = min(math.Floor(x*raised(s.factor)), -1) // the product may underflow
	}
	if nearest := math.RoundToEven(scaled); !s.isRough && math.Abs(scaled-nearest) <= floatError*math.Abs(scaled) {
		if !s.isTestable() || !v.IsShortest() {
			return s.floorExactly(v)
		} else if nearest/s.factor == x {
			return int64(nearest), 0, decimal.Exact
		}
	}
	return int64(below), scaled - below, decimal.Rounded
}

// lowered and raised are factors whose product with a number is surely below, or above, its true size in units.
func lowered(factor float64) float64 { return factor * (1 - floatError) }
func raised(factor float64) float64  { return factor * (1 + floatError) }

func (s *scale) floorExactly(v given.Value) (units int64, excess float64, fit decimal.Fit) {
	x := v.Number()
	units, fit = x.Floor(s.places)
	if fit == decimal.Rounded {
		excess = max(x.Shift(s.places).Minus(decimal.Whole(units)).Near(), math.SmallestNonzeroFloat64)
	}
	return units, excess, fit
}

// number returns what some units stand for.
func (s *scale) number(units int64) decimal.Number { return decimal.Whole(units).Times(s.unit) }

// near returns about as many units as a number is, or zero if that is too many.
func (s *scale) near(x decimal.Number) int64 {
	if !s.isRough {
		units, fit := x.Round(s.places)
		if fit == decimal.TooLarge {
			return 0
		}
		return units
	}
	if scaled := x.Near() * s.factor; math.Abs(scaled) < math.MaxInt64/2 {
		return int64(math.Round(scaled))
	}
	return 0
}

// A costScale never rounds a cost up. So the draft's optimum is at most the true one, but for flows below zero.
type costScale struct {
	scale
	limit int64 // in units. A dearer cost is held there, which does no harm while its arc has no flow

	// A penalty may be posed as far less than it is, if that still outweighs any path of the other costs.
	penalty      given.Value
	penaltyUnits int64 // zero if there is none

	isExact bool // for every cost at the time of the survey
}

func (s *costScale) isSame(other *costScale) bool {
	return s.unit == other.unit && s.isRough == other.isRough && s.limit == other.limit && s.penalty == other.penalty
}

// An amountScale has any decimal unit.
type amountScale struct {
	scale

	// An upper bound from ample on is not expected to be reached. It is left out if it
	// would be rounded, or is so large that the integer solvers would take a pass to check it.
	ample    float64
	ordinary int64

	isExact bool // for every other amount at the time of the survey
}
