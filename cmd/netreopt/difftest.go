package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/difftest"
	"github.com/netreopt/netreopt/cmd/netreopt/internal/progress"
	"github.com/netreopt/netreopt/internal/scenario"
)

func difftestCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "difftest [flags] -- COMMAND...",
		Short: "Test any solver against proved answers",
		Long: `Test a program that speaks the replay protocol, or with --single one that solves a
DIMACS file, on small hostile networks, and then on ever larger networks and longer
series. A wrong answer, crash or hang is shrunk, saved and explained, and the exit
status is then 1. The features are:

  ` + strings.Join(difftest.Names(), "\n  "),
		Example: `  netreopt difftest -- ./mysolver
  netreopt difftest --skip unbounded,negative-costs --json -- python3 driver.py
  netreopt difftest --nodes 5000 --steps 300 --timeout 1m -- ./mysolver
  netreopt difftest --single -- ./cs2-like {} --quiet`,
		Args: arguments(cobra.MinimumNArgs(1)),
	}
	var test difftest.Test
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Uint64Var(&test.Seed, "seed", 1, "the same seed gives the same cases")
	flags.DurationVar(&test.Time, "time", 30*time.Second, "start no case after this long; shrinking may take half as long again")
	flags.IntVar(&test.Cases, "cases", 1000, "the most cases for each feature")
	flags.DurationVar(&test.Timeout, "timeout", 5*time.Second, "how long to wait for the answers to one case")
	flags.IntVar(&test.Size.Nodes, "nodes", 0, "go straight to larger and longer cases with so many nodes")
	flags.IntVar(&test.Size.Arcs, "arcs", 0, "go straight to such cases with so many arcs")
	flags.IntVar(&test.Size.Steps, "steps", 0, "go straight to such cases with so many steps")
	flags.StringVar(&test.Out, "out", "netreopt-difftest", "folder for shrunk cases: the first is case.min and case.chg")
	flags.StringSliceVar(&test.Skip, "skip", nil, "features that the solver does not claim")
	flags.BoolVar(&test.Shape, "shape", false, "also add and remove arcs and nodes")
	flags.BoolVar(&test.FailFast, "fail-fast", false, "stop at the first failure")
	asJSON := flags.Bool("json", false, "print one JSON object")
	flags.BoolVar(&test.Single, "single", false, "the program solves one file: its last argument, or the one that is {}")
	patternFlag(cmd, &test.Objective, "objective", difftest.Usual.Objective, "the objective, which is its last group")
	patternFlag(cmd, &test.Infeasible, "infeasible", difftest.Usual.Infeasible, "that verdict")
	patternFlag(cmd, &test.Unbounded, "unbounded", difftest.Usual.Unbounded, "that verdict")
	choices(cmd, "skip", difftest.Names()...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := checkLimits(&test); err != nil {
			return usageError(cmd, err)
		}
		meter := progress.New(cmd.ErrOrStderr())
		test.Command = args
		test.Progress = func(tally difftest.Tally) { meter.Say(tally) }
		report, stopped := test.Run(cmd.Context())
		meter.Clear()
		if report == nil {
			return stopped
		}
		if !*asJSON {
			cmd.Print(printable(report.Text()))
		} else if err := json.NewEncoder(cmd.OutOrStdout()).Encode(report); err != nil {
			return err
		}
		if stopped != nil {
			return stopped
		}
		wasCutShort := test.FailFast && report.Failed()
		if report.Has(difftest.Untested) && !wasCutShort {
			warn(cmd, []string{"an untested feature needs one that failed or was skipped, or else more --time"})
		}
		switch {
		case report.Failed():
			return negative
		case !report.Has(difftest.Passed):
			return errors.New("nothing was tested")
		case test.Size != scenario.Rung{} && !report.HasGrown():
			return errors.New("no case of the size that was asked for had an answer; give a longer --timeout and --time")
		}
		return nil
	}
	return cmd
}

// patternFlag leaves the pattern nil unless the flag is given.
func patternFlag(cmd *cobra.Command, pattern **regexp.Regexp, name string, usual *regexp.Regexp, what string) {
	usage := fmt.Sprintf("with --single, the `PATTERN` of %s (default %s)", what, usual)
	cmd.Flags().Func(name, usage, func(text string) (err error) {
		*pattern, err = regexp.Compile(text)
		return err
	})
}

func checkLimits(test *difftest.Test) error {
	const mostNodes, mostArcs, mostSteps = 1_000_000, 4_000_000, 100_000
	size := test.Size
	switch {
	case test.Time <= 0 || test.Timeout <= 0 || test.Cases <= 0:
		return errors.New("--time, --timeout and --cases must be above zero")
	case min(size.Nodes, size.Arcs, size.Steps) < 0:
		return errors.New("--nodes, --arcs and --steps cannot be negative")
	case size.Nodes > mostNodes || size.Arcs > mostArcs || size.Steps > mostSteps:
		return fmt.Errorf("a case can have at most %d nodes, %d arcs and %d steps", mostNodes, mostArcs, mostSteps)
	case test.Single && size.Steps > 0:
		return errors.New("with --single there is no series, and so no --steps")
	}
	return nil
}
