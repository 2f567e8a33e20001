package difftest

import (
	"context"
	"hash/crc32"
	"slices"

	"github.com/netreopt/netreopt/internal/scenario"
	"github.com/netreopt/netreopt/solvers"
)

// A feature is a row of the table. Its cases have it, and perhaps those that it needs, and no other.
type feature struct {
	name       string
	own, needs scenario.Features
	mixed      bool            // its cases have two kinds of change or more
	ladder     []scenario.Rung // of the sizes that it grows through, if it does
}

const plainChanges = scenario.Changes &^ scenario.ShapeChanges

// The rows that take whatever has not failed.
const (
	together = "together"
	larger   = "larger"
	longer   = "longer"
)

// features stand after those that they need.
var features = []feature{
	{name: "basic"},
	{name: "lower-bounds", own: scenario.LowerBounds},
	{name: "negative-bounds", own: scenario.NegativeBounds, needs: scenario.LowerBounds},
	{name: "zero-capacity", own: scenario.ZeroCapacity},
	{name: "negative-costs", own: scenario.NegativeCosts},
	{name: "negative-cycles", own: scenario.NegativeCycles, needs: scenario.NegativeCosts},
	{name: "no-upper-bound", own: scenario.NoUpperBound},
	{name: "self-loops", own: scenario.SelfLoops},
	{name: "parallel-arcs", own: scenario.ParallelArcs},
	{name: "opposite-arcs", own: scenario.OppositeArcs},
	{name: "disconnected", own: scenario.Disconnected},
	{name: "infeasible", own: scenario.Infeasible},
	{name: "unbalanced", own: scenario.Unbalanced, needs: scenario.Infeasible},
	{name: "unbounded", own: scenario.Unbounded, needs: scenario.NegativeCosts | scenario.NegativeCycles | scenario.NoUpperBound},
	{name: "large-numbers", own: scenario.LargeNumbers},
	{name: "cost-changes", own: scenario.CostChanges},
	{name: "upper-changes", own: scenario.UpperChanges},
	{name: "lower-changes", own: scenario.LowerChanges, needs: scenario.LowerBounds},
	{name: "supply-changes", own: scenario.SupplyChanges},
	{name: "mixed-changes", needs: plainChanges | scenario.LowerBounds, mixed: true},
	{name: "shape-changes", own: scenario.ShapeChanges, needs: scenario.ComeWithShapeChanges &^ scenario.SelfLoops},
	{name: together, needs: scenario.Everything},
	{name: larger, needs: scenario.Everything, ladder: scenario.Larger},
	{name: longer, needs: scenario.Everything, ladder: scenario.Longer},
}

// small bounds the cases of the rows that do not grow.
var small = scenario.Size{Nodes: 6, Arcs: 12, Steps: 6, Changes: 3}

// Names lists the features.
func Names() (names []string) {
	for _, f := range features {
		names = append(names, f.name)
	}
	return names
}

func (f feature) grows() bool     { return f.ladder != nil }
func (f feature) combines() bool  { return f.needs == scenario.Everything }
func (f feature) hasSeries() bool { return f.own&scenario.Changes != 0 || f.mixed || f.name == longer }

// permits reports whether some features are all f's own, or needed by it.
func (f feature) permits(has scenario.Features) bool { return (f.own | f.needs).HasAll(has) }

// fits reports whether a case with some features is one of f's.
func (f feature) fits(has scenario.Features) bool {
	if f.mixed && len((has&plainChanges).Each()) < 2 {
		return false
	}
	return f.permits(has) && has.HasAll(f.own)
}

// Bars are what was skipped or has failed: single features, or several that fail together.
type bars []scenario.Features

func (b bars) forbid(has scenario.Features) bool { return slices.ContainsFunc(b, has.HasAll) }

// omissions draws one feature of each bar, other than one that is wanted if it can.
func (b bars) omissions(draw scenario.Draw, wanted scenario.Features) (without scenario.Features) {
	for _, bar := range b {
		if bar&^wanted != 0 {
			bar &^= wanted
		}
		each := bar.Each()
		without |= each[draw(0, len(each)-1)]
	}
	return without
}

