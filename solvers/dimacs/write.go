package dimacs

import (
	"bufio"
	"fmt"
	"io"

	"github.com/netreopt/netreopt/solvers"
)

// NewProblem describes a network made in memory: whole units, nodes from 1.
func NewProblem(n *solvers.Network) *Problem {
	return &Problem{Network: n, nodes: len(n.Supply), arcs: len(n.Arcs), firstNode: 1}
}

// WriteNetwork writes n as a "p min" file.
func WriteNetwork(w io.Writer, n *solvers.Network) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "p min", len(n.Supply), len(n.Arcs))
	for v, supply := range n.Supply {
		if supply != 0 {
			fmt.Fprintln(out, "n", v+1, supply)
		}
	}
	for _, a := range n.Arcs {
		if a.Upper == solvers.NoBound && a.Lower >= 0 {
			a.Upper = -1
		}
		fmt.Fprintln(out, "a", a.From+1, a.To+1, a.Lower, a.Upper, a.Cost)
	}
	return out.Flush()
}

// WriteSeries writes steps for p in the units and numbering of p's file. The
// format cannot hold a true upper bound of -1, which there means none.
func (p *Problem) WriteSeries(w io.Writer, steps [][]solvers.Change) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "p series", p.nodes, p.arcs, len(steps))
	writer := seriesWriter{p, out, len(p.Network.Supply), p.arcs}
	for _, step := range steps {
		if err := writer.writeStep(step); err != nil {
			return err
		}
	}
	return out.Flush()
}

type seriesWriter struct {
	*Problem
	out                 io.Writer
	nodeCount, arcCount int // with those added so far
}

func (w *seriesWriter) writeStep(step []solvers.Change) error {
	fmt.Fprintln(w.out, "t")
	for len(step) > 0 {
		c := step[0]
		step = step[1:]
		isNode, isArc := uint(c.Index) < uint(w.nodeCount), uint(c.Index) < uint(w.arcCount)
		switch value := w.FormatAmount(c.Value); {
		case c.Kind == solvers.Supply && isNode:
			fmt.Fprintln(w.out, "n", w.NodeNumber(int32(c.Index)), value)
		case c.Kind == solvers.Cost && isArc:
			fmt.Fprintln(w.out, "k", c.Index+1, w.FormatCost(c.Value))
		case c.Kind == solvers.Lower && isArc:
			fmt.Fprintln(w.out, "l", c.Index+1, value)
		case c.Kind == solvers.Upper && isArc && c.Value == solvers.NoBound:
			fmt.Fprintln(w.out, "u", c.Index+1, -1)
		case c.Kind == solvers.Upper && isArc && value == "-1":
			return fmt.Errorf("%w: a series cannot hold a %v of %s", solvers.ErrInvalid, c.Kind, value)
		case c.Kind == solvers.Upper && isArc:
			fmt.Fprintln(w.out, "u", c.Index+1, value)
		case c.Kind == solvers.NodeAddition:
			fmt.Fprintln(w.out, "v")
			w.nodeCount++
		case c.Kind == solvers.NodeRemoval && isNode:
			fmt.Fprintln(w.out, "z", w.NodeNumber(int32(c.Index)))
		case c.Kind == solvers.ArcRemoval && isArc:
			fmt.Fprintln(w.out, "x", c.Index+1)
		case c.Kind == solvers.ArcAddition && isNode && uint64(c.Value) < uint64(w.nodeCount):
			step = w.writeArc(c, step)
		default:
			return fmt.Errorf("%w: the file has no %v with index %d", solvers.ErrInvalid, c.Kind, c.Index)
		}
	}
	return nil
}

// writeArc writes an addition with the changes to that arc which follow it, and returns the others.
func (w *seriesWriter) writeArc(c solvers.Change, rest []solvers.Change) []solvers.Change {
	var values [solvers.Supply]int64
	for ; len(rest) > 0 && rest[0].Index == w.arcCount && rest[0].Kind < solvers.Supply; rest = rest[1:] {
		values[rest[0].Kind] = rest[0].Value
	}
	upper := w.FormatAmount(values[solvers.Upper])
	if values[solvers.Upper] == solvers.NoBound {
		if upper = "-1"; values[solvers.Lower] < 0 {
			upper = "inf"
		}
	}
	fmt.Fprintln(w.out, "a", w.NodeNumber(int32(c.Index)), w.NodeNumber(int32(c.Value)),
		w.FormatAmount(values[solvers.Lower]), upper, w.FormatCost(values[solvers.Cost]))
	w.arcCount++
	return rest
}

// WriteSolution writes the verdict and, if it is optimal, the flows. With
// proof it adds the potentials, the cut or the cycle. Nodes and arcs that s has
// beyond the file's are left out.
func (p *Problem) WriteSolution(w io.Writer, s *solvers.Solution, proof bool) error {
	if s.Status == solvers.Unsolved {
		return solvers.ErrUnsolved
	}
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "s", p.FormatResult(s.Result))
	p.writeFlows(out, "f", s.Flow)
	if !proof {
		return out.Flush()
	}
	nodes := len(p.Network.Supply)
	for v, potential := range s.Potential[:min(nodes, len(s.Potential))] {
		fmt.Fprintln(out, "d", p.NodeNumber(int32(v)), p.FormatCost(potential))
	}
	if s.Status == solvers.Infeasible {
		fmt.Fprintln(out, "m", p.FormatAmount(s.Shortfall))
	}
	for _, v := range s.Cut {
		if int(v) < nodes {
			fmt.Fprintln(out, "i", p.NodeNumber(v))
		}
	}
	for _, arc := range s.Cycle {
		if int(arc) < p.arcs {
			fmt.Fprintln(out, "y", arc+1)
		}
	}
	p.writeFlows(out, "w", s.Witness)
	return out.Flush()
}

func (p *Problem) writeFlows(out io.Writer, tag string, flows []int64) {
	for i, flow := range flows[:min(p.arcs, len(flows))] {
		a := p.Network.Arcs[i]
		fmt.Fprintln(out, tag, p.NodeNumber(a.From), p.NodeNumber(a.To), p.FormatAmount(flow))
	}
}
