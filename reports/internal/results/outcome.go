package results

import (
	"slices"
	"strings"
)

// A Failure is why a run has no value. It is a result too.
type Failure struct {
	Cause    string
	TimedOut bool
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

// A proof that there is no solution solves a problem too.
var outcomes = map[outcome]vocabulary{
	solved: "ok okay optimal opt optimum solved success successful succeeded pass passed done finished completed complete converged correct " +
		"sat unsat satisfiable unsatisfiable infeasible unbounded",
	absent: "na nan null none nil missing skipped skip",
	failed: "error err fail failed failure crash crashed abort aborted killed segfault exception wrong incorrect invalid unknown unsolved notsolved " +
		"memout mo ml mle oom outofmemory memlimit memorylimit nodelimit iterationlimit feasible suboptimal interrupted diverged",
	timedOut: "timeout timedout to tl tle timelimit timelimitreached timelimitexceeded limit inf infinity dnf",
}

func outcomeOf(cell string) outcome {
	word := strings.ToLower(notWords.ReplaceAllString(cell, ""))
	switch {
	case cell == "∞":
		return timedOut
	case strings.Trim(cell, "-–—?.") == "":
		return absent
	}
	for o, known := range outcomes {
		if known.has(word) {
			return o
		}
	}
	return unclear
}

const (
	statusNames  vocabulary = "status result outcome state termination verdict"
	successNames vocabulary = "success successful succeeded solved ok passed optimal completed finished converged correct"
	failureNames vocabulary = "failed failure error crashed aborted killed exit exitcode returncode rc"
	timeoutNames vocabulary = "timeout timedout timed censored"

	trueWords  vocabulary = "true t yes y 1 wahr ja"
	falseWords vocabulary = "false f no n 0 falsch nein"
)

// outcomes reads c as a column that says how each run ended, or returns nil.
// Those words that the user has called solved are so.
func (c *column) outcomes(solvedWords []string) []outcome {
	yes, no := failed, solved
	switch {
	case timeoutNames.inName(c.name):
		yes = timedOut
	case successNames.inName(c.name):
		yes, no = solved, failed
	case statusNames.inName(c.name) && !failureNames.inName(c.name):
		yes, no = unclear, unclear
	case !failureNames.inName(c.name):
		return nil
	}
	isCode := vocabulary("exit exitcode returncode rc").inName(c.name)
	list := make([]outcome, len(c.cells))
	for i, cell := range c.cells {
		switch word := strings.ToLower(cell); {
		case slices.ContainsFunc(solvedWords, func(s string) bool { return strings.EqualFold(s, cell) }):
			list[i] = solved
		case falseWords.has(word), cell == "" && no == solved:
			list[i] = no
		case trueWords.has(word), isCode:
			list[i] = yes
		default:
			list[i] = outcomeOf(cell)
		}
	}
	known := slices.ContainsFunc(list, func(o outcome) bool { return o != unclear && o != absent })
	switch isStatus := slices.Contains(words(c.name), "status"); {
	case c.numeric() && slices.Contains(list, unclear) && (!isStatus || c.distinct > 12), !known && (!isStatus || c.distinct == 1):
		return nil
	case no == solved && !c.numeric():
		// Any other text in a column of errors is a message.
		for i := range list {
			if list[i] == unclear {
				list[i] = yes
			} else if list[i] == absent {
				list[i] = solved
			}
		}
	}
	for i := range list {
		if list[i] == unclear && len(solvedWords) > 0 {
			list[i] = failed
		}
	}
	return list
}
