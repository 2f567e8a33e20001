package basis

import (
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// BulkSize is a number of changes that is small in any network. Tests lower it.
var BulkSize = 8

// Expect implements model.Method. It decides, for the costs and for the rest,
// between an update for each change and one pass for all.
func (b *Basis) Expect(batch model.Batch) (trackCosts bool) {
	b.Paused = Lift{}
	if batch.Costs > 0 && b.staleCosts || b.InBulk(batch.Costs) {
		b.ExpireCosts()
	}
	if b.InBulk(batch.Bounds + batch.Supplies) {
		b.ExpireFlows()
	}
	return !b.staleCosts
}

// InBulk reports whether so many changes take longer one by one than a pass over the network.
func (b *Basis) InBulk(changes int) bool {
	return changes > BulkSize+(len(b.Links)+8*len(b.Supply))/100
}

// SetCost keeps the flow, and lists the arcs that become worth entering.
func (b *Basis) SetCost(arc int32, cost int64) {
	if v, rise := b.StoreCost(arc, cost); v != none {
		if b.IndexIsDue() {
			b.Index()
		}
		b.ShiftAndPrice(b.SmallerSide(v), rise)
	}
}

// StoreCost does all of a cost change but the potentials. For a tree arc it
// returns the lower node, and how far that node's subtree has to rise.
func (b *Basis) StoreCost(arc int32, cost int64) (v int32, rise int64) {
	delta := cost - b.Links[arc].Cost
	b.Links[arc].Cost = cost
	b.Count(1, model.Changing)
	b.Stars.SetCost(arc, cost)
	if b.Stale() {
		b.ExpirePotentials()
		return none, 0
	}
	if v = b.Child(arc); v == none {
		if b.Place[arc] == tree.AtUpper || b.HasLowerBounds() {
			b.Objective.AddProduct(delta, b.RestingFlow(arc))
		}
		if b.Price(arc) < 0 {
			b.Candidates.Add(arc)
		}
		return none, 0
	}
	if b.Stats.Work > 8*int64(len(b.Links)+len(b.Room)) {
		// The updates since the last solve have cost more than the pass that they spare.
		b.ExpirePotentials()
		return none, 0
	}
	b.Objective.AddProduct(delta, b.Lower(arc)+b.AboveLower(v))
	if b.Dart[v].Backward() {
		return v, delta
	}
	return v, -delta
}

// SetBounds keeps the potentials, and lists the tree arcs that go out of bounds.
func (b *Basis) SetBounds(arc int32, bounds model.Bounds) {
	b.Count(1, model.Changing)
	if v := b.Child(arc); v != none {
		above := b.AboveLower(v) + b.Lower(arc) - bounds.Lower
		b.StoreBounds(arc, bounds)
		b.SetAboveLower(v, above)
		return
	}
	before, old := b.RestingFlow(arc), b.Place[arc]
	b.StoreBounds(arc, bounds)
	want := old
	if old == tree.Idle {
		want = tree.AtLower
		if !b.staleCosts && b.ReducedCost(model.Forward(arc)) < 0 {
			want = tree.AtUpper
		}
	}
	if p := tree.Resting(bounds, want); p != old {
		b.SetPlace(arc, p)
		if b.Price(arc) < 0 {
			b.Candidates.Add(arc)
		}
	}
	if !b.staleFlows {
		b.Circulate(model.Forward(arc), b.RestingFlow(arc)-before)
	}
}

// SetSupply keeps the potentials, and lists the tree arcs that go out of bounds.
func (b *Basis) SetSupply(node int32, supply int64) {
	if !b.staleFlows {
		b.AddSupply(node, supply-b.Supply[node])
	}
	b.Supply[node] = supply
}
