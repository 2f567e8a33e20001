package difftest

import (
	"cmp"
	"context"
	"slices"
	"time"
)

const heldBack = "it stopped growing where the next case might not have ended within --timeout"

// An ascent is one way up a track's ladder.
type ascent struct {
	*track
	height int
	last   time.Duration // that the case below took
	isOver bool
	hang   *finding // that ended it
}

// climb goes up all the ladders, always on the one whose last case was the quickest. A case with no
// answer takes long to look into, and may only be slow. So it waits, and cannot take another ladder's time.
func (t *Test) climb(ctx context.Context) error {
	start := time.Now()
	defer func() { t.growing += time.Since(start) }()
	var ascents []*ascent
	for _, tr := range t.tracks {
		if tr.grows() {
			ascents = append(ascents, &ascent{track: tr, last: t.slowest})
		}
	}
	for open := slices.Clone(ascents); len(open) > 0; open = slices.DeleteFunc(open, func(a *ascent) bool { return a.isOver }) {
		quickest := slices.MinFunc(open, func(a, b *ascent) int { return cmp.Compare(a.last, b.last) })
		if err := t.tryRung(ctx, quickest); err != nil {
			return err
		}
	}
	for _, a := range ascents {
		if a.hang == nil || t.FailFast && t.report.Failed() {
			continue
		}
		if err := t.investigateRung(ctx, a, *a.hang); err != nil {
			return err
		}
	}
	return nil
}

// tryRung runs the next case, if that is likely to end in time.
func (t *Test) tryRung(ctx context.Context, a *ascent) error {
	const likelyGrowth = 4 // of the time, from one rung to the next
	var likely time.Duration
	if a.height > 0 {
		likely = likelyGrowth * a.last
	}
	a.isOver = true // unless the case passes
	if a.height == len(a.ladder) {
		return nil
	}
	if likely > t.Timeout {
		a.row.Note = cmp.Or(a.row.Note, heldBack)
		return nil
	}
	if !t.isOpen(a.track) || likely > time.Until(t.deadline) {
		return nil
	}
	c, found := drawGrown(ctx, a.stream(t.Seed, a.drawn), a.ladder[a.height], t.barred)
	a.drawn++
	if !found {
		a.endLadder(a.height)
		return nil
	}
	failed, took, err := t.timed(ctx, c)
	switch {
	case err != nil:
		return err
	case failed == nil:
		t.pass(a.track, c)
		a.height, a.last, a.isOver = a.height+1, took, false
	case failed.Fault == Hang:
		a.hang = &finding{testCase: c, failure: *failed}
	default:
		return t.investigateRung(ctx, a, finding{testCase: c, failure: *failed})
	}
	return nil
}

func (t *Test) investigateRung(ctx context.Context, a *ascent, first finding) error {
	bySize, err := t.investigate(ctx, a.track, first, a.last)
	if bySize {
		a.endLadder(a.height)
	}
	return err
}

// endLadder keeps later climbs below a height.
func (tr *track) endLadder(height int) {
	tr.ladder = tr.ladder[:height]
	tr.stuck = tr.stuck || height == 0
}
