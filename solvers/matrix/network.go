package matrix

import (
	"math"

	"github.com/netreopt/netreopt/solvers/floats"
)

// A network has a node for each row of a Solver's cells and for each place in a row, and an arc for each cell that is allowed.
type network struct {
	*floats.Solver
	tails, heads []node
	cellOf       []spot // by arc
	removed      int    // of those
	flows        []floats.ArcFlow
}

type node struct {
	number int32
	supply float64
}

// supplies returns those of the tails and the heads.
func (s *Solver) supplies() (tails, heads []float64) {
	heads = append(heads, -s.stayDemand)
	for _, demand := range s.columns.amounts {
		heads = append(heads, -demand)
	}
	return s.rows.amounts, heads
}

func build(s *Solver) (n *network, err error) {
	n = new(network)
	var draft floats.Network
	addNodes := func(supplies []float64) (nodes []node) {
		for _, supply := range supplies {
			nodes = append(nodes, node{int32(len(draft.Supply)), supply})
			draft.Supply = append(draft.Supply, supply)
		}
		return nodes
	}
	tails, heads := s.supplies()
	n.tails, n.heads = addNodes(tails), addNodes(heads)
	for row, cells := range s.cells {
		for at := range cells {
			if c := &cells[at]; c.cost == forbidden {
				c.arc = noArc
			} else {
				c.arc = int32(len(n.cellOf))
				n.cellOf = append(n.cellOf, spot{int32(row), int32(at)})
			}
		}
	}
	draft.Arcs = make([]floats.Arc, len(n.cellOf))
	for arc, place := range n.cellOf {
		draft.Arcs[arc] = n.arc(place, s.cells[place.row][place.at].cost)
	}
	n.Solver, err = floats.New(&draft, floats.Options{AllowSurplus: true, AllowShortage: true})
	return n, err
}

func (n *network) arc(place spot, cost float64) floats.Arc {
	return floats.Arc{From: n.tails[place.row].number, To: n.heads[place.at].number, Upper: math.Inf(1), Cost: cost}
}

// isWorthEditing is false if so many arcs come or go that building them all takes less, or if those that have gone take too much memory.
func (n *network) isWorthEditing(turns int) bool {
	const builtForTurn, removedForLive, slack = 16, 16, 4
	live := len(n.cellOf) - n.removed
	return turns <= slack+live/builtForTurn && n.removed <= removedForLive*(slack+live)
}

func (n *network) edit(s *Solver) (err error) {
	tails, heads := s.supplies()
	if n.tails, err = n.setSupplies(n.tails, tails); err != nil {
		return err
	}
	if n.heads, err = n.setSupplies(n.heads, heads); err != nil {
		return err
	}
	for _, place := range s.edits {
		switch c := &s.cells[place.row][place.at]; {
		case c.arc == noArc:
			c.arc, n.cellOf = int32(len(n.cellOf)), append(n.cellOf, place)
			_, err = n.AddArc(n.arc(place, c.cost))
		case c.cost == forbidden:
			err = n.Apply(floats.RemoveArc(int(c.arc)))
			c.arc = noArc
			n.removed++
		default:
			err = n.SetCost(int(c.arc), c.cost)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// setSupplies adds the nodes that are lacking.
func (n *network) setSupplies(nodes []node, supplies []float64) (_ []node, err error) {
	for i := 0; i < len(supplies) && err == nil; i++ {
		if i == len(nodes) {
			var number int
			number, err = n.AddNode(supplies[i])
			nodes = append(nodes, node{int32(number), supplies[i]})
		} else if nodes[i].supply != supplies[i] {
			nodes[i].supply = supplies[i]
			err = n.SetSupply(int(nodes[i].number), supplies[i])
		}
	}
	return nodes, err
}
