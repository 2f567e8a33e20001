package results

import (
	"strings"
)

// A Failure is why a run has no value. It is a result too.
type Failure struct {
	Cause    string
	TimedOut bool
	IsGap    bool // the table has no value and gives no cause, so the run may never have been made
}

// An outcome is what a cell says of its run.
type outcome uint8

const (
	unclear outcome = iota
	solved
	absent
	failed
	timedOut
)

const infinities vocabulary = "inf infinity"

// feasible is a failure where an optimum is sought.
const feasible = "feasible"

// A proof that there is no solution solves a problem too.
var outcomes = map[outcome]vocabulary{
	solved: "ok okay solved success successful succeeded pass passed done finished completed complete converged correct " +
		verdicts[HasSolution] + " " + verdicts[HasNone] + " " + verdicts[HasNoBound],
	absent: "na nan null none nil missing skipped skip",
	failed: "error err fail failed failure crash crashed abort aborted killed segfault exception wrong incorrect invalid unknown unsolved " +
		"memout mo ml mle oom outofmemory memlimit memorylimit nodelimit iterationlimit suboptimal interrupted diverged " + feasible,
	timedOut: "timeout timedout to tl tle timelimit timelimitreached timelimitexceeded limit dnf " + infinities,
}

// A Verdict is what a run that ended well says of its problem.
type Verdict uint8

const (
	NoVerdict Verdict = iota
	HasSolution
	HasNone
	HasNoBound
)

// A Claim is what a run says that another could contradict.
type Claim struct {
	Verdict Verdict
	Word    string   // for the verdict, as the file has it
	Optimum *float64 // if it is called optimal, and the table has an objective
}

const optimalWords vocabulary = "optimal opt optimum"

var verdicts = [...]vocabulary{
	HasSolution: optimalWords + " sat satisfiable",
	HasNone:     "infeasible unsat unsatisfiable",
	HasNoBound:  "unbounded",
}

func squeezed(cell string) string { return strings.ToLower(notWords.ReplaceAllString(cell, "")) }

func verdictOf(cell string) Verdict {
	for v, words := range verdicts {
		if words.has(squeezed(cell)) {
			return Verdict(v)
		}
	}
	return NoVerdict
}

func outcomeOf(cell string) outcome {
	switch {
	case cell == "∞":
		return timedOut
	case strings.Trim(cell, "-–—?.") == "":
		return absent
	case '0' <= cell[0] && cell[0] <= '9' && !strings.ContainsAny(cell, " ("):
		return unclear
	}
	word := squeezed(cell)
	for o, known := range outcomes {
		if known.has(word) {
			return o
		}
	}
	if rest, isDenied := strings.CutPrefix(word, "not"); isDenied && outcomes[solved].has(rest) {
		return failed
	}
	return unclear
}
