package refine

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/big"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/netreopt/netreopt/internal/audit"
	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

var (
	cases     = flag.Uint64("cases", 6000, "how many states of random networks to hold to the oracle")
	firstSeed = flag.Uint64("seed", 0, "of the first network")
)

func init() { leastWaste = 4 }

const (
	stepsInSeries = 10
	oracleNodes   = 9 // it tries every cut. Larger networks are held to their proofs alone
)

func TestAgainstTheOracle(t *testing.T) {
	var taken atomic.Uint64
	var workers sync.WaitGroup
	var lock sync.Mutex
	seen := map[string]int{}
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for next := taken.Add(1); next <= *cases/stepsInSeries && !t.Failed(); next = taken.Add(1) {
				seed := *firstSeed + next - 1
				s := &series{drawer: newDrawer(seed), ctx: t.Context(), seen: map[string]int{}}
				if err := s.run(); err != nil {
					t.Errorf("seed %d, %+v: %.900v\n%.5000s", seed, s.options, err, describe(s.network.Clone()))
				}
				lock.Lock()
				for kind, count := range s.seen {
					seen[kind] += count
				}
				lock.Unlock()
			}
		})
	}
	workers.Wait()
	t.Log(seen)
	for _, kind := range []string{"optimal", "infeasible", "unbounded", "noise", "rounded", "drafted", "estimated", "anchored", "settled", "flows only"} {
		if seen[kind] == 0 && *cases >= 6000 {
			t.Errorf("no case was %s", kind)
		}
	}
}

// A series takes one solver through changes, starts, checkpoints and clones.
type series struct {
	*drawer
	ctx     context.Context
	options Options
	solver  *Solver
	marks   []seriesMark
	told    map[int32]string // the flows, as AppendChanged has given them
	seen    map[string]int
}

type seriesMark struct {
	name        solvers.Checkpoint
	network     *given.Network
	nodes, arcs []int
}

func (s *series) run() (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			stack := make([]byte, 1500)
			err = fmt.Errorf("panic: %v\n%s", cause, stack[:runtime.Stack(stack, false)])
		}
	}()
	s.options = s.drawer.options()
	if s.oneIn(25) {
		s.oddity *= 10
		s.fill(10+s.IntN(70), 30+s.IntN(300))
	} else {
		s.fill(1+s.IntN(5), s.IntN(10))
	}
	s.solver, s.told = New(s.network.Clone(), s.options), map[int32]string{}
	for i := range stepsInSeries {
		if err := s.check(); err != nil {
			return fmt.Errorf("step %d: %w", i, err)
		} else if err := errors.Join(s.meddle(), s.apply(s.step()), s.meddle()); err != nil {
			return fmt.Errorf("after step %d: %w", i, err)
		}
	}
	return nil
}

// apply sets ordinary costs one at a time, as package floats does.
func (s *series) apply(changes step) error {
	for ; len(changes) > 0; changes = changes[1:] {
		c := changes[0]
		if c.Kind != solvers.Cost || !c.Value.IsShortest() || c.Value.IsInf() {
			break
		} else if !s.solver.SetOpenCost(c.Index, c.Value.Float()) && !s.solver.SetCost(c.Index, c.Value.Float()) {
			return fmt.Errorf("there is no arc %d", c.Index)
		}
	}
	return s.solver.Apply(changes...)
}

func (s *series) meddle() error {
	switch at := s.IntN(len(s.marks) + 1); s.IntN(24) {
	case 0, 1:
		s.marks = append(s.marks, seriesMark{s.solver.Checkpoint(), s.network.Clone(), slices.Clone(s.nodes), slices.Clone(s.arcs)})
	case 2, 3, 4:
		if at < len(s.marks) {
			m := s.marks[at]
			s.marks, s.network, s.nodes, s.arcs = s.marks[:at+1], m.network.Clone(), slices.Clone(m.nodes), slices.Clone(m.arcs)
			return s.solver.Rollback(m.name)
		}
	case 5:
		if at < len(s.marks) {
			name := s.marks[at].name
			s.marks = s.marks[:at]
			return s.solver.Release(name)
		}
	case 6:
		s.solver, s.marks, s.told = s.solver.Clone(), nil, map[int32]string{}
	case 7:
		flows, potentials := make([]given.Value, s.IntN(20)), make([]given.Value, s.IntN(8))
		for i := range flows {
			flows[i] = s.amounts()
		}
		for i := range potentials {
			potentials[i] = s.cost()
		}
		s.solver.Start(flows, potentials)
	case 8:
		network, nodes, arcs := s.network.Clone(), slices.Clone(s.nodes), slices.Clone(s.arcs)
		refused := append(s.step(), given.Change{Kind: solvers.Cost, Index: -1})
		s.network, s.nodes, s.arcs = network, nodes, arcs
		if err := s.solver.Apply(refused...); !errors.Is(err, solvers.ErrInvalid) {
			return fmt.Errorf("a bad batch gave %v", err)
		}
	}
	return nil
}

