// Command netreopt solves and reoptimizes minimum-cost flow problems, runs the
// study that compares the methods, and analyses benchmark results.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/netreopt/netreopt/internal/memory"
)

// An exitStatus is returned as an error once the command has said all it has to.
type exitStatus int

const (
	negative    exitStatus = 1
	badInput    exitStatus = 2
	outOfTime   exitStatus = 3
	interrupted exitStatus = 130
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// version is set by make; other builds take it from the module.
var version string

func main() {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(memory.Limit() / 4 * 3)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A read from a terminal or pipe does not see the context.
	context.AfterFunc(ctx, func() {
		stop()
		time.Sleep(time.Second)
		os.Exit(int(interrupted))
	})
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := rootCommand()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	if ctx.Err() != nil {
		fmt.Fprintln(stderr, "netreopt: interrupted")
		return int(interrupted)
	}
	if status, said := errors.AsType[exitStatus](err); said {
		return int(status)
	}
	fmt.Fprintln(stderr, "netreopt:", printable(err.Error()))
	return int(badInput)
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "netreopt",
		Short: "Warm-start minimum-cost flow solvers, and the experiment that compares them",
		Long: `Warm-start minimum-cost flow solvers, and the experiment that compares them.

A file named - is standard input. Exit status: 0 success; 1 a negative verdict
(infeasible, unbounded, a failed check, a regression); 2 bad usage or input;
3 the time limit of solve; 130 interrupted.`,
		Example:       "  netreopt solve network.min\n  netreopt study --quick",
		Version:       version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		root.Version = info.Main.Version
	}
	root.SetFlagErrorFunc(usageError)
	root.AddCommand(solveCommand(), replayCommand(), verifyCommand(), curveCommand(), genCommand(),
		studyCommand(), reportCommand(), preliminaryCommand(), paperCommand(), gateCommand(), difftestCommand())
	return root
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nusage: %s\nRun \"%s --help\" for the flags and examples", err, cmd.UseLine(), cmd.CommandPath())
}

// arguments adds the usage line to a refusal of the arguments.
func arguments(check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if err := check(cmd, args); err != nil {
			return usageError(cmd, err)
		}
		return nil
	}
}
