package basis

import (
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// Restart goes back to the all-artificial tree, with no potentials. It awaits Refresh.
func (b *Basis) Restart() {
	clear(b.Potential)
	b.Uproot()
	b.ExpireCosts()
	b.ExpireFlows()
}

// Start implements model.Method.
func (b *Basis) Start(flow func(arc int32) int64, potential []int64) {
	clear(b.Potential)
	copy(b.Potential, potential)
	b.Stars.Drop()
	b.Paused = Lift{}
	b.Adopt(flow)
}

// StartEmpty is Start with every arc at its lower bound.
func (b *Basis) StartEmpty(potential []int64) {
	b.Overhaul()
	b.Start(b.Lower, potential)
}

// Shed hands every violation to an artificial arc.
func (b *Basis) Shed() {
	b.spare = b.Prune(b.spare[:0])
	for _, arc := range b.spare {
		b.Stars.Move(arc, b.Run(arc))
	}
	b.ExpirePotentials()
	b.ExpireFlows()
	b.Refresh()
}

// Adopt is the crossover: it makes a basis from any flow, and the potentials
// that are in the tree. If the two are optimal, so is the basis. Flow that does
// not balance ends up on artificial arcs. The stars are left for the caller to
// sort or drop.
func (b *Basis) Adopt(flow func(arc int32) int64) {
	b.spare = b.Plant(flow, b.spare[:0])
	b.ExpirePotentials()
	b.ExpireFlows()
	b.Refresh()
	// So much flow on top of a basic one stays well within the range.
	kept, left := b.spare[:0], int64(solvers.MaxForcedFlow)
	for _, arc := range b.spare {
		if f, lower := flow(arc), b.Lower(arc); f <= lower+left {
			b.Circulate(model.Forward(arc), f-lower)
			kept, left = append(kept, arc), left-(f-lower)
		}
	}
	for _, arc := range kept {
		b.settle(arc, flow(arc)-b.Lower(arc))
	}
}

// settle moves a non-tree arc that is above its lower bound the cheaper way,
// until it or an arc on its cycle reaches a bound.
func (b *Basis) settle(arc int32, above int64) {
	d, room := model.Forward(arc).Reverse(), above
	if b.ReducedCost(d) > 0 && b.Upper[arc] != solvers.NoBound {
		d, room = d.Reverse(), b.Capacity(arc)-above
	}
	b.TraceCycle(d)
	amount, out := b.RatioTest(room)
	reduced := b.ReducedCost(d)
	b.Push(amount, reduced)
	if out == tree.Itself {
		if !d.Backward() {
			b.SetPlace(arc, tree.AtUpper)
		}
		return
	}
	if reduced != 0 { // seldom so, and the side may be half of the tree
		b.ShiftUnlisted(b.UnlistedSide(b.Cycle.Node(out)), tree.RiseToEnter(!out.Climbing, reduced))
	}
	b.Enter(d, b.Capacity(arc)-room+amount, out)
}
