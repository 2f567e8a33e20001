package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/answer"
	"github.com/netreopt/netreopt/design"
	"github.com/netreopt/netreopt/solvers"
)

func solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve NETWORK",
		Short: "Solve a DIMACS network",
		Long: `Solve a DIMACS minimum-cost flow, assignment or maximum flow problem exactly.

Prints "s OBJECTIVE" and "f FROM TO FLOW" for each arc in input order. An
infeasible or unbounded network gets no flows, and an explanation on standard error.`,
		Example: `  netreopt solve network.min
  netreopt solve --duals --solver kilter network.min.gz > network.sol
  netreopt solve --duals --start yesterday.sol today.min
  netreopt solve --allow-surplus --time-limit 30s --json network.min`,
		Args: arguments(cobra.ExactArgs(1)),
	}
	var network networkFlags
	network.register(cmd)
	name := solverFlag(cmd)
	duals := cmd.Flags().Bool("duals", false, "print the proof too: potentials, a cut or a cycle")
	asJSON := cmd.Flags().Bool("json", false, "print one JSON object")
	surplus := cmd.Flags().Bool("allow-surplus", false, "let supply beyond the total demand stay unused")
	start := cmd.Flags().String("start", "", "begin from the flows and potentials of this solution file, which need not fit any more")
	limit := cmd.Flags().Duration("time-limit", 0, "give up solving after this long, such as 30s")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		solver, err := design.Builtin(*name)
		if err != nil {
			return err
		}
		if *limit < 0 {
			return fmt.Errorf("--time-limit %v is negative", *limit)
		}
		problem, err := network.read(cmd, args[0])
		if err != nil {
			return err
		}
		if *start != "" {
			if solver.New, err = readFile(cmd, *start, func(in io.Reader, name string) (solvers.Factory, error) {
				flows, potentials, err := problem.ReadGuess(in, name)
				return starting(solver.New, flows, potentials), err
			}); err != nil {
				return err
			}
		}
		ctx := cmd.Context()
		if *limit > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, *limit)
			defer cancel()
		}
		question := answer.Question{Problem: problem, AllowSurplus: *surplus}
		solution, err := question.Solve(ctx, solver.New)
		if errors.Is(err, context.DeadlineExceeded) {
			cmd.PrintErrf("netreopt: %s: no answer within the time limit of %v\n", displayName(args[0]), *limit)
			return outOfTime
		} else if err != nil {
			return fmt.Errorf("%s: %w", displayName(args[0]), err)
		}
		write := problem.WriteSolution
		if *asJSON {
			write = question.WriteJSON
		}
		if err := write(cmd.OutOrStdout(), solution, *duals); err != nil || solution.Status == solvers.Optimal {
			return err
		}
		cmd.PrintErrln(question.Explain(solution))
		return negative
	}
	return cmd
}

// starting returns a factory of solvers that begin from a guess.
func starting(factory solvers.Factory, flows, potentials []int64) solvers.Factory {
	return func(n *solvers.Network) (solvers.Solver, error) {
		solver, err := solvers.Extend(factory(n))
		if err == nil {
			solver.Start(flows, potentials)
		}
		return solver, err
	}
}
