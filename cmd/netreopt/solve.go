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
		Short: "Solve a DIMACS network, an arc list in CSV, or a matrix of costs",
		Long: `Solve a DIMACS minimum-cost flow, assignment or maximum flow problem, an arc
list in CSV, or a matrix. The answer is exact, unless a "c error-bound" line says otherwise.

Prints "s OBJECTIVE" and "f FROM TO FLOW" for each arc in input order. An
infeasible or unbounded network gets no flows, and an explanation on standard error.`,
		Example: `  netreopt solve network.min
  netreopt solve --duals --solver kilter network.min.gz > network.sol
  netreopt solve --duals --start yesterday.sol today.min
  netreopt solve --allow-surplus --time-limit 30s --json network.min
  netreopt solve --most-flow roads.csv --nodes depots.csv
  netreopt solve --ranges --paths network.min
  netreopt solve --matrix --maximize --unmatched-cost 0 --paths scores.csv`,
		Args: arguments(cobra.ExactArgs(1)),
	}
	var question questionFlags
	question.register(cmd)
	question.registerMatrix(cmd)
	question.registerUnmatched(cmd)
	name := solverFlag(cmd)
	var wants answer.Wants
	cmd.Flags().BoolVar(&wants.Proof, "duals", false, "print the proof too: potentials, a cut or a cycle")
	cmd.Flags().BoolVar(&wants.Ranges, "ranges", false, `print "r ARC LOW HIGH" too: the costs of each arc at which the flows stay optimal`)
	cmd.Flags().BoolVar(&wants.Paths, "paths", false, `print the flows as "path AMOUNT NODE..." and "cycle AMOUNT NODE..." too`)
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
		var reply answer.Reply
		if err == nil {
			if reply, err = solve(cmd, q, guess, wants); err != nil {
				err = fmt.Errorf("%s: %w", displayName(args[0]), err)
			}
		}
		if errors.Is(err, context.DeadlineExceeded) {
			cmd.PrintErrf("netreopt: %s: no answer within the time limit of %v\n", displayName(args[0]), *limit)
			return outOfTime
		} else if err != nil {
			return err
		}
		write := q.WriteLines
		if *asJSON {
			write = q.WriteJSON
		}
		if err := write(cmd.OutOrStdout(), reply); err != nil || reply.Status == solvers.Optimal {
			return err
		}
		cmd.PrintErrln(q.Explain(reply.Solution))
		return negative
	}
	return cmd
}

func solve(cmd *cobra.Command, q answer.Question, guess *given.Solution, wants answer.Wants) (none answer.Reply, _ error) {
	if q.MaxFlow && wants.Ranges {
		return none, errors.New("a maximum flow problem has no costs, and so no ranges")
	}
	solver := refine.New(q.Network, q.Options)
	if guess != nil {
		solver.Start(guess.Flow, guess.Potential)
	}
	result, err := solver.Solve(cmd.Context())
	if err != nil {
		return none, err
	}
	for _, text := range answer.Notes(result) {
		note(cmd, text)
	}
	if q.MostFlow && result.Status == solvers.Optimal {
		totals := q.Totals()
		note(cmd, fmt.Sprintf("the most flow ships %v of %v supplied and %v demanded", solver.Shipped(), totals.Supply, totals.Demand))
	}
	part := refine.Flows
	if wants.Proof || wants.Ranges {
		part = refine.Proof
	}
	solution, err := solver.Solution(cmd.Context(), part)
	if err != nil {
		return none, err
	}
	return q.Reply(cmd.Context(), solution, wants)
}
