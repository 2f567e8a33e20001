package fixed

import (
	"fmt"
	"math"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

// After the given nodes, a posed network may have two hubs: the store takes the
// supply that stays unused, and the lender covers the demand that goes unmet.
// After the given arcs come a reversed twin for each arc with no lower bound;
// then an arc from each node to the store, one from the lender to each node,
// and the bypass from the store to the lender, which carries what is not shipped.
type layout struct {
	twins    []int
	supplies []int64 // as posed, with those of the hubs; nil while they are kept one by one
	hubArcs  int     // the first
	bypass   int64   // the upper bound on it

	shipment    int64   // the smaller of the supply and the demand
	suppliesOff float64 // the distance of the posed supplies from the given ones, in units
	longSupply  bool
	imbalance   float64 // that was spread
}

func (s *Solver) hasHubs() bool { return s.Goal != (Goal{}) || s.lenient }

func (s *Solver) posedNodes() int {
	if s.hasHubs() {
		return s.Nodes + 2
	}
	return max(s.Nodes, 1)
}

// tolerance is the share of the supply that may be noise. By default only
// amounts with the digits of a float have any.
func (s *Solver) tolerance() float64 {
	if s.Tolerance == 0 && !s.Exact && (s.longSupply || s.long > 0) {
		return DefaultTolerance
	}
	return max(s.Tolerance, 0)
}

// pose chooses the scales and makes the integer network.
func (s *Solver) pose() (*solvers.Network, error) {
	wholeCosts, wholeAmounts := s.chooseScales()
	s.layout, s.tally = layout{longSupply: s.longSupply || s.long > 0}, tally{}
	n := &solvers.Network{Arcs: make([]solvers.Arc, len(s.Ends))}
	fits := true
	for i := range n.Arcs {
		a := s.Arc(i)
		if a.Lower.IsInf() {
			s.twins = append(s.twins, i)
		} else if s.cost.at(i).IsInf() {
			s.special++
		}
		posed, ok := s.scaleArc(a, &s.tally)
		n.Arcs[i], fits = posed, fits && ok
	}
	for _, i := range s.twins {
		twin, _ := s.scaleArc(s.twin(i), &s.tally)
		n.Arcs = append(n.Arcs, twin)
	}
	s.hubArcs = len(n.Arcs)
	s.supplies, fits = s.scaleSupplies(fits)
	if !fits {
		return nil, fmt.Errorf("%w: the numbers are too large", solvers.ErrRange)
	}
	for i := 0; s.hasHubs() && i <= 2*s.Nodes; i++ {
		n.Arcs = append(n.Arcs, s.hubArc(i))
	}
	n.Supply = append(n.Supply, s.supplies...)
	if s.roundedCosts > 0 && (s.Exact || wholeCosts) {
		return nil, s.refuseRounding("costs", s.largest, wholeCosts)
	}
	if _, _, total := s.sizes(); s.roundsAmounts() && (s.Exact || wholeAmounts) && !s.lenient {
		return nil, s.refuseRounding("amounts", total+s.reach, wholeAmounts)
	}
	s.plain = wholeCosts && wholeAmounts && s.Places == Places{} && s.tally == tally{} && s.limit == math.MaxInt64 && !s.hasHubs() && s.Tolerance <= 0
	if s.plain {
		s.supplies = nil
	}
	return n, nil
}

func (s *Solver) roundsAmounts() bool { return s.roundedUppers+s.roundedLowers > 0 || s.roundsSupplies }

func (s *Solver) twin(arc int) Arc {
	a := s.Arc(arc)
	return Arc{Ends: Ends{a.To, a.From}, Upper: decimal.Inf, Cost: a.Cost.Neg()}
}

func (s *Solver) hubArc(i int) solvers.Arc {
	store, lender := int32(s.Nodes), int32(s.Nodes+1)
	switch v := int32(i / 2); {
	case i == 2*s.Nodes:
		return solvers.Arc{From: store, To: lender, Upper: s.bypass}
	case i%2 == 0:
		return solvers.Arc{From: v, To: store, Upper: max(s.supplies[v], 0)}
	default:
		return solvers.Arc{From: lender, To: v, Upper: max(-s.supplies[v], 0)}
	}
}

// sizes returns the total supply, the total demand, and the sum of both and the lower bounds.
func (s *Solver) sizes() (supply, demand, all float64) {
	for v := range s.Nodes {
		x := s.Supply(v).Float()
		supply, demand = supply+max(x, 0), demand+max(-x, 0)
	}
	for i := range len(s.lower.small) + len(s.lower.large) {
		if lower := s.lower.at(i); !lower.IsInf() {
			all += math.Abs(lower.Float())
		}
	}
	return supply, demand, all + supply + demand
}

// scaleSupplies returns the posed supplies. An imbalance goes to a hub if the
// goal allows it, and is spread if it is noise.
func (s *Solver) scaleSupplies(fits bool) ([]int64, bool) {
	supplies := make([]int64, s.Nodes, s.Nodes+2)
	var supply, demand int64
	s.suppliesOff, s.imbalance = 0, 0
	for v := range supplies {
		x := s.Supply(v)
		units, off, ok := x.Scale(s.Amount, decimal.Nearest)
		supplies[v], supply, demand = units, supply+max(units, 0), demand+max(-units, 0)
		s.suppliesOff, s.longSupply = s.suppliesOff+off, s.longSupply || isLong(x) > 0
		fits = fits && ok && max(supply, demand, units, -units) <= 2*solvers.MaxForcedFlow
	}
	s.roundsSupplies, s.shipment = s.suppliesOff > 0, min(supply, demand)
	excess := supply - demand
	allowed := s.MostFlow || s.Surplus && excess > 0 || s.Shortage && excess < 0
	if size := math.Abs(float64(excess)); fits && !allowed && size > 0 && size <= s.tolerance()*float64(max(supply, demand))+s.suppliesOff {
		spread(supplies, excess, max(supply, demand))
		s.suppliesOff, s.imbalance = s.suppliesOff+size, s.NetSupply().Float()
	}
	if !allowed {
		excess = 0
	}
	if s.hasHubs() {
		supplies = append(supplies, -max(excess, 0), max(-excess, 0))
	}
	return supplies, fits
}

// spread takes an excess from the side that has it, in proportion to each node's part of its total.
func spread(supplies []int64, excess, total int64) {
	sign := excess>>63 | 1
	left := excess * sign
	share := float64(left) / float64(total) * (1 + 1e-15)
	for v := 0; left > 0; v = (v + 1) % len(supplies) {
		if size := supplies[v] * sign; size > 0 {
			part := min(int64(math.Ceil(share*float64(size))), size, left)
			supplies[v], left = supplies[v]-sign*part, left-part
		}
	}
}

// NetSupply returns the supply less the demand.
func (n *Network) NetSupply() (sum decimal.Exact) {
	for v := range n.Nodes {
		sum = sum.Plus(n.Supply(v).Exact())
	}
	return sum
}

// Integers returns the network at the scales at which it would first be solved. With
// narrow, decimals are rounded until the objective too is likely to fit in an int64.
func (n *Network) Integers(narrow bool) (*solvers.Network, Places, error) {
	s := &Solver{Network: n, ranges: fullRange}
	if !narrow {
		s.clamp = math.Inf(1)
	}
	posed, err := s.pose()
	_, _, traffic := s.sizes()
	if err == nil && narrow && s.Places != (Places{}) && traffic*s.clampsTo*math.Pow10(s.Cost+s.Amount) > 1<<58 {
		s.ranges = ranges{path: 4e7 * float64(n.Nodes), traffic: 4e9}
		posed, err = s.pose()
	}
	if err == nil && len(s.twins) > 0 {
		err = fmt.Errorf("%w: arc %d has no lower bound, and here it needs one", solvers.ErrInvalid, s.twins[0]+1)
	}
	return posed, s.Places, err
}
