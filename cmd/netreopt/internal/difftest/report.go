package difftest

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/netreopt/netreopt/internal/scenario"
	"github.com/netreopt/netreopt/internal/text"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

// A Report is the table of features. It is also the JSON output.
type Report struct {
	Version     int    `json:"version"`
	Seed        uint64 `json:"seed"`
	Features    []Row  `json:"features"`
	Interrupted bool   `json:"interrupted,omitempty"`
}

// A Verdict is the state of a feature.
type Verdict string

const (
	Passed   Verdict = "passed"
	Failed   Verdict = "failed"
	Skipped  Verdict = "skipped"
	Untested Verdict = "untested" // time ran out, or it needs a feature that failed or was skipped
)

// A Row is one feature's verdict, and how many of its cases passed.
type Row struct {
	Name    string   `json:"name"`
	Verdict Verdict  `json:"verdict"`
	Cases   int      `json:"cases"`
	Reached Size     `json:"reached,omitzero"` // the most of each in the grown cases that passed
	Note    string   `json:"note,omitempty"`
	Failure *Failure `json:"failure,omitempty"`

	reachedAtOnce bool // one case had all those counts
}

// A Size counts the parts of a case.
type Size struct {
	Nodes int `json:"nodes"`
	Arcs  int `json:"arcs"`
	Steps int `json:"steps"`
}

func sizeOf(s scenario.Scenario) Size {
	return Size{len(s.Network.Supply), len(s.Network.Arcs), len(s.Steps)}
}

// with returns the greater of each count.
func (s Size) with(other Size) Size {
	return Size{max(s.Nodes, other.Nodes), max(s.Arcs, other.Arcs), max(s.Steps, other.Steps)}
}

// barelyExceeds reports that no count is over a quarter more than the other's.
func (s Size) barelyExceeds(other Size) bool {
	return 4*s.Nodes <= 5*other.Nodes && 4*s.Arcs <= 5*other.Arcs && 4*s.Steps <= 5*other.Steps
}

func (s Size) String() string {
	if s.Steps == 0 {
		return counted(s.Nodes, "node") + " and " + counted(s.Arcs, "arc")
	}
	return counted(s.Nodes, "node") + ", " + counted(s.Arcs, "arc") + " and " + counted(s.Steps, "step")
}

func counted(count int, thing string) string {
	if count == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", count, thing)
}

func (t Tally) String() string {
	text := counted(t.Passed, "case") + " passed"
	if t.Failed > 0 {
		text += ", " + counted(t.Failed, "feature") + " failed"
	}
	if t.Shrinking == Hang {
		return text + "; finding whether a case hangs or is only slow"
	}
	if t.Shrinking != "" {
		return text + "; shrinking a case"
	}
	return fmt.Sprintf("%s; at most %v left", text, t.Left.Round(time.Second))
}

// A Failure is a shrunk case.
type Failure struct {
	Fault Fault    `json:"fault"`
	Has   []string `json:"has"`
	Size
	CutShort   bool   `json:"cut_short,omitempty"` // shrinking was
	Subproblem int    `json:"subproblem"`          // zero is the network itself
	Expected   string `json:"expected"`
	Got        string `json:"got"`
	Line       string `json:"line,omitempty"` // that Got was read from
	Network    string `json:"network"`
	Series     string `json:"series"`
	Proof      string `json:"proof"`
	Repeat     string `json:"repeat"`
}

// Failed reports whether any feature did.
func (r *Report) Failed() bool { return r.Has(Failed) }

// HasGrown reports whether a large case has passed.
func (r *Report) HasGrown() bool {
	return slices.ContainsFunc(r.Features, func(row Row) bool { return row.Reached != Size{} })
}

// Has reports whether any feature has a verdict.
func (r *Report) Has(verdict Verdict) bool {
	return slices.ContainsFunc(r.Features, func(row Row) bool { return row.Verdict == verdict })
}

