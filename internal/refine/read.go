package refine

import (
	"cmp"
	"context"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// Whatever is read is exact, and all reads agree. So the first after a solve may have to settle the answer.

// A Part is what a read needs.
type Part uint8

const (
	Flows Part = iota
	Proof      // the flows and the potentials
)

// prepare leaves a part either exact in the draft, or in the answer.
func (s *Solver) prepare(ctx context.Context, part Part) error {
	switch {
	case s.standing == unsolved:
		return solvers.ErrUnsolved
	case s.standing == estimated, s.standing == flowsOnly && part == Proof:
		_, err := s.settle(ctx)
		return err
	}
	return nil
}

func (s *Solver) prepareOptimum(part Part) error {
	if s.result.Status != solvers.Optimal {
		return solvers.ErrUnsolved
	}
	return s.prepare(context.Background(), part)
}

func (s *Solver) flow(arc int) decimal.Number {
	if s.standing != settled {
		return s.draft.amounts.number(s.draft.flow(int32(arc)))
	}
	at, has := slices.BinarySearchFunc(s.answer.Flows, int32(arc), func(f exact.Flow, arc int32) int { return cmp.Compare(f.Arc, arc) })
	if !has {
		return decimal.Number{}
	}
	return s.answer.Flows[at].Amount
}

// potential counts from that of the first hub.
func (s *Solver) potential(node int) decimal.Number { return s.potentialAt(s.standing, node) }

func (s *Solver) potentialAt(known standing, node int) decimal.Number {
	own := func(node int) decimal.Number {
		if known == settled {
			return s.answer.Potentials[node]
		}
		return s.draft.potential(node)
	}
	if len(s.hubs) == 0 {
		return own(node)
	}
	return own(node).Minus(own(int(s.hubs[0])))
}

// Flow is that of a [solvers.Inspector], as are the four methods that follow.
func (s *Solver) Flow(arc int) (decimal.Number, error) {
	slot := s.arcs.slot(arc)
	if slot == none {
		return decimal.Number{}, s.arcs.missing("arc", arc)
	} else if err := s.prepareOptimum(Flows); err != nil {
		return decimal.Number{}, err
	}
	return s.flow(slot), nil
}

func (s *Solver) Potential(node int) (decimal.Number, error) {
	slot := s.nodes.slot(node)
	if slot == none {
		return decimal.Number{}, s.nodes.missing("node", node)
	} else if err := s.prepareOptimum(Proof); err != nil {
		return decimal.Number{}, err
	}
	return s.potential(slot), nil
}

// ReducedCost is infinite for a forbidden arc.
func (s *Solver) ReducedCost(arc int) (given.Value, error) {
	slot := s.arcs.slot(arc)
	if slot == none {
		return given.Value{}, s.arcs.missing("arc", arc)
	} else if err := s.prepareOptimum(Proof); err != nil {
		return given.Value{}, err
	}
	a := s.plain.Given(slot)
	if a.Cost.IsInf() {
		return a.Cost, nil
	}
	return given.FromNumber(a.Cost.Number().Plus(s.potential(int(a.From))).Minus(s.potential(int(a.To)))), nil
}

func (s *Solver) AppendFlows(dst []exact.Flow) ([]exact.Flow, error) {
	if err := s.prepareOptimum(Flows); err != nil {
		return dst, err
	}
	first := len(dst)
	if s.standing == settled {
		dst = append(dst, s.answer.Flows...)
	} else {
		dst = s.draft.appendFlows(dst)
	}
	return dst[:first+len(s.byNumber(dst[first:]))], nil
}

// byNumber turns flows by slot into those of the user's arcs, in place.
func (s *Solver) byNumber(flows []exact.Flow) []exact.Flow {
	kept := flows[:0]
	for _, f := range flows {
		if s.arcs.use(int(f.Arc)) == live {
			kept = append(kept, exact.Flow{Arc: int32(s.arcs.number(int(f.Arc))), Amount: f.Amount})
		}
	}
	return kept
}

// A report is what the user has been told of the flows, so no rollback touches it.
type report struct {
	flows map[int32]decimal.Number // by number, if not zero
	draft *draft                   // that gave them, if one did

	changed []solvers.ArcFlow
	present []exact.Flow
}

func (s *Solver) AppendChanged(dst []exact.Flow) ([]exact.Flow, error) {
	if err := s.prepareOptimum(Flows); err != nil {
		return dst, err
	}
	first, r := len(dst), &s.report
	var source *draft
	if s.standing != settled && len(s.draft.twins) == 0 {
		source = s.draft
		r.changed, _ = source.solver.AppendChanged(r.changed[:0]) // it has an optimum
	}
	if source != nil && source == r.draft {
		for _, f := range r.changed {
			if !s.isHubArc(f.Arc) {
				dst = r.note(dst, exact.Flow{Arc: int32(s.arcs.number(f.Arc)), Amount: source.amounts.number(f.Flow)})
			}
		}
		return dst, nil
	}
	r.draft = source
	r.present, _ = s.AppendFlows(r.present[:0]) // they are prepared
	before := r.flows
	r.flows = make(map[int32]decimal.Number, len(r.present))
	for _, f := range r.present {
		if before[f.Arc].Cmp(f.Amount) != 0 {
			dst = append(dst, f)
		}
		r.flows[f.Arc] = f.Amount
		delete(before, f.Arc)
	}
	for arc := range before {
		dst = append(dst, exact.Flow{Arc: arc})
	}
	slices.SortFunc(dst[first:], func(f, g exact.Flow) int { return cmp.Compare(f.Arc, g.Arc) })
	return dst, nil
}

// isHubArc holds of a removed one too.
func (s *Solver) isHubArc(arc int) bool {
	ends := s.plain.Ends[arc]
	return slices.Contains(s.hubs, ends.From) || slices.Contains(s.hubs, ends.To)
}

func (r *report) note(dst []exact.Flow, f exact.Flow) []exact.Flow {
	if f.Amount.IsZero() {
		delete(r.flows, f.Arc)
	} else {
		r.flows[f.Arc] = f.Amount
	}
	return append(dst, f)
}

// A Sparse solution has only the flows that are not zero. Arcs and nodes go by number.
type Sparse struct {
	given.Result
	Flows      []exact.Flow // at the optimum, or those of the witness
	Potentials []decimal.Number

	Cut, Cycle           []int32
	Shortfall, CycleCost decimal.Number
}

// Read fills dst with the last result and its flows or proof, reusing dst's memory.
func (s *Solver) Read(ctx context.Context, dst *Sparse, part Part) error {
	*dst = Sparse{Flows: dst.Flows[:0], Potentials: dst.Potentials[:0], Cut: dst.Cut[:0], Cycle: dst.Cycle[:0]}
	if s.standing == gauged {
		return s.gauge.Read(ctx, dst, part)
	} else if err := s.prepare(ctx, part); err != nil {
		return err
	}
	dst.Result = s.result
	switch dst.Status {
	case solvers.Infeasible:
		s.readCut(dst)
	case solvers.Unbounded:
		s.readCycle(dst)
	default:
		dst.Flows, _ = s.AppendFlows(dst.Flows) // they are prepared
		if part == Proof {
			s.readPotentials(dst)
		}
	}
	return nil
}

func (s *Solver) readPotentials(dst *Sparse) {
	dst.Potentials = append(dst.Potentials, make([]decimal.Number, s.nodes.count)...)
	for node := range s.plain.Nodes() {
		if s.nodes.use(node) == live {
			dst.Potentials[s.nodes.number(node)] = s.potential(node)
		}
	}
}

// Goal returns that of the options.
func (s *Solver) Goal() given.Goal { return s.options.Goal }

// Solution is Read, with a flow for every arc.
func (s *Solver) Solution(ctx context.Context, part Part) (*given.Solution, error) {
	var sparse Sparse
	if err := s.Read(ctx, &sparse, part); err != nil {
		return nil, err
	}
	solution := &given.Solution{
		Result: sparse.Result, Cut: sparse.Cut, Cycle: sparse.Cycle, Shortfall: sparse.Shortfall, CycleCost: sparse.CycleCost,
	}
	if sparse.Status == solvers.Infeasible {
		return solution, nil
	}
	flows := make([]given.Value, s.arcs.count)
	for _, f := range sparse.Flows {
		flows[f.Arc] = given.FromNumber(f.Amount)
	}
	if sparse.Status == solvers.Unbounded {
		solution.Witness = flows
	} else {
		solution.Flow = flows
	}
	for _, potential := range sparse.Potentials {
		solution.Potential = append(solution.Potential, given.FromNumber(potential))
	}
	return solution, nil
}
