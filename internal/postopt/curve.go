package postopt

import (
	"context"
	"fmt"
	"math/big"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// A Point is the verdict at a share of the way from one network to another.
type Point struct {
	Share     *big.Rat
	Status    solvers.Status
	Objective *big.Rat // nil unless that is Optimal
}

// A Curve has a point at 0, at 1, and wherever the slope or the verdict changes. Between two optima it is straight.
// Between two points of different verdicts, it has the one that is further from an optimum: infeasible, or else unbounded.
type Curve struct {
	Points []Point

	// OfCosts is true if the networks differ in costs. The curve is then concave, and otherwise convex.
	OfCosts bool

	// Imbalance is the larger size by which a network's supplies missed its demands, if that was taken as noise.
	Imbalance float64
}

// Names say what to call a node and an arc in an error.
type Names struct{ Node, Arc func(int) string }

// Numbers name them as the Go API does.
var Numbers = Names{
	Node: func(node int) string { return fmt.Sprint("node ", node) },
	Arc:  func(arc int) string { return fmt.Sprint("arc ", arc) },
}

// Trace returns the curve between two networks of one shape. The goal does not ask for the most flow.
//
// Each solve gives a line that touches the curve. Where two such lines cross, the curve either has a
// breakpoint or gives a third line (Eisner and Severance, 1976). So it takes two solves for a breakpoint.
func Trace(ctx context.Context, from, to *given.Network, goal given.Goal, names Names) (*Curve, error) {
	b, err := newBlend(from, to, goal, names)
	if err != nil {
		return nil, err
	}
	t := &tracer{prober: newProber(b)}
	if err := t.trace(ctx); err != nil {
		return nil, err
	}
	return &Curve{Points: t.points, OfCosts: b.ofCosts, Imbalance: b.imbalance}, nil
}

// A line is a linear function of the share.
type line struct{ atZero, slope *big.Rat }

func lineThrough(share, value, slope *big.Rat) line {
	rise := new(big.Rat).Mul(slope, share)
	return line{rise.Sub(value, rise), slope}
}

func (l line) at(share *big.Rat) *big.Rat {
	rise := new(big.Rat).Mul(l.slope, share)
	return rise.Add(rise, l.atZero)
}

// crossing returns where two lines of different slopes meet.
func (l line) crossing(other line) *big.Rat {
	gap := new(big.Rat).Sub(other.atZero, l.atZero)
	return gap.Quo(gap, new(big.Rat).Sub(l.slope, other.slope))
}

var zeroLine = line{new(big.Rat), new(big.Rat)}

type tracer struct {
	*prober
	points []Point
}

func (t *tracer) trace(ctx context.Context) error {
	zero, one := new(big.Rat), big.NewRat(1, 1)
	first, err := t.probe(ctx, zero)
	if err != nil {
		return err
	}
	low, err := t.enter(ctx, first, one)
	if err != nil {
		return err
	}
	t.add(first.Point)
	if low.isOutside {
		t.add(Point{Share: one, Status: low.Status})
		return nil
	}
	last, err := t.probe(ctx, one)
	if err != nil {
		return err
	}
	high, err := t.enter(ctx, last, zero)
	if err != nil {
		return err
	}
	t.add(low.Point)
	if low.Status == solvers.Optimal {
		err = t.fill(ctx, low, high)
	}
	t.add(high.Point)
	t.add(last.Point)
	return err
}

// enter goes from a probe towards an end of the way, past each cut or cycle that stands against it, to
// the first share that has none. If there is no such share, it returns a probe that is outside.
func (t *tracer) enter(ctx context.Context, p probe, end *big.Rat) (_ probe, err error) {
	for err == nil && p.isOutside && p.line.at(end).Sign() <= 0 {
		p, err = t.probe(ctx, p.line.crossing(zeroLine))
	}
	return p, err
}

// fill adds the points after one optimum, up to a later one. It works from the left, so most solves follow one nearby.
func (t *tracer) fill(ctx context.Context, left, last probe) error {
	for ahead := []probe{last}; len(ahead) > 0; {
		right := ahead[len(ahead)-1]
		if left.touches(right) || right.touches(left) {
			t.add(right.Point)
			left, ahead = right, ahead[:len(ahead)-1]
			continue
		}
		between, err := t.probe(ctx, t.shareNear(left.line.crossing(right.line), left.Share, right.Share))
		if err != nil {
			return err
		}
		ahead = append(ahead, between)
	}
	return nil
}

// touches reports whether an optimum lies on another's line. The curve between them does so too.
func (p probe) touches(other probe) bool { return p.line.at(other.Share).Cmp(other.Objective) == 0 }

// add appends a point, unless the last is at its share. It drops the last if the curve does not bend there.
func (t *tracer) add(p Point) {
	count := len(t.points)
	if count > 0 && t.points[count-1].Share.Cmp(p.Share) == 0 {
		return
	}
	if count > 1 && areInLine(t.points[count-2], t.points[count-1], p) {
		t.points = t.points[:count-1]
	}
	t.points = append(t.points, p)
}

func areInLine(a, b, c Point) bool {
	return a.Objective != nil && b.Objective != nil && c.Objective != nil && slope(a, b).Cmp(slope(b, c)) == 0
}

func slope(a, b Point) *big.Rat {
	rise := new(big.Rat).Sub(b.Objective, a.Objective)
	return rise.Quo(rise, new(big.Rat).Sub(b.Share, a.Share))
}

// A Tradeoff is what one flow costs in each of two networks.
type Tradeoff struct{ From, To *big.Rat }

// Frontier returns, for each straight piece of a curve of costs, what its flows cost at either end of the way.
func (c *Curve) Frontier() (frontier []Tradeoff) {
	for i, b := range c.Points[1:] {
		if a := c.Points[i]; c.OfCosts && a.Objective != nil && b.Objective != nil {
			l := lineThrough(a.Share, a.Objective, slope(a, b))
			frontier = append(frontier, Tradeoff{l.atZero, l.at(big.NewRat(1, 1))})
		}
	}
	return frontier
}
