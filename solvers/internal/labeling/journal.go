package labeling

import "github.com/netreopt/netreopt/solvers/internal/model"

// The kinds of the engine's entries in the journal.
const (
	oldFlow = model.MethodEntry + iota
	oldPotential
	oldExcess
	oldFlags // also empties the lists and the proof
	wasSuspect
	wasSurplus
	wasDeficit
	wasProof
)

// Mark implements model.Method.
func (e *Engine) Mark() {
	e.LogList(wasSuspect, &e.suspects)
	e.LogList(wasSurplus, &e.surplus)
	e.LogList(wasDeficit, &e.deficit)
	for i := len(e.proof) - 1; i >= 0; i-- {
		e.Log(wasProof, e.proof[i], 0, 0)
	}
	e.Log(oldFlags, 0, int64(model.Flag(e.cold)), int64(model.Flag(e.drifted)))
}

// Undo implements model.Method.
func (e *Engine) Undo(entry model.Entry) {
	switch at := entry.At; entry.Kind {
	case oldFlow:
		e.flow[at] = entry.A
		e.Touch(at)
		fallthrough
	case model.OldBounds:
		e.stars.Move(at, e.run(at))
	case model.OldCost:
		e.stars.SetCost(at, entry.A)
	case model.NodeAdded:
		e.AddNode()
	case oldPotential:
		e.potential[at] = entry.A
	case oldExcess:
		e.excess[at] = entry.A
	case oldFlags:
		e.cold, e.drifted, e.proof = entry.A != 0, entry.B != 0, e.proof[:0]
		e.suspects.Clear()
		e.surplus.Clear()
		e.deficit.Clear()
	case wasSuspect:
		e.suspects.Add(at)
	case wasSurplus:
		e.surplus.Add(at)
	case wasDeficit:
		e.deficit.Add(at)
	case wasProof:
		e.proof = append(e.proof, at)
	}
}

// These implement model.Method.

func (e *Engine) DropIndex()       { e.stars.Drop() }
func (e *Engine) Holds(int32) bool { return false }
func (e *Engine) AddNode()         { e.fit(); e.stars.FitNodes() }
func (e *Engine) AddArc()          { e.fit(); e.stars.AddArc() }

func (e *Engine) Rewire(arc int32, old model.Link) { e.stars.Rewire(arc, old) }

func (e *Engine) AppendArcsAt(dst []int32, node int32) []int32 {
	e.index()
	return e.stars.AppendArcs(dst, node)
}
