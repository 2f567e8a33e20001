package netfile

import (
	"errors"
	"fmt"

	"github.com/netreopt/netreopt/internal/given"
)

// Renumbered returns the network of another file, with its nodes in the places that f has for their names.
func (f *File) Renumbered(other *File) (*given.Network, error) {
	const unlike = "the networks are not of one shape: "
	switch {
	case f.MaxFlow != other.MaxFlow || f.Assignment != other.Assignment:
		return nil, errors.New(unlike + "they are problems of different kinds")
	case f.Nodes() != other.Nodes():
		return nil, fmt.Errorf(unlike+"they have %d and %d nodes", f.Nodes(), other.Nodes())
	}
	places := map[string]int32{}
	for v := range f.Nodes() {
		places[f.Name(v)] = int32(v)
	}
	n := new(given.Network)
	n.AddNodes(f.Nodes())
	placeOf := make([]int32, other.Nodes())
	for v := range placeOf {
		place, has := places[other.Name(v)]
		if !has {
			return nil, fmt.Errorf(unlike+"only the second has node %s", other.Label(v))
		}
		placeOf[v] = place
		n.Supplies.Set(int(place), other.Supply(v))
	}
	for arc := range other.Ends {
		a := other.Given(arc)
		a.From, a.To = placeOf[a.From], placeOf[a.To]
		n.AddArc(a)
	}
	return n, nil
}
