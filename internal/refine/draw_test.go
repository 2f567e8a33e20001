package refine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dual"
	"github.com/netreopt/netreopt/solvers/kilter"
	"github.com/netreopt/netreopt/solvers/primal"
)

// A drawer makes a network and its changes, and keeps it as it should be.
type drawer struct {
	*rand.Rand
	costs, amounts func() given.Value
	oddity         int // one arc in so many has each odd feature

	network      *given.Network
	nodes, arcs  []int // that are live
	mostNodes    int
	balancesOnly bool // supplies move only in pairs
}

func newDrawer(seed uint64) *drawer {
	d := &drawer{Rand: rand.New(rand.NewPCG(seed, 20)), network: new(given.Network)}
	d.costs, d.amounts, d.oddity = d.style(), d.style(), pick(d, 14, 30, 100, 10_000)
	return d
}

func pick[T any](d *drawer, options ...T) T { return options[d.IntN(len(options))] }

func (d *drawer) oneIn(n int) bool { return d.IntN(n) == 0 }

func text(format string, args ...any) given.Value {
	x, _ := decimal.Parse(fmt.Appendf(nil, format, args...))
	return given.FromNumber(x)
}

// style returns a maker of numbers from 1e-300 to 1e19.
func (d *drawer) style() func() given.Value {
	power := pick(d, 0, 0, 3, -9, d.IntN(310)-292)
	anyPower := func() int { return pick(d, d.IntN(318)-300, d.IntN(40)-22) }
	styles := []func() given.Value{
		func() given.Value { return given.Whole(d.Int64N(9)) },
		func() given.Value { return text("%de-2", d.IntN(900)) },
		func() given.Value { return text("%de%d", d.IntN(9), power) },
		func() given.Value { return given.FromFloat(math.Pow10(power) * d.Float64()) },
		func() given.Value { return given.FromFloat(float64(1+d.IntN(4)) / 3) },
		func() given.Value { return given.FromFloat(float64(d.IntN(30)) * 0.1) },
		func() given.Value { return text("%de%d", 1+d.IntN(9), anyPower()) },
		func() given.Value { return given.FromFloat(math.Pow10(anyPower()) * (1 + d.Float64())) },
		func() given.Value { return text("0.%d%de%d", d.Int64N(1e12), d.Int64N(1e12), power) },
		func() given.Value { return given.Whole(d.Int64N(9e18)) },
	}
	usual, rare := pick(d, styles[:d.IntN(len(styles))+1]...), pick(d, styles...)
	rarity := pick(d, 2, 6, math.MaxInt32, math.MaxInt32)
	return func() given.Value {
		if d.oneIn(rarity) {
			return rare()
		}
		return usual()
	}
}

func (d *drawer) options() Options {
	goal := pick(d, given.Goal{}, given.Goal{}, given.Goal{Surplus: true}, given.Goal{Shortage: true},
		given.Goal{Surplus: true, Shortage: true}, given.Goal{MostFlow: true})
	d.balancesOnly = goal == given.Goal{} && !d.oneIn(8)
	return Options{
		Goal: goal, Method: pick[solvers.Factory](d, auto.New, auto.New, auto.New, primal.New, dual.New, kilter.New),
		Tolerance: pick(d, 0, 0, 0, 0, 0, -1, 1e-9, 0.05), Exact: d.oneIn(8),
	}
}

func (d *drawer) huge() given.Value {
	return pick(d, text("1e18"), text("1e18"), text("2.5e17"), text("1e12"), text("1e19"))
}

func (d *drawer) cost() given.Value {
	switch d.IntN(d.oddity) {
	case 0, 1:
		return d.huge()
	case 2:
		return d.huge().Neg()
	case 3, 4:
		return d.costs().Neg()
	}
	return d.costs()
}

func (d *drawer) arc() given.Arc {
	a := given.Arc{Upper: pick(d, given.Inf, d.amounts()), Cost: d.cost()}
	if a.Cost.Float() < 0 && !d.oneIn(4) {
		a.Upper = pick(d, d.amounts(), d.huge())
	}
	switch d.IntN(d.oddity) {
	case 0:
		a.Cost = given.Inf
	case 1:
		a.Lower = pick(d, d.amounts().Neg(), d.huge().Neg(), given.Inf.Neg())
	case 2:
		a.Lower = d.amounts()
		a.Upper = pick(d, given.Inf, a.Lower, sum(a.Lower, d.amounts()))
	case 3:
		a.Upper = d.amounts().Neg()
		a.Lower = pick(d, given.Inf.Neg(), sum(a.Upper, d.amounts().Neg()))
	case 4, 5:
		a.Upper = d.huge()
	}
	return a
}

func sum(x, y given.Value) given.Value { return given.FromNumber(x.Number().Plus(y.Number())) }

// A step is some changes, which the drawer's network has had.
type step []given.Change

func (d *drawer) add(s *step, kind solvers.Kind, index int, value given.Value) {
	*s = append(*s, given.Change{Kind: kind, Index: index, Value: value})
	d.network.Apply((*s)[len(*s)-1])
}

func (d *drawer) addNode(s *step) {
	d.nodes = append(d.nodes, d.network.Nodes())
	d.add(s, solvers.NodeAddition, 0, given.Value{})
}

