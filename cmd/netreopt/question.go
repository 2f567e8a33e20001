package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/answer"
	"github.com/netreopt/netreopt/design"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers"
)

// networkFlags are the flags of every command that reads a network.
type networkFlags struct{ reading netfile.Options }

func (f *networkFlags) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.reading.ZeroBased, "zero-based", false, "the files number nodes from 0")
	cmd.Flags().StringVar(&f.reading.Nodes, "nodes", "", "the table of supplies for an arc list (default NAME.nodes.csv beside NAME.csv)")
	const help = "`ROLE=TITLE` names the column for from, to, cost, lower, upper, node, supply or demand; it may be repeated"
	f.reading.Columns = netfile.Columns{}
	cmd.Flags().Func("column", help, func(value string) error {
		role, title, isPair := strings.Cut(value, "=")
		if !isPair {
			return errors.New("it is ROLE=TITLE, such as cost=length")
		}
		f.reading.Columns[role] = title
		return nil
	})
}

func (f *networkFlags) read(cmd *cobra.Command, path string) (*netfile.File, error) {
	options := f.reading
	if options.Nodes == "" && !options.Matrix {
		options.Nodes = netfile.NodesBeside(path)
	}
	file, err := readFile(cmd, path, func(in io.Reader, name string) (*netfile.File, error) {
		return netfile.Read(in, name, options)
	})
	if err == nil {
		warn(cmd, file.Warnings)
	}
	return file, err
}

// questionFlags are the flags of every command that solves a network.
type questionFlags struct {
	networkFlags
	refine.Options
	maximize  bool
	unmatched *given.Value
}

func (f *questionFlags) registerBalance(cmd *cobra.Command) {
	f.networkFlags.register(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.Surplus, "allow-surplus", false, "let supply beyond the total demand stay unused")
	flags.BoolVar(&f.Shortage, "allow-shortage", false, "let demand beyond the total supply go unmet")
}

func (f *questionFlags) registerMatrix(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.reading.Matrix, "matrix", false, "read a grid of costs: an assignment, or with a column supply and a row demand a transport problem")
	flags.Func("labels", "which `sides` of a matrix have labels: none, rows, columns or both (default as they look)", func(word string) (err error) {
		f.reading.Labels, err = netfile.ParseLabels(word)
		return err
	})
	choices(cmd, "labels", "none", "rows", "columns", "both")
	flags.BoolVar(&f.maximize, "maximize", false, "take the costs as gains")
}

func (f *questionFlags) registerUnmatched(cmd *cobra.Command) {
	const help = "let any unit of supply stay where it is, at this `cost`; demand may then go unmet for nothing"
	cmd.Flags().Func("unmatched-cost", help, func(text string) error {
		cost, err := given.Parse(solvers.Cost, []byte(text))
		if err != nil || cost.IsInf() {
			return errors.New("it is not a finite number")
		}
		f.unmatched = &cost
		return nil
	})
}

func (f *questionFlags) register(cmd *cobra.Command) {
	f.registerBalance(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.MostFlow, "most-flow", false, "ship the most that can be shipped, at least cost")
	flags.Float64Var(&f.Tolerance, "tolerance", 0, "the share of each number that may be noise (default none, unless numbers have the digits of floats)")
	flags.BoolVar(&f.Exact, "exact", false, "give every digit of the objective, and take nothing as noise unless --tolerance says so")
}

func (f *questionFlags) read(cmd *cobra.Command, path, method string) (q answer.Question, err error) {
	solver, err := design.Builtin(method)
	if err != nil {
		return q, err
	} else if !(f.Tolerance >= 0 && f.Tolerance < 1) {
		return q, fmt.Errorf("--tolerance %v is not from 0 to below 1", f.Tolerance)
	}
	q.Options, q.Method = f.Options, solver.New
	if f.Tolerance == 0 && cmd.Flags().Changed("tolerance") {
		q.Tolerance = -1
	}
	if f.unmatched != nil && f.MostFlow {
		return q, errors.New("--most-flow ships all that it can, and --unmatched-cost only what pays; give one of them")
	}
	if q.File, err = f.networkFlags.read(cmd, path); err != nil {
		return q, err
	}
	if q.MaxFlow && (f.maximize || f.unmatched != nil) {
		return q, fmt.Errorf("%s: a maximum flow problem has no costs, and so takes neither --maximize nor --unmatched-cost", displayName(path))
	}
	if f.maximize {
		q.Maximize()
	}
	if q.Assignment {
		q.Surplus, q.Shortage = true, true
	}
	if f.unmatched != nil {
		q.LetStay(*f.unmatched)
		q.Goal = given.Goal{Shortage: true}
	}
	return q, nil
}
