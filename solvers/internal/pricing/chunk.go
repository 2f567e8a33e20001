package pricing

import (
	"github.com/netreopt/netreopt/solvers/internal/cpu"
	"github.com/netreopt/netreopt/solvers/internal/model"
	"github.com/netreopt/netreopt/solvers/internal/tree"
)

// cheapest returns the first arc with the lowest price, if that is below limit, or else None.
// The next call will be for the arcs that are ahead by so many.
func cheapest(links []model.Link, places []tree.Place, potential []int64, limit int64, ahead int) (index int32, price int64) {
	if cpu.Vectors && len(links)%4 == 0 {
		return cheapestAssembly(&links[0], &places[0], len(links), &potential[0], limit, ahead)
	}
	index, places = none, places[:len(links)]
	for i := range links {
		l := &links[i]
		if price := int64(places[i]) * (l.Cost + potential[l.Tail] - potential[l.Head]); price < limit {
			index, limit = int32(i), price
		}
	}
	return index, limit
}
