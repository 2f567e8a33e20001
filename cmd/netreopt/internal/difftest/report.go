package difftest

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

// A Report is the table of features. It is also the JSON output.
type Report struct {
	Version  int    `json:"version"`
	Seed     uint64 `json:"seed"`
	Features []Row  `json:"features"`
}

// A Row is one feature's verdict, and how many of its cases passed.
type Row struct {
	Name    string   `json:"name"`
	Verdict Verdict  `json:"verdict"`
	Cases   int      `json:"cases"`
	Failure *Failure `json:"failure,omitempty"`
}

// A Failure is a shrunk case.
type Failure struct {
	Fault      Fault    `json:"fault"`
	Has        []string `json:"has"`
	Arcs       int      `json:"arcs"`
	Steps      int      `json:"steps"`
	Subproblem int      `json:"subproblem"` // zero is the network itself
	Expected   string   `json:"expected"`
	Got        string   `json:"got"`
	Network    string   `json:"network"`
	Series     string   `json:"series"`
	Proof      string   `json:"proof"`
	Repeat     string   `json:"repeat"`
}

// Failed reports whether any feature did.
func (r *Report) Failed() bool {
	return slices.ContainsFunc(r.Features, func(row Row) bool { return row.Verdict == Failed })
}

var plainWord = regexp.MustCompile(`^[\w./:,+@%-]+$`)

func describe(c testCase, failed failure, command []string) *Failure {
	n := c.Network.Clone()
	for _, step := range c.Steps[:failed.step] {
		_ = n.Apply(step...) // the case is valid
	}
	problem, solution := dimacs.NewProblem(n), &c.solutions[failed.step]
	var proof strings.Builder
	_ = problem.WriteSolution(&proof, solution, true)
	f := &Failure{
		Fault: failed.Fault, Has: []string{}, Arcs: len(c.Network.Arcs), Steps: len(c.Steps), Subproblem: failed.step, Expected: problem.FormatResult(solution.Result), Got: failed.got,
		Proof: map[solvers.Status]string{
			solvers.Optimal:    "the flows (f), which the potentials (d) show to be optimal",
			solvers.Infeasible: "a group of nodes (i) that must send or take more (m) than its arcs allow",
			solvers.Unbounded:  "a negative cycle of arcs with no upper bound (y), and a feasible flow (w)",
		}[solution.Status] + "\n" + proof.String(),
	}
	f.Network, f.Series, _ = c.Files()
	for _, other := range features {
		if other.own&c.has != 0 {
			f.Has = append(f.Has, other.name)
		}
	}
	for i, word := range command {
		if !plainWord.MatchString(word) {
			command[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	f.Repeat = strings.Join(command, " ")
	return f
}

// Text is the table, and then each failure.
func (r *Report) Text() string {
	var out strings.Builder
	for _, row := range r.Features {
		detail := ""
		if row.Failure != nil {
			detail = string(row.Failure.Fault)
		} else if row.Verdict == Passed {
			detail = fmt.Sprint(row.Cases, " cases")
		}
		fmt.Fprintln(&out, strings.TrimSpace(fmt.Sprintf("%-16s %-9s %s", row.Name, row.Verdict, detail)))
	}
	indented := func(text string) string {
		lines := strings.Split(strings.TrimSpace(text), "\n")
		if len(lines) > 40 {
			lines = append(lines[:40], "...")
		}
		return strings.Join(lines, "\n    ")
	}
	for _, row := range r.Features {
		f := row.Failure
		if f == nil {
			continue
		}
		fmt.Fprintf(&out, "\n%s: %s in subproblem %d (0 is the network)\n  Features: %s\n  Expected: %s\n  Got: %s\n  Network:\n    %s\n",
			row.Name, f.Fault, f.Subproblem, strings.Join(append([]string{"basic"}, f.Has...), ", "), f.Expected, f.Got, indented(f.Network))
		if f.Steps > 0 {
			fmt.Fprintf(&out, "  Series:\n    %s\n", indented(f.Series))
		}
		fmt.Fprintf(&out, "  Proof: %s\n  Repeat: %s\n", indented(f.Proof), f.Repeat)
	}
	return out.String()
}
