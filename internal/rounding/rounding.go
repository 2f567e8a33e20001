// Package rounding turns a file's network and series into integers, for the study and the
// generator of series. They need a problem of the same kind, and not the same answer: what
// does not fit is rounded, and nothing checks it. Package refine is for answers.
package rounding

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/exact"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers"
)

// Integers are a network and its steps, in units of some decimal places.
type Integers struct {
	Network *solvers.Network
	Steps   [][]solvers.Change
	given.Places

	RoundsAmounts bool
}

// Wide keeps as many digits as the integer solvers take. The objective may not fit in an int64.
func Wide(n *given.Network) Integers {
	sizes := measure(n, nil)
	return convert(n, nil, sizes.costScale(solvers.MaxPathCost), sizes.amountScale(solvers.MaxForcedFlow))
}

const (
	// These leave about seven digits of a cost and nine of an amount, so that the objective fits.
	narrowPath, narrowTraffic = 4e7, 4e9

	// safeObjective leaves room for the changes that a study draws.
	safeObjective = 1 << 58
)

// ForStudy is exact if a method can then answer every step, and otherwise keeps about seven digits.
func ForStudy(n *given.Network, steps [][]given.Change, method solvers.Factory) (Integers, error) {
	sizes := measure(n, steps)
	costs, amounts := sizes.costScale(solvers.MaxPathCost), sizes.amountScale(solvers.MaxForcedFlow)
	places := costs.places + amounts.places
	mayOverflow := steps == nil && places > 0 && sizes.traffic*sizes.dearest*math.Pow10(places) > safeObjective
	if !costs.rounds && !amounts.rounds && !mayOverflow {
		whole := convert(n, steps, costs, amounts)
		if err := whole.replay(method); !errors.Is(err, solvers.ErrRange) {
			return whole, err
		}
	}
	costs, amounts = sizes.costScale(narrowPath*float64(sizes.nodes)), sizes.amountScale(narrowTraffic)
	amounts.most = narrowTraffic
	narrow := convert(n, steps, costs, amounts)
	return narrow, narrow.replay(method)
}

func (in Integers) replay(method solvers.Factory) error {
	solver, err := method(in.Network)
	for i := 0; i <= len(in.Steps) && err == nil; i++ {
		_, err = solver.Solve(context.Background())
		if err == nil && i < len(in.Steps) {
			err = solver.Apply(in.Steps[i]...)
		}
	}
	return err
}

// sizes are those of the numbers in any state of a series.
type sizes struct {
	given.Places // that they need
	nodes        int

	dearest, allCosts float64
	traffic           float64   // the most that supplies and lower bounds sum to
	costs, uppers     []float64 // that are finite and not zero
}

func measure(n *given.Network, steps [][]given.Change) (s sizes) {
	state := n.Clone()
	var traffic, allCosts float64
	note := func(kind solvers.Kind, old, v given.Value) {
		places, growth := &s.Amount, finiteSize(v)-finiteSize(old)
		switch {
		case kind == solvers.Cost:
			places, allCosts, s.dearest = &s.Cost, allCosts+growth, max(s.dearest, finiteSize(v))
			s.costs = appendSize(s.costs, v)
		case kind == solvers.Upper:
			s.uppers = appendSize(s.uppers, v)
		default:
			traffic += growth
		}
		if v.HasFraction() {
			*places = max(*places, v.Number().Places())
		}
	}
	for kind := solvers.Cost; kind <= solvers.Supply; kind++ {
		for i := range state.Column(kind).Len() {
			note(kind, given.Value{}, state.Column(kind).At(i))
		}
	}
	s.traffic, s.allCosts = traffic, allCosts
	for _, step := range steps {
		for _, c := range step {
			if c.Kind <= solvers.Supply {
				note(c.Kind, state.Column(c.Kind).At(c.Index), c.Value)
			}
			state.Apply(c)
		}
		s.traffic, s.allCosts = max(s.traffic, traffic), max(s.allCosts, allCosts)
	}
	s.nodes = max(state.Nodes(), 1)
	return s
}

func finiteSize(v given.Value) float64 {
	if v.IsInf() {
		return 0
	}
	return math.Abs(v.Float())
}

func appendSize(list []float64, v given.Value) []float64 {
	if size := finiteSize(v); size > 0 {
		return append(list, size)
	}
	return list
}

type scale struct {
	places int
	rounds bool
	most   int64 // units; larger sizes are held there
}

// outlier is how many times the median a number may be and still set the scale, where digits are short.
const outlier = 1e4

func typicalMost(sizes []float64) float64 {
	if len(sizes) == 0 {
		return 0
	}
	slices.Sort(sizes)
	return min(sizes[len(sizes)-1], outlier*sizes[len(sizes)/2])
}

// fit keeps the places that are needed if a sum then stays within a limit, and otherwise leaves it room to grow.
func fit(needed int, sum, limit float64) scale {
	const room = 4
	if sum == 0 || needed <= decimal.FromFloat(sum).PlacesWithin(int64(limit)) {
		return scale{places: needed, most: math.MaxInt64}
	}
	return scale{places: decimal.FromFloat(sum).PlacesWithin(int64(limit / room)), rounds: true, most: math.MaxInt64}
}

func (s *sizes) costScale(path float64) scale {
	nodes := float64(s.nodes)
	if all := fit(s.Cost, min(s.allCosts, nodes*s.dearest), path); !all.rounds || typicalMost(s.costs) == s.dearest {
		return all
	}
	typical := fit(s.Cost, nodes*typicalMost(s.costs), path)
	typical.rounds, typical.most = true, int64(path/nodes)
	return typical
}

