package basis

import (
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// The kinds of the basis's entries in the journal.
const (
	oldPlace = tree.OwnerEntry + iota
	oldProof
	oldFlags // also empties the candidates
	wasCandidate
)

// Mark implements model.Method.
func (b *Basis) Mark() {
	b.Tree.Mark()
	b.Log(oldProof, b.Proof.Blocked, int64(b.Proof.Endless), b.Proof.Round)
	b.LogList(wasCandidate, &b.Candidates.Worklist)
	b.Log(oldFlags, model.Flag(b.Candidates.Complete()), int64(model.Flag(b.staleCosts)), int64(model.Flag(b.staleFlows)))
}

// Undo implements model.Method.
func (b *Basis) Undo(e model.Entry) {
	switch e.Kind {
	case oldPlace:
		b.SetPlace(e.At, tree.Place(e.A))
	case oldProof:
		b.Proof, b.Paused = Proof{e.At, model.Dart(e.A), e.B}, Lift{}
	case oldFlags:
		b.Candidates.Reset(e.At != 0)
		b.staleCosts, b.staleFlows = e.A != 0, e.B != 0
	case wasCandidate:
		b.Candidates.Add(e.At)
	case model.OldCost:
		b.Stars.SetCost(e.At, e.A)
	case model.NodeAdded:
		b.Stars.FitNodes()
		fallthrough
	default:
		b.Tree.Undo(e)
	}
}

// DropIndex implements model.Method.
func (b *Basis) DropIndex() { b.Stars.Drop() }
