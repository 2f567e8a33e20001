package refine

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// The oracle shares no code with the solvers or with package decimal. Its rationals are
// numerators over one denominator, 10^oraclePlaces, or for objectives over its square.
const oraclePlaces = 400

var tens = func() (table [4 * oraclePlaces]*big.Int) {
	table[0] = big.NewInt(1)
	for i := range table[1:] {
		table[i+1] = new(big.Int).Mul(table[i], big.NewInt(10))
	}
	return table
}()

// numerator reads a decimal with no exponent. It is nil for an infinity.
func numerator(text string, places int) *big.Int {
	if strings.HasSuffix(text, "inf") {
		return nil
	}
	whole, fraction, _ := strings.Cut(text, ".")
	x, _ := new(big.Int).SetString(whole+fraction, 10)
	return x.Mul(x, tens[places-len(fraction)])
}

func plus(x, y *big.Int) *big.Int  { return new(big.Int).Add(x, y) }
func minus(x, y *big.Int) *big.Int { return new(big.Int).Sub(x, y) }
func times(x, y *big.Int) *big.Int { return new(big.Int).Mul(x, y) }
func neg(x *big.Int) *big.Int      { return new(big.Int).Neg(x) }

var zero = new(big.Int)

// A rational network has only the arcs that count. Each node may send from least to most.
type rational struct {
	arcs        []rationalArc
	least, most []*big.Int
	mostFlow    bool
	tolerance   *big.Int
}

type rationalArc struct {
	number, from, to   int
	lower, upper, cost *big.Int
}

func isLong(text string) bool {
	digits := strings.TrimLeft(strings.NewReplacer("-", "", ".", "").Replace(text), "0")
	return strings.Contains(text, ".") && len(digits) >= 12
}

func newRational(n *given.Network, options Options) *rational {
	r := &rational{mostFlow: options.MostFlow}
	hasLong, net := false, zero
	amount := func(v given.Value) *big.Int {
		text := v.String()
		hasLong = hasLong || isLong(text)
		return numerator(text, oraclePlaces)
	}
	for i := range n.Ends {
		a := n.Given(i)
		lower, upper, cost := amount(a.Lower), amount(a.Upper), numerator(a.Cost.String(), oraclePlaces)
		if cost != nil {
			r.arcs = append(r.arcs, rationalArc{i, int(a.From), int(a.To), lower, upper, cost})
		}
	}
	for v := range n.Nodes() {
		supply := amount(n.Supply(v))
		r.least, r.most, net = append(r.least, supply), append(r.most, supply), plus(net, supply)
	}
	mayKeep := options.MostFlow || options.Surplus && net.Sign() >= 0
	mayLack := options.MostFlow || !mayKeep && options.Shortage && net.Sign() <= 0
	for v, supply := range r.most {
		if supply.Sign() > 0 && mayKeep {
			r.least[v] = zero
		} else if supply.Sign() < 0 && mayLack {
			r.most[v] = zero
		}
	}
	tolerance := math.Max(options.Tolerance, 0)
	if options.Tolerance == 0 && hasLong && !options.Exact {
		tolerance = 1e-12
	}
	r.tolerance = numerator(strconv.FormatFloat(tolerance, 'f', -1, 64), oraclePlaces)
	return r
}

// excuses reports whether a difference is within the tolerance of an amount.
func (r *rational) excuses(difference, amount *big.Int) bool {
	return times(difference, tens[oraclePlaces]).CmpAbs(times(r.tolerance, amount)) <= 0
}

// shortfall returns how much more some nodes must send than they can, or with the sign -1 take, and the amounts that make them.
func (r *rational) shortfall(inside func(node int) bool, sign int) (short, forced *big.Int) {
	short, forced = new(big.Int), new(big.Int)
	press := func(amount *big.Int, way int) {
		if way < 0 {
			amount = neg(amount)
		}
		if short.Add(short, amount); amount.Sign() > 0 {
			forced.Add(forced, amount)
		}
	}
	for v := range r.least {
		if inside(v) && sign > 0 {
			press(r.least[v], 1)
		} else if inside(v) {
			press(r.most[v], -1)
		}
	}
	for _, a := range r.arcs {
		bound, way := a.lower, 1
		if inside(a.from) == (sign > 0) {
			bound, way = a.upper, -1
		}
		if inside(a.from) != inside(a.to) && bound == nil {
			return zero, zero
		} else if inside(a.from) != inside(a.to) {
			press(bound, way)
		}
	}
	return short, forced
}