func (s *sizes) amountScale(traffic float64) scale {
	if s.traffic == 0 && s.Amount > 0 { // a circulation
		return fit(s.Amount, typicalMost(s.uppers), traffic)
	}
	return fit(s.Amount, s.traffic, traffic)
}

// A converter follows a series, since an arc's integers depend on whether it is forbidden.
type converter struct {
	state          *given.Network
	costs, amounts scale
	backflow       int64 // stands for no lower bound

	totals   given.Totals
	supplies []int64
	net      int64 // of those
}

func convert(n *given.Network, steps [][]given.Change, costs, amounts scale) Integers {
	c := &converter{state: n.Clone(), costs: costs, amounts: amounts, totals: n.Totals(), supplies: make([]int64, n.Nodes())}
	nodes := make([]int, n.Nodes())
	for node := range nodes {
		nodes[node] = node
		c.setSupply(node, c.supply(node))
		c.backflow += max(c.supplies[node], 0)
	}
	c.balance(nodes)
	in := Integers{
		Network: &solvers.Network{Supply: slices.Clone(c.supplies)},
		Places:  given.Places{Cost: costs.places, Amount: amounts.places}, RoundsAmounts: amounts.rounds,
	}
	for arc := range n.Ends {
		in.Network.Arcs = append(in.Network.Arcs, c.arc(arc))
	}
	for _, step := range steps {
		in.Steps = append(in.Steps, c.step(step))
	}
	return in
}

func (c *converter) supply(node int) int64 {
	units, _ := c.state.Supply(node).Number().Round(c.amounts.places)
	return units
}

func (c *converter) setSupply(node int, units int64) {
	c.net += units - c.supplies[node]
	c.supplies[node] = units
}

// balance makes the largest of some supplies up for the rounding, if the true ones balance to within noise. It returns that node, or -1.
func (c *converter) balance(nodes []int) int {
	tolerance := decimal.Number{}
	if c.amounts.rounds || c.state.Supplies.Shows((*given.Census).HasLong) {
		tolerance = decimal.FromFloat(refine.DefaultTolerance)
	}
	if c.net == 0 || len(nodes) == 0 || !exact.IsBalanced(c.totals, tolerance) {
		return -1
	}
	largest := nodes[0]
	for _, node := range nodes {
		if max(c.supplies[node], -c.supplies[node]) > max(c.supplies[largest], -c.supplies[largest]) {
			largest = node
		}
	}
	c.setSupply(largest, c.supplies[largest]-c.net)
	return largest
}

// arc rounds bounds outwards.
func (c *converter) arc(arc int) solvers.Arc {
	a := c.state.Arc(arc)
	cost, _ := a.Cost.Number().Floor(c.costs.places)
	whole := solvers.Arc{From: a.From, To: a.To, Upper: solvers.NoBound, Cost: max(min(cost, c.costs.most), -c.costs.most)}
	if !a.Upper.IsInf() {
		whole.Upper, _ = a.Upper.Number().Ceil(c.amounts.places)
		whole.Upper = min(whole.Upper, c.amounts.most)
	}
	if a.Lower.IsInf() {
		whole.Lower = min(whole.Upper, 0) - min(c.backflow, solvers.MaxForcedFlow/int64(2*len(c.state.Ends)))
	} else {
		whole.Lower, _ = a.Lower.Number().Floor(c.amounts.places)
	}
	return whole
}

func (c *converter) step(step []given.Change) (changes []solvers.Change) {
	var supplied []int
	isRemoved := map[int]bool{}
	for _, change := range step {
		switch change.Kind {
		case solvers.Cost, solvers.Lower, solvers.Upper:
			changes = c.changeArc(changes, change)
			continue
		case solvers.Supply, solvers.NodeRemoval:
			c.totals.Remove(c.state.Supply(change.Index).Number())
			c.totals.Add(change.Value.Number())
			c.state.Apply(change)
			c.setSupply(change.Index, c.supply(change.Index))
			supplied, isRemoved[change.Index] = append(supplied, change.Index), change.Kind == solvers.NodeRemoval
			change.Value = given.Whole(c.supplies[change.Index])
		case solvers.NodeAddition:
			c.state.Apply(change)
			c.supplies = append(c.supplies, 0)
		default:
			c.state.Apply(change)
		}
		whole, _ := change.Whole()
		changes = append(changes, whole)
	}
	supplied = slices.DeleteFunc(supplied, func(node int) bool { return isRemoved[node] })
	for node := 0; len(supplied) == 0 && len(isRemoved) > 0 && node < len(c.supplies); node++ {
		if c.supplies[node] != 0 {
			supplied = append(supplied, node)
		}
	}
	if node := c.balance(supplied); node >= 0 {
		changes = append(changes, solvers.SetSupply(node, c.supplies[node]))
	}
	return changes
}

// changeArc also sets whatever else about the arc has changed with it.
func (c *converter) changeArc(changes []solvers.Change, change given.Change) []solvers.Change {
	before := c.arc(change.Index)
	c.state.Apply(change)
	after := c.arc(change.Index)
	if change.Kind == solvers.Cost {
		changes = append(changes, solvers.SetCost(change.Index, after.Cost))
	}
	if change.Kind == solvers.Lower || after.Lower != before.Lower {
		changes = append(changes, solvers.SetLower(change.Index, after.Lower))
	}
	if change.Kind == solvers.Upper || after.Upper != before.Upper {
		changes = append(changes, solvers.SetUpper(change.Index, after.Upper))
	}
	return changes
}
