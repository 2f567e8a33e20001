package fixed

import (
	"fmt"
	"math"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

// Places are the decimal places of the two scales.
type Places struct{ Cost, Amount int }

// scales say how numbers become integers.
type scales struct {
	Places
	finest Places // that the range would allow
	limit  int64  // to which larger costs are clamped, in units

	largest  float64 // cost, in size
	next     float64 // the largest below that
	clampsTo float64 // the limit as a cost, or the largest if there is none
}

// lessons are what earlier attempts have taught about the scales.
type lessons struct {
	cramped bool    // the range was passed, so leave room
	clamp   float64 // the size of cost that must be told apart; zero is unknown
	reach   float64 // the size of the upper bounds that the flow runs into
	roundUp bool    // costs, since rounding down made a cycle negative
	lenient bool    // noise keeps a little of the supply from arriving
	settled float64 // the size of the objective when the clamp was last lowered
}

// ranges are the most that a path may cost and that may flow, in units.
type ranges struct{ path, traffic float64 }

var fullRange = ranges{solvers.MaxPathCost, solvers.MaxForcedFlow}

// A measure sizes up the numbers that share a scale.
type measure struct {
	places int
	floats bool // some number is not an exact integer
	sum    float64
}

func (m *measure) note(x Number) {
	if (x.Exp != 0 || x.Rough) && !x.IsInf() {
		m.places, m.floats = max(m.places, x.Places()), true
	}
}

func (m *measure) add(x Number) float64 {
	m.note(x)
	size := math.Abs(x.Float())
	m.sum += size
	return size
}

// fit returns the places at which a size stays within a range, and whether those are all
// that m needs. Otherwise it leaves room for the numbers to grow.
func (m *measure) fit(size, limit float64, cramped bool) (places, finest int, enough bool) {
	within := func(limit float64) int { return int(min(math.Floor(math.Log10(limit)-math.Log10(size)), 400)) }
	finest = within(limit / 4)
	if m.places <= finest || !cramped && m.places <= within(1.001*limit) {
		return m.places, finest, true
	}
	return finest, finest, false
}

// chooseScales sets the scales, and reports for which measures rounding is out of the question.
func (s *Solver) chooseScales() (wholeCosts, wholeAmounts bool) {
	var costs, amounts measure
	var net, unclampable float64
	s.scales = scales{limit: math.MaxInt64}
	for v := range s.Nodes {
		amounts.add(s.Supply(v))
		net += s.Supply(v).Float()
	}
	for i := range s.Ends {
		a := s.Arc(i)
		size := costs.add(a.Cost)
		if size > s.largest {
			s.largest, s.next = size, s.largest
		} else if size < s.largest && size > s.next {
			s.next = size
		}
		if amounts.note(a.Upper); a.Lower.Units == 0 {
			continue
		} else if !a.Lower.IsInf() {
			amounts.add(a.Lower)
		} else if costs.sum, s.roundUp = costs.sum+size, true; a.Upper.Units < 0 { // an arc and its twin are a cycle
			amounts.add(a.Upper)
		}
		if a.Lower.Units < 0 {
			unclampable = max(unclampable, size)
		}
	}
	if s.hasHubs() {
		amounts.sum += math.Abs(net)
	}
	s.Amount, s.finest.Amount, _ = amounts.fit(amounts.sum+s.reach, s.ranges.traffic, s.cramped)

	var enough bool
	nodes := float64(s.posedNodes())
	s.clampsTo = s.largest
	if s.Cost, s.finest.Cost, enough = costs.fit(min(costs.sum, nodes*s.largest), s.ranges.path, s.cramped); enough {
		return !costs.floats, !amounts.floats
	}
	clamp := s.clamp
	if clamp == 0 {
		clamp = s.guessClamp()
	}
	if clamp = max(clamp, 2*unclampable); clamp > 0 && clamp < s.largest/2 {
		s.Cost, s.finest.Cost, _ = costs.fit(nodes*clamp, s.ranges.path, true)
		s.limit, _, _ = decimal.FromFloat(clamp).Scale(s.Cost, decimal.Up)
		s.clampsTo = clamp
	}
	return !costs.floats, !amounts.floats
}

// guessClamp returns a cost far above what any node must pay to reach a neighbour,
// leaving the largest cost aside. It is infinite if little would be gained.
func (s *Solver) guessClamp() float64 {
	cheapest := make([]float64, s.Nodes)
	for i := range s.Ends {
		a := s.Arc(i)
		if size := math.Abs(a.Cost.Float()); size > 0 && size < s.largest {
			for _, v := range [...]int32{a.From, a.To} {
				if cheapest[v] == 0 || size < cheapest[v] {
					cheapest[v] = size
				}
			}
		}
	}
	needed := 0.0
	for v, size := range cheapest {
		if s.Supply(v).Units != 0 {
			needed = max(needed, size)
		}
	}
	if needed == 0 || 1024*needed > s.largest {
		return s.dwarfing()
	}
	return 64 * needed
}

// dwarfing returns a cost that outweighs any path of the costs below the largest.
func (s *Solver) dwarfing() float64 {
	if s.next == 0 {
		return math.Inf(1)
	}
	return 2 * float64(s.posedNodes()) * s.next
}

// A tally counts the ways in which posed numbers differ from the given ones.
type tally struct {
	roundedCosts, roundedUppers, roundedLowers int
	clamped, eager                             int // eager arcs are clamped, and their cost is negative
	long                                       int // amounts with the many digits of a float
	special                                    int // arcs that are forbidden, or have no lower bound

	lowersOff float64 // the sum of the errors in bounds that call for flow, in units
	backwards float64 // the most that rounded costs can gain on flows below zero, in units of both
}

func (t *tally) add(other tally, sign int) {
	t.roundedCosts += sign * other.roundedCosts
	t.roundedUppers += sign * other.roundedUppers
	t.roundedLowers += sign * other.roundedLowers
	t.clamped += sign * other.clamped
	t.eager += sign * other.eager
	t.long += sign * other.long
	t.special += sign * other.special
	// These only grow, so that they stay bounds in spite of cancellation.
	t.lowersOff += float64(max(sign, 0)) * other.lowersOff
	t.backwards += float64(max(sign, 0)) * other.backwards
}

func isLong(x Number) int {
	if x.Exp < 0 && x.Abs().Units >= 1e11 {
		return 1
	}
	return 0
}

// scaleCost rounds down, so that the posed optimum is a lower bound, and a posed
// optimum proves that there is a true one.
func (s *Solver) scaleCost(cost Number) (units int64, off float64, clamped, fits bool) {
	way := decimal.Down
	if s.roundUp {
		way = decimal.Up
	}
	units, off, fits = cost.Scale(s.Cost, way)
	if s.limit < math.MaxInt64 && (!fits || max(units, -units) > s.limit) {
		return s.limit * (cost.Units>>63 | 1), 0, true, true
	}
	return units, off, false, fits
}

// scaleArc widens the bounds where it must round them. It counts into t.
func (s *Solver) scaleArc(a Arc, t *tally) (posed solvers.Arc, fits bool) {
	posed.From, posed.To = a.From, a.To
	cost, costOff, clamped, fits := s.scaleCost(a.Cost)
	if posed.Cost = cost; clamped {
		t.clamped, t.eager, fits = t.clamped+1, t.eager+int(uint64(cost)>>63), a.Lower.Units >= 0
	} else if costOff > 0 {
		t.roundedCosts++
	}
	upper, off, upperFits := a.Upper.Scale(s.Amount, decimal.Up)
	if posed.Upper = upper; !upperFits {
		posed.Upper, fits = solvers.NoBound, fits && a.Upper.Units > 0
	} else if off > 0 && a.Upper.Units > 0 {
		t.roundedUppers++
	} else if off > 0 {
		t.roundedLowers, t.lowersOff = t.roundedLowers+1, t.lowersOff+off
	}
	if t.long += isLong(a.Upper); a.Lower.Units == 0 {
		return posed, fits
	}
	if a.Lower.IsInf() { // its twin carries the flow below this
		t.special++
		posed.Lower = min(posed.Upper, 0)
		return posed, fits
	}
	lower, off, lowerFits := a.Lower.Scale(s.Amount, decimal.Down)
	if s.lenient {
		slack := int64(min(s.tolerance(), 1) * math.Abs(float64(lower)))
		lower, off = lower-slack, off+float64(slack)
	}
	if off > 0 {
		t.roundedLowers, t.lowersOff = t.roundedLowers+1, t.lowersOff+off
	}
	posed.Lower, t.long, t.backwards = lower, t.long+isLong(a.Lower), t.backwards+costOff*float64(max(-lower, 0))
	return posed, fits && lowerFits
}

func (s *Solver) refuseRounding(what string, size float64, whole bool) error {
	if whole {
		return fmt.Errorf("%w: %s of up to %.6g are too large for exact arithmetic, which ends at 2^59; integers are never rounded", solvers.ErrRange, what, size)
	}
	return fmt.Errorf("%w: %s of up to %.6g have too many digits for exact arithmetic, and rounding is not allowed", solvers.ErrRange, what, size)
}