func describe(least finding, command []string) *Failure {
	n := least.After(least.step)
	f := &Failure{
		Fault:      least.Fault,
		Has:        []string{},
		Size:       sizeOf(least.Scenario),
		CutShort:   least.cutShort,
		Subproblem: least.step,
		Expected:   dimacs.NewProblem(n).FormatResult(least.results[least.step]),
		Got:        least.got,
		Line:       least.line,
		Proof:      proofOf(n),
		Repeat:     text.ShellWords(command),
	}
	f.Network, f.Series, _ = least.Files() // they have been written
	for _, other := range features {
		if other.own&least.has != 0 {
			f.Has = append(f.Has, other.name)
		}
	}
	return f
}

var proofs = map[solvers.Status]string{
	solvers.Optimal:    "the flows (f), which the potentials (d) show to be optimal",
	solvers.Infeasible: "a group of nodes (i) that must send or take more (m) than its arcs allow",
	solvers.Unbounded:  "a negative cycle of arcs with no upper bound (y), and a feasible flow (w)",
}

// proofOf takes no context, since an interrupted test still explains what it found.
func proofOf(n *solvers.Network) string {
	solution, err := scenario.Solve(context.Background(), n)
	if err != nil {
		return err.Error()
	}
	var proof strings.Builder
	_ = dimacs.NewProblem(n).WriteSolution(&proof, solution, true) // a Builder takes anything
	return proofs[solution.Status] + "\n" + proof.String()
}

// Text is the table, and then each failure.
func (r *Report) Text() string {
	var out strings.Builder
	for _, row := range r.Features {
		fmt.Fprintln(&out, strings.TrimSpace(fmt.Sprintf("%-16s %-9s %s", row.Name, row.Verdict, row.detail())))
	}
	for _, row := range r.Features {
		if row.Note != "" && row.Failure == nil {
			fmt.Fprintf(&out, "\n%s: %s\n", row.Name, row.Note)
		}
		if row.Failure != nil {
			row.Failure.write(&out, row.Name)
		}
	}
	return out.String()
}

func (row Row) detail() string {
	switch {
	case row.Failure != nil:
		return string(row.Failure.Fault)
	case row.Verdict != Passed:
		return ""
	case row.Reached == Size{}:
		return counted(row.Cases, "case")
	case !row.reachedAtOnce:
		return fmt.Sprintf("%s, up to %v, though not all at once", counted(row.Cases, "case"), row.Reached)
	}
	return fmt.Sprintf("%s, up to %v", counted(row.Cases, "case"), row.Reached)
}

func (f *Failure) write(out *strings.Builder, feature string) {
	fmt.Fprintf(out, "\n%s: %s in subproblem %d (0 is the network)\n", feature, f.Fault, f.Subproblem)
	fmt.Fprintf(out, "  Features: %s\n", strings.Join(append([]string{"basic"}, f.Has...), ", "))
	if f.CutShort {
		fmt.Fprintf(out, "  Size: %v, when shrinking was stopped\n", f.Size)
	} else {
		fmt.Fprintf(out, "  Size: %v\n", f.Size)
	}
	fmt.Fprintf(out, "  Expected: %s\n  Got: %s\n", f.Expected, f.Got)
	if f.Line != "" {
		fmt.Fprintf(out, "  Read from: %q\n", f.Line)
	}
	fmt.Fprintf(out, "  Network:\n    %s\n", excerpt(f.Network))
	if f.Steps > 0 {
		fmt.Fprintf(out, "  Series:\n    %s\n", excerpt(f.Series))
	}
	fmt.Fprintf(out, "  Proof: %s\n  Repeat: %s\n", excerpt(f.Proof), f.Repeat)
}

// excerpt indents a file, and leaves out the middle of a long one.
func excerpt(text string) string {
	const most, atEachEnd = 40, 6
	lines := strings.Split(strings.TrimSpace(text), "\n")
	if len(lines) > most {
		gap := fmt.Sprintf("... %d lines ...", len(lines)-2*atEachEnd)
		lines = slices.Replace(lines, atEachEnd, len(lines)-atEachEnd, gap)
	}
	return strings.Join(lines, "\n    ")
}
