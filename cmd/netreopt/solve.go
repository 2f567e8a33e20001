package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/answer"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/solvers"
)

func solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve NETWORK",
		Short: "Solve a DIMACS network, or an arc list in CSV",
		Long: `Solve a DIMACS minimum-cost flow, assignment or maximum flow problem, or an arc
list in CSV. The answer is exact, unless a "c error-bound" line says otherwise.

Prints "s OBJECTIVE" and "f FROM TO FLOW" for each arc in input order. An
infeasible or unbounded network gets no flows, and an explanation on standard error.`,
		Example: `  netreopt solve network.min
  netreopt solve --duals --solver kilter network.min.gz > network.sol
  netreopt solve --duals --start yesterday.sol today.min
  netreopt solve --allow-surplus --time-limit 30s --json network.min
  netreopt solve --most-flow roads.csv --nodes depots.csv`,
		Args: arguments(cobra.ExactArgs(1)),
	}
	var question questionFlags
	question.register(cmd)
	name := solverFlag(cmd)
	duals := cmd.Flags().Bool("duals", false, "print the proof too: potentials, a cut or a cycle")
	asJSON := cmd.Flags().Bool("json", false, "print one JSON object")
	start := cmd.Flags().String("start", "", "begin from the flows and potentials of this solution file, which need not fit any more")
	limit := cmd.Flags().Duration("time-limit", 0, "give up reading and solving after this long, such as 30s")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *limit < 0 {
			return fmt.Errorf("--time-limit %v is negative", *limit)
		} else if *limit > 0 {
			ctx, cancel := context.WithTimeout(cmd.Context(), *limit)
			defer cancel()
			cmd.SetContext(ctx)
		}
		q, err := question.read(cmd, args[0], *name)
		var guess *given.Solution
		if err == nil && *start != "" {
			guess, err = readFile(cmd, *start, q.ReadGuess)
		}
		var solution *given.Solution
		if err == nil {
			if solution, err = solve(cmd, q, guess, *duals); err != nil {
				err = fmt.Errorf("%s: %w", displayName(args[0]), err)
			}
		}
		if errors.Is(err, context.DeadlineExceeded) {
			cmd.PrintErrf("netreopt: %s: no answer within the time limit of %v\n", displayName(args[0]), *limit)
			return outOfTime
		} else if err != nil {
			return err
		}
		write := q.WriteSolution
		if *asJSON {
			write = q.WriteJSON
		}
		if err := write(cmd.OutOrStdout(), solution, *duals); err != nil || solution.Status == solvers.Optimal {
			return err
		}
		cmd.PrintErrln(q.Explain(solution))
		return negative
	}
	return cmd
}

func solve(cmd *cobra.Command, q answer.Question, guess *given.Solution, duals bool) (*given.Solution, error) {
	solver := refine.New(q.Network, q.Options)
	if guess != nil {
		solver.Start(guess.Flow, guess.Potential)
	}
	result, err := solver.Solve(cmd.Context())
	if err != nil {
		return nil, err
	}
	for _, text := range answer.Notes(result) {
		note(cmd, text)
	}
	if q.MostFlow && result.Status == solvers.Optimal {
		totals := q.Totals()
		note(cmd, fmt.Sprintf("the most flow ships %v of %v supplied and %v demanded", solver.Shipped(), totals.Supply, totals.Demand))
	}
	if duals {
		return solver.Solution(cmd.Context(), refine.Proof)
	}
	return solver.Solution(cmd.Context(), refine.Flows)
}
