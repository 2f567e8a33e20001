package main

import (
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/reports"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// readFile hands a file, or standard input for "-", to a parser.
func readFile[T any](cmd *cobra.Command, path string, parse func(in io.Reader, name string) (T, error)) (T, error) {
	if path == "-" {
		return parse(cmd.InOrStdin(), displayName(path))
	}
	file, err := os.Open(path)
	if err != nil {
		var none T
		return none, err
	}
	defer file.Close()
	return parse(file, path)
}

// networkFlags are the flags of every command that reads a network.
type networkFlags struct{ dimacs.Options }

func (f *networkFlags) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.ZeroBased, "zero-based", false, "the files number nodes from 0")
}

func (f *networkFlags) read(cmd *cobra.Command, path string) (*dimacs.Problem, error) {
	return readFile(cmd, path, func(in io.Reader, name string) (*dimacs.Problem, error) {
		return dimacs.ReadNetwork(in, name, f.Options)
	})
}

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
