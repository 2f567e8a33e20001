package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/answer"
)

func replayCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replay NETWORK SERIES",
		Short: "Reoptimize a network through a series of changes",
		Long: `Reoptimize a network through a series of changes.

Prints an "s" line for the network and for each subproblem, then the CPU time
of the first solve (c base-ns) and of all the others (c reopt-ns). From a pipe, each
subproblem is answered as soon as the next "t" line has closed it.`,
		Example: `  netreopt replay network.min changes.chg
  netreopt replay --solver primal --cold network.min changes.chg`,
		Args: arguments(cobra.ExactArgs(2)),
	}
	var question questionFlags
	question.register(cmd)
	name := solverFlag(cmd)
	cmd.Flags().BoolVar(&question.Cold, "cold", false, "solve each subproblem afresh")
	flows := cmd.Flags().Bool("flows", false, `after each optimum, print "f FROM TO FLOW ARC" for each arc whose flow has changed`)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		q, err := question.read(cmd, args[0], *name)
		if err != nil {
			return err
		}
		sources, closeAll, err := openAll(cmd, args[1:])
		if err != nil {
			return err
		}
		defer closeAll()
		replay := answer.Replay{Question: q, NetworkName: displayName(args[0]), SeriesName: sources[0].Name, Live: true, Flows: *flows, Note: func(text string) { note(cmd, text) }}
		if file, is := sources[0].Reader.(*os.File); is {
			info, err := file.Stat()
			replay.Live = err != nil || !info.Mode().IsRegular()
		}
		return replay.Run(cmd.Context(), sources[0].Reader, cmd.OutOrStdout())
	}
	return cmd
}
