package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/progress"
	"github.com/netreopt/netreopt/cmd/netreopt/internal/slurm"
	"github.com/netreopt/netreopt/design"
	"github.com/netreopt/netreopt/reports"
)

type studyFlags struct {
	file, out, starter  string
	quick, auto, dryRun bool
	programs, sbatch    []string
	series              []string
	seed                uint64
	timeout             time.Duration
	shard               design.Shard
	slurm               int
}

func studyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "study [FILE]",
		Short: "Run the experiment, then the report",
		Long: `Run the paper's experiment, or the one in a TOML study file, then the report.

Results are written as they come. After an interruption the same command goes on
where it stopped, and tries failed runs again. The exit status is 1 if a run failed.`,
		Example: `  netreopt study --quick
  netreopt study --exec lemon=./lemon --out with-lemon
  netreopt study --series monday.chg --series tuesday.chg
  netreopt study --init mine.toml
  netreopt study --file mine.toml --dry-run
  netreopt study --file mine.toml --slurm 4 --sbatch=--time=30`,
		Args: cobra.ArbitraryArgs,
	}
	var f studyFlags
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.file, "file", "", "a study file, or a results file whose study is to be repeated")
	flags.StringArrayVar(&f.series, "series", nil, "study a recorded `FILE.chg`, whose network is the .min file of the same stem; repeat it for each")
	flags.StringVar(&f.starter, "init", "", "write a commented starter file of this name, and stop")
	flags.BoolVar(&f.quick, "quick", false, "two replicates and series a tenth as long")
	flags.BoolVar(&f.auto, "auto", false, "add auto to the solvers")
	flags.StringArrayVar(&f.programs, "exec", nil, "add a solver, as `NAME=COMMAND`; it speaks the replay protocol")
	flags.Uint64Var(&f.seed, "seed", design.PaperSeed, "seed of the networks, the series and the run order")
	flags.DurationVar(&f.timeout, "timeout", 0, "fail a run whose solver takes longer (default 5m, or 10s with --quick)")
	flags.StringVar(&f.out, "out", "", "folder for the results and the report (default netreopt-study, or netreopt-quick)")
	flags.BoolVar(&f.dryRun, "dry-run", false, "print the runs, the error df and an estimate of the time, and stop")
	flags.TextVar(&f.shard, "shard", design.Shard{}, "run only part `I/N` of the base problems, with no report")
	flags.IntVar(&f.slurm, "slurm", 0, "submit `N` shards as a Slurm job array, and a report job after them")
	flags.StringArrayVar(&f.sbatch, "sbatch", nil, "pass an `OPTION` to sbatch")
	cmd.MarkFlagsMutuallyExclusive("shard", "slurm")
	cmd.MarkFlagsMutuallyExclusive("series", "file")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(f.series) > 0 { // a shell pattern after --series gives the others as arguments
			f.series = append(f.series, args...)
		} else if len(args) > 1 || len(args) > 0 && f.file != "" {
			return usageError(cmd, errors.New("give one study file"))
		} else if len(args) > 0 {
			f.file = args[0]
		}
		if f.starter != "" {
			return writeStarter(cmd, f.starter)
		}
		study, err := f.study(cmd)
		if err != nil {
			return err
		}
		plan, err := study.Plan()
		if err != nil {
			return err
		}
		if flags.Changed("slurm") && f.slurm < 1 {
			return fmt.Errorf("--slurm is %d; it must be at least 1", f.slurm)
		} else if f.slurm > 0 {
			f.shard = design.Shard{Index: 1, Count: f.slurm}
		}
		if err := cmp.Or(plan.CheckShard(f.shard), plan.Check()); err != nil {
			return fmt.Errorf("%s: %w", cmp.Or(f.file, "study"), err)
		}
		if f.out == "" {
			f.out = map[bool]string{false: "netreopt-study", true: "netreopt-quick"}[f.quick]
		}
		switch {
		case f.dryRun:
			return f.describe(cmd, plan)
		case f.slurm > 0:
			return f.submit(cmd, study, plan)
		}
		return f.run(cmd, plan)
	}
	return cmd
}

func writeStarter(cmd *cobra.Command, path string) error {
	if path == "-" {
		_, err := io.WriteString(cmd.OutOrStdout(), design.StarterFile())
		return err
	}
	err := create(path, func(w io.Writer) error {
		_, err := io.WriteString(w, design.StarterFile())
		return err
	})
	if err == nil {
		cmd.PrintErrf("Wrote %s. Edit it, then run: netreopt study --file %[1]s\n", path)
	}
	return err
}

