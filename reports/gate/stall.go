package gate

import (
	"cmp"
	"runtime"
	"slices"
	"time"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// A stall is a benchmark that had no end within a patience.
type stall struct {
	benchmark
	side     side
	patience time.Duration
	inBase   time.Duration // if the head stalled in a benchmark of which the base has a result
	recurred bool
}

// noEnd sets aside a cell that has a stall, which says the rest.
const noEnd = "no end"

// No noise makes a run of a second or more so many times as long: once, or twice over.
const outrunOnce, outrunTwice = 10, 3

// isRegression needs no test.
func (s stall) isRegression() bool {
	return s.inBase > 0 && (outrunOnce*s.inBase <= s.patience || s.recurred && outrunTwice*s.inBase <= s.patience)
}

// stallsAgain runs the head's benchmark alone, if the budget has room for that.
func (r *runner) stallsAgain(v *survey, name string, patience time.Duration) bool {
	if r.left() < patience {
		return false
	}
	out, err := v.launcher.run(r.ctx, launch{
		side: head, flags: []string{"-test.bench=" + exactly(name), "-test.benchtime=1x"},
		maxProcs: runtime.GOMAXPROCS(0), patience: patience, notPast: r.lastMoment(),
	})
	return err == nil && out.ending == stalled
}

// setUpShare is the part of the budget that set-up gets in a second run, as a divisor. It may be that of a new benchmark, and only slow.
const setUpShare = 4

// judgeSetUp looks into a stall of the head above its benchmarks: in a parent, or with no name at the
// binary's start. It can show a regression only if it has kept the head from one that the base has.
func (r *runner) judgeSetUp(v *survey, parent string, found stall) stall {
	isBlocked := func(record results.Record) bool {
		_, ranInHead := v.sides[head].took[record.Printed]
		return covers(parent, record.Name) && !ranInHead
	}
	at := slices.IndexFunc(v.sides[base].records, isBlocked)
	if at < 0 || r.report.Regressed() {
		return found
	}
	blocked := v.launcher.targetOf(v.sides[base].records[at]).name
	patience := max(r.budget/setUpShare, found.patience)
	if inBase, ran := v.timeIn(base, blocked); ran && r.stallsAgain(v, blocked, patience) {
		found.inBase, found.patience, found.recurred = inBase, patience, true
	}
	return found
}

func (r *runner) noteStalls(v *survey) {
	for _, s := range sides {
		for _, name := range v.sides[s].stalls {
			if s == head && v.sides[base].stalledIn(name) {
				continue
			}
			found := stall{benchmark: benchmark{pkg: v.Name, name: cmp.Or(name, everything)}, side: s, patience: r.surveyPatience(v, s)}
			if took, ran := v.timeIn(base, name); ran && s == head {
				found.inBase = took
				found.recurred = !found.isRegression() && r.stallsAgain(v, name, found.patience)
			} else if s == head {
				found = r.judgeSetUp(v, name, found)
			}
			r.report.stalls = append(r.report.stalls, found)
		}
	}
}
