package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/answer"
	"github.com/netreopt/netreopt/design"
	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/internal/text"
	"github.com/netreopt/netreopt/reports"
)

func displayName(path string) string {
	if path == "-" {
		return text.StandardInput
	}
	return path
}

// readFile hands a file, or standard input for "-", to a parser. It returns when the
// command's context ends, even if the parser is waiting for input.
func readFile[T any](cmd *cobra.Command, path string, parse func(in io.Reader, name string) (T, error)) (none T, err error) {
	sources, closeAll, err := openAll(cmd, []string{path})
	if err != nil {
		return none, err
	}
	defer closeAll()
	var parsed T
	done := make(chan error, 1)
	go func() {
		var err error
		parsed, err = parse(sources[0].Reader, sources[0].Name)
		done <- err
	}()
	select {
	case err := <-done:
		return parsed, err
	case <-cmd.Context().Done():
		return none, context.Cause(cmd.Context())
	}
}

// create writes a new file, and never over an old one.
func create(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	return cmp.Or(write(file), file.Close())
}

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
	options.Nodes = cmp.Or(options.Nodes, netfile.NodesBeside(path))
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
}

func (f *questionFlags) register(cmd *cobra.Command) {
	f.networkFlags.register(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.Surplus, "allow-surplus", false, "let supply beyond the total demand stay unused")
	flags.BoolVar(&f.Shortage, "allow-shortage", false, "let demand beyond the total supply go unmet")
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
	q.File, err = f.networkFlags.read(cmd, path)
	return q, err
}

func note(cmd *cobra.Command, text string) { cmd.PrintErrln("netreopt: note:", text) }

// choices offers a flag's values to shell completion.
func choices(cmd *cobra.Command, flag string, values ...string) {
	// The only error is an unknown flag.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

func solverFlag(cmd *cobra.Command) *string {
	name := cmd.Flags().String("solver", "auto", "the method: auto, primal, dual or kilter")
	choices(cmd, "solver", "auto", "primal", "dual", "kilter")
	return name
}

// openAll opens files, or standard input for "-".
func openAll(cmd *cobra.Command, paths []string) (sources []reports.Source, closeAll func(), err error) {
	var files []*os.File
	closeAll = func() {
		for _, file := range files {
			file.Close()
		}
	}
	for _, path := range paths {
		source := reports.Source{Name: displayName(path), Reader: cmd.InOrStdin()}
		if path != "-" {
			file, err := os.Open(path)
			if err != nil {
				closeAll()
				return nil, nil, err
			}
			files, source.Reader = append(files, file), file
		}
		sources = append(sources, source)
	}
	return sources, closeAll, nil
}

func warn(cmd *cobra.Command, warnings []string) {
	const most = 10
	for _, warning := range warnings[:min(len(warnings), most)] {
		cmd.PrintErrln("netreopt: warning:", printable(warning))
	}
	if len(warnings) > most {
		cmd.PrintErrf("netreopt: and %d more warnings\n", len(warnings)-most)
	}
}

// printable keeps text from a file from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
