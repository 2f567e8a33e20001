package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/progress"
	"github.com/netreopt/netreopt/reports/gate"
)

type gateFlags struct {
	gate.Options
	gate.Schedule
	ref, out, format        string
	packages                []string
	binaries, failUndecided bool
}

func gateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "gate {--ref REF | --binaries BASE HEAD | BASE HEAD} [-- TEST-FLAG...]",
		Short: "Decide whether Go benchmarks got slower",
		Long: `Decide whether Go benchmarks got slower, or allocate more.

With --ref it builds the benchmarks of a git commit and of the working tree. It
screens them all, and confirms the suspects on fresh samples, within the budget.
With --binaries it takes two outputs of go test -c, and otherwise two saved results.

Exit status: 0 passed or undecided; 1 a regression; 2 a void comparison.`,
		Example: `  netreopt gate --ref origin/main --package ./... --fail-undecided
  netreopt gate --by algorithm --threshold 10 old.txt new.txt`,
	}
	var f gateFlags
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.ref, "ref", "", "the git commit to compare the working tree with")
	flags.StringArrayVar(&f.packages, "package", []string{"."}, "a folder, import path or pattern such as ./...; it may be repeated")
	flags.BoolVar(&f.binaries, "binaries", false, "BASE and HEAD are benchmark binaries")
	flags.StringVar(&f.Bench, "bench", ".", "the benchmarks to run, as for go test")
	flags.StringVar(&f.BenchTime, "benchtime", "40ms", "length of a suspect's samples, as for go test; screening starts at an eighth")
	flags.DurationVar(&f.Budget, "budget", time.Minute, "the limit on the run, builds aside")
	flags.DurationVar(&f.Timeout, "timeout", 10*time.Minute, "give up on a binary that runs this long")
	flags.StringSliceVar(&f.By, "by", nil, "keys in the names that make a group (default solver,change, or else each benchmark alone)")
	flags.Float64Var(&f.Threshold, "threshold", 5, "the slowdown that matters, in percent")
	flags.Float64Var(&f.MemoryThreshold, "memory-threshold", 0, "the rise in allocations or bytes that matters, in percent (default --threshold)")
	flags.BoolVar(&f.failUndecided, "fail-undecided", false, "exit with 1 if any group stays undecided")
	flags.BoolVar(&f.AllowMissing, "allow-missing", false, "in saved results, list the benchmarks that one side lacks, and judge the rest")
	betterFlag(cmd, &f.Better)
	flags.Float64Var(&f.Alpha, "alpha", 0.05, "family-wise chance of a false alarm")
	flags.StringVar(&f.Response, "response", "", "the unit to compare (default cpu-ns/op, or else ns/op)")
	flags.StringVar(&f.format, "format", "text", "of standard output: text, markdown or json")
	flags.StringVar(&f.out, "out", "", "folder for gate.md, gate.json and the samples")
	choices(cmd, "format", "text", "markdown", "json")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		write := map[string]func(*gate.Report, io.Writer) error{
			"text": (*gate.Report).WriteText, "markdown": (*gate.Report).WriteMarkdown, "json": (*gate.Report).WriteJSON,
		}[f.format]
		if dash := cmd.ArgsLenAtDash(); dash >= 0 {
			args, f.Args = args[:dash], args[dash:]
		}
		if write == nil {
			return usageError(cmd, fmt.Errorf("--format is %q, not text, markdown or json", f.format))
		}
		if f.ref != "" && (len(args) > 0 || f.binaries) || f.ref == "" && len(args) != 2 {
			return usageError(cmd, errors.New("give --ref, or else a base and a head"))
		}
		f.Threshold, f.MemoryThreshold = f.Threshold/100, f.MemoryThreshold/100
		if f.ref == "" && !f.binaries && cmd.Flags().Changed("bench") {
			warn(cmd, []string{"--bench does not filter saved results"})
		}
		if err := f.removeOldVerdict(); err != nil {
			return err
		}
		report, err := f.compare(cmd, args)
		if isPartial := report != nil && err != nil; isPartial {
			return errors.Join(err, write(report, cmd.OutOrStdout()))
		}
		if err != nil {
			return fmt.Errorf("the comparison is void: %w", err)
		}
		warn(cmd, report.Warnings())
		if err := write(report, cmd.OutOrStdout()); err != nil {
			return err
		}
		if f.out != "" {
			err = report.WriteFiles(f.out)
		}
		if err == nil && (report.Regressed() || f.failUndecided && report.Undecided()) {
			return negative
		}
		return err
	}
	return cmd
}

// removeOldVerdict keeps a void comparison from leaving an earlier one's.
func (f *gateFlags) removeOldVerdict() error {
	if f.out == "" {
		return nil
	}
	for _, name := range []string{"gate.md", "gate.json"} {
		if err := os.Remove(filepath.Join(f.out, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func (f *gateFlags) compare(cmd *cobra.Command, args []string) (*gate.Report, error) {
	if f.ref == "" && !f.binaries {
		sources, closeAll, err := openAll(cmd, args)
		if err != nil {
			return nil, err
		}
		defer closeAll()
		return gate.Compare(gate.File(sources[0]), gate.File(sources[1]), f.Options)
	}
	var binaries [2]gate.Binary
	for i, path := range args {
		absolute, err := filepath.Abs(path)
		if err != nil {
			return nil, err
		}
		binaries[i] = gate.Binary{Path: absolute, Dir: f.packages[len(f.packages)-1]}
	}
	packages := []gate.Package{{Base: binaries[0], Head: binaries[1]}}
	if f.ref != "" {
		scratch, err := os.MkdirTemp("", "netreopt-gate")
		if err != nil {
			return nil, err
		}
		defer os.RemoveAll(scratch)
		cmd.PrintErrln("Building", f.ref, "and the working tree")
		if packages, err = gate.BuildAll(cmd.Context(), f.ref, f.packages, scratch); err != nil {
			return nil, err
		}
	}
	cmd.PrintErrln("Timing, for up to", cmp.Or(f.Budget, time.Minute))
	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Clear()
	f.Progress = func(round, open int) { meter.Say(gateStatus{round, open}) }
	f.Warn = func(warning string) { warn(cmd, []string{warning}) }
	return gate.RunAll(cmd.Context(), packages, f.Schedule, f.Options)
}

type gateStatus struct{ round, open int }

func (s gateStatus) String() string {
	return fmt.Sprintf("Round %d; groups to decide: %d", s.round, s.open)
}
