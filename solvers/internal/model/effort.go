package model

import (
	"context"
	"errors"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/int128"
)

// A Meter counts a method's work, and stops its loops at a limit.
type Meter struct {
	Stats solvers.Stats // since the last result

	// Limit is the Effort at which a loop gives way; zero is none.
	Limit int64

	// PivotLimit is the Stats.Pivots at which a loop stops; zero is none.
	PivotLimit int64
	HasCutoff  bool
	cutoff     int64

	other int64 // the effort that is not Stats.Work at the pace of Walking
}

// A Pace is how long one visit to an arc or node takes, as measured against the
// others. Weighted so, counts stand in for the clock, and are the same on every platform.
type Pace int64

const (
	Streaming  Pace = 1 // a vector loop over memory in order
	Sifting    Pace = 2 // a vector loop that looks up nodes
	Walking    Pace = 4 // following the tree; the pace of a plain addition to Stats.Work
	Relabeling Pace = 8
	Labeling   Pace = 14 // with a heap
)

// Count records visits at a pace.
func (m *Meter) Count(visits int64, pace Pace) {
	m.Stats.Work += visits
	m.other += visits * int64(pace-Walking)
}

// Effort is all the work so far, weighted by pace.
func (m *Meter) Effort() int64 { return m.Stats.Work*int64(Walking) + m.other }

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
	if m.Stats.Pivots++; m.Stats.Pivots%32 != 0 && m.PivotLimit == 0 && (m.Limit == 0 || m.Effort() < m.Limit) {
		return nil
	}
	return m.Poll(ctx)
}

// Poll says whether to stop.
func (m *Meter) Poll(ctx context.Context) error {
	switch {
	case m.PivotLimit != 0 && m.Stats.Pivots >= m.PivotLimit:
		return ErrStopped
	case m.Limit != 0 && m.Effort() >= m.Limit:
		return ErrGaveWay
	}
	return ctx.Err()
}
