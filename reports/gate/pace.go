package gate

import (
	"math"
	"time"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// A pace turns the length of a sample into a count of iterations. Both sides get
// the same, so that set-up and one-off allocations weigh the same on each.
//
// Many benchmarks time some set-up, which is nothing in go test's second but could fill
// a short sample and hide the loop. So the pace is not settled, and samples do not
// count, until more iterations no longer bring down the time of each.
type pace struct {
	iterations int     // of the last run; zero until there has been one
	reported   float64 // its ns/op
	each       float64 // nanoseconds for an iteration, on the slower side
	untimed    float64 // the same by the wall clock, which also runs while the timer is stopped
	fewest     int     // iterations in a sample
	settled    bool
}

const mostIterations = 1e9 // as in package testing

// pacingLength is the -benchtime of the run that gives a first pace.
const pacingLength = time.Millisecond

func (p pace) isKnown() bool { return p.iterations > 0 }

// newPace takes a record from each side, of a run of the pacing length that took some wall time.
func newPace(records [2]results.Record, took [2]time.Duration) pace {
	p := pace{iterations: mostIterations, reported: reportedTime(records)}
	for s, record := range records {
		iterations := float64(max(record.Iterations, 1))
		// A benchmark may report what it likes as ns/op, but the truth lies between these.
		least, most := float64(pacingLength)/iterations, float64(took[s])/iterations
		p.each = max(p.each, min(max(record.Values["ns/op"], least), max(most, least)))
		p.iterations = min(p.iterations, int(iterations))
	}
	p.fewest = min(2*p.iterations, mostIterations)
	return p
}

func reportedTime(records [2]results.Record) float64 {
	return math.Sqrt(records[base].Values["ns/op"] * records[head].Values["ns/op"])
}

func (p pace) iterationsFor(length time.Duration) int {
	return max(int(min(float64(length)/p.perIteration(), mostIterations)), p.fewest, 1)
}

func (p pace) timeOf(iterations int) time.Duration {
	return time.Duration(float64(iterations) * p.perIteration())
}

// perIteration keeps a sample within a few times its length, however much of that is not timed.
func (p pace) perIteration() float64 {
	const mostStretch = 8
	return max(p.each, p.untimed/mostStretch)
}

// clock takes the wall time of a side's run, and of one with a single iteration.
func (p *pace) clock(iterations int, took, once time.Duration) {
	p.untimed = float64(took-once) / float64(iterations)
}

// settleWithin gives up the check for set-up, if the next sample would be too long.
func (p *pace) settleWithin(longest time.Duration) {
	if !p.settled && p.timeOf(p.fewest) > longest {
		p.settled, p.fewest = true, p.iterations
	}
}

// learn takes a sample of more iterations than the last, and reports whether it counts.
func (p *pace) learn(iterations int, records [2]results.Record) (counts bool) {
	// With twice the iterations, a time that stays above the first share means under half
	// is set-up, and above the second that the shorter run was long enough too.
	const mostlyLoop, allLoop = 0.7, 0.9
	if p.settled {
		return true
	}
	reported := reportedTime(records)
	kept := reported / p.reported
	if !(kept < mostlyLoop) || iterations > mostIterations/2 {
		p.settled, p.fewest = true, iterations
		if kept > 1 {
			p.each *= kept // parallel code is slower on one processor than in the survey
		}
		if kept > allLoop {
			p.fewest = p.iterations
		}
		return true
	}
	growth := 4
	if tookNoLonger := kept*float64(iterations) < 1.25*float64(p.iterations); tookNoLonger {
		growth = 16
	}
	*p = pace{iterations: iterations, reported: reported, each: p.each * kept, untimed: p.untimed, fewest: growth * min(iterations, mostIterations/growth)}
	return false
}
