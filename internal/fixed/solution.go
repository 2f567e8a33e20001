package fixed

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

// A Solution is a [solvers.Solution] in the given network's terms.
type Solution struct {
	Result
	Flow, Potential, Witness []Number
	Cut, Cycle               []int32
	Shortfall, CycleCost     decimal.Exact
}

// Solution returns the last result with its flows or proof. Potentials, if wanted, may take another solve.
func (s *Solver) Solution(ctx context.Context, withPotentials bool) (*Solution, error) {
	var posed solvers.Solution
	if s.result.Status == solvers.Unsolved {
		return nil, solvers.ErrUnsolved
	} else if err := s.solver.Solution(&posed); err != nil {
		return nil, err
	}
	out := &Solution{Result: s.result}
	switch posed.Status {
	case solvers.Infeasible:
		s.giveCut(posed.Cut, out)
	case solvers.Unbounded:
		out.Witness = s.givenFlows(posed.Witness)
		for _, arc := range posed.Cycle {
			if out.CycleCost = out.CycleCost.Plus(s.behind(int(arc)).Cost.Exact()); int(arc) >= len(s.Ends) {
				arc = int32(s.twins[int(arc)-len(s.Ends)])
			}
			out.Cycle = append(out.Cycle, arc)
		}
	default:
		if out.Flow = s.givenFlows(posed.Flow); withPotentials {
			var err error
			out.Potential, err = s.potentials(ctx, posed.Potential)
			return out, err
		}
	}
	return out, nil
}

func (s *Solver) givenFlows(flows []int64) []Number {
	for i, arc := range s.twins {
		flows[arc] -= flows[len(s.Ends)+i]
	}
	return decimal.List(flows[:len(s.Ends)], s.Amount)
}

// potentials are counted from that of the hub in use.
func (s *Solver) potentials(ctx context.Context, posed []int64) ([]Number, error) {
	if s.leans {
		coarse := &Solver{Network: s.Network, Options: s.Options, ranges: s.ranges, lessons: s.lessons}
		coarse.clamp, coarse.settled = math.Inf(1), math.SmallestNonzeroFloat64
		if _, err := coarse.Solve(ctx); err != nil {
			return nil, err
		}
		solution, err := coarse.Solution(ctx, true)
		if err != nil {
			return nil, err
		}
		return solution.Potential, nil
	}
	if hub := s.Nodes; s.hasHubs() {
		if s.supplies[hub+1] > 0 || s.supplies[hub] == 0 && !s.Surplus {
			hub++
		}
		for v := range s.Nodes {
			posed[v] -= posed[hub]
		}
	}
	return decimal.List(posed[:s.Nodes], s.Cost), nil
}

// giveCut leaves the hubs out. Either the nodes that remain are a cut, or all the others are.
func (s *Solver) giveCut(posed []int32, out *Solution) {
	out.Cut = slices.DeleteFunc(posed, func(v int32) bool { return int(v) >= s.Nodes })
	group := s.Group(out.Cut, s.Goal)
	if group.Shortfall.Sign() <= 0 {
		out.Cut = out.Cut[:0]
		for v, inside := range group.inside {
			if !inside {
				out.Cut = append(out.Cut, int32(v))
			}
		}
		group = s.Group(out.Cut, s.Goal)
	}
	out.Shortfall = group.Shortfall
}

// A Group is some nodes that must send out, or take in, more than their arcs allow, if Shortfall is positive.
type Group struct {
	TakesIn         bool
	Need, Shortfall decimal.Exact
	Arcs            []int // to the other nodes
	inside          []bool
}

// leeway returns the least and the most that a node may send under a goal.
func (n *Network) leeway(goal Goal) func(node int) (least, most Number) {
	net := 0
	if goal.Surplus || goal.Shortage {
		net = n.NetSupply().Sign()
	}
	return func(node int) (least, most Number) {
		switch supply := n.Supply(node); {
		case supply.Units > 0 && (goal.MostFlow || goal.Surplus && net > 0):
			return Number{}, supply
		case supply.Units < 0 && (goal.MostFlow || goal.Shortage && net < 0):
			return supply, Number{}
		default:
			return supply, supply
		}
	}
}

// Group weighs up some nodes as a cut, in exact arithmetic.
func (n *Network) Group(nodes []int32, goal Goal) Group {
	g := Group{inside: make([]bool, n.Nodes)}
	var need, short [2]decimal.Exact // to send out, and to take in
	var open [2]bool
	leeway := n.leeway(goal)
	for _, v := range nodes {
		if least, most := leeway(int(v)); !g.inside[v] {
			g.inside[v], need[0], need[1] = true, need[0].Plus(least.Exact()), need[1].Minus(most.Exact())
		}
	}
	short = need
	for i, ends := range n.Ends {
		if g.inside[ends.From] == g.inside[ends.To] {
			continue
		}
		a, along := n.Arc(i), 0
		if g.Arcs = append(g.Arcs, i); g.inside[ends.To] {
			along = 1
		}
		for way, room := range [2]Number{a.Upper, a.Lower.Neg()} {
			if way ^= along; room.IsInf() {
				open[way] = true
			} else {
				short[way] = short[way].Minus(room.Exact())
			}
		}
	}
	for way := range short {
		if !open[way] && short[way].Sign() > 0 && g.Shortfall.Sign() == 0 {
			g.TakesIn, g.Need, g.Shortfall = way == 1, need[way], short[way]
		}
	}
	return g
}

// Flows returns the arcs that have flow at the optimum.
func (s *Solver) Flows() (flows map[int]Number, err error) {
	if s.support, err = s.solver.AppendFlows(s.support[:0]); err != nil {
		return nil, err
	}
	units := make(map[int]int64, len(s.support))
	for _, f := range s.support {
		if extra := f.Arc - len(s.Ends); extra < 0 {
			units[f.Arc] += f.Flow
		} else if extra < len(s.twins) {
			units[s.twins[extra]] -= f.Flow
		}
	}
	flows = make(map[int]Number, len(units))
	for arc, flow := range units {
		flows[arc] = decimal.New(flow, s.Amount)
	}
	return flows, nil
}

// Shipped returns how much of the demand the optimum meets.
func (s *Solver) Shipped() Number { return decimal.New(s.shipment-s.bypass, s.Amount) }

// Certify checks the proof for the posed network with [solvers.Verify]. No change may have been applied.
func (s *Solver) Certify() error {
	again := *s
	posed, err := again.pose()
	if err != nil {
		return err
	}
	if s.hasHubs() {
		posed.Arcs[len(posed.Arcs)-1].Upper = s.bypass
	}
	var proof solvers.Solution
	if err := s.solver.Solution(&proof); err != nil {
		return err
	}
	// The objective is the last thing that Verify looks at, and is not taken from the solver if it is that wide.
	if err := solvers.Verify(posed, &proof); !errors.Is(err, solvers.ErrRange) {
		return err
	}
	return nil
}
