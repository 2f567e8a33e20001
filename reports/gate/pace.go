package gate

import (
	"slices"
	"time"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// A pace turns the length of a sample into a count of iterations. Both sides get
// the same, so that set-up and one-off allocations weigh the same on each.
//
// Many benchmarks time some set-up, which is nothing in go test's second but could fill
// a short sample and hide the loop. So the pace is not settled, and samples do not
// count, until more iterations no longer bring down the time of each, on either side.
type pace struct {
	iterations  int        // of the last run; zero until there has been one
	reported    [2]float64 // its ns/op, by side
	each        float64    // nanoseconds for an iteration, on the slower side
	untimed     float64    // the same by the wall clock, which also runs while the timer is stopped
	fewest      int        // iterations in a sample
	hasGrown    bool       // past the second run
	wasLopsided bool       // in the last run; or in the first, the sides differed as they would if it were
	settled     bool
}

const mostIterations = 1e9 // as in package testing

// pacingLength is the -benchtime of the run that gives a first pace.
const pacingLength = time.Millisecond

func (p pace) isKnown() bool { return p.iterations > 0 }

// newPace takes a record from each side, of a run of the pacing length that took some wall time.
func newPace(records [2]results.Record, took [2]time.Duration) pace {
	p := pace{iterations: mostIterations, reported: reportedTimes(records)}
	for s, record := range records {
		iterations := float64(max(record.Iterations, 1))
		// A benchmark may report what it likes as ns/op, but the truth lies between these.
		least, most := float64(pacingLength)/iterations, float64(took[s])/iterations
		p.each = max(p.each, min(max(record.Values["ns/op"], least), max(most, least)))
		p.iterations = min(p.iterations, int(iterations))
	}
	p.fewest = min(2*p.iterations, mostIterations)
	const markedly = 1.25
	p.wasLopsided = max(p.reported[base], p.reported[head]) > markedly*min(p.reported[base], p.reported[head])
	return p
}

func reportedTimes(records [2]results.Record) [2]float64 {
	return [2]float64{records[base].Values["ns/op"], records[head].Values["ns/op"]}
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

// Parts of the budget, as divisors, that a sample may be lengthened to. Set-up
// on both sides only dulls a ratio, but on one side it makes one up.
const (
	sampleShare   = 200
	lopsidedShare = 30
)

// settleWithin holds the next sample to its part of a budget, and gives up the check for set-up if that leaves no room to grow.
func (p *pace) settleWithin(budget time.Duration) {
	longest := budget / sampleShare
	if p.wasLopsided {
		longest = budget / lopsidedShare
	}
	if p.settled || p.timeOf(p.fewest) <= longest {
		return
	}
	p.fewest = int(float64(longest) / p.perIteration())
	if p.fewest < 2*p.iterations {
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
	reported := reportedTimes(records)
	kept := min(reported[base]/p.reported[base], reported[head]/p.reported[head])
	keptOfSlower := max(reported[base], reported[head]) / max(p.reported[base], p.reported[head])
	isLopsided := p.isLopsided(iterations, reported)
	isFalling := kept < mostlyLoop || isLopsided
	if !isFalling || iterations > mostIterations/2 {
		p.settled, p.fewest = true, iterations
		if keptOfSlower > 1 {
			p.each *= keptOfSlower // parallel code is slower on one processor than in the survey
		}
		if hadSetUp := p.hasGrown && p.wasLopsided; kept > allLoop && !hadSetUp {
			p.fewest = p.iterations
		}
		return true
	}
	growth := 4
	if tookNoLonger := kept*float64(iterations) < 1.25*float64(p.iterations); tookNoLonger {
		growth = 16
	}
	p.hasGrown, p.wasLopsided = true, isLopsided
	p.iterations, p.reported = iterations, reported
	p.each *= keptOfSlower
	p.fewest = growth * min(iterations, mostIterations/growth)
	return false
}

// isLopsided reports whether one side is slower, and has a larger share of set-up to explain that.
// Two runs that are close in length tell the share only roughly.
func (p pace) isLopsided(iterations int, reported [2]float64) bool {
	tolerance := 0.15
	if p.hasGrown {
		tolerance = 0.03
	}
	growth := float64(iterations) / float64(p.iterations)
	share := func(s side) float64 { return max(p.reported[s]/reported[s]-1, 0) / (growth - 1) }
	return slices.ContainsFunc(sides, func(s side) bool {
		return share(s) > share(s.other())+tolerance && reported[s] > (1+tolerance)*reported[s.other()]
	})
}
