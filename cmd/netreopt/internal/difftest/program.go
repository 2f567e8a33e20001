package difftest

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/netreopt/netreopt/cmd/netreopt/internal/answer"
	"github.com/netreopt/netreopt/design/replay"
	"github.com/netreopt/netreopt/internal/audit"
	"github.com/netreopt/netreopt/internal/child"
	"github.com/netreopt/netreopt/internal/given"
	"github.com/netreopt/netreopt/internal/netfile"
	"github.com/netreopt/netreopt/internal/refine"
	"github.com/netreopt/netreopt/internal/scenario"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

// A Program is the solver under test.
type Program struct {
	Command []string

	// A Single program solves one DIMACS file: its last argument, or the one that is {}.
	// Its patterns are nil unless the user gave them.
	Single bool
	Patterns

	chatter map[string]bool // see learnChatter
}

// A Fault is a way to fail.
type Fault string

const (
	WrongAnswer Fault = "wrong answer"
	WrongFlows  Fault = "wrong flows"
	Crash       Fault = "crash"
	Hang        Fault = "hang"
)

// A testCase is a scenario with its proved answers.
type testCase struct {
	scenario.Scenario
	results []solvers.Result
	has     scenario.Features
}

func prove(ctx context.Context, s scenario.Scenario) (c testCase, proved bool) {
	results, err := s.Prove(ctx)
	if err != nil {
		return c, false
	}
	has, err := s.Features(ctx, results)
	return testCase{s, results, has}, err == nil
}

// A failure is what went wrong at one step; step 0 is the network itself.
type failure struct {
	Fault
	step      int
	got, line string
}

func (p *Program) arguments(stem string) []string {
	if !p.Single {
		return slices.Concat(p.Command, []string{stem + ".min", stem + ".chg"})
	}
	command := slices.Clone(p.Command)
	if at := slices.Index(command, "{}"); at > 0 {
		command[at] = stem + ".min"
		return command
	}
	return append(command, stem+".min")
}

func (c testCase) write(stem string) error {
	network, series, err := c.Files()
	if err != nil {
		return err
	}
	return errors.Join(os.WriteFile(stem+".min", []byte(network), 0o666), os.WriteFile(stem+".chg", []byte(series), 0o666))
}

var errHang = errors.New("no answer in time")

// call runs the program on the files of a case.
func (p *Program) call(ctx context.Context, c testCase, stem string, timeout time.Duration) (output string, err error) {
	limited, cancel := context.WithTimeoutCause(ctx, timeout, errHang)
	defer cancel()
	const ample, perArc, most = 16 << 20, 256, 512 << 20 // bytes of output, for each subproblem in the second
	return child.Output(limited, p.arguments(stem), min(ample+perArc*len(c.Network.Arcs)*(1+len(c.Steps)), most))
}

// probe runs the program on the plainest of networks, to see that it starts and what it says then.
func (p *Program) probe(ctx context.Context, stem string, timeout time.Duration) error {
	plainest := &solvers.Network{Supply: []int64{1, -1}, Arcs: []solvers.Arc{{From: 0, To: 1, Upper: 2, Cost: 3}}}
	c := testCase{Scenario: scenario.Scenario{Network: plainest}}
	if err := c.write(stem); err != nil {
		return err
	}
	output, err := p.call(ctx, c, stem, timeout)
	if p.didNotStart(err) {
		return fmt.Errorf("%s cannot be tested: %w", p.Command[0], err)
	}
	if p.Single {
		p.learnChatter(output)
	}
	return nil
}

func (p *Program) didNotStart(err error) bool {
	const notExecutable, notFound = 126, 127 // as shells, env and the dynamic loader exit
	exit, ran := errors.AsType[*exec.ExitError](err)
	if !ran {
		return errors.Is(err, child.ErrStart)
	}
	// An interpreter starts, and then names the script that it cannot find.
	isMissingFile := func(argument string) bool {
		_, absent := os.Stat(argument)
		isPath := strings.ContainsAny(argument, `./\`) && !strings.HasPrefix(argument, "-")
		return isPath && errors.Is(absent, fs.ErrNotExist) && strings.Contains(err.Error(), argument)
	}
	status := exit.ExitCode()
	return status == notExecutable || status == notFound || exit.Exited() && slices.ContainsFunc(p.Command[1:], isMissingFile)
}

// run returns nil if the program is right. An error is not the program's doing.
func (p *Program) run(ctx context.Context, c testCase, stem string, timeout time.Duration) (*failure, error) {
	if err := c.write(stem); err != nil {
		return nil, err
	}
	output, err := p.call(ctx, c, stem, timeout)
	claims := p.claims(output)
	step := min(len(claims), len(c.Steps))
	ending := strings.Join(strings.Fields(output[max(len(output)-160, 0):]), " ")
	exit, exited := errors.AsType[*exec.ExitError](err)
	statusMayBeVerdict := p.Single && exited && exit.Exited() && len(claims) > 0 && c.results[0].Status != solvers.Optimal
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, child.ErrStart):
		return nil, err
	case errors.Is(err, errHang):
		return &failure{Fault: Hang, step: step, got: fmt.Sprintf("no answer within %v", timeout)}, nil
	case err != nil && !statusMayBeVerdict:
		return &failure{Fault: Crash, step: step, got: fmt.Sprintf("%v; the output ends %q", err, ending)}, nil
	case len(claims) != len(c.results):
		got := fmt.Sprintf("%d answers for %d subproblems; the output ends %q", len(claims), len(c.results), ending)
		if p.Single {
			got += "; --objective gives the pattern of the line that has the answer"
		}
		return &failure{Fault: WrongAnswer, step: step, got: got}, nil
	}
	problem := dimacs.NewProblem(c.Network)
	for i, said := range claims {
		if (replay.Reply{Answers: []string{said.answer}}).Check([]string{problem.FormatResult(c.results[i])}) != nil {
			return &failure{WrongAnswer, i, fmt.Sprintf("%.60s", said.answer), fmt.Sprintf("%.200s", said.line)}, nil
		}
	}
	if flows := keepLines(output, isFlow); p.Single && flows != "" && c.results[0].Status == solvers.Optimal {
		return checkFlows(ctx, c, flows)
	}
	return nil, nil
}

func checkFlows(ctx context.Context, c testCase, flows string) (*failure, error) {
	network, _, _ := c.Files() // they have been written
	file, err := netfile.ReadDIMACS(strings.NewReader(network), "network", 1)
	if err != nil {
		return nil, err
	}
	solution, err := file.ReadSolution(strings.NewReader(fmt.Sprintf("%s\ns %d\n", flows, c.results[0].Objective)), "flows")
	if err != nil {
		return &failure{Fault: WrongFlows, got: err.Error()}, nil
	}
	question := answer.Question{File: file, Options: refine.Options{Method: auto.New}}
	if slices.ContainsFunc(solution.Flow, given.Value.HasFraction) {
		question.Tolerance = audit.FloatTolerance
	}
	checked, err := question.Check(ctx, solution)
	if checked.Fault == "" {
		return nil, err
	}
	return &failure{Fault: WrongFlows, got: checked.Fault}, nil
}
