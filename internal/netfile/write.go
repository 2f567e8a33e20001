package netfile

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/solvers"
)

// WriteSolution writes the verdict and, if it is optimal, the flows. With proof it adds the
// potentials, the cut or the cycle. Nodes and arcs that s has beyond the file's are left out.
func (f *File) WriteSolution(w io.Writer, s *given.Solution, proof bool) error {
	if s.Status == solvers.Unsolved {
		return solvers.ErrUnsolved
	}
	out := bufio.NewWriterSize(w, 1<<16)
	f.WriteVerdict(out, s.Result)
	f.writeFlows(out, 'f', s.Flow)
	if !proof {
		return out.Flush()
	}
	for v, potential := range s.Potential[:min(f.Nodes(), len(s.Potential))] {
		if !f.IsStay(v) {
			fmt.Fprintln(out, "d", f.Label(v), f.Priced(potential))
		}
	}
	if s.Status == solvers.Infeasible {
		fmt.Fprintln(out, "m", s.Shortfall)
	}
	for _, v := range s.Cut {
		if int(v) < f.Nodes() {
			fmt.Fprintln(out, "i", f.Label(int(v)))
		}
	}
	for _, arc := range s.Cycle {
		if int(arc) < f.Arcs {
			fmt.Fprintln(out, "y", arc+1)
		}
	}
	f.writeFlows(out, 'w', s.Witness)
	return out.Flush()
}

// WriteVerdict writes the "s" line, and the bound on its error if it is not exact.
func (f *Form) WriteVerdict(out *bufio.Writer, r given.Result) {
	fmt.Fprintln(out, "s", f.Verdict(r))
	if r.ErrorBound > 0 {
		fmt.Fprintf(out, "c error-bound %.2g\n", r.ErrorBound)
	}
}

func (f *File) writeFlows(out *bufio.Writer, tag byte, flows []given.Value) {
	for i, flow := range flows[:min(f.Arcs, len(flows))] {
		line := append(out.AvailableBuffer(), tag, ' ')
		for _, v := range [...]int32{f.Ends[i].From, f.Ends[i].To} {
			if f.Named() {
				line = append(append(line, f.EndLabel(int(v))...), ' ')
			} else {
				line = append(strconv.AppendInt(line, f.Number(int(v)), 10), ' ')
			}
		}
		out.Write(append(flow.Append(line), '\n'))
	}
}

// A SeriesWriter writes steps in a file's units and numbering.
type SeriesWriter struct {
	*Form
	given.Places
	NodeCount, ArcCount int // with those added so far
}

// WriteSeries writes a whole series file.
func (w SeriesWriter) WriteSeries(to io.Writer, steps [][]solvers.Change) error {
	out := bufio.NewWriter(to)
	fmt.Fprintln(out, "p series", w.Declared, w.Arcs, len(steps))
	for _, step := range steps {
		if err := w.WriteStep(out, step); err != nil {
			return err
		}
	}
	return out.Flush()
}

func (w *SeriesWriter) amount(x int64) decimal.Number { return decimal.New(x, w.Amount) }

// WriteStep writes one step. The format cannot hold a true upper bound of -1, which there means none.
func (w *SeriesWriter) WriteStep(out io.Writer, step []solvers.Change) error {
	fmt.Fprintln(out, "t")
	for len(step) > 0 {
		c := step[0]
		step = step[1:]
		isNode, isArc := uint(c.Index) < uint(w.NodeCount), uint(c.Index) < uint(w.ArcCount)
		switch value := w.amount(c.Value); {
		case c.Kind == solvers.Supply && isNode:
			fmt.Fprintln(out, "n", w.Label(c.Index), value)
		case c.Kind == solvers.Cost && isArc:
			fmt.Fprintln(out, "k", c.Index+1, decimal.New(c.Value, w.Cost))
		case c.Kind == solvers.Lower && isArc:
			fmt.Fprintln(out, "l", c.Index+1, value)
		case c.Kind == solvers.Upper && isArc && c.Value == solvers.NoBound:
			fmt.Fprintln(out, "u", c.Index+1, -1)
		case c.Kind == solvers.Upper && isArc && value.Cmp(decimal.Whole(-1)) == 0:
			return fmt.Errorf("%w: a series cannot hold a %v of %s", solvers.ErrInvalid, c.Kind, value)
		case c.Kind == solvers.Upper && isArc:
			fmt.Fprintln(out, "u", c.Index+1, value)
		case c.Kind == solvers.NodeAddition && w.Named():
			fmt.Fprintln(out, "v", w.Label(w.NodeCount))
			w.NodeCount++
		case c.Kind == solvers.NodeAddition:
			fmt.Fprintln(out, "v")
			w.NodeCount++
		case c.Kind == solvers.NodeRemoval && isNode:
			fmt.Fprintln(out, "z", w.Label(c.Index))
		case c.Kind == solvers.ArcRemoval && isArc:
			fmt.Fprintln(out, "x", c.Index+1)
		case c.Kind == solvers.ArcAddition && isNode && uint64(c.Value) < uint64(w.NodeCount):
			step = w.writeArc(out, c, step)
		default:
			return fmt.Errorf("%w: the file has no %v with index %d", solvers.ErrInvalid, c.Kind, c.Index)
		}
	}
	return nil
}

// writeArc writes an addition with the changes to that arc which follow it, and returns the others.
func (w *SeriesWriter) writeArc(out io.Writer, c solvers.Change, rest []solvers.Change) []solvers.Change {
	var values [solvers.Supply]int64
	for ; len(rest) > 0 && rest[0].Index == w.ArcCount && rest[0].Kind < solvers.Supply; rest = rest[1:] {
		values[rest[0].Kind] = rest[0].Value
	}
	upper := w.amount(values[solvers.Upper]).String()
	if values[solvers.Upper] == solvers.NoBound {
		if upper = "-1"; values[solvers.Lower] < 0 {
			upper = "inf"
		}
	}
	fmt.Fprintln(out, "a", w.Label(c.Index), w.Label(int(c.Value)), w.amount(values[solvers.Lower]), upper, decimal.New(values[solvers.Cost], w.Cost))
	w.ArcCount++
	return rest
}
