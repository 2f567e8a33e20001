package auto

import (
	"context"
	"errors"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/pricing"
	"github.com/netreopt/netreopt/solvers/internal/primalloop"
)

// run follows the present strategy. Only pivots give a verdict.
func (m *method) run(ctx context.Context) (solvers.Status, error) {
	first := !m.started
	m.started, m.Limit = true, m.until
	if m.doing >= warmPaths && m.doing <= costScaling {
		m.Overhaul()
	}
	switch m.doing {
	case workingSet:
		return solvers.Unsolved, m.dual.RepairSparsely(ctx)
	case warmPaths, freshPaths:
		return solvers.Unsolved, m.shortestPaths(ctx)
	case freshDual:
		_, err := m.dual.Repair(ctx)
		return solvers.Unsolved, err
	case freshPrimal:
		return solvers.Unsolved, primalloop.Penalized(ctx, &m.Basis, first)
	case costScaling:
		if first && !m.scaler.Start(m.Data, &m.Stars, m.Flow, m.Potential) {
			m.Refresh()
			return solvers.Unsolved, nil
		}
		return solvers.Unsolved, m.scale(ctx)
	}
	return m.pivot(ctx)
}

// pivot makes the flow feasible while the arcs that new costs favour wait at
// their bounds, and then lets those in.
func (m *method) pivot(ctx context.Context) (solvers.Status, error) {
	dually := m.costs.dually() && m.costs.changes > 0 && m.doing != lastPivots && len(m.Candidates.Items) <= pricing.MaxCandidates
	if dually {
		m.dual.FlipCandidates()
	}
	if len(m.Violated.Items) > 0 {
		feasible, sure, err := m.dual.RepairAround(ctx)
		if !feasible && !sure && err == nil {
			feasible, err = primalloop.Repair(ctx, &m.Basis)
		}
		if !feasible {
			return solvers.Infeasible, err
		}
	}
	if dually {
		m.costs.settle(0)
		return m.dual.Release(ctx)
	}
	before := m.Stats.Pivots
	status, err := primalloop.Optimize(ctx, &m.Basis)
	m.costs.settle(m.Stats.Pivots - before)
	return status, err
}

// shortestPaths sends what is out of balance along shortest paths, and takes
// the outcome back into the basis.
func (m *method) shortestPaths(ctx context.Context) (err error) {
	m.paths.Init(m.Data, &m.Stars)
	m.paths.Start(m.Flow, m.Potential)
	if m.doing == freshPaths {
		err = m.pathsOnCourse(ctx)
	} else {
		_, err = m.paths.Optimize(ctx)
	}
	if errors.Is(err, solvers.ErrRange) {
		m.Stars.Drop()
		return model.ErrGaveWay
	}
	copy(m.Potential, m.paths.Potentials())
	m.Adopt(m.paths.Flow)
	m.Stars.Sort(m.Run)
	return err
}

// pathsOnCourse runs a stretch at a time. It gives way once the share of the
// supply that has arrived says that the rest would take too long.
func (m *method) pathsOnCourse(ctx context.Context) error {
	start, total := m.Effort(), float64(m.paths.Unsent())
	for {
		m.Limit = min(m.Effort()+m.trial/2*m.size()+1, m.until)
		if _, err := m.paths.Optimize(ctx); !errors.Is(err, model.ErrGaveWay) || m.Effort() >= m.until {
			return err
		}
		// Products alone round alike on every platform.
		unsent := float64(m.paths.Unsent())
		if float64(m.Effort()-start)*unsent > float64(m.usual*m.size())*(total-unsent) {
			return model.ErrGaveWay
		}
	}
}

// scale refines until so few arcs are worth entering that pivots will finish sooner.
func (m *method) scale(ctx context.Context) error {
	for {
		more, err := m.scaler.Refine(ctx)
		if err != nil {
			return err
		}
		m.scaler.Potentials(m.Potential)
		m.Adopt(m.scaler.Flow)
		if !more || 5*m.Candidates.Estimate(&m.Tree) < min(len(m.Room), 20_000) {
			m.Renumber()
			return nil
		}
	}
}
