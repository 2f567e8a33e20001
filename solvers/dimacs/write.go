package dimacs

import (
	"bufio"
	"fmt"
	"io"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/solvers"
)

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
	return netfile.SeriesWriter{Form: &p.form, Places: p.places, NodeCount: len(p.Network.Supply), ArcCount: p.form.Arcs}.WriteSeries(w, steps)
}

// WriteSolution writes the verdict and, if it is optimal, the flows. With
// proof it adds the potentials, the cut or the cycle. Nodes and arcs that s has
// beyond the file's are left out.
func (p *Problem) WriteSolution(w io.Writer, s *solvers.Solution, proof bool) error {
	return p.file().WriteSolution(w, &given.Solution{
		Result: p.result(s.Result), Cut: s.Cut, Cycle: s.Cycle, Shortfall: decimal.New(s.Shortfall, p.places.Amount),
		Flow: given.Values(s.Flow, p.places.Amount), Witness: given.Values(s.Witness, p.places.Amount), Potential: given.Values(s.Potential, p.places.Cost),
	}, proof)
}
