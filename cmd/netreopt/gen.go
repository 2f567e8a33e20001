package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/gen"
	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/internal/rounding"
	"github.com/netreopt/netreopt/internal/workload"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

func genCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "gen network|series|workload",
		Short: "Write a NETGEN network, a feasible series for any network, or an application's workload",
		Args:  arguments(cobra.NoArgs),
		RunE: func(cmd *cobra.Command, _ []string) error {
			return usageError(cmd, errors.New("say what to generate"))
		},
	}
	cmd.AddCommand(genNetworkCommand(), genSeriesCommand(), genWorkloadCommand())
	return cmd
}

func genNetworkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "network",
		Short: "Write a NETGEN network",
		Long: `Write a feasible network by NETGEN's method, though not its random stream.

With no nodes but sources and sinks it is a transportation problem; with a
supply of one for each source as well, an assignment problem.`,
		Example: `  netreopt gen network --seed 7 > network.min
  netreopt gen network --nodes 1000 --sources 500 --sinks 500 --arcs 5000 --supply 500000
  netreopt gen network --nodes 200 --sources 100 --sinks 100 --arcs 1500 --supply 100`,
		Args: arguments(cobra.NoArgs),
	}
	var p gen.Params
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Uint64Var(&p.Seed, "seed", 1, "the same seed gives the same bytes")
	flags.IntVar(&p.Nodes, "nodes", 400, "nodes in all")
	flags.IntVar(&p.Sources, "sources", 25, "nodes with supply")
	flags.IntVar(&p.Sinks, "sinks", 25, "nodes with demand")
	flags.IntVar(&p.Arcs, "arcs", 2000, "arcs in all")
	flags.Int64Var(&p.MinCost, "min-cost", 1, "lowest arc cost")
	flags.Int64Var(&p.MaxCost, "max-cost", 1000, "highest arc cost")
	flags.Int64Var(&p.Supply, "supply", 200000, "total supply")
	flags.IntVar(&p.TransshipmentSources, "transshipment-sources", 0, "sources that may also receive flow")
	flags.IntVar(&p.TransshipmentSinks, "transshipment-sinks", 0, "sinks that may also send flow")
	flags.IntVar(&p.HighCostPercent, "high-cost", 0, "percent of skeleton arcs with the highest cost")
	flags.IntVar(&p.CapacitatedPercent, "capacitated", 50, "percent of arcs with a capacity")
	flags.Int64Var(&p.MinCapacity, "min-capacity", 50, "lowest capacity")
	flags.Int64Var(&p.MaxCapacity, "max-capacity", 100, "highest capacity")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		network, err := gen.Network(p)
		if err != nil {
			return err
		}
		cmd.Printf("c netreopt gen network --seed %d --nodes %d --sources %d --sinks %d --arcs %d --min-cost %d --max-cost %d"+
			" --supply %d --transshipment-sources %d --transshipment-sinks %d --high-cost %d --capacitated %d --min-capacity %d --max-capacity %d\n",
			p.Seed, p.Nodes, p.Sources, p.Sinks, p.Arcs, p.MinCost, p.MaxCost, p.Supply,
			p.TransshipmentSources, p.TransshipmentSinks, p.HighCostPercent, p.CapacitatedPercent, p.MinCapacity, p.MaxCapacity)
		return dimacs.WriteNetwork(cmd.OutOrStdout(), network)
	}
	return cmd
}

func genSeriesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "series NETWORK",
		Short: "Write a series of changes that keep a network feasible",
		Example: `  netreopt gen series --change rhs --pct 25 network.min > changes.chg
  netreopt gen series --change mixed --steps 1000 --changes 5 network.min`,
		Args: arguments(cobra.ExactArgs(1)),
	}
	var network networkFlags
	network.register(cmd)
	var p gen.SeriesParams
	flags := cmd.Flags()
	flags.Uint64Var(&p.Seed, "seed", 1, "the same seed gives the same bytes")
	flags.TextVar(&p.Kind, "change", gen.Cost, "what changes: cost, bound, rhs, lower, mixed or shape")
	flags.IntVar(&p.Percent, "pct", 5, "percent by which a value moves")
	flags.IntVar(&p.Steps, "steps", 200, "subproblems")
	flags.IntVar(&p.Changes, "changes", 0, "changes in each subproblem (default 20, or all that the network allows)")
	flags.Float64Var(&p.Share, "share", 0, "percent of the parameters that a subproblem changes, in place of --changes")
	choices(cmd, "change", "cost", "bound", "rhs", "lower", "mixed", "shape")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := p.Validate(); err != nil {
			return err
		}
		file, err := network.read(cmd, args[0])
		if err != nil {
			return err
		}
		if file.MaxFlow && !cmd.Flags().Changed("change") {
			p.Kind = gen.Bound
		} else if file.MaxFlow && p.Kind != gen.Bound && p.Kind != gen.Lower {
			return fmt.Errorf("%s: a maximum flow problem has no costs or supplies, and a fixed shape; use --change bound", displayName(args[0]))
		}
		own := rounding.Wide(file.Network)
		own.Network.Arcs = own.Network.Arcs[:file.Arcs]
		steps, err := gen.Series(own.Network, p)
		if err != nil {
			return fmt.Errorf("%s: %w", displayName(args[0]), err)
		}
		batch := fmt.Sprint("--changes ", p.Changes)
		if p.Share > 0 {
			batch = fmt.Sprint("--share ", p.Share)
		}
		var series bytes.Buffer
		writer := netfile.SeriesWriter{Form: &file.Form, Places: own.Places, NodeCount: file.Nodes(), ArcCount: file.Arcs}
		if err := writer.WriteSeries(&series, steps); err != nil {
			return err
		}
		if own.RoundsAmounts {
			if err := checkSeries(cmd.Context(), file, bytes.NewReader(series.Bytes())); err != nil {
				return fmt.Errorf("%s: its amounts have too many digits for the generator, which rounds them: %w", displayName(args[0]), err)
			}
		}
		cmd.Printf("c netreopt gen series --seed %d --change %v --pct %d --steps %d %s\n", p.Seed, p.Kind, p.Percent, p.Steps, batch)
		_, err = series.WriteTo(cmd.OutOrStdout())
		return err
	}
	return cmd
}

// checkSeries holds a series to the network's own numbers.
func checkSeries(ctx context.Context, file *netfile.File, series io.Reader) error {
	steps, _, err := file.ReadSeries(series, "the series")
	if err != nil {
		return err
	}
	solver := refine.New(file.Clone(), refine.Options{Method: auto.New})
	for i, step := range steps {
		if err := solver.Apply(step...); err != nil {
			return err
		}
		result, err := solver.Solve(ctx)
		if err != nil {
			return err
		} else if result.Status == solvers.Infeasible {
			return fmt.Errorf("subproblem %d would be infeasible", i+1)
		}
	}
	return nil
}

func genWorkloadCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "workload FAMILY",
		Short:   "Write the network and the series of an application",
		Long:    "Write the network and the series of an application, as STEM.min and STEM.chg. The families are:\n",
		Example: "  netreopt gen workload lagrange --seed 3 --out lagrange3",
		Args:    arguments(cobra.ExactArgs(1)),
	}
	for _, family := range workload.Families {
		cmd.Long += fmt.Sprintf("\n  %-19s %s", family.Name, family.About)
		cmd.ValidArgs = append(cmd.ValidArgs, family.Name)
	}
	seed := cmd.Flags().Uint64("seed", 1, "the same seed gives the same bytes")
	arcs := cmd.Flags().Int("arcs", 0, "about how many arcs (default: the family's)")
	steps := cmd.Flags().Int("steps", 0, "subproblems (default: the family's)")
	stem := cmd.Flags().String("out", "", "the `STEM` of the two files, which must not exist (default FAMILY)")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		family, err := workload.Find(args[0])
		if err != nil {
			return err
		}
		family.Arcs, family.Steps = cmp.Or(*arcs, family.Arcs), cmp.Or(*steps, family.Steps)
		w, err := family.Generate(*seed)
		if err != nil {
			return err
		}
		stem := cmp.Or(*stem, family.Name)
		if err := create(stem+".min", func(out io.Writer) error { return dimacs.WriteNetwork(out, w.Network) }); err != nil {
			return err
		}
		return create(stem+".chg", func(out io.Writer) error { return dimacs.NewProblem(w.Network).WriteSeries(out, w.Steps) })
	}
	return cmd
}
