package main

import (
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/design"
	"github.com/netreopt/netreopt/design/replay"
	"github.com/netreopt/netreopt/solvers"
)

func replayCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replay NETWORK SERIES",
		Short: "Reoptimize a network through a series of changes",
		Long: `Reoptimize a network through a series of changes.

Prints an "s" line for the network and for each subproblem, then the CPU time
of the first solve (c base-ns) and of all the others (c reopt-ns).`,
		Example: `  netreopt replay network.min changes.chg
  netreopt replay --solver primal --cold network.min changes.chg`,
		Args: arguments(cobra.ExactArgs(2)),
	}
	var network networkFlags
	network.register(cmd)
	name := solverFlag(cmd)
	cold := cmd.Flags().Bool("cold", false, "solve each subproblem afresh")
	flows := cmd.Flags().Bool("flows", false, `after each optimum, print "f FROM TO FLOW ARC" for each arc whose flow has changed`)
	cmd.MarkFlagsMutuallyExclusive("cold", "flows")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		solver, err := design.Builtin(*name)
		if err != nil {
			return err
		}
		if *cold {
			solver.New = replay.Cold(solver.New)
		}
		answer := replay.AnswerWithFlows
		if !*flows {
			answer, solver.New = replay.Answer, releasing(solver.New)
		}
		problem, err := network.read(cmd, args[0])
		if err != nil {
			return err
		}
		series, err := readFile(cmd, args[1], problem.ReadSeries)
		if err != nil {
			return err
		}
		err = answer(cmd.Context(), cmd.OutOrStdout(), solver.New, problem, series.Steps)
		if failed, ok := errors.AsType[*replay.StepError](err); ok && failed.Step == 0 {
			return fmt.Errorf("%s: %w", displayName(args[0]), failed.Err)
		} else if ok {
			return fmt.Errorf("%s:%d: %w", displayName(args[1]), series.Lines[failed.Step-1], failed)
		}
		return err
	}
	return cmd
}

// releasing frees a large file's arcs once the solver has its own copy, which
// takes a quarter off the peak memory.
func releasing(factory solvers.Factory) solvers.Factory {
	return func(n *solvers.Network) (solvers.Solver, error) {
		solver, err := factory(n)
		if len(n.Arcs) >= 500_000 {
			n.Arcs = nil
			debug.FreeOSMemory()
		}
		return solver, err
	}
}
