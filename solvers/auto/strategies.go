package auto

import (
	"context"
	"errors"
	"math/bits"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/primalloop"
)

// A strategy is one way to the optimum. Each can start from any flow and
// potentials, so any can take over from any other.
type strategy uint8

const (
	mixedPivots   strategy = iota // dual pivots for violations, then primal ones for candidates
	dualPivots                    // the dual method
	primalPivots                  // the primal method, on one violation at a time
	bigM                          // the primal method, on all violations at once; it needs no index
	shortestPaths                 // the out-of-kilter method
	costScaling                   // one refinement, after which bigM finishes
	freshStart                    // forgets the flow and the potentials, and takes one of the others

	strategyCount
	noStrategy = strategyCount
)

// searchesCuts is true of the simplex strategies that need the stars.
func (s strategy) searchesCuts() bool {
	return s == mixedPivots || s == dualPivots || s == primalPivots
}

// keepsPotentials is true of the strategies that keep the potentials feasible, and work on the flow.
func (s strategy) keepsPotentials() bool { return s == dualPivots || s == shortestPaths }

// canFollow reports whether s can use what another has left half done. Primal pivots
// and cost scaling leave many arcs gainful, and a strategy that keeps the potentials would fill them all.
func (s strategy) canFollow(other strategy) bool {
	return !s.keepsPotentials() || other.keepsPotentials()
}

// strategies is a set.
type strategies uint8

func (set *strategies) add(s strategy)     { *set |= 1 << s }
func (set strategies) has(s strategy) bool { return set&(1<<s) != 0 }

// run follows the present strategy. Only cost scaling ends with no verdict.
func (m *method) run(ctx context.Context) (solvers.Status, error) {
	if m.onPaths() {
		return m.paths.Optimize(ctx)
	}
	b := &m.basis
	b.Refresh()
	switch m.solve.doing {
	case mixedPivots:
		return m.pivotBothWays(ctx)
	case dualPivots:
		return m.dual.Solve(ctx)
	case costScaling:
		return solvers.Unsolved, m.scale(ctx)
	case bigM:
		fromNothing := m.solve.isFresh && b.Bare()
		if b.Feasible() && !fromNothing {
			break
		}
		if err := primalloop.Penalize(ctx, b); err != nil {
			return solvers.Unsolved, err
		}
	}
	return primalloop.Solve(ctx, b)
}

// pivotBothWays makes the flow feasible while the arcs that new costs favour
// wait at their bounds, and then lets those in. Amini and Barr (1993) proposed it.
func (m *method) pivotBothWays(ctx context.Context) (solvers.Status, error) {
	if len(m.basis.Violated.Items) > 0 {
		feasible, sure, err := m.dual.RepairAround(ctx)
		if err != nil || !feasible && sure {
			return solvers.Infeasible, err
		}
	}
	return primalloop.Solve(ctx, &m.basis)
}

// scale runs a refinement, and takes its outcome into the basis unless it is interrupted.
func (m *method) scale(ctx context.Context) error {
	b := &m.basis
	b.Overhaul()
	if !m.scaling && !m.scaler.Start(m.data, &b.Stars, b.Flow, b.Potential, m.solve.power) {
		return nil
	}
	err := m.scaler.Balance(ctx)
	m.scaling = err != nil && !errors.Is(err, model.ErrGaveWay)
	if m.scaling {
		return err
	}
	m.solve.power = m.scaler.Power()
	m.scaler.Finish(b.Potential)
	b.Adopt(m.scaler.Flow)
	b.Renumber()
	return err
}

const (
	// A refinement has to come only so near that pivots can finish. They cost
	// more in a larger network, so epsilon halves with each doubling of the nodes.
	leastFineness = 4
	finenessNodes = 1024 // for which epsilon would be the size of the costs

	// refinement is the bits that epsilon loses from one refinement to the next.
	refinement = 4
)

// nextPower returns that of the epsilon for the next refinement.
func (m *method) nextPower() int {
	if m.solve.tried.has(costScaling) {
		return m.solve.power - refinement
	}
	m.sample = m.sample[:0]
	for arc := range m.sampledArcs() {
		if cost := m.data.Links[arc].Cost; cost != 0 {
			m.sample = append(m.sample, max(cost, -cost))
		}
	}
	// Too small an epsilon is far dearer than too large, so take a high cost. The very highest may be a penalty.
	high := m.quantile(9)
	fineness := max(bits.Len(uint(len(m.data.Supply)/finenessNodes)), leastFineness)
	return bits.Len64(uint64(high)) - fineness
}
