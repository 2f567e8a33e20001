package main

import (
	"cmp"
	"context"
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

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