func (d *drawer) addArc(s *step, from, to int, a given.Arc) {
	d.arcs = append(d.arcs, len(d.network.Ends))
	d.add(s, solvers.ArcAddition, from, given.Whole(int64(to)))
	d.setArc(s, len(d.network.Ends)-1, a)
}

func (d *drawer) setArc(s *step, arc int, a given.Arc) {
	d.add(s, solvers.Cost, arc, a.Cost)
	d.add(s, solvers.Upper, arc, a.Upper)
	d.add(s, solvers.Lower, arc, a.Lower)
}

// ship moves an amount of supply from one node to another: exactly, or with the noise of floats.
func (d *drawer) ship(s *step, from, to int, amount given.Value) {
	isNoisy := amount.IsShortest() && amount.HasFraction() && amount.Number().Digits() > 14 && d.oneIn(2)
	move := func(node int, amount given.Value) {
		supply := sum(d.network.Supply(node), amount)
		if isNoisy {
			supply = given.FromFloat(supply.Float())
		}
		d.add(s, solvers.Supply, node, supply)
	}
	move(from, amount)
	if !d.balancesOnly && d.oneIn(2) {
		amount = pick(d, d.amounts(), d.amounts(), d.huge())
	}
	move(to, amount.Neg())
}

func (d *drawer) node() int { return pick(d, d.nodes...) }

// fill makes the first network. A ring keeps most of them feasible.
func (d *drawer) fill(nodes, arcs int) {
	var s step
	for range nodes {
		d.addNode(&s)
	}
	hasRing := nodes > 8 || d.oneIn(2)
	for v := 0; v < nodes && hasRing; v++ {
		d.addArc(&s, v, (v+1)%nodes, given.Arc{Upper: given.Inf, Cost: pick(d, d.costs(), d.costs(), d.cost())})
	}
	for range arcs {
		d.addArc(&s, d.node(), d.node(), d.arc())
	}
	for range d.IntN(nodes + 1) {
		d.ship(&s, d.node(), d.node(), d.amounts())
	}
	d.mostNodes = nodes + 1
}

func (d *drawer) step() (s step) {
	if d.oneIn(10) {
		d.costs = d.style()
	} else if d.oneIn(10) {
		d.amounts = d.style()
	}
	if len(d.arcs) == 0 {
		d.addArc(&s, d.node(), d.node(), d.arc())
	}
	switch arc := pick(d, d.arcs...); d.IntN(14) {
	case 0:
		for _, arc := range d.arcs {
			d.add(&s, solvers.Cost, arc, d.costs())
		}
	case 1:
		d.setArc(&s, arc, d.arc())
	case 2, 3:
		d.ship(&s, d.node(), d.node(), d.amounts())
	case 4:
		d.addArc(&s, d.node(), d.node(), d.arc())
	case 5:
		d.add(&s, solvers.ArcRemoval, arc, given.Value{})
		d.arcs = slices.DeleteFunc(slices.Clone(d.arcs), func(other int) bool { return other == arc })
	case 6:
		d.replaceNode(&s)
	case 8:
		if len(d.nodes) <= d.mostNodes {
			d.addNode(&s)
		}
	case 9:
		if node := pick(d, d.node(), d.nodes[len(d.nodes)-1]); len(d.nodes) > 1 {
			d.removeNode(&s, node)
		}
	case 7:
		for _, v := range d.nodes {
			d.add(&s, solvers.Supply, v, given.Value{})
		}
		d.ship(&s, d.node(), d.node(), d.amounts())
	default:
		d.add(&s, solvers.Cost, arc, d.cost())
	}
	if d.oneIn(4) {
		s = append(s, d.step()...)
	}
	return s
}

// replaceNode hands a node's supply to a new one, and may remove it.
func (d *drawer) replaceNode(s *step) {
	old := d.node()
	d.addNode(s)
	fresh := d.nodes[len(d.nodes)-1]
	for range 2 {
		d.addArc(s, fresh, d.node(), d.arc())
		d.addArc(s, d.node(), fresh, d.arc())
	}
	if len(d.nodes) <= d.mostNodes && d.oneIn(2) {
		return
	}
	d.add(s, solvers.Supply, fresh, d.network.Supply(old))
	d.removeNode(s, old)
}

func (d *drawer) removeNode(s *step, old int) {
	d.add(s, solvers.NodeRemoval, old, given.Value{})
	d.nodes = slices.DeleteFunc(slices.Clone(d.nodes), func(v int) bool { return v == old })
	d.arcs = slices.DeleteFunc(slices.Clone(d.arcs), func(arc int) bool {
		return int(d.network.Ends[arc].From) == old || int(d.network.Ends[arc].To) == old
	})
}

// describe writes a network as a file.
func describe(n *given.Network) string {
	var out strings.Builder
	fmt.Fprintln(&out, "p min", n.Nodes(), len(n.Ends))
	for v := range n.Nodes() {
		fmt.Fprintln(&out, "n", v+1, brief(n.Supply(v)))
	}
	for i := range n.Ends {
		a := n.Given(i)
		fmt.Fprintln(&out, "a", a.From+1, a.To+1, brief(a.Lower), brief(a.Upper), brief(a.Cost))
	}
	return out.String()
}

func brief(v given.Value) string {
	if v.IsShortest() {
		return fmt.Sprint(v.Float())
	}
	return v.String()
}
