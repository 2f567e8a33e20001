package basis

import (
	"github.com/netreopt/netreopt/solvers/internal/int128"
	"github.com/netreopt/netreopt/solvers/internal/model"
)

// tracking reports whether a change should update the basis locally. Once the
// changes since the last solve have cost as much as a rebuild, the rest wait for one.
func (b *Basis) tracking() bool {
	if b.lifted != none {
		b.dropLift()
	}
	if b.phase == penalized {
		b.phase = warm // the interrupted cold start was for other data
	}
	if b.Stats.Work > 4*int64(len(b.Links)+len(b.Supply)) {
		b.stale = true
	}
	return !b.stale
}

// SetCost keeps the flow, and lists the arcs that become worth entering.
func (b *Basis) SetCost(arc int32, cost int64) {
	if v, rise := b.storeCost(arc, cost); v != none {
		b.shiftAndPrice(b.smallerSide(v), rise)
	}
}

// storeCost does all of a cost change but the potentials. For a tree arc it
// returns the lower node, and how far that node's subtree has to rise.
func (b *Basis) storeCost(arc int32, cost int64) (v int32, rise int64) {
	tracking := b.tracking()
	delta := cost - b.Links[arc].Cost
	b.Links[arc].Cost = cost
	if !tracking {
		return none, 0
	}
	b.Stats.Work++
	b.stars.setCost(arc, cost)
	if v = b.child(arc); v == none {
		b.Objective.AddProduct(delta, b.restingFlow(arc))
		if b.price(arc) < 0 {
			b.candidates.Add(arc)
		}
		return none, 0
	}
	b.Objective.AddProduct(delta, b.Bounds[arc].Lower+b.aboveLower(v))
	if b.dart[v].Backward() {
		return v, delta
	}
	return v, -delta
}

// restingFlow returns the flow on a non-tree arc.
func (b *Basis) restingFlow(arc int32) int64 {
	if b.place[arc] == atUpper {
		return b.Bounds[arc].Lower + b.capacity(arc)
	}
	return b.Bounds[arc].Lower
}

// SetBounds keeps the potentials, and lists the tree arcs that go out of bounds.
func (b *Basis) SetBounds(arc int32, bounds model.Bounds) {
	tracking := b.tracking()
	b.Stats.Work++
	if v := b.child(arc); v != none {
		above := b.aboveLower(v) + b.Bounds[arc].Lower - bounds.Lower
		b.Bounds[arc] = bounds
		b.setAboveLower(v, above)
		return
	}
	before, old := b.restingFlow(arc), b.place[arc]
	b.Bounds[arc] = bounds
	want := old
	if old == idle {
		want = atLower
		if tracking && b.reducedCost(model.Forward(arc)) < 0 {
			want = atUpper
		}
	}
	if p := restingPlace(bounds, want); p != old {
		b.setPlace(arc, p)
		if tracking && b.price(arc) < 0 {
			b.candidates.Add(arc)
		}
	}
	if tracking {
		b.circulate(model.Forward(arc), b.restingFlow(arc)-before)
	}
}

// setAboveLower sets the flow beyond the lower bound on v's tree arc.
func (b *Basis) setAboveLower(v int32, above int64) {
	r := room{up: b.capacity(b.dart[v].Arc()) - above, down: above}
	if b.dart[v].Backward() {
		r = room{r.down, r.up}
	}
	if b.room[v] = r; r.up|r.down < 0 {
		b.violated.Add(v)
	}
}

// SetSupply keeps the potentials, and lists the tree arcs that go out of bounds.
func (b *Basis) SetSupply(node int32, supply int64) {
	tracking := b.tracking()
	delta := supply - b.Supply[node]
	b.traffic += max(supply, -supply) - max(b.Supply[node], -b.Supply[node])
	b.Supply[node] = supply
	if tracking {
		b.sendLooseSupply(node)
		b.looseNode, b.looseSupply = node, b.looseSupply+delta
	}
}

func (b *Basis) sendLooseSupply(to int32) {
	if b.looseSupply != 0 {
		b.trace(b.looseNode, to)
		b.push(b.looseSupply)
		b.Objective.AddProduct(b.looseSupply, b.potential[to]-b.potential[b.looseNode])
	}
}

// Prepare readies the basis for pivots after changes.
func (b *Basis) Prepare() {
	if b.lifted != none {
		b.dropLift()
	}
	b.phase, b.stalls = warm, 0
	if b.stale {
		b.rebuild()
	}
}

// rebuild derives everything from the tree, the arcs' places and the data.
func (b *Basis) rebuild() {
	b.violated.Clear()
	b.candidates.Clear()
	b.stale, b.unpriced = false, true
	b.stars.rebuild(b.Links, b.place, b.next)
	b.rebuildFlows()
	b.potential[b.root] = 0
	for v := b.next[b.root]; v != b.root; v = b.next[v] {
		b.potential[v] = b.potential[b.tree[v].parent]
		if d := b.dart[v]; d != model.NoDart {
			_, _, cost := b.Along(d)
			b.potential[v] -= cost
		}
	}
	b.Stats.Work += int64(len(b.Links) + len(b.Supply))
}

// rebuildFlows sets the tree's flows and the objective.
func (b *Basis) rebuildFlows() {
	// Until a node is reached, its room holds the surplus of its subtree.
	for v, supply := range b.Supply {
		b.room[v].up = supply
	}
	b.room[b.root].up = 0
	b.Objective = int128.Sum{}
	for arc, l := range b.Links {
		if flow := b.restingFlow(int32(arc)); flow != 0 {
			b.room[l.Tail].up -= flow
			b.room[l.Head].up += flow
			b.Objective.AddProduct(flow, l.Cost)
		}
	}
	for v := b.prev[b.root]; v != b.root; v = b.prev[v] {
		surplus := b.room[v].up
		b.room[b.tree[v].parent].up += surplus
		d := b.dart[v]
		if d == model.NoDart {
			if b.room[v] = (room{up: -surplus, down: surplus}); surplus != 0 {
				b.violated.Add(v)
			}
			continue
		}
		if d.Backward() {
			surplus = -surplus
		}
		b.setAboveLower(v, surplus)
		b.Objective.AddProduct(surplus, b.Links[d.Arc()].Cost)
	}
	b.looseNode, b.looseSupply = b.root, b.room[b.root].up
}
