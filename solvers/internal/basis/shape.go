package basis

import (
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// These implement model.Method.

func (b *Basis) AddNode() {
	b.AddTop()
	b.Stars.FitNodes()
	b.fit()
}

func (b *Basis) AddArc() {
	b.Place = append(b.Place, tree.Idle)
	b.Stars.AddArc()
	b.fit()
}

func (b *Basis) Holds(arc int32) bool { return b.Child(arc) != none }

func (b *Basis) Rewire(arc int32, old model.Link) { b.Stars.Rewire(arc, old) }

func (b *Basis) AppendArcsAt(dst []int32, node int32) []int32 {
	b.Index()
	return b.Stars.AppendArcs(dst, node)
}
