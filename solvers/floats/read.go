package floats

import (
	"context"
	"fmt"

	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers"
)

// A Solution is a [solvers.Solution] in floats. An arc of the Cycle that has no lower bound may be taken backwards.
type Solution struct {
	Flow, Potential []float64
	Cut, Cycle      []int32
	Shortfall       float64
	Witness         []float64
}

// Solution returns the flows or the proof for the last Solve, or [solvers.ErrUnsolved] if changes followed it.
func (s *Solver) Solution(ctx context.Context) (*Solution, error) {
	solution := new(Solution)
	if err := s.SolutionInto(ctx, solution); err != nil {
		return nil, err
	}
	return solution, nil
}

// SolutionInto is Solution, reusing dst's memory. After an error dst is empty.
func (s *Solver) SolutionInto(ctx context.Context, dst *Solution) error {
	if dst == nil {
		return fmt.Errorf("%w: there is no Solution to fill", solvers.ErrInvalid)
	}
	*dst = Solution{Flow: dst.Flow[:0], Potential: dst.Potential[:0], Cut: dst.Cut[:0], Cycle: dst.Cycle[:0], Witness: dst.Witness[:0]}
	read := &s.read
	if err := s.inner.Read(ctx, read, refine.Proof); err != nil {
		return err
	}
	switch read.Status {
	case solvers.Optimal:
		dst.Flow = s.appendByArc(dst.Flow, read.Flows)
		for _, potential := range read.Potentials {
			dst.Potential = append(dst.Potential, potential.Float())
		}
	case solvers.Infeasible:
		dst.Cut, dst.Shortfall = append(dst.Cut, read.Cut...), read.Shortfall.Float()
	case solvers.Unbounded:
		dst.Cycle, dst.Witness = append(dst.Cycle, read.Cycle...), s.appendByArc(dst.Witness, read.Flows)
	}
	return nil
}

func (s *Solver) appendByArc(empty []float64, flows []exact.Flow) []float64 {
	all := append(empty, make([]float64, s.inner.Arcs())...)
	for _, f := range flows {
		all[f.Arc] = f.Amount.Float()
	}
	return all
}

// Flow is that of a [solvers.Inspector], as are the methods that follow. Unless all
// the numbers fit in 64-bit fixed point, the first read after a Solve may take a pass over the network.
func (s *Solver) Flow(arc int) (float64, error) {
	flow, err := s.inner.Flow(arc)
	return flow.Float(), err
}

// Potential returns a node's. Where a surplus or a shortage is allowed, a node that uses only part of its amount is at zero.
func (s *Solver) Potential(node int) (float64, error) {
	potential, err := s.inner.Potential(node)
	return potential.Float(), err
}

// ReducedCost is worked out exactly, so its sign is right even where the potentials' floats could not tell.
// It is infinite for a forbidden arc.
func (s *Solver) ReducedCost(arc int) (float64, error) {
	reduced, err := s.inner.ReducedCost(arc)
	return reduced.Float(), err
}

// An ArcFlow is an arc's number and its flow.
type ArcFlow struct {
	Arc  int
	Flow float64
}

// AppendFlows appends the arcs that have flow, in no set order.
func (s *Solver) AppendFlows(dst []ArcFlow) (flows []ArcFlow, err error) {
	s.read.Flows, err = s.inner.AppendFlows(s.read.Flows[:0])
	return appendFloats(dst, s.read.Flows), err
}

// AppendChanged appends, in order, the arcs whose flow is not what it was at the previous call, if only past a float's digits.
func (s *Solver) AppendChanged(dst []ArcFlow) (changed []ArcFlow, err error) {
	s.read.Flows, err = s.inner.AppendChanged(s.read.Flows[:0])
	return appendFloats(dst, s.read.Flows), err
}

func appendFloats(dst []ArcFlow, flows []exact.Flow) []ArcFlow {
	for _, f := range flows {
		dst = append(dst, ArcFlow{int(f.Arc), f.Amount.Float()})
	}
	return dst
}
