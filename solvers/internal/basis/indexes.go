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

// IndexAfter builds the stars if that adds little to the effort of a first
// solve. Small changes need them at once, and expect a quick answer.
func (b *Basis) IndexAfter(effort int64) {
	if effort > 8*stars.BuildWork*int64(model.Walking)*int64(len(b.Links)) {
		b.Index()
	}
}

// TidyNodes is the size from which a tree is too large for the processor's caches. Tests lower it.
var TidyNodes = 30_000

// Tidy renumbers a large tree's nodes once walks over it have cost many times what that does.
func (b *Basis) Tidy() {
	if len(b.Room) >= TidyNodes && b.Walked > int64(TidyNodes/1000)*int64(len(b.Links)+5*len(b.Room)) && !b.Stars.Partial() {
		b.Renumber()
	}
}

// Renumber is the tree's, for a tree that is large enough to gain by it.
func (b *Basis) Renumber() {
	if len(b.Room) < TidyNodes {
		return
	}
	if b.Tree.Renumber(); b.Stars.Built() {
		b.Stars.Build(b.Run)
	}
}
