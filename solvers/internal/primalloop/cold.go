package primalloop

import (
	"context"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/internal/basis"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// penalty is the cost of flow from the root. It is above the cost of any path
// between two artificial arcs, so they empty whenever the network is feasible.
// No verdict rests on it: each is reached again after the penalty is gone.
const penalty = solvers.MaxPathCost + 2*tree.MaxOffset + 1<<58

// Penalize is the big-M method: it hands every violation to an artificial arc,
// lets those carry their flow at a penalty, and pivots. They open so that an
// all-artificial tree is strongly feasible: every node can send flow to the root.
func Penalize(ctx context.Context, b *basis.Basis) (err error) {
	bare := b.Bare()
	b.Overhaul()
	if !bare {
		b.Shed()
	}
	b.Violated.Clear()
	for v := range b.Tops {
		if r := &b.Room[v]; r.Down >= 0 {
			r.Up = model.NoLimit
		} else {
			r.Down = model.NoLimit
			b.Potential[v] += penalty
		}
	}
	b.RecomputePotentials()
	b.Candidates.Forget()
	if bare {
		err = enterOffers(ctx, b)
	}
	if err == nil {
		_, err = optimize(ctx, b)
	}
	b.ExpireFlows()
	for v := range b.Tops {
		if b.Potential[v]-b.Potential[b.Root] > tree.MaxOffset {
			b.Potential[v] -= penalty
			b.ExpirePotentials()
		}
	}
	b.Refresh()
	return err
}

// enterOffers enters each node's best arc, twice over.
func enterOffers(ctx context.Context, b *basis.Basis) error {
	for range 2 {
		b.Offers.Gather(&b.Tree)
		for _, offer := range b.Offers {
			if offer.Price == 0 || b.Price(offer.Arc) >= 0 {
				continue
			}
			d := b.Open(offer.Arc)
			amount, out := ratioTest(b, d, false)
			if amount >= model.Boundless {
				return nil
			}
			pivot(b, d, amount, out, false)
			if err := b.CountPivot(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}
