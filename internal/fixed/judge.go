package fixed

import (
	"math"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

// precise is the share of the objective below which an error bound is not worth another solve.
const precise = 1e-10

// judge turns the posed network's verdict into the given one's, or else learns
// why it cannot and asks for the network to be posed again.
func (s *Solver) judge(outcome solvers.Outcome) (again bool, err error) {
	s.leans = false
	r := &s.result
	r.Imbalance, r.Rounded = s.imbalance, s.roundedCosts > 0 || s.roundsAmounts()
	switch exact := !r.Rounded && s.suppliesOff == 0 && (s.bypass == 0 || s.MostFlow); {
	case r.Status == solvers.Infeasible:
		return s.mayBeNoise()
	case r.Status == solvers.Unbounded:
		return s.isFalseCycle()
	case exact && s.clamped == 0 && outcome.HasBound:
		r.Objective = decimal.New(outcome.Objective, s.Cost+s.Amount).Exact()
		return false, nil
	default:
		s.CatchUp()
		if s.support, err = s.solver.AppendFlows(s.support[:0]); err != nil {
			return false, err
		}
		if s.clamped > 0 && !s.clampHolds() {
			return true, nil
		}
		if !exact {
			return s.estimate(), nil
		}
		for _, f := range s.support {
			r.Objective = r.Objective.Plus(s.behind(f.Arc).Cost.Exact().Times(decimal.New(f.Flow, s.Amount).Exact()))
		}
		return false, nil
	}
}

// behind returns what a posed arc stands for.
func (s *Solver) behind(arc int) Arc {
	switch extra := arc - len(s.Ends); {
	case extra < 0:
		return s.Arc(arc)
	case extra < len(s.twins):
		return s.twin(s.twins[extra])
	}
	a := s.hubArc(arc - s.hubArcs)
	return Arc{Ends: Ends{a.From, a.To}, Upper: decimal.New(a.Upper, s.Amount)}
}

func (s *Solver) mayBeNoise() (bool, error) {
	if s.lenient || s.tolerance() == 0 && s.suppliesOff == 0 {
		return false, nil
	}
	var proof solvers.Solution
	err := s.solver.Solution(&proof)
	_, _, all := s.sizes()
	s.lenient = err == nil && float64(proof.Shortfall) <= s.tolerance()*all*math.Pow10(s.Amount)+s.suppliesOff
	return s.lenient, err
}

// isFalseCycle tests the posed network's unbounded cycle on the given numbers.
func (s *Solver) isFalseCycle() (bool, error) {
	if s.plain {
		return false, nil
	}
	var proof solvers.Solution
	if err := s.solver.Solution(&proof); err != nil {
		return false, err
	}
	var cost decimal.Exact
	bottleneck, dearest := math.Inf(1), 0.0
	for _, arc := range proof.Cycle {
		a := s.behind(int(arc))
		cost, bottleneck = cost.Plus(a.Cost.Exact()), min(bottleneck, a.Upper.Float())
		if _, _, clamped, _ := s.scaleCost(a.Cost); clamped {
			dearest = max(dearest, math.Abs(a.Cost.Float()))
		}
	}
	switch {
	case cost.Sign() >= 0 && dearest > 0:
		s.clamp = 4 * max(dearest, s.clampsTo)
	case cost.Sign() >= 0:
		s.roundUp = true
	case !math.IsInf(bottleneck, 0):
		s.reach = 4 * max(s.reach, bottleneck)
	default:
		return false, nil
	}
	return true, nil
}

// clampHolds reports whether the flow is optimal for the costs that were clamped,
// and otherwise raises the clamp. It is if each such arc rests at the bound that
// its true cost favours; or if they have one size, which outweighs any other path.
func (s *Solver) clampHolds() bool {
	full, dearest := 0, 0.0
	for _, f := range s.support {
		a := s.behind(f.Arc)
		var t tally
		switch posed, _ := s.scaleArc(a, &t); {
		case t.clamped == 0 || posed.Cost > 0 && f.Flow == posed.Lower:
		case posed.Cost < 0 && f.Flow == posed.Upper:
			full++
		default:
			dearest = max(dearest, math.Abs(a.Cost.Float()))
		}
	}
	if dearest == 0 && full == s.eager {
		return true
	}
	if s.leans = s.clampsTo >= 0.75*s.dwarfing(); s.leans {
		return true
	}
	if s.clamp = 4 * dearest; dearest == 0 || dearest >= s.largest {
		s.clamp = s.dwarfing()
	}
	s.clamp = max(s.clamp, 4*s.clampsTo)
	return false
}

// estimate prices the flow at the given costs, and bounds the error. It reports
// whether a lower clamp would be worth another solve.
//
// With costs rounded down, the posed optimum is at most the true one, and the
// flow's true price at least. With amounts off by d in all, the optimum moves by
// at most d times the cost of a path.
func (s *Solver) estimate() (again bool) {
	var sum, lost, size, costError, used, path float64
	amountsOff := s.suppliesOff + s.lowersOff
	perUnit, perCost := math.Pow10(-s.Amount), math.Pow10(-s.Cost)
	for _, f := range s.support {
		a := s.behind(f.Arc)
		cost := a.Cost.Float()
		term := cost * decimal.New(f.Flow, s.Amount).Float()
		next := sum + term
		if math.Abs(sum) >= math.Abs(term) { // Neumaier's summation
			lost += sum - next + term
		} else {
			lost += term - next + sum
		}
		sum, size, path = next, size+math.Abs(term), path+math.Abs(cost)
		_, off, clamped, _ := s.scaleCost(a.Cost)
		if costError += off * math.Abs(float64(f.Flow)); !clamped {
			used = max(used, math.Abs(cost))
		}
		if upper, off, fits := a.Upper.Scale(s.Amount, decimal.Up); fits && float64(upper-f.Flow) < off {
			amountsOff += off
		}
	}
	r := &s.result
	costError = (costError + s.backwards) * perUnit * perCost
	if s.roundUp && s.roundedCosts > 0 {
		r.Flat, costError = true, costError+(perCost+s.clampsTo/(1<<(decimal.RoughBits-2)))*s.mostFlow()
	}
	if !s.MostFlow {
		r.Stranded, amountsOff = float64(s.bypass)*perUnit, amountsOff+2*float64(s.bypass)
	}
	if anyPath := float64(s.Nodes) * s.largest; amountsOff > 0 && (path > anyPath || amountsOff*perUnit*anyPath < precise/100*size || !s.hasSlack(4*amountsOff)) {
		path = anyPath
	}
	r.Objective = decimal.Shortest(sum + lost)
	r.ErrorBound = roundUp(costError + 4*amountsOff*perUnit*path + size/(1<<(decimal.RoughBits-1)))
	if again = costError > precise*size && 64*used < s.clampsTo && !s.leans && (s.settled == 0 || 16*size < s.settled); again && used > 0 {
		s.clamp, s.settled = 4*used, size
		return true
	}
	return false
}

// mostFlow bounds the sum of the flows of some optimum.
func (s *Solver) mostFlow() float64 {
	_, _, all := s.sizes()
	for i := range s.Ends {
		if a := s.Arc(i); !a.Upper.IsInf() && (a.Cost.Units < 0 || a.Lower.Units < 0) {
			all += math.Abs(a.Upper.Float())
		}
	}
	return all * float64(s.Nodes)
}

// hasSlack reports whether the arcs whose flow can move both ways by a margin join
// all the nodes that have flow or supply. Errors in amounts then take only those arcs.
func (s *Solver) hasSlack(margin float64) bool {
	leader := make([]int32, s.posedNodes()) // one more than the node that it has joined
	find := func(v int32) int32 {
		for leader[v] != 0 {
			if up := leader[leader[v]-1]; up != 0 {
				leader[v] = up
			}
			v = leader[v] - 1
		}
		return v
	}
	var involved []int32
	for _, f := range s.support {
		a, _ := s.scaleArc(s.behind(f.Arc), new(tally))
		involved = append(involved, a.From, a.To)
		if from, to := find(a.From), find(a.To); from != to && min(float64(f.Flow-a.Lower), float64(a.Upper)-float64(f.Flow)) > margin {
			leader[from] = to + 1
		}
	}
	for v := range s.Nodes {
		if s.Supply(v).Units != 0 {
			involved = append(involved, int32(v))
		}
	}
	for _, v := range involved {
		if find(v) != find(involved[0]) {
			return false
		}
	}
	return s.roundedLowers == 0
}

// roundUp returns the next number of two digits.
func roundUp(x float64) float64 {
	if x < 1e-290 {
		return math.Min(x*2, 1e-290)
	}
	places := 1 - int(math.Floor(math.Log10(x)))
	return decimal.New(int64(x*math.Pow10(places))+1, places).Exact().Float()
}
