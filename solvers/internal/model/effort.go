package model

import (
	"context"
	"errors"
	"math"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/int128"
)

// A Meter counts a method's work, and stops its loops at a limit.
type Meter struct {
	Stats solvers.Stats // since the last result

	askAt    int64    // the Effort at which a loop asks the overseer; zero is none
	overseer Overseer // nil outside Optimize

	// PivotLimit is the Stats.Pivots at which a loop stops; zero is none.
	PivotLimit int64
	HasCutoff  bool
	cutoff     int64

	other int64 // the effort that is not Stats.Work at the pace of Walking
}

// An Overseer decides whether a loop goes on. It is asked between two steps, and may only read the state.
type Overseer interface {
	// Extend returns how much more effort the loop may spend before it asks again, or zero if it must give way.
	Extend() int64
}

// Oversee makes loops ask an overseer once the Effort reaches a limit; zero is
// never. With no overseer they give way there.
func (m *Meter) Oversee(overseer Overseer, limit int64) { m.overseer, m.askAt = overseer, limit }

// A Pace is how long one step takes, in units of about a third of a nanosecond while
// the data fit in the cache. The paces are a least-squares fit to the times of all
// the methods on sampled problems, but LabelingNode and LabelingBatch are estimates.
// BenchmarkEffort in package auto shows how well
// they hold. Weighted so, counts stand in for the clock, and are the same on every platform.
type Pace int64

// The paces of a visit to an arc or node.
const (
	Streaming  Pace = 1  // a vector loop over memory in order
	Sifting    Pace = 4  // a loop that looks up nodes, and seldom branches
	Walking    Pace = 6  // following the tree; the pace of a plain addition to Stats.Work
	Relabeling Pace = 9  // an edge, in cost scaling
	Labeling   Pace = 8  // a spoke, in a search for shortest paths
	Comparing  Pace = 16 // a loop whose branches are hard to guess
	Changing   Pace = 40 // a number, and what depends on it
	Building   Pace = 48 // an arc, into an index
)

// The paces of larger steps, beyond those of their visits.
const (
	SearchingNode Pace = 10 // on the side of a cut
	LabelingNode  Pace = 40
	LabelingBatch Pace = 150
	PrimalPivot   Pace = 360
	DualPivot     Pace = 1200
)

// Count records visits at a pace.
func (m *Meter) Count(visits int64, pace Pace) {
	m.Stats.Work += visits
	m.other += visits * int64(pace-Walking)
}

// Spend records steps that are no visits.
func (m *Meter) Spend(steps int, pace Pace) { m.other += int64(steps) * int64(pace) }

// Effort is all the work so far, weighted by pace.
func (m *Meter) Effort() int64 { return m.Stats.Work*int64(Walking) + m.other }

// EffortOf returns that of one of our solvers since it was built, for tests.
func EffortOf(s solvers.Solver) int64 { return s.(*solver).data.Effort() }

func (m *Meter) resetStats() { m.Stats, m.other = solvers.Stats{}, m.Effort() }

// These end a loop, which can be called again.
var (
	ErrGaveWay = errors.New("the limit on effort was reached")
	ErrStopped = errors.New("the limit on pivots was reached")
	ErrCutoff  = errors.New("the objective seems to have passed the cutoff") // the Bound decides
)

// Passed reports whether a lower bound has reached the cutoff.
func (m *Meter) Passed(bound int128.Sum) bool { return m.HasCutoff && bound.AtLeast(m.cutoff) }

// CountPivot records a pivot, and says whether to stop.
func (m *Meter) CountPivot(ctx context.Context) error {
	if m.Stats.Pivots++; m.Stats.Pivots%32 != 0 && m.PivotLimit == 0 && !m.atLimit() {
		return nil
	}
	return m.Poll(ctx)
}

// PivotsLeft returns how many the PivotLimit still allows.
func (m *Meter) PivotsLeft() int64 {
	if m.PivotLimit == 0 {
		return math.MaxInt64
	}
	return max(m.PivotLimit-m.Stats.Pivots, 0)
}

func (m *Meter) atLimit() bool { return m.askAt != 0 && m.Effort() >= m.askAt }

// Poll says whether to stop.
func (m *Meter) Poll(ctx context.Context) error {
	if m.PivotLimit != 0 && m.Stats.Pivots >= m.PivotLimit {
		return ErrStopped
	}
	if m.atLimit() {
		more := int64(0)
		if m.overseer != nil {
			more = m.overseer.Extend()
		}
		if more == 0 {
			return ErrGaveWay
		}
		m.askAt = m.Effort() + more
	}
	return ctx.Err()
}
