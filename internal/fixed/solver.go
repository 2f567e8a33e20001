package fixed

import (
	"context"
	"errors"
	"math"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/solvers"
)

// A Goal relaxes the demand that every supply be met exactly.
type Goal struct {
	Surplus  bool // supply beyond the total demand may stay unused
	Shortage bool // demand beyond the total supply may go unmet
	MostFlow bool // as much as possible is shipped, at least cost
}

// DefaultTolerance is some thousand roundings of a float64.
const DefaultTolerance = 1e-12

// Options say what is asked.
type Options struct {
	Goal
	Method    solvers.Factory // one of netreopt's own
	Tolerance float64         // the share of the supply that may be noise; zero is the default, and negative is none
	Exact     bool            // refuse to round
	Cold      bool            // solve afresh each time
	Built     func()          // if set, is called when a solver has taken over the posed network
}

// A Solver owns its network, which changes only through its Apply.
type Solver struct {
	*Network
	Options
	scales
	lessons
	layout
	tally
	ranges ranges

	plain           bool // all numbers are posed as they are, and there are no other nodes or arcs
	roundsSupplies  bool
	suppliesChanged bool

	// With neither posed nor solver, the network must be posed again.
	posed   *solvers.Network // until a solver has it, or for good if Cold
	solver  solvers.Extended
	gauge   solvers.Extended // finds the least flow on the bypass
	pending []solvers.Change
	lagging [][]Change // that the network has not yet had
	guess   *Solution

	result  Result
	support []solvers.ArcFlow
	leans   bool // on a clamped cost, so that the potentials are not the true ones
}

// A Result is a verdict, and how far to trust it.
type Result struct {
	Status    solvers.Status
	Objective decimal.Exact
	Stats     solvers.Stats

	// ErrorBound is the most by which Objective can differ from the optimum. It is zero if that is exact.
	ErrorBound float64
	Rounded    bool
	Imbalance  float64 // the supply less the demand, if that was spread as noise
	Stranded   float64 // supply that the bounds hold back, and that was taken as noise
	Flat       bool    // a cycle with no upper bound costs nothing to within the rounding, and was taken as not negative
}

// New poses a network.
func New(n *Network, options Options) (s *Solver, err error) {
	s = &Solver{Network: n, Options: options, ranges: fullRange}
	s.posed, err = s.pose()
	return s, err
}

// Start makes the next solver begin from a guess's flows and potentials.
func (s *Solver) Start(guess *Solution) { s.guess = guess }

// Apply makes a change. The network must be valid by the next Solve.
func (s *Solver) Apply(c Change) {
	s.result.Status = solvers.Unsolved
	switch posed, isPlain := c.Plain(); {
	case s.posed == nil && s.solver == nil:
	case s.plain && isPlain:
		s.pending = append(s.pending, posed)
	case s.plain || c.Kind > solvers.Supply && (s.hasHubs() || len(s.twins) > 0 || c.Kind == solvers.NodeRemoval && s.clamped > 0):
		s.drop()
	case c.Kind == solvers.Supply:
		s.suppliesChanged = true
	case c.Kind == solvers.NodeAddition:
		s.pending, s.supplies = append(s.pending, posed), append(s.supplies, 0)
	case c.Kind == solvers.NodeRemoval:
		s.pending, s.supplies[c.Index], s.suppliesChanged = append(s.pending, posed), 0, true
	case c.Kind == solvers.ArcAddition:
		s.pending = append(s.pending, posed)
	default:
		s.changeArc(c)
		return
	}
	s.Network.Apply(c)
}

func (s *Solver) changeArc(c Change) {
	var before, after tally
	old, _ := s.scaleArc(s.Arc(c.Index), &before)
	s.Network.Apply(c)
	a := s.Arc(c.Index)
	posed, fits := s.scaleArc(a, &after)
	s.tally.add(before, -1)
	s.tally.add(after, 1)
	size := math.Abs(a.Cost.Float())
	needsPlaces := after.roundedCosts > before.roundedCosts && (s.Cost < s.finest.Cost || s.Exact) ||
		after.roundedUppers+after.roundedLowers > before.roundedUppers+before.roundedLowers && (s.Amount < s.finest.Amount || s.Exact)
	if !fits || needsPlaces || before.special+after.special > 0 {
		s.drop()
		return
	}
	// The two stay upper bounds as costs fall.
	if size > s.largest {
		s.largest, s.next = size, s.largest
	} else if size < s.largest {
		s.next = max(s.next, size)
	}
	if c.Kind == solvers.ArcRemoval {
		s.pending = append(s.pending, solvers.RemoveArc(c.Index))
		return
	}
	for _, change := range [...]struct {
		kind     solvers.Kind
		old, new int64
	}{{solvers.Cost, old.Cost, posed.Cost}, {solvers.Lower, old.Lower, posed.Lower}, {solvers.Upper, old.Upper, posed.Upper}} {
		if change.old != change.new {
			s.pending = append(s.pending, solvers.Change{Kind: change.kind, Index: c.Index, Value: change.new})
		}
	}
}

func (s *Solver) changeSupplies() {
	old, wasRounded := s.supplies, s.roundsSupplies
	supplies, fits := s.scaleSupplies(true)
	shrunk := s.roundsSupplies && float64(s.shipment) < s.ranges.traffic/1e4 && s.reach == 0 && len(s.lower.small)+len(s.lower.large) == 0
	if !fits || shrunk || s.roundsSupplies && !wasRounded {
		s.drop()
		return
	}
	s.supplies = supplies
	for v, supply := range supplies {
		if supply == old[v] {
			continue
		}
		s.pending = append(s.pending, solvers.SetSupply(v, supply))
		for i := 2 * v; s.hasHubs() && v < s.Nodes && i <= 2*v+1; i++ {
			s.pending = append(s.pending, solvers.SetUpper(s.hubArcs+i, s.hubArc(i).Upper))
		}
	}
}

