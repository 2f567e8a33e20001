package dimacs

import (
	"io"
	"slices"

	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/solvers"
)

// Options say what a file cannot say for itself.
type Options struct {
	// ZeroBased numbers nodes from 0, in the network and in its series and
	// solutions. Arcs are always numbered from 1.
	ZeroBased bool
}

// ReadNetwork reads a "p min", "p asn" or "p max" file; name is for messages.
func ReadNetwork(in io.Reader, name string, options Options) (*Problem, error) {
	first := int64(1)
	if options.ZeroBased {
		first = 0
	}
	p := &Problem{Network: new(solvers.Network)}
	f, err := netfile.ReadDIMACS(in, name, first)
	if err == nil {
		err = p.rescale(f, func(*scaler) {})
	}
	if err != nil {
		return nil, located(err, name)
	}
	return p, nil
}

// A Series is a list of subproblems whose changes accumulate.
type Series struct {
	Steps [][]solvers.Change
	Lines []int // of each step's "t"
}

// ReadSeries reads a series for p, and checks that each step leaves valid
// bounds. After an error p should be discarded: it may be half rescaled.
func (p *Problem) ReadSeries(in io.Reader, name string) (*Series, error) {
	f := p.file()
	steps, lines, err := f.ReadSeries(in, name)
	if err != nil {
		return nil, located(err, name)
	}
	series := &Series{Steps: make([][]solvers.Change, len(steps)), Lines: lines}
	if err := p.rescale(f, func(s *scaler) {
		for i, step := range steps {
			series.Steps[i] = slices.Grow(series.Steps[i][:0], len(step))
			for _, c := range step {
				series.Steps[i] = append(series.Steps[i], solvers.Change{Kind: c.Kind, Index: c.Index, Value: s.parameter(c.Kind, c.Value)})
			}
			if _, placed := s.err.(*netfile.Error); s.err != nil && !placed {
				s.err = &netfile.Error{File: name, Line: lines[i], Err: s.err}
			}
		}
	}); err != nil {
		return nil, located(err, name)
	}
	return series, nil
}

// ReadSolution reads any solver's answer to p, without judging it. Parts of a
// proof that the file lacks are left empty. Flow lines may come in any order,
// and arcs without one carry nothing. After an error p should be discarded.
func (p *Problem) ReadSolution(in io.Reader, name string) (*solvers.Solution, error) {
	f := p.file()
	read, err := f.ReadSolution(in, name)
	if err != nil {
		return nil, located(err, name)
	}
	solution := &solvers.Solution{Result: solvers.Result{Status: read.Status}, Cut: read.Cut, Cycle: read.Cycle}
	if err := p.rescale(f, func(s *scaler) {
		all := func(what string, list []given.Value, places *int) (units []int64) {
			for _, x := range list {
				units = append(units, s.scale(what, x, places))
			}
			return units
		}
		solution.Flow, solution.Witness = all("flow", read.Flow, &s.Amount), all("flow", read.Witness, &s.Amount)
		solution.Potential, solution.Shortfall = all("potential", read.Potential, &s.Cost), s.scale("shortfall", given.FromNumber(read.Shortfall), &s.Amount)
		both := s.Cost + s.Amount
		solution.Objective = s.scale("objective", read.Objective, &both)
		s.Cost = both - s.Amount
	}); err != nil {
		return nil, located(err, name)
	}
	return solution, nil
}
