// Package floats solves and reoptimizes networks whose numbers are float64.
//
// A float stands for the shortest decimal that gives it, as it is printed: 0.1 is a
// tenth. The numbers of one network may have any sizes. Each verdict is that of those
// decimals, and flows and potentials are the floats nearest to an exact optimum.
// docs/floats.md says how, and what counts as noise.
//
// An infinity, a size of 1e20 or more, or that of math.MaxInt64 means no bound; as a cost it forbids the arc.
package floats

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/refine"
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

	// Tolerance is the share of each supply, demand and lower bound that may be left out, if nothing else is feasible.
	// Zero means 1e-12 if some amount has 12 digits and a fraction, and otherwise none.
	Tolerance float64

	// Exact makes every ErrorBound zero, at the price of a pass over the network in each Solve. A Tolerance of zero is then none.
	Exact bool
}

// A Solver holds its own copy of a network. It serves one goroutine at a time.
// A bad number, index or checkpoint gets an error and changes nothing.
type Solver struct {
	inner *refine.Solver
	*buffers
}

type buffers struct {
	changes []given.Change
	read    refine.Sparse
}

// New returns a solver that uses the method of package auto.
func New(n *Network, options Options) (*Solver, error) {
	if isTolerance := options.Tolerance >= 0 && options.Tolerance < 1; !isTolerance {
		return nil, fmt.Errorf("%w: the tolerance %v is not from 0 to below 1", solvers.ErrInvalid, options.Tolerance)
	}
	network, err := n.interpret()
	if err != nil {
		return nil, err
	}
	return &Solver{buffers: new(buffers), inner: refine.New(network, refine.Options{
		Goal: options.goal(), Method: auto.New, Tolerance: options.Tolerance, Exact: options.Exact,
	})}, nil
}

func (o Options) goal() given.Goal {
	return given.Goal{Surplus: o.AllowSurplus, Shortage: o.AllowShortage, MostFlow: o.MostFlow}
}

func (n *Network) interpret() (*given.Network, error) {
	if n == nil || len(n.Supply) > solvers.MaxNodes || len(n.Arcs) > solvers.MaxArcs {
		return nil, fmt.Errorf("%w: it needs a network within the limits on size", solvers.ErrInvalid)
	}
	network := new(given.Network)
	network.Supplies.Reserve(len(n.Supply))
	for node, supply := range n.Supply {
		value, err := interpret(solvers.Supply, node, supply)
		if err != nil {
			return nil, err
		}
		network.Supplies.Append(value)
	}
	return network, addArcs(network, n.Arcs)
}

// addArcs looks closely only at an arc that may be at fault, or has a stand-in for infinity.
func addArcs(n *given.Network, arcs []Arc) error {
	nodes, none := uint32(n.Nodes()), math.Inf(1)
	ends, costs := make([]given.Ends, len(arcs)), make([]float64, len(arcs))
	lowers, uppers := bounds{count: len(arcs)}, bounds{count: len(arcs)}
	for i := range arcs {
		a := &arcs[i]
		lower, upper, cost := a.Lower, a.Upper, a.Cost
		hasPlainBounds := given.IsOrdinary(lower) && lower <= upper && (upper == none || given.IsOrdinary(upper))
		if !hasPlainBounds || !given.IsOrdinary(cost) || max(uint32(a.From), uint32(a.To)) >= nodes {
			checked, err := checkArc(i, *a, n.Nodes())
			if err != nil {
				return err
			}
			lower, upper, cost = checked.Lower.Float(), checked.Upper.Float(), checked.Cost.Float()
		}
		ends[i], costs[i] = given.Ends{From: a.From, To: a.To}, cost
		if lower != lowers.same {
			lowers.set(i, lower)
		}
		if upper != uppers.same {
			uppers.set(i, upper)
		}
	}
	n.Ends, n.Costs, n.Lowers, n.Uppers = ends, given.ColumnOf(costs), lowers.column(), uppers.column()
	return nil
}

// bounds get a list only if some differ from the first.
type bounds struct {
	count int
	same  float64
	list  []float64
}

