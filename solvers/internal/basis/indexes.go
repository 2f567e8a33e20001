package basis

import (
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/stars"
)

// Run returns the run of the stars to which an arc's place assigns it.
func (b *Basis) Run(arc int32) stars.Run { return stars.Run(1 - b.Place[arc]) }

// Index builds the stars, if they are not built.
func (b *Basis) Index() {
	if !b.Stars.Built() {
		b.Stars.Build(b.Run)
	}
}

// IndexEffort returns the effort of building the stars.
func (b *Basis) IndexEffort() int64 { return int64(model.Building) * int64(len(b.Links)) }

// IndexIsDue reports whether the stars are built, or would cost less than all the
// solves so far. Until then, a small change is answered sooner by pricing every arc.
func (b *Basis) IndexIsDue() bool { return b.Stars.Built() || b.Effort() >= b.IndexEffort() }

// IndexAfter renumbers the nodes and builds the stars, if that adds an eighth at most to
// the effort of a first solve. Small changes need both at once, and expect a quick answer.
func (b *Basis) IndexAfter(effort int64) {
	if effort < 8*b.IndexEffort() {
		return
	}
	b.Renumber()
	b.Index()
}

// Untidy is how many times a network's size its sides may add up to before Tidy acts. Tests lower it.
var Untidy int64 = 50

// Tidy renumbers the nodes once pivots have scattered the subtrees over memory.
func (b *Basis) Tidy() {
	if b.Walked > Untidy*int64(len(b.Links)+5*len(b.Room)) {
		b.Renumber()
	}
}

// Renumber is the tree's, with the stars laid out in the new order. It
// waits while a rollback could undo it.
func (b *Basis) Renumber() {
	if b.Checkpointed() {
		return
	}
	if b.Proof.Blocked = b.Tree.Renumber()[b.Proof.Blocked]; b.Stars.Built() {
		b.Stars.Build(b.Run)
	}
}

// SortIndex brings stars that are built into line with the places.
func (b *Basis) SortIndex() {
	if b.Stars.Built() {
		b.Stars.Sort(b.Run)
	}
}
