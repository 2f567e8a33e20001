// Package floats solves and reoptimizes networks whose numbers are float64.
//
// A number stands for the short decimal that gives it, if there is one: 0.1 is a
// tenth. Data that fit in 64-bit fixed point are solved exactly. Others are
// rounded and then solved exactly, and the result has a proved bound on its
// error. The scales follow the changes, so any value may be set at any time.
//
// An infinity, or a size of 1e20 or more, means no bound; as a cost it forbids the arc.
package floats

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/fixed"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
)

// An Arc is a [solvers.Arc] in floats.
type Arc struct {
	From, To     int32
	Lower, Upper float64
	Cost         float64
}

// A Network is a [solvers.Network] in floats.
type Network struct {
	Supply []float64
	Arcs   []Arc
}

// Options say what is asked. The zero value wants every supply met.
type Options struct {
	AllowSurplus  bool // supply beyond the total demand may stay unused
	AllowShortage bool // demand beyond the total supply may go unmet
	MostFlow      bool // ship as much as possible, at least cost

	// Tolerance is the share of the supply by which the network may be out of balance.
	// Zero means 1e-12 if some amount has 12 digits and a fraction, and otherwise none.
	Tolerance float64

	Exact bool // refuse to round, with solvers.ErrRange
}

// A Solver holds its own copy of a network. It serves one goroutine at a time.
type Solver struct{ inner *fixed.Solver }

// New returns a solver that uses the method of package auto.
func New(n *Network, options Options) (*Solver, error) {
	if n == nil || len(n.Supply) > solvers.MaxNodes || len(n.Arcs) > solvers.MaxArcs || !(options.Tolerance >= 0 && options.Tolerance < 1) {
		return nil, fmt.Errorf("%w: it needs a network within the limits on size, and a tolerance from 0 to below 1", solvers.ErrInvalid)
	}
	given := &fixed.Network{Nodes: len(n.Supply), Ends: make([]fixed.Ends, 0, len(n.Arcs))}
	for v, supply := range n.Supply {
		x, err := convert(solvers.Supply, v, supply)
		if err != nil {
			return nil, err
		}
		given.Apply(fixed.Change{Kind: solvers.Supply, Index: v, Value: x})
	}
	for i, a := range n.Arcs {
		if min(a.From, a.To) < 0 || int(max(a.From, a.To)) >= len(n.Supply) {
			return nil, fmt.Errorf("%w: arc %d joins nodes %d and %d, but there are %d nodes", solvers.ErrInvalid, i, a.From, a.To, len(n.Supply))
		}
		lower, lowerErr := convert(solvers.Lower, i, a.Lower)
		upper, upperErr := convert(solvers.Upper, i, a.Upper)
		cost, costErr := convert(solvers.Cost, i, a.Cost)
		arc := fixed.Arc{Ends: fixed.Ends{From: a.From, To: a.To}, Lower: lower, Upper: upper, Cost: cost}
		if lowerErr != nil || upperErr != nil || costErr != nil || a.Lower > a.Upper || cost.IsInf() && arc.Check() != nil {
			return nil, cmp.Or(lowerErr, upperErr, costErr, check(i, arc), solvers.ErrInvalid)
		}
		given.AddArc(arc)
	}
	inner, err := fixed.New(given, fixed.Options{
		Goal:   fixed.Goal{Surplus: options.AllowSurplus, Shortage: options.AllowShortage, MostFlow: options.MostFlow},
		Method: auto.New, Tolerance: options.Tolerance, Exact: options.Exact,
	})
	if err != nil {
		return nil, err
	}
	return &Solver{inner}, nil
}

func convert(kind solvers.Kind, index int, value float64) (x fixed.Number, err error) {
	if value == 0 {
		return x, nil
	} else if kind == solvers.Upper && value >= 1e20 {
		return decimal.Inf, nil
	}
	if err = errNaN; !math.IsNaN(value) {
		x, err = fixed.Interpret(kind, decimal.FromFloat(value))
	}
	if err != nil {
		return x, fmt.Errorf("%w: %v %d, which is %v, %w", solvers.ErrInvalid, kind, index, value, err)
	}
	return x, nil
}

