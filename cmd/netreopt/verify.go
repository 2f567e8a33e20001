package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/answer"
	"github.com/netreopt/netreopt/solvers"
)

func verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify NETWORK SOLUTION",
		Short: "Check a solution from any solver",
		Long: `Check a solution from any solver: potentials prove it optimal, a cut infeasible,
a cycle unbounded. If the file has no proof, one is found and then checked.`,
		Example: `  netreopt verify network.min network.sol
  netreopt solve --duals network.min | netreopt verify network.min -`,
		Args: arguments(cobra.ExactArgs(2)),
	}
	var network networkFlags
	network.register(cmd)
	surplus := cmd.Flags().Bool("allow-surplus", false, "let supply beyond the total demand stay unused")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		problem, err := network.read(cmd, args[0])
		if err != nil {
			return err
		}
		solution, err := readFile(cmd, args[1], problem.ReadSolution)
		if err != nil {
			return err
		}
		question := answer.Question{Problem: problem, AllowSurplus: *surplus}
		fault, err := question.Check(cmd.Context(), solution)
		if err != nil {
			return fmt.Errorf("%s: %w", displayName(args[0]), err)
		}
		if fault != "" {
			cmd.Printf("Rejected: %s.\n", fault)
			return negative
		}
		if solution.Status == solvers.Optimal {
			cmd.Printf("Verified: optimal, with objective %s.\n", problem.FormatResult(solution.Result))
		} else {
			cmd.Printf("Verified: %v.\n%s\n", solution.Status, question.Explain(solution))
		}
		return nil
	}
	return cmd
}