// drop gives up the posed network, and keeps its optimum as a guess.
func (s *Solver) drop() {
	s.CatchUp()
	var last solvers.Solution
	if s.solver != nil && !s.Cold && s.solver.Solution(&last) == nil && last.Status == solvers.Optimal {
		s.guess = &Solution{Flow: decimal.List(last.Flow, s.Amount), Potential: decimal.List(last.Potential, s.Cost)}
	}
	s.posed, s.solver, s.gauge, s.pending = nil, nil, nil, nil
}

// Solve optimizes. After the context's error, another call carries on.
func (s *Solver) Solve(ctx context.Context) (Result, error) {
	if s.suppliesChanged && (s.posed != nil || s.solver != nil) {
		s.changeSupplies()
	}
	s.suppliesChanged = false
	var stats solvers.Stats
	for {
		fresh := s.solver == nil && len(s.pending) == 0
		outcome, err := s.attempt(ctx)
		stats.Pivots, stats.Work = stats.Pivots+outcome.Stats.Pivots, stats.Work+outcome.Stats.Work
		again := false
		if s.result = (Result{Status: outcome.Status, Stats: stats}); err == nil {
			again, err = s.judge(outcome)
		} else if errors.Is(err, solvers.ErrRange) {
			again = !fresh || s.widen(err)
			s.drop()
		}
		if again {
			s.drop()
		} else if err != nil {
			s.result = Result{}
			return Result{}, err
		} else {
			return s.result, nil
		}
	}
}

// An overflow is a range error from a solver, which quotes posed numbers.
type overflow struct {
	error
	inFlow bool // the flow ran into very large bounds
}

func (o overflow) Unwrap() error { return solvers.ErrRange }
func (o overflow) Error() string {
	return solvers.ErrRange.Error() + ": the costs or amounts are too large for exact arithmetic, which ends at 2^59"
}

func asOverflow(err error, inFlow bool) error {
	if errors.Is(err, solvers.ErrRange) {
		return overflow{err, inFlow}
	}
	return err
}

// widen reports whether coarser scales may mend a range error.
func (s *Solver) widen(err error) bool {
	o, is := errors.AsType[overflow](err)
	if is && o.inFlow && s.reach < 1e30 {
		s.reach = 16 * max(s.reach, s.ranges.traffic/math.Pow10(s.Amount))
		return true
	}
	again := is && !s.cramped
	s.cramped = true
	return again
}

// attempt brings the integer solver up to date, and runs it.
func (s *Solver) attempt(ctx context.Context) (outcome solvers.Outcome, err error) {
	if s.posed == nil && s.solver == nil {
		if s.posed, err = s.pose(); err != nil {
			return outcome, err
		}
	}
	if s.posed == nil {
		err = s.solver.Apply(s.pending...)
	} else if err = s.posed.Apply(s.pending...); err == nil {
		if err = s.build(); s.Built != nil {
			s.Built()
		}
	}
	if err == nil && s.gauge != nil {
		err = s.setBypass(ctx)
	}
	if s.pending = s.pending[:0]; len(s.lagging) > 0 {
		s.pending = nil // the caller's
	}
	if err != nil {
		return outcome, asOverflow(err, false)
	}
	if outcome, err = s.solver.SolveWithin(ctx, solvers.Limits{}); err != nil {
		return outcome, asOverflow(err, true)
	}
	return outcome, nil
}

func (s *Solver) build() (err error) {
	n := s.posed
	if s.solver, err = solvers.Extend(s.Method(n)); err != nil {
		return err
	}
	s.solver.(interface{ AllowWideObjective() }).AllowWideObjective()
	if s.guess != nil {
		s.solver.Start(integers(s.guess.Flow, s.Amount), integers(s.guess.Potential, s.Cost))
	}
	if s.guess, s.pending = nil, s.pending[:0]; !s.Cold {
		s.posed = nil
	}
	if s.MostFlow || s.lenient {
		free := n.Clone()
		for i := range free.Arcs {
			free.Arcs[i].Cost = 0
		}
		bypass := &free.Arcs[len(free.Arcs)-1]
		bypass.Cost, bypass.Upper = 1, solvers.NoBound
		s.gauge, err = solvers.Extend(s.Method(free))
	}
	return err
}

// setBypass lets as little go unshipped as the network allows, and no more than noise unless the goal is the most flow.
func (s *Solver) setBypass(ctx context.Context) error {
	amounts := s.pending[:0]
	for _, c := range s.pending {
		if c.Kind != solvers.Cost {
			amounts = append(amounts, c)
		}
	}
	if err := s.gauge.Apply(amounts...); err != nil {
		return err
	}
	least, err := s.gauge.Solve(ctx)
	if err != nil {
		return err
	}
	if s.bypass = least.Objective; least.Status != solvers.Optimal {
		s.bypass = s.shipment
	}
	if !s.MostFlow && float64(s.bypass) > s.noise() {
		s.bypass = 0
	}
	return s.solver.Apply(solvers.SetUpper(s.hubArcs+2*s.Nodes, s.bypass))
}

// noise is the most that may go unshipped, in units.
func (s *Solver) noise() float64 { return s.tolerance()*float64(s.shipment) + s.suppliesOff }

// integers gives zero for what does not fit.
func integers(list []Number, places int) (units []int64) {
	for _, x := range list {
		scaled, _, fits := x.Scale(places, decimal.Nearest)
		if !fits {
			scaled = 0
		}
		units = append(units, scaled)
	}
	return units
}
