package main

import (
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/difftest"
	"github.com/netreopt/netreopt/cmd/netreopt/internal/progress"
)

func difftestCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "difftest [flags] -- COMMAND...",
		Short: "Test any solver against proved answers",
		Long: `Test a program that speaks the replay protocol, or with --single one that solves a
DIMACS file, on small hostile networks. A wrong answer, crash or hang is shrunk,
saved and explained, and the exit status is then 1. The features are:

  ` + strings.Join(difftest.Names(), "\n  "),
		Example: `  netreopt difftest -- ./mysolver
  netreopt difftest --skip unbounded,negative-costs --json -- python3 driver.py
  netreopt difftest --single -- ./cs2-like {} --quiet`,
		Args: arguments(cobra.MinimumNArgs(1)),
	}
	var test difftest.Test
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Uint64Var(&test.Seed, "seed", 1, "the same seed gives the same cases")
	flags.DurationVar(&test.Time, "time", 30*time.Second, "start no case after this long; shrinking may take half as long again")
	flags.IntVar(&test.Cases, "cases", 1000, "the most cases for each feature")
	flags.DurationVar(&test.Timeout, "timeout", 5*time.Second, "a case that takes longer is a hang")
	flags.StringVar(&test.Out, "out", "netreopt-difftest", "folder for shrunk cases: the first is case.min and case.chg")
	flags.StringSliceVar(&test.Skip, "skip", nil, "features that the solver does not claim")
	flags.BoolVar(&test.Shape, "shape", false, "also add and remove arcs and nodes")
	flags.BoolVar(&test.FailFast, "fail-fast", false, "stop at the first failure")
	asJSON := flags.Bool("json", false, "print one JSON object")
	flags.BoolVar(&test.Single, "single", false, "the program solves one file: its last argument, or the one that is {}")
	pattern := func(name, usual, usage string) *regexp.Regexp {
		compiled := new(regexp.Regexp)
		flags.TextVar(compiled, name, regexp.MustCompile(usual), "with --single, the `PATTERN` of "+usage)
		return compiled
	}
	test.Objective = pattern("objective", `(?im)^\s*(?:s|.*(?:cost|objective) *[:=])\s+(-?\d\S*)\s*$`, "the objective, which is its last group")
	test.Infeasible = pattern("infeasible", `(?i)\b[iu]nfeasible|not found`, "that verdict")
	test.Unbounded = pattern("unbounded", `(?i)\bunbounded`, "that verdict")
	choices(cmd, "skip", difftest.Names()...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if test.Time <= 0 || test.Timeout <= 0 || test.Cases <= 0 {
			return usageError(cmd, errors.New("--time, --timeout and --cases must be above zero"))
		}
		meter := progress.New(cmd.ErrOrStderr())
		test.Command, test.Progress = args, meter.Set
		report, err := test.Run(cmd.Context())
		if meter.Clear(); err != nil {
			return err
		}
		if *asJSON {
			err = json.NewEncoder(cmd.OutOrStdout()).Encode(report)
		} else {
			cmd.Print(printable(report.Text()))
		}
		if slices.ContainsFunc(report.Features, func(row difftest.Row) bool { return row.Verdict == difftest.Untested }) {
			warn(cmd, []string{"an untested feature needs one that failed or was skipped, or else more --time"})
		}
		switch {
		case err == nil && report.Failed():
			return negative
		case !slices.ContainsFunc(report.Features, func(row difftest.Row) bool { return row.Verdict == difftest.Passed }):
			return errors.Join(err, errors.New("nothing was tested"))
		}
		return err
	}
	return cmd
}