// study applies the flags to the file's study, or to the paper's.
func (f *studyFlags) study(cmd *cobra.Command) (s design.Study, err error) {
	if s = design.Default(); f.file != "" {
		s, err = readFile(cmd, f.file, func(in io.Reader, name string) (design.Study, error) {
			return design.ReadStudy(in, name, filepath.Dir(f.file))
		})
		if err != nil {
			return s, err
		}
	}
	if len(f.series) > 0 {
		s = design.Recorded()
	}
	for _, path := range f.series {
		if path, err = filepath.Abs(path); err != nil {
			return s, err
		}
		s.Series = append(s.Series, design.Series{Path: path})
	}
	if f.quick {
		s = s.Quick()
	}
	if f.seed > math.MaxInt64 {
		return s, fmt.Errorf("--seed is at most %d", int64(math.MaxInt64))
	} else if cmd.Flags().Changed("seed") {
		s.Seed = f.seed
	}
	if cmd.Flags().Changed("timeout") {
		s.Timeout = f.timeout
	}
	if f.auto && !slices.ContainsFunc(s.Solvers, func(s design.Solver) bool { return s.Name == design.Auto.Name }) {
		s.Solvers = append(s.Solvers, design.Auto)
	}
	for _, program := range f.programs {
		name, commandLine, named := strings.Cut(program, "=")
		solver, err := design.Program(name, commandLine)
		if _, unknown := design.Builtin(name); !named {
			err = errors.New("want NAME=COMMAND")
		} else if unknown == nil {
			err = errors.New("that name is taken by one of netreopt's own solvers")
		}
		if err != nil {
			return s, fmt.Errorf("--exec %q: %w", program, err)
		}
		s.Solvers = append(slices.DeleteFunc(s.Solvers, func(s design.Solver) bool { return s.Name == name && s.New != nil }), solver)
	}
	return s, findPrograms(s.Solvers)
}

// findPrograms makes a program's path absolute, so that the record holds in any folder.
func findPrograms(solvers []design.Solver) error {
	for _, solver := range solvers {
		if solver.New != nil {
			continue
		}
		program := &solver.Command[0]
		_, err := exec.LookPath(*program)
		if err == nil && filepath.Base(*program) != *program {
			*program, err = filepath.Abs(*program)
		}
		if err != nil {
			return fmt.Errorf("solver %s: %w", solver.Name, err)
		}
	}
	return nil
}

func (f *studyFlags) describe(cmd *cobra.Command, plan *design.Plan) error {
	runs := plan.Runs(f.shard)
	cmd.Println(strings.Join(runs, "\n"))
	unit, series, within := plan.ErrorDF()
	if cmd.Printf("\n%d runs", len(runs)); f.shard.Count > 1 {
		cmd.Printf(" in shard %v", f.shard)
	}
	cmd.Printf(". Error df of the whole study: unit %d, series %d, within %d.\n", unit, series, within)
	estimate, err := plan.Estimate(cmd.Context(), f.shard)
	if err == nil {
		cmd.Printf("Estimated time: about %v.\n", max(estimate.Round(time.Second), time.Second))
	}
	return err
}

func (f *studyFlags) submit(cmd *cobra.Command, study design.Study, plan *design.Plan) error {
	program, noProgram := os.Executable()
	dir, noDir := filepath.Abs(f.out)
	definition, err := study.Definition()
	if err := cmp.Or(noProgram, noDir, err, plan.CheckRecording(design.Recording{Dir: f.out, Shard: f.shard})); err != nil {
		return err
	}
	// Jobs still in the queue will read this file, so it must not change under them.
	file := filepath.Join(dir, "submitted.toml")
	if earlier, err := os.ReadFile(file); err == nil && string(earlier) != definition {
		return fmt.Errorf("%s is of a different study; choose another folder with --out", file)
	} else if err != nil {
		if err := cmp.Or(os.MkdirAll(dir, 0o777), os.WriteFile(file, []byte(definition), 0o666)); err != nil {
			return err
		}
	}
	submission := slurm.Submission{Program: program, StudyFile: file, Dir: dir, Shards: f.slurm, Options: f.sbatch}
	array, report, err := submission.Submit(cmd.Context())
	if err == nil {
		cmd.Printf("Submitted %d shards as job %s, and the report as job %s.\nThe report will be %s\n", f.slurm, array, report, filepath.Join(dir, "report.html"))
	}
	return err
}

func (f *studyFlags) run(cmd *cobra.Command, plan *design.Plan) error {
	meter := progress.New(cmd.ErrOrStderr())
	started, failures := false, 0
	err := plan.Record(cmd.Context(), design.Recording{
		Dir: f.out, Shard: f.shard, Version: cmd.Root().Version,
		Progress: func(finished, total int, failure error) {
			if !started && finished > 0 {
				cmd.PrintErrf("Resuming: %d of %d runs are in %s already.\n", finished, total, f.out)
			}
			if started = true; failure != nil {
				if failures++; failures <= 5 {
					meter.Clear()
					warn(cmd, []string{failure.Error()})
				}
			}
			meter.Set(finished, total)
		},
	})
	meter.Clear()
	if err != nil && started {
		cmd.PrintErrf("The finished runs are in %s; the same command resumes.\n", f.out)
	}
	if err == nil && f.shard.Count > 1 {
		cmd.PrintErrf("Shard %v is finished. When all are, run: netreopt report --out %s %[2]s\n", f.shard, f.out)
	} else if err == nil {
		var report *reports.Report
		report, err = analyze(cmd, []string{f.out}, func(sources []reports.Source, _ func(int, int)) (*reports.Report, error) {
			return reports.Analyze(sources, reports.Options{Unit: "base", Compare: "solver"})
		})
		if err == nil {
			err = deliver(cmd, report, f.out, false)
		}
	}
	if err == nil && failures > 0 {
		return negative
	}
	return err
}
