package solvers

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
)

// Verify checks that s proves its status for n, in time linear in the size of
// n. It shares no code with the solvers and is exact for all int64 data. Its
// messages number nodes and arcs from zero; see [ProofError].
func Verify(n *Network, s *Solution) error {
	if err := n.Validate(); err != nil {
		return err
	}
	if s == nil {
		return ErrUnsolved
	}
	switch s.Status {
	case Optimal:
		return verifyOptimal(n, s)
	case Infeasible:
		return verifyCut(n, s.Cut, s.Shortfall)
	case Unbounded:
		return errors.Join(verifyFeasible(n, s.Witness), verifyCycle(n, s.Cycle))
	}
	return ErrUnsolved
}

// A ProofError is a fault that Verify found at one arc or node.
type ProofError struct {
	Arc, Node int // the one that does not apply is -1
	Fault     string
}

func (e *ProofError) Error() string {
	if e.Arc >= 0 {
		return fmt.Sprintf("arc %d %s", e.Arc, e.Fault)
	}
	return fmt.Sprintf("node %d %s", e.Node, e.Fault)
}

func arcFault(arc int, fault string) error { return &ProofError{Arc: arc, Node: -1, Fault: fault} }

func verifyOptimal(n *Network, s *Solution) error {
	if err := verifyFeasible(n, s.Flow); err != nil {
		return err
	}
	if len(s.Potential) != len(n.Supply) {
		return fmt.Errorf("%d potentials for %d nodes", len(s.Potential), len(n.Supply))
	}
	var objective total
	for i, a := range n.Arcs {
		var reduced total
		reduced.add(a.Cost)
		reduced.add(s.Potential[a.From])
		reduced.sub(s.Potential[a.To])
		switch sign := reduced.sign(); {
		case sign > 0 && s.Flow[i] != a.Lower:
			return arcFault(i, "has a positive reduced cost but is above its lower bound")
		case sign < 0 && (s.Flow[i] != a.Upper || a.Upper == NoBound):
			return arcFault(i, "has a negative reduced cost but is below its upper bound")
		}
		objective.addProduct(a.Cost, s.Flow[i])
	}
	if cost := objective.exact(); !cost.IsInt64() {
		return fmt.Errorf("%w: the flows cost %v, not the stated objective %d", ErrRange, cost, s.Objective)
	} else if cost.Int64() != s.Objective {
		return fmt.Errorf("the flows cost %v, not the stated objective %d", cost, s.Objective)
	}
	return nil
}

func verifyFeasible(n *Network, flow []int64) error {
	if len(flow) != len(n.Arcs) {
		return fmt.Errorf("%d flows for %d arcs", len(flow), len(n.Arcs))
	}
	outflow := make([]total, len(n.Supply))
	for i, a := range n.Arcs {
		if flow[i] < a.Lower {
			return arcFault(i, "carries less than its lower bound")
		}
		if flow[i] > a.Upper {
			return arcFault(i, "carries more than its upper bound")
		}
		outflow[a.From].add(flow[i])
		outflow[a.To].sub(flow[i])
	}
	for v, supply := range n.Supply {
		if outflow[v].sub(supply); outflow[v].sign() != 0 {
			return &ProofError{Arc: -1, Node: v, Fault: "has a net outflow that differs from its supply"}
		}
	}
	return nil
}

func verifyCut(n *Network, cut []int32, shortfall int64) error {
	inside := make([]bool, len(n.Supply))
	var unsent, unmet total // supply beyond the most that can leave; demand beyond the most that can enter
	for _, v := range cut {
		if v < 0 || int(v) >= len(inside) || inside[v] {
			return &ProofError{Arc: -1, Node: int(v), Fault: "of the cut is unknown or repeated"}
		}
		inside[v] = true
		unsent.add(n.Supply[v])
		unmet.sub(n.Supply[v])
	}
	openOut, openIn := false, false
	for _, a := range n.Arcs {
		switch {
		case inside[a.From] && !inside[a.To]:
			unsent.sub(a.Upper)
			unmet.add(a.Lower)
			openOut = openOut || a.Upper == NoBound
		case inside[a.To] && !inside[a.From]:
			unmet.sub(a.Upper)
			unsent.add(a.Lower)
			openIn = openIn || a.Upper == NoBound
		}
	}
	short := unsent
	if openOut || unsent.sign() <= 0 {
		if short = unmet; openIn || unmet.sign() <= 0 {
			return errors.New("the arcs across the cut can carry what its nodes need")
		}
	}
	if got := short.exact(); !got.IsInt64() || got.Int64() != shortfall {
		return fmt.Errorf("the cut falls short by %v, not the stated %d", got, shortfall)
	}
	return nil
}

func verifyCycle(n *Network, cycle []int32) error {
	var cost total
	for _, i := range cycle {
		if i < 0 || int(i) >= len(n.Arcs) {
			return errors.New("the cycle has an arc that the network lacks")
		}
	}
	for k, i := range cycle {
		a := n.Arcs[i]
		if a.Upper != NoBound {
			return arcFault(int(i), "of the cycle has an upper bound")
		}
		if a.To != n.Arcs[cycle[(k+1)%len(cycle)]].From {
			return arcFault(int(i), "of the cycle does not end where the next arc starts")
		}
		cost.add(a.Cost)
	}
	if cost.sign() >= 0 {
		return errors.New("the cycle's cost is not negative")
	}
	return nil
}

// A total is an exact sum: an int64, and whatever did not fit in it.
type total struct {
	small int64
	spill *big.Int
}

func (t *total) add(x int64) {
	if sum := t.small + x; (sum > t.small) == (x > 0) {
		t.small = sum
		return
	}
	t.addBig(big.NewInt(x))
}

func (t *total) sub(x int64) {
	if diff := t.small - x; (diff < t.small) == (x > 0) {
		t.small = diff
		return
	}
	t.addBig(new(big.Int).Neg(big.NewInt(x)))
}

func (t *total) addProduct(x, y int64) {
	if bits.Len64(uint64(max(x, -x)))+bits.Len64(uint64(max(y, -y))) < 64 {
		t.add(x * y)
		return
	}
	t.addBig(new(big.Int).Mul(big.NewInt(x), big.NewInt(y)))
}

func (t *total) addBig(x *big.Int) {
	if t.spill != nil {
		x.Add(x, t.spill)
	}
	t.spill = x
}

func (t *total) exact() *big.Int {
	sum := big.NewInt(t.small)
	if t.spill != nil {
		sum.Add(sum, t.spill)
	}
	return sum
}

func (t *total) sign() int {
	if t.spill != nil {
		return t.exact().Sign()
	}
	return int(max(-1, min(1, t.small)))
}
