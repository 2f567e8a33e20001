package difftest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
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
	// The patterns find its verdict; Objective's last group is the number.
	Single                           bool
	Objective, Infeasible, Unbounded *regexp.Regexp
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
	solutions []solvers.Solution
	has       scenario.Features
}

func prove(s scenario.Scenario) (c testCase, proved bool) {
	solutions, err := s.Prove()
	if err != nil {
		return c, false
	}
	return testCase{s, solutions, s.Features(solutions)}, true
}

// A failure is what went wrong at one step; step 0 is the network itself.
type failure struct {
	Fault
	step int
	got  string
}

func (p Program) arguments(stem string) []string {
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

var (
	errHang     = errors.New("no answer in time")
	answerLines = regexp.MustCompile(`(?m)^\x{feff}?[ \t]*s[ \t]+(\S+)\s*$`)
	flowLines   = regexp.MustCompile(`(?m)^f[ \t]+\d.*\n?`)
)

// run returns nil if the program is right. An error is not the program's doing.
func (p Program) run(ctx context.Context, c testCase, stem string, timeout time.Duration) (*failure, error) {
	if err := c.write(stem); err != nil {
		return nil, err
	}
	limited, cancel := context.WithTimeoutCause(ctx, timeout, errHang)
	defer cancel()
	output, err := child.Output(limited, p.arguments(stem), 16<<20)
	answers := p.answers(output)
	exit, exited := errors.AsType[*exec.ExitError](err)
	step, said := min(len(answers), len(c.Steps)), strings.Join(strings.Fields(output[max(len(output)-160, 0):]), " ")
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, errHang):
		return &failure{Hang, step, fmt.Sprintf("no answer within %v", timeout)}, nil
	case p.Single && exited && exit.Exited() && len(answers) > 0 && c.solutions[0].Status != solvers.Optimal: // the status may be the verdict
	case err != nil:
		return &failure{Crash, step, fmt.Sprintf("%v; the output ends %q", err, said)}, nil
	}
	if len(answers) != len(c.solutions) {
		return &failure{WrongAnswer, step, fmt.Sprintf("%d answers for %d subproblems; the output ends %q", len(answers), len(c.solutions), said)}, nil
	}
	problem := dimacs.NewProblem(c.Network)
	for i, answer := range answers {
		if (replay.Reply{Answers: answers[i : i+1]}).Check([]string{problem.FormatResult(c.solutions[i].Result)}) != nil {
			return &failure{WrongAnswer, i, fmt.Sprintf("%.60s", answer)}, nil
		}
	}
	if flows := flowLines.FindAllString(output, -1); p.Single && len(flows) > 0 && c.solutions[0].Status == solvers.Optimal {
		return checkFlows(ctx, c, strings.Join(flows, ""))
	}
	return nil, nil
}

func (p Program) answers(output string) (answers []string) {
	if !p.Single {
		for _, match := range answerLines.FindAllStringSubmatch(output, -1) {
			answers = append(answers, match[1])
		}
		return answers
	}
	switch matches := p.Objective.FindAllStringSubmatch(output, -1); {
	case p.Infeasible.MatchString(output):
		return []string{solvers.Infeasible.String()}
	case p.Unbounded.MatchString(output):
		return []string{solvers.Unbounded.String()}
	case len(matches) > 0:
		last := matches[len(matches)-1]
		return last[len(last)-1:]
	}
	return nil
}

func checkFlows(ctx context.Context, c testCase, flows string) (*failure, error) {
	network, _, _ := c.Files() // they have been written
	file, err := netfile.ReadDIMACS(strings.NewReader(network), "network", 1)
	if err != nil {
		return nil, err
	}
	solution, err := file.ReadSolution(strings.NewReader(fmt.Sprintf("%s\ns %d\n", flows, c.solutions[0].Objective)), "flows")
	if err != nil {
		return &failure{WrongFlows, 0, err.Error()}, nil
	}
	question := answer.Question{File: file, Options: refine.Options{Method: auto.New}}
	if slices.ContainsFunc(solution.Flow, given.Value.HasFraction) {
		question.Tolerance = audit.FloatTolerance
	}
	finding, err := question.Check(ctx, solution)
	if finding.Fault == "" {
		return nil, err
	}
	return &failure{WrongFlows, 0, finding.Fault}, nil
}
