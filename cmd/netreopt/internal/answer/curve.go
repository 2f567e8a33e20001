package answer

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math/big"

	"github.com/netreopt/netreopt/internal/postopt"
	"github.com/netreopt/netreopt/solvers"
)

// Curve returns the optimum on the way to another file's network, in the files' terms.
func (q Question) Curve(ctx context.Context, other Question) (*postopt.Curve, error) {
	to, err := q.Renumbered(other.File)
	if err != nil {
		return nil, err
	}
	names := postopt.Names{Node: func(v int) string { return "node " + q.Label(v) }, Arc: q.ArcName}
	curve, err := postopt.Trace(ctx, q.Network, to, q.Goal, names)
	if err != nil {
		return nil, err
	}
	for _, p := range curve.Points {
		if q.IsMaximized() && p.Status == solvers.Optimal {
			p.Objective.Neg(p.Objective)
		}
	}
	return curve, nil
}

// exactly writes a fraction as a decimal if it is one, and otherwise as P/Q.
func exactly(x *big.Rat) string {
	if places, isDecimal := x.FloatPrec(); isDecimal {
		return x.FloatString(places)
	}
	return x.String()
}

// WriteCurve writes a "b" line for each point.
func WriteCurve(w io.Writer, c *postopt.Curve) error {
	out := bufio.NewWriter(w)
	for _, p := range c.Points {
		verdict := p.Status.String()
		if p.Status == solvers.Optimal {
			verdict = exactly(p.Objective)
		}
		fmt.Fprintln(out, "b", exactly(p.Share), verdict)
	}
	return out.Flush()
}
