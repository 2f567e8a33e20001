package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/progress"
	"github.com/netreopt/netreopt/design"
	"github.com/netreopt/netreopt/reports"
)

func reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report FILE...",
		Short: "Analyse benchmark results: ANOVA and Tukey groups",
		Long: `Analyse go test -json, benchmark text or tables: ANOVA and Tukey groups.

Each key=value in a benchmark's name is a factor; plain parts are part1, part2
and so on. A folder stands for the results files of netreopt study in it.

A table has a row for each run or a column for each solver. The CSV and JSON of
hyperfine, JMH, pytest-benchmark and Google Benchmark are known. The report begins
with how a table was read, as flags; any that you give is obeyed.`,
		Example: `  netreopt report --out out bench.json
  go test -bench=Sort -count=10 | netreopt report --compare part1 -
  netreopt report --compare file old.txt new.txt
  netreopt report --unit block --compare nitrogen --scale raw oats.csv`,
		Args: arguments(cobra.MinimumNArgs(1)),
	}
	var options reports.Options
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&options.Compare, "compare", "", "the factor whose levels are compared (default solver, or a guess)")
	flags.StringVar(&options.Unit, "unit", "", `the key whose levels are blocks, or "none" (default base, instance, problem or the like)`)
	flags.StringVar(&options.Response, "response", "", "the unit or column to analyse (default cpu-ns/op, or else ns/op)")
	flags.StringSliceVar(&options.Factors, "factor", nil, `a table's other columns of the design, or "none"`)
	flags.StringSliceVar(&options.Wide, "wide", nil, `a table's columns that hold one solver each, or "none"`)
	flags.StringSliceVar(&options.Status, "status", nil, `a table's columns that say how a run ended, or "none"`)
	flags.StringSliceVar(&options.Ignore, "ignore", nil, "keys that are not factors")
	betterFlag(cmd, &options.Better)
	flags.StringSliceVar(&options.Solved, "solved", nil, "values of a status column that mean success, each as VALUE or COLUMN=VALUE")
	flags.StringSliceVar(&options.Failed, "failed", nil, "values of the response or a status column that mark a failure, such as -1")
	decimalFlag(cmd, &options.DecimalMark)
	flags.Float64Var(&options.TimeLimit, "time-limit", 0, "values at or above this are time-outs; in the response's unit, or inf")
	flags.Float64Var(&options.Shift, "shift", 0, "of the shifted geometric mean, in the response's unit (default 10 s, or a tenth of a short limit)")
	scale := flags.String("scale", "log", "log or raw")
	model := flags.String("model", "strata", "strata, or pooled as in the paper")
	out := outFlag(cmd)
	full := flags.Bool("full", false, "print every table, not a summary")
	choices(cmd, "scale", "log", "raw")
	choices(cmd, "model", "strata", "pooled")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if options.Raw = *scale == "raw"; !options.Raw && *scale != "log" {
			return usageError(cmd, fmt.Errorf("--scale is %q, not log or raw", *scale))
		}
		if options.Pooled = *model == "pooled"; !options.Pooled && *model != "strata" {
			return usageError(cmd, fmt.Errorf("--model is %q, not strata or pooled", *model))
		}
		report, err := analyze(cmd, args, func(sources []reports.Source, progress func(int, int)) (*reports.Report, error) {
			options.Progress = progress
			return reports.Analyze(sources, options)
		})
		if err != nil {
			return err
		}
		return deliver(cmd, report, *out, *full)
	}
	return cmd
}

func paperCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "paper",
		Short:   "Recompute the 1993 tables from the published cell means",
		Example: "  netreopt paper --out paper",
		Args:    arguments(cobra.NoArgs),
	}
	out := outFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		report, err := reports.Paper()
		if err != nil {
			return err
		}
		return deliver(cmd, report, *out, true)
	}
	return cmd
}

func preliminaryCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "preliminary FILE...",
		Short:   "Analyse the preliminary studies: series length and base problems",
		Example: "  go test -run=NONE -bench=Preliminary ./design | netreopt preliminary -",
		Args:    arguments(cobra.MinimumNArgs(1)),
	}
	out := outFlag(cmd)
	bases := cmd.Flags().Int("bases", 4, "base problems of each class and size in the study to come")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		report, err := analyze(cmd, args, func(sources []reports.Source, progress func(int, int)) (*reports.Report, error) {
			return reports.Preliminary(sources, *bases, progress)
		})
		if err != nil {
			return err
		}
		return deliver(cmd, report, *out, true)
	}
	return cmd
}

func betterFlag(cmd *cobra.Command, better *reports.Direction) {
	cmd.Flags().Func("better", "`higher` or lower values of the response (default: by the file's Unit lines, or its name)", func(word string) error {
		if *better = map[string]reports.Direction{"lower": reports.LowerIsBetter, "higher": reports.HigherIsBetter}[word]; *better == reports.AsNamed {
			return errors.New("it is higher or lower")
		}
		return nil
	})
	choices(cmd, "better", "higher", "lower")
}

func decimalFlag(cmd *cobra.Command, mark *rune) {
	cmd.Flags().Func("decimal", "`point` or comma: the decimal mark, where a table's numbers such as 1,250 could have either", func(word string) error {
		switch word {
		case "point":
			*mark = '.'
		case "comma":
			*mark = ','
		default:
			return errors.New("it is point or comma")
		}
		return nil
	})
	choices(cmd, "decimal", "point", "comma")
}

func outFlag(cmd *cobra.Command) *string {
	return cmd.Flags().String("out", "", "folder for report.html and the other files")
}

// analyze opens the files, and shows progress while one is still being written.
func analyze(cmd *cobra.Command, args []string, build func([]reports.Source, func(int, int)) (*reports.Report, error)) (*reports.Report, error) {
	var paths []string
	for _, arg := range args {
		if info, err := os.Stat(arg); err != nil || !info.IsDir() {
			paths = append(paths, arg)
		} else if inside := design.ResultsFiles(arg); len(inside) > 0 {
			paths = append(paths, inside...)
		} else {
			return nil, fmt.Errorf("%s is a folder with no results files of netreopt study", arg)
		}
	}
	sources, closeAll, err := openAll(cmd, paths)
	if err != nil {
		return nil, err
	}
	defer closeAll()
	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Clear()
	return build(sources, meter.Set)
}

func deliver(cmd *cobra.Command, report *reports.Report, out string, full bool) error {
	warn(cmd, report.Warnings())
	write := report.WriteSummary
	if full {
		write = report.WriteText
	}
	if err := write(cmd.OutOrStdout()); err != nil || out == "" {
		return err
	}
	if err := report.WriteFiles(out); err != nil {
		return err
	}
	cmd.PrintErrln("\nThe full report is", filepath.Join(out, "report.html"))
	return nil
}
