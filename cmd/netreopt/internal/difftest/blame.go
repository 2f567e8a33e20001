package difftest

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/netreopt/netreopt/internal/scenario"
)

// A finding is a case, and how the program failed on it.
type finding struct {
	testCase
	failure
	cutShort bool // shrinking was stopped, so a smaller case may fail too

	// answered are the sizes of the cases that shrinking tried, and that did not hang.
	answered []Size
}

// investigate shrinks a failure, and counts it against the feature that its remains fit.
// A case like it has passed in the usual time. It reports whether size was the cause.
func (t *Test) investigate(ctx context.Context, tr *track, first finding, usual time.Duration) (bySize bool, err error) {
	allowed := min(t.Time/2, time.Until(t.deadline)+t.Time/2)
	limited, cancel := context.WithTimeout(ctx, allowed)
	defer cancel()
	var least finding
	if first.Fault == Hang {
		var isHang bool
		least, isHang, err = t.shrinkHang(ctx, limited, tr, first, usual)
		if err == nil && !isHang && !tr.grows() {
			const doubt = "a case had no answer within %v once, and had one when it was run again; the machine may have been busy"
			tr.row.Note = fmt.Sprintf(doubt, t.Timeout)
			return false, nil
		}
		if err == nil && !isHang {
			const doubt = "%v had no answer within %v; if it is not just slow, a longer --timeout and --time will tell"
			tr.row.Note = fmt.Sprintf(doubt, sizeOf(first.Scenario), t.Timeout)
			return true, nil
		}
	} else {
		least, err = t.shrink(limited, tr, first, t.Timeout)
	}
	if err != nil {
		return false, err
	}

	culprit := t.culprit(tr, least.testCase)
	switch {
	case culprit.grows():
	case culprit.own != 0:
		t.bar(culprit.own)
	default:
		t.bar(least.has)
	}
	if culprit != tr && !culprit.grows() {
		tr.mislead()
	}
	if culprit.row.Verdict != Failed {
		err = t.record(culprit.row, least)
	}
	return culprit.grows(), err
}

func (tr *track) mislead() {
	tr.misled++
	if tr.misled == mostMisled {
		tr.stuck = true
		tr.row.Verdict = Untested
	}
}

// culprit returns the first feature whose own cases are like a shrunk one.
func (t *Test) culprit(drawer *track, c testCase) *track {
	size := sizeOf(c.Scenario)
	blamable := func(tr *track) bool {
		switch {
		case !drawer.grows():
			return tr.fits(c.has) && !tr.grows()
		case size.Steps > small.Steps:
			return tr.name == longer
		case size.Nodes > small.Nodes || size.Arcs > small.Arcs:
			return tr.name == larger
		}
		return tr.fits(c.has)
	}
	at := slices.IndexFunc(t.tracks, func(tr *track) bool { return blamable(tr) && tr.row.Verdict != Skipped })
	if at < 0 {
		return drawer
	}
	return t.tracks[at]
}

// record puts a failure in its row, and saves the case.
func (t *Test) record(row *Row, least finding) error {
	stem := filepath.Join(t.Out, row.Name)
	if !t.report.Failed() {
		stem = filepath.Join(t.Out, "case")
	}
	row.Verdict = Failed
	row.Failure = describe(least, t.arguments(stem))
	if err := os.MkdirAll(t.Out, 0o777); err != nil {
		return err
	}
	return least.write(stem)
}

// shrink returns the least case with the same kind of fault that it finds before ctx ends.
func (t *Test) shrink(ctx context.Context, tr *track, least finding, timeout time.Duration) (finding, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var broken error
	var answered []Size
	scenario.Reduce(ctx, least.Scenario, func(s scenario.Scenario) bool {
		tally := t.tally()
		tally.Shrinking = least.Fault
		t.Progress(tally)
		next, proved := prove(ctx, s)
		if !proved || !tr.permits(next.has) || t.barred.forbid(next.has) {
			return false
		}
		again, err := t.run(ctx, next, t.stem, timeout)
		if err != nil && ctx.Err() == nil {
			broken = err
			stop()
		}
		if err == nil && (again == nil || again.Fault != Hang) {
			answered = append(answered, sizeOf(s))
		}
		if again == nil || again.Fault != least.Fault {
			return false
		}
		least = finding{testCase: next, failure: *again}
		return true
	})
	least.cutShort, least.answered = ctx.Err() != nil, answered
	return least, broken
}

// shrinkHang is impatient at first, since waiting in full for each smaller hang would
// take minutes. Shrinking ends with the limited context.
//
// A hang must recur. A large case may also just be slow. It is a hang if a case at the very edge of those that
// are answered within a short patience still has no answer after the whole timeout.
func (t *Test) shrinkHang(ctx, limited context.Context, tr *track, first finding, usual time.Duration) (_ finding, isHang bool, _ error) {
	const leastPatience, leastLeap = 50 * time.Millisecond, 3
	for patience := leastPatience + 3*usual; patience*leastLeap <= t.Timeout && limited.Err() == nil; patience *= 4 {
		least, err := t.shrink(limited, tr, first, patience)
		if err != nil {
			return first, false, err
		}
		again, err := t.run(ctx, least.testCase, t.stem, t.Timeout)
		if err != nil && ctx.Err() == nil {
			return first, false, err
		}
		if again != nil {
			least.failure = *again
			atTheEdge := !least.cutShort || slices.ContainsFunc(append(least.answered, tr.row.Reached), sizeOf(least.Scenario).barelyExceeds)
			return least, again.Fault != Hang || !tr.grows() || atTheEdge, nil
		}
	}
	if tr.grows() {
		return first, false, nil
	}
	again, err := t.run(ctx, first.testCase, t.stem, t.Timeout)
	if err != nil || again == nil {
		return first, false, err
	}
	first.failure = *again
	least, err := t.shrink(limited, tr, first, t.Timeout)
	return least, true, err
}