// check holds the warm result to a fresh solver's proof, and that to the oracle. It reads the warm solver only at
// times, since a read settles it.
func (s *series) check() error {
	n := s.network.Clone()
	warm, err := s.solver.Solve(s.ctx)
	if err != nil {
		return err
	}
	s.note(warm)
	fresh := New(n, s.options)
	if _, err := fresh.Solve(s.ctx); err != nil {
		return err
	}
	cold, err := fresh.Solution(s.ctx, Proof)
	if err != nil {
		return err
	}
	r := newRational(n, s.options)
	optimum, err := r.checkSolution(cold)
	if err != nil {
		return fmt.Errorf("cold: %w", err)
	}
	if len(s.nodes) <= oracleNodes {
		if err := r.checkVerdict(s.nodes, cold, optimum); err != nil {
			return err
		}
	}
	if warm.Status != cold.Status || (warm.ErrorBound == 0) != (cold.ErrorBound == 0) || warm.Imbalance != cold.Imbalance {
		return fmt.Errorf("warm %+v, cold %+v", warm, cold.Result)
	} else if err := checkObjective(warm, optimum); err != nil {
		return fmt.Errorf("warm: %w", err)
	}
	if s.oneIn(8) {
		if err := s.checkTidyingKeepsReads(); err != nil {
			return err
		}
	}
	if s.oneIn(2) {
		return s.checkReads(r, optimum)
	}
	return s.checkAudit(n, cold)
}

func (s *series) checkTidyingKeepsReads() error {
	read := func() string {
		solution, err := s.solver.Solution(s.ctx, Proof)
		return fmt.Sprint(solution, err)
	}
	before := read()
	if len(s.marks) == 0 {
		s.solver.compact()
	}
	if err := s.solver.Release(s.solver.Checkpoint()); err != nil {
		return err
	}
	if after := read(); after != before {
		return fmt.Errorf("tidying has changed %s to %s", before, after)
	}
	return nil
}

func (s *series) note(r given.Result) {
	s.seen[r.Status.String()]++
	for kind, is := range map[string]bool{
		"noise": r.Noise != given.Noise{}, "rounded": r.ErrorBound > 0, "drafted": s.solver.standing == drafted,
		"estimated": s.solver.standing == estimated && r.ErrorBound > 0, "anchored": s.solver.standing == estimated && s.solver.anchor.isSet,
		"settled": s.solver.standing == settled, "flows only": s.solver.standing == flowsOnly,
	} {
		if is {
			s.seen[kind]++
		}
	}
}

func (s *series) checkReads(r *rational, optimum *big.Int) error {
	changed, changedErr := s.solver.AppendChanged(nil)
	solution, err := s.solver.Solution(s.ctx, Proof)
	if err != nil {
		return err
	}
	if price, err := r.checkSolution(solution); err != nil || price.Cmp(optimum) != 0 {
		return fmt.Errorf("the warm solution is not the optimum: %v", err)
	} else if solution.Status != solvers.Optimal {
		if !errors.Is(changedErr, solvers.ErrUnsolved) {
			return fmt.Errorf("flows were read with no optimum: %v", changedErr)
		}
		return nil
	}
	for _, f := range changed {
		if old, had := s.told[f.Arc]; old == f.Amount.String() || !had && f.Amount.IsZero() {
			return fmt.Errorf("arc %d has not changed", f.Arc)
		} else if s.told[f.Arc] = f.Amount.String(); f.Amount.IsZero() {
			delete(s.told, f.Arc)
		}
	}
	want := map[int32]string{}
	for _, arc := range s.arcs {
		flow, err := s.solver.Flow(arc)
		if err != nil || flow.String() != solution.Flow[arc].String() {
			return fmt.Errorf("arc %d has the flow %v alone, and %v in the solution: %v", arc, flow, solution.Flow[arc], err)
		} else if !flow.IsZero() {
			want[int32(arc)] = flow.String()
		}
	}
	if !maps.Equal(s.told, want) {
		return fmt.Errorf("the changed flows add up to %v, not %v", s.told, want)
	}
	return nil
}

