package main

import (
	"fmt"

	"github.com/spf13/cobra"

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
	var question questionFlags
	question.register(cmd)
	question.registerMatrix(cmd)
	question.registerUnmatched(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		q, err := question.read(cmd, args[0], "auto")
		if err != nil {
			return err
		}
		solution, err := readFile(cmd, args[1], q.ReadSolution)
		if err != nil {
			return err
		}
		finding, err := q.Check(cmd.Context(), solution)
		if err != nil {
			return fmt.Errorf("%s: %w", displayName(args[0]), err)
		}
		if finding.Fault != "" {
			cmd.Printf("Rejected: %s.\n", finding.Fault)
			return negative
		}
		verdict := solution.Status.String()
		if finding.Tolerance > 0 {
			verdict += fmt.Sprintf(" to within a tolerance of %v", finding.Tolerance)
		}
		if solution.Status == solvers.Optimal {
			cmd.Printf("Verified: %s, with objective %s.\n", verdict, q.Verdict(solution.Result))
		} else {
			cmd.Printf("Verified: %s.\n%s\n", verdict, q.Explain(finding.Proof))
		}
		return nil
	}
	return cmd
}
