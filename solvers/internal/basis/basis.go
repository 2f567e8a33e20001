// Package basis keeps a tree in step with its two indexes, the stars and the
// candidate list, through changes and pivots. Each step looks only at what it
// touches, so a reoptimization makes no pass over the whole network. The
// simplex methods' loops are in primalloop and dualloop.
package basis

import (
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/pricing"
	"github.com/netreopt/netreopt/solvers/internal/stars"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

const none = model.None

// A Basis is a tree with its indexes. It has all of a model.Method but the loop.
type Basis struct {
	tree.Tree
	Stars      stars.Stars
	Candidates pricing.Pricer
	Leaver     pricing.Leaver
	Proof      Proof
	Paused     Lift    // that a stop has undone, while nothing else has happened since
	Flat       int     // the dual pivots that moved no potential, in loops that were stopped before their end
	Gap        float64 // the recent dual pivots' shifts, times the sizes of their sides

	// What the tree does not reflect of the data. Changes then only store their
	// values, and Refresh catches up. With either, the objective is stale too.
	staleCosts, staleFlows bool

	// Scratch.
	Offers pricing.Offers
	spare  []int32
	stamp  []uint32 // the nodes whose stamp is the epoch are on the side being searched
	epoch  uint32
}

// A Lift is a temporary upper bound of the dual method. The zero value is none.
type Lift struct {
	Arc     int32
	Height  int64 // above the lower bound
	AtUpper bool  // the arc rests there
}

// Init sets up the all-artificial basis.
func (b *Basis) Init(data *model.Data) {
	b.Tie(data)
	b.Refit()
	b.Restart()
}

// Tie gives a new basis its data, and takes no memory. The basis awaits Refit or CopyFrom.
func (b *Basis) Tie(data *model.Data) {
	b.Tree.Tie(data)
	b.Stars.Init(data)
}

func (b *Basis) fit() {
	b.stamp = model.Extend(b.stamp, len(b.Room))
	b.Candidates.Fit(len(b.Links))
}

// Refit readies a basis that has missed changes of the data, for Adopt or Restart.
// It forgets what earlier pivots taught, so the work from here does not depend on them.
func (b *Basis) Refit() {
	b.Tree.Refit()
	b.fit()
	b.Candidates.Restart()
	b.Leaver, b.Gap, b.Walked = pricing.Leaver{}, 0, 0
	b.Proof, b.Paused, b.Flat = Proof{}, Lift{}, 0
}

// CopyFrom copies all but the Data.
func (b *Basis) CopyFrom(src *Basis) {
	b.Tree.CopyFrom(&src.Tree)
	b.Stars.CopyFrom(&src.Stars)
	b.Candidates.CopyFrom(&src.Candidates)
	b.fit()
	b.Leaver, b.Gap, b.Paused, b.Flat = src.Leaver, src.Gap, src.Paused, src.Flat
	b.Proof, b.staleCosts, b.staleFlows = src.Proof, src.staleCosts, src.staleFlows
}

// Refresh readies the basis for pivots after changes.
func (b *Basis) Refresh() {
	if b.staleCosts {
		b.Candidates.Reset(false)
		b.RecomputePotentials()
	}
	if b.staleFlows {
		b.RecomputeFlows()
	} else if b.staleCosts {
		b.RecomputeObjective()
	}
	b.staleCosts, b.staleFlows = false, false
}

// Stale reports whether Refresh has a pass to make.
func (b *Basis) Stale() bool { return b.staleCosts || b.staleFlows }

// Faults returns about how many arcs are out of bounds or worth entering.
func (b *Basis) Faults() int {
	violations, _ := b.Violations()
	return violations + b.Candidates.Estimate(&b.Tree)
}

func (b *Basis) ExpireFlows()      { b.staleFlows = true }
func (b *Basis) ExpirePotentials() { b.staleCosts = true }

// ExpireCosts lets the costs change behind the basis's back.
func (b *Basis) ExpireCosts() {
	b.ExpirePotentials()
	b.Stars.Drop()
}

func (b *Basis) SetPlace(arc int32, p tree.Place) {
	b.Log(oldPlace, arc, int64(b.Place[arc]), 0)
	b.Touch(arc)
	b.Place[arc] = p
	b.Stars.Move(arc, b.Run(arc))
}

// Hide takes a non-tree arc out of every search.
func (b *Basis) Hide(arc int32) { b.Stars.Move(arc, stars.Inner) }

// Show undoes Hide.
func (b *Basis) Show(arc int32) { b.Stars.Move(arc, b.Run(arc)) }

// Flip moves a non-tree arc to its other bound.
func (b *Basis) Flip(arc int32) {
	b.Circulate(b.Open(arc), b.Capacity(arc))
	b.SetPlace(arc, -b.Place[arc])
}

// Enter is the tree's Exchange, for a leaving arc that has reached a bound.
func (b *Basis) Enter(d model.Dart, moved int64, out tree.Exit) {
	b.SetPlace(d.Arc(), tree.Idle)
	if v := b.Cycle.Node(out); b.Dart[v] != model.NoDart {
		b.SetPlace(b.Dart[v].Arc(), b.PlaceOnLeaving(v))
	}
	b.Exchange(d, moved, out)
}

// Relieve moves an amount from v's tree arc to d, whose cycle is traced, and
// exchanges the two. The potentials are the caller's concern, and must not yet have moved.
func (b *Basis) Relieve(d model.Dart, amount int64, v int32, outOfSubtree bool) {
	b.Spend(1, model.DualPivot)
	b.Push(amount, b.ReducedCost(d))
	b.Enter(d, amount, b.Cycle.Find(v, !outOfSubtree))
}
