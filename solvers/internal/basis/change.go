package basis

import (
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// tracking reports whether a change should update the basis locally. Once the
// changes since the last solve have cost as much as a rebuild, the rest wait for one.
func (b *Basis) tracking() bool {
	if b.Stats.Work > 4*int64(len(b.Links)+len(b.Supply)) {
		b.Expire()
	}
	return !b.stale
}

// SetCost keeps the flow, and lists the arcs that become worth entering.
func (b *Basis) SetCost(arc int32, cost int64) {
	if v, rise := b.StoreCost(arc, cost); v != none {
		b.ShiftAndPrice(b.SmallerSide(v), rise)
	}
}

// StoreCost does all of a cost change but the potentials. For a tree arc it
// returns the lower node, and how far that node's subtree has to rise.
func (b *Basis) StoreCost(arc int32, cost int64) (v int32, rise int64) {
	tracking := b.tracking()
	delta := cost - b.Links[arc].Cost
	b.Links[arc].Cost = cost
	if !tracking {
		return none, 0
	}
	b.Stats.Work++
	b.Stars.SetCost(arc, cost)
	if v = b.Child(arc); v == none {
		b.Objective.AddProduct(delta, b.RestingFlow(arc))
		if b.Price(arc) < 0 {
			b.Candidates.Add(arc)
		}
		return none, 0
	}
	b.Objective.AddProduct(delta, b.Bounds[arc].Lower+b.AboveLower(v))
	if b.Dart[v].Backward() {
		return v, delta
	}
	return v, -delta
}

// SetBounds keeps the potentials, and lists the tree arcs that go out of bounds.
func (b *Basis) SetBounds(arc int32, bounds model.Bounds) {
	tracking := b.tracking()
	b.Stats.Work++
	if v := b.Child(arc); v != none {
		above := b.AboveLower(v) + b.Bounds[arc].Lower - bounds.Lower
		b.Bounds[arc] = bounds
		b.SetAboveLower(v, above)
		return
	}
	before, old := b.RestingFlow(arc), b.Place[arc]
	b.Bounds[arc] = bounds
	want := old
	if old == tree.Idle {
		want = tree.AtLower
		if tracking && b.ReducedCost(model.Forward(arc)) < 0 {
			want = tree.AtUpper
		}
	}
	if p := tree.Resting(bounds, want); p != old {
		b.SetPlace(arc, p)
		if tracking && b.Price(arc) < 0 {
			b.Candidates.Add(arc)
		}
	}
	if tracking {
		b.Circulate(model.Forward(arc), b.RestingFlow(arc)-before)
	}
}

// SetSupply keeps the potentials, and lists the tree arcs that go out of bounds.
func (b *Basis) SetSupply(node int32, supply int64) {
	if b.tracking() {
		b.AddSupply(node, supply-b.Supply[node])
	}
	b.Supply[node] = supply
}
