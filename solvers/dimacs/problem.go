// Package dimacs reads and writes networks, change series and solutions.
//
// Networks are in the DIMACS formats for minimum-cost flow, assignment and
// maximum flow. Input may be gzipped, and in UTF-8, UTF-16 or any code page
// that extends ASCII. Decimals are scaled to integers exactly, and those that
// cannot be get [solvers.ErrRange]; a [Problem] remembers the scale and gives
// answers back in the file's units. Every fault in a file is an [*Error].
// docs/formats.md defines the formats.
package dimacs

import (
	"errors"
	"fmt"

	"github.com/netreopt/netreopt/internal/decimal"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/solvers"
)

// Limits on files, beside solvers.MaxNodes and solvers.MaxArcs.
const (
	MaxSteps      = netfile.MaxSteps
	MaxLineLength = netfile.MaxLineLength
)

// An Error is a fault in a file.
type Error struct {
	File string
	Line int // zero if the fault is in no one line
	Err  error
}

func (e *Error) Error() string { return (*netfile.Error)(e).Error() }
func (e *Error) Unwrap() error { return e.Err }

// located gives a fault in the named file its exported type.
func located(err error, name string) error {
	if fault, is := errors.AsType[*netfile.Error](err); is {
		return (*Error)(fault)
	}
	return &Error{File: name, Err: err}
}

// A Problem is a network together with the way that its file wrote it.
type Problem struct {
	// Network is in integer units. Reading a series or a solution with finer
	// decimals rescales it, so build solvers afterwards.
	Network *solvers.Network

	form   netfile.Form
	places given.Places
}

// NewProblem describes a network made in memory: whole units, nodes from 1.
func NewProblem(n *solvers.Network) *Problem {
	return &Problem{Network: n, form: netfile.Form{Declared: int64(len(n.Supply)), Arcs: len(n.Arcs), First: 1}}
}

// NodeNumber returns the file's number for one of the network's nodes, or one that a series adds.
func (p *Problem) NodeNumber(node int32) int { return int(p.form.Number(int(node))) }

// FileArcs returns how many of the network's arcs, from the first, are in the file.
func (p *Problem) FileArcs() int { return p.form.Arcs }

// FormatAmount writes a supply, bound or flow in the file's units.
func (p *Problem) FormatAmount(x int64) string { return decimal.New(x, p.places.Amount).String() }

// FormatCost writes a cost or potential in the file's units.
func (p *Problem) FormatCost(x int64) string { return decimal.New(x, p.places.Cost).String() }

// FormatResult writes what follows "s" in a solution: the objective in the
// file's units, or else the status. For maximum flow it is the flow's value.
func (p *Problem) FormatResult(r solvers.Result) string { return p.form.Verdict(p.result(r)) }

func (p *Problem) result(r solvers.Result) given.Result {
	return given.Result{Status: r.Status, Objective: given.FromUnits(r.Objective, p.places.Cost+p.places.Amount)}
}

// file returns the problem in its file's units.
func (p *Problem) file() *netfile.File {
	return &netfile.File{Network: given.FromIntegers(p.Network, p.places), Form: p.form}
}

// A scaler turns numbers into integers, exactly. Run once over them, it learns the
// places that they need; run again, it converts them, and keeps the first fault.
type scaler struct {
	given.Places
	learning bool
	err      error
}

// rescale fills the problem from a file, at places that also suit the numbers which more converts.
func (p *Problem) rescale(f *netfile.File, more func(*scaler)) error {
	s := &scaler{Places: p.places}
	n := solvers.Network{Supply: make([]int64, f.Nodes()), Arcs: make([]solvers.Arc, len(f.Ends))}
	for _, s.learning = range []bool{true, false} {
		for v := range n.Supply {
			n.Supply[v] = s.parameter(solvers.Supply, f.Supply(v))
		}
		for i := range n.Arcs {
			a := f.Arc(i)
			n.Arcs[i] = solvers.Arc{From: a.From, To: a.To, Lower: s.parameter(solvers.Lower, a.Lower), Upper: s.parameter(solvers.Upper, a.Upper), Cost: s.parameter(solvers.Cost, a.Cost)}
		}
		more(s)
	}
	*p.Network, p.form, p.places = n, f.Form, s.Places
	return s.err
}

func (s *scaler) parameter(kind solvers.Kind, x given.Value) int64 {
	const limit = min(solvers.MaxPathCost, solvers.MaxForcedFlow)
	places := &s.Amount
	switch {
	case kind > solvers.Supply:
		return int64(x.Float())
	case kind == solvers.Upper && x.IsInf():
		return solvers.NoBound
	case kind == solvers.Cost:
		places = &s.Cost
	}
	units := s.scale(kind.String(), x, places)
	if kind != solvers.Upper && max(units, -units) > limit && s.err == nil {
		s.err = fmt.Errorf("%w: %v %v is past the limit of %v", solvers.ErrRange, kind, x, decimal.New(limit, *places))
	}
	return units
}

func (s *scaler) scale(what string, x given.Value, places *int) int64 {
	if s.learning {
		if x.HasFraction() {
			*places = max(*places, x.Number().Places())
		}
		return 0
	}
	units, isExact := x.Int64()
	if *places != 0 && !x.IsInf() {
		var fit decimal.Fit
		units, fit = x.Number().Floor(*places)
		isExact = fit == decimal.Exact
	}
	if !isExact && s.err == nil {
		s.err = fmt.Errorf("%w: with %d decimal places, %s %v needs more than 64 bits; package floats can solve it", solvers.ErrRange, *places, what, x)
	}
	return units
}