func (b *bounds) set(arc int, bound float64) {
	if arc == 0 {
		b.same = bound
		return
	} else if b.list == nil {
		b.list = slices.Repeat([]float64{b.same}, b.count)
	}
	b.list[arc] = bound
}

func (b *bounds) column() given.Column {
	if b.list == nil {
		return given.SameColumn(b.same, b.count)
	}
	return given.ColumnOf(b.list)
}

func checkArc(index int, a Arc, nodes int) (checked given.Arc, err error) {
	if min(a.From, a.To) < 0 || int(max(a.From, a.To)) >= nodes {
		return checked, fmt.Errorf("%w: arc %d joins nodes %d and %d, but there are %d nodes", solvers.ErrInvalid, index, a.From, a.To, nodes)
	}
	lower, lowerErr := interpret(solvers.Lower, index, a.Lower)
	upper, upperErr := interpret(solvers.Upper, index, a.Upper)
	cost, costErr := interpret(solvers.Cost, index, a.Cost)
	if err := cmp.Or(lowerErr, upperErr, costErr); err != nil {
		return checked, err
	}
	checked = given.Arc{Ends: given.Ends{From: a.From, To: a.To}, Lower: lower, Upper: upper, Cost: cost}
	if err := checked.Check(); err != nil {
		return checked, fmt.Errorf("%w: arc %d %w", solvers.ErrInvalid, index, err)
	}
	return checked, nil
}

func interpret(kind solvers.Kind, index int, x float64) (given.Value, error) {
	value, err := given.Interpret(kind, given.FromFloat(x))
	if err != nil {
		return value, fmt.Errorf("%w: %v %d, which is %v, %w", solvers.ErrInvalid, kind, index, x, err)
	}
	return value, nil
}

// A Result is a verdict, and how far to trust it.
type Result struct {
	Status    solvers.Status
	Objective float64

	// ErrorBound is the most by which Objective can differ from the optimum: under 1e-12 of its size. It is zero unless some
	// cost or supply has a fraction and 12 digits or more, and Objective is then the float nearest to the exact one.
	ErrorBound float64

	// Imbalance is the supply less the demand, where that was noise and was left out.
	Imbalance float64

	// Doubtful says that the verdict Unbounded rests only on cycles which cost nothing to
	// within the rounding of their floats. The costs that they were computed from may be bounded.
	Doubtful bool

	// Stranded is what the bounds held back besides the Imbalance, where that too was noise.
	Stranded float64
}

// Solve optimizes, starting from the last state. After the context's error, another call carries on.
// If that has to repeat a refinement, it may pass its own deadline by twice as much work as was lost.
func (s *Solver) Solve(ctx context.Context) (Result, error) {
	r, err := s.inner.Solve(ctx)
	if err != nil {
		return Result{}, err
	}
	result := Result{Status: r.Status, Objective: r.Objective.Float(), ErrorBound: r.ErrorBound, Imbalance: r.Imbalance, Stranded: r.Stranded}
	if math.Abs(result.Objective) == math.SmallestNonzeroFloat64 {
		result.Objective = r.Objective.Number().Float() // which may be zero
	}
	if r.Status == solvers.Unbounded {
		result.Doubtful, err = s.inner.IsBarelyUnbounded(ctx)
	}
	return result, err
}

// Start is that of a [solvers.Starter].
func (s *Solver) Start(flows, potentials []float64) {
	values := func(list []float64) []given.Value {
		values := make([]given.Value, len(list))
		for i, x := range list {
			values[i] = given.FromFloat(x)
		}
		return values
	}
	s.inner.Start(values(flows), values(potentials))
}

// Checkpoint is that of a [solvers.Backtracker].
func (s *Solver) Checkpoint() solvers.Checkpoint { return s.inner.Checkpoint() }

// Rollback is that of a [solvers.Backtracker].
func (s *Solver) Rollback(mark solvers.Checkpoint) error { return s.inner.Rollback(mark) }

// Release is that of a [solvers.Backtracker].
func (s *Solver) Release(mark solvers.Checkpoint) error { return s.inner.Release(mark) }

// Clone is that of a [solvers.Cloner]. The first AppendChanged of a clone lists all its flows.
func (s *Solver) Clone() *Solver { return &Solver{s.inner.Clone(), new(buffers)} }
