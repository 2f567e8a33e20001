package auto

import (
	"testing"

	"github.com/netreopt/netreopt/solvers/internal/model"
)

func TestIsBehind(t *testing.T) {
	const expected = 1200
	flow := func(left float64) sign { return dwindling(inFlow, left) }
	for _, c := range []struct {
		name       string
		last, now  sign
		from, till int64 // the efforts at the two looks
		want       bool
	}{
		{"stalled, but too soon to tell", flow(100), flow(100), 100, 200, false},
		{"stalled", flow(100), flow(100), 200, 300, true},
		{"going backwards", flow(100), flow(150), 200, 300, true},
		{"a forecast within the margin", flow(210), flow(200), 200, 300, false},
		{"a forecast past the margin", flow(310), flow(300), 200, 300, true},
		{"signs that cannot be compared", dwindling(inArcs, 1), flow(1e9), 200, 300, false},
		{"nearly done for far too long", flow(100), flow(1), 2500, 3700, true},
		{"small shipments before a large one", sign{inFlow, 1e6, -1e6, 90}, sign{inFlow, 1e6, -1e6, 80}, 200, 300, false},
		{"cheap pivots", sign{inPivots, 500, 0, 0}, sign{inPivots, 500, 50, 0}, 200, 300, false},
		{"dear pivots", sign{inPivots, 500, 0, 0}, sign{inPivots, 500, 10, 0}, 200, 300, true},
	} {
		w := watch{expected: expected, grace: expected / trialShare, last: c.last, lastEffort: c.from}
		if got := w.isBehind(c.now, c.till); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}

func TestOnlyLightChangesWaitLongerForAFreshStart(t *testing.T) {
	const whole, share = pupilsFreshEffort, pupilsFreshEffort / trialShare
	for _, c := range []struct {
		name       string
		solves     int
		mean, want int64
		rival      strategy
	}{
		{"light changes", 20, whole / 100, whole, freshStart},
		{"a rival that keeps the flow", 20, whole / 100, share, bigM},
		{"heavy changes", 20, whole / 2, share, freshStart},
		{"the first change", 0, 0, share, freshStart},
	} {
		p, batch := newPupil(t), model.Batch{Costs: 3}
		p.study(batch, c.solves, func(strategy) int64 { return c.mean })
		p.open(batch)
		if got := p.graceBefore(c.rival, whole); got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}