// stream is the source of one case, so that the case does not depend on those before it.
func (f feature) stream(seed uint64, number int) scenario.Draw {
	return scenario.Seeded(seed<<32 ^ seed>>32 ^ uint64(crc32.ChecksumIEEE([]byte(f.name)))<<20 ^ uint64(number))
}

// drawSmall returns a case of the feature, if one can be found that is not barred.
func (f feature) drawSmall(ctx context.Context, draw scenario.Draw, barred bars) (c testCase, found bool) {
	const tries, triesForATellingOne = 5000, 300
	mayBeBare := draw(0, 3) == 0
	for try := 0; try < tries && ctx.Err() == nil; try++ {
		size := small
		size.Without = scenario.Everything&^(f.own|f.needs) | barred.omissions(draw, f.own)
		if size.Without.HasAll(scenario.Changes) {
			size.Steps = 0
		}
		size.Reshape = !size.Without.HasAll(scenario.ShapeChanges) && draw(0, 1) == 0
		s := scenario.New(draw, size)
		if !size.Without.HasAll(scenario.LargeNumbers) && (f.own != 0 || draw(0, 3) == 0) {
			factors := [][2]int64{{30_011, 30_013}, {1<<31 + 11, 1}, {1, 1<<31 + 11}, {50_000_017, 1}, {1e11 + 3, 1}}[draw(0, 4)]
			s = s.Magnified(factors[0], factors[1])
		}
		if next, proved := prove(ctx, s); proved && !barred.forbid(next.has) && f.fits(next.has) {
			c, found = next, true
		}
		// With fewer arcs than nodes there is seldom a choice of routes, and most random
		// changes leave the optimum where it is. Such cases test little.
		hasChoices := found && (mayBeBare || len(c.Network.Arcs) > len(c.Network.Supply))
		if hasChoices && (size.Steps == 0 || c.risesAndFalls()) || found && try > triesForATellingOne {
			break
		}
	}
	return c, found
}

// drawGrown returns a case of a size, if one can be found that is not barred. It does not wait for a very large one once ctx has ended.
func drawGrown(ctx context.Context, draw scenario.Draw, size scenario.Rung, barred bars) (_ testCase, found bool) {
	var c testCase
	done := make(chan bool, 1)
	go func() {
		var found bool
		c, found = searchGrown(ctx, draw, size, barred)
		done <- found
	}()
	select {
	case found = <-done:
		return c, found
	case <-ctx.Done():
		return testCase{}, false
	}
}

func searchGrown(ctx context.Context, draw scenario.Draw, size scenario.Rung, barred bars) (c testCase, found bool) {
	const tries, triesForAnOptimum = 20, 3
	for try := 0; try < tries && ctx.Err() == nil; try++ {
		without := scenario.Omissions(draw) | barred.omissions(draw, 0)
		s := scenario.Grown(draw, size, without)
		if !without.HasAll(scenario.LargeNumbers) {
			// Less than in small cases, so that the objective still fits a float64.
			factors := [][2]int64{{1_009, 1_013}, {1<<20 + 7, 1}, {1, 1<<20 + 7}}[draw(0, 2)]
			s = s.Magnified(factors[0], factors[1])
		}
		if next, proved := prove(ctx, s); proved && !barred.forbid(next.has) {
			c, found = next, true
		}
		if found && (c.isTelling() || try >= triesForAnOptimum) {
			break
		}
	}
	return c, found
}

func (c testCase) risesAndFalls() bool {
	rises, falls := false, false
	for i, now := range c.results[1:] {
		rises = rises || now.Objective > c.results[i].Objective
		falls = falls || now.Objective < c.results[i].Objective
	}
	return rises && falls
}

// isTelling reports that the optimum still moves in the last quarter of a series,
// or with no series, that there is one.
func (c testCase) isTelling() bool {
	if len(c.Steps) == 0 {
		return c.results[0].Status == solvers.Optimal
	}
	late := c.results[len(c.Steps)*3/4:]
	return slices.ContainsFunc(late, func(r solvers.Result) bool { return r.Objective != late[0].Objective })
}