// checkAudit has verify pass a right solution, and reject it once it is spoilt.
func (s *series) checkAudit(n *given.Network, right *given.Solution) error {
	checker := audit.Checker{
		Network: n, Goal: s.options.Goal, Tolerance: s.options.Tolerance, NodeName: strconv.Itoa, ArcName: strconv.Itoa,
		Verdict: func(r given.Result) string { return fmt.Sprint(r.Status, r.Objective) },
		Solve:   func() (*given.Solution, error) { return new(*right), nil },
	}
	isBeyondAudit := right.ErrorBound > 0 && s.options.Tolerance < 0
	if finding, err := checker.Check(new(*right)); err != nil || finding.Fault != "" && !isBeyondAudit {
		return fmt.Errorf("verify rejects it: %s %v", finding.Fault, err)
	}
	if s.options.Tolerance == 0 {
		lenient := checker
		lenient.Tolerance = audit.FloatTolerance
		if finding, err := lenient.Check(inFloats(right)); err != nil || finding.Fault != "" {
			return fmt.Errorf("verify rejects it in floats: %s %v", finding.Fault, err)
		}
	}
	wrong := *right
	wrong.Flow, wrong.Potential = slices.Clone(right.Flow), slices.Clone(right.Potential)
	if !s.spoil(n, &wrong) {
		return nil
	}
	s.seen["spoilt"]++
	if finding, err := checker.Check(&wrong); err != nil || finding.Fault == "" {
		return fmt.Errorf("verify passes %+v: %v", wrong, err)
	}
	return nil
}

// inFloats rounds all but the objective, which may be too small for one.
func inFloats(s *given.Solution) *given.Solution {
	rounded := *s
	for _, list := range [...]*[]given.Value{&rounded.Flow, &rounded.Potential, &rounded.Witness} {
		*list = slices.Clone(*list)
		for i, v := range *list {
			if math.Abs(v.Float()) > 1e-307 {
				(*list)[i] = given.FromFloat(v.Float())
			}
		}
	}
	return &rounded
}

// spoil makes one number wrong by as much as its own size, however small that is beside the others.
func (s *series) spoil(n *given.Network, wrong *given.Solution) bool {
	if wrong.Status != solvers.Optimal {
		wrong.Status, wrong.Flow = solvers.Optimal, make([]given.Value, len(n.Ends))
		return true
	} else if len(s.arcs) == 0 {
		return false
	}
	arc := pick(s.drawer, s.arcs...)
	a, flow := n.Arc(arc), wrong.Flow[arc]
	twice := func(v given.Value) given.Value { return given.FromNumber(v.Number().Times(decimal.Whole(2))) }
	switch s.IntN(3) {
	case 0:
		wrong.Objective = twice(wrong.Objective)
		return !wrong.Objective.IsZero() && s.options.Tolerance <= 0 && !slices.ContainsFunc(s.arcs, func(i int) bool {
			return n.Arc(i).Cost.Float()*wrong.Flow[i].Float() < 0 || n.Arc(i).Cost.Float() < 0 || wrong.Flow[i].Float() < 0
		})
	case 1:
		if a.Upper.IsInf() || a.Upper.Float() <= 0 || a.Lower.Float() < 0 {
			return false
		}
		wrong.Flow[arc] = twice(a.Upper)
	default:
		if flow.Float() <= 2*max(a.Lower.Float(), 0) || a.From == a.To || a.Cost.Float() <= 0 || s.options.Tolerance > 0 {
			return false
		}
		// Zeros leave the arc its cost, as do their negatives. But beside flows 1e15 times as large, its own is dust.
		clear(wrong.Potential)
		return !slices.ContainsFunc(wrong.Flow, func(other given.Value) bool { return math.Abs(other.Float()) > 1e12*flow.Float() }) &&
			!slices.ContainsFunc(s.nodes, func(v int) bool { return math.Abs(n.Supply(v).Float()) > 1e12*flow.Float() })
	}
	return true
}
