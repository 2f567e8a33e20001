package refine

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

func numerators(values []given.Value) (list []*big.Int) {
	for _, v := range values {
		list = append(list, numerator(v.String(), oraclePlaces))
	}
	return list
}

// checkVerdict holds a solution, and the price of its flows, to the oracle's own.
func (r *rational) checkVerdict(nodes []int, s *given.Solution, price *big.Int) error {
	live := &rational{mostFlow: r.mostFlow, tolerance: r.tolerance}
	for _, v := range nodes {
		live.least, live.most = append(live.least, r.least[v]), append(live.most, r.most[v])
	}
	for _, a := range r.arcs {
		a.from, a.to = slices.Index(nodes, a.from), slices.Index(nodes, a.to)
		if min(a.from, a.to) >= 0 {
			live.arcs = append(live.arcs, a)
		}
	}
	status, isNoise := live.verdict()
	switch {
	case status != s.Status:
		return fmt.Errorf("got %+v, want %v", s.Result, status)
	case status == solvers.Optimal && isNoise != (s.Noise != given.Noise{}):
		return fmt.Errorf("got %+v, but noise is %v", s.Result, isNoise)
	case status == solvers.Optimal && !isNoise && live.optimum().Cmp(price) != 0:
		return fmt.Errorf("got %+v, want %v", s.Result, new(big.Rat).SetFrac(live.optimum(), tens[2*oraclePlaces]).FloatString(40))
	}
	return nil
}

func checkObjective(result given.Result, optimum *big.Int) error {
	got := numerator(result.Objective.String(), 2*oraclePlaces)
	bound := numerator(given.FromFloat(result.ErrorBound).String(), 2*oraclePlaces)
	if minus(got, optimum).CmpAbs(bound) > 0 || times(bound, tens[12]).CmpAbs(optimum) > 0 {
		return fmt.Errorf("got %+v, want %v", result, new(big.Rat).SetFrac(optimum, tens[2*oraclePlaces]).FloatString(40))
	}
	return nil
}

// checkSolution holds a proof exactly, but for noise that it declares. It returns the price of an optimum, or else zero.
func (r *rational) checkSolution(s *given.Solution) (*big.Int, error) {
	switch s.Status {
	case solvers.Infeasible:
		return zero, r.checkCut(s)
	case solvers.Unbounded:
		_, err := r.checkFlow(numerators(s.Witness), s.Noise)
		return zero, errors.Join(err, r.checkCycle(s))
	}
	flows, potentials, price := numerators(s.Flow), numerators(s.Potential), zero
	sent, err := r.checkFlow(flows, s.Noise)
	if err != nil {
		return nil, err
	}
	for _, a := range r.arcs {
		flow, reduced := flows[a.number], plus(a.cost, minus(potentials[a.from], potentials[a.to]))
		canRise, canFall := a.upper == nil || flow.Cmp(a.upper) < 0, a.lower == nil || flow.Cmp(a.lower) > 0
		if reduced.Sign() < 0 && canRise || reduced.Sign() > 0 && canFall {
			return nil, fmt.Errorf("the potentials do not prove arc %d", a.number+1)
		}
		price = plus(price, times(a.cost, flow))
	}
	for v, potential := range potentials {
		countsFromZero := !r.mostFlow || r.most[v].Sign() > 0
		wouldGain := potential.Sign() > 0 && sent[v].Cmp(r.most[v]) < 0 || potential.Sign() < 0 && sent[v].Cmp(r.least[v]) > 0
		if countsFromZero && wouldGain && r.least[v] != r.most[v] {
			return nil, fmt.Errorf("the potentials do not prove what node %d sends", v+1)
		}
	}
	return price, checkObjective(s.Result, price)
}

// checkFlow returns what each node sends.
func (r *rational) checkFlow(flows []*big.Int, noise given.Noise) (sent []*big.Int, err error) {
	// An amount may be beyond a limit only as noise: towards zero, and by the tolerance of that limit.
	isBeyond := func(amount, limit *big.Int, way int) bool {
		if limit == nil || amount.Cmp(limit) != way {
			return false
		}
		return noise == given.Noise{} || limit.Sign() != -way || !r.excuses(minus(amount, limit), limit)
	}
	sent = slices.Repeat([]*big.Int{zero}, len(r.least))
	unlisted := slices.Clone(flows)
	for _, a := range r.arcs {
		flow := flows[a.number]
		if isBeyond(flow, a.lower, -1) || isBeyond(flow, a.upper, 1) {
			return nil, fmt.Errorf("arc %d is out of bounds", a.number+1)
		}
		sent[a.from] = plus(sent[a.from], flow)
		sent[a.to] = minus(sent[a.to], flow)
		unlisted[a.number] = zero
	}
	if slices.ContainsFunc(unlisted, func(flow *big.Int) bool { return flow.Sign() != 0 }) {
		return nil, errors.New("a forbidden arc has flow")
	}
	for v := range sent {
		if isBeyond(sent[v], r.least[v], -1) || isBeyond(sent[v], r.most[v], 1) {
			return nil, fmt.Errorf("node %d is out of balance", v+1)
		}
	}
	return sent, nil
}

func (r *rational) checkCut(s *given.Solution) error {
	stated := numerator(s.Shortfall.String(), oraclePlaces)
	for _, sign := range [...]int{1, -1} {
		short, _ := r.shortfall(func(v int) bool { return slices.Contains(s.Cut, int32(v)) }, sign)
		if short.Sign() > 0 && short.Cmp(stated) == 0 {
			return nil
		}
	}
	return fmt.Errorf("the cut %v is not short by %v", s.Cut, s.Shortfall)
}

// checkCycle tries each node as the start, and each way that an arc allows.
func (r *rational) checkCycle(s *given.Solution) error {
	stated := numerator(s.CycleCost.String(), oraclePlaces)
	var closes func(rest []int32, start, at int, cost *big.Int) bool
	closes = func(rest []int32, start, at int, cost *big.Int) bool {
		if len(rest) == 0 {
			return at == start && cost.Sign() < 0 && cost.Cmp(stated) == 0
		}
		a := r.arcs[slices.IndexFunc(r.arcs, func(a rationalArc) bool { return a.number == int(rest[0]) })]
		return a.upper == nil && a.from == at && closes(rest[1:], start, a.to, plus(cost, a.cost)) ||
			a.lower == nil && a.to == at && closes(rest[1:], start, a.from, minus(cost, a.cost))
	}
	for start := range r.least {
		if closes(s.Cycle, start, start, zero) {
			return nil
		}
	}
	return fmt.Errorf("the cycle %v does not cost %v", s.Cycle, s.CycleCost)
}