var errNaN = errors.New("is not a number")

func check(index int, a fixed.Arc) error {
	if err := a.Check(); err != nil {
		return fmt.Errorf("%w: arc %d %w", solvers.ErrInvalid, index, err)
	}
	return nil
}

// SetSupply changes a node's supply. After an error of any Set method the solver is as it was.
func (s *Solver) SetSupply(node int, supply float64) error {
	if uint(node) >= uint(s.inner.Nodes) {
		return fmt.Errorf("%w: there is no node %d", solvers.ErrInvalid, node)
	}
	x, err := convert(solvers.Supply, node, supply)
	if err == nil {
		s.inner.Apply(fixed.Change{Kind: solvers.Supply, Index: node, Value: x})
	}
	return err
}

// SetCost changes an arc's cost.
func (s *Solver) SetCost(arc int, cost float64) error {
	a, err := s.arc(arc)
	if err == nil {
		a.Cost, err = convert(solvers.Cost, arc, cost)
	}
	if err = cmp.Or(err, check(arc, a)); err == nil {
		s.inner.Apply(fixed.Change{Kind: solvers.Cost, Index: arc, Value: a.Cost})
	}
	return err
}

// SetBounds changes an arc's bounds.
func (s *Solver) SetBounds(arc int, lower, upper float64) error {
	a, err := s.arc(arc)
	var lowerErr, upperErr error
	a.Lower, lowerErr = convert(solvers.Lower, arc, lower)
	a.Upper, upperErr = convert(solvers.Upper, arc, upper)
	if err = cmp.Or(err, lowerErr, upperErr, check(arc, a)); err == nil {
		s.inner.Apply(fixed.Change{Kind: solvers.Lower, Index: arc, Value: a.Lower})
		s.inner.Apply(fixed.Change{Kind: solvers.Upper, Index: arc, Value: a.Upper})
	}
	return err
}

func (s *Solver) arc(arc int) (fixed.Arc, error) {
	if uint(arc) >= uint(len(s.inner.Ends)) {
		return fixed.Arc{}, fmt.Errorf("%w: there is no arc %d", solvers.ErrInvalid, arc)
	}
	return s.inner.Given(arc), nil
}

// A Result is a verdict, and how far to trust it.
type Result struct {
	Status    solvers.Status
	Objective float64

	// ErrorBound is the most by which Objective can differ from the optimum.
	// If it is zero, Objective is the float nearest to the exact one.
	ErrorBound float64

	// Imbalance is the supply less the demand, where that was noise and was spread.
	Imbalance float64

	// Doubtful says that a cycle with no upper bound may cost nothing to within the
	// rounding. It was taken as not negative; if it is, the network is unbounded.
	Doubtful bool
}

// Solve optimizes, starting from the last state.
func (s *Solver) Solve(ctx context.Context) (Result, error) {
	r, err := s.inner.Solve(ctx)
	return Result{r.Status, r.Objective.Float(), r.ErrorBound, r.Imbalance, r.Flat}, err
}

// A Solution is a [solvers.Solution] in floats. Its potentials hold to within the rounding.
type Solution struct {
	Flow, Potential []float64
	Cut, Cycle      []int32
	Shortfall       float64
}

// Solution returns the flows or the proof for the last Solve, or [solvers.ErrUnsolved] if changes followed it.
func (s *Solver) Solution(ctx context.Context) (*Solution, error) {
	given, err := s.inner.Solution(ctx, true)
	if err != nil {
		return nil, err
	}
	floats := func(list []fixed.Number) []float64 {
		values := make([]float64, len(list))
		for i, x := range list {
			values[i] = x.Float()
		}
		return values
	}
	return &Solution{floats(given.Flow), floats(given.Potential), given.Cut, given.Cycle, given.Shortfall.Float()}, nil
}