// verdict tries every cut, by Hoffman's theorem, and every cycle.
func (r *rational) verdict() (status solvers.Status, isNoise bool) {
	for set := 1; set < 1<<len(r.least); set++ {
		for _, sign := range [...]int{1, -1} {
			short, forced := r.shortfall(func(v int) bool { return set>>v&1 == 1 }, sign)
			if short.Sign() > 0 && !r.excuses(short, forced) {
				return solvers.Infeasible, false
			}
			isNoise = isNoise || short.Sign() > 0
		}
	}
	endless := residual{nodes: len(r.least)}
	for _, a := range r.arcs {
		if a.upper == nil {
			endless.add(a.from, a.to, tens[0], a.cost)
		}
		if a.lower == nil {
			endless.add(a.to, a.from, tens[0], neg(a.cost))
		}
	}
	if _, _, settles := endless.distances(func(int) bool { return true }); !settles {
		return solvers.Unbounded, isNoise
	}
	return solvers.Optimal, isNoise
}

// A residual graph keeps each edge beside its reverse.
type residual struct {
	nodes int
	edges []edge
}

type edge struct {
	from, to   int
	room, cost *big.Int
}

func (g *residual) add(from, to int, room, cost *big.Int) {
	g.edges = append(g.edges, edge{from, to, room, cost}, edge{to, from, zero, neg(cost)})
}

// distances are Bellman and Ford's.
func (g *residual) distances(isStart func(int) bool) (distance []*big.Int, via []int, settles bool) {
	distance, via = make([]*big.Int, g.nodes), make([]int, g.nodes)
	for v := range distance {
		if via[v] = -1; isStart(v) {
			distance[v] = zero
		}
	}
	through := new(big.Int)
	for round := 0; round <= g.nodes && !settles; round++ {
		settles = true
		for i, e := range g.edges {
			if distance[e.from] == nil || e.room.Sign() == 0 {
				continue
			}
			if through.Add(distance[e.from], e.cost); distance[e.to] == nil || through.Cmp(distance[e.to]) < 0 {
				distance[e.to], via[e.to], settles = new(big.Int).Set(through), i, false
			}
		}
	}
	return distance, via, settles
}

// optimum is that of a network which is feasible with no noise, and bounded. It fills
// every arc with a negative cost, and then sends each excess along shortest paths.
func (r *rational) optimum() *big.Int {
	far, reward := tens[oraclePlaces+40], tens[oraclePlaces+30]
	hub := len(r.least)
	g, excess := residual{nodes: hub + 1}, make([]*big.Int, hub+1)
	for v := range excess {
		excess[v] = zero
	}
	var lowers []*big.Int
	send := func(i int, amount *big.Int) {
		e, back := &g.edges[i], &g.edges[i^1]
		e.room, back.room = minus(e.room, amount), plus(back.room, amount)
		excess[e.from] = minus(excess[e.from], amount)
		excess[e.to] = plus(excess[e.to], amount)
	}
	add := func(from, to int, lower, upper, cost *big.Int) {
		if lower == nil {
			lower = neg(far)
		}
		if upper == nil {
			upper = far
		}
		lowers = append(lowers, lower)
		excess[from] = minus(excess[from], lower)
		excess[to] = plus(excess[to], lower)
		if g.add(from, to, minus(upper, lower), cost); cost.Sign() < 0 {
			send(len(g.edges)-2, minus(upper, lower))
		}
	}
	for _, a := range r.arcs {
		add(a.from, a.to, a.lower, a.upper, a.cost)
	}
	for v := range hub {
		if r.mostFlow && r.most[v].Sign() > 0 {
			add(hub, v, r.least[v], r.most[v], neg(reward))
		} else {
			add(hub, v, r.least[v], r.most[v], zero)
		}
	}
	for source := 0; source <= hub; {
		if excess[source].Sign() <= 0 {
			source++
			continue
		}
		distance, via, _ := g.distances(func(v int) bool { return v == source })
		sink := 0
		for excess[sink].Sign() >= 0 || distance[sink] == nil {
			sink++
		}
		amount := excess[source]
		limit := func(room *big.Int) {
			if room.Cmp(amount) < 0 {
				amount = room
			}
		}
		limit(neg(excess[sink]))
		for v := sink; v != source; v = g.edges[via[v]].from {
			limit(g.edges[via[v]].room)
		}
		for v := sink; v != source; v = g.edges[via[v]].from {
			send(via[v], amount)
		}
	}
	total := new(big.Int)
	for i, a := range r.arcs {
		total.Add(total, times(a.cost, plus(lowers[i], g.edges[2*i+1].room)))
	}
	return total
}
