package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/answer"
	"github.com/netreopt/netreopt/internal/postopt"
	"github.com/netreopt/netreopt/solvers"
)

func curveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "curve FROM TO",
		Short: "Trace the optimum on the straight way between two networks",
		Long: `Trace the optimum on the straight way between two networks of one shape, which
differ in costs alone, or in supplies and bounds alone.

Prints "b SHARE OBJECTIVE" at 0, at each breakpoint, and at 1. Numbers are exact, as
decimals or P/Q. Where there is no optimum, a line says infeasible or unbounded.`,
		Example: `  netreopt curve today.min doubled.min
  netreopt curve --out frontier money.min carbon.min
  netreopt curve --allow-surplus --nodes now.csv --to-nodes later.csv roads.csv roads.csv`,
		Args: arguments(cobra.ExactArgs(2)),
	}
	var question questionFlags
	question.registerBalance(cmd)
	question.registerMatrix(cmd)
	toNodes := cmd.Flags().String("to-nodes", "", "the table of supplies for TO (default that of --nodes, or the one beside TO)")
	out := cmd.Flags().String("out", "", "a folder for the plot and its numbers; for costs, the efficient frontier's too")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		from, err := question.read(cmd, args[0], "auto")
		if err != nil {
			return err
		}
		if *toNodes != "" {
			question.reading.Nodes = *toNodes
		}
		to, err := question.read(cmd, args[1], "auto")
		if err != nil {
			return err
		}
		curve, err := from.Curve(cmd.Context(), to)
		if err != nil {
			return fmt.Errorf("%s and %s: %w", displayName(args[0]), displayName(args[1]), err)
		}
		if curve.Imbalance != 0 {
			note(cmd, fmt.Sprintf("the supplies and demands differ by up to %.2g, which was taken as noise and left out", curve.Imbalance))
		}
		if err := answer.WriteCurve(cmd.OutOrStdout(), curve); err != nil {
			return err
		}
		if *out != "" {
			if err := drawCurve(*out, curve, args[0], args[1]); err != nil {
				return err
			}
		}
		if !slices.ContainsFunc(curve.Points, func(p postopt.Point) bool { return p.Status == solvers.Optimal }) {
			cmd.PrintErrln("No network on the way has an optimum. netreopt solve explains the verdict on either.")
			return negative
		}
		return nil
	}
	return cmd
}

func drawCurve(dir string, curve *postopt.Curve, from, to string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	oneLine := func(path string) string { return strings.ReplaceAll(printable(displayName(path)), "\n", " ") }
	for name, content := range answer.CurveFiles(curve, oneLine(from), oneLine(to)) {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o666); err != nil {
			return err
		}
	}
	return nil
}
