package difftest

import (
	"hash/crc32"
	"math/bits"

	"github.com/netreopt/netreopt/internal/scenario"
)

// A feature is a row of the table. Its cases have it, and perhaps those that it needs, and no other.
type feature struct {
	name       string
	own, needs scenario.Features
	large      bool
}

const plainChanges = scenario.Changes &^ scenario.ShapeChanges

// features stand after those that they need. The last two take whatever has not failed.
var features = []feature{
	{name: "basic"},
	{name: "lower-bounds", own: scenario.LowerBounds},
	{name: "negative-bounds", own: scenario.NegativeBounds, needs: scenario.LowerBounds},
	{name: "zero-capacity", own: scenario.ZeroCapacity},
	{name: "negative-costs", own: scenario.NegativeCosts},
	{name: "no-upper-bound", own: scenario.NoUpperBound},
	{name: "self-loops", own: scenario.SelfLoops},
	{name: "parallel-arcs", own: scenario.ParallelArcs},
	{name: "disconnected", own: scenario.Disconnected},
	{name: "infeasible", own: scenario.Infeasible},
	{name: "unbalanced", own: scenario.Unbalanced, needs: scenario.Infeasible},
	{name: "unbounded", own: scenario.Unbounded, needs: scenario.NegativeCosts | scenario.NoUpperBound},
	{name: "large-numbers", own: scenario.LargeNumbers},
	{name: "cost-changes", own: scenario.CostChanges},
	{name: "upper-changes", own: scenario.UpperChanges},
	{name: "lower-changes", own: scenario.LowerChanges, needs: scenario.LowerBounds},
	{name: "supply-changes", own: scenario.SupplyChanges},
	{name: "mixed-changes", needs: plainChanges | scenario.LowerBounds},
	{name: "shape-changes", own: scenario.ShapeChanges, needs: scenario.Changes | scenario.Disconnected | scenario.ParallelArcs},
	{name: "together", needs: scenario.Everything},
	{name: "larger", needs: scenario.Everything, large: true},
}

// Names lists the features.
func Names() (names []string) {
	for _, f := range features {
		names = append(names, f.name)
	}
	return names
}

// fits reports whether a case with some features is one of f's.
func (f feature) fits(has scenario.Features) bool {
	if f.name == "mixed-changes" && bits.OnesCount32(uint32(has&plainChanges)) < 2 {
		return false
	}
	return has&^(f.own|f.needs) == 0 && has&f.own == f.own
}

// draw returns a feature's case of a number, if one can be found without the barred features.
func (f feature) draw(seed uint64, number int, barred scenario.Features) (c testCase, found bool) {
	draw := scenario.Seeded(seed<<32 ^ seed>>32 ^ uint64(crc32.ChecksumIEEE([]byte(f.name)))<<20 ^ uint64(number))
	size := scenario.Size{Nodes: 6, Arcs: 12, Steps: 6, Changes: 3, Without: scenario.Everything&^(f.own|f.needs) | barred}
	if f.large {
		size.Nodes, size.Arcs, size.Steps, size.Changes = 40, 400, 12, 20
	}
	if size.Without&scenario.Changes == scenario.Changes {
		size.Steps = 0
	}
	for try := range 5000 {
		size.Reshape = size.Without&scenario.ShapeChanges == 0 && draw(0, 1) == 0
		s := scenario.New(draw, size)
		if size.Without&scenario.LargeNumbers == 0 && (f.own != 0 || draw(0, 3) == 0) {
			factors := [][2]int64{{30_011, 30_013}, {1<<31 + 11, 1}, {1, 1<<31 + 11}, {50_000_017, 1}, {1e11 + 3, 1}}[draw(0, 4)]
			s = s.Magnified(factors[0], factors[1])
		}
		if next, proved := prove(s); proved && next.has&barred == 0 && f.fits(next.has) && (!f.large || len(s.Network.Arcs) > 24) {
			c, found = next, true
		}
		// Most random changes leave the optimum where it is, and so test little.
		if found && (size.Steps == 0 || f.large || c.risesAndFalls() || try > 300) {
			break
		}
	}
	return c, found
}

func (c testCase) risesAndFalls() bool {
	rises, falls := false, false
	for i, now := range c.solutions[1:] {
		rises, falls = rises || now.Objective > c.solutions[i].Objective, falls || now.Objective < c.solutions[i].Objective
	}
	return rises && falls
}
