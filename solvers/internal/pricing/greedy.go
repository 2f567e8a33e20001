package pricing

import (
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// Offers is scratch memory for a greedy start.
type Offers []Offer

// An Offer is an arc worth entering, or has a price of zero.
type Offer struct {
	Price int64
	Arc   int32
}

// Gather finds each node's best arc out. In a dense network that gives the few
// arcs which lead to the demands a say; block pricing would seldom see them.
func (o *Offers) Gather(t *tree.Tree) {
	*o = model.Resize(*o, len(t.Room))
	offers, potential, places := *o, t.Potential, t.Place[:len(t.Links)]
	clear(offers)
	for arc, l := range t.Links {
		if price := int64(places[arc]) * (l.Cost + potential[l.Tail] - potential[l.Head]); price < offers[l.Tail].Price {
			offers[l.Tail] = Offer{price, int32(arc)}
		}
	}
	t.Stats.Work += int64(len(t.Links))
}
