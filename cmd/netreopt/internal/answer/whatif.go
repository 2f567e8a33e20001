package answer

import (
	"bufio"
	"context"
	"fmt"
	"io"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/postopt"
	"github.com/netreopt/netreopt/solvers"
)

// Wants are what is to be printed beside the flows.
type Wants struct{ Proof, Ranges, Paths bool }

// A Reply is a solution, with what else was wanted of it.
type Reply struct {
	*given.Solution
	Wants
	ranges []postopt.Range // in the file's terms
	paths  []postopt.Path
}

// Reply takes a solution that has potentials, if ranges are wanted.
func (q Question) Reply(ctx context.Context, s *given.Solution, wants Wants) (r Reply, err error) {
	r = Reply{Solution: s, Wants: wants}
	q.DropStay(s, q.Goal)
	if s.Status != solvers.Optimal {
		return r, nil
	}
	if wants.Paths {
		r.paths = postopt.Paths(q.Network, s.Flow[:q.Arcs])
	}
	if wants.Ranges {
		r.ranges, err = postopt.Optimum{Network: q.Network, Goal: q.Goal, Flow: s.Flow, Potential: s.Potential}.Ranges(ctx, nil)
		r.ranges = r.ranges[:min(q.Arcs, len(r.ranges))]
	}
	for i := 0; i < len(r.ranges) && q.Gains; i++ {
		r.ranges[i] = postopt.Range{Low: r.ranges[i].High.Neg(), High: r.ranges[i].Low.Neg()}
	}
	return r, err
}

// WriteLines writes a reply as a solution file.
func (q Question) WriteLines(w io.Writer, r Reply) error {
	if err := q.WriteSolution(w, r.Solution, r.Proof); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	for arc, span := range r.ranges {
		fmt.Fprintln(out, "r", arc+1, span.Low, span.High)
	}
	for _, p := range r.paths {
		tag := "path"
		if p.IsCycle() {
			tag = "cycle"
		}
		fmt.Fprint(out, tag, " ", p.Amount)
		for _, v := range p.Nodes {
			fmt.Fprint(out, " ", q.EndLabel(int(v)))
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}
